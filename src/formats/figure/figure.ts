import type { PinnedCurve, Plot } from '../../model/study-schema.ts';

export interface FigureAxis {
  label: string;
  log?: boolean;
  /** An end that is absent follows the values. */
  min?: number;
  max?: number;
  /** Of the y axis: the names of the rows 0, 1, 2… from the top down. */
  categories?: string[];
}

export interface Series extends PinnedCurve {
  /**
   * `line` if absent. `points` is a line with a mark at each point; `steps` holds each value until the next x.
   * `marks` and `ring` have no line. `rows` are level bars from `base` to x, in the categories that y gives.
   */
  style?: 'line' | 'points' | 'steps' | 'bars' | 'marks' | 'ring' | 'rows';
  base?: number;
  /** Of rows: the half-width of a whisker at the end of each. */
  noise?: number;
  /** Where a colour has a meaning, and must not depend on which other series there are. */
  colour?: string;
  /** The point of a study that each mark stands for. */
  designs?: { index: number; label: string }[];
  /** For a curve that is there for comparison. */
  dashed?: boolean;
  /** Its y axis: 0 or absent for `y`, and from 1 on for `otherAxes`. */
  axis?: number;
}

export interface Heatmap {
  label: string;
  x: number[];
  y: number[];
  /** By y, then x. Null is a gap. */
  z: (number | null)[][];
}

export type ExportStyle = Pick<Plot, 'size' | 'fontSize' | 'blackAndWhite'>;

/** In points. The columns are 89 and 182 mm wide, and a slide is 16 by 9. */
export const FIGURE_SIZES = {
  'one-column': { label: 'One column', width: 252, height: 180, fontSize: 8 },
  'two-columns': { label: 'Two columns', width: 516, height: 260, fontSize: 9 },
  slide: { label: 'Slide', width: 960, height: 540, fontSize: 20 },
} satisfies Record<NonNullable<Plot['size']>, unknown>;

export const DEFAULT_SIZE = 'two-columns';

/** Ends the name of a curve that has any such point. */
export const NOT_CONVERGED = ' (NOT CONVERGED)';

/** A plot as plain data, for the screen, the report and data files alike. Every label is text, never markup. */
export interface Figure extends ExportStyle {
  title: string;
  x: FigureAxis;
  y: FigureAxis;
  /** Each has a panel of its own, with the same x axis. */
  otherAxes?: FigureAxis[];
  series: Series[];
  heatmap?: Heatmap;
  /** These three are on unless they are false. */
  grid?: boolean;
  legend?: boolean;
  crosshair?: boolean;
}

/** Told apart by the colour-blind too, on light and dark ground. */
export const SERIES_COLOURS = ['#3b74d9', '#e0801f', '#1f9e77', '#d1495b', '#8d6bd1', '#2aa9c9', '#a08a1e', '#cc6fae'];

/** Viridis, from low to high. */
export const HEAT_COLOURS = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];

/** As a share of a row. A bar is thinner if it would hide the bar of an earlier series, on the same side of the base. */
export function rowThicknesses(series: Series[], index: number): number[] {
  const { x, y, base = 0 } = series[index];
  const meets = (other: Series, at: number): boolean =>
    other.y.some((row, i) => row === y[at] && (other.x[i] - base) * (x[at] - base) > 0);
  return x.map((_, at) => 0.7 / (1 + series.slice(0, index).filter((other) => meets(other, at)).length));
}

export function seriesColour(index: number): string {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

export function yAxesOf({ y, otherAxes = [] }: Pick<Figure, 'y' | 'otherAxes'>): FigureAxis[] {
  return [y, ...otherAxes];
}

/** How many of so many panels go side by side in an area, so that each is as near to 3 by 2 as it can be. */
export function panelColumns(panels: number, width: number, height: number, leastWidth: number): number {
  const misfit = (columns: number): number => {
    const rows = Math.ceil(panels / columns);
    return Math.abs(Math.log(width / columns / (height / rows) / 1.5)) + 0.7 * (rows * columns - panels);
  };
  const most = Math.max(1, Math.min(panels, Math.floor(width / leastWidth)));
  return Array.from({ length: most }, (_, index) => index + 1).reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
}

/** Why an axis cannot have the range that it is given, if it cannot. Such a range is not applied. */
export function rangeProblem({ min, max, log }: FigureAxis): string | undefined {
  if (log && [min, max].some((end) => end !== undefined && end <= 0)) return 'A logarithmic axis must stay above 0.';
  return min !== undefined && max !== undefined && min >= max ? 'An axis must end above its start.' : undefined;
}

/** Whether each curve is alone on an axis that bears its name. */
export function namesItsCurves(figure: Figure): boolean {
  const axes = yAxesOf(figure);
  return (
    figure.series.length === axes.length &&
    figure.series.every(({ name, axis = 0 }) => axes[axis].label.startsWith(name))
  );
}

/** A curve that did not converge says so in the legend, which is then shown whatever the settings. */
export function hasLegend(figure: Figure): boolean {
  const { series, legend, otherAxes = [] } = figure;
  if (series.some(({ name }) => name.includes(NOT_CONVERGED))) return true;
  return legend !== false && series.length > 0 && !(otherAxes.length > 0 && namesItsCurves(figure));
}
