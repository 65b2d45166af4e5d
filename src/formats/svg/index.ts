import { tokenDrawer } from '../../model/geometry/coloured-tokens.ts';
import {
  annotationFigures,
  arcFigures,
  isHue,
  labelFigures,
  nodeFigures,
  subnetFigures,
  type Paint,
  type PaintRole,
  type SvgShape,
} from '../../model/geometry/figures.ts';
import { isPlace } from '../../model/geometry/outline.ts';
import { grow, type Box } from '../../model/geometry/plane.ts';
import { buildScene, sceneBounds, type SceneNode } from '../../model/geometry/scene.ts';
import { FONT_FAMILY } from '../../model/geometry/text.ts';
import type { Submodel } from '../../model/schema.ts';

export type Palette = Record<Exclude<PaintRole, 'none'>, string>;

export const PRINT_PALETTE: Palette = {
  ink: '#111111',
  paper: '#ffffff',
  grey: '#a8adb5',
  muted: '#474c55',
  note: '#fff9e0',
};

export interface SvgOptions {
  /** Any CSS colours, such as `var(--text)` for a picture that is set in a themed page. */
  palette?: Palette;
  /** The picture is transparent without it. */
  background?: string;
  /** Leaves out labels, notes and frames, for a thumbnail. */
  bare?: boolean;
}

const MARGIN = 12;

/** Characters that XML cannot hold at all become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\t\n\r]|\p{Cs}|[\ufffe\uffff]/gu, '\ufffd');
}

function writeAttributes(attributes: Record<string, string | number | undefined>): string {
  const dashed = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return Object.entries(attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${dashed(name)}="${escapeXml(String(value))}"`))
    .join('');
}

function writeFigure({ tag, attributes, fill, stroke, strokeWidth, text }: SvgShape, palette: Palette): string {
  const colour = (paint: Paint | undefined): string | undefined =>
    paint && paint !== 'none' && !isHue(paint) ? palette[paint] : paint;
  const start = `<${tag}${writeAttributes({ ...attributes, fill: colour(fill), stroke: colour(stroke), strokeWidth })}`;
  return text === undefined ? `${start}/>` : `${start}>${escapeXml(text)}</${tag}>`;
}

/** The drawing as plain vector shapes and text, one group an element, with no style sheet, script or link. */
export function modelToSvg(model: Submodel, options: SvgOptions = {}): string {
  const scene = options.bare ? { ...buildScene(model), labels: new Map(), annotations: [] } : buildScene(model);
  const tokensIn = tokenDrawer(model);
  const figuresOfNode = ({ source }: SceneNode): SvgShape[] => [
    ...nodeFigures(source),
    ...(isPlace(source) ? tokensIn(source) : []),
  ];
  const groups = [
    ...scene.subnets.map(subnetFigures),
    ...scene.annotations.map(annotationFigures),
    ...[...scene.arcs.values()].map((arc) => arcFigures(arc, arc.style)),
    ...[...scene.nodes.values()].map(figuresOfNode),
    ...[...scene.labels.values()].map(labelFigures),
  ];
  return figuresToSvg(model.title, groups, sceneBounds(scene), options);
}

export function figuresToSvg(title: string, groups: SvgShape[][], extent: Box, options: SvgOptions = {}): string {
  const { palette = PRINT_PALETTE, background } = options;
  const bounds = grow(extent, MARGIN);
  const [x, y] = [Math.floor(bounds.x), Math.floor(bounds.y)];
  const [width, height] = [Math.ceil(bounds.width) + 1, Math.ceil(bounds.height) + 1];
  const root = writeAttributes({ width, height, fontFamily: FONT_FAMILY, role: 'img' });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${x} ${y} ${width} ${height}"${root}>`,
    `  <title>${escapeXml(title)}</title>`,
    ...(background ? [`  <rect${writeAttributes({ x, y, width, height, fill: background })}/>`] : []),
    ...groups.map((figures) => `  <g>${figures.map((figure) => writeFigure(figure, palette)).join('')}</g>`),
    '</svg>\n',
  ].join('\n');
}
