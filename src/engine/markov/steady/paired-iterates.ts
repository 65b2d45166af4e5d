import type { StateRange } from '../sweep-worker/protocol.ts';
import type { Chain } from '../chain.ts';
import { perturbation } from '../solver-context.ts';
import { largest, NEGLIGIBLE } from '../vectors.ts';
import type { Workspace } from '../workspace.ts';
import type { SensitivitySystem } from './method.ts';
import { scheduleSweep, type SweepStep } from './sweep-schedule.ts';

/** Two interleaved vectors that are swept together. */
export class PairedIterates {
  private readonly chain: Chain;
  private readonly workspace: Workspace;
  private readonly address: number;
  private lanes: Float64Array;
  /** Where the power method writes; for the others, `lanes` itself. */
  private spare: Float64Array;
  private readonly powerStep?: number;
  private backward: boolean;
  private readonly steps: SweepStep[];
  /** For a sensitivity: each state's source and stationary probability, and then the size of the solution. */
  private given?: Float64Array;
  /** Earlier values of `lanes`, the newest first. */
  private earlier: Float64Array[] = [];
  private magnitude = 0;
  private least = 0;

  constructor(chain: Chain, workspace: Workspace, address: number, power: boolean) {
    this.chain = chain;
    this.workspace = workspace;
    this.address = address;
    this.lanes = workspace.zeros(2 * chain.size);
    this.spare = power ? workspace.zeros(2 * chain.size) : this.lanes;
    // A step a little short of the longest keeps a periodic chain from oscillating.
    this.powerStep = power ? 0.95 / largest(chain.exitRate) : undefined;
    this.backward = !power && flowsBackward(chain);
    this.steps = this.backward ? scheduleSweep(chain).reverse() : scheduleSweep(chain);
  }

  readonly valueOf = (state: number): number => this.lanes[2 * state];

  readonly sizeOf = (state: number): number =>
    Math.abs(this.lanes[2 * state]) + (this.given ? this.magnitude * this.given[2 * state + 1] : 0);

  /** Both vectors at some states, and the sizes against which errors in them are judged. */
  sample(states: Uint32Array): { values: Float64Array; sizes: Float64Array } {
    const { lanes } = this;
    const [values, sizes] = [new Float64Array(2 * states.length), new Float64Array(2 * states.length)];
    for (let at = 0; at < values.length; at++) {
      values[at] = lanes[2 * states[at >> 1] + (at & 1)];
      sizes[at] = this.sizeOf(states[at >> 1]) + NEGLIGIBLE;
    }
    return { values, sizes };
  }

  /** With no guess, spreads out from state 0, which gives improbable states a far better start than equal shares do. */
  start(guess: Float64Array | undefined, spread: number): void {
    const { lanes } = this;
    const { size } = this.chain;
    if (guess) for (let state = 0; state < size; state++) lanes[2 * state] = guess[state];
    else {
      lanes[0] = 1;
      this.relax([{ first: 1, end: size }], lanes, 1);
    }
    for (let state = 0; state < size; state++) {
      const value = (lanes[2 * state] = Math.min(lanes[2 * state], 1e100) + NEGLIGIBLE / 1e30);
      lanes[2 * state + 1] = value * (1 + spread * perturbation(state, size));
    }
    this.rescale();
    this.checkDirection(this.valueOf);
  }

  startSensitivity({ source, stationary, least }: SensitivitySystem, spread: number): void {
    const { size, exitRate } = this.chain;
    const given = (this.given = this.workspace.zeros(2 * size));
    for (let state = 0; state < size; state++) {
      given[2 * state] = source.high[state];
      given[2 * state + 1] = stationary[state];
      this.magnitude += Math.abs(source.high[state]) / exitRate[state];
    }
    this.checkDirection((state) => stationary[state]);
    this.least = least;
    this.magnitude = Math.max(least, this.magnitude);
    for (let state = 0; state < size; state++)
      this.lanes[2 * state + 1] = this.magnitude * stationary[state] * spread * perturbation(state, size);
  }

  /** Returns the largest relative residual. */
  sweep(factor: number): number {
    const { lanes, spare, backward } = this;
    const directed = (run: StateRange): StateRange => (backward ? { first: run.end, end: run.first } : run);
    const step = Math.max(...this.steps.map((runs) => this.relax(runs.map(directed), spare, this.powerStep ?? factor)));
    [this.lanes, this.spare] = [spare, lanes];
    return step;
  }

  /**
   * Moves by the given shares of the way to where the vectors were before each of the last such moves, the newest
   * first, and remembers up to `depth` of those. Returns the largest relative move.
   */
  extrapolate(shares: number[], depth: number): number {
    const { workspace, lanes, given, magnitude, earlier } = this;
    const kept = earlier[depth - 1] ?? workspace.allocate(Float64Array, lanes.length);
    this.earlier = [kept, ...earlier].slice(0, depth);
    return workspace.lend(() => {
      const moves = workspace.allocate(Float64Array, 2 * shares.length);
      const words = new Uint32Array(moves.buffer, moves.byteOffset, 2 * moves.length);
      shares.forEach((share, at) => ([words[4 * at], moves[2 * at + 1]] = [earlier[at].byteOffset, share]));
      const addresses = [lanes.byteOffset, kept.byteOffset, moves.byteOffset];
      const rest = [...addresses, shares.length, given?.byteOffset ?? 0, magnitude, NEGLIGIBLE];
      return workspace.runOnAll(workspace.kernels.extrapolate, this.chain.size, rest);
    });
  }

  /**
   * Rescales when that is due, and says whether it did. A distribution only has to stay clear of overflow and
   * underflow, but the size of a sensitivity sets its tolerance.
   */
  maintain(sweeps: number): boolean {
    const due = this.given ? sweeps % 4 === 1 : sweeps % 64 === 8 && Math.abs(Math.log10(this.sums()[0])) > 3;
    if (due) this.rescale();
    return due;
  }

  /** The part of `maintain` that is linear, and so can come between extrapolations. */
  project(): void {
    if (this.given) this.rescale();
  }

  /**
   * Unlikely states lead back to likely ones whichever way the probability flows, and may be most of the states. So a
   * sweep goes forward after all if, with these weights, states get most of their inflow from earlier ones.
   */
  private checkDirection(weightOf: (state: number) => number): void {
    if (!this.backward || inflowFromLater(this.chain, weightOf) > 1 / 2) return;
    this.backward = false;
    this.steps.reverse();
  }

  /** Makes each vector sum to 1, or to 0 if it is a sensitivity. */
  private rescale(): void {
    const { lanes, given } = this;
    const [first, second] = this.sums();
    let magnitude = 0;
    for (let at = 0; at < lanes.length; at += 2) {
      lanes[at] = given ? lanes[at] - first * given[at + 1] : lanes[at] / first;
      lanes[at + 1] = given ? lanes[at + 1] - second * given[at + 1] : lanes[at + 1] / second;
      magnitude += Math.abs(lanes[at]);
    }
    this.magnitude = Math.max(this.least, magnitude);
  }

  /** The largest relative difference between the iterates. */
  gap(): number {
    const { lanes, given, magnitude } = this;
    const [first, second] = this.sums();
    let gap = 0;
    for (let at = 0; at < lanes.length; at += 2) {
      const share = given ? given[at + 1] : lanes[at] / first;
      const difference = Math.abs(lanes[at] - lanes[at + 1] - (first - second) * share);
      const size = Math.abs(lanes[at]) + (given ? magnitude * share : 0) + NEGLIGIBLE;
      if (!(difference <= gap * size)) gap = difference / size || Infinity;
    }
    return gap;
  }

  /** The first iterate. Over-relaxation can leave a negligible probability below 0. */
  result(): Float64Array {
    const { lanes, given } = this;
    const vector = new Float64Array(this.chain.size);
    const factor = given ? 1 : 1 / this.sums()[0];
    for (let state = 0; state < vector.length; state++)
      vector[state] = given ? lanes[2 * state] : Math.abs(factor * lanes[2 * state]);
    return vector;
  }

  private sums(): [number, number] {
    const { lanes } = this;
    let first = 0;
    let second = 0;
    for (let at = 0; at < lanes.length; at += 2) {
      first += lanes[at];
      second += lanes[at + 1];
    }
    return [first, second];
  }

  private relax(runs: StateRange[], into: Float64Array, factor: number): number {
    const { workspace, address, lanes, given, magnitude } = this;
    const vectors = [lanes.byteOffset, into.byteOffset, given?.byteOffset ?? 0];
    return workspace.run(workspace.kernels.relax, runs, [address, ...vectors, factor, magnitude, NEGLIGIBLE]);
  }
}

/** Whether most jumps lead to earlier states, by a sample. A sweep carries probability far only in its own direction. */
function flowsBackward({ size, start, source, rateIndex, rates, exitRate }: Chain): boolean {
  let [back, all] = [0, 0];
  for (let state = 0; state < size; state += 1 + (size >> 12))
    for (let arc = start[state]; arc < start[state + 1]; arc++) {
      const chance = rates[rateIndex[arc]] / exitRate[source[arc]];
      all += chance;
      if (source[arc] > state) back += chance;
    }
  return back > (2 / 3) * all;
}

/** The mean share of a state's inflow that comes from later states, by a sample. */
function inflowFromLater(
  { size, start, source, rateIndex, rates }: Chain,
  weightOf: (state: number) => number,
): number {
  let [shares, states] = [0, 0];
  for (let state = 0; state < size; state += 1 + (size >> 12), states++) {
    let [later, all] = [0, 0];
    for (let arc = start[state]; arc < start[state + 1]; arc++) {
      const flow = weightOf(source[arc]) * rates[rateIndex[arc]];
      all += flow;
      if (source[arc] > state) later += flow;
    }
    shares += all > 0 ? later / all : 1;
  }
  return shares / states;
}
