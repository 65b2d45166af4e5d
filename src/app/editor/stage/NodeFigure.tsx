import type { Node, NodeProps } from '@xyflow/react';
import { memo, type ReactElement, type SVGProps } from 'react';
import { nodeFigures, tokenFigures } from '../../../model/geometry/figures.ts';
import { type Outline, PLACE_RADIUS, isPlace } from '../../../model/geometry/outline.ts';
import type { SceneNode } from '../../../model/geometry/scene.ts';
import { drawFigures } from './draw-figures.ts';
import type { Look } from './look.ts';

export type FlowNode = Node<{ node: SceneNode; look: Look }, 'net'>;

const ORIGIN = { x: 0, y: 0 };

/** An outline around the origin, grown by a margin. */
export function Halo({
  outline,
  margin,
  ...rest
}: { outline: Outline; margin: number } & Pick<SVGProps<never>, 'className' | 'opacity'>): ReactElement {
  if (outline.kind === 'circle') return <circle r={outline.radius + margin} {...rest} />;
  const [width, height] = [outline.thickness + 2 * margin, outline.length + 2 * margin];
  const box = { x: -width / 2, y: -height / 2, width, height, rx: Math.max(0, margin) };
  return <rect {...box} transform={`rotate(${outline.rotation})`} {...rest} />;
}

/** The segment of a fluid place that lies below its level. */
function Level({ fullness }: { fullness: number }): ReactElement {
  const radius = PLACE_RADIUS - 4;
  const y = radius * (1 - 2 * Math.min(fullness, 0.999));
  const x = Math.sqrt(radius ** 2 - y ** 2);
  return <path className="net-level" d={`M${x} ${y}A${radius} ${radius} 0 ${y < 0 ? 1 : 0} 1 ${-x} ${y}Z`} />;
}

function ProblemMark({ node, problem }: { node: SceneNode; problem: string }): ReactElement {
  const corner = node.outline.kind === 'circle' ? 0.38 : 0.5;
  return (
    <g
      className="net-problem"
      data-severity={problem}
      transform={`translate(${node.box.width * corner + 1} ${-node.box.height * corner})`}
    >
      <circle r={6} />
      <path d="M0-3v3.2M0 2.6v.4" />
    </g>
  );
}

export const NodeFigure = memo(
  function NodeFigure({ data: { node, look } }: NodeProps<FlowNode>): ReactElement {
    const { source, outline, box } = node;
    const isHollow = isPlace(source) || source.law === 'exponential';
    return (
      <svg className="net-node" data-emphasis={look.emphasis} width={box.width} height={box.height} aria-hidden>
        <g transform={`translate(${box.width / 2} ${box.height / 2})`}>
          {look.emphasis && <Halo outline={outline} margin={5} className="net-halo" />}
          {drawFigures(nodeFigures(source, ORIGIN))}
          {look.shade !== undefined && (
            <Halo outline={outline} margin={isHollow ? -0.75 : 3} className="net-shade" opacity={look.shade * 0.6} />
          )}
          {(look.fullness ?? 0) > 0 && <Level fullness={look.fullness!} />}
          {isPlace(source) && drawFigures(tokenFigures(look.content ?? source.initial, source.fluid, ORIGIN))}
          {look.problem && <ProblemMark node={node} problem={look.problem} />}
        </g>
      </svg>
    );
  },
  (before, after) => before.data === after.data,
);
