import { buildChain, type AddArc, type Chain } from '../markov/chain.ts';
import { withRoom } from './buffers.ts';
import type { Graph } from './graph.ts';
import { LabelTable } from './label-table.ts';
import type { AbsorptionProbabilities } from './absorption-probabilities.ts';
import { needsRatesByArc, RowLog, type Rows } from './row-log.ts';
import { SparseRow } from './sparse-row.ts';

export interface TangibleChain {
  chain: Chain;
  initial: Float64Array;
  dead: Uint32Array;
}

/** Builds a chain a state at a time, sending each timed arc on to the states in which its target ends. */
export class ChainWriter {
  readonly log = new RowLog();
  readonly row = new SparseRow();
  private readonly dead: number[] = [];
  private readonly restartRate: number;
  private readonly rates = new LabelTable();
  private readonly end = new Uint32Array(1);
  private labels = new Uint32Array(64);

  constructor(restartRate: number) {
    this.restartRate = restartRate;
  }

  /** Writes the next state, from row `index` of `rows`. Marking 0 of `absorption` is the initial one. */
  addState(rows: Rows, index: number, labelValue: Float64Array, absorption: AbsorptionProbabilities): void {
    const { row } = this;
    if (this.gather(rows, index, labelValue, absorption)) this.dead.push(this.log.rows);
    if (row.length > this.labels.length) this.labels = withRoom(this.labels, row.length);
    const { labels } = this;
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

  /** The whole chain, whose states are these markings of a graph. */
  write(graph: Graph, markings: Uint32Array, absorption: AbsorptionProbabilities): TangibleChain {
    for (const marking of markings) {
      this.addState(graph, marking, graph.labelValue, absorption);
      if (needsRatesByArc(this.rates.size, this.log.arcs)) return this.writeByArc(graph, markings, absorption);
    }
    return this.finish(absorption);
  }

  /** Call when every state has been added. */
  finish(absorption: AbsorptionProbabilities): TangibleChain {
    const chain = this.log.toChain(this.rates.values.subarray(0, this.rates.size));
    return { chain, initial: this.initial(chain.size, absorption), dead: Uint32Array.from(this.dead) };
  }

  /** Where few rates are alike, it is cheaper to work out each row twice than to store it on the way to the chain. */
  private writeByArc(graph: Graph, markings: Uint32Array, absorption: AbsorptionProbabilities): TangibleChain {
    const { row } = this;
    const dead = new Set<number>();
    const chain = buildChain(markings.length, (add: AddArc) => {
      for (let state = 0; state < markings.length; state++) {
        if (this.gather(graph, markings[state], graph.labelValue, absorption)) dead.add(state);
        for (let at = 0; at < row.length; at++) if (row.values[at] !== 0) add(state, row.states[at], row.values[at]);
        row.length = 0;
      }
    });
    return { chain, initial: this.initial(chain.size, absorption), dead: Uint32Array.from(dead) };
  }

  /** Puts a state's arcs in `row`, and says whether its marking is dead. */
  private gather(rows: Rows, index: number, labelValue: Float64Array, absorption: AbsorptionProbabilities): boolean {
    const { start, target, label } = rows;
    for (let arc = start[index]; arc < start[index + 1]; arc++)
      absorption.addArcTo(this.row, arc, target[arc], labelValue[label[arc]]);
    const isDead = start[index] === start[index + 1];
    if (isDead && this.restartRate > 0) absorption.addTo(this.row, 0, this.restartRate);
    return isDead;
  }

  private initial(states: number, absorption: AbsorptionProbabilities): Float64Array {
    const { row } = this;
    const initial = new Float64Array(states);
    absorption.addTo(row, 0, 1);
    for (let at = 0; at < row.length; at++) initial[row.states[at]] = row.values[at];
    return initial;
  }
}
