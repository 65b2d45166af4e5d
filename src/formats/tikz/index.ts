import { isColoured } from '../../model/colours.ts';
import type { Annotation, Point } from '../../model/drawing-schema.ts';
import { annotationBox } from '../../model/geometry/annotations.ts';
import { tokenDrawer } from '../../model/geometry/coloured-tokens.ts';
import {
  SUBNET_RADIUS,
  annotationTextLines,
  isHue,
  labelLines,
  subnetSheets,
  subnetTitleLines,
  type Paint,
  type PaintRole,
  type SvgShape,
  type TextLine,
} from '../../model/geometry/figures.ts';
import {
  IMMEDIATE_THICKNESS,
  PLACE_RADIUS,
  TIMED_THICKNESS,
  TRANSITION_LENGTH,
  isPlace,
} from '../../model/geometry/outline.ts';
import { add, rounded, type Box } from '../../model/geometry/plane.ts';
import { buildScene, sceneBounds, type SceneArc, type SceneNode } from '../../model/geometry/scene.ts';
import type { SceneSubnet } from '../../model/geometry/subnet-frames.ts';
import { TOKEN_RADIUS, tokensOf } from '../../model/geometry/tokens.ts';
import type { Place, Submodel, Transition } from '../../model/schema.ts';
import { escapeTex, fallbacksFor } from './text.ts';

/** Points to a pixel of the drawing, so that names are set at about 7 pt. */
const USUAL_SCALE = 0.6;

/** TeX cannot handle a length beyond 16,383 pt. */
const LONGEST_SIDE = 8000;

/** TeX's small fonts are wider than the canvas's. */
const FONT_SCALE = 0.92;

const UNITS = 'x=1pt, y=1pt, every node/.style={inner sep=0pt}';

const ANCHORS = { start: 'mid west', middle: 'mid', end: 'mid east' };

const COLOURS: Record<PaintRole, string> = {
  ink: 'black',
  paper: 'white',
  grey: 'black!35',
  muted: 'black!70',
  note: 'yellow!12',
  none: 'none',
};

function colourOf(paint: Paint): string {
  if (!isHue(paint)) return COLOURS[paint];
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(paint.slice(at, at + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

class Picture {
  private readonly origin: Point;
  private readonly scale: number;

  constructor(bounds: Box) {
    this.origin = bounds;
    this.scale = Math.min(USUAL_SCALE, Number((LONGEST_SIDE / Math.max(bounds.width, bounds.height)).toPrecision(2)));
  }

  private length(pixels: number): string {
    return `${rounded(pixels * this.scale)}pt`;
  }

  /** In points, with y upwards. */
  private at({ x, y }: Point): string {
    return `(${rounded((x - this.origin.x) * this.scale)},${rounded((this.origin.y - y) * this.scale)})`;
  }

  styles(hasSubnets: boolean): string[] {
    const length = (pixels: number): string => this.length(pixels);
    return [
      UNITS,
      `place/.style={circle, draw, fill=white, line width=${length(1.5)}, minimum size=${length(2 * PLACE_RADIUS)}}`,
      `fluid/.style={double, double distance=${length(2.2)}, line width=${length(1.2)}}`,
      `fluid place/.style={place, fluid, minimum size=${length(2 * PLACE_RADIUS - 3)}}`,
      `token/.style={circle, fill, minimum size=${length(2 * TOKEN_RADIUS)}}`,
      `timed/.style={draw, fill=white, line width=${length(1.5)}, minimum width=${length(TIMED_THICKNESS)}, minimum height=${length(TRANSITION_LENGTH)}}`,
      `flow only/.style={timed, fluid, minimum width=${length(TIMED_THICKNESS - 3)}, minimum height=${length(TRANSITION_LENGTH - 3)}}`,
      'deterministic/.style={timed, fill=black}',
      'general/.style={timed, fill=black!35}',
      `immediate/.style={fill, minimum width=${length(IMMEDIATE_THICKNESS)}, minimum height=${length(TRANSITION_LENGTH)}}`,
      `plain/.style={line width=${length(1.25)}, -{Stealth[length=${length(10)}, width=${length(7.6)}, inset=${length(2.5)}]}}`,
      `inhibitor/.style={line width=${length(1.25)}, -{Circle[open, fill=white, length=${length(9)}]}}`,
      `flow/.style={line width=${length(1.2)}, double, double distance=${length(2.6)}, -{Triangle[length=${length(11)}, width=${length(12)}]}}`,
      `note/.style={draw=black!35, fill=yellow!12, rounded corners=${length(4)}}`,
      `frame/.style={draw=black!45, dashed, rounded corners=${length(10)}}`,
      ...(hasSubnets
        ? [
            `subnet/.style={draw=black!70, fill=white, line width=${length(1)}, rounded corners=${length(SUBNET_RADIUS)}}`,
            'subnet copy/.style={subnet, draw=black!35}',
            'tinted/.style={fill=black!4}',
          ]
        : []),
    ];
  }

  text({ text, size, at, align }: TextLine): string {
    const height = this.length(size * FONT_SCALE);
    const font = `\\fontsize{${height}}{${height}}\\selectfont`;
    return `\\node[anchor=${ANCHORS[align]}, font=${font}] at ${this.at(at)} {${escapeTex(text)}};`;
  }

  /** A path may hold absolute moves, lines and cubic curves. */
  figure({ tag, attributes, fill, stroke = 'none', strokeWidth = 0, text = '' }: SvgShape): string {
    const { x, y, width, height, cx, cy, r, rx, fontSize: size } = attributes as Record<string, number>;
    const align = attributes.textAnchor as TextLine['align'];
    if (tag === 'text') return this.text({ text, size, align, at: { x, y: y - 0.35 * size } });
    const style = [
      `fill=${colourOf(fill)}, draw=${colourOf(stroke)}, line width=${this.length(strokeWidth)}`,
      ...(rx ? [`rounded corners=${this.length(rx)}`] : []),
      ...(attributes.strokeDasharray ? ['dashed'] : []),
    ].join(', ');
    if (tag === 'circle') return `\\path[${style}] ${this.at({ x: cx, y: cy })} circle (${this.length(r)});`;
    if (tag === 'rect')
      return `\\path[${style}] ${this.at({ x, y })} rectangle ${this.at({ x: x + width, y: y + height })};`;
    const steps = Array.from(String(attributes.d).matchAll(/([MLCZ])([^MLCZ]*)/g), ([, command, numbers]) => {
      const [a, b, c] = Array.from(numbers.matchAll(/(\S+) (\S+)/g), (pair) =>
        this.at({ x: Number(pair[1]), y: Number(pair[2]) }),
      );
      return { M: a, L: `-- ${a}`, C: `.. controls ${a} and ${b} .. ${c}`, Z: '-- cycle' }[command];
    });
    return `\\path[${style}] ${steps.join(' ')};`;
  }

  annotation(annotation: Annotation): string[] {
    const { x, y, width, height } = annotationBox(annotation);
    const outline = `\\path[${annotation.kind}] ${this.at({ x, y })} rectangle ${this.at({ x: x + width, y: y + height })};`;
    return [outline, ...annotationTextLines(annotation).map((line) => this.text(line))];
  }

  subnet(subnet: SceneSubnet): string[] {
    const front = subnet.isTinted ? 'subnet, tinted' : 'subnet';
    const sheets = subnetSheets(subnet).map((border, i, all) => {
      const loops = border.map((loop) => [...loop.map((corner) => this.at(corner)), 'cycle'].join(' -- '));
      return `\\path[${i === all.length - 1 ? front : 'subnet copy'}] ${loops.join(' ')};`;
    });
    return [...sheets, ...subnetTitleLines(subnet).map((line) => this.text(line))];
  }

  /** The line runs on to the tip, since TikZ shortens it for the head. */
  arc({ curve, tip, style }: SceneArc): string {
    const steps = curve.map((segment, i) => {
      const end = this.at(i === curve.length - 1 ? tip : segment[segment.length - 1]);
      return segment.length === 2
        ? `-- ${end}`
        : `.. controls ${this.at(segment[1])} and ${this.at(segment[2])} .. ${end}`;
    });
    return `\\draw[${style}] ${this.at(curve[0][0])} ${steps.join(' ')};`;
  }

  node({ source }: SceneNode, name: string, tokensIn: (place: Place) => SvgShape[]): string[] {
    const { position } = source;
    const draw = (style: string): string => `\\node[${style}] (${name}) at ${this.at(position)} {};`;
    if (!isPlace(source))
      return [draw(transitionStyle(source) + (source.rotation === 0 ? '' : `, rotate=${-source.rotation}`))];
    if (isColoured(source)) return [draw('place'), ...tokensIn(source).map((figure) => this.figure(figure))];
    const tokens = tokensOf(source.initial, source.fluid);
    const inside =
      tokens.kind === 'text'
        ? [this.text({ ...tokens, at: position, align: 'middle' })]
        : tokens.centres.map((offset) => `\\node[token] at ${this.at(add(position, offset))} {};`);
    return [draw(source.fluid ? 'fluid place' : 'place'), ...inside];
  }
}

function transitionStyle({ law }: Transition): string {
  if (law === 'immediate' || law === 'deterministic') return law;
  if (law === 'flow') return 'flow only';
  return law === 'exponential' ? 'timed' : 'general';
}

/**
 * The drawing as a LaTeX document of one `tikzpicture`, which can also be copied into a paper. Nodes keep their names
 * where TikZ allows, and the look of each kind is one style.
 */
export function modelToTikz(model: Submodel): string {
  const tokensIn = tokenDrawer(model);
  const scene = buildScene(model);
  const picture = new Picture(sceneBounds(scene));
  const nameOf = ({ source }: SceneNode, index: number): string =>
    /^\w+$/.test(source.name) ? source.name : `node-${index}`;
  const body = [
    ...scene.subnets.flatMap((subnet) => picture.subnet(subnet)),
    ...scene.annotations.flatMap((annotation) => picture.annotation(annotation)),
    ...[...scene.arcs.values()].map((arc) => picture.arc(arc)),
    ...[...scene.nodes.values()].flatMap((node, index) => picture.node(node, nameOf(node, index), tokensIn)),
    ...[...scene.labels.values()].flatMap(labelLines).map((line) => picture.text(line)),
  ];
  return standalone(picture.styles(scene.subnets.length > 0), body);
}

/** Any shapes, as a document like that of a net. */
export function figuresToTikz(groups: SvgShape[][], bounds: Box): string {
  const picture = new Picture(bounds);
  return standalone(
    [UNITS],
    groups.flat().map((figure) => picture.figure(figure)),
  );
}

function standalone(styles: string[], body: string[]): string {
  return [
    '\\RequirePackage{fix-cm}',
    '\\documentclass[tikz, border=4pt]{standalone}',
    '\\usetikzlibrary{arrows.meta}',
    ...fallbacksFor(body.join('')),
    '\\begin{document}',
    '\\begin{tikzpicture}[',
    ...styles.map((style) => `  ${style},`),
    ']',
    ...body.map((line) => `  ${line}`),
    '\\end{tikzpicture}',
    '\\end{document}\n',
  ].join('\n');
}
