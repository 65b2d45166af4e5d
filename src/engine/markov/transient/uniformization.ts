// Transient probabilities of a CTMC, and their integrals, by uniformization: a Poisson mixture of the distributions
// after each number of uniform jumps. The cost grows with the fastest rate times the duration. The right truncation
// point is found by a test of our own. Source: Sirio's `CTMCTransient`.

import type { Evidence, OnProgress } from '../../../model/report.ts';
import type { Process } from '../process.ts';
import { addScaled, NEGLIGIBLE, scale, type DualVector } from '../vectors.ts';
import { PoissonMixture } from './fox-glynn.ts';
import { withJumpOperator, type JumpOperator } from './jump-operator.ts';
import type { SteadyStateDetector } from './steady-state-detector.ts';

/** Multiplications between two reports of progress. */
const PROGRESS_COST = 1e7;

/** A linear function of a vector and its derivatives, such as some rewards. */
export type Projection = (dual: DualVector) => Float64Array;

interface Options {
  /** The relative error that cutting the series short may cause in any probability. */
  truncation: number;
  /** Shorter durations, in rising order, after which only a projection is wanted. */
  stops?: { durations: number[]; project: Projection };
  detector?: SteadyStateDetector;
  onProgress?: OnProgress;
}

interface Uniformized {
  point: DualVector;
  integral: DualVector;
  stops: { point: Float64Array; integral: Float64Array }[];
  evidence: Evidence;
  /** Whether it stopped early, at the steady state. */
  settled: boolean;
}

/** The room that a series takes in its workspace, in vectors for each part of a dual vector. */
export const UNIFORMIZATION_VECTORS = 5;

export function uniformize(process: Process, from: DualVector, duration: number, options: Options): Uniformized {
  const numbers = UNIFORMIZATION_VECTORS * process.chain.size * from.length;
  return withJumpOperator(process, duration, numbers, (operator) => uniformizeBy(operator, from, duration, options));
}

export function uniformizeBy(
  operator: JumpOperator,
  from: DualVector,
  duration: number,
  options: Options,
): Uniformized {
  const { rate, cost, workspace } = operator;
  const { truncation, detector, onProgress, stops = { durations: [], project: () => new Float64Array() } } = options;
  const mean = rate * duration;
  const size = from[0].length;
  const length = size * from.length;
  const reportEvery = 2 * Math.ceil(PROGRESS_COST / cost / 2);
  const split = (all: Float64Array): DualVector => from.map((_, k) => all.subarray(k * size, (k + 1) * size));

  // The kernel takes entries in pairs.
  const pairs = Math.ceil(length / 2);
  const vectors = Array.from({ length: UNIFORMIZATION_VECTORS }, () => workspace.zeros(2 * pairs).subarray(0, length));
  const addresses = vectors.map(({ byteOffset }) => byteOffset);
  const [term, nextTerm, sumBefore, ofTerms, ofSums] = vectors;
  const [even, odd] = [split(term), split(nextTerm)];
  from.forEach((part, k) => even[k].set(part));
  const mixture = new PoissonMixture(mean, ofTerms, ofSums);
  const stopMeans = stops.durations.map((stop) => rate * stop);
  const curve = new Curve(stopMeans, stops.project, from);
  const tailIsNegligible = tailTest(mixture, truncation);

  let jumps = 0;
  let settled = detector?.hasSettled(even) ?? false;
  // Two jumps at a time, which halves the passes over the sums.
  while (!settled && !(jumps > mean && tailIsNegligible(jumps, even[0]))) {
    operator.jump(even, odd);
    workspace.runOnAll(workspace.kernels.mix, pairs, [...addresses, mixture.take(jumps), mixture.take(jumps + 1)]);
    curve.add(jumps++, even);
    curve.add(jumps++, odd);
    operator.jump(odd, even);
    settled = detector?.check(even, odd[0], jumps, mean) ?? false;
    if (jumps % reportEvery !== 0) continue;
    onProgress?.({ stage: 'Solving', detail: `uniformization, step ${jumps}`, fraction: Math.min(1, jumps / mean) });
  }

  mixture.finish(jumps, term, sumBefore);
  const error = (settled ? 0 : truncation) + (jumps * Number.EPSILON) / 4;
  return {
    point: split(ofTerms.slice()),
    integral: split(scale(ofSums, 1 / rate).slice()),
    stops: curve.finish(jumps, even).map((stop) => ({ point: stop.ofTerms, integral: scale(stop.ofSums, 1 / rate) })),
    evidence: { method: 'uniformization', status: 'converged', iterations: jumps, error },
    settled,
  };
}

/**
 * Where to cut the series. If term k, times k, is within a share e of the sum so far in every state, then the rest
 * of the series is too: it solves the chain's own equation, driven by that term.
 */
function tailTest(mixture: PoissonMixture, share: number): (index: number, term: Float64Array) => boolean {
  // The state that failed last time is likely to fail again.
  let suspect = 0;
  return (index, term) => {
    const { ofTerms, weight, total } = mixture;
    const factor = (index * weight) / share;
    if (factor > total) return false;
    for (let left = term.length; left > 0; left--) {
      if (factor * term[suspect] > ofTerms[suspect] + NEGLIGIBLE * total) return false;
      if (++suspect === term.length) suspect = 0;
    }
    return true;
  };
}

/** The mixtures of a projection for many times, of which only those whose weights matter are touched at each jump. */
class Curve {
  private readonly project: Projection;
  private readonly mixtures: PoissonMixture[];
  private readonly sumBefore: Float64Array;
  private firstOpen = 0;

  constructor(means: number[], project: Projection, from: DualVector) {
    this.project = project;
    this.sumBefore = new Float64Array(means.length > 0 ? project(from).length : 0);
    this.mixtures = means.map((mean) => new PoissonMixture(mean, this.sumBefore.slice(), this.sumBefore.slice()));
  }

  add(index: number, dual: DualVector): void {
    const { mixtures, sumBefore } = this;
    while (mixtures[this.firstOpen]?.exhausted) this.firstOpen++;
    if (this.firstOpen === mixtures.length) return;
    const term = this.project(dual);
    for (let at = this.firstOpen; at < mixtures.length && mixtures[at].left <= index; at++)
      mixtures[at].add(index, term, sumBefore);
    addScaled(sumBefore, term, 1);
  }

  finish(index: number, dual: DualVector): PoissonMixture[] {
    if (this.mixtures.length === 0) return [];
    const term = this.project(dual);
    for (const mixture of this.mixtures) mixture.finish(index, term, this.sumBefore);
    return this.mixtures;
  }
}
