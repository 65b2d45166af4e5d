/** A number for people: at most `digits` significant ones, with an exponent when it is very large or small. */
export function formatNumber(value: number, digits = 12): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(digits, 6))
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}

/** As `formatNumber`, with as many more digits as the ends of the interval share: 0.9999987 is not shown as 1. */
export function formatWithin(value: number, interval: readonly number[] | undefined, digits: number): string {
  const width = interval ? interval[1] - interval[0] : 0;
  const needed = width > 0 && value !== 0 ? Math.ceil(Math.log10(Math.abs(value) / width)) + 2 : 0;
  return formatNumber(value, Math.min(15, Math.max(digits, needed || 0)));
}

/** A share, or a percentage, just short of the whole. Such a value is read for its distance from the whole. */
function wholeAbove(value: number): number | undefined {
  // Less than this is the rounding of a sum.
  return [1, 100].find((whole) => value > 0.9 * whole && value < whole * (1 - 1e-14));
}

/** `digits`, or as many more as it takes to give three of an availability's distance from 1. */
export function digitsToRead(value: number, digits: number): number {
  const whole = wholeAbove(value);
  return whole ? Math.min(15, Math.max(digits, Math.floor(-Math.log10(1 - value / whole)) + 3)) : digits;
}

/** As `formatNumber`, but a value that is just short of 1 is never passed off as 1. */
export function formatRounded(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const text = formatNumber(rounded, Math.max(digits, 9));
  return rounded === wholeAbove(value) ? `≈${text}` : text;
}

/** For a number that comes with no evidence. */
export function formatReadable(value: number, digits = 6): string {
  return formatRounded(value, digitsToRead(value, digits));
}

/** For a value that tells a point of a study from the others. A short one may have been typed, and is given whole. */
export function formatSetting(value: number, digits = 6): string {
  return Number(value.toPrecision(10)) === value ? formatNumber(value, 10) : formatReadable(value, digits);
}

const NUMERAL = /\d*\.?\d+(e[-+]?\d+)?/gi;

/** The text in at most so many characters, with its numbers rounded as far as that takes. If none will do, an ellipsis. */
export function shortenNumbers(text: string, characters: number): string {
  if (text.length <= characters) return text;
  // A list keeps its first numbers whole.
  const end = text.lastIndexOf(', ', characters - 3);
  if (end > 0) return `${text.slice(0, end)}, …`;
  for (let digits = 15; digits > 0; digits--) {
    const short = text.replace(NUMERAL, (numeral) => {
      const value = Number(numeral);
      const withExponent = Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
      const plain = formatRounded(value, digits);
      return withExponent.length < plain.length && !plain.startsWith('≈') ? withExponent : plain;
    });
    if (short.length <= characters) return short;
  }
  return '…';
}
