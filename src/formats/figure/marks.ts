// What a figure draws inside its axes, in shares of them: (0, 0) is the bottom left and (1, 1) the top right.
import { HEAT_COLOURS, rowThicknesses, seriesColour, type Figure, type Series } from './figure.ts';
import type { Scale } from './scale.ts';

export type Point = [x: number, y: number];

export const INK = '#111111';
export const MARKERS = ['circle', 'square', 'triangle', 'diamond'] as const;

/** In line widths. No two are alike, so that curves are told apart without their colours. */
const DASHES = [[], [5, 2.5], [1.2, 1.8], [6, 2, 1.2, 2], [10, 3], [6, 2, 1.2, 2, 1.2, 2], [2.5, 4.5], [10, 2, 3, 2]];
const GREYS = ['#404040', '#c8c8c8', '#858585', '#ffffff', '#000000', '#a6a6a6', '#626262', '#e4e4e4'];

/** How a series looks, in the axes and in the legend. */
export interface Look {
  colour: string;
  /** Absent, there is no line. */
  dash?: number[];
  marker?: { shape: (typeof MARKERS)[number]; scale: number; isOpen: boolean };
  isBar?: boolean;
}

export interface Area {
  points: Point[];
  fill: string;
  opacity?: number;
  outline?: string;
}

export interface Curve {
  look: Look;
  /** A gap in the values starts a new line. */
  lines: Point[][];
  marks: Point[];
}

export interface Marks {
  areas: Area[];
  curves: Curve[];
}

export function looksOf({ series, blackAndWhite }: Figure): Look[] {
  const hasLine = ({ style = 'line' }: Series): boolean => ['line', 'points', 'steps'].includes(style);
  // The curves that are there for comparison come after the others, and are never solid.
  const own = series.filter((one) => hasLine(one) && !one.dashed);
  const lines = [...(own.length > 0 ? own : [undefined]), ...series.filter((one) => hasLine(one) && one.dashed)];
  const marked = series.filter((one) => !hasLine(one));
  return series.map((one, index): Look => {
    const { style } = one;
    const colour = one.colour ?? seriesColour(index);
    if (style === 'bars' || style === 'rows')
      return { colour: blackAndWhite ? GREYS[index % GREYS.length] : colour, isBar: true };
    const rank = (hasLine(one) ? lines : marked).indexOf(one);
    const marker =
      style === 'ring'
        ? { shape: MARKERS[0], scale: 2.4, isOpen: true }
        : { shape: MARKERS[rank % 4], scale: 1, isOpen: rank % 8 >= 4 || (!!blackAndWhite && rank % 2 === 1) };
    return {
      colour: blackAndWhite ? INK : colour,
      ...(hasLine(one) && { dash: DASHES[rank % DASHES.length] }),
      ...((!hasLine(one) || style === 'points' || one.x.length === 1) && { marker }),
    };
  });
}

export function rectangle(left: number, bottom: number, right: number, top: number): Point[] {
  // prettier-ignore
  return [[left, bottom], [right, bottom], [right, top], [left, top]];
}

const isDrawn = ([x, y]: Point): boolean => Number.isFinite(x + y);
const isInside = (point: Point): boolean => point.every((share) => share > -1e-9 && share < 1 + 1e-9);

/**
 * Cuts a path off at each side of a box well outside the axes, which clip the rest. A point far beyond a range that
 * the user set would overflow the arithmetic of TeX and of PDF viewers.
 */
function trim(path: Point[], isClosed: boolean): Point[] {
  let points = path;
  for (const along of [0, 1])
    for (const edge of [-1, 2]) {
      const isKept = (point: Point): boolean => (edge < 0 ? point[along] >= edge : point[along] <= edge);
      points = points.flatMap((to, index, all): Point[] => {
        const from = index > 0 || isClosed ? all.at(index - 1)! : to;
        if (isKept(from) === isKept(to)) return isKept(to) ? [to] : [];
        const [near, far] = isKept(to) ? [to, from] : [from, to];
        const part = (edge - near[along]) / (far[along] - near[along]);
        const crossing = near.map((start, at) => start + part * (far[at] - start)) as Point;
        return isKept(to) ? [crossing, to] : [crossing];
      });
    }
  return points;
}

function areaOf(points: Point[], look: Omit<Area, 'points'>): Area[] {
  const kept = points.every(isDrawn) ? trim(points, true) : [];
  return kept.length > 2 ? [{ points: kept, ...look }] : [];
}

/** The indices of the points that are drawn, in stretches between those that are not. */
function stretches(drawn: boolean[]): number[][] {
  const all: number[][] = [];
  drawn.forEach((isSo, index) => isSo && (drawn[index - 1] ? all.at(-1)!.push(index) : all.push([index])));
  return all;
}

/** On a logarithmic axis, a bar or a band that reaches 0 runs off its low end. */
const shareOrBelow = (scale: Scale, value: number): number => (scale.log && value <= 0 ? -1 : scale.share(value));

function curveOf({ x: xs, y: ys, style }: Series, look: Look, x: Scale, y: Scale): Curve {
  const points = xs.map((at, index): Point => [x.share(at), y.share(ys[index] ?? NaN)]);
  const lines = stretches(points.map(isDrawn)).map((indices) =>
    indices.flatMap((at, order): Point[] =>
      style === 'steps' && order > 0 ? [[points[at][0], points[at - 1][1]], points[at]] : [points[at]],
    ),
  );
  return {
    look,
    lines: look.dash ? lines.map((line) => trim(line, false)).filter(({ length }) => length > 1) : [],
    marks: look.marker ? points.filter(isInside) : [],
  };
}

function bandOf({ x: xs, low, high }: Series, { colour }: Look, x: Scale, y: Scale): Area[] {
  if (!low || !high) return [];
  const [below, above] = [low, high].map((ends) =>
    xs.map((at, index): Point => [x.share(at), shareOrBelow(y, ends[index] ?? NaN)]),
  );
  return stretches(below.map((point, at) => isDrawn(point) && isDrawn(above[at]))).flatMap((indices) =>
    areaOf([...indices.map((at) => above[at]), ...indices.map((at) => below[at]).reverse()], {
      fill: colour,
      opacity: 0.18,
    }),
  );
}

export function curveMarks(series: Series[], looks: Look[], x: Scale, y: Scale): Marks {
  const bars = series.filter(({ style }) => style === 'bars');
  const areas = series.flatMap((one, index) => {
    const slot = bars.indexOf(one);
    if (slot < 0) return bandOf(one, looks[index], x, y);
    return one.x.flatMap((at, i) => {
      const [left, right] = [slot, slot + 1].map((edge) => x.share(at - 0.4 + (0.8 * edge) / bars.length));
      const outline = one.x.length * bars.length <= 60 ? INK : undefined;
      const bar = rectangle(left, shareOrBelow(y, 0), right, y.share(one.y[i] ?? NaN));
      return areaOf(bar, { fill: looks[index].colour, outline });
    });
  });
  return { areas, curves: series.flatMap((one, at) => (looks[at].isBar ? [] : curveOf(one, looks[at], x, y))) };
}

/** Level bars, with their whiskers and their base line. */
export function rowMarks(series: Series[], looks: Look[], x: Scale, y: Scale): Marks {
  const place = (value: number, row: number): Point => [shareOrBelow(x, value), 1 - y.share(row)];
  const areas = series.flatMap(({ x: ends, y: rows, base = 0 }, index) =>
    rowThicknesses(series, index).flatMap((thickness, at) =>
      areaOf(rectangle(...place(base, rows[at]! - thickness / 2), ...place(ends[at], rows[at]! + thickness / 2)), {
        fill: looks[index].colour,
        outline: INK,
      }),
    ),
  );
  const whiskers = series.flatMap(({ x: ends, y: rows, noise }) =>
    noise ? ends.map((end, at) => [place(end - noise, rows[at]!), place(end + noise, rows[at]!)]) : [],
  );
  const base = [y.low, y.high].map((row) => place(series[0]?.base ?? 0, row));
  const lines = [...whiskers, base].map((line) => trim(line.filter(isDrawn), false)).filter(({ length }) => length > 1);
  return { areas, curves: [{ look: { colour: INK, dash: [] }, lines, marks: [] }] };
}

/** The edges of cells around their centres: halfway between them, and as far beyond the outer ones. */
export function cellEdges(centres: number[], log?: boolean): number[] {
  const warped = log ? centres.map(Math.log10) : centres;
  const padded =
    warped.length === 1
      ? [warped[0] - 1, warped[0], warped[0] + 1]
      : [2 * warped[0] - warped[1], ...warped, 2 * warped.at(-1)! - warped.at(-2)!];
  return padded.slice(1).map((value, i) => (log ? 10 ** ((value + padded[i]) / 2) : (value + padded[i]) / 2));
}

function heatColour(share: number, blackAndWhite?: boolean): string {
  const colours = blackAndWhite ? ['#141414', '#f0f0f0'] : HEAT_COLOURS;
  const at = Math.min(Math.max(share, 0), 1) * (colours.length - 1);
  const below = Math.min(Math.floor(at), colours.length - 2);
  const channels = [1, 3, 5].map((offset) => {
    const [a, b] = [below, below + 1].map((index) => parseInt(colours[index].slice(offset, offset + 2), 16));
    return Math.round(a + (b - a) * (at - below))
      .toString(16)
      .padStart(2, '0');
  });
  return `#${channels.join('')}`;
}

/** Cells between these edges, coloured by their levels from 0 to 1. An outline hides the seams between them. */
export function heatMarks(xs: number[], ys: number[], levels: number[][], blackAndWhite?: boolean): Marks {
  const areas = levels.flatMap((row, j) =>
    row.flatMap((level, i) => {
      if (Number.isNaN(level)) return [];
      const fill = heatColour(level, blackAndWhite);
      return areaOf(rectangle(xs[i], ys[j], xs[i + 1], ys[j + 1]), { fill, outline: fill });
    }),
  );
  return { areas, curves: [] };
}
