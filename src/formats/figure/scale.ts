// Axis ticks at 1, 2 or 5 times a power of ten: a variant of the "nice numbers" of Heckbert (1990), as described at
// https://rdrr.io/cran/MultBiplotR/man/PrettyTicks.html.
import { rangeProblem, type FigureAxis } from './figure.ts';

export interface Scale {
  log: boolean;
  low: number;
  high: number;
  /** 0 at the low end and 1 at the high one. NaN for a value that has no place on the axis. */
  share(value: number): number;
  valueAt(share: number): number;
  ticks: number[];
  /** These have no labels. */
  minorTicks: number[];
}

/** A range narrower than this, relative to its size, is drawn as one value. */
const FLAT = 1e-10;

/** These forgive the rounding of a quotient, which is large on a narrow axis far from 0. */
const wholeBelow = (quotient: number): number => Math.floor(quotient + 1e-9 + 1e-15 * Math.abs(quotient));
const wholeAbove = (quotient: number): number => 0 - wholeBelow(-quotient);

/**
 * An axis with room for about so many `intervals` between ticks. An end that it does not set is that of the values,
 * widened to a round one unless it is to be `exact`.
 */
export function createScale(values: number[], axis: FigureAxis, intervals: number, exact = false): Scale {
  const { log = false } = axis;
  const warp = (value: number): number => (log ? (value > 0 ? Math.log10(value) : NaN) : value);
  const unwarp = (value: number): number => (log ? 10 ** value : value);
  const [min, max] = [axis.min, axis.max].map((end) =>
    end === undefined || rangeProblem(axis) ? undefined : warp(end),
  );
  const [least, greatest] = extent(values.map(warp));
  let [low, high] = [min ?? Math.min(least, max ?? least), max ?? Math.max(greatest, min ?? greatest)];
  if (high - low <= (log ? FLAT : Math.max(FLAT * Math.abs(high), 1e-300))) {
    const margin = log ? 0.5 : Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
    const [keepsLow, keepsHigh] = [min !== undefined && max === undefined, max !== undefined && min === undefined];
    [low, high] = [keepsLow ? low : low - margin, keepsHigh ? high : high + margin];
  }
  if (!exact && !(log && high - low < 1)) {
    const step = log ? 1 : roundStep((high - low) / intervals);
    if (min === undefined) low = wholeBelow(low / step) * step;
    if (max === undefined) high = wholeAbove(high / step) * step;
  }
  return {
    log,
    low: unwarp(low),
    high: unwarp(high),
    share: (value) => (warp(value) - low) / (high - low),
    valueAt: (share) => unwarp(low + share * (high - low)),
    ...(log ? logTicks(low, high, intervals) : { ticks: evenTicks(low, high, intervals), minorTicks: [] }),
  };
}

/** At least two, so that the scale can be read. */
function evenTicks(from: number, to: number, intervals: number): number[] {
  const ticks = multiples(roundStep((to - from) / intervals), from, to);
  return ticks.length > 1 || intervals > 20 ? ticks : evenTicks(from, to, intervals + 1);
}

function multiples(step: number, from: number, to: number): number[] {
  const first = wholeAbove(from / step);
  return Array.from({ length: wholeBelow(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Powers of ten alone have labels, if the axis holds two. Otherwise 1, 2 and 5 have, or even steps. */
function logTicks(low: number, high: number, intervals: number): Pick<Scale, 'ticks' | 'minorTicks'> {
  const [from, to] = [10 ** low, 10 ** high];
  const powers = (step: number): number[] => multiples(step, Math.max(low, -320) - 1, Math.min(high, 308));
  const within = (digits: number[], step = 1): number[] =>
    powers(step)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick > from * (1 - 1e-9) && tick < to * (1 + 1e-9));
  const step = Math.ceil((high - low) / (intervals + 1));
  if (within([1]).length > 1) {
    const ticks = within([1], step).length > 1 ? within([1], step) : within([1]);
    const minor = within(step > 1 ? [1] : [2, 3, 4, 5, 6, 7, 8, 9]);
    return { ticks, minorTicks: high - low > 40 ? [] : minor.filter((tick) => !ticks.includes(tick)) };
  }
  const ticks = within([1, 2, 5]);
  return { ticks: ticks.length > 2 || from < 1e-300 ? ticks : evenTicks(from, to, intervals), minorTicks: [] };
}

/** The least and greatest of the finite values. */
export function extent(values: (number | null)[]): [number, number] {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((digit) => digit * power >= rough * (1 - 1e-9))!;
}
