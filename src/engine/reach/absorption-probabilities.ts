// For each vanishing marking, the distribution of the tangible state in which its immediate firings end. It solves D =
// PD + E in topological order. The derivative solves the same system with another right side: D' = PD' + P'D + E'.

import { withRoom } from './buffers.ts';
import type { SparseRow } from './sparse-row.ts';
import type { Loop, VanishingOrder } from './vanishing-order.ts';

/** What makes one set of probabilities the derivative of another. */
interface Differentiation {
  of: AbsorptionProbabilities;
  /** By arc, the derivative of its rate or probability. */
  arcChange: Float64Array;
}

export class AbsorptionProbabilities {
  private readonly order: VanishingOrder;
  private readonly change?: Differentiation;
  private readonly first: Uint32Array;
  private readonly end: Uint32Array;
  private states = new Uint32Array(256);
  private values = new Float64Array(256);
  private length = 0;

  /** `row` is scratch space. */
  constructor(order: VanishingOrder, row: SparseRow, change?: Differentiation) {
    this.order = order;
    this.change = change;
    this.first = new Uint32Array(order.graph.stateOf.length);
    this.end = new Uint32Array(order.graph.stateOf.length);
    for (const item of order.items) {
      if (item < 0) this.resolveLoop(order.loops[~item], row);
      else this.resolve(item, row);
    }
  }

  /** Adds the marking's distribution, times `scale`, to a row. */
  addTo(row: SparseRow, marking: number, scale: number): void {
    const state = this.order.graph.stateOf[marking];
    if (state < 0)
      for (let at = this.first[marking]; at < this.end[marking]; at++)
        row.add(this.states[at], scale * this.values[at]);
    else if (!this.change) row.add(state, scale);
  }

  /** Adds what an arc of this rate or probability brings to its source's row. */
  addArcTo(row: SparseRow, arc: number, target: number, value: number): void {
    this.addTo(row, target, value);
    if (this.change && this.change.arcChange[arc] !== 0) this.change.of.addTo(row, target, this.change.arcChange[arc]);
  }

  private resolve(marking: number, row: SparseRow): void {
    const { start, target, stateOf } = this.order.graph;
    const next = target[start[marking]];
    if (start[marking + 1] - start[marking] === 1 && stateOf[next] < 0) {
      this.first[marking] = this.first[next];
      this.end[marking] = this.end[next];
      return;
    }
    this.gather(marking, row);
    this.keep(marking, row);
  }

  /** Members of an unsolved loop have empty distributions, so within one this gives the right side. */
  private gather(marking: number, row: SparseRow): void {
    const { start, target, label, labelValue } = this.order.graph;
    const total = this.order.totalWeight(marking);
    for (let arc = start[marking]; arc < start[marking + 1]; arc++)
      this.addArcTo(row, arc, target[arc], labelValue[label[arc]] / total);
  }

  private resolveLoop({ members, solver }: Loop, row: SparseRow): void {
    const columns = new Map<number, Float64Array>();
    members.forEach((marking, index) => {
      this.gather(marking, row);
      for (let at = 0; at < row.length; at++) {
        const column = columns.get(row.states[at]) ?? new Float64Array(members.length);
        columns.set(row.states[at], column);
        column[index] = row.values[at];
      }
      row.length = 0;
    });
    for (const column of columns.values()) solver.solve(column);
    members.forEach((marking, index) => {
      for (const [state, column] of columns) row.add(state, column[index]);
      this.keep(marking, row);
    });
  }

  private keep(marking: number, row: SparseRow): void {
    if (this.length + row.length > this.states.length) {
      this.states = withRoom(this.states, this.length + row.length);
      this.values = withRoom(this.values, this.length + row.length);
    }
    const { states, values } = this;
    for (let at = 0; at < row.length; at++) {
      states[this.length + at] = row.states[at];
      values[this.length + at] = row.values[at];
    }
    this.first[marking] = this.length;
    this.end[marking] = this.length += row.length;
    row.length = 0;
  }
}
