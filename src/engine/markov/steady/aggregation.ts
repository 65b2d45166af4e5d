// One level of multilevel.ts: states grouped in pairs or a few more, and the chain between the groups.

import { inflow, reverse, type Chain } from '../chain.ts';

/** A link counts as strong if it carries this share of the flow on one end's strongest link, or of all the other end's. */
const STRONG = 0.35;
const NONE = -1;

export class Aggregation {
  readonly group: Int32Array;
  readonly coarse: Chain;
  /** By state, its share of its group's weight at the last `lump`. */
  readonly share: Float64Array;
  private readonly fine: Chain;
  /** By arc, the coarse arc that it adds to, or NONE within a group. */
  private readonly coarseArc: Int32Array;

  constructor(fine: Chain, weights: Float64Array, leak: number) {
    const { group, count } = pairUp(fine, weights, leak);
    this.fine = fine;
    this.group = group;
    this.share = new Float64Array(fine.size);
    this.coarseArc = new Int32Array(fine.source.length);
    this.coarse = this.connect(count);
  }

  /** Sums a vector over each group. */
  gather(vector: Float64Array): Float64Array {
    const { group } = this;
    const totals = new Float64Array(this.coarse.size);
    for (let state = 0; state < group.length; state++) totals[group[state]] += vector[state];
    return totals;
  }

  /** Sets the coarse rates for these positive weights within the groups, and returns the weight of each group. */
  lump(weights: Float64Array): Float64Array {
    const { group, share, coarse, coarseArc } = this;
    const { source, rateIndex, rates } = this.fine;
    const totals = this.gather(weights);
    for (let state = 0; state < group.length; state++) share[state] = weights[state] / totals[group[state]];
    const lumped = coarse.rates.fill(0);
    for (let arc = 0; arc < source.length; arc++)
      if (coarseArc[arc] !== NONE) lumped[coarseArc[arc]] += share[source[arc]] * rates[rateIndex[arc]];
    coarse.exitRate.fill(0);
    for (let arc = 0; arc < lumped.length; arc++) coarse.exitRate[coarse.source[arc]] += lumped[arc];
    return totals;
  }

  private connect(size: number): Chain {
    const { fine, group, coarseArc } = this;
    const firstMember = new Int32Array(size).fill(NONE);
    const nextMember = new Int32Array(fine.size);
    for (let state = fine.size - 1; state >= 0; state--) {
      nextMember[state] = firstMember[group[state]];
      firstMember[group[state]] = state;
    }
    const start = new Uint32Array(size + 1);
    const source = new Uint32Array(fine.source.length);
    const lastArcFrom = new Int32Array(size).fill(NONE);
    let arcs = 0;
    for (let to = 0; to < size; start[++to] = arcs)
      for (let state = firstMember[to]; state !== NONE; state = nextMember[state])
        for (let arc = fine.start[state]; arc < fine.start[state + 1]; arc++) {
          const from = group[fine.source[arc]];
          if (from !== to && lastArcFrom[from] < start[to]) source[(lastArcFrom[from] = arcs++)] = from;
          coarseArc[arc] = from === to ? NONE : lastArcFrom[from];
        }
    const rateIndex = new Uint32Array(arcs).map((_, arc) => arc);
    const [rates, exitRate] = [new Float64Array(arcs), new Float64Array(size)];
    return { size, start, source: source.slice(0, arcs), rateIndex, rates, exitRate };
  }
}

/**
 * Joins each state to a neighbour with which it exchanges much of its flow. So a group never spans a weak link until
 * one side of that link has shrunk to a single state, and slow exchanges are settled on the coarse chains.
 */
function pairUp(chain: Chain, weights: Float64Array, leak: number): { group: Int32Array; count: number } {
  const { size } = chain;
  const rows = reverse(chain);
  const group = new Int32Array(size).fill(NONE);
  const flow = new Float64Array(size);
  /** No state joins a group through one that did so itself, or a group could run the length of the chain. */
  const joined = new Uint8Array(size);
  const neighbours: number[] = [];
  const outflow = (state: number): number => weights[state] * (chain.exitRate[state] + leak);
  // Sweeps alone settle the states that are fed mostly from outside the chain, so those share one group.
  for (let state = 0; leak > 0 && state < size; state++)
    if (inflow(chain, weights, state) <= STRONG * outflow(state)) group[state] = 0;
  let count = group.includes(0) ? 1 : 0;
  for (let state = 0; state < size; state++) {
    if (group[state] !== NONE) continue;
    neighbours.length = 0;
    for (const side of [chain, rows])
      for (let arc = side.start[state]; arc < side.start[state + 1]; arc++) {
        const other = side.source[arc];
        neighbours.push(other);
        flow[other] += weights[side === chain ? other : state] * side.rates[side.rateIndex[arc]];
      }
    let [strongest, free] = [neighbours[0], NONE];
    for (const other of neighbours) if (flow[other] > flow[strongest]) strongest = other;
    for (const other of neighbours) {
      const needed = STRONG * Math.min(flow[strongest], 2 * outflow(other));
      if (group[other] === NONE && flow[other] >= needed && (free === NONE || flow[other] > flow[free])) free = other;
    }
    if (free !== NONE) group[state] = group[free] = count++;
    else if (joined[strongest]) group[state] = count++;
    else [group[state], joined[state]] = [group[strongest], 1];
    for (const other of neighbours) flow[other] = 0;
  }
  return { group, count };
}
