import type { Arena } from './arena.ts';

/**
 * The rates of the exponential transitions, as the leaves of a binary tree of sums. A change or a draw costs log n.
 * Sums are recomputed, never adjusted, so a small rate loses nothing to a large one that has come and gone.
 */
export class RateTree {
  /** Node 1 is the root, and the children of node n are 2n and 2n + 1. */
  readonly sums: Float64Array;
  private readonly leaves: number;

  constructor(arena: Arena, size: number) {
    this.leaves = 1 << (32 - Math.clz32(Math.max(1, size - 1)));
    this.sums = arena.doubles(2 * this.leaves);
  }

  get(index: number): number {
    return this.sums[this.leaves + index];
  }

  set(index: number, rate: number): void {
    const sums = this.sums;
    let node = (this.leaves + index) | 0;
    let sum = (sums[node] = rate);
    while (node > 1) {
      sum += sums[node ^ 1];
      sums[(node >>= 1)] = sum;
    }
  }

  /** The leaf that covers this fraction of the total. Without branches, since they could not be predicted. */
  find(fraction: number): number {
    const { sums, leaves } = this;
    let rest = fraction * sums[1];
    let node = 1;
    while (node < leaves) {
      const left = sums[(node <<= 1)];
      const right = +(rest >= left);
      rest -= left * right;
      node |= right;
    }
    // Rounding may carry the search past the last rate of a subtree.
    while (sums[node] === 0) node--;
    return node - leaves;
  }
}
