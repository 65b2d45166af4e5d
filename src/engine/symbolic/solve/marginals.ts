import type { Blocks } from './blocks.ts';

/** A vector summed over each half of the diagram. */
export interface Marginals {
  /** By block, in the order of `Blocks.list`. */
  upper: Float64Array;
  /** By node, and by position in its blocks. */
  lower: Float64Array[];
}

export function marginalsOf({ list, shapes }: Blocks, vector: Float64Array): Marginals {
  const lower = shapes.map(({ length }) => new Float64Array(length));
  const upper = Float64Array.from(list, ({ node, offset }) => addBlock(lower[node], vector, offset));
  return { upper, lower };
}

/** Adds the block that begins at `offset` to `sums`, and returns its total. */
export function addBlock(sums: Float64Array, vector: Float64Array, offset: number): number {
  let [even, odd] = [0, 0];
  for (let at = 0; at < sums.length; at += 2) {
    const first = vector[offset + at];
    const second = vector[offset + at + 1];
    sums[at] += first;
    sums[at + 1] += second;
    even += first;
    odd += second;
  }
  return even + odd;
}
