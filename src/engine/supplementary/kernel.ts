// The semi-Markov kernel of the net, observed whenever a timed transition fires. Its states are the nodes of each age
// class's meshes. The ages after a firing fall between nodes, and their chance is shared out by polynomial interpolation,
// so some entries are negative. This is the Nyström method for the integral equations of supplementary variables.
// Source: Wikipedia, "Nyström method".

import { stronglyConnected } from '../markov/tarjan.ts';
import { EXACT, type AgeClass, type AgeClasses, type Branch, type Event } from './age-classes.ts';
import type { Configuration } from './configurations.ts';
import { legendre } from './legendre.ts';
import type { Mesh } from './mesh.ts';
import { ORDER, type Resolution } from './resolution.ts';
import { RowStore, type SparseRow } from './row-store.ts';
import { addKnots, Sojourn, type SojournSink } from './sojourn.ts';
import type { WorkMeter } from './work-meter.ts';

/** A flow that is a polynomial in time, delayed by a share of a cell, has moments of twice the degree in that share. */
export const DELAY_MOMENTS = 2 * ORDER;

/** A total that the measures read: the time spent in a configuration, or the firings of a timed transition in it. */
export interface Tally {
  configuration: Configuration;
  /** As `Configurations.after` takes it. */
  firing?: number;
}

export const isStay = (tally?: Tally): boolean => tally !== undefined && tally.firing === undefined;

export interface KernelNode {
  ageClass: AgeClass;
  x: Float64Array;
  /** The time at which it is entered, if its class knows that. */
  time?: number;
}

/** For each entry: its column, the cell of time in which it falls, and `width` Legendre moments within that cell. */
export interface Row extends SparseRow {
  cells: Int32Array;
  width: number;
}

export type Condition = (configuration: Configuration) => boolean;

interface ClassNodes {
  meshes: Mesh[];
  /** By the indices of the coordinates' nodes, taken as digits: the column, plus 1. */
  columns: Int32Array;
}

export class Kernel implements SojournSink {
  readonly resolution: Resolution;
  /** By column, which is either a node with its row, or a tally. */
  readonly nodes: (KernelNode | undefined)[] = [];
  readonly rows: Row[] = [];
  readonly tallies = new Map<number, Tally>();
  readonly initial = new Map<number, number>();
  /** By the id of a class: those that follow it. */
  readonly successors: Set<number>[] = [];
  private readonly classes: AgeClasses;
  private readonly stops?: Condition;
  private readonly meter: WorkMeter;
  private readonly store = new RowStore();
  private readonly ofClass: ClassNodes[] = [];
  private readonly tallyColumns: number[][] = [];

  // The row that is being built, and its current part.
  private node!: KernelNode;
  private width = 1;
  private size = 0;
  private columns = new Int32Array(1024);
  private cells = new Int32Array(1024);
  private values = new Float64Array(DELAY_MOMENTS * 1024);
  /** By column: where its latest entry is, if that belongs to this row. */
  private readonly entryOf: number[] = [];
  private leaving = 0;
  private cell = 0;
  private times: Float64Array = new Float64Array(1);
  private count = 1;
  private readonly moments = Array.from({ length: 12 }, () => new Float64Array(DELAY_MOMENTS).fill(1));
  private readonly weights: Float64Array;
  private readonly elements: number[] = [];
  private product = new Float64Array(0);
  private block = new Float64Array(0);
  private indices = new Int32Array(0);

  /** The net stays for ever in a configuration that `stops` accepts. */
  constructor(classes: AgeClasses, resolution: Resolution, meter: WorkMeter, stops?: Condition) {
    this.classes = classes;
    this.resolution = resolution;
    this.stops = stops;
    this.meter = meter;
    this.weights = new Float64Array(resolution.fineness.degree + 1);
    for (const { to, chance } of classes.initial(resolution.grid !== undefined)) {
      const column = this.columnOf(to, 0);
      this.initial.set(column, (this.initial.get(column) ?? 0) + chance);
    }
    const sojourn = new Sojourn(resolution, this, meter);
    for (let column = 0; column < this.nodes.length; column++)
      if (this.nodes[column]) this.rows[column] = this.buildRow(column, sojourn);
  }

  addCuts(event: Event | undefined, end: number, cuts: number[]): void {
    const { x, time = 0 } = this.node;
    const { grid } = this.resolution;
    if (!event && grid)
      for (let cell = Math.floor(time / grid.step) + 1; cell * grid.step - time < end; cell++)
        cuts.push(cell * grid.step - time);
    for (const { to, coordinates } of event?.outcome().branches ?? [])
      this.nodesOf(to).meshes.forEach(({ edges }, at) => {
        const { from, moves, shift } = coordinates[at];
        if (moves) addKnots(edges, (from === EXACT ? 0 : x[from]) + shift, end, cuts);
      });
  }

  begin(times: Float64Array, count: number): void {
    const { grid } = this.resolution;
    this.times = times;
    this.count = count;
    if (!grid) return;
    const { time = 0 } = this.node;
    this.cell = Math.floor((time + times[count >> 1]) / grid.step + 1e-10);
    for (let q = 0; q < count; q++) legendre((time + times[q]) / grid.step - this.cell, this.width, this.moments[q]);
  }

  stay(durations: Float64Array): void {
    this.addSum(this.tallyColumn(), durations, 1);
  }

  leave(event: Event, chances: Float64Array): void {
    const { fired, branches } = event.outcome();
    for (let q = 0; q < this.count; q++) this.leaving += chances[q];

    for (const { firing, chance } of fired) this.addSum(this.tallyColumn(firing), chances, chance);
    const successors = this.successors[this.node.ageClass.id];
    for (const branch of branches) {
      successors.add(branch.to.id);
      if (this.nodesOf(branch.to).meshes.length > 0) this.interpolate(branch, chances);
      else this.addSum(this.columnOf(branch.to, 0), chances, branch.chance);
    }
  }

  private buildRow(column: number, sojourn: Sojourn): Row {
    const { grid, horizon } = this.resolution;
    const { ageClass, x, time } = (this.node = this.nodes[column]!);
    const width = (this.width = !grid ? 1 : time === undefined ? DELAY_MOMENTS : ORDER);
    this.size = this.leaving = 0;
    const events = this.isStopped(ageClass) ? NO_EVENTS : this.classes.eventsOf(ageClass);
    const isFinal = events.rates.length + events.densities.length + events.fixed.length === 0;
    const limit = horizon - (time ?? 0);
    const stay = this.tallyColumn();
    let factor = 1;
    if (isFinal && !grid) for (const own of [column, stay]) this.values[this.entry(own)] = 1;
    else if (limit > 1e-9 * (grid?.step ?? 0) && sojourn.follow(ageClass, events, x, limit) && this.leaving > 0)
      factor = 1 / this.leaving;
    const { size, store, columns } = this;
    const values = store.doubles(this.values, size * width);
    // What the quadrature gains or loses would add up over many firings.
    for (let entry = 0; factor !== 1 && entry < size; entry++)
      if (columns[entry] !== stay) for (let r = 0; r < width; r++) values[entry * width + r] *= factor;
    this.meter.hold(size * (8 + 8 * width), column === 0);
    this.meter.charge(2000 + size * (20 + 20 * width));
    return {
      columns: store.integers(columns, size),
      cells: store.integers(this.cells, grid ? size : 0),
      values,
      width,
    };
  }

  private interpolate({ to, chance, coordinates }: Branch, chances: Float64Array): void {
    const { times, count, width, weights, elements } = this;
    const { x } = this.node;
    const { meshes, columns } = this.ofClass[to.id];
    const order = weights.length;
    let size = 1;
    for (let d = 0; d < meshes.length; d++) size *= order;
    this.meter.charge(count * (60 * meshes.length + size * (2 + 1.5 * width)) + size * (15 + 2 * width));
    if (this.product.length < size) {
      this.product = new Float64Array(size);
      this.block = new Float64Array(DELAY_MOMENTS * size);
      this.indices = new Int32Array(size);
    }
    const { product, block, indices } = this;
    block.fill(0, 0, size * width);
    for (let q = 0; q < count; q++) {
      product[0] = chance * chances[q];
      for (let d = 0, filled = 1; d < meshes.length; d++, filled *= order) {
        const { from, moves, shift } = coordinates[d];
        const base = (from === EXACT ? 0 : x[from]) + shift;
        if (q === 0) elements[d] = meshes[d].elementAt(moves ? base + times[count >> 1] : base);
        meshes[d].weigh(elements[d], moves ? base + times[q] : base, weights);
        for (let k = order - 1; k >= 0; k--)
          for (let at = 0; at < filled; at++) product[k * filled + at] = product[at] * weights[k];
      }
      const moments = this.moments[q];
      if (width === 1) for (let at = 0; at < size; at++) block[at] += product[at];
      // Four moments at a time, since most of the time is spent here.
      for (let r = 0; r + 3 < width; r += 4) {
        const first = moments[r];
        const second = moments[r + 1];
        const third = moments[r + 2];
        const fourth = moments[r + 3];
        for (let at = 0, to = r; at < size; at++, to += width) {
          const share = product[at];
          block[to] += share * first;
          block[to + 1] += share * second;
          block[to + 2] += share * third;
          block[to + 3] += share * fourth;
        }
      }
    }
    indices[0] = 0;
    for (let d = 0, filled = 1, stride = 1; d < meshes.length; stride *= meshes[d++].nodes.length, filled *= order)
      for (let k = order - 1, first = meshes[d].first[elements[d]]; k >= 0; k--)
        for (let at = 0; at < filled; at++) indices[k * filled + at] = indices[at] + (first + k) * stride;
    for (let at = 0; at < size; at++) {
      if (block[at * width] === 0) continue;
      const index = indices[at];
      const start = this.entry(columns[index] > 0 ? columns[index] - 1 : this.columnOf(to, index));
      const { values } = this;
      for (let r = 0; r < width; r++) values[start + r] += block[at * width + r];
    }
  }

  private addSum(column: number, weights: Float64Array, factor: number): void {
    const start = this.entry(column);
    const { values, moments, width, count } = this;
    for (let q = 0; q < count; q++)
      for (let r = 0; r < width; r++) values[start + r] += factor * weights[q] * moments[q][r];
  }

  /** Where the values of the column are for the current cell. It may replace `values`. */
  private entry(column: number): number {
    const { width, cell } = this;
    let entry = this.entryOf[column];
    if (entry < this.size && this.columns[entry] === column && this.cells[entry] === cell) return entry * width;
    if (this.size === this.columns.length) {
      const { columns, cells, values } = this;
      (this.columns = new Int32Array(2 * columns.length)).set(columns);
      (this.cells = new Int32Array(2 * cells.length)).set(cells);
      (this.values = new Float64Array(2 * values.length)).set(values);
    }
    this.entryOf[column] = entry = this.size++;
    this.columns[entry] = column;
    this.cells[entry] = cell;
    for (let r = 0; r < width; r++) this.values[entry * width + r] = 0;
    return entry * width;
  }

  private isStopped({ configuration }: AgeClass): boolean {
    return this.stops?.(configuration) ?? false;
  }

  private nodesOf(ageClass: AgeClass): ClassNodes {
    if (this.ofClass[ageClass.id]) return this.ofClass[ageClass.id];
    // Once the net has stopped, the ages no longer matter, but the time does.
    const isNeeded = !this.isStopped(ageClass) || (ageClass.elapsed?.coordinate ?? EXACT) !== EXACT;
    const length = isNeeded ? ageClass.dimensions : 0;
    const meshes = Array.from({ length }, (_, coordinate) => this.resolution.meshOf(ageClass, coordinate));
    const size = meshes.reduce((all, { nodes }) => all * nodes.length, 1);
    // In many dimensions the rows are sure to cost much more, and charging for them now ends a hopeless attempt early.
    this.meter.charge(1000 + size * (length > 2 ? 30 * 4 ** length : 20));
    this.successors[ageClass.id] = new Set();
    return (this.ofClass[ageClass.id] = { meshes, columns: new Int32Array(size) });
  }

  private columnOf(ageClass: AgeClass, index: number): number {
    const { meshes, columns } = this.nodesOf(ageClass);
    if (columns[index] > 0) return columns[index] - 1;
    let digits = index;
    const x = Float64Array.from(meshes, ({ nodes }) => {
      const age = nodes[digits % nodes.length];
      digits = Math.floor(digits / nodes.length);
      return age;
    });
    const { elapsed } = ageClass;
    const time = elapsed && (elapsed.coordinate === EXACT ? 0 : x[elapsed.coordinate]) + elapsed.offset;
    return (columns[index] = this.addColumn({ ageClass, x, time }) + 1) - 1;
  }

  private tallyColumn(firing?: number): number {
    const { configuration } = this.node.ageClass;
    const known = (this.tallyColumns[configuration.id] ??= []);
    const key = (firing ?? -1) + 1;
    if (known[key] === undefined) this.tallies.set((known[key] = this.addColumn()), { configuration, firing });
    return known[key];
  }

  private addColumn(node?: KernelNode): number {
    this.entryOf.push(0);
    return this.nodes.push(node) - 1;
  }
}

const NO_EVENTS = { rates: [], densities: [], fixed: [] };

/**
 * Sorts columns so that most entries lead forwards, which keeps an elimination sparse. Classes that are never returned to
 * come first, and within a cycle of classes the younger ages.
 */
export function byAge({ nodes, successors }: Kernel, columns: number[]): number[] {
  const lists = Array.from(successors, (own) => [...(own ?? [])]);
  const start = new Uint32Array(lists.length + 1);
  lists.forEach(({ length }, id) => (start[id + 1] = start[id] + length));
  const { component } = stronglyConnected({ size: lists.length, start, target: Uint32Array.from(lists.flat()) });
  const ranks = nodes.map((node) => (node ? component[node.ageClass.id] : 0));
  const keys = nodes.map((node) => (node?.x.length ? (node.time ?? Math.max(...node.x)) : Number.MAX_VALUE));
  return columns.toSorted((a, b) => ranks[b] - ranks[a] || keys[a] - keys[b]);
}
