// The steady state of an irreducible chain in blocks, by SOR with the factor and the extrapolation of the explicit
// engine. There may be no room for a second iterate, so the test against a hidden slow mode is made in place, by a
// rule of our own: the solution is disturbed, and has to come back.
import type { Evidence } from '../../../model/report.ts';
import { perturbation, type SolverContext } from '../../markov/solver-context.ts';
import { ConvergenceMonitor } from '../../markov/steady/convergence.ts';
import { Extrapolation, ROUND_SWEEPS } from '../../markov/steady/extrapolation.ts';
import { RelaxationFactor, sampleStates } from '../../markov/steady/relaxation-factor.ts';
import { NEGLIGIBLE, sum } from '../../markov/vectors.ts';
import type { BlockChain } from './block-chain.ts';
import type { Half } from './half.ts';
import { marginalsOf } from './marginals.ts';

const METHOD = 'SOR on a decision diagram';
/** The disturbance is so many times the tolerance, and however loose that is, no larger than this. */
const [APPROACH, MOST_DISTURBANCE] = [1e4, 0.1];
/** Sweeps before the forecast is trusted enough to give up on. */
const TRIAL = 60;
/** Extrapolation takes memory, so it begins only when the forecast has been above so many sweeps so many times. */
const [WORTH_EXTRAPOLATING, SLOW_FORECASTS] = [70, 12];
const [LEAST_DEPTH, LINEAR_STEP] = [2, 0.9];
/** The residual that rounding can hide. */
const ROUNDING = 4 * Number.EPSILON;
/** If the first solution was a little further off than it seemed, the second is put to the same test. */
const TESTS = 3;

export class SteadyState {
  /** In proportion to the probabilities. */
  readonly vector: Float64Array;
  private readonly chain: BlockChain;
  private readonly context: SolverContext;
  private readonly limit: number;
  private readonly tolerance: number;
  private readonly factor: RelaxationFactor;
  private readonly depth: number;
  /** Earlier values of the vector, the newest first. */
  private earlier: Float64Array[] = [];
  private extrapolation?: Extrapolation;
  private remaining = Infinity;
  private sweeps = 0;

  /** It takes the chain's vector, and may borrow `depth` more. It gives up if it expects to pass `limit` sweeps. */
  constructor(chain: BlockChain, context: SolverContext, limit: number, depth: number) {
    [this.chain, this.context, this.limit, this.depth] = [chain, context, limit, depth];
    this.tolerance = Math.min(context.tolerance, MOST_DISTURBANCE / APPROACH);
    this.vector = chain.vector;
    this.factor = new RelaxationFactor(this.vector.length);
  }

  solve(): Evidence {
    const error = this.chain.workspace.lend(() => this.iterate());
    const status = error <= this.context.tolerance ? 'converged' : 'notConverged';
    return { method: METHOD, status, iterations: this.sweeps, error: error < 1 ? error : 1 };
  }

  /** Returns the relative error of the worst state. */
  private iterate(): number {
    const { vector, chain, tolerance } = this;
    // Spreading out from the initial marking gives improbable states a far better start than equal shares do.
    const { position, potential } = chain.blocks.initial;
    vector[position] = 1;
    chain.sweep(vector, 1, potential);
    if (!this.converge()) return Infinity;
    let [summary, gap] = [this.summary(), Infinity];
    for (let test = 0; test < TESTS; test++) {
      const before = summary;
      this.disturb(APPROACH * tolerance, test);
      if (!this.converge()) return Infinity;
      summary = this.summary();
      gap = summary.reduce((most, value, at) => Math.max(most, Math.abs(value - before[at]) / (value + NEGLIGIBLE)), 0);
      if (gap <= tolerance) return Math.max(gap, this.remaining);
    }
    // What stays of a disturbance may have stayed of the first error too.
    return Infinity;
  }

  /** Sweeps until the steps to come add up to less than the tolerance. False if that would take too long. */
  private converge(): boolean {
    const { vector, factor, tolerance, limit, depth } = this;
    const valueOf = (state: number): number => vector[state];
    const sizeOf = (state: number): number => Math.abs(vector[state]);
    const extrapolate = (): void => {
      // A factor that has had to fall is near the edge of diverging.
      this.extrapolation = new Extrapolation(this, vector.length / 2, depth, factor.hasFallen ? 1 : factor.value);
    };
    let [steps, slowForecasts] = [new ConvergenceMonitor(), 0];
    if (this.extrapolation) extrapolate();
    factor.watch(valueOf);
    while (this.sweeps < limit) {
      const { extrapolation } = this;
      const residual = extrapolation ? extrapolation.advance(ROUND_SWEEPS) : this.sweep(factor.value);
      steps.record(residual + (extrapolation?.move ?? 0));
      if (!extrapolation) factor.update(valueOf, sizeOf);
      this.remaining = Math.max(steps.remaining, (extrapolation?.amplification ?? 0) * (residual + ROUNDING));
      if (this.remaining <= tolerance) return true;
      const needed = (extrapolation ? ROUND_SWEEPS : 1) * steps.needed(tolerance);
      if (steps.count >= Math.max(TRIAL, limit / 6) && this.sweeps + needed > limit) break;
      if (needed > WORTH_EXTRAPOLATING) slowForecasts++;
      if (!extrapolation && depth >= LEAST_DEPTH && slowForecasts >= SLOW_FORECASTS && residual < LINEAR_STEP) {
        extrapolate();
        steps = new ConvergenceMonitor();
      }
      const fraction = this.sweeps / (this.sweeps + needed) || undefined;
      this.context.onProgress?.({ stage: 'Solving', detail: `SOR, sweep ${this.sweeps}`, fraction });
    }
    return false;
  }

  /** The probability of each path of either half, and of a sample of the states. */
  private summary(): Float64Array {
    const { vector } = this;
    const { upper, lower } = marginalsOf(this.chain.blocks, vector);
    const total = sum(upper);
    const parts = [upper, ...lower, Float64Array.from(sampleStates(vector.length), (state) => vector[state])];
    return Float64Array.from(parts.flatMap((part) => Array.from(part, (value) => Math.abs(value / total))));
  }

  /** Scales each state by a factor that varies with the tokens in every place, both smoothly and roughly. */
  private disturb(size: number, seed: number): void {
    const { vector } = this;
    const { list, shapes, upper, lower, positionOf } = this.chain.blocks;
    const [above, below] = [patternOver(upper, seed), patternOver(lower, seed)];
    const inner = shapes.map(({ length }, node) => {
      const pattern = new Float64Array(length);
      for (let path = lower.firstPath[node]; path < lower.firstPath[node + 1]; path++)
        pattern[positionOf[path]] = below[path];
      return pattern;
    });
    for (const { path, node, offset } of list)
      scaleBlock(vector, offset, inner[node], 1 + size * above[path], size * (1 + above[path]));
  }

  // What `Extrapolation` asks for. Its states are pairs of entries.

  sweep(factor: number): number {
    this.sweeps++;
    return this.chain.sweep(this.vector, factor);
  }

  project(): void {}

  sample(pairs: Uint32Array): { values: Float64Array; sizes: Float64Array } {
    const values = new Float64Array(2 * pairs.length).map((_, at) => this.vector[2 * pairs[at >> 1] + (at & 1)]);
    return { values, sizes: values.map((value) => Math.abs(value) + NEGLIGIBLE) };
  }

  extrapolate(shares: number[], depth: number): number {
    const { vector, earlier } = this;
    const { workspace } = this.chain;
    const kept = earlier[depth - 1] ?? workspace.allocate(Float64Array, vector.length);
    this.earlier = [kept, ...earlier].slice(0, depth);
    return workspace.lend(() => {
      const moves = workspace.allocate(Float64Array, 2 * shares.length);
      const words = new Uint32Array(moves.buffer, moves.byteOffset, 2 * moves.length);
      shares.forEach((share, at) => ([words[4 * at], moves[2 * at + 1]] = [earlier[at].byteOffset, share]));
      const rest = [vector.byteOffset, kept.byteOffset, moves.byteOffset, shares.length, 0, 0, NEGLIGIBLE];
      return workspace.runOnAll(workspace.kernels.extrapolate, vector.length / 2, rest);
    });
  }
}

/** By path, a number from -1 to 1: mostly a sum over its places of a random function of their tokens. */
function patternOver(half: Half, seed: number): Float64Array {
  const { places, tokens, size } = half;
  const noise = (index: number): number => 2 * perturbation(index, 2 * index) || 0;
  const sums = new Float64Array(size).map((_, path) =>
    places.reduce((total, place, at) => {
      const [key, held] = [4096 * (TESTS * place + seed), tokens[path * places.length + at]];
      return total + noise(key + 1) * Math.log2(1 + held) + noise(key + 2 + held) / 2;
    }, 0),
  );
  const [least, most] = [Math.min, Math.max].map((pick) => sums.reduce((a, b) => pick(a, b)));
  return sums.map((value, path) => 1.6 * ((value - least) / (most - least || 1) - 0.5) + 0.2 * noise(path + seed + 1));
}

function scaleBlock(vector: Float64Array, offset: number, pattern: Float64Array, base: number, slope: number): void {
  for (let at = 0; at < pattern.length; at++) vector[offset + at] *= base + slope * pattern[at];
}
