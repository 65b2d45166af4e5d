import { NEGLIGIBLE } from '../vectors.ts';

const SAMPLES = 1024;
const [LOWEST, HIGHEST] = [0.8, 1.9];
/** Successive corrections that agree better than this show a slow drift, which a larger factor speeds up. */
const AGREEMENT = 0.9;

/**
 * Tunes the factor of SOR from a sample of the corrections. It rises while they keep their direction, falls when they
 * swing, and drops at once, under a new ceiling, when they grow.
 */
export class RelaxationFactor {
  value = 1;
  private ceiling = HIGHEST;
  private readonly states: Uint32Array;
  private readonly previous: Float64Array;
  private readonly correction: Float64Array;
  private size = Infinity;
  private growing = 0;

  constructor(states: number) {
    const count = Math.min(states, SAMPLES);
    this.states = new Uint32Array(count).map((_, at) => ((at + 0.5) * states) / count);
    this.previous = new Float64Array(count);
    this.correction = new Float64Array(count);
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
    if (square > 0 && oldSquare > 0) this.steer(product / Math.sqrt(square * oldSquare), Math.sqrt(square / oldSquare));
  }

  private steer(agreement: number, ratio: number): void {
    const T = (globalThis as any).TUNE ?? {};
    this.growing = ratio > (T.grow ?? 0.99) && this.value > 1 ? this.growing + 1 : 0;
    if (this.growing >= (T.patience ?? 3)) {
      this.ceiling = 1 + (T.ceil ?? 0.8) * (this.value - 1);
      this.value = 1 + (this.value - 1) / 2;
      this.growing = 0;
    } else if (agreement < AGREEMENT) {
      this.value = Math.max(
        LOWEST,
        this.value - (T.down ?? 0.015) * Math.min(1, (AGREEMENT - agreement) / (1 - AGREEMENT)),
      );
    } else if (ratio > (T.fast ?? 0.6)) {
      const rise = this.value < (T.knee ?? 1.15) ? (T.up0 ?? 0.04) : (T.up ?? 0.015) * (2 - this.value);
      this.value = Math.min(this.ceiling, this.value + (rise * (agreement - AGREEMENT)) / (1 - AGREEMENT));
    }
    if (T.trace) T.trace.push(`${this.value.toFixed(2)}/${agreement.toFixed(2)}/${ratio.toFixed(2)}`);
  }
}
