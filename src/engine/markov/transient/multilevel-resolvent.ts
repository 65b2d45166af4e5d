// The resolvent of a chain that is too dense to eliminate, by multilevel aggregation under Anderson acceleration. The
// stopping rule is our own. A small step may hide a slow mode, so the iteration is first tried on a problem whose answer
// is known, which shows how much larger than a step an error can be.

import type { Chain } from '../chain.ts';
import { perturbation } from '../solver-context.ts';
import { UNDERFLOWED } from '../steady/accelerated-iteration.ts';
import { Anderson } from '../steady/anderson.ts';
import { Multilevel, type LinearCycle } from '../steady/multilevel.ts';
import { plusNetFlow } from '../steady/right-hand-side.ts';
import { addScaled, largest, largestMagnitude, scale } from '../vectors.ts';

/** A smaller probability has an absolute accuracy only. Following it as it dies away would take many short steps. */
export const FLOOR = 1e-40;
/** The weights are good enough when a round changes none by more than this share. */
const [SETTLED_WEIGHTS, WEIGHT_ROUNDS] = [0.5, 20];
/** The trial's error must shrink by this much. */
const LEAST_APPROACH = 1e-6;
const [MOST_ROUNDS, MOST_REFINEMENTS] = [400, 12];
/** Each refinement gains at least this, and solves to so many times what rounding allows. */
const [LEAST_GAIN, ROUNDING_MARGIN] = [0.01, 32];

/** An iterative solve that did not converge. */
export class NotConverged extends Error {}

export interface Resolvent {
  /** The result for the distribution that it was made for. */
  ofDistribution: Float64Array;
  /**
   * For weights of either sign on the states that the distribution can reach. The error of an entry is relative to its
   * own size plus `magnitude` times that of `ofDistribution`.
   */
  apply(weights: Float64Array, magnitude: number): Float64Array;
}

export class MultilevelResolvent {
  readonly mean: number;
  private readonly chain: Chain;
  private readonly multilevel: Multilevel;
  /** The error that rounding in the fastest flows may leave in one solve. */
  private readonly rounding: number;
  private cycle?: LinearCycle;
  /** Roughly the result for the distribution, by which the errors in each state are judged. */
  private weights: Float64Array = new Float64Array();
  private amplification = 1;

  constructor(chain: Chain, mean: number) {
    this.chain = chain;
    this.mean = mean;
    this.multilevel = new Multilevel(chain, 1 / mean);
    this.rounding = Math.min(LEAST_GAIN, ROUNDING_MARGIN * Number.EPSILON * mean * largest(chain.exitRate));
  }

  /** It holds until the next call. */
  near(distribution: Float64Array, tolerance: number): Resolvent {
    const { multilevel } = this;
    const source = scale(distribution.slice(), 1 / this.mean);
    const weights = (this.weights = distribution.slice());
    let isRegrouped = false;
    for (let round = 0, isSettled = false; !isSettled && round < WEIGHT_ROUNDS; round++) {
      if (round > 0 || !this.cycle) isRegrouped = multilevel.adapt(weights, round) || isRegrouped;
      const before = weights.slice();
      multilevel.improve(weights, source);
      isSettled = weights.every(
        (weight, state) => Math.abs(weight - before[state]) <= SETTLED_WEIGHTS * weight + UNDERFLOWED,
      );
    }
    this.cycle = multilevel.leakingCycle(weights);
    if (isRegrouped) this.tryOnKnownAnswer();
    return {
      ofDistribution: this.solve(distribution, tolerance, 1, distribution),
      apply: (given, magnitude) => this.solve(given, tolerance, magnitude),
    };
  }

  /** With no source the answer is 0, so an iterate is its own error. */
  private tryOnKnownAnswer(): void {
    const { size } = this.chain;
    const start = this.weights.map((weight, state) => weight * perturbation(state, size));
    const sizes = this.weights.map((weight) => weight + FLOOR);
    this.amplification = 1;
    this.iterate(
      new Float64Array(size),
      start,
      () => sizes,
      (step, input) => {
        const error = largestMagnitude(divide(input.slice(), sizes));
        if (step > 0) this.amplification = Math.max(this.amplification, error / step);
        return error <= LEAST_APPROACH;
      },
    );
  }

  private solve(given: Float64Array, tolerance: number, magnitude: number, guess?: Float64Array): Float64Array {
    const { chain, mean, weights } = this;
    const solution = guess?.slice() ?? new Float64Array(chain.size);
    const sizes = new Float64Array(chain.size);
    const sizesWith = (change: Float64Array): Float64Array => {
      for (let state = 0; state < sizes.length; state++)
        sizes[state] = Math.abs(solution[state] + change[state]) + magnitude * (weights[state] + FLOOR);
      return sizes;
    };
    const high = scale(given.slice(), 1 / mean);
    // Iterative refinement, since only the residual of `plusNetFlow` is free of the rounding in fast flows.
    for (let refinement = 0; refinement < MOST_REFINEMENTS; refinement++) {
      const low = scale(solution.slice(), -1 / mean);
      const source = refinement > 0 || guess ? plusNetFlow({ high, low }, chain, solution).high : high;
      let attainable = 0;
      const change = this.iterate(source, new Float64Array(chain.size), sizesWith, (step) => {
        attainable ||= this.rounding * step * this.amplification;
        return step * this.amplification <= Math.max(tolerance, attainable);
      });
      addScaled(solution, change, 1);
      if (attainable <= tolerance) return solution;
    }
    throw new NotConverged();
  }

  private iterate(
    source: Float64Array,
    start: Float64Array,
    sizesAt: (point: Float64Array) => Float64Array,
    isDone: (step: number, input: Float64Array) => boolean,
  ): Float64Array {
    const anderson = new Anderson(start.length);
    for (let round = 0, input = start; round < MOST_ROUNDS; round++) {
      const output = input.slice();
      this.cycle?.(output, source);
      const change = divide(addScaled(output.slice(), input, -1), sizesAt(output));
      const step = largestMagnitude(change);
      if (!Number.isFinite(step)) break;
      if (isDone(step, input)) return output;
      input = anderson.next(output, change);
    }
    throw new NotConverged();
  }
}

/** In place. */
function divide(vector: Float64Array, sizes: Float64Array): Float64Array {
  for (let at = 0; at < vector.length; at++) vector[at] /= sizes[at];
  return vector;
}
