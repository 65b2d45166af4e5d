import { fallbacksFor } from '../tikz/text.ts';
import type { Figure } from './figure.ts';
import { layOutFigure, SPACING, type AxisLayout, type FigureLayout, type Panel } from './layout.ts';
import { INK, type Look, type Point } from './marks.ts';
import type { Scale } from './scale.ts';
import { GRID, MARKER_RADIUS, round, THIN } from './shapes.ts';
import { runsToTex, type Run } from './typeset.ts';

/** A LaTeX document that compiles alone, and whose `tikzpicture` can be copied into a paper. */
export function figureToPgfplots(figure: Figure): string {
  const layout = layOutFigure(figure);
  const { width, height, fontSize, title, panels } = layout;
  const picture = [
    `\\begin{tikzpicture}[font=\\fontsize{${fontSize}}{${round(SPACING.line * fontSize)}}\\selectfont]`,
    `\\useasboundingbox (0,0) rectangle (${length(width)},${length(-height)});`,
    ...(title.length > 0
      ? [
          `\\node[anchor=north, align=center, inner sep=${length(SPACING.margin * fontSize)}] at (${length(width / 2)},0) {${linesToTex(title)}};`,
        ]
      : []),
    ...panels.flatMap((panel, index) => writePanel(panel, layout, index === 0)),
    '\\end{tikzpicture}',
  ].join('\n');
  return [
    '\\RequirePackage{fix-cm}',
    '\\documentclass{article}',
    `\\usepackage[papersize={${length(width + 1)},${length(height + 1)}}, margin=0pt]{geometry}`,
    '\\usepackage{pgfplots}',
    '\\pgfplotsset{compat=1.16}',
    ...fallbacksFor(picture),
    '\\begin{document}',
    '\\pagestyle{empty}\\noindent',
    picture,
    '\\end{document}\n',
  ].join('\n');
}

const length = (points: number): string => `${round(points)}bp`;
const linesToTex = (lines: Run[][]): string => lines.map(runsToTex).join('\\\\');

function colourOf(hex: string): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** TeX computes to about five digits, so it gets the values of a narrow axis, as of an availability, less this. */
function offsetOf({ low, high }: Scale): number {
  return high - low < 0.02 * Math.abs(high) ? Number(low.toPrecision(13)) : 0;
}

/** So narrow a logarithmic axis is as good as linear. */
const isLog = (scale: Scale): boolean => scale.log && offsetOf(scale) === 0;

function coordinate(scale: Scale, value: number): string {
  const shifted = value - offsetOf(scale);
  const isNoise = !isLog(scale) && Math.abs(shifted) < 1e-9 * (scale.high - scale.low);
  return isNoise ? '0' : String(Number(shifted.toPrecision(8)));
}

function axisOptions(name: 'x' | 'y', { scale, tickLabels, label, grid }: AxisLayout): string[] {
  const list = (ticks: number[]): string => `{${ticks.map((tick) => coordinate(scale, tick)).join(',')}}`;
  return [
    `${name}mode=${isLog(scale) ? 'log' : 'normal'}, ${name}min=${coordinate(scale, scale.low)}, ${name}max=${coordinate(scale, scale.high)}`,
    scale.ticks.length > 0 ? `${name}tick=${list(scale.ticks)}` : `${name}tick=\\empty`,
    `${name}ticklabels={${tickLabels.map((runs) => `{${runsToTex(runs)}}`).join(',')},}`,
    ...(scale.minorTicks.length > 0 ? [`minor ${name}tick=${list(scale.minorTicks)}`] : []),
    `${name}label={${linesToTex(label)}}${grid ? `, ${name}majorgrids` : ''}`,
  ];
}

function lookOptions({ colour, dash, marker, isBar }: Look, lineWidth: number): string {
  if (isBar) return `area legend, fill=${colourOf(colour)}, draw=${colourOf(INK)}`;
  const pattern = dash?.map((part, at) => `${at % 2 ? 'off' : 'on'} ${length(part * lineWidth)}`).join(' ');
  const isRing = marker && marker.scale > 1;
  return [
    `color=${colourOf(colour)}`,
    dash ? `line width=${length(lineWidth)}` : 'only marks',
    pattern && `dash pattern=${pattern}`,
    marker && `mark=${isRing ? 'o' : `${marker.shape === 'circle' ? '' : marker.shape}*`}`,
    marker &&
      `mark size=${length(MARKER_RADIUS * lineWidth * marker.scale * (['triangle', 'diamond'].includes(marker.shape) ? 1.3 : 1))}`,
    marker && `mark options={solid, line width=${length(0.7 * lineWidth)}${marker.isOpen ? ', fill=white' : ''}}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function writePanel(panel: Panel, layout: FigureLayout, hasLegend: boolean): string[] {
  const { box, x, y, areas, curves, isColourBar } = panel;
  const { fontSize: em, lineWidth } = layout;
  const legend = hasLegend ? layout.legend : [];
  const point = ([across, up]: Point): string =>
    `(${coordinate(x.scale, x.scale.valueAt(across))},${coordinate(y.scale, y.scale.valueAt(up))})`;
  const plot = (look: Look, points: Point[]): string =>
    `\\addplot[${lookOptions(look, lineWidth)}, forget plot] coordinates {\n  ${points.map(point).join('\n  ')}\n};`;
  const thin = `line width=${length(THIN * lineWidth)}`;
  const legendAt = legend.length > 0 && [layout.width / 2 - box.left, box.top + box.height - legend[0].y + 0.6 * em];
  const options = [
    `at={(${length(box.left)},${length(-box.top)})}, anchor=north west, scale only axis`,
    `width=${length(box.width)}, height=${length(box.height)}`,
    ...axisOptions('x', x),
    ...axisOptions('y', y),
    `scaled ticks=false, tick align=outside, xtick pos=bottom, ytick pos=${isColourBar ? 'right' : 'left'}`,
    `major tick length=${length(SPACING.tick * em)}, minor tick length=${length((SPACING.tick * em) / 2)}`,
    `axis line style={${thin}}, tick style={black, ${thin}}, grid style={color=${colourOf(GRID)}, ${thin}}`,
    `label style={align=center, inner sep=0pt}, tick label style={inner sep=${length(SPACING.tickGap * em)}}`,
    `ylabel style={at={(${isColourBar ? 1 : 0},0.5)}, yshift=${length((isColourBar ? -1 : 1) * (panel.tickRoom + 0.2 * em))}}`,
    ...(legendAt
      ? [
          `legend columns=${layout.legendColumns}, legend cell align=left`,
          `legend style={at={(0,0)}, anchor=north, xshift=${length(legendAt[0])}, yshift=${length(legendAt[1])}, draw=none, fill=none, inner sep=0pt, nodes={inner xsep=${length(SPACING.keyGap * em)}, inner ysep=${length(0.1 * em)}}, /tikz/every even column/.append style={column sep=${length(SPACING.entryGap * em)}}}`,
        ]
      : []),
  ];
  return [
    ...(['x', 'y'] as const).flatMap((name) => {
      const offset = offsetOf(panel[name].scale);
      return offset === 0 ? [] : `% Each ${name} below is the value less ${offset}, so that TeX keeps its digits.`;
    }),
    `\\begin{axis}[\n  ${options.join(',\n  ')}\n]`,
    ...areas.map(({ points, fill, opacity, outline }) => {
      const style = [
        `fill=${colourOf(fill)}`,
        opacity && `fill opacity=${opacity}`,
        outline && `draw=${colourOf(outline)}, ${thin}`,
      ];
      return `\\path[${style.filter(Boolean).join(', ')}] ${points.map(point).join(' -- ')} -- cycle;`;
    }),
    ...curves.flatMap(({ look, lines, marks }) => {
      if (lines.length === 1 && look.marker && String(lines[0]) === String(marks)) return plot(look, marks);
      const marked = marks.length > 0 ? [plot({ ...look, dash: undefined }, marks)] : [];
      return [...lines.map((points) => plot({ ...look, marker: undefined }, points)), ...marked];
    }),
    ...legend.map(
      ({ look, label }) => `\\addlegendimage{${lookOptions(look, lineWidth)}}\\addlegendentry{${runsToTex(label)}}`,
    ),
    '\\end{axis}',
  ];
}
