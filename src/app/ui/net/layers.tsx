import { memo, type ReactElement, type ReactNode } from 'react';
import { shallow } from 'zustand/shallow';
import type { Annotation } from '../../../model/drawing-schema.ts';
import { pathData } from '../../../model/geometry/curve.ts';
import { annotationFigures, arcFigures, labelFigures, subnetFigures } from '../../../model/geometry/figures.ts';
import type { Label } from '../../../model/geometry/labels.ts';
import type { Scene, SceneArc } from '../../../model/geometry/scene.ts';
import type { SceneSubnet } from '../../../model/geometry/subnet-frames.ts';
import { drawFigures } from './draw-figures.ts';
import type { Appearance, Appearances } from './appearance.ts';
import { NodeFigure } from './NodeFigure.tsx';

/** The browser repaints a whole `svg` when one shape in it changes, so a layer is cut into sheets of this many. */
const SHEET_SIZE = 96;

const PLAIN: Appearance = {};

/** A sheet in the drawing's own coordinates. Later sheets lie over earlier ones. */
export function Sheet({ children, isAnnounced }: { children: ReactNode; isAnnounced?: boolean }): ReactElement {
  return (
    <svg className="net-sheet" {...(isAnnounced ? { role: 'none' } : { 'aria-hidden': true })}>
      {children}
    </svg>
  );
}

function sheetsOf<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / SHEET_SIZE) }, (_, i) =>
    items.slice(i * SHEET_SIZE, (i + 1) * SHEET_SIZE),
  );
}

function areSame<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

interface NetProps {
  scene: Scene;
  appearances: Appearances;
  /** The scene before the gesture that `scene` shows. */
  committed?: Scene;
}

interface LayerProps<Item> {
  items: readonly Item[];
  appearances: Appearances;
}

function layerOf<Item extends { id: string }>(
  draw: (props: { item: Item; appearance: Appearance }) => ReactNode,
  isAnnounced = false,
): (props: LayerProps<Item>) => ReactNode {
  const Drawn = memo(
    draw,
    (before, after) => before.item === after.item && shallow(before.appearance, after.appearance),
  );
  const Part = memo(
    ({ items, appearances }: LayerProps<Item>) => (
      <Sheet isAnnounced={isAnnounced}>
        {items.map((item) => (
          <Drawn key={item.id} item={item} appearance={appearances.get(item.id) ?? PLAIN} />
        ))}
      </Sheet>
    ),
    ({ items, appearances }, after) => appearances === after.appearances && areSame(items, after.items),
  );
  return function Layer({ items, appearances }) {
    return sheetsOf(items).map((part, i) => <Part key={i} items={part} appearances={appearances} />);
  };
}

const NodeLayer = layerOf(NodeFigure, true);

const ArcLayer = layerOf<SceneArc>(({ item, appearance: { emphasis, problem } }) => (
  <g className="net-arc" data-id={item.id} data-style={item.style} data-emphasis={emphasis} data-problem={problem}>
    {emphasis && <path className="net-glow" d={pathData(item.curve)} />}
    {drawFigures(arcFigures(item, item.style))}
  </g>
));

/** Ordinary arcs, as one path for their lines and one for their heads. Painting time grows with the number of shapes. */
const ArcBundle = memo(
  function ArcBundle({ arcs }: { arcs: SceneArc[] }): ReactElement {
    const drawn = arcs.map((arc) => arcFigures(arc, 'plain'));
    const joined = drawn[0].map((figure, i) => ({
      ...figure,
      attributes: { d: drawn.map((figures) => figures[i].attributes.d).join('') },
    }));
    return <Sheet>{drawFigures(joined)}</Sheet>;
  },
  (before, after) => areSame(before.arcs, after.arcs),
);

/** An arc that is being moved is drawn alone, or its whole bundle would be painted at every frame. */
function Arcs({ scene, appearances, committed = scene }: NetProps): ReactElement {
  const [bundled, single]: SceneArc[][] = [[], []];
  for (const arc of scene.arcs.values()) {
    const isOrdinary = arc.style === 'plain' && !appearances.has(arc.id) && committed.arcs.get(arc.id) === arc;
    (isOrdinary ? bundled : single).push(arc);
  }
  return (
    <>
      {sheetsOf(bundled).map((arcs, i) => (
        <ArcBundle key={i} arcs={arcs} />
      ))}
      <ArcLayer items={single} appearances={appearances} />
    </>
  );
}

const LabelLayer = layerOf<Label>(({ item, appearance: { emphasis } }) => (
  <g className="net-label" data-id={item.id} data-emphasis={emphasis}>
    {drawFigures(labelFigures(item))}
  </g>
));

const AnnotationLayer = layerOf<Annotation>(({ item, appearance: { emphasis } }) => (
  <g className="net-annotation" data-id={item.id} data-kind={item.kind} data-emphasis={emphasis}>
    {drawFigures(annotationFigures(item))}
  </g>
));

const SubnetLayer = layerOf<SceneSubnet>(
  ({ item, appearance: { emphasis, problem } }) => (
    <g
      className="net-subnet"
      role="img"
      aria-label={`Subnet ${item.source.name}`}
      data-id={item.id}
      data-emphasis={emphasis}
      data-problem={problem}
    >
      {drawFigures(subnetFigures(item))}
    </g>
  ),
  true,
);

/** A collapsed box is marked for whatever it hides. */
function Subnets({ scene: { subnets, hidden }, appearances }: NetProps): ReactElement {
  const marks = new Map(subnets.map(({ id }) => [id, appearances.get(id) ?? PLAIN]));
  for (const [id, box] of hidden) {
    const [own, inner] = [marks.get(box)!, appearances.get(id)];
    marks.set(box, {
      emphasis: own.emphasis ?? inner?.emphasis,
      problem: own.problem === 'error' ? 'error' : inner?.problem,
    });
  }
  return <SubnetLayer items={subnets} appearances={marks} />;
}

/** A scene as sheets for a `Stage`. */
export const Net = memo(function Net({ scene, appearances, committed }: NetProps): ReactElement {
  return (
    <>
      <Subnets scene={scene} appearances={appearances} />
      <AnnotationLayer items={scene.annotations} appearances={appearances} />
      <Arcs scene={scene} appearances={appearances} committed={committed} />
      <NodeLayer items={[...scene.nodes.values()]} appearances={appearances} />
      <LabelLayer items={[...scene.labels.values()]} appearances={appearances} />
    </>
  );
});
