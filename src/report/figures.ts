import { NOT_CONVERGED, yAxesOf, type Figure, type FigureAxis, type Series } from '../formats/figure/figure.ts';
import { formatSetting } from '../formats/figure/number.ts';
import { extent } from '../formats/figure/scale.ts';
import type { Result } from '../model/report.ts';
import type { Plot } from '../model/study-schema.ts';
import { axisSettings, groupByScale } from './axes.ts';
import type { MeasureColumn } from './columns.ts';

/** A figure before a plot's own settings are applied. */
export type FigureData = Pick<Figure, 'x' | 'y' | 'otherAxes' | 'series' | 'heatmap'> & {
  /** The labels or places that can be drawn, and those that are. */
  available: string[];
  chosen: string[];
  /** Of curves of measures: those with which a data file begins. */
  leading?: string[];
};

export type FigureContent = Omit<FigureData, 'available' | 'chosen'>;

/** The most that a plot has if it names no measures. */
const DEFAULT = { curves: 6, axes: 3, axesOfStudy: 2 };

export function finishFigure(data: FigureData, plot: Plot): Figure {
  const { series, heatmap } = data;
  const { title, grid, legend, crosshair, size, fontSize, blackAndWhite } = plot;
  const finish = (automatic: FigureAxis, axis: 'x' | number): FigureAxis => {
    const { label, log = axis === 'x' ? undefined : plot.logY, min, max } = axisSettings(plot, axis);
    // A range that reaches 0 asks for an even scale.
    const isLog = log ?? (automatic.log === true && (min ?? 1) > 0 && (max ?? 1) > 0);
    return {
      ...automatic,
      label: label || automatic.label,
      ...(automatic.categories ? { log: false } : { log: isLog, min, max }),
    };
  };
  const [y, ...otherAxes] = yAxesOf(data).map(finish);
  // A pin is named after its curve, and goes on the axis of the curve whose name is the longest start of its own.
  const byName = series.toSorted((a, b) => b.name.length - a.name.length);
  const pinned =
    heatmap || y.categories
      ? []
      : plot.pinned.map((curve): Series => ({
          ...curve,
          dashed: true,
          style: plot.kind === 'tokens' ? 'points' : 'line',
          axis: byName.find(({ name }) => curve.name.startsWith(name))?.axis,
        }));
  const style = { grid, legend, crosshair, size, fontSize, blackAndWhite };
  return { title, x: finish(data.x, 'x'), y, otherAxes, series: [...series, ...pinned], heatmap, ...style };
}

export function finite(value: number | undefined): number | null {
  return Number.isFinite(value) ? value! : null;
}

/** A curve with any point that did not converge says so in its name. */
export function seriesOf(name: string, results: (Result | undefined)[], xAt: (index: number) => number): Series {
  const x = Array.from(results, (_, index) => xAt(index));
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const column = (read: (result?: Result) => number | undefined): (number | null)[] =>
    order.map((index) => finite(read(results[index])));
  const doubtful = results.some((result) => result?.status === 'notConverged');
  return {
    name: doubtful ? name + NOT_CONVERGED : name,
    x: order.map((index) => x[index]),
    y: column((result) => result?.value),
    ...(results.some((result) => result?.interval) && {
      low: column((result) => result?.interval?.[0]),
      high: column((result) => result?.interval?.[1]),
    }),
  };
}

/** The measures that are named. If none of those is there: the user's own, or else the standard ones of one kind. */
export function chooseMeasures(all: MeasureColumn[], wanted: string[], most = DEFAULT.curves): MeasureColumn[] {
  const named = namedMeasures(all, wanted);
  if (named.length > 0 || all.length === 0) return named;
  const { sample: first } = all.find(({ sample }) => !sample.standard) ?? all[0];
  const suits = ({ sample }: MeasureColumn): boolean =>
    (sample.time === null) === (first.time === null) && sample.standard?.measure === first.standard?.measure;
  return all.filter(suits).slice(0, most);
}

/**
 * Scripts find the curves of a data file by their indices, so this rule may never change: the measures that are named,
 * or else the first with those of its unit, kind and size.
 */
export function leadingMeasures(all: MeasureColumn[], wanted: string[]): string[] {
  if (namedMeasures(all, wanted).length > 0 || all.length === 0) return wanted;
  const [first, ...others] = chooseMeasures(all, [], Infinity);
  const sizeOf = ({ results }: MeasureColumn): number => extent(results.map((one) => Math.abs(one?.value ?? NaN)))[1];
  const isAlike = (other: MeasureColumn): boolean =>
    (other.sample.unit ?? '') === (first.sample.unit ?? '') &&
    (other.sample.kind === 'cumulative') === (first.sample.kind === 'cumulative') &&
    (!!first.sample.standard || Math.abs(Math.log10(sizeOf(other) / sizeOf(first))) < 1.3);
  return [first, ...others.filter(isAlike)].slice(0, 6).map(({ header }) => header);
}

function namedMeasures(all: MeasureColumn[], wanted: string[]): MeasureColumn[] {
  return wanted.flatMap((name) => {
    const exact = all.filter(({ header }) => header === name);
    return exact.length > 0 ? exact : all.filter(({ sample }) => sample.label === name);
  });
}

/** The chosen measures by y axis. Those that the plot does not name have a few axes at most. */
export function measuresByAxis(chosen: MeasureColumn[], plot: Plot, mayBeLog: boolean): MeasureColumn[][] {
  if (namedMeasures(chosen, plot.measures).length > 0) return groupByScale(chosen, plot, mayBeLog);
  const groups = groupByScale(chosen, { ...plot, oneAxis: false }, mayBeLog).slice(
    0,
    plot.study === undefined ? DEFAULT.axes : DEFAULT.axesOfStudy,
  );
  return plot.oneAxis ? [groups.flat()] : groups;
}

export function valuesLabel(names: string[], values: number[]): string {
  return names.map((name, index) => `${name} = ${formatSetting(values[index])}`).join(', ');
}
