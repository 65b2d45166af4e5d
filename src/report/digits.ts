import { digitsToRead, formatNumber, formatRounded, formatWithin } from '../formats/figure/number.ts';
import { neverVaried, type Result } from '../model/report.ts';
import { confidenceInterval } from './evidence.ts';

const decadeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));

function halfWidth(result: Result): number | undefined {
  const interval = confidenceInterval(result);
  return interval && (interval[1] - interval[0]) / 2;
}

/** An estimate ends at the second digit of its interval's half-width, and a numeric value at its first doubtful digit. */
function supportedDigits(result: Result): number {
  const { value, error = 0, absoluteError = 0, status } = result;
  const half = halfWidth(result);
  const relative = Math.max(error, absoluteError / Math.abs(value) || 0);
  const digits = half === undefined ? Math.ceil(-Math.log10(relative)) : decadeOf(value) - decadeOf(half) + 2;
  // A value that is struck out is a clue to what went wrong, and no claim.
  const least = status === 'notConverged' ? 3 : half === undefined ? 1 : 2;
  return Math.max(least, Number.isNaN(digits) ? Infinity : digits);
}

/** A value that is smaller than the bound on its error has no digit to show. */
const isLostInError = ({ value, absoluteError = 0 }: Result): boolean => value !== 0 && Math.abs(value) < absoluteError;

/**
 * About six digits: more near 1 or within a narrow interval, and never more than the evidence supports. An event that
 * was never seen has a bound, and not a value.
 */
export function formatValue(result: Result): string {
  const { value, status } = result;
  const interval = confidenceInterval(result);
  if (isLostInError(result)) return '≈0';
  if (status !== 'unobserved' || neverVaried(result) || !interval)
    return formatRounded(value, Math.min(halfWidth(result) ? 15 : digitsToRead(value, 6), supportedDigits(result)));
  const isFromAbove = value === interval[1];
  return `${isFromAbove ? '>' : '<'} ${formatWithin(interval[isFromAbove ? 0 : 1], interval, 3)}`;
}

export function formatInterval(result: Result): string {
  const interval = confidenceInterval(result);
  return (interval ?? []).map((end) => formatWithin(end, interval, 3)).join(' to ');
}

/** An interval as it follows its value: by its half-width, unless it is lopsided. Blank if it adds nothing. */
export function formatSpread(result: Result): string {
  if (isLostInError(result)) return `± ${formatNumber(result.absoluteError!, 2)}`;
  const half = halfWidth(result);
  if (!half || (result.status === 'unobserved' && !neverVaried(result))) return '';
  const [low, high] = result.interval!;
  const isEven = Number.isFinite(half) && Math.abs((low + high) / 2 - result.value) <= 0.05 * half;
  return isEven ? `± ${formatNumber(Number(half.toPrecision(2)), 9)}` : `(${formatInterval(result)})`;
}
