import { parseReal } from '../../lang/c/literals.ts';

/** A number read from the start of a text. A length of 0 means that there was none. */
export interface Parsed<Kind> {
  value: Kind;
  length: number;
}

const REAL =
  /^[ \t-\r]*([+-]?)(inf(?:inity)?|nan|0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/i;

/** As `strtod`. */
export function readReal(text: string): Parsed<number> {
  const [whole, sign, body] = REAL.exec(text) ?? [];
  if (whole === undefined) return { value: 0, length: 0 };
  const value = /^inf/i.test(body) ? Infinity : parseReal(body);
  return { value: sign === '-' ? -value : value, length: whole.length };
}

/** As `strtol`, with no limit on the size. Base 0 takes C's prefixes. */
export function readInteger(text: string, base: number): Parsed<bigint> {
  const [lead, sign] = /^[ \t-\r]*([+-]?)/.exec(text) as string[];
  let start = lead.length;
  const prefixed = (base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(start, start + 3));
  if (prefixed) start += 2;
  const radix = prefixed ? 16 : base || (text[start] === '0' ? 8 : 10);
  let [value, end] = [0n, start];
  for (; end < text.length && parseInt(text[end], 36) < radix; end++)
    value = value * BigInt(radix) + BigInt(parseInt(text[end], 36));
  return { value: sign === '-' ? -value : value, length: end > start ? end : 0 };
}
