// Sugiyama's layered layout, from left to right, with the layers given. Between two layers of nodes lies a column of
// labels, so no arc crosses a node or a label. It takes milliseconds, and so can follow every firing. Source:
// Sugiyama's phases, as described in Bachmaier et al., "Cyclic Leveling of Directed Graphs".

import type { Point } from '../model/drawing-schema.ts';
import type { Subgraph, SubgraphArc } from './subgraph.ts';

const NODE_GAP = 12;
/** The most by which the ends of arcs fan out along the side of a node. */
const PORT_SPAN = 20;
const LABEL_PITCH = 20;
const DUMMY_PITCH = 10;
/** Room at each side of a label for an arc to bend in. */
const BEND = 24;
const SWEEPS = 4;

export interface GraphRoute {
  /** SVG path data. */
  path: string;
  /** Where the arrowhead points, and 1 if it points right or -1 if left. */
  tip: Point;
  heading: number;
  label: Point;
}

/** Centres of nodes and routes of arcs, in the subgraph's order. */
export interface GraphLayout {
  centres: Point[];
  routes: GraphRoute[];
  nodeWidth: number;
  nodeHeights: number[];
  box: { left: number; top: number; right: number; bottom: number };
}

interface Sizes {
  nodeWidth: number;
  nodeHeights: number[];
  labelWidth: (arc: SubgraphArc) => number;
}

/** A node, or a dummy node: the room that an arc takes as it crosses a column. */
interface Slot {
  column: number;
  pitch: number;
  y: number;
  before: Slot[];
  after: Slot[];
}

interface Column {
  slots: Slot[];
  x: number;
  width: number;
}

export function layOutSubgraph({ nodes, arcs }: Subgraph, { nodeWidth, nodeHeights, labelWidth }: Sizes): GraphLayout {
  const columns: Column[] = [];
  const addSlot = (column: number, pitch: number, width = 0): Slot => {
    while (columns.length <= column) columns.push({ slots: [], x: 0, width: 0 });
    const slot: Slot = { column, pitch, y: 0, before: [], after: [] };
    columns[column].slots.push(slot);
    columns[column].width = Math.max(columns[column].width, width);
    return slot;
  };
  const nodeSlots = nodes.map(({ layer }, node) => addSlot(2 * layer, nodeHeights[node] + NODE_GAP, nodeWidth));
  const chains = arcs.map((arc) => {
    const [from, to] = [nodeSlots[arc.from], nodeSlots[arc.to]];
    const step = to.column < from.column ? -1 : 1;
    const chain = [from, addSlot(from.column + step, LABEL_PITCH, labelWidth(arc))];
    for (let column = from.column + 2 * step; (to.column - column) * step > 0; column += step)
      chain.push(addSlot(column, DUMMY_PITCH));
    chain.push(to);
    for (let at = 1; at < chain.length; at++) link(chain[at - 1], chain[at]);
    return chain;
  });

  orderSlots(columns);
  straighten(columns);
  spaceColumns(columns);
  const ports = assignPorts(chains);
  const slots = columns.flatMap((column) => column.slots);
  const last = columns[columns.length - 1];
  return {
    centres: nodeSlots.map(({ column, y }) => ({ x: columns[column].x, y })),
    routes: chains.map((chain, arc) => routeOf(chain, columns, ports[arc], labelWidth(arcs[arc]))),
    nodeWidth,
    nodeHeights,
    box: {
      left: -nodeWidth / 2,
      right: last.x + last.width / 2 + BEND,
      top: slots.reduce((top, { y, pitch }) => Math.min(top, y - pitch / 2), Infinity),
      bottom: slots.reduce((bottom, { y, pitch }) => Math.max(bottom, y + pitch / 2), -Infinity),
    },
  };
}

function link(first: Slot, second: Slot): void {
  const [left, right] = first.column < second.column ? [first, second] : [second, first];
  left.after.push(right);
  right.before.push(left);
}

function meanY(slots: Slot[], otherwise: number): number {
  return slots.length === 0 ? otherwise : slots.reduce((sum, { y }) => sum + y, 0) / slots.length;
}

/** The barycentre heuristic. Sorting is stable, so arcs keep the order of their transitions where it costs nothing. */
function orderSlots(columns: Column[]): void {
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const side = sweep % 2 === 0 ? 'before' : 'after';
    for (const { slots } of side === 'before' ? columns : columns.toReversed()) {
      for (const slot of slots) slot.y = meanY(slot[side], slot.y);
      slots.sort((a, b) => a.y - b.y);
      spread(slots);
    }
  }
}

function straighten(columns: Column[]): void {
  for (let sweep = 0; sweep < 4 * SWEEPS; sweep++)
    for (const { slots } of sweep % 2 === 0 ? columns.toReversed() : columns) {
      for (const slot of slots) slot.y = meanY([...slot.before, ...slot.after], slot.y);
      spread(slots);
    }
}

/** Moves slots apart by the least sum of squares that keeps their order: the pool-adjacent-violators algorithm. */
function spread(slots: Slot[]): void {
  const offsets: number[] = [];
  const pools: { sum: number; count: number }[] = [];
  slots.forEach((slot, at) => {
    offsets.push(at === 0 ? 0 : offsets[at - 1] + (slots[at - 1].pitch + slot.pitch) / 2);
    let pool = { sum: slot.y - offsets[at], count: 1 };
    for (let top = pools.at(-1); top && top.sum / top.count > pool.sum / pool.count; top = pools.at(-1)) {
      pool = { sum: pool.sum + top.sum, count: pool.count + top.count };
      pools.pop();
    }
    pools.push(pool);
  });
  let at = 0;
  for (const { sum, count } of pools)
    for (const end = at + count; at < end; at++) slots[at].y = sum / count + offsets[at];
}

/** Steep arcs get more room to bend in. */
function spaceColumns(columns: Column[]): void {
  for (let at = 1; at < columns.length; at++) {
    const [left, right] = [columns[at - 1], columns[at]];
    const rises = left.slots.flatMap(({ y, after }) => after.map((next) => Math.abs(next.y - y)));
    const bend = BEND + Math.min(4 * BEND, Math.max(0, ...rises) / 6);
    right.x = left.x + (left.width + right.width) / 2 + bend;
  }
}

/** For each arc, the heights at which it leaves and meets its nodes, fanned out so that arrowheads stay apart. */
function assignPorts(chains: Slot[][]): [number, number][] {
  const ports = chains.map((): [number, number] => [0, 0]);
  const sides = { left: new Map<Slot, Port[]>(), right: new Map<Slot, Port[]>() };
  chains.forEach((chain, arc) => {
    const ends = [chain.slice(0, 2), chain.slice(-2).reverse()];
    ends.forEach(([node, next], end) => {
      const side = next.column < node.column ? sides.left : sides.right;
      side.set(node, [...(side.get(node) ?? []), { arc, end, towards: next.y }]);
    });
  });
  for (const [node, list] of [...sides.left, ...sides.right]) {
    const gap = Math.min(10, PORT_SPAN / Math.max(1, list.length - 1));
    list.sort((a, b) => a.towards - b.towards);
    list.forEach(({ arc, end }, at) => (ports[arc][end] = node.y + (at - (list.length - 1) / 2) * gap));
  }
  return ports;
}

interface Port {
  arc: number;
  end: number;
  towards: number;
}

function routeOf(chain: Slot[], columns: Column[], [leaves, meets]: [number, number], labelWidth: number): GraphRoute {
  const [from, label, to] = [chain[0], chain[1], chain[chain.length - 1]];
  const edge = ({ column }: Slot, side: number): number => columns[column].x + (side * columns[column].width) / 2;
  const labelAt = { x: columns[label.column].x, y: label.y };
  const point = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const bend = (x0: number, y0: number, x1: number, y1: number): string =>
    `C${point((x0 + x1) / 2, y0)} ${point((x0 + x1) / 2, y1)} ${point(x1, y1)}`;

  if (from.column === to.column) {
    // Out to the label and back, within one layer.
    const [x, turn] = [edge(from, 1), edge(label, -1)];
    const swing = Math.sign(meets - leaves) * Math.max(6, Math.abs(meets - leaves) / 4);
    const out = `C${point(x + 16, leaves)} ${point(turn, label.y - swing)} ${point(turn, label.y)}`;
    const back = `C${point(turn, label.y + swing)} ${point(x + 22, meets)} ${point(x + 6, meets)}`;
    return {
      path: `M${point(x, leaves)}${out}${back}`,
      tip: { x, y: meets },
      heading: -1,
      label: { x: turn + 2 + labelWidth / 2, y: label.y },
    };
  }

  const heading = to.column > from.column ? 1 : -1;
  let [x, y] = [edge(from, heading), leaves];
  let path = `M${point(x, y)}`;
  for (const slot of chain.slice(1, -1)) {
    path += `${bend(x, y, edge(slot, -heading), slot.y)}L${point(edge(slot, heading), slot.y)}`;
    [x, y] = [edge(slot, heading), slot.y];
  }
  const tip = { x: edge(to, -heading), y: meets };
  return { path: path + bend(x, y, tip.x - 6 * heading, meets), tip, heading, label: labelAt };
}
