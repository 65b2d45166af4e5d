import type { Annotation, Point } from '../drawing-schema.ts';
import type { TimingKind } from '../distributions.ts';
import { ANNOTATION_FONT, annotationBox, annotationLines, annotationTextBox } from './annotations.ts';
import { HEAD_LENGTH, type ArcStyle, type Route } from './arc-route.ts';
import { pathData } from './curve.ts';
import { NAME_SIZE, type Label } from './labels.ts';
import { boxOf, isPlace, outlineOf, type NetNode, type Outline } from './outline.ts';
import { add, along, centreOf, direction, distance, grow, normal, rounded, type Box } from './plane.ts';
import { SHEET_STEP, type SceneSubnet } from './subnet-frames.ts';
import { LEADING } from './text.ts';
import { TOKEN_RADIUS, tokensOf } from './tokens.ts';

/** Colours by role. The canvas takes them from its theme, and an export from a palette. */
export type PaintRole = 'ink' | 'paper' | 'grey' | 'muted' | 'note' | 'none';

/** A coloured token has the same hue everywhere, as `#rrggbb`. */
export type Paint = PaintRole | `#${string}`;

export const isHue = (paint: Paint): paint is `#${string}` => paint.startsWith('#');

/** One SVG element, with no colours chosen yet. */
export interface SvgShape {
  tag: 'circle' | 'rect' | 'path' | 'text';
  attributes: Record<string, string | number>;
  fill: Paint;
  stroke?: Paint;
  strokeWidth?: number;
  text?: string;
}

export interface TextLine {
  text: string;
  size: number;
  /** The line's middle, at its start, centre or end. */
  at: Point;
  align: 'start' | 'middle' | 'end';
}

const NODE_STROKE = 1.5;
const ARC_STROKE = 1.25;

export const SUBNET_RADIUS = 6;

function transitionFill(law: TimingKind): Paint {
  if (law === 'immediate' || law === 'deterministic') return 'ink';
  return law === 'exponential' || law === 'flow' ? 'paper' : 'grey';
}

export function circle(centre: Point, radius: number, fill: Paint, strokeWidth?: number): SvgShape {
  const attributes = { cx: rounded(centre.x), cy: rounded(centre.y), r: radius };
  return { tag: 'circle', attributes, fill, ...(strokeWidth && { stroke: 'ink', strokeWidth }) };
}

export function rectangle({ x, y, width, height }: Box): SvgShape['attributes'] {
  return { x: rounded(x), y: rounded(y), width: rounded(width), height: rounded(height) };
}

export function textFigure({ text, size, at, align }: TextLine, fill: Paint): SvgShape {
  // The baseline is given outright, because drawing programs ignore `dominant-baseline`.
  const attributes = { x: rounded(at.x), y: rounded(at.y + size * 0.35), fontSize: size, textAnchor: align };
  return { tag: 'text', attributes, fill, text };
}

/** The shape of an outline that is grown by a margin. Only a slanting bar needs a transform, which browsers pay for. */
export function outlineShape(outline: Outline, margin: number): Pick<SvgShape, 'tag' | 'attributes'> {
  const { centre } = outline;
  if (outline.kind === 'circle')
    return { tag: 'circle', attributes: circle(centre, outline.radius + margin, 'none').attributes };
  if (outline.rotation % 90 === 0) return { tag: 'rect', attributes: rectangle(grow(boxOf(outline), margin)) };
  const transform = `rotate(${outline.rotation} ${rounded(centre.x)} ${rounded(centre.y)})`;
  return { tag: 'rect', attributes: { ...rectangle(grow(boxOf({ ...outline, rotation: 0 }), margin)), transform } };
}

export function nodeFigures(node: NetNode): SvgShape[] {
  const outline = outlineOf(node);
  const [fill, isDouble] = isPlace(node)
    ? ['paper' as const, node.fluid]
    : [transitionFill(node.law), node.law === 'flow'];
  const strokeWidth = !isPlace(node) && node.law === 'immediate' ? 0.5 : NODE_STROKE;
  const body: SvgShape = { ...outlineShape(outline, 0), fill, stroke: 'ink', strokeWidth };
  return isDouble ? [body, { ...outlineShape(outline, -3.5), fill: 'none', stroke: 'ink', strokeWidth: 1 }] : [body];
}

export function tokenFigures(content: string, fluid: boolean, centre: Point): SvgShape[] {
  const tokens = tokensOf(content, fluid);
  if (tokens.kind === 'text') return [textFigure({ ...tokens, at: centre, align: 'middle' }, 'ink')];
  return tokens.centres.map((offset) => circle(add(centre, offset), TOKEN_RADIUS, 'ink'));
}

function headFigure({ tip, heading }: Route, style: ArcStyle): SvgShape {
  const length = HEAD_LENGTH[style];
  if (style === 'inhibitor') return circle(along(tip, heading, -length / 2), length / 2, 'paper', ARC_STROKE);
  const [back, halfWidth] = style === 'flow' ? [length, 6] : [length + 2, 3.8];
  const base = along(tip, heading, -back);
  const [left, right] = [halfWidth, -halfWidth].map((side) => along(base, normal(heading), side));
  const corners = [tip, left, along(tip, heading, 0.5 - length), right];
  const d = `M${corners.map(({ x, y }) => `${rounded(x)} ${rounded(y)}`).join('L')}Z`;
  return { tag: 'path', attributes: { d }, fill: 'ink' };
}

export function arcFigures(route: Route, style: ArcStyle): SvgShape[] {
  const path: SvgShape = { tag: 'path', attributes: { d: pathData(route.curve) }, fill: 'none' };
  const line = (stroke: Paint, strokeWidth: number): SvgShape => ({ ...path, stroke, strokeWidth });
  const lines = style === 'flow' ? [line('ink', 5), line('paper', 2.6)] : [line('ink', ARC_STROKE)];
  return [...lines, headFigure(route, style)];
}

/** Text beside its element is set flush towards it, and text above or below is centred. */
export function labelLines({ lines, box, anchor }: Label): TextLine[] {
  const align = box.x > anchor.x ? 'start' : box.x + box.width < anchor.x ? 'end' : 'middle';
  const x = box.x + box.width * { start: 0, middle: 0.5, end: 1 }[align];
  let top = box.y;
  return lines.map(({ text, size }) => {
    top += size * LEADING;
    return { text, size, align, at: { x, y: top - (size * LEADING) / 2 } };
  });
}

export function labelFigures(label: Label): SvgShape[] {
  const isStrong = (index: number): boolean => ['name', 'multiplicity', 'index'].includes(label.lines[index].field);
  return labelLines(label).map((line, index) => textFigure(line, isStrong(index) ? 'ink' : 'muted'));
}

export function annotationTextLines(annotation: Annotation): TextLine[] {
  const { x, y } = annotationTextBox(annotation);
  const size = ANNOTATION_FONT;
  const middleOf = (line: number): Point => ({ x, y: y + (line + 0.5) * size * LEADING });
  return annotationLines(annotation).map((text, line) => ({ text, size, align: 'start', at: middleOf(line) }));
}

export function annotationFigures(annotation: Annotation): SvgShape[] {
  const isNote = annotation.kind === 'note';
  const attributes = {
    ...rectangle(annotationBox(annotation)),
    ...(isNote ? { rx: 4 } : { rx: 10, strokeDasharray: '5 4' }),
  };
  return [
    { tag: 'rect', attributes, fill: isNote ? 'note' : 'none', stroke: 'grey', strokeWidth: 1 },
    ...annotationTextLines(annotation).map((line) => textFigure(line, isNote ? 'ink' : 'muted')),
  ];
}

export function subnetTitleLines({ title }: SceneSubnet): TextLine[] {
  return title.map(({ text, box }) => ({
    text,
    size: NAME_SIZE,
    align: 'start',
    at: { x: box.x, y: centreOf(box).y },
  }));
}

/** The border of each sheet of a subnet's stack, from the back to the front. */
export function subnetSheets({ border, isStack }: SceneSubnet): Point[][][] {
  const depths = isStack ? [2 * SHEET_STEP, SHEET_STEP, 0] : [0];
  return depths.map((depth) => border.map((loop) => loop.map((corner) => add(corner, { x: depth, y: depth }))));
}

function roundedLoop(corners: Point[]): string {
  const write = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
  const turns = corners.map((corner, i) => {
    const [from, to] = [corners.at(i - 1)!, corners[(i + 1) % corners.length]].map((other) =>
      along(corner, direction(corner, other), Math.min(SUBNET_RADIUS, distance(corner, other) / 2)),
    );
    return `${write(from)}Q${write(corner)} ${write(to)}`;
  });
  return `M${turns.join('L')}Z`;
}

export function subnetFigures(subnet: SceneSubnet): SvgShape[] {
  const sheets = subnetSheets(subnet).map((border, i, all): SvgShape => ({
    tag: 'path',
    attributes: { d: border.map(roundedLoop).join('') },
    fill: 'paper',
    stroke: i === all.length - 1 ? 'muted' : 'grey',
    strokeWidth: 1,
  }));
  const tint: SvgShape = { tag: 'path', attributes: { ...sheets.at(-1)!.attributes, fillOpacity: 0.035 }, fill: 'ink' };
  return [
    ...sheets,
    ...(subnet.isTinted ? [tint] : []),
    ...subnetTitleLines(subnet).map((line, i) => textFigure(line, i === 0 ? 'ink' : 'muted')),
  ];
}
