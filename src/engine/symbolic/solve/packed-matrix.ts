// An inner matrix in the form that suits vector instructions: sliced ELLPACK, with the rows of a slice sorted by length.
// A group has two pairs of neighbouring target states. It is four words (the offsets of the two pairs, its own bytes,
// and a spare one) and then steps, each with one arc into every state: four rates, and the four offsets of the sources.
// A state that has fewer arcs gets the rate 0. Offsets are in bytes, within a block.
import type { BlockArc, Blocks } from './blocks.ts';

const [HEAD_WORDS, STEP_WORDS] = [4, 12];

export interface PackedMatrix {
  words: Uint32Array;
  /** By slice of the target, and one more: the bytes before its first group. */
  starts: Uint32Array;
}

/** The sum of the arcs' matrices times their rates. They lead into the blocks of one node. */
export function packMatrix({ shapes, positionOf }: Blocks, node: number, arcs: BlockArc[]): PackedMatrix {
  const { slices, length } = shapes[node];
  const counts = new Uint32Array(length);
  for (const { matrix } of arcs) countArcs(counts, matrix!.targets, positionOf);

  /** By pair: the word at which its half of the first step begins. */
  const firstRate = new Uint32Array(length / 2);
  const firstSource = new Uint32Array(length / 2);
  const starts = new Uint32Array(slices.length);
  const heads: number[] = [];
  let size = 0;
  for (let slice = 0; slice + 1 < slices.length; slice++) {
    const keys = pairsByWidth(counts, slices[slice], slices[slice + 1]);
    for (let at = keys.length - 1; at >= 0; at -= 2) {
      const [first, second] = [keys[at] % PAIRS, keys[Math.max(0, at - 1)] % PAIRS];
      const words = HEAD_WORDS + STEP_WORDS * Math.floor(keys[at] / PAIRS);
      // A pair that is left over is named twice, and gets nothing the second time.
      firstRate[second] = size + HEAD_WORDS + 4;
      firstSource[second] = size + HEAD_WORDS + 10;
      firstRate[first] = size + HEAD_WORDS;
      firstSource[first] = size + HEAD_WORDS + 8;
      heads.push(16 * first, 16 * second, 4 * words);
      size += words;
    }
    starts[slice + 1] = 4 * size;
  }

  const words = new Uint32Array(size);
  const rates = new Float64Array(words.buffer);
  for (let at = 0, word = 0; at < heads.length; word += heads[at + 2] / 4, at += 3)
    for (let field = 0; field < 3; field++) words[word + field] = heads[at + field];
  counts.fill(0);
  for (const { matrix, rate } of arcs) {
    const { sources, targets, rates: inner } = matrix!;
    for (let at = 0; at < targets.length; at++) {
      const state = positionOf[targets[at]];
      const step = STEP_WORDS * counts[state]++;
      rates[(firstRate[state >> 1] + step) / 2 + (state & 1)] = rate * inner[at];
      words[firstSource[state >> 1] + step + (state & 1)] = 8 * positionOf[sources[at]];
    }
  }
  return { words, starts };
}

const PAIRS = 2 ** 28;

function countArcs(counts: Uint32Array, targets: number[], positionOf: Int32Array): void {
  for (let at = 0; at < targets.length; at++) counts[positionOf[targets[at]]]++;
}

/** The pairs that have arcs, in rising order of `width * PAIRS + pair`. */
function pairsByWidth(counts: Uint32Array, first: number, end: number): Float64Array {
  const keys: number[] = [];
  for (let state = first; state < end; state += 2) {
    const width = Math.max(counts[state], counts[state + 1]);
    if (width > 0) keys.push(width * PAIRS + state / 2);
  }
  return new Float64Array(keys).sort();
}
