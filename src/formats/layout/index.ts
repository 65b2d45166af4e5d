import type { ElkNode } from 'elkjs/lib/elk-api.js';
import type { Point } from '../../model/drawing-schema.ts';
import { buildScene, type Drawing } from '../../model/geometry/scene.ts';
import type { Arc } from '../../model/schema.ts';
import { straighten } from './straighten.ts';

/** Nodes plus arcs. Past the first, ELK is asked to hurry; past the second it would take minutes, and is not used. */
const LARGE = 600;
const HUGE = 6000;
const GRID = 10;
const NODE_SIZE = 40;

interface Arrangement {
  centres: Map<string, Point>;
  /** By `pairOf`, from the place to the transition. */
  routes: Map<string, Point[]>;
}

const pairOf = ({ place, transition }: Arc): string => JSON.stringify([place, transition]);
const endsOf = ({ kind, place, transition }: Arc): string[] =>
  kind === 'output' ? [transition, place] : [place, transition];
const snap = ({ x, y }: Point): Point => ({ x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID });

/**
 * Draws the net afresh in layers, from left to right in the direction of its tokens (Sugiyama's method, by ELK).
 * Only positions, rotations and bend points change. Notes and frames are set in a row above the net.
 */
export async function layOut<Drawn extends Drawing>(drawing: Drawn): Promise<Drawn> {
  const order = flowOrder(drawing);
  const { centres, routes } =
    order.length + drawing.arcs.length > HUGE ? inRows(order) : await inLayers(drawing, order);
  const placed = <Node extends { id: string; labelOffset?: Point }>({ labelOffset: _, ...node }: Node) => ({
    ...node,
    position: centres.get(node.id)!,
  });
  const bends = straighten(centres);
  const lanes = new Map<string, number>();
  const arcs = drawing.arcs.map(({ labelOffset: _, ...arc }) => {
    const lane = lanes.get(pairOf(arc)) ?? 0;
    lanes.set(pairOf(arc), lane + 1);
    const route = routes.get(pairOf(arc));
    const points = route ? bends(arc.place, route, arc.transition).map(({ x, y }) => ({ x, y: y + lane * GRID })) : [];
    return { ...arc, points: arc.kind === 'output' ? points.reverse() : points, smooth: false };
  });
  let right = 0;
  const annotations = drawing.annotations.map((annotation) => {
    right += annotation.width + 2 * GRID;
    return { ...annotation, position: { x: right - annotation.width - 2 * GRID, y: -annotation.height - 2 * GRID } };
  });
  const transitions = drawing.transitions.map((transition) => ({ ...placed(transition), rotation: 0 }));
  return { ...drawing, places: drawing.places.map(placed), transitions, arcs, annotations };
}

/** Breadth first from where tokens start, so that the arcs which close a cycle are the ones drawn backwards. */
function flowOrder({ places, transitions, arcs }: Drawing): string[] {
  const successors = new Map([...places, ...transitions].map(({ id }) => [id, [] as string[]]));
  const fed = new Set<string>();
  for (const [from, to] of arcs.filter(({ kind }) => kind !== 'inhibitor').map(endsOf)) {
    successors.get(from)!.push(to);
    fed.add(to);
  }
  const sources = [...successors.keys()].filter((id) => !fed.has(id));
  const marked = places.filter(({ initial }) => initial.trim() !== '0').map(({ id }) => id);
  const order = new Set<string>();
  for (const start of [...sources, ...marked, ...successors.keys()]) {
    const queue = [start];
    for (const id of queue)
      if (order.size < order.add(id).size) for (const next of successors.get(id)!) queue.push(next);
  }
  return [...order];
}

function inRows(order: string[]): Arrangement {
  const columns = Math.ceil(Math.sqrt(order.length));
  const centre = (index: number): Point => ({ x: (index % columns) * 140, y: Math.floor(index / columns) * 120 });
  return { centres: new Map(order.map((id, index) => [id, centre(index)])), routes: new Map() };
}

async function inLayers(drawing: Drawing, order: string[]): Promise<Arrangement> {
  const { nodes } = buildScene({ ...drawing, arcs: [] }, { carryLabels: true });
  const indexOf = new Map(order.map((id, index) => [id, String(index)]));
  const links = [...new Map(drawing.arcs.toReversed().map((arc) => [pairOf(arc), arc])).values()].reverse();
  const isLarge = order.length + links.length > LARGE;
  const graph: ElkNode = {
    id: 'net',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'RIGHT',
      'elk.edgeRouting': 'POLYLINE',
      'elk.aspectRatio': '1.8',
      'elk.spacing.nodeNode': '16',
      'elk.spacing.edgeNode': '14',
      'elk.spacing.edgeEdge': '14',
      'elk.spacing.componentComponent': '50',
      'elk.layered.spacing.nodeNodeBetweenLayers': '40',
      'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
      'elk.layered.nodePlacement.strategy': isLarge ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
      'elk.layered.thoroughness': isLarge ? '1' : '20',
    },
    // A box has room for the label either above or below, so that the node is at its centre.
    children: order.map((id) => {
      const { width, height } = nodes.get(id)!.caption.text;
      return { id: indexOf.get(id)!, width: Math.max(NODE_SIZE, width), height: NODE_SIZE + 2 * height };
    }),
    edges: links.map((arc, index) => {
      const [from, to] = endsOf(arc).map((id) => indexOf.get(id)!);
      return { id: `e${index}`, sources: [from], targets: [to] };
    }),
  };
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const { children = [], edges = [] }: ElkNode = await new Elk().layout(graph);
  const centres = children.map(({ id, x = 0, y = 0, width = 0, height = 0 }): [string, Point] => [
    order[Number(id)],
    snap({ x: x + width / 2, y: y + height / 2 }),
  ]);
  const routes = edges.map(({ id, sections = [] }): [string, Point[]] => {
    const arc = links[Number(id.slice(1))];
    const points = sections
      .flatMap(({ bendPoints = [] }) => bendPoints)
      .map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
    return [pairOf(arc), arc.kind === 'output' ? points.reverse() : points];
  });
  return { centres: new Map(centres), routes: new Map(routes) };
}
