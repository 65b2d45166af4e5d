import { memo, type ReactElement, type ReactNode } from 'react';
import { shallow } from 'zustand/shallow';
import type { Annotation } from '../../../model/drawing-schema.ts';
import { pathData } from '../../../model/geometry/curve.ts';
import { annotationFigures, arcFigures, labelFigures } from '../../../model/geometry/figures.ts';
import type { Label } from '../../../model/geometry/labels.ts';
import type { Scene, SceneArc, SceneNode } from '../../../model/geometry/scene.ts';
import { textWidth } from '../../../model/geometry/text.ts';
import { drawFigures } from './draw-figures.ts';
import type { Look, Looks } from './look.ts';

/** The browser repaints a whole `svg` when one shape in it changes, so a layer is cut into sheets of this many. */
const SHEET_SIZE = 96;

type Depth = 'annotations' | 'arcs' | 'labels' | 'top';

/** A sheet in the drawing's own coordinates. */
export function Sheet({ depth, children }: { depth: Depth; children: ReactNode }): ReactElement {
  return (
    <svg className="net-sheet" data-depth={depth} aria-hidden>
      {children}
    </svg>
  );
}

interface ItemProps<Item> {
  item: Item;
  emphasis: Look['emphasis'];
  problem: Look['problem'];
}

interface LayerProps<Item> {
  items: readonly Item[];
  looks: Looks;
}

function layerOf<Item extends { id: string }>(
  depth: Depth,
  draw: (props: ItemProps<Item>) => ReactNode,
): (props: LayerProps<Item>) => ReactNode {
  const Drawn = memo(draw);
  const Part = memo(
    ({ items, looks }: LayerProps<Item>) => (
      <Sheet depth={depth}>
        {items.map((item) => (
          <Drawn
            key={item.id}
            item={item}
            emphasis={looks.get(item.id)?.emphasis}
            problem={looks.get(item.id)?.problem}
          />
        ))}
      </Sheet>
    ),
    (before, after) => before.looks === after.looks && shallow(before.items, after.items),
  );
  return function Layer({ items, looks }) {
    return Array.from({ length: Math.ceil(items.length / SHEET_SIZE) }, (_, i) => (
      <Part key={i} items={items.slice(i * SHEET_SIZE, (i + 1) * SHEET_SIZE)} looks={looks} />
    ));
  };
}

export const ArcLayer = layerOf<SceneArc>('arcs', ({ item, emphasis, problem }) => (
  <g className="net-arc" data-id={item.id} data-style={item.style} data-emphasis={emphasis} data-problem={problem}>
    {emphasis && <path className="net-glow" d={pathData(item.curve)} />}
    {drawFigures(arcFigures(item, item.style))}
  </g>
));

export const LabelLayer = layerOf<Label>('labels', ({ item, emphasis }) => (
  <g className="net-label" data-id={item.id} data-emphasis={emphasis}>
    {drawFigures(labelFigures(item))}
  </g>
));

export const AnnotationLayer = layerOf<Annotation>('annotations', ({ item, emphasis }) => (
  <g className="net-annotation" data-id={item.id} data-kind={item.kind} data-emphasis={emphasis}>
    {drawFigures(annotationFigures(item))}
  </g>
));

const BADGE_FONT = 10.5;

/** It goes below the node, unless the label is there. */
function Badge({
  node: { box, outline },
  label,
  text,
}: {
  node: SceneNode;
  label: Label | undefined;
  text: string;
}): ReactElement {
  const isLabelBelow = label !== undefined && label.box.y > outline.centre.y;
  const y = isLabelBelow ? box.y - 8 : box.y + box.height + 8;
  const width = textWidth(text, BADGE_FONT) + 10;
  return (
    <g className="net-badge" transform={`translate(${outline.centre.x} ${y})`}>
      <rect x={-width / 2} y={-8} width={width} height={16} rx={8} />
      <text y={BADGE_FONT * 0.35} fontSize={BADGE_FONT}>
        {text}
      </text>
    </g>
  );
}

export function BadgeLayer({ scene, looks }: { scene: Scene; looks: Looks }): ReactElement {
  return (
    <Sheet depth="top">
      {[...looks].map(([id, { badge }]) => {
        const node = scene.nodes.get(id);
        return node && badge ? <Badge key={id} node={node} label={scene.labels.get(id)} text={badge} /> : null;
      })}
    </Sheet>
  );
}
