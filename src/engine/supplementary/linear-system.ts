// Solves x (I - P) = b for a kernel P, by GMRES with an incomplete LU factorization on the right. The methods for Markov
// chains do not apply, since P has negative entries.

import { addScaled, dot } from '../markov/vectors.ts';
import { emptyRow, RowStore, type SparseRow } from './row-store.ts';
import type { WorkMeter } from './work-meter.ts';

/** What a factorization drops. The first keeps the upper triangle of P, as Gauss-Seidel does, and the last everything. */
const THRESHOLDS = [Infinity, 1e-3, 0];
const LEAST_PIVOT = 1e-14;
const STEPS = 40;
const RESTARTS = 5;
const RESIDUAL = 1e-13;
/** Up to this size, a complete factorization costs next to nothing. */
const SMALL = 150;

export class LinearSystem {
  /** Whether every solution has met its tolerance. */
  isAccurate = true;
  private readonly rows: SparseRow[];
  private readonly meter: WorkMeter;
  private stage: number;
  private lower: SparseRow[] = [];
  private upper: SparseRow[] = [];
  private readonly pivots: Float64Array;

  /** A row may name a column twice. */
  constructor(rows: SparseRow[], meter: WorkMeter) {
    this.rows = rows;
    this.meter = meter;
    this.pivots = new Float64Array(rows.length);
    this.stage = rows.length <= SMALL ? THRESHOLDS.length - 1 : 0;
    this.factor();
  }

  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(b.length);
    for (let restarts = 0; ; restarts++) {
      const residual = b.slice();
      if (restarts > 0) addScaled(residual, this.times(x), -1);
      const goal = RESIDUAL * Math.sqrt(Math.max(dot(b, b), dot(x, x) / 100));
      const size = Math.sqrt(dot(residual, residual));
      if (size <= 10 * goal) return x;
      if (restarts === RESTARTS || Number.isNaN(size)) {
        this.isAccurate = false;
        return x;
      }
      if (!this.improve(x, residual, size, goal) && this.stage < THRESHOLDS.length - 1) {
        this.stage++;
        this.factor();
        x.fill(0);
      }
    }
  }

  /** One cycle of GMRES. Returns whether it reached the goal. */
  private improve(x: Float64Array, residual: Float64Array, size: number, goal: number): boolean {
    const basis: Float64Array[] = [residual.map((value) => value / size)];
    const triangle: number[][] = [];
    const rotations: [number, number][] = [];
    const target = [size];
    for (let step = 0; step < STEPS && Math.abs(target[step]) > goal; step++) {
      const next = this.times(this.precondition(basis[step].slice()));
      const column = basis.map((vector) => {
        const share = dot(next, vector);
        addScaled(next, vector, -share);
        return share;
      });
      this.meter.charge(3 * x.length * basis.length);
      const length = Math.sqrt(dot(next, next));
      basis.push(next.map((value) => value / length));
      rotations.forEach(([cos, sin], at) => {
        [column[at], column[at + 1]] = [
          cos * column[at] + sin * column[at + 1],
          cos * column[at + 1] - sin * column[at],
        ];
      });
      const diagonal = Math.hypot(column[step], length);
      const [cos, sin] = [column[step] / diagonal, length / diagonal];
      rotations.push([cos, sin]);
      column[step] = diagonal;
      triangle.push(column);
      target.push(-sin * target[step]);
      target[step] *= cos;
    }
    const left = Math.abs(target[triangle.length]);
    const change = new Float64Array(x.length);
    for (let step = triangle.length - 1; step >= 0; step--) {
      const share = target[step] / triangle[step][step];
      for (let at = 0; at < step; at++) target[at] -= share * triangle[step][at];
      addScaled(change, basis[step], share);
    }
    addScaled(x, this.precondition(change), 1);
    return left <= goal;
  }

  private times(x: Float64Array): Float64Array {
    const result = x.slice();
    let work = 0;
    for (let at = 0; at < x.length; at++) work += scatter(result, this.rows[at], x[at]);
    this.meter.charge(work);
    return result;
  }

  private precondition(x: Float64Array): Float64Array {
    const { lower, upper, pivots } = this;
    let work = 0;
    for (let at = 0; at < x.length; at++) {
      x[at] /= pivots[at];
      work += this.stage > 0 ? scatter(x, upper[at], x[at]) : scatter(x, this.rows[at], -x[at], at + 1);
    }
    for (let at = lower.length - 1; at >= 0; at--) work += scatter(x, lower[at], x[at]);
    this.meter.charge(work);
    return x;
  }

  /** Gauss-Seidel reads the rest of the upper triangle from the rows themselves. */
  private takeDiagonal(): void {
    this.rows.forEach(({ columns, values }, at) => {
      let pivot = 1;
      for (let entry = 0; entry < columns.length; entry++) if (columns[entry] === at) pivot -= values[entry];
      this.pivots[at] = Math.abs(pivot) < LEAST_PIVOT ? LEAST_PIVOT : pivot;
      this.meter.charge(500 + 8 * columns.length);
    });
  }

  /** Row by row, without pivoting. */
  private factor(): void {
    const { rows, pivots } = this;
    const threshold = THRESHOLDS[this.stage];
    const size = rows.length;
    if (this.stage === 0) return this.takeDiagonal();
    const dense = new Float64Array(size);
    const store = new RowStore();
    const scratch = emptyRow(rows.reduce((most, { columns }) => Math.max(most, columns.length), size));
    const { columns, values } = scratch;
    const taken = (count: number): SparseRow => store.row(scratch, count);
    [this.lower, this.upper] = [[], []];
    rows.forEach((row, at) => {
      let [count, work] = [0, 500];
      const keep = (column: number, value: number): void => {
        columns[count] = column;
        values[count++] = value;
      };
      dense[at] = 1;
      scatter(dense, row, 1);
      const least = threshold * Math.abs(dense[at]);
      for (let column = 0; column < at; column++) {
        if (Math.abs(dense[column]) <= least) continue;
        const factor = dense[column] / pivots[column];
        keep(column, factor);
        work += scatter(dense, this.upper[column], factor);
      }
      this.lower.push(taken(count));
      count = 0;
      pivots[at] = dense[at];
      for (let column = at + 1; column < size; column++)
        if (Math.abs(dense[column]) > least) keep(column, dense[column]);
      dense.fill(0);
      work += 2 * size;
      if (Math.abs(pivots[at]) < LEAST_PIVOT) pivots[at] = LEAST_PIVOT;
      this.upper.push(taken(count));
      this.meter.charge(work);
    });
  }
}

/** Subtracts a multiple of the row from the column `first` on, and returns the work done. */
function scatter(from: Float64Array, { columns, values }: SparseRow, factor: number, first = 0): number {
  if (factor === 0) return 5;
  for (let at = 0; at < columns.length; at++) if (columns[at] >= first) from[columns[at]] -= factor * values[at];
  return 10 + 2 * columns.length;
}
