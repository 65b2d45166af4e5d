// Anderson acceleration of sweeps, with a short sliding memory. The least squares are fitted on a sample of the states,
// so a round costs one pass over the vectors beside its sweeps. Both iterates take the same combination, and so their
// difference still shows what the iteration has done to an error. For the source, see anderson.ts.

import { passCost, spareNumbers, type Chain } from '../chain.ts';
import { addScaled, dot, scale } from '../vectors.ts';
import { INDEPENDENCE } from './anderson.ts';
import type { PairedIterates } from './paired-iterates.ts';
import { sampleStates } from './relaxation-factor.ts';

type Iterates = Pick<PairedIterates, 'sample' | 'sweep' | 'project' | 'extrapolate'>;

export const ROUND_SWEEPS = 2;
/** On a cheaper chain, the least squares cost as much as they save. */
const LEAST_COST = 2e5;
/** The earlier rounds that are kept: as many as fit in so many numbers, within these bounds. */
const [HISTORY_NUMBERS, LEAST_DEPTH, MOST_DEPTH] = [1.6e7, 3, 10];

/** 0 if the chain is better swept without extrapolation. */
export function extrapolationDepth(chain: Chain): number {
  const depth = Math.max(LEAST_DEPTH, Math.min(MOST_DEPTH, Math.floor(HISTORY_NUMBERS / (2 * chain.size))));
  return passCost(chain) >= LEAST_COST && (4 + 2 * depth) * chain.size < spareNumbers(chain.size, chain.source.length)
    ? depth
    : 0;
}

export class Extrapolation {
  /** The most by which a move has exceeded the residual before it: how much larger an error can be than its residual. */
  amplification = 1;
  /** The largest relative move of the last round, beyond its sweeps. */
  move = 0;
  private readonly iterates: Iterates;
  private readonly depth: number;
  private readonly factor: number;
  private readonly states: Uint32Array;
  /** On the sample: where this round began, and the changes that earlier rounds' sweeps made, the newest first. */
  private input: Float64Array;
  private changes: Float64Array[] = [];

  constructor(iterates: Iterates, size: number, depth: number, factor: number) {
    this.depth = depth;
    this.factor = factor;
    this.iterates = iterates;
    this.states = sampleStates(size);
    this.input = iterates.sample(this.states).values;
  }

  /** Runs a round, and returns the largest relative residual of its last sweep. */
  advance(sweeps: number): number {
    const { iterates, states, changes } = this;
    let residual = 0;
    for (let left = sweeps; left > 0; left--) residual = iterates.sweep(this.factor);
    iterates.project();
    const { values, sizes } = iterates.sample(states);
    const change = addScaled(values, this.input, -1);
    const relative = (vector: Float64Array): Float64Array => {
      for (let at = 0; at < vector.length; at++) vector[at] /= sizes[at];
      return vector;
    };
    const directions = changes.map((earlier) => relative(addScaled(change.slice(), earlier, -1)));
    const shares = leastSquares(directions, relative(change.slice()));
    this.move = iterates.extrapolate(shares, this.depth);
    this.changes = [change, ...changes].slice(0, this.depth);
    this.input = iterates.sample(states).values;
    this.amplification = Math.max(this.amplification, this.move / (residual + Number.EPSILON));
    return residual;
  }
}

/** The combination of the first independent columns that is nearest to the target, by Gram-Schmidt. It changes them. */
function leastSquares(columns: Float64Array[], target: Float64Array): number[] {
  const upper: number[][] = [];
  const shares: number[] = [];
  for (const column of columns) {
    const before = Math.sqrt(dot(column, column));
    const overlaps = upper.map((_, at) => {
      const overlap = dot(columns[at], column);
      addScaled(column, columns[at], -overlap);
      return overlap;
    });
    const length = Math.sqrt(dot(column, column));
    if (!(length > INDEPENDENCE * before)) break;
    upper.push([...overlaps, length]);
    shares.push(dot(scale(column, 1 / length), target));
  }
  for (let at = upper.length - 1; at >= 0; at--) {
    shares[at] /= upper[at][at];
    for (let row = 0; row < at; row++) shares[row] -= upper[at][row] * shares[at];
  }
  return shares;
}
