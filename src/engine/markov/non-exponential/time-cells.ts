// Functions and measures of time on cells of one width. A cell holds one number for its left end, which is a function's
// value there or a measure's atom, and then the moments against the Legendre polynomials. A convolution is exact for
// those polynomials, and is projected on them again (a discontinuous Galerkin method). The construction is our own.

import { gaussRule, legendre } from './gauss-legendre.ts';

const MOMENTS = 10;
/** The numbers in a cell. */
export const CELL = 1 + MOMENTS;
/** Chances below this are dropped. */
export const LEAST_CHANCE = 1e-24;
/** Times that differ by a smaller share are the same instant. */
export const SAME_INSTANT = 1e-12;

export interface Mesh {
  width: number;
  cells: number;
}

/** The cells from `first` on. All the others are 0. */
export interface Series {
  first: number;
  values: Float64Array;
}

/** By the moments of two cells, those of their convolution in the first cell that it covers, and then in the second. */
function productTable(): Float64Array {
  const products = new Float64Array(2 * MOMENTS ** 3);
  const { points, weights } = gaussRule(2 * MOMENTS);
  for (const later of [0, 1])
    points.forEach((sum, outer) => {
      const [from, length] = later ? [sum, 1 - sum] : [0, sum];
      const tested = legendre(sum, MOMENTS);
      points.forEach((point, inner) => {
        const u = from + point * length;
        const [one, other] = [legendre(u, MOMENTS), legendre(sum + later - u, MOMENTS)];
        for (let pair = 0; pair < MOMENTS ** 2; pair++) {
          const weight =
            weights[outer] * weights[inner] * length * one[Math.floor(pair / MOMENTS)] * other[pair % MOMENTS];
          for (let c = 0; c < MOMENTS; c++) products[(2 * pair + later) * MOMENTS + c] += weight * tested[c];
        }
      });
    });
  return products;
}
let knownProducts: Float64Array | undefined;

/** The cell of a time, and how far into it the time is, from 0 to below 1. */
export function locate(time: number, width: number): { cell: number; offset: number } {
  const position = time / width;
  const cell = Math.floor(position * (1 + SAME_INSTANT));
  return { cell, offset: position - cell <= SAME_INSTANT * position ? 0 : position - cell };
}

/** What a unit at this offset adds to its cell, and what a cell is multiplied by to give a function's value there. */
export function basisAt(offset: number, isLeftEnd = offset === 0): Float64Array {
  const basis = new Float64Array(CELL);
  if (isLeftEnd) basis[0] = 1;
  else basis.set(legendre(offset, MOMENTS), 1);
  return basis;
}

/** What a cell is multiplied by to give the integral of its polynomial up to this offset. */
export function basisUpTo(offset: number): Float64Array {
  const basis = new Float64Array(CELL);
  const { points, weights } = gaussRule(MOMENTS);
  points.forEach((point, at) =>
    legendre(point * offset, MOMENTS).forEach((value, degree) => (basis[1 + degree] += offset * weights[at] * value)),
  );
  return basis;
}

/** The function exp(-decay * offset) in one cell. */
export function decayingCell(decay: number): Float64Array {
  const cell = basisAt(0);
  if (decay === 0) return cell.fill(1, 0, 2);
  const { points, weights } = gaussRule(20);
  const length = Math.min(1, 8 / decay);
  for (let from = 0; from < 1 && from * decay < 50; from += length)
    points.forEach((point, at) => {
      const own = Math.min(length, 1 - from);
      const offset = from + point * own;
      const weight = own * weights[at] * Math.exp(-decay * offset);
      legendre(offset, MOMENTS).forEach((value, degree) => (cell[1 + degree] += weight * value));
    });
  return cell;
}

/** Without the cells at either end whose chance, or mean value, is negligible. */
export function trimmed(values: Float64Array): Series {
  const counts = (at: number): boolean => Math.abs(values[at]) + Math.abs(values[at + 1]) > LEAST_CHANCE;
  let [from, to] = [0, values.length];
  while (from < to && !counts(from)) from += CELL;
  while (from < to && !counts(to - CELL)) to -= CELL;
  return { first: from / CELL, values: values.slice(from, to) };
}

/** Sums products of a measure's cells with those of another series, and then projects them all at once. */
export class Convolution {
  private readonly pairs = new Float64Array(CELL * CELL);
  private isEmpty = true;

  add(measure: Float64Array, cell: number, other: Float64Array, otherCell: number, factor = 1): void {
    const { pairs } = this;
    const [from, otherFrom] = [cell * CELL, otherCell * CELL];
    for (let a = 0; a < CELL; a++) {
      const value = factor * measure[from + a];
      if (value === 0) continue;
      this.isEmpty = false;
      for (let b = 0, at = a * CELL; b < CELL; b++, at++) pairs[at] += value * other[otherFrom + b];
    }
  }

  /** Adds the pairs of cells whose numbers add up to `cell`, from the series's cell `leastLag` on. */
  addLags(measure: Float64Array, { first, values }: Series, cell: number, leastLag = 0): void {
    const last = Math.min(cell, first + values.length / CELL - 1);
    for (let lag = Math.max(first, leastLag); lag <= last; lag++) this.add(measure, cell - lag, values, lag - first);
  }

  /** Adds the sum to this cell and the next of a function, if the other factors were functions, or else of a measure. */
  moveTo(into: Float64Array, cell: number, isFunction: boolean): void {
    if (this.isEmpty) return;
    const { pairs } = this;
    const products = (knownProducts ??= productTable());
    const [own, next] = [cell * CELL + 1, (cell + 1) * CELL + 1];
    into[own - 1] += pairs[0];
    for (let a = 0; a < MOMENTS; a++) {
      const row = (a + 1) * CELL + 1;
      into[own + a] += pairs[1 + a] + (isFunction ? 0 : pairs[row - 1]);
      if (isFunction) into[next - 1] += a % 2 ? -pairs[row + a] : pairs[row + a];
      for (let b = 0; b < MOMENTS; b++) {
        const value = pairs[row + b];
        if (value === 0) continue;
        for (let c = 0, at = 2 * (a * MOMENTS + b) * MOMENTS; c < MOMENTS; c++, at++) {
          into[own + c] += value * products[at];
          into[next + c] += value * products[at + MOMENTS];
        }
      }
    }
    pairs.fill(0);
    this.isEmpty = true;
  }
}

/** The matrix, by rows, that takes a measure's cell to the same cell of its convolution with this first cell of another. */
export function sameCellMatrix(measure: Float64Array): Float64Array {
  const matrix = new Float64Array(CELL * CELL);
  const products = (knownProducts ??= productTable());
  matrix.set(measure);
  for (let a = 0; a < MOMENTS; a++) {
    const row = (a + 1) * CELL + 1;
    matrix[row + a] = measure[0];
    for (let b = 0; b < MOMENTS; b++)
      for (let c = 0; measure[1 + b] !== 0 && c < MOMENTS; c++)
        matrix[row + c] += measure[1 + b] * products[2 * (a * MOMENTS + b) * MOMENTS + c];
  }
  return matrix;
}
