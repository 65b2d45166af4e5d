import type { FigureAxis } from '../formats/figure/figure.ts';
import { extent } from '../formats/figure/scale.ts';
import type { Plot } from '../model/study-schema.ts';
import { withUnit, type MeasureColumn } from './columns.ts';

/** A curve that rises and falls by less than this share of an axis looks flat on it. */
const LEAST_SHARE = 1 / 12;

export function spansDecades(values: (number | null)[], decades = 3): boolean {
  const [low, high] = extent(values);
  return low > 0 && high / low >= 10 ** decades;
}

const valuesOf = ({ results }: MeasureColumn): number[] => results.flatMap((result) => result?.value ?? []);

/** Whether the measures have one unit, and none would be flattened by the others. */
function shareAnAxis(columns: MeasureColumn[], log: boolean): boolean {
  if (new Set(columns.map(({ sample }) => sample.unit ?? '')).size > 1) return false;
  const warped = columns.map((column) => (log ? valuesOf(column).map(Math.log10) : valuesOf(column)));
  const ranges = warped.filter((values) => values.some(Number.isFinite)).map(extent);
  const [least, greatest] = extent(ranges.flat());
  return ranges.every(([low, high]) => {
    // A constant has no shape to lose, but it must be told from 0.
    const isConstant = high - low <= 1e-9 * Math.abs(high);
    if (isConstant && (log || high === 0)) return true;
    return (isConstant ? Math.abs(high) : high - low) >= LEAST_SHARE * (greatest - least);
  });
}

/** The measures by y axis: each joins the first that it can share. `mayBeLog` allows a logarithmic one unasked. */
export function groupByScale(columns: MeasureColumn[], plot: Plot, mayBeLog: boolean): MeasureColumn[][] {
  if (plot.oneAxis || columns.length === 0) return [columns];
  const groups: MeasureColumn[][] = [];
  for (const column of columns) {
    const suited = groups.find((group) => {
      const joined = [...group, column];
      return shareAnAxis(joined, plot.logY ?? (mayBeLog && spansDecades(joined.flatMap(valuesOf))));
    });
    if (suited) suited.push(column);
    else groups.push([column]);
  }
  return groups;
}

export function valueLabel(columns: MeasureColumn[]): string {
  const unit = columns.every(({ sample }) => sample.unit === columns[0].sample.unit) ? columns[0]?.sample.unit : '';
  const names = columns.map(({ header }) => header).join(', ');
  if (columns.length === 1 || names.length <= 20) return withUnit(names, unit);
  if (columns.every(({ sample }) => sample.standard?.measure === 'mean')) return 'mean tokens';
  return withUnit('value', unit);
}

export function yAxesFor(groups: MeasureColumn[][], mayBeLog: boolean): { y: FigureAxis; otherAxes: FigureAxis[] } {
  const [y, ...otherAxes] = groups.map((group) => ({
    label: valueLabel(group),
    log: mayBeLog && spansDecades(group.flatMap(valuesOf)),
  }));
  return { y, otherAxes };
}

export type AxisSettings = Partial<Pick<FigureAxis, 'label' | 'log' | 'min' | 'max'>>;

/** What a plot stores of its x axis, or of the y axis with this index. */
export function axisSettings(plot: Plot, axis: 'x' | number): AxisSettings {
  if (axis === 'x') return { label: plot.xLabel, log: plot.logX, min: plot.xMin, max: plot.xMax };
  if (axis === 0) return { label: plot.yLabel, log: plot.logY, min: plot.yMin, max: plot.yMax };
  return plot.otherAxes?.[axis - 1] ?? {};
}

/** The fields of a plot that store these settings of an axis. */
export function withAxisSettings(plot: Plot, axis: 'x' | number, changes: AxisSettings): Partial<Plot> {
  const settings = { ...axisSettings(plot, axis), ...changes };
  const { label = '', log, min, max } = settings;
  if (axis === 'x') return { xLabel: label, logX: log, xMin: min, xMax: max };
  if (axis === 0) return { yLabel: label, logY: log, yMin: min, yMax: max };
  const length = Math.max(axis, plot.otherAxes?.length ?? 0);
  return { otherAxes: Array.from({ length }, (_, at) => (at + 1 === axis ? settings : axisSettings(plot, at + 1))) };
}
