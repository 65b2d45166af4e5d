// Runs a fixed-point iteration on the balance equations under anderson.ts. The stopping rule is our own: when the
// iteration seems done, the answer is perturbed, and has to come back.

import { perturbation, type SolverContext } from '../solver-context.ts';
import { addScaled, largestMagnitude, NEGLIGIBLE, normalise, sum, sumOfMagnitudes } from '../vectors.ts';
import { Anderson } from './anderson.ts';
import { ConvergenceMonitor } from './convergence.ts';
import { relativeTo, type Attempt, type BalanceMethod, type SensitivitySystem } from './method.ts';
import type { RightHandSide } from './right-hand-side.ts';

/** Keeps every probability positive, for logarithms and for weights within aggregates. */
export const FLOOR = NEGLIGIBLE / 1e30;
/** A smaller probability may be mostly floor. */
export const UNDERFLOWED = FLOOR * 1e15;
/** Acceleration assumes that the iteration is linear, which it is only when steps are small. */
const LINEAR_STEP = 0.5;
const SPREAD = 0.1;
const LEAST_GAP = 1e-6;
/** Rounds before the forecast is trusted enough to give up on. */
const TRIAL = 40;

/** One costly round of an iteration on the balance equations, in place. */
export interface FixedPointIteration {
  improve(distribution: Float64Array): void;
  /** A linear iteration for y Q = -source. */
  sensitivityIteration(source: RightHandSide, stationary: Float64Array): (sensitivity: Float64Array) => void;
  /** Called before a round of `improve`. True if the iteration has been changed to suit the distribution. */
  adapt?(distribution: Float64Array, round: number): boolean;
}

/** An iteration seen in coordinates in which a difference is a relative error. */
interface FixedPointMap {
  /** Runs a round, and returns the new point and whether the iteration has changed. */
  advance(point: Float64Array, round: number): { output: Float64Array; changed: boolean };
  difference(point: Float64Array, from: Float64Array): Float64Array;
  perturb(point: Float64Array): Float64Array;
}

export class AcceleratedIteration implements BalanceMethod {
  readonly name: string;
  private readonly size: number;
  private readonly iteration: FixedPointIteration;
  private readonly limit: number;
  private readonly context: SolverContext;
  private count = 0;

  constructor(name: string, size: number, iteration: FixedPointIteration, limit: number, context: SolverContext) {
    this.name = name;
    this.size = size;
    this.iteration = iteration;
    this.limit = limit;
    this.context = context;
  }

  /** Works on logarithms, so that probabilities stay positive and the smallest count as much as the largest. */
  stationary(guess: Float64Array = new Float64Array(this.size).fill(1 / this.size)): Attempt {
    const { iteration, size } = this;
    const toLogarithms = (vector: Float64Array): Float64Array => vector.map((value) => Math.log(value + FLOOR));
    const toDistribution = (point: Float64Array): Float64Array => normalise(point.map(Math.exp));
    const least = Math.log(NEGLIGIBLE);
    const map: FixedPointMap = {
      advance: (point, round) => {
        const distribution = toDistribution(point);
        const changed = iteration.adapt?.(distribution, round) ?? false;
        iteration.improve(distribution);
        return { output: toLogarithms(normalise(distribution)), changed };
      },
      difference: (point, from) => point.map((value, at) => Math.max(value, least) - Math.max(from[at], least)),
      perturb: (point) => point.map((value, state) => value + SPREAD * perturbation(state, size)),
    };
    const attempt = this.convergeTwice(map, toLogarithms(guess), this.context.tolerance);
    return { ...attempt, vector: toDistribution(attempt.vector).map((value) => (value < UNDERFLOWED ? 0 : value)) };
  }

  solveSensitivity(system: SensitivitySystem): Attempt {
    const { source, stationary, tolerance } = system;
    const improve = this.iteration.sensitivityIteration(source, stationary);
    const map: FixedPointMap = {
      advance: (point) => {
        const output = point.slice();
        improve(output);
        return { output: addScaled(output, stationary, -sum(output)), changed: false };
      },
      difference: (point, from) => relativeTo(addScaled(point.slice(), from, -1), point, system),
      perturb: (point) => {
        const reach = SPREAD * Math.max(system.least, sumOfMagnitudes(point));
        return point.map((value, state) => value + reach * stationary[state] * perturbation(state, this.size));
      },
    };
    return this.convergeTwice(map, new Float64Array(this.size), tolerance);
  }

  private convergeTwice(map: FixedPointMap, start: Float64Array, tolerance: number): Attempt {
    this.count = 0;
    const allowedGap = Math.min(tolerance, LEAST_GAP);
    let target = allowedGap / 4;
    let one = this.converge(map, start, target);
    let other = one.error <= target ? this.converge(map, map.perturb(one.vector), target) : undefined;
    while (other) {
      const gap = largestMagnitude(map.difference(one.vector, other.vector));
      const error = Math.max(gap, one.error);
      if (gap <= allowedGap) return { ...one, error, iterations: this.count };
      if (Math.max(one.error, other.error) > target || this.count >= this.limit)
        return { ...one, error: Math.max(error, 2 * tolerance), iterations: this.count };
      target *= Math.max(0.01, allowedGap / gap / 4);
      [one, other] = [this.converge(map, one.vector, target), this.converge(map, other.vector, target)];
    }
    return { ...one, error: Math.max(one.error, 2 * tolerance), iterations: this.count };
  }

  private converge(map: FixedPointMap, start: Float64Array, target: number): Omit<Attempt, 'iterations'> {
    const anderson = new Anderson(this.size);
    const steps = new ConvergenceMonitor();
    let [point, vector] = [start, start];
    while (this.count < this.limit) {
      const { output, changed } = map.advance(point, this.count++);
      const difference = map.difference(output, point);
      const step = largestMagnitude(difference);
      steps.record(step);

      if (!Number.isFinite(step)) break;
      vector = output;
      const needed = steps.needed(target);
      if (needed === 0 || (steps.count >= Math.max(TRIAL, this.limit / 4) && this.count + needed > this.limit)) break;
      if (changed || step > LINEAR_STEP) anderson.restart();
      point = anderson.next(output.slice(), difference);
      this.context.onProgress?.({ stage: 'Solving', detail: `${this.name}, round ${this.count}` });
    }
    return { vector, error: steps.remaining };
  }
}
