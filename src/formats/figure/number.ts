/** A number for people: at most `digits` significant ones, with an exponent when it is very large or small. */
export function formatNumber(value: number, digits = 12): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(digits, 6))
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}
