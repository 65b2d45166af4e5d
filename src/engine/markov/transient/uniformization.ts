import type { Evidence, OnProgress } from '../../../model/report.ts';
import { addNetFlow, passCost } from '../chain.ts';
import type { Process } from '../process.ts';
import { addScaled, largest, NEGLIGIBLE, scale, type Jet } from '../vectors.ts';
import { withWorkspace } from '../workspace.ts';
import { PoissonMixture } from './poisson.ts';
import type { SteadyStateDetector } from './steady-state-detector.ts';

/** Multiplications between two reports of progress. */
const PROGRESS_COST = 1e7;

/** A linear function of a vector and its derivatives, such as some rewards. */
export type Projection = (jet: Jet) => Float64Array;

export interface UniformizationOptions {
  /** The relative error that cutting the series short may cause in any probability. */
  truncation: number;
  /** Shorter durations, in rising order, after which only a projection is wanted. */
  stops?: { durations: number[]; project: Projection };
  detector?: SteadyStateDetector;
  onProgress?: OnProgress;
}

export interface Uniformized {
  point: Jet;
  integral: Jet;
  stops: { point: Float64Array; integral: Float64Array }[];
  evidence: Evidence;
  /** Whether it stopped early, at the steady state. */
  settled: boolean;
}

/** A little above the fastest exit, so that the chain of jumps is aperiodic. */
export const uniformRate = ({ chain }: Process): number => 1.02 * largest(chain.exitRate) || 1;

/** Uniformization: the distribution after a time is a Poisson mixture of those after each number of uniform jumps. */
export function uniformize(process: Process, from: Jet, duration: number, options: UniformizationOptions): Uniformized {
  const { chain } = process;
  const { truncation, detector, onProgress, stops = { durations: [], project: () => new Float64Array() } } = options;
  const rate = uniformRate(process);
  const mean = rate * duration;
  const length = chain.size * from.length;
  const reportEvery = Math.ceil(PROGRESS_COST / passCost(chain));

  return withWorkspace({ chain, numbers: 2 * length }, (workspace) => {
    const address = workspace.place(chain);
    let [now, before] = [0, 1].map(() => split(workspace.zeros(length), chain.size));
    from.forEach((part, k) => now.jet[k].set(part));
    const sumBefore = new Float64Array(length);
    const mixture = new PoissonMixture(mean, length);
    const curve = new Curve(
      stops.durations.map((stop) => rate * stop),
      stops.project,
      from,
    );
    const tail = new TailTest(mixture, truncation);

    let jumps = 0;
    let settled = detector?.hasSettled(now.jet) ?? false;
    while (!settled && !(jumps > mean && tail.isNegligible(jumps, now.jet[0]))) {
      if (jumps >= mixture.left) mixture.add(jumps, now.all, sumBefore);
      curve.add(jumps, now.jet);
      addScaled(sumBefore, now.all, 1);
      for (let k = 0; k < from.length; k++) {
        workspace.kernels.jump(address, now.jet[k].byteOffset, before.jet[k].byteOffset, chain.size, 1 / rate);
        if (k > 0) addNetFlow(before.jet[k], process.slopes[k - 1], now.jet[0], 1 / rate);
      }
      [now, before] = [before, now];
      jumps++;
      settled = detector?.check(now.jet, before.jet[0], jumps, mean) ?? false;
      if (jumps % reportEvery === 0)
        onProgress?.({
          stage: 'Solving',
          detail: `uniformization, step ${jumps}`,
          fraction: Math.min(1, jumps / mean),
        });
    }

    mixture.finish(jumps, now.all, sumBefore);
    const error = (settled ? 0 : truncation) + (jumps * Number.EPSILON) / 4;
    return {
      point: split(mixture.ofTerms, chain.size).jet,
      integral: split(scale(mixture.ofSums, 1 / rate), chain.size).jet,
      stops: curve
        .finish(jumps, now.jet)
        .map(({ ofTerms, ofSums }) => ({ point: ofTerms, integral: scale(ofSums, 1 / rate) })),
      evidence: { method: 'uniformization', status: 'converged', iterations: jumps, error },
      settled,
    };
  });
}

function split(all: Float64Array, size: number): { all: Float64Array; jet: Jet } {
  return { all, jet: Array.from({ length: all.length / size }, (_, k) => all.subarray(k * size, (k + 1) * size)) };
}

/**
 * Where to cut the series. If term k, times k, is within a share e of the sum so far in every state, then the rest
 * of the series is too: it solves the chain's own equation, driven by that term.
 */
class TailTest {
  private readonly mixture: PoissonMixture;
  private readonly share: number;
  /** The state that failed last time, and is likely to fail again. */
  private suspect = 0;

  constructor(mixture: PoissonMixture, share: number) {
    this.mixture = mixture;
    this.share = share;
  }

  isNegligible(index: number, term: Float64Array): boolean {
    const { ofTerms, weight, total } = this.mixture;
    const factor = (index * weight) / this.share;
    if (factor > total) return false;
    for (let left = term.length; left > 0; left--) {
      if (factor * term[this.suspect] > ofTerms[this.suspect] + NEGLIGIBLE * total) return false;
      if (++this.suspect === term.length) this.suspect = 0;
    }
    return true;
  }
}

/** The mixtures of a projection for many times, of which only those whose weights matter are touched at each jump. */
class Curve {
  private readonly project: Projection;
  private readonly mixtures: PoissonMixture[];
  private readonly sumBefore: Float64Array;
  private firstOpen = 0;

  constructor(means: number[], project: Projection, from: Jet) {
    this.project = project;
    this.sumBefore = new Float64Array(means.length > 0 ? project(from).length : 0);
    this.mixtures = means.map((mean) => new PoissonMixture(mean, this.sumBefore.length));
  }

  add(index: number, jet: Jet): void {
    const { mixtures, sumBefore } = this;
    while (mixtures[this.firstOpen]?.exhausted) this.firstOpen++;
    if (this.firstOpen === mixtures.length) return;
    const term = this.project(jet);
    for (let at = this.firstOpen; at < mixtures.length && mixtures[at].left <= index; at++)
      mixtures[at].add(index, term, sumBefore);
    addScaled(sumBefore, term, 1);
  }

  finish(index: number, jet: Jet): PoissonMixture[] {
    if (this.mixtures.length === 0) return [];
    const term = this.project(jet);
    for (const mixture of this.mixtures) mixture.finish(index, term, this.sumBefore);
    return this.mixtures;
  }
}
