// Where everything in a figure goes, for SVG, PDF and pgfplots alike. Lengths are in points, from the top left.
import { ModelError } from '../../lang/model-error.ts';
import { wrap } from '../../model/geometry/text.ts';
import {
  DEFAULT_SIZE,
  FIGURE_SIZES,
  hasLegend,
  namesItsCurves,
  NOT_CONVERGED,
  panelColumns,
  rangeProblem,
  yAxesOf,
  type Figure,
  type FigureAxis,
  type Heatmap,
} from './figure.ts';
import { cellEdges, curveMarks, heatMarks, looksOf, rowMarks, type Look, type Marks } from './marks.ts';
import { createScale, extent, type Scale } from './scale.ts';
import { runsWidth, tickLabels, typeset, type Run } from './typeset.ts';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface AxisLayout {
  scale: Scale;
  /** One for each tick. */
  tickLabels: Run[][];
  /** The lines of its label. */
  label: Run[][];
  grid: boolean;
}

export interface Panel extends Marks {
  box: Box;
  x: AxisLayout;
  y: AxisLayout;
  /** From the box to the far side of the labels of its y ticks. */
  tickRoom: number;
  /** It is a heatmap's key, with its y axis on the right. */
  isColourBar?: boolean;
}

export interface LegendEntry {
  look: Look;
  label: Run[];
  /** The left end of its key, at the middle of the line. */
  x: number;
  y: number;
}

export interface FigureLayout {
  width: number;
  height: number;
  fontSize: number;
  lineWidth: number;
  title: Run[][];
  panels: Panel[];
  legend: LegendEntry[];
  legendColumns: number;
}

/** In ems. */
export const SPACING = { line: 1.25, margin: 0.4, tick: 0.35, tickGap: 0.3, key: 2.6, keyGap: 0.4, entryGap: 1 };
const LEAST_PANEL = { width: 17, height: 9.5 };
const COLOUR_STEPS = 50;

/** A figure is as wide as its size says. Its height gives way to its panels, rows and legend. */
export function layOutFigure(given: Figure): FigureLayout {
  // On paper, a lone curve that its axis names needs no legend.
  const figure = namesItsCurves(given) ? { ...given, legend: false } : given;
  for (const axis of [figure.x, ...yAxesOf(figure)]) {
    const problem = rangeProblem(axis);
    if (problem) throw new ModelError(`The range of "${axis.label}" cannot be drawn. ${problem}`);
  }
  const size = FIGURE_SIZES[figure.size ?? DEFAULT_SIZE];
  const { width } = size;
  const em = figure.fontSize ?? size.fontSize;
  const margin = SPACING.margin * em;
  const title = linesOf(figure.title, em, width - 2 * margin);
  const top = margin + title.length * SPACING.line * em;
  const looks = looksOf(figure);
  const legend = layOutLegend(figure, looks, width, em);

  const count = yAxesOf(figure).length;
  const columns = panelColumns(count, width, size.height, LEAST_PANEL.width * em);
  const rows = Math.ceil(count / columns);
  const least = Math.max(rows * LEAST_PANEL.height, 1.5 * (figure.y.categories?.length ?? 0)) + 3;
  // Panels side by side are not made taller than they are wide.
  const most = columns > 1 ? (0.85 * rows * width) / columns : Infinity;
  const height = Math.max(Math.min(size.height - top - margin - legend.height, most), least * em);
  const room = { left: margin, top, width: width - 2 * margin, height };
  const panels = figure.heatmap
    ? heatmapPanels(figure, figure.heatmap, room, em)
    : seriesPanels(figure, looks, room, columns, em);
  if (panels.some(({ box, isColourBar }) => !isColourBar && box.width < 2 * em))
    throw new ModelError('The labels leave no room for the plot. Choose a smaller font or a larger size.');
  return {
    width,
    height: top + height + legend.height + margin,
    fontSize: em,
    lineWidth: em / 8,
    title,
    panels,
    legend: legend.entries.map((entry) => ({ ...entry, y: entry.y + top + height })),
    legendColumns: legend.columns,
  };
}

function linesOf(label: string, em: number, width: number, most = 3): Run[][] {
  const whole = typeset(label.trim());
  if (runsWidth(whole, em) <= width) return whole.length > 0 ? [whole] : [];
  return wrap(label, em, width, most).map(typeset);
}

const widest = (labels: Run[][], em: number): number =>
  labels.reduce((most, runs) => Math.max(most, runsWidth(runs, em)), 0);

/** Below the panels, in columns. */
function layOutLegend(
  figure: Figure,
  looks: Look[],
  width: number,
  em: number,
): { entries: LegendEntry[]; columns: number; height: number } {
  const { series } = figure;
  if (!hasLegend(figure)) return { entries: [], columns: 1, height: 0 };
  const [key, gap] = [(SPACING.key + SPACING.keyGap) * em, SPACING.entryGap * em];
  const labels = series.map(({ name }) => {
    const [text, doubt = ''] = name.endsWith(NOT_CONVERGED)
      ? [name.slice(0, -NOT_CONVERGED.length), NOT_CONVERGED]
      : [name];
    const room = width - key - gap - runsWidth(typeset(doubt), em);
    return [...(linesOf(text, em, room, 1)[0] ?? []), ...typeset(doubt)];
  });
  const pitch = key + widest(labels, em) + gap;
  const rows = Math.ceil(series.length / Math.max(1, Math.floor(width / pitch)));
  const columns = Math.ceil(series.length / rows);
  const entries = labels.map((label, index) => ({
    look: looks[index],
    label,
    x: (width - columns * pitch + gap) / 2 + (index % columns) * pitch,
    y: (Math.floor(index / columns) + 0.75) * SPACING.line * em,
  }));
  return { entries, columns, height: (rows + 0.25) * SPACING.line * em };
}

function axisLayout(scale: Scale, label: string, grid: boolean, length: number, em: number): AxisLayout {
  return { scale, tickLabels: tickLabels(scale), label: linesOf(label, em, length), grid };
}

function yAxisOf(
  values: number[],
  axis: FigureAxis,
  grid: boolean,
  length: number,
  em: number,
  exact = false,
): AxisLayout {
  const intervals = Math.max(3, Math.min(8, Math.round(length / (2.4 * em))));
  return axisLayout(createScale(values, axis, intervals, exact), axis.label, grid, length + em, em);
}

/** With as many ticks as have room for their labels. */
function xAxisOf(values: number[], figure: Figure, length: number, em: number, exact: boolean): AxisLayout {
  const isWhole = figure.series.some(({ style }) => style === 'bars') || isCounted(values);
  for (let intervals = Math.max(2, Math.min(9, Math.round(length / (4 * em)))); ; intervals--) {
    const scale = createScale(values, figure.x, intervals, exact);
    if (isWhole && scale.ticks.filter(Number.isInteger).length > 1) scale.ticks = scale.ticks.filter(Number.isInteger);
    const axis = axisLayout(scale, figure.x.label, figure.grid !== false && !figure.heatmap, length, em);
    const shares = scale.ticks.map(scale.share);
    const gap = Math.min(...shares.slice(1).map((share, at) => share - shares[at]));
    if (intervals === 1 || gap * length > widest(axis.tickLabels, em) + 0.6 * em) return axis;
  }
}

const isCounted = (values: number[]): boolean => new Set(values).size > 2 && values.every(Number.isInteger);
const tickRoomOf = ({ tickLabels: labels }: AxisLayout, em: number): number =>
  widest(labels, em) + (SPACING.tick + SPACING.tickGap) * em;
const yRoomOf = (y: AxisLayout, em: number): number => tickRoomOf(y, em) + (y.label.length * SPACING.line + 0.2) * em;
const TICK_LINE = SPACING.tick + SPACING.tickGap + SPACING.line;

/** The x axis in what is left of a width once the last tick's label has its room. */
function fitXAxis(values: number[], figure: Figure, room: number, em: number, exact: boolean): [AxisLayout, number] {
  const { scale, tickLabels: labels } = xAxisOf(values, figure, room - em, em, exact);
  const beyond = runsWidth(labels.at(-1) ?? [], em) / 2 - (1 - scale.share(scale.ticks.at(-1) ?? scale.high)) * room;
  const width = room - Math.max(0.4 * em, beyond || 0);
  return [xAxisOf(values, figure, Math.min(width, room - em), em, exact), width];
}

function rowAxis(categories: string[], label: string, room: Box, em: number): AxisLayout {
  const scale = createScale([-0.5, categories.length - 0.5], { label }, 1, true);
  // A row's name ends in its share, so a long one loses its middle.
  const fitted = (name: string): Run[] => {
    const letters = [...name];
    let runs = typeset(name);
    for (let kept = letters.length >> 1; kept > 1 && runsWidth(runs, em) > 0.6 * room.width; kept--)
      runs = typeset(
        `${letters
          .slice(0, kept)
          .join('')
          .replace(/[\d.e-]+$/, '')}…${letters.slice(-kept).join('').replace(/^\S*/, '')}`,
      );
    return runs;
  };
  return {
    scale: { ...scale, ticks: [...categories.keys()] },
    tickLabels: categories.map(fitted).reverse(),
    label: linesOf(label, em, room.height),
    grid: false,
  };
}

/** A panel for each y axis. One that has another below it leaves its x axis unlabelled. */
function seriesPanels(figure: Figure, looks: Look[], room: Box, columns: number, em: number): Panel[] {
  const {
    series,
    y: { categories },
  } = figure;
  const axes = yAxesOf(figure);
  const rows = Math.ceil(axes.length / columns);
  const gap = em;
  const cell = (room.width - (columns - 1) * gap) / columns;
  const xLabelRoom = (TICK_LINE + SPACING.line * linesOf(figure.x.label, em, 0.6 * cell).length) * em;
  const pitch = (room.height - xLabelRoom) / rows;
  const height = pitch - (rows > 1 ? 1.1 : 0.7) * em;
  const indicesOn = (axis: number): number[] => [...series.keys()].filter((at) => (series[at].axis ?? 0) === axis);

  const ys = axes.map((axis, index) => {
    if (categories) return rowAxis(categories, axis.label, room, em);
    const values = indicesOn(index).flatMap((at) => {
      const { y, low = [], high = [], style } = series[at];
      return [...y, ...low, ...high, style === 'bars' ? 0 : null].filter((value) => value !== null);
    });
    return yAxisOf(values, axis, figure.grid !== false, height, em);
  });
  const xs = series.flatMap(({ x, style, base = 0, noise = 0 }) => {
    if (style === 'rows') return [base, ...x.flatMap((end) => [end - noise, end + noise])];
    return style === 'bars' ? x.flatMap((at) => [at - 0.5, at + 0.5]) : x;
  });
  const isExact = !series.some(({ style }) => style === 'rows' || style === 'marks');

  return ys.map((y, index): Panel => {
    const column = index % columns;
    const inColumn = ys.filter((_, other) => other % columns === column);
    const tickRoom = Math.max(...inColumn.map((other) => tickRoomOf(other, em)));
    const indent = tickRoom + Math.max(...inColumn.map((other) => yRoomOf(other, em) - tickRoomOf(other, em)));
    const [x, width] = fitXAxis(xs, figure, cell - indent, em, isExact);
    const [left, top] = [
      room.left + column * (cell + gap) + indent,
      room.top + (Math.floor(index / columns) + 1) * pitch - height,
    ];
    const [own, ownLooks] = [indicesOn(index).map((at) => series[at]), indicesOn(index).map((at) => looks[at])];
    return {
      box: { left, top, width, height },
      x: index + columns < axes.length ? { ...x, label: [], tickLabels: x.tickLabels.map(() => []) } : x,
      y,
      tickRoom,
      ...(categories ? rowMarks : curveMarks)(own, ownLooks, x.scale, y.scale),
    };
  });
}

function heatmapPanels(figure: Figure, heatmap: Heatmap, room: Box, em: number): Panel[] {
  const [xAxis, yAxis] = (['x', 'y'] as const).map((key) => ({
    ...figure[key],
    log: figure[key].log && heatmap[key][0] > 0,
  }));
  const [xEdges, yEdges] = [cellEdges(heatmap.x, xAxis.log), cellEdges(heatmap.y, yAxis.log)];
  const top = room.top + 0.7 * em;
  const height = room.height - (0.7 + TICK_LINE + SPACING.line * linesOf(xAxis.label, em, room.width / 2).length) * em;
  const y = yAxisOf(yEdges, yAxis, false, height, em, true);
  const z = yAxisOf(extent(heatmap.z.flat()), { label: heatmap.label }, false, height, em, true);
  const [left, barLeft] = [room.left + yRoomOf(y, em), room.left + room.width - yRoomOf(z, em) - em];
  const [x, width] = fitXAxis(xEdges, { ...figure, x: xAxis }, barLeft - 0.6 * em - left, em, true);
  for (const [axis, centres] of [
    [x, heatmap.x],
    [y, heatmap.y],
  ] as const) {
    if (!centres.every(Number.isInteger) || axis.scale.ticks.filter(Number.isInteger).length < 2) continue;
    axis.scale.ticks = axis.scale.ticks.filter(Number.isInteger);
    axis.tickLabels = tickLabels(axis.scale);
  }
  const levels = heatmap.z.map((row) => row.map((value) => z.scale.share(value ?? NaN)));
  const steps = Array.from({ length: COLOUR_STEPS + 1 }, (_, step) => step / COLOUR_STEPS);
  const across = { ...createScale([0, 1], { label: '' }, 1), ticks: [] };
  return [
    {
      box: { left, top, width, height },
      x,
      y,
      tickRoom: tickRoomOf(y, em),
      ...heatMarks(xEdges.map(x.scale.share), yEdges.map(y.scale.share), levels, figure.blackAndWhite),
    },
    {
      box: { left: barLeft, top, width: em, height },
      x: axisLayout(across, '', false, em, em),
      y: z,
      tickRoom: tickRoomOf(z, em),
      isColourBar: true,
      ...heatMarks(
        [0, 1],
        steps,
        steps.slice(1).map((step) => [step - 0.5 / COLOUR_STEPS]),
        figure.blackAndWhite,
      ),
    },
  ];
}
