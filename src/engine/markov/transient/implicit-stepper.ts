// Implicit steps for a stiff CTMC whose fast modes have died away; their length does not depend on the fastest rate.
// With R = (I - hQ)^-1 and W = I - R, the generating function of the Laguerre polynomials gives exp(shQ) = R (L0(s) +
// L1(s) W + L2(s) W^2 + ...). Terms are added until they are negligible in every state. The method is our own; for the
// polynomials, see MathWorld's "Laguerre Polynomial".

import { addNetFlow } from '../chain.ts';
import type { Process } from '../process.ts';
import type { SolverContext } from '../solver-context.ts';
import { plusNetFlow } from '../steady/right-hand-side.ts';
import {
  addScaled,
  largest,
  largestMagnitude,
  NEGLIGIBLE,
  scale,
  sumOfMagnitudes,
  zeroDual,
  type DualVector,
} from '../vectors.ts';
import { FLOOR, NotConverged } from './multilevel-resolvent.ts';
import { Resolvents } from './resolvent.ts';
import { continued, type TransientState } from './transient-state.ts';
import { uniformRate } from './jump-operator.ts';

const METHOD = 'implicit Laguerre steps';
/** A step covers up to this many means of the resolvent. No Laguerre coefficient then exceeds `COEFFICIENT`. */
const [STEP_MEANS, COEFFICIENT] = [8, 17];
/** With so few terms the mean is made four times as long, or twice; past the most, it is halved. */
const [FEWEST_TERMS, FEW_TERMS, MOST_TERMS] = [10, 20, 36];
/** The share of the tolerance for all steps, which leaves that of uniformization and steady-state detection. */
const SHARE = 0.2;
/** A step may use what is left, divided by this plus the steps made, so that some is always left. */
const FIRST_STEPS = 25;
const LEAST_ERROR = 2e-14;
const MOST_REFINEMENTS = 8;

export class ImplicitStepper {
  private readonly process: Process;
  private readonly context: SolverContext;
  private readonly resolvents: Resolvents;
  private readonly rate: number;
  /** Below this mean, uniformization is cheaper. */
  private readonly shortestMean: number;
  /** For each parameter, the most that it changes an exit rate, relatively: the natural size of a derivative. */
  private readonly relativeChange: number[];
  private mean?: number;
  private steps = 0;
  private spent = 0;

  constructor(process: Process, context: SolverContext) {
    const { chain, derivatives } = process;
    this.process = process;
    this.context = context;
    this.resolvents = new Resolvents(chain, context);
    this.rate = uniformRate(process);
    this.shortestMean = (this.resolvents.cost * FEW_TERMS) / STEP_MEANS / this.rate;
    this.relativeChange = derivatives.map(({ exitRate }) =>
      largest(exitRate.map((derivative, state) => Math.abs(derivative / chain.exitRate[state]) || 0)),
    );
  }

  /** One step toward the time, or undefined if the solution changes too fast for these steps to pay. */
  step(from: TransientState, time: number): TransientState | undefined {
    const unspent = SHARE * this.context.tolerance - this.spent;
    const allowed = Math.max(LEAST_ERROR, unspent / (FIRST_STEPS + this.steps++));
    for (this.mean ??= from.time / 32; this.mean >= this.shortestMean; this.mean /= 2)
      try {
        // Iterative solves take half of it.
        const solving = this.resolvents.isExact ? 0 : allowed / 2;
        const next = this.attempt(from, time, this.mean, allowed - solving, solving);
        if (next) return next;
      } catch (error) {
        if (!(error instanceof NotConverged)) throw error;
      }
    this.mean = undefined;
    return undefined;
  }

  private attempt(
    from: TransientState,
    goal: number,
    mean: number,
    allowed: number,
    solving: number,
  ): TransientState | undefined {
    const { chain, derivatives } = this.process;
    const time = Math.min(goal, from.time + STEP_MEANS * mean);
    const resolvent = this.resolvents.at(mean, from.point[0], solving / COEFFICIENT);
    const withDerivatives = (value: Float64Array, dual: DualVector): DualVector => [
      value,
      ...derivatives.map((derivative, k) => {
        const [given, spread] = [dual[k + 1], this.spread(from.point, k + 1) || 1];
        const solution = resolvent.apply(addNetFlow(given.slice(), derivative, value, mean), spread);
        // Rounding in the derivative of a fast flow acts as a leak. Iterative refinement removes it.
        let leak = Number.EPSILON * mean * largestMagnitude(derivative.rates) * sumOfMagnitudes(value);
        for (let left = MOST_REFINEMENTS; left > 0 && COEFFICIENT * leak > allowed * spread; left--) {
          const high = scale(addScaled(given.slice(), solution, -1), 1 / mean);
          const residual = plusNetFlow(plusNetFlow({ high }, derivative, value), chain, solution).high;
          addScaled(solution, resolvent.apply(scale(residual, mean), spread), 1);
          leak *= Number.EPSILON * mean * this.rate;
        }
        return solution;
      }),
    ];

    const [point, integral] = [0, 1].map(() => zeroDual(chain.size, from.point.length));
    const laguerre = new Laguerre((time - from.time) / mean);
    // A term is R times this power of W, so that R damps the rough errors of the solves before it.
    const power = from.point.map((part) => part.slice());
    let term = withDerivatives(resolvent.ofDistribution, power);
    for (let count = 1, before = Infinity; count <= MOST_TERMS; count++) {
      term.forEach((part, k) => addScaled(point[k], part, laguerre.value));
      term.forEach((part, k) => addScaled(integral[k], part, mean * laguerre.integral));
      const size = this.relativeSize(term, point);
      const error = COEFFICIENT * (size + before);
      if (error <= allowed) {
        if (count <= FEW_TERMS && time < goal) this.mean = mean * (count <= FEWEST_TERMS ? 4 : 2);
        for (const vector of [point[0], integral[0]])
          vector.forEach((value, state) => value < NEGLIGIBLE && (vector[state] = 0));
        this.spent += error + solving;
        const evidence = { method: METHOD, status: 'converged' as const, iterations: count, error: error + solving };
        return continued(from, { time, point, integral, evidence, floor: FLOOR });
      }
      before = size;
      laguerre.next();
      term.forEach((part, k) => addScaled(power[k], part, -1));
      term = withDerivatives(resolvent.apply(power[0], 1), power);
    }
    return undefined;
  }

  /** The size of a derivative, against which its errors are judged. */
  private spread(dual: DualVector, k: number): number {
    return sumOfMagnitudes(dual[k]) + this.relativeChange[k - 1];
  }

  private relativeSize(term: DualVector, total: DualVector): number {
    const [probabilities] = total;
    let most = 0;
    term.forEach((part, k) => {
      const spread = k === 0 ? 0 : this.spread(total, k);
      for (let state = 0; state < part.length; state++) {
        const size = Math.abs(total[k][state]) + spread * Math.abs(probabilities[state]) + (spread || 1) * FLOOR;
        most = Math.max(most, Math.abs(part[state]) / size);
      }
    });
    return most;
  }
}

/** The Laguerre polynomials at a point, in order of degree, and their integrals from 0 to it. */
class Laguerre {
  value = 1;
  /** The difference between this polynomial and the next. */
  integral: number;
  private readonly at: number;
  private degree = 0;

  constructor(at: number) {
    this.at = this.integral = at;
  }

  next(): void {
    this.degree++;
    this.value -= this.integral;
    this.integral = (this.degree * this.integral + this.at * this.value) / (this.degree + 1);
  }
}
