// The minimal semiflows y >= 0 with y A = 0 of an integer matrix, by the Farkas algorithm. It cancels next the column
// that adds the fewest rows, and combines two rows only if no third has its support within theirs, so that every row
// stays an extreme ray. Sources: APT's `InvariantCalculator`, and GreatSPN's Semiflows.cpp.

import { Tournament } from './tournament.ts';

/** A sparse vector of integers, with no zero entries. */
export type Vector = Map<number, bigint>;

export interface Semiflows {
  /** Each has a minimal support and no common factor. */
  vectors: Vector[];
  /** False when a limit ended the search. Those found are still invariants. */
  complete: boolean;
}

/** Elementary steps, or about a second: a net may have exponentially many minimal invariants. */
const WORK_LIMIT = 50_000_000;
const ROW_LIMIT = 20_000;
/** What arithmetic on one entry costs, in steps. */
const ENTRY_WORK = 20;
/** Of columns that add equally many rows, those with more entries than this wait, or a ring would be quadratic. */
const FEW_ENTRIES = 64;

interface Row {
  weights: Vector;
  support: number[];
  /** The weighted sum of the matrix's rows, in the columns that are not yet cancelled. */
  residue: Vector;
}

interface Column {
  positive: Set<Row>;
  negative: Set<Row>;
  /** Of all those rows. */
  entries: number;
  /** Where it is in `order`. */
  position: number;
}

export function minimalSemiflows(matrix: readonly Vector[], workLimit: number = WORK_LIMIT): Semiflows {
  const table = new FarkasTable(matrix, workLimit);
  return table.solve((column) => table.cancelInPairs(column));
}

/** A basis of the flows, which are all y with y A = 0, by Gaussian elimination. The first weight of each is positive. */
export function flowBasis(matrix: readonly Vector[], workLimit: number = WORK_LIMIT): Semiflows {
  const table = new FarkasTable(matrix, workLimit);
  return table.solve((column) => table.cancelByPivot(column));
}

export function entry(vector: Vector, index: number): bigint {
  return vector.get(index) ?? 0n;
}

export function addEntry(vector: Vector, index: number, amount: bigint): void {
  const sum = entry(vector, index) + amount;
  if (sum === 0n) vector.delete(index);
  else vector.set(index, sum);
}

class FarkasTable {
  readonly rows = new Set<Row>();
  private readonly columns = new Map<number, Column>();
  private readonly order: number[];
  private readonly costs: Tournament;
  /** The columns whose cost is out of date. */
  private readonly changed = new Set<Column>();
  /** The rows by the first index of their support. */
  private readonly rowsFrom: Set<Row>[];
  private readonly inUnion: Uint8Array;
  private workLeft: number;

  constructor(matrix: readonly Vector[], workLimit: number) {
    this.inUnion = new Uint8Array(matrix.length);
    this.workLeft = workLimit;
    this.rowsFrom = matrix.map(() => new Set());
    matrix.forEach((residue, index) => this.add({ weights: new Map([[index, 1n]]), support: [index], residue }));
    this.order = [...this.columns.keys()];
    this.costs = new Tournament(this.order.length);
  }

  /** `cancel` says whether it was within the limits. */
  solve(cancel: (column: number) => boolean): Semiflows {
    let complete = true;
    while (complete && this.columns.size > 0) complete = cancel(this.cheapestColumn());
    const finished = [...this.rows].filter(({ residue }) => residue.size === 0).sort(bySupport);
    const vectors = finished.map(({ weights, support }): Vector => {
      const sign = entry(weights, support[0]) < 0n ? -1n : 1n;
      return new Map(support.map((at) => [at, sign * entry(weights, at)]));
    });
    return { vectors, complete };
  }

  private cheapestColumn(): number {
    for (const { positive, negative, entries, position } of this.changed) {
      const growth = positive.size * negative.size - positive.size - negative.size;
      const doublings = 32 - Math.clz32(entries / FEW_ENTRIES);
      this.costs.set(position, 32 * growth + doublings);
    }
    this.changed.clear();
    return this.order[this.costs.least()];
  }

  cancelInPairs(index: number): boolean {
    const { positive, negative } = this.columns.get(index) as Column;
    const combined: Row[] = [];
    for (const above of positive)
      for (const below of negative) {
        if (this.workLeft < 0 || combined.length > ROW_LIMIT) return false;
        if (this.areAdjacent(above, below)) combined.push(this.combine(above, below, index));
      }
    this.replace(index, combined);
    return true;
  }

  cancelByPivot(index: number): boolean {
    const { positive, negative } = this.columns.get(index) as Column;
    const [pivot, ...others] = [...positive, ...negative].sort((a, b) => sizeOf(a) - sizeOf(b));
    const combined: Row[] = [];
    for (const row of others) {
      if (this.workLeft < 0) return false;
      combined.push(this.combine(pivot, row, index));
    }
    this.replace(index, combined);
    return true;
  }

  /** Puts the combined rows in the place of those that have an entry in the column. */
  private replace(index: number, combined: Row[]): void {
    const column = this.columns.get(index) as Column;
    for (const row of [...column.positive, ...column.negative]) this.remove(row);
    this.columns.delete(index);
    this.changed.delete(column);
    this.costs.set(column.position, Infinity);
    for (const row of combined) this.add(row);
  }

  private areAdjacent(first: Row, second: Row): boolean {
    const { inUnion } = this;
    const union = [...first.support];
    for (const index of union) inUnion[index] = 1;
    for (const index of second.support) {
      if (!inUnion[index]) union.push(index);
      inUnion[index] = 1;
    }
    const hasRowWithin = (from: number): boolean => {
      for (const row of this.rowsFrom[from]) {
        const { support } = row;
        let shared = 1;
        while (shared < support.length && inUnion[support[shared]]) shared++;
        this.workLeft -= shared + 1;
        if (shared === support.length && row !== first && row !== second) return true;
      }
      return false;
    };
    const adjacent = !union.some(hasRowWithin);
    for (const index of union) inUnion[index] = 0;
    this.workLeft -= 2 * union.length;
    return adjacent;
  }

  private combine(above: Row, below: Row, column: number): Row {
    const [timesAbove, timesBelow] = [-entry(below.residue, column), entry(above.residue, column)];
    const sum = (first: Vector, second: Vector): Vector => {
      const result: Vector = new Map();
      for (const [index, value] of first) result.set(index, value * timesAbove);
      for (const [index, value] of second) addEntry(result, index, value * timesBelow);
      this.workLeft -= ENTRY_WORK * (first.size + second.size);
      return result;
    };
    const weights = sum(above.weights, below.weights);
    const residue = sum(above.residue, below.residue);
    const divisor = [...weights.values()].reduce(gcd);
    if (divisor > 1n)
      for (const vector of [weights, residue]) for (const [index, value] of vector) vector.set(index, value / divisor);
    return { weights, residue, support: [...weights.keys()].sort((a, b) => a - b) };
  }

  private add(row: Row): void {
    const { columns } = this;
    this.rows.add(row);
    this.rowsFrom[row.support[0]].add(row);
    for (const [index, value] of row.residue) {
      if (!columns.has(index))
        columns.set(index, { positive: new Set(), negative: new Set(), entries: 0, position: columns.size });
      this.sideOf(index, value, sizeOf(row)).add(row);
    }
  }

  private remove(row: Row): void {
    this.rows.delete(row);
    this.rowsFrom[row.support[0]].delete(row);
    for (const [index, value] of row.residue) this.sideOf(index, value, -sizeOf(row)).delete(row);
  }

  /** The rows with a value of this sign in a column, which is about to gain so many entries. */
  private sideOf(index: number, value: bigint, entries: number): Set<Row> {
    const column = this.columns.get(index) as Column;
    column.entries += entries;
    this.changed.add(column);
    return value > 0n ? column.positive : column.negative;
  }
}

function sizeOf({ support, residue }: Row): number {
  return support.length + residue.size;
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function bySupport({ support: first }: Row, { support: second }: Row): number {
  const differs = first.findIndex((index, at) => index !== second[at]);
  return differs < 0 ? 0 : first[differs] - second[differs];
}
