// The resolvent v (I - h Q)^-1 of a CTMC, which says where the weights v are after an exponential time of mean h. It is
// applied by elimination if that is affordable, and otherwise by multilevel-resolvent.ts.

import { passCost, type Chain } from '../chain.ts';
import type { SolverContext } from '../solver-context.ts';
import { planElimination } from '../steady/elimination-plan.ts';
import { Factors } from '../steady/multifrontal.ts';
import type { Fronts } from '../steady/fronts.ts';
import { scale } from '../vectors.ts';
import { MultilevelResolvent, type Resolvent } from './multilevel-resolvent.ts';

/** Elimination is used if it costs no more than so many passes over the chain, and a solve no more than so many. */
const [PASSES_TO_FACTORISE, PASSES_TO_SOLVE] = [30_000, 100];
const PASSES_TO_ITERATE = 100;

export class Resolvents {
  /** Of one `apply`, in passes over the chain. */
  readonly cost: number;
  private readonly chain: Chain;
  private readonly fronts?: Fronts;
  private last?: { mean: number; factors: Factors };
  private multilevel?: MultilevelResolvent;

  constructor(chain: Chain, context: SolverContext) {
    const pass = passCost(chain);
    const entries = Math.min(PASSES_TO_SOLVE * pass, (context.settings.maxMegabytes * 1e6) / 32);
    this.chain = chain;
    this.fronts = planElimination(chain, { operations: PASSES_TO_FACTORISE * pass, entries });
    this.cost = this.fronts ? 2 + this.fronts.ordering.entries / pass : PASSES_TO_ITERATE;
  }

  /** Whether a result has rounding errors only, whatever the tolerance. */
  get isExact(): boolean {
    return this.fronts !== undefined;
  }

  at(mean: number, distribution: Float64Array, tolerance: number): Resolvent {
    const { chain, fronts } = this;
    if (!fronts) {
      if (this.multilevel?.mean !== mean) this.multilevel = new MultilevelResolvent(chain, mean);
      return this.multilevel.near(distribution, tolerance);
    }
    if (this.last?.mean !== mean) this.last = { mean, factors: new Factors(chain, fronts, { leak: 1 / mean }) };
    const { factors } = this.last;
    const apply = (weights: Float64Array): Float64Array => scale(factors.solve(weights), 1 / mean);
    return { ofDistribution: apply(distribution), apply };
  }
}
