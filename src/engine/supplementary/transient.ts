// The Markov renewal equations of a kernel, by the discontinuous Galerkin method: within each cell of time, the flow into
// a column is a polynomial, held as its Legendre moments. The method is implicit, so a stay may be far shorter than a cell.

import { gaussRule } from '../markov/non-exponential/gauss-legendre.ts';
import { byAge, DELAY_MOMENTS, isStay, type Kernel, type Row } from './kernel.ts';
import { legendre } from './legendre.ts';
import { LinearSystem } from './linear-system.ts';
import { ORDER, type TimeGrid } from './resolution.ts';
import { emptyRow, RowStore, type SparseRow } from './row-store.ts';
import type { WorkMeter } from './work-meter.ts';

const PRODUCTS = ORDER * DELAY_MOMENTS;
/** What is left of two equal totals when one is taken from the other. */
const ROUNDING = 1e-15;
let tables: Float64Array[] | undefined;

export class Transient {
  isAccurate = true;
  private readonly kernel: Kernel;
  private readonly grid: TimeGrid;
  /** By cell, and then by column and moment. */
  private readonly flows: Float64Array[];
  /** By the column of a node that has a time: the chance of entering it. */
  private readonly entered: Float64Array;
  private readonly atStart: Float64Array;
  /** The instants at which something happens with a chance above 0. */
  private readonly jumps: number[] = [];

  constructor(kernel: Kernel, meter: WorkMeter) {
    const { nodes, rows } = kernel;
    const { cells } = (this.grid = kernel.resolution.grid!);
    this.kernel = kernel;
    meter.charge(20 * cells * nodes.length * ORDER);
    this.flows = Array.from({ length: cells }, () => new Float64Array(nodes.length * ORDER));
    this.entered = new Float64Array(nodes.length);
    this.atStart = new Float64Array(nodes.length);
    const columnsWhere = (hasTime: boolean): number[] =>
      byAge(
        kernel,
        [...nodes.keys()].filter((column) => nodes[column] && (nodes[column].time !== undefined) === hasTime),
      );
    const timed = columnsWhere(true);
    this.solveTimed(timed, meter);
    for (const column of timed) {
      const { ageClass, time } = nodes[column]!;
      if (ageClass.elapsed!.coordinate < 0 && Math.abs(this.entered[column]) > 1e-13) this.jumps.push(time!);
      const { columns, cells: at, values } = rows[column];
      const chance = this.entered[column];
      for (let entry = 0; entry < columns.length && at[entry] < cells; entry++) {
        const [flow, to] = [this.flows[at[entry]], columns[entry]];
        if (time === 0 && at[entry] === 0 && isStay(kernel.tallies.get(to))) this.atStart[to] += chance;
        for (let b = 0; b < ORDER; b++) flow[to * ORDER + b] += chance * values[entry * ORDER + b];
      }
    }
    this.solveCells(columnsWhere(false), meter);
  }

  /** Whether the time shares its cell with a jump, which no polynomial follows. */
  isBlurred(time: number): boolean {
    const { step } = this.grid;
    const cell = this.cellOf(time);
    return time > 0 && this.jumps.some((at) => at / step > cell + 1e-8 && at / step < cell + 1 - 1e-8);
  }

  /** By the column of a stay: the chance of its configuration. */
  at(time: number): Float64Array {
    const { step } = this.grid;
    if (time === 0) return this.atStart;
    if (this.isSmoothEdge(time)) return this.atEdge(Math.round(time / step));
    const cell = this.cellOf(time);
    return this.within(cell, time / step - cell);
  }

  /** Where `at` reads a cell's polynomials: for each end of the cell, what they give there and what they should. */
  checksAt(time: number): [Float64Array, Float64Array][] {
    if (time === 0 || this.isSmoothEdge(time)) return [];
    const cell = this.cellOf(time);
    const ends = cell === 0 || this.isSmoothEdge(cell * this.grid.step) ? [0, 1] : [1];
    return ends.map((end) => [this.within(cell, end), cell + end === 0 ? this.atStart : this.atEdge(cell + end)]);
  }

  /** By the column of a tally: its total from 0. */
  upTo(time: number): Float64Array {
    const { step } = this.grid;
    const cell = this.cellOf(time);
    const share = Math.max(0, time / step - cell);
    const values = legendre(share, ORDER + 1);
    const factors = values.slice(0, ORDER).map((_, b) => (b === 0 ? share : (values[b + 1] - values[b - 1]) / 2));
    const totals = this.weighted(cell, factors);
    for (const column of this.kernel.tallies.keys())
      for (let earlier = 0; earlier < cell; earlier++) totals[column] += this.flows[earlier][column * ORDER];
    return totals;
  }

  private isSmoothEdge(time: number): boolean {
    const { step } = this.grid;
    const isEdge = Math.abs(time / step - Math.round(time / step)) < 1e-9;
    return isEdge && !this.jumps.some((at) => Math.abs(at - time) < 1e-8 * step);
  }

  private within(cell: number, share: number): Float64Array {
    const factors = legendre(share, ORDER).map((value, b) => (value * (2 * b + 1)) / this.grid.step);
    return this.weighted(cell, factors);
  }

  /** What has entered each configuration, less what has left it. The error of these totals has twice the order. */
  private atEdge(edge: number): Float64Array {
    const { nodes, tallies, initial } = this.kernel;
    const stays: number[] = [];
    for (const [column, tally] of tallies) if (isStay(tally)) stays[tally.configuration.id] = column;
    const [chances, gross] = [0, 1].map(() => new Float64Array(nodes.length));
    nodes.forEach((node, column) => {
      const tally = tallies.get(column);
      if (isStay(tally)) return;
      let total = initial.get(column) ?? 0;
      for (let cell = 0; cell < edge; cell++) total += this.flows[cell][column * ORDER];
      const stay = stays[(node?.ageClass ?? tally!).configuration.id];
      chances[stay] += node ? total : -total;
      gross[stay] += Math.abs(total);
    });
    return chances.map((chance, stay) => (Math.abs(chance) > ROUNDING * gross[stay] ? chance : 0));
  }

  /** A time on an edge belongs to the later cell, since an event at the time of a measurement happens before it. */
  private cellOf(time: number): number {
    return Math.min(this.grid.cells - 1, Math.floor(time / this.grid.step + 1e-9));
  }

  private weighted(cell: number, factors: Float64Array): Float64Array {
    const totals = new Float64Array(this.kernel.nodes.length);
    for (const column of this.kernel.tallies.keys())
      factors.forEach((factor, b) => (totals[column] += factor * this.flows[cell][column * factors.length + b]));
    return totals;
  }

  private solveTimed(timed: number[], meter: WorkMeter): void {
    const { rows, initial } = this.kernel;
    const place = placesOf(timed, this.entered.length);
    const [store, row] = [
      new RowStore(),
      emptyRow(rows.reduce((most, { columns }) => Math.max(most, columns.length), 0)),
    ];
    const own = timed.map((column): SparseRow => {
      const { columns, values } = rows[column];
      let count = 0;
      for (let entry = 0; entry < columns.length; entry++) {
        if (place[columns[entry]] < 0) continue;
        row.columns[count] = place[columns[entry]];
        row.values[count++] = values[entry * ORDER];
      }
      return store.row(row, count);
    });
    const system = new LinearSystem(own, meter);
    const chances = system.solve(Float64Array.from(timed, (column) => initial.get(column) ?? 0));
    timed.forEach((column, at) => (this.entered[column] = chances[at]));
    this.isAccurate &&= system.isAccurate;
  }

  private solveCells(free: number[], meter: WorkMeter): void {
    const { flows, kernel } = this;
    const { cells } = this.grid;
    const [same, next] = (tables ??= delayTables());
    const place = placesOf(free, kernel.nodes.length);
    const rows = free.map((column) => kernel.rows[column]);
    let uses = 0;
    for (const { cells: lags } of rows) for (let at = 0; at < lags.length; at++) uses += Math.max(0, cells - lags[at]);
    meter.charge((uses + 3 * cells * place.length * ORDER) * PRODUCTS);
    const [store, scratch] = [new RowStore(), emptyRow(free.length * ORDER)];
    const system = new LinearSystem(
      rows.flatMap((row) => withinCell(row, place, same, scratch, store, meter)),
      meter,
    );
    const products = new Float64Array(place.length * PRODUCTS);
    const known = new Float64Array(free.length * ORDER);
    for (let cell = 0; cell < cells; cell++) {
      const flow = flows[cell];
      products.fill(0);
      free.forEach((column, at) => addProducts(products, rows[at], flows, column, cell, 1, cell));
      free.forEach((column, at) => {
        for (let b = 0; b < ORDER; b++) known[at * ORDER + b] = flow[column * ORDER + b];
        addDelayed(known, at, products, column, same);
      });
      const solved = system.solve(known);
      free.forEach((column, at) => {
        for (let b = 0; b < ORDER; b++) flow[column * ORDER + b] = solved[at * ORDER + b];
        addProducts(products, rows[at], flows, column, cell, 0, 0);
      });
      for (const column of kernel.tallies.keys()) addDelayed(flow, column, products, column, same);
      for (let column = 0; cell + 1 < cells && column < place.length; column++)
        addDelayed(flows[cell + 1], column, products, column, next);
    }
    this.isAccurate &&= system.isAccurate;
  }
}

/** For the entries of a node's row whose lags are in this range: each moment of its flow times each of the delay. */
function addProducts(
  products: Float64Array,
  row: Row,
  flows: Float64Array[],
  node: number,
  cell: number,
  least: number,
  most: number,
): void {
  const { columns, cells: lags, values } = row;
  for (let entry = 0; entry < lags.length && lags[entry] <= most;) {
    const lag = lags[entry];
    const flow = flows[cell - lag];
    // Written out for the four moments, since most of the time is spent here.
    const first = flow[node * ORDER];
    const second = flow[node * ORDER + 1];
    const third = flow[node * ORDER + 2];
    const fourth = flow[node * ORDER + 3];
    const isNeeded = lag >= least && (first !== 0 || second !== 0);
    for (; entry < lags.length && lags[entry] === lag; entry++)
      for (let r = 0, to = columns[entry] * PRODUCTS; isNeeded && r < DELAY_MOMENTS; r++, to += ORDER) {
        const value = values[entry * DELAY_MOMENTS + r];
        products[to] += first * value;
        products[to + 1] += second * value;
        products[to + 2] += third * value;
        products[to + 3] += fourth * value;
      }
  }
}

function addDelayed(flow: Float64Array, to: number, products: Float64Array, column: number, table: Float64Array): void {
  if (products[column * PRODUCTS] === 0) return;
  for (let b = 0; b < ORDER; b++) {
    let total = 0;
    for (let at = 0; at < PRODUCTS; at++) total += table[b * PRODUCTS + at] * products[column * PRODUCTS + at];
    flow[to * ORDER + b] += total;
  }
}

function placesOf(columns: number[], size: number): Int32Array {
  const place = new Int32Array(size).fill(-1);
  columns.forEach((column, at) => (place[column] = at));
  return place;
}

/** For each moment of the flow into a node: what it adds to the flows into the other nodes within the same cell. */
function withinCell(
  row: Row,
  place: Int32Array,
  table: Float64Array,
  scratch: SparseRow,
  store: RowStore,
  meter: WorkMeter,
): SparseRow[] {
  const { columns, cells, values } = row;
  return Array.from({ length: ORDER }, (_, a) => {
    let count = 0;
    for (let entry = 0; entry < cells.length && cells[entry] === 0; entry++)
      for (let b = 0; place[columns[entry]] >= 0 && b < ORDER; b++) {
        let total = 0;
        for (let r = 0; r < DELAY_MOMENTS; r++)
          total += table[b * PRODUCTS + r * ORDER + a] * values[entry * DELAY_MOMENTS + r];
        scratch.columns[count] = place[columns[entry]] * ORDER + b;
        scratch.values[count++] = total;
      }
    meter.charge(500 + 20 * count);
    return store.row(scratch, count);
  });
}

/**
 * A flow that is delayed by a share of a cell falls partly in the same cell and partly in the next. For each of the two:
 * by its moment b, the delay's moment r and the flow's moment a, the factor of the product of the last two.
 */
function delayTables(): Float64Array[] {
  const width = DELAY_MOMENTS;
  const { points, weights } = gaussRule(width);
  return [0, 1].map((cell) => {
    const table = new Float64Array(ORDER * ORDER * width);
    points.forEach((delay, i) => {
      const [start, length] = cell === 0 ? [0, 1 - delay] : [1 - delay, delay];
      const ofDelay = legendre(delay, width);
      points.forEach((point, j) => {
        const time = start + length * point;
        const [before, after] = [legendre(time, ORDER), legendre(time + delay - cell, ORDER)];
        const weight = weights[i] * weights[j] * length;
        for (let b = 0, at = 0; b < ORDER; b++)
          for (let r = 0; r < width; r++)
            for (let a = 0; a < ORDER; a++)
              table[at++] += weight * (2 * a + 1) * (2 * r + 1) * before[a] * after[b] * ofDelay[r];
      });
    });
    return table;
  });
}
