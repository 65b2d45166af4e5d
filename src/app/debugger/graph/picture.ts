import type { GraphLayout, GraphRoute } from '../../../debugger/layout.ts';
import { TEXT_SIZE } from '../../../debugger/node-labels.ts';
import type { MarkingKind } from '../../../engine/structure/classify.ts';
import type { Point } from '../../../model/drawing-schema.ts';
import { textWidth } from '../../../model/geometry/text.ts';
import { probabilityText, SHADE_COLOURS } from './colouring.ts';
import { labelWidth, LINE_HEIGHT, NODE_PADDING } from './graph-view.ts';
import type { ShownGraph } from './shown-graph.ts';

/** The design tokens that a picture uses, with their print colours. */
export const COLOURS = {
  canvas: '#ffffff',
  paper: '#ffffff',
  ink: '#1a1e26',
  'text-muted': '#5b6473',
  'border-strong': '#9aa1ad',
  accent: '#3358d4',
  'accent-soft': '#eaefff',
  'on-accent': '#ffffff',
  danger: '#be2430',
  'danger-soft': '#fdeeee',
  warning: '#8a5700',
  'warning-soft': '#fdf4df',
  success: '#17713f',
  ...SHADE_COLOURS,
};
export type Colour = keyof typeof COLOURS;

export interface Shape {
  path: string;
  fill?: Colour;
  stroke?: Colour;
  width?: number;
  dash?: number[];
}

/** `y` is the middle of the line. */
export interface Text extends Point {
  text: string;
  fill: Colour;
  align: 'start' | 'middle' | 'end';
  bold?: boolean;
}

/** What the canvas and the SVG export both draw, back to front. */
export type Picture = (Shape | Text)[];

export interface Emphasis {
  /** Absent in an export, which shows no current marking. */
  current?: number;
  chosenArc?: number;
  /** The key of the marking that is pointed at. */
  pointed?: string;
}

const NODE_STYLES: Record<MarkingKind, Omit<Shape, 'path'> & { radius: number }> = {
  tangible: { fill: 'paper', stroke: 'text-muted', radius: 7 },
  absorbing: { fill: 'danger-soft', stroke: 'danger', width: 2, radius: 1 },
  vanishing: { fill: 'canvas', stroke: 'text-muted', dash: [4, 3], radius: 15 },
  loop: { fill: 'warning-soft', stroke: 'warning', dash: [4, 3], radius: 15 },
};

/** With more arcs than this, only those of the current and the pointed marking are drawn in full. */
const MAX_UNFADED_ARCS = 60;

export function pictureOf(shown: ShownGraph, emphasis: Emphasis): Picture {
  const { subgraph, layout } = shown.view;
  const isCrowded = subgraph.arcs.length > MAX_UNFADED_ARCS && emphasis.current !== undefined;
  const levels = subgraph.arcs.map(({ from }, arc): Level => {
    if (shown.path.arcs.has(arc)) return arc === emphasis.chosenArc ? 'chosenPath' : 'path';
    if (arc === emphasis.chosenArc) return 'chosen';
    if (from === emphasis.current) return 'exit';
    return isCrowded && emphasis.pointed !== subgraph.nodes[from].key ? 'faint' : 'plain';
  });
  const backToFront = [...levels.keys()].sort((a, b) => ARC_STYLES[levels[a]].width - ARC_STYLES[levels[b]].width);
  const halos = subgraph.nodes.flatMap(({ key, kind }, node): Shape[] => {
    if (node !== emphasis.current && key !== emphasis.pointed) return [];
    const path = nodeOutline(layout, node, NODE_STYLES[kind].radius, 3.5);
    return [{ path, fill: 'accent-soft', stroke: 'accent', width: node === emphasis.current ? 2 : 1 }];
  });
  return [
    ...halos,
    ...backToFront.flatMap((arc) => arcShapes(layout.routes[arc], levels[arc])),
    ...backToFront.flatMap((arc) => labelShapes(layout.routes[arc].label, subgraph.arcs[arc].label, levels[arc])),
    ...subgraph.nodes.flatMap((_, node) => nodeShapes(shown, node)),
  ];
}

/** The picture with its legend under it, and the box around both. */
export function figureOf(shown: ShownGraph): { picture: Picture; box: GraphLayout['box'] } {
  const { box } = shown.view.layout;
  const picture = pictureOf(shown, {});
  const y = box.bottom + 20;
  let x = box.left;
  for (const { shade, text } of shown.legend) {
    if (shade === 'path') picture.push({ path: `M${x} ${y}h16`, ...ARC_STYLES.path });
    else if (shade) picture.push({ path: roundedBox({ x: x + 8, y }, 16, 10, 3), fill: shade, stroke: 'text-muted' });
    if (shade) x += 21;
    picture.push({ x, y, text, fill: 'ink', align: 'start' });
    x += textWidth(text, TEXT_SIZE) + 12;
  }
  return { picture, box: x === box.left ? box : { ...box, right: Math.max(box.right, x), bottom: y + 8 } };
}

type Level = 'faint' | 'plain' | 'exit' | 'chosen' | 'path' | 'chosenPath';

const ARC_STYLES: Record<Level, { stroke: Colour; width: number; text: Colour; background: Colour }> = {
  faint: { stroke: 'border-strong', width: 0.7, text: 'text-muted', background: 'canvas' },
  plain: { stroke: 'text-muted', width: 0.75, text: 'text-muted', background: 'canvas' },
  exit: { stroke: 'accent', width: 1.4, text: 'accent', background: 'canvas' },
  chosen: { stroke: 'accent', width: 2.2, text: 'on-accent', background: 'accent' },
  path: { stroke: 'success', width: 2.6, text: 'success', background: 'canvas' },
  chosenPath: { stroke: 'success', width: 2.6, text: 'paper', background: 'success' },
};

function arcShapes({ path, tip, heading }: GraphRoute, level: Level): Shape[] {
  const { stroke, width } = ARC_STYLES[level];
  return [
    { path, stroke, width },
    { path: `M${tip.x.toFixed(1)} ${tip.y.toFixed(1)}l${-7 * heading} -3.2v6.4z`, fill: stroke },
  ];
}

function labelShapes(at: Point, text: string, level: Level): Picture {
  const { background, text: fill } = ARC_STYLES[level];
  return [
    { path: roundedBox(at, labelWidth(text), 17, 4), fill: background },
    { ...at, text, fill, align: 'middle' },
  ];
}

function nodeShapes({ view, nodes, path }: ShownGraph, index: number): Picture {
  const { subgraph, layout, labels } = view;
  const { repeat, more, hasError } = subgraph.nodes[index];
  const { name, kind, probability, shade, origin } = nodes[index];
  const { x, y } = layout.centres[index];
  const { radius, ...style } = NODE_STYLES[kind];
  const [left, right, top] = [x - layout.nodeWidth / 2, x + layout.nodeWidth / 2, y - layout.nodeHeights[index] / 2];
  const title = [repeat && '↻', name].filter(Boolean).join(' ');
  const [ink, muted]: Colour[] = shade ? ['ink', 'ink'] : [repeat ? 'text-muted' : 'ink', 'text-muted'];
  const faded = repeat && kind === 'tangible' && ({ fill: 'canvas', stroke: 'border-strong' } as const);
  const lit = path.nodes.has(index) && kind !== 'absorbing' && ({ stroke: 'success', width: 2 } as const);
  const picture: Picture = [
    { path: nodeOutline(layout, index, radius), ...style, ...faded, ...lit, ...(shade && { fill: shade }) },
  ];
  const chance = probability && !repeat ? probabilityText(probability) : '';
  const at = { x: left + NODE_PADDING, y: top + 5 + LINE_HEIGHT / 2, align: 'start' } as const;
  if (title) picture.push({ ...at, text: title, fill: ink, bold: true });
  if (origin && textWidth(`${title}  from ${origin}  ${chance}`, TEXT_SIZE) <= layout.nodeWidth - 2 * NODE_PADDING)
    picture.push({ ...at, x: at.x + textWidth(`${title} `, TEXT_SIZE) + 1, text: `from ${origin}`, fill: muted });
  if (chance)
    picture.push({ ...at, x: right - NODE_PADDING, text: chance, fill: shade ? ink : 'accent', align: 'end' });
  labels[index].lines.forEach((text, line) => {
    const isLoss = labels[index].since !== undefined && text.startsWith('−');
    picture.push({ ...at, y: at.y + (line + (title ? 1 : 0.5)) * LINE_HEIGHT, text, fill: isLoss ? muted : ink });
  });
  if (more && !subgraph.arcs.some(({ from, to }) => from === index && layout.centres[to].x >= x))
    picture.push({ path: `M${right + 5} ${y.toFixed(1)}h14`, stroke: 'text-muted', width: 1.5, dash: [2, 3] });
  if (hasError) {
    const corner = { x: right, y: top };
    picture.push(
      { path: roundedBox(corner, 15, 15, 7.5), fill: 'danger' },
      { ...corner, text: '!', fill: 'paper', align: 'middle', bold: true },
    );
  }
  return picture;
}

function nodeOutline(
  { centres, nodeWidth, nodeHeights }: GraphLayout,
  node: number,
  radius: number,
  margin = 0,
): string {
  return roundedBox(centres[node], nodeWidth + 2 * margin, nodeHeights[node] + 2 * margin, radius + margin);
}

function roundedBox({ x, y }: Point, width: number, height: number, radius: number): string {
  const [across, down] = [(width - 2 * radius).toFixed(1), (height - 2 * radius).toFixed(1)];
  const corner = (dx: number, dy: number): string => `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  const start = `M${(x - width / 2 + radius).toFixed(1)} ${(y - height / 2).toFixed(1)}`;
  return `${start}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`;
}
