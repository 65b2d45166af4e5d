// Mixes a sequence of vectors by Poisson weights, as they come. As in the Fox-Glynn algorithm, the weights have an
// arbitrary scale, follow by recurrence, and are divided by their total at the end. Here they start at the left
// truncation point. Source: Fox and Glynn (1988), as cited in Sirio's `FoxGlynn`.

import { addScaled, scale } from '../vectors.ts';

/** Weights are kept from e^-690 of the largest, since a tiny probability can come wholly from a tail. */
const LOG_RANGE = 690;
/** The largest weight is scaled to about this, which keeps its products with probabilities from underflowing. */
const LOG_PEAK = 345;

/** The logarithm of the Chernoff bound on the chance of at most `count` events, for a count below the mean. */
const logLeftTail = (mean: number, count: number): number =>
  (count > 0 ? count * Math.log(mean / count) : 0) + count - mean;

function leftTruncationPoint(mean: number): number {
  let [low, high] = [0, Math.floor(mean)];
  while (high - low > Math.max(1, low * Number.EPSILON)) {
    const middle = Math.floor((low + high) / 2);
    if (logLeftTail(mean, middle) < -LOG_RANGE) low = middle;
    else high = middle;
  }
  return low;
}

export class PoissonMixture {
  readonly left: number;
  /** The weight of the next term, and the total of those so far. */
  weight: number;
  total = 0;
  /** The mixtures of the terms, and of the sum of all terms before each. */
  readonly ofTerms: Float64Array;
  readonly ofSums: Float64Array;
  private readonly mean: number;

  /** The two arrays hold zeros. */
  constructor(mean: number, ofTerms: Float64Array, ofSums: Float64Array) {
    this.mean = mean;
    this.left = leftTruncationPoint(mean);
    this.weight = Math.exp(LOG_PEAK + Math.max(-LOG_RANGE, logLeftTail(mean, this.left)));
    this.ofTerms = ofTerms;
    this.ofSums = ofSums;
  }

  /** Whether the weights to come have underflowed beside those so far. */
  get exhausted(): boolean {
    return this.weight < this.total * Math.exp(-LOG_RANGE);
  }

  /** Takes term number `index`, which is at least `left`. */
  add(index: number, term: Float64Array, sumBefore: Float64Array): void {
    addScaled(this.ofTerms, term, this.weight);
    addScaled(this.ofSums, sumBefore, this.weight);
    this.pass(index);
  }

  /** The weight of term number `index`, for a caller who adds that term itself. */
  take(index: number): number {
    if (index < this.left) return 0;
    const { weight } = this;
    this.pass(index);
    return weight;
  }

  /** Takes every term from number `index` on to be `term`, and divides by the total weight. */
  finish(index: number, term: Float64Array, sumBefore: Float64Array): void {
    let [rest, excess] = [0, 0];
    if (index <= this.left) [this.total, rest, excess] = [1, 1, this.mean - index];
    else
      for (let next = index; !this.exhausted; this.pass(next++)) {
        rest += this.weight;
        excess += this.weight * (next - index);
      }
    scale(addScaled(this.ofTerms, term, rest), 1 / this.total);
    scale(addScaled(addScaled(this.ofSums, sumBefore, rest), term, excess), 1 / this.total);
  }

  private pass(index: number): void {
    this.total += this.weight;
    this.weight *= this.mean / (index + 1);
  }
}
