import type { Point } from '../drawing-schema.ts';
import { rotate } from './plane.ts';
import { textWidth } from './text.ts';

export const TOKEN_RADIUS = 3.7;

const MOST_DOTS = 5;
const ROOM = 30;
const LARGEST_FONT = 14;
const SMALLEST_FONT = 8;

export type Tokens = { kind: 'dots'; centres: Point[] } | { kind: 'text'; text: string; size: number };

/** So many of each colour, or of each tuple of colours. */
export type ColouredTokens = { colours: string[]; count: number }[];

const fontFor = (text: string): number => Math.min(LARGEST_FONT, ROOM / textWidth(text, 1));

export const fitsInPlace = (content: string): boolean => fontFor(content.trim()) >= SMALLEST_FONT;

/** A count or a level, with as many digits as fit in a place. */
export function amountInPlace(amount: number): string {
  const rounded = [3, 2].map((digits) => String(Number(amount.toPrecision(digits))));
  const plain = Number.isInteger(amount) ? [String(amount)] : rounded;
  return [...plain, ...[1, 0].map((digits) => amount.toExponential(digits).replace('+', ''))].find(fitsInPlace) ?? '…';
}

function dotCentres(count: number): Point[] {
  if (count === 1) return [{ x: 0, y: 0 }];
  const [radius, firstAngle] = [3.4 + count * 1.2, count % 2 === 0 ? 180 / count : 0];
  return Array.from({ length: count }, (_, i) => rotate({ x: 0, y: -radius }, firstAngle + (360 * i) / count));
}

/** What is drawn inside a place, around its centre: a few tokens as dots, and anything else as text. */
export function tokensOf(content: string, fluid: boolean): Tokens {
  const text = content.trim();
  const count = /^\d*$/.test(text) ? Number(text) : Infinity;
  if (count <= (fluid ? 0 : MOST_DOTS)) return { kind: 'dots', centres: dotCentres(count) };
  if (!fitsInPlace(text)) return { kind: 'text', text: '…', size: LARGEST_FONT };
  return { kind: 'text', text, size: Math.floor(fontFor(text) * (fluid ? 9 : 10)) / 10 };
}
