import { allocateChain, type Chain } from '../markov/chain.ts';
import { indexType, releasableBuffer, release, withRoom, type IndexArray } from './buffers.ts';

const SEGMENT_LENGTH = 1 << 18;
const LONG_TABLE = 1 << 17;

/** A table this long would be read at random, so each arc is better off with a rate of its own, in the order of reading. */
export const needsRatesByArc = (rates: number, arcs: number): boolean => rates > Math.max(LONG_TABLE, arcs / 4);

/** Rows of arcs in CSR form. */
export interface Rows {
  start: Uint32Array;
  target: Uint32Array;
  label: IndexArray;
}

/**
 * Rows of arcs whose number is not known in advance. They are sealed in segments as they come, so that nothing large
 * is ever copied to grow, and each segment is freed as soon as it has been turned into something else.
 */
export class RowLog {
  rows = 0;
  arcs = 0;
  private labelCount = 0;
  private sealed: Rows[] = [];
  private start = new Uint32Array(64);
  private target = new Uint32Array(256);
  private label = new Uint32Array(256);
  private openRows = 0;

  /** Appends rows whose arcs end at `ends`. Every label is below `labelCount`. */
  append(ends: Uint32Array, rows: number, targets: Uint32Array, labels: Uint32Array, labelCount: number): void {
    if (rows === 0) return;
    const first = this.start[this.openRows];
    const arcs = ends[rows - 1];
    // Rows may come one at a time, and `withRoom` is slow for knowing every type of array.
    if (this.openRows + rows >= this.start.length) this.start = withRoom(this.start, this.openRows + rows + 1);
    if (first + arcs > this.target.length) {
      this.target = withRoom(this.target, first + arcs);
      this.label = withRoom(this.label, first + arcs);
    }
    const { start, target, label } = this;
    for (let row = 0, at = this.openRows + 1; row < rows; row++) start[at + row] = first + ends[row];
    for (let arc = 0; arc < arcs; arc++) {
      target[first + arc] = targets[arc];
      label[first + arc] = labels[arc];
    }
    this.openRows += rows;
    this.rows += rows;
    this.arcs += arcs;
    this.labelCount = labelCount;
    if (first + arcs + this.openRows >= SEGMENT_LENGTH) this.seal();
  }

  /** All rows, and empty ones after them up to `size`. With `consume`, the log cannot be used again. */
  toRows(size: number, consume: boolean): Rows {
    const all = {
      start: new Uint32Array(size + 1),
      target: new Uint32Array(this.arcs),
      label: new (indexType(this.labelCount))(this.arcs),
    };
    let firstArc = 0;
    this.forEachSegment(consume, ({ start, target, label }, firstRow) => {
      for (let row = 1; row < start.length; row++) all.start[firstRow + row] = firstArc + start[row];
      all.target.set(target, firstArc);
      all.label.set(label, firstArc);
      firstArc += target.length;
    });
    all.start.fill(this.arcs, this.rows);
    return all;
  }

  /** Consumes the log: transposes it by a counting sort, and drops self-loops. Labels index `rates`. */
  toChain(rates: Float64Array): Chain {
    const cursor = new Uint32Array(this.rows + 1);
    this.forEachSegment(false, (segment, firstRow) => countArrivals(segment, firstRow, cursor));
    for (let state = 0; state < this.rows; state++) cursor[state + 1] += cursor[state];
    const arcs = cursor[this.rows];
    const isByArc = needsRatesByArc(rates.length, arcs);
    const chain = allocateChain(this.rows, arcs, isByArc ? arcs : rates.length);
    chain.start.set(cursor);
    if (!isByArc) chain.rates.set(rates);
    this.forEachSegment(true, (segment, firstRow) => scatter(segment, firstRow, cursor, chain, rates));
    if (isByArc) listRatesByArc(chain, rates);
    return chain;
  }

  private seal(): void {
    const { start, target, label } = this.open(this.openRows);
    const Label = indexType(this.labelCount);
    const segment = {
      start: new Uint32Array(releasableBuffer(start.byteLength)),
      target: new Uint32Array(releasableBuffer(target.byteLength)),
      label: new Label(releasableBuffer(label.length * Label.BYTES_PER_ELEMENT)),
    };
    segment.start.set(start);
    segment.target.set(target);
    segment.label.set(label);
    this.sealed.push(segment);
    this.openRows = 0;
  }

  private open(rows: number): Rows {
    const arcs = this.start[rows];
    return {
      start: this.start.subarray(0, rows + 1),
      target: this.target.subarray(0, arcs),
      label: this.label.subarray(0, arcs),
    };
  }

  /** Brings each segment back into the open buffers, which are faster to read. */
  private forEachSegment(consume: boolean, visit: (segment: Rows, firstRow: number) => void): void {
    if (this.sealed.length === 0) return visit(this.open(this.openRows), 0);
    if (this.openRows > 0) this.seal();
    let firstRow = 0;
    for (const { start, target, label } of this.sealed) {
      const rows = start.length - 1;
      this.start.set(start);
      this.target.set(target);
      this.label.set(label);
      if (consume) [start, target, label].forEach(release);
      visit(this.open(rows), firstRow);
      firstRow += rows;
    }
    if (consume) this.sealed = [];
  }
}

function listRatesByArc({ rateIndex, rates }: Chain, table: Float64Array): void {
  for (let arc = 0; arc < rates.length; arc++) {
    rates[arc] = table[rateIndex[arc]];
    rateIndex[arc] = arc;
  }
}

function countArrivals({ start, target }: Rows, firstRow: number, counts: Uint32Array): void {
  for (let row = 0; row < start.length - 1; row++)
    for (let arc = start[row], end = start[row + 1]; arc < end; arc++)
      if (target[arc] !== firstRow + row) counts[target[arc] + 1]++;
}

function scatter(
  { start, target, label }: Rows,
  firstRow: number,
  cursor: Uint32Array,
  chain: Chain,
  rates: Float64Array,
): void {
  const { source, rateIndex, exitRate } = chain;
  for (let row = 0; row < start.length - 1; row++) {
    const state = firstRow + row;
    let exit = 0;
    for (let arc = start[row], end = start[row + 1]; arc < end; arc++) {
      if (target[arc] === state) continue;
      const at = cursor[target[arc]]++;
      source[at] = state;
      rateIndex[at] = label[arc];
      exit += rates[label[arc]];
    }
    exitRate[state] = exit;
  }
}
