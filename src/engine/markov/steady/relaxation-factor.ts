// Tunes the factor of SOR from a sample of the corrections, by a rule of our own. It rises while they keep their
// direction, falls when they swing, and drops at once, under a new ceiling, when they stop shrinking.

import { NEGLIGIBLE } from '../vectors.ts';

const SAMPLES = 1024;
const [LOWEST, HIGHEST] = [0.8, 1.9];
/** Successive corrections whose cosine is above this show a slow drift, which a larger factor speeds up. */
const AGREEMENT = 0.9;
/** Corrections that shrink by this much in a sweep are best left alone. */
const FAST = 0.7;
/** The factor rises quickly through the range that most chains allow, and then warily, since harm shows late. */
const [SAFE, QUICK_RISE, SLOW_RISE, FALL] = [1.2, 0.06, 0.005, 0.015];
/** Sweeps without progress after which over-relaxation is cut back. */
const STALLED_SWEEPS = 3;

/** States at even distances. */
export function sampleStates(size: number): Uint32Array {
  const count = Math.min(size, SAMPLES);
  return new Uint32Array(count).map((_, at) => ((at + 0.5) * size) / count);
}

export class RelaxationFactor {
  value = 1;
  /** Whether the corrections have ever swung or stalled. */
  hasFallen = false;
  private peak = 1;
  private ceiling = HIGHEST;
  private readonly states: Uint32Array;
  private readonly previous: Float64Array;
  private readonly correction: Float64Array;
  private stalled = 0;

  constructor(states: number) {
    this.states = sampleStates(states);
    this.previous = new Float64Array(this.states.length);
    this.correction = new Float64Array(this.states.length);
  }

  /** A slow mode shrinks about in proportion to 1 / (2 - factor), so it may now take this much longer than it did. */
  get slowdown(): number {
    return (2 - this.value) / (2 - this.peak);
  }

  /** Call before the first sweep, and whenever the vector is changed by something else. */
  watch(valueOf: (state: number) => number): void {
    this.states.forEach((state, at) => (this.previous[at] = valueOf(state)));
  }

  /** Call after each sweep, with each state's value and the size against which a change in it is judged. */
  update(valueOf: (state: number) => number, sizeOf: (state: number) => number): void {
    const { states, previous, correction } = this;
    let [product, square, oldSquare] = [0, 0, 0];
    for (let at = 0; at < states.length; at++) {
      const value = valueOf(states[at]);
      const scale = Math.max(sizeOf(states[at]), Math.abs(previous[at])) + NEGLIGIBLE;
      const change = (value - previous[at]) / scale / this.value;
      product += change * correction[at];
      square += change * change;
      oldSquare += correction[at] * correction[at];
      correction[at] = change;
      previous[at] = value;
    }
    const before = this.value;
    if (square > 0 && oldSquare > 0)
      this.adjust(product / Math.sqrt(square * oldSquare), Math.sqrt(square / oldSquare));
    this.hasFallen ||= this.value < before;
    this.peak = Math.max(this.peak, this.value);
  }

  private adjust(cosine: number, shrinkage: number): void {
    const { value } = this;
    const agreement = (cosine - AGREEMENT) / (1 - AGREEMENT);
    this.stalled = shrinkage > 0.99 && value > 1 ? this.stalled + 1 : 0;
    if (this.stalled === STALLED_SWEEPS) {
      this.ceiling = 1 + 0.8 * (value - 1);
      this.value = 1 + (value - 1) / 2;
      this.stalled = 0;
      return;
    }
    if (shrinkage <= FAST) return;
    if (agreement < 0) this.value = Math.max(LOWEST, value + FALL * Math.max(-1, agreement));
    else this.value = Math.min(this.ceiling, value + agreement * (value < SAFE ? QUICK_RISE : SLOW_RISE * (2 - value)));
  }
}
