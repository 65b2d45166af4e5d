import { createElement, lazy, Suspense, type ReactElement } from 'react';
import { isColoured } from '../../../model/colours.ts';
import type { Point } from '../../../model/drawing-schema.ts';
import { nodeFigures, outlineShape, tokenFigures } from '../../../model/geometry/figures.ts';
import { PLACE_RADIUS, isPlace, type Outline } from '../../../model/geometry/outline.ts';
import type { SceneNode } from '../../../model/geometry/scene.ts';
import { drawFigures } from './draw-figures.ts';
import type { Appearance } from './appearance.ts';

const TokenDiscs = lazy(async () => ({ default: (await import('./TokenDiscs.tsx')).TokenDiscs }));

/** Any deeper, and a white box would pass for the grey one of a general distribution. */
const DEEPEST_TINT = 0.35;

/** An outline, grown by a margin. */
export function Halo({
  outline,
  margin,
  ...rest
}: {
  outline: Outline;
  margin: number;
  className: string;
  opacity?: number;
}): ReactElement {
  const { tag, attributes } = outlineShape(outline, margin);
  return createElement(tag, { ...attributes, ...(tag === 'rect' && margin > 0 && { rx: margin }), ...rest });
}

/** The segment of a fluid place that lies below its level. */
function Level({ centre, fullness }: { centre: Point; fullness: number }): ReactElement {
  const radius = PLACE_RADIUS - 4;
  const y = radius * (1 - 2 * Math.min(fullness, 0.999));
  const x = Math.sqrt(radius ** 2 - y ** 2);
  return (
    <path
      className="net-level"
      d={`M${centre.x + x} ${centre.y + y}a${radius} ${radius} 0 ${y < 0 ? 1 : 0} 1 ${-2 * x} 0Z`}
    />
  );
}

function ProblemMark({ node: { outline, box }, problem }: { node: SceneNode; problem: string }): ReactElement {
  const inset = outline.kind === 'circle' ? 5 : 0;
  const [x, y] = [box.x + box.width - inset + 1, box.y + inset];
  return (
    <g className="net-problem" data-severity={problem}>
      <circle cx={x} cy={y} r={6} />
      <path d={`M${x} ${y - 3}v3.2m0 2.4v.4`} />
    </g>
  );
}

export function NodeFigure({ item: node, appearance }: { item: SceneNode; appearance: Appearance }): ReactElement {
  const { id, source, outline } = node;
  const { emphasis, shade, fullness = 0, button, problem } = appearance;
  const isHollow = isPlace(source) || source.law === 'exponential';
  const role = button === 'focusable' ? { role: 'button', tabIndex: 0 } : { role: 'img' };
  return (
    <g data-emphasis={emphasis}>
      {emphasis && <Halo outline={outline} margin={5} className="net-halo" />}
      <g
        className={button ? 'net-node net-button' : 'net-node'}
        data-id={id}
        aria-label={`${isPlace(source) ? 'Place' : 'Transition'} ${source.name}`}
        {...role}
      >
        {button && <Halo outline={outline} margin={5} className="fill-none" />}
        {drawFigures(nodeFigures(source))}
        {shade !== undefined && (
          <Halo outline={outline} margin={isHollow ? -0.75 : 3} className="net-shade" opacity={shade * DEEPEST_TINT} />
        )}
        {fullness > 0 && <Level centre={source.position} fullness={fullness} />}
        {isPlace(source) &&
          (isColoured(source) ? (
            <Suspense>
              <TokenDiscs place={source} holds={appearance.colours} />
            </Suspense>
          ) : (
            drawFigures(tokenFigures(appearance.content ?? source.initial, source.fluid, source.position))
          ))}
      </g>
      {problem && <ProblemMark node={node} problem={problem} />}
    </g>
  );
}
