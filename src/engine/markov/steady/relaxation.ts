// Successive over-relaxation (SOR), Gauss-Seidel or the power method, for an irreducible CTMC. The stopping rule is our
// own: a small step proves nothing on a chain that mixes slowly, so each sweep advances two iterates from different
// starts, in the two lanes of one vector instruction, and they have to meet. Source for SOR:
// netlib.org/linalg/html_templates/node15.html.

import { withKernels, type Chain } from '../chain.ts';
import type { SolverContext } from '../solver-context.ts';
import { addScaled, sum } from '../vectors.ts';
import { ConvergenceMonitor, MARGIN } from './convergence.ts';
import { Extrapolation, extrapolationDepth, ROUND_SWEEPS } from './extrapolation.ts';
import type { Attempt, BalanceMethod, SensitivitySystem } from './method.ts';
import { RelaxationFactor } from './relaxation-factor.ts';
import { PairedIterates } from './paired-iterates.ts';

type Scheme = 'sor' | 'gaussSeidel' | 'power';

const NAMES: Record<Scheme, string> = { sor: 'SOR', gaussSeidel: 'Gauss-Seidel', power: 'power method' };
/** How far apart the iterates start, from nothing and from a guess. */
const [COLD_SPREAD, WARM_SPREAD] = [0.5, 0.01];
/** However loose the tolerance, iterates must come this much closer than they began, or a slow mode could hide. */
const LEAST_APPROACH = 1e-5;
/** Sweeps before the forecast is trusted enough to give up on. */
const TRIAL = 60;
/** Extrapolation takes memory, so it begins only when the forecast has been above so many sweeps so many times. */
const [WORTH_EXTRAPOLATING, SLOW_FORECASTS] = [70, 12];
/** It needs the sizes by which it weighs errors to be about right. */
const LINEAR_STEP = 0.9;
/** The residual that rounding can hide. Both iterates share that error. */
const ROUNDING = 4 * Number.EPSILON;

export class Relaxation implements BalanceMethod {
  readonly name: string;
  private readonly chain: Chain;
  private readonly scheme: Scheme;
  private readonly context: SolverContext;
  private readonly limit: number;
  /** Of the extrapolation; 0 if there is none, or once it has failed. */
  private depth: number;

  /** Gives up as soon as it expects to need more than `limit` sweeps. */
  constructor(chain: Chain, scheme: Scheme, limit: number, context: SolverContext) {
    this.name = NAMES[scheme];
    this.chain = chain;
    this.scheme = scheme;
    this.limit = limit;
    this.context = context;
    this.depth = scheme === 'sor' ? extrapolationDepth(chain) : 0;
  }

  stationary(guess?: Float64Array): Attempt {
    const spread = guess ? WARM_SPREAD : COLD_SPREAD;
    return this.solve(0, (iterates) => iterates.start(guess, spread), this.context.tolerance, spread);
  }

  solveSensitivity(system: SensitivitySystem): Attempt {
    const { stationary, tolerance } = system;
    const attempt = this.solve(2, (iterates) => iterates.startSensitivity(system, COLD_SPREAD), tolerance, COLD_SPREAD);
    addScaled(attempt.vector, stationary, -sum(attempt.vector));
    return attempt;
  }

  /** If extrapolation stalls, plain sweeps begin again: on a chain that diffuses slowly, a high factor does better. */
  private solve(
    extraVectors: number,
    start: (iterates: PairedIterates) => void,
    tolerance: number,
    spread: number,
  ): Attempt {
    const { chain, depth } = this;
    const power = this.scheme === 'power';
    const numbers = ((power ? 4 : 2) + extraVectors + 2 * depth) * chain.size;
    const attempt = (sweepsMade: number): Attempt =>
      withKernels(chain, numbers, (workspace, address) => {
        const iterates = new PairedIterates(chain, workspace, address, power);
        start(iterates);
        return this.iterate(iterates, tolerance, spread, sweepsMade);
      });
    const first = attempt(0);
    return this.depth === depth ? first : attempt(first.iterations);
  }

  private iterate(iterates: PairedIterates, tolerance: number, spread: number, sweepsMade: number): Attempt {
    const { limit, name, context, chain } = this;
    const factor = this.scheme === 'sor' ? new RelaxationFactor(chain.size) : undefined;
    const allowedGap = Math.min(tolerance, spread * LEAST_APPROACH);
    let [steps, gaps] = [new ConvergenceMonitor(), new ConvergenceMonitor()];
    let extrapolation: Extrapolation | undefined;
    let [sweeps, nextCheck, slowForecasts] = [sweepsMade, 0, 0];
    const result = (error: number): Attempt => ({ vector: iterates.result(), error, iterations: sweeps });
    factor?.watch(iterates.valueOf);
    while (sweeps < limit) {
      const round = extrapolation ? Math.min(ROUND_SWEEPS, limit - sweeps) : 1;
      const residual = extrapolation ? extrapolation.advance(round) : iterates.sweep(factor?.value ?? 1);
      sweeps += round;
      steps.record(residual + (extrapolation?.move ?? 0));
      if (!extrapolation) {
        factor?.update(iterates.valueOf, iterates.sizeOf);
        if (iterates.maintain(steps.count)) factor?.watch(iterates.valueOf);
      }
      const slowdown = factor && !extrapolation ? factor.slowdown : 1;
      const needed = round * steps.needed(tolerance / slowdown);
      const hidden = extrapolation ? MARGIN * extrapolation.amplification * (residual + ROUNDING) : 0;
      let isHopeless = extrapolation
        ? steps.count >= TRIAL && needed > limit / 3
        : steps.count >= Math.max(TRIAL, limit / 6) && sweeps + needed > limit;
      if (needed === 0 && sweeps >= nextCheck) {
        const gap = iterates.gap();
        if (gap <= allowedGap && hidden <= tolerance) return result(Math.max(gap, hidden, slowdown * steps.remaining));
        gaps.record(Math.max(gap, hidden));
        nextCheck = sweeps + 1 + (sweeps >> 5);
        isHopeless = gaps.count > TRIAL / 4 && sweeps + gaps.needed(allowedGap) > limit;
      }
      if (isHopeless) {
        // What is left of a low limit would do no better.
        if (extrapolation && sweeps < limit / 2) this.depth = 0;
        break;
      }
      if (needed > WORTH_EXTRAPOLATING) slowForecasts++;
      if (factor && this.depth > 0 && !extrapolation && slowForecasts >= SLOW_FORECASTS && residual < LINEAR_STEP) {
        // A factor that has had to fall is near the edge of diverging.
        extrapolation = new Extrapolation(iterates, chain.size, this.depth, factor.hasFallen ? 1 : factor.value);
        [steps, gaps] = [new ConvergenceMonitor(), new ConvergenceMonitor()];
      }
      const detail = `${name}, sweep ${sweeps}`;
      context.onProgress?.({ stage: 'Solving', detail, fraction: sweeps / (sweeps + needed) || undefined });
    }
    // As much of the first error is left as of the iterates' first distance.
    const rounding = ROUNDING * (extrapolation?.amplification ?? 0);
    return result(Math.max(steps.remaining, iterates.gap() / spread, rounding, 2 * tolerance));
  }
}
