// A CTMC's distribution over time. Each stretch goes by uniformization, squaring or implicit steps, whichever is
// expected to cost least. It continues from the last time asked.

import { passCost } from '../chain.ts';
import type { Process } from '../process.ts';
import { combine, toleranceFor, type SolverContext, type StateSolution } from '../solver-context.ts';
import { addScaled, type DualVector } from '../vectors.ts';
import { ImplicitStepper } from './implicit-stepper.ts';
import { continued, initialState, type TransientState } from './transient-state.ts';
import { Squaring, squaringCost } from './squaring.ts';
import { SteadyStateDetector } from './steady-state-detector.ts';
import { uniformRate } from './jump-operator.ts';
import { uniformize, type Projection } from './uniformization.ts';

/** The fixed cost of a jump, in the units of `passCost`. */
const JUMP_OVERHEAD = 100;
/** Uniformization is kept up to this cost whatever the chain, and up to that if the model asked for it. */
const [SMALL_COST, REQUESTED_COST] = [5e7, 3e8];
/** Past this cost of squaring, implicit steps are tried first, until as much has been spent on jumps between them. */
const SQUARING_COST = 3e8;
/** A horizon of more jumps is stiff. Its first jumps are still made one by one, until the fast modes have died. */
const [STIFF_JUMPS, OPENING_JUMPS] = [20_000, 4000];
/** Standard uniformization has no left truncation, so it goes in legs for which e^-jumps does not underflow. */
const STANDARD_LEG = 600;
/** The shares of the tolerance for cutting each series short, and for steady-state detection. */
const [TRUNCATION_SHARE, DETECTION_SHARE] = [1e-7, 0.25];
/** Past this cost, the nth series takes the larger share over n squared. Those shares add up to less than 0.17. */
const [COSTLY_SERIES, COSTLY_SHARE] = [1e8, 0.1];
const DETECTION = 'steady-state detection';

/** Rounding over very many steps allows no more. */
const BEST_TOLERANCE = 1e-10;

/** A projection of a `TransientState`. */
type Observation = Omit<TransientState, 'point' | 'integral'> & { point: Float64Array; integral: Float64Array };

export class TransientSolver {
  private readonly process: Process;
  private readonly context: SolverContext;
  private start: TransientState;
  private readonly rate: number;
  private detector?: SteadyStateDetector;
  private now: TransientState;
  private jumpsMade = 0;
  private seriesMade = 0;
  private squaring?: Squaring;
  private implicit?: ImplicitStepper;
  /** Implicit steps are not tried before this time. */
  private implicitFrom: number;

  /** With `findLimit`, steady-state detection is possible. */
  constructor(
    process: Process,
    initial: StateSolution,
    context: SolverContext,
    findLimit?: (context: SolverContext) => StateSolution,
  ) {
    this.process = process;
    this.context = context;
    this.rate = uniformRate(process);
    this.implicitFrom = OPENING_JUMPS / this.rate;
    this.now = this.start = initialState(initial);
    if (!findLimit || !context.settings.steadyStateDetection) return;
    const near = DETECTION_SHARE * context.tolerance;
    const finer = { ...context, tolerance: toleranceFor(near / 4), note: (): void => {} };
    this.detector = new SteadyStateDetector(() => findLimit(finer), near);
  }

  /** Begins again from another distribution, keeping the matrices that have been built. */
  restart(initial: StateSolution): void {
    this.now = this.start = initialState(initial);
    this.implicit = this.detector = undefined;
  }

  at(time: number): TransientState {
    this.follow([time], () => new Float64Array());
    return this.now;
  }

  /** The whole state at each of some rising times. */
  statesAt(times: number[]): TransientState[] {
    if (times.length === 1) return [this.at(times[0])];
    const { size } = this.process.chain;
    const parts = this.now.point.length;
    const join = (dual: DualVector): Float64Array => {
      if (parts === 1) return dual[0];
      const all = new Float64Array(parts * size);
      dual.forEach((part, k) => all.set(part, k * size));
      return all;
    };
    const split = (all: Float64Array): DualVector =>
      Array.from({ length: parts }, (_, k) => all.subarray(k * size, (k + 1) * size));
    return this.follow(times, join).map((seen) => ({
      ...seen,
      point: split(seen.point),
      integral: split(seen.integral),
    }));
  }

  /** A projection at each of some rising times. */
  follow(times: number[], project: Projection): Observation[] {
    if (times[0] < this.now.time) [this.now, this.implicit] = [this.start, undefined];
    const observations: Observation[] = [];
    while (observations.length < times.length) {
      const { now } = this;
      const next = times[observations.length];
      if (next <= now.time) {
        observations.push({ ...now, point: project(now.point), integral: project(now.integral) });
        continue;
      }
      const end = times[times.length - 1];
      const until = this.choose(end);
      if (until === 'squaring') this.square(next);
      else if (until === 'implicit') this.stepImplicitly(next, end);
      else {
        const stops = times.slice(observations.length).filter((time) => time < until);
        observations.push(...this.uniformize(stops, until, project));
      }
    }
    return observations;
  }

  /** The method for the next stretch toward the end; for uniformization, the time up to which it should go. */
  private choose(end: number): number | 'squaring' | 'implicit' {
    const { process, rate, now } = this;
    const { transientMethod } = this.context.settings;
    if (this.detector?.hasSettled(now.point)) return end;
    // Counting the jumps made so far lets a long loop over short intervals reach the better method too.
    const jumps = this.jumpsMade + rate * (end - now.time);
    const jumpCost = passCost(process.chain) * (1 + 2 * process.derivatives.length) + JUMP_OVERHEAD;
    const cost = jumps * jumpCost;
    const leg = transientMethod === 'uniformization' ? Math.min(end, now.time + STANDARD_LEG / rate) : end;
    if (transientMethod !== 'auto' && (cost <= REQUESTED_COST || jumps <= STIFF_JUMPS)) return leg;
    const squaringAllowance = Math.min(cost, Math.max(SQUARING_COST, this.jumpsMade * jumpCost));
    if (this.squaring || squaringCost(process, rate * end) < squaringAllowance) return 'squaring';
    if (!this.implicit && (cost <= SMALL_COST || jumps <= STIFF_JUMPS)) return leg;
    return now.time < this.implicitFrom ? Math.min(leg, this.implicitFrom) : 'implicit';
  }

  private square(time: number): void {
    this.squaring ??= new Squaring(this.process, time - this.now.time);
    this.accept(this.squaring.advance(this.now, time), 'scaling and squaring was');
  }

  private stepImplicitly(time: number, end: number): void {
    const { process, context, now } = this;
    const next = (this.implicit ??= new ImplicitStepper(process, context)).step(now, time);
    if (next) this.accept(next, 'implicit steps were');
    else this.implicitFrom = 2 * now.time;
    context.onProgress?.({ stage: 'Solving', detail: `time ${now.time.toPrecision(3)}`, fraction: now.time / end });
  }

  private accept(snapshot: TransientState, replacement?: string): void {
    const { settings, tolerance } = this.context;
    const evidence = { ...snapshot.evidence };
    const added = (evidence.error ?? 0) - (this.start.evidence.error ?? 0);
    if (!(added <= Math.max(tolerance, BEST_TOLERANCE))) {
      evidence.status = 'notConverged';
      evidence.note = 'The errors of many steps add up to more than the precision.';
    }
    if (replacement && settings.transientMethod !== 'auto') {
      evidence.note = `The chain is too stiff for uniformization over this horizon, so ${replacement} used.`;
      this.context.note(evidence.note);
    }
    this.now = { ...snapshot, evidence };
  }

  private uniformize(stops: number[], time: number, project: Projection): Observation[] {
    const { process, now, detector, context } = this;
    // A derivative's series is cut with the probabilities', and relies on their margin.
    const isCostly =
      process.derivatives.length === 0 && this.rate * (time - now.time) * passCost(process.chain) > COSTLY_SERIES;
    const share = Math.max(TRUNCATION_SHARE, isCostly ? COSTLY_SHARE / (++this.seriesMade) ** 2 : 0);
    const leg = uniformize(process, now.point, time - now.time, {
      truncation: share * context.tolerance,
      stops: { durations: stops.map((stop) => stop - now.time), project },
      detector,
      onProgress: context.onProgress,
    });
    this.jumpsMade += leg.evidence.iterations ?? 0;
    const method =
      context.settings.transientMethod === 'uniformization' ? 'uniformization' : 'Fox-Glynn uniformization';
    const steps = [{ ...leg.evidence, method }];
    if (detector && leg.settled && !now.evidence.method.includes(DETECTION))
      steps.push({ method: DETECTION, status: 'converged', error: 2.5 * detector.tolerance });
    this.accept(continued(now, { ...leg, time, evidence: combine(steps) }));
    const before = stops.length > 0 ? project(now.integral) : new Float64Array();
    return leg.stops.map(({ point, integral }, at) => ({
      ...this.now,
      time: stops[at],
      point,
      integral: addScaled(integral, before, 1),
    }));
  }
}
