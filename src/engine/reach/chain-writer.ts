import type { Chain } from '../markov/chain.ts';
import { withRoom } from './buffers.ts';
import { LabelTable } from './label-table.ts';
import type { Outcomes } from './outcomes.ts';
import { RowLog, type Rows } from './row-log.ts';
import { SparseRow } from './sparse-row.ts';

/** Builds a chain a state at a time, sending each timed arc on to the states in which its target ends. */
export class ChainWriter {
  readonly log = new RowLog();
  readonly row = new SparseRow();
  readonly dead: number[] = [];
  private readonly restartRate: number;
  private readonly rates = new LabelTable();
  private readonly end = new Uint32Array(1);
  private labels = new Uint32Array(64);

  constructor(restartRate: number) {
    this.restartRate = restartRate;
  }

  /** Writes the next state, from row `index` of `rows`. Marking 0 of the outcomes is the initial one. */
  addState({ start, target, label }: Rows, index: number, labelValue: Float64Array, outcomes: Outcomes): void {
    const { row } = this;
    for (let arc = start[index]; arc < start[index + 1]; arc++)
      outcomes.addArcTo(row, arc, target[arc], labelValue[label[arc]]);
    if (start[index] === start[index + 1]) {
      this.dead.push(this.log.rows);
      if (this.restartRate > 0) outcomes.addTo(row, 0, this.restartRate);
    }
    const labels = (this.labels = withRoom(this.labels, row.length));
    let arcs = 0;
    for (let at = 0; at < row.length; at++) {
      if (row.values[at] === 0) continue;
      row.states[arcs] = row.states[at];
      labels[arcs++] = this.rates.intern(0, row.values[at]);
    }
    this.end[0] = arcs;
    this.log.append(this.end, 1, row.states, labels, this.rates.size);
    row.length = 0;
  }

  /** The initial distribution over `size` states. */
  initial(outcomes: Outcomes, size: number): Float64Array {
    outcomes.addTo(this.row, 0, 1);
    return this.row.takeDense(size);
  }

  finish(): Chain {
    return this.log.toChain(this.rates.values.subarray(0, this.rates.size));
  }
}
