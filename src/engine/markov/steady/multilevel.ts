// Multilevel aggregation for an irreducible CTMC. Gauss-Seidel balances each state against its neighbours, and ever
// coarser chains move probability between distant or weakly linked parts. Coarse rates are sums of positive terms.
// With a leak from every state, the same levels solve x (leak - Q) = source for any CTMC.
// Source: Horton, "On the Multi-Level Solution Algorithm for Markov Chains" (abstract, mgnet.org).

import { passCost, type Chain } from '../chain.ts';
import { addScaled, normalise } from '../vectors.ts';
import { FLOOR, UNDERFLOWED, type FixedPointIteration } from './accelerated-iteration.ts';
import { Aggregation } from './aggregation.ts';
import { GthElimination } from './gth.ts';
import { planElimination } from './elimination-plan.ts';
import type { Fronts } from './fronts.ts';
import { Factors } from './multifrontal.ts';
import { plusNetFlow, type RightHandSide } from './right-hand-side.ts';

const COARSEST_SIZE = 100;
/** A level is visited twice for each visit of the one above, once it is this much cheaper than the last such level. */
const SHRINKAGE = 2.5;
/** Groups follow the flows, which change much in the first rounds and little after. */
const REGROUP_AT = new Set([0, 2, 5, 10, 20, 40, 80, 160]);
const UNLIMITED = { operations: Infinity, entries: Infinity };

interface Level {
  chain: Chain;
  /** By arc. */
  rates: Float64Array;
  aggregation: Aggregation;
  /** Those by which the groups were formed. */
  weights: Float64Array;
  /** A state with most of the weight, or -1. Its equation follows from the others, and is mostly rounding error. */
  dominant: number;
  /** Of the next level. */
  visits: number;
}

/** Improves, in place, a solution for a source. */
export type LinearCycle = (solution: Float64Array, source: Float64Array) => void;

export class Multilevel implements FixedPointIteration {
  private readonly chain: Chain;
  private readonly leak: number;
  private levels: Level[] = [];
  private coarsest!: { chain: Chain; fronts: Fronts; weights: Float64Array };

  constructor(chain: Chain, leak = 0) {
    this.chain = chain;
    this.leak = leak;
  }

  adapt(distribution: Float64Array, round: number): boolean {
    if (REGROUP_AT.has(round)) this.regroup(distribution);
    return REGROUP_AT.has(round);
  }

  /** With a leak, there must be a source with no negative entry. */
  improve(distribution: Float64Array, source?: Float64Array, depth = 0): void {
    if (depth === this.levels.length) {
      const vector = source ? this.factors().solve(source) : this.direct().stationary(distribution)?.vector;
      (vector ?? distribution).forEach((value, state) => (distribution[state] = value + FLOOR));
      return;
    }
    const level = this.levels[depth];
    const { group, share } = level.aggregation;
    const given = source ?? new Float64Array(group.length);
    smooth(level, distribution, 1, given, this.leak, FLOOR, -1);
    const totals = level.aggregation.lump(distribution);
    const coarseSource = source && level.aggregation.gather(source);
    for (let visit = 0; visit < level.visits; visit++) this.improve(totals, coarseSource, depth + 1);
    for (let state = 0; state < group.length; state++) distribution[state] = share[state] * totals[group[state]];
    smooth(level, distribution, -1, given, this.leak, FLOOR, -1);
    if (!source) normalise(distribution);
  }

  sensitivityIteration(source: RightHandSide, stationary: Float64Array): (sensitivity: Float64Array) => void {
    this.regroup(stationary);
    const direct = this.direct();
    const weights = normalise(this.coarsest.weights);
    const cycle = this.linearCycle((given) => direct.estimateSensitivity(given, weights));
    return (sensitivity) => {
      const change = new Float64Array(sensitivity.length);
      cycle(change, plusNetFlow(source, this.chain, sensitivity).high);
      addScaled(sensitivity, change, 1);
    };
  }

  /** For a chain with a leak, and solutions that are shared within the present groups much as these weights are. */
  leakingCycle(weights: Float64Array): LinearCycle {
    this.levels.reduce((fine, level) => level.aggregation.lump((level.weights = fine)), weights);
    const factors = this.factors();
    return this.linearCycle((given) => factors.solve(given));
  }

  private linearCycle(solveCoarsest: (source: Float64Array) => Float64Array | undefined): LinearCycle {
    const { levels, leak } = this;
    const [residuals, changes] = [0, 1].map(() =>
      levels.map(({ aggregation }) => new Float64Array(aggregation.coarse.size)),
    );
    const correct = (solution: Float64Array, given: Float64Array, depth: number): void => {
      if (depth === levels.length) return solution.set(solveCoarsest(given) ?? solution);
      const level = levels[depth];
      const { weights, dominant, visits } = level;
      const { group, share } = level.aggregation;
      const change = changes[depth].fill(0);
      smooth(level, solution, 1, given, leak, 0, dominant);
      gatherResidual(level, solution, given, leak, residuals[depth].fill(0));
      for (let visit = 0; visit < visits; visit++) correct(change, residuals[depth], depth + 1);
      // Weights near the floor are not in balance, and correcting by them would diverge.
      for (let state = 0; state < group.length; state++)
        if (weights[state] > UNDERFLOWED) solution[state] += share[state] * change[group[state]];
      smooth(level, solution, -1, given, leak, 0, dominant);
    };
    return (solution, source) => correct(solution, source, 0);
  }

  private direct(): GthElimination {
    const { chain, fronts } = this.coarsest;
    return new GthElimination(chain, () => fronts);
  }

  private factors(): Factors {
    return new Factors(this.coarsest.chain, this.coarsest.fronts, { leak: this.leak });
  }

  /** Builds the levels anew. */
  regroup(distribution: Float64Array): void {
    let { chain } = this;
    let rates = this.levels[0]?.rates ?? ratesByArc(chain);
    let weights: Float64Array = distribution.map((value) => value + FLOOR);
    let repeatedCost = passCost(chain);
    this.levels = [];
    while (chain.size > COARSEST_SIZE) {
      const aggregation = new Aggregation(chain, weights, this.leak);
      const { coarse } = aggregation;
      const repeats = coarse.size > COARSEST_SIZE && passCost(coarse) * SHRINKAGE <= repeatedCost;
      if (repeats) repeatedCost = passCost(coarse);
      const dominant = this.leak > 0 ? -1 : weights.findIndex((weight) => weight > 0.5);
      this.levels.push({ chain, rates, aggregation, weights, dominant, visits: repeats ? 2 : 1 });
      weights = aggregation.lump(weights);
      [chain, rates] = [coarse, coarse.rates];
    }
    this.coarsest = { chain, weights, fronts: planElimination(chain, UNLIMITED) as Fronts };
  }
}

function ratesByArc({ rateIndex, rates }: Chain): Float64Array {
  const byArc = new Float64Array(rateIndex.length);
  for (let arc = 0; arc < byArc.length; arc++) byArc[arc] = rates[rateIndex[arc]];
  return byArc;
}

/** A Gauss-Seidel sweep, forward or backward, which adds `floor` to each state. */
function smooth(
  { chain, rates }: Level,
  vector: Float64Array,
  stride: 1 | -1,
  given: Float64Array,
  leak: number,
  floor: number,
  skipped: number,
): void {
  const { size, start, source, exitRate } = chain;
  for (let left = size, state = stride > 0 ? 0 : size - 1; left > 0; left--, state += stride) {
    if (state === skipped) continue;
    let flow = given[state];
    for (let arc = start[state], end = start[state + 1]; arc < end; arc++) flow += rates[arc] * vector[source[arc]];
    vector[state] = flow / (exitRate[state] + leak) + floor;
  }
}

/** Adds each state's residual to its group's. */
function gatherResidual(
  { chain, rates, aggregation: { group } }: Level,
  vector: Float64Array,
  given: Float64Array,
  leak: number,
  totals: Float64Array,
): void {
  const { size, start, source, exitRate } = chain;
  for (let state = 0; state < size; state++) {
    let flow = 0;
    for (let arc = start[state], end = start[state + 1]; arc < end; arc++) flow += rates[arc] * vector[source[arc]];
    totals[group[state]] += given[state] + (flow - (exitRate[state] + leak) * vector[state]);
  }
}
