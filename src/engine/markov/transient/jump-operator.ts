// One uniform jump of a stored chain. For a long series, the arcs are first copied into slices of four states, padded
// to the same number of arcs (the sliced ELLPACK format), which suits vector instructions and has few branches.

import { addNetFlow, passCost, spareNumbers, withKernels, type Chain } from '../chain.ts';
import type { Process } from '../process.ts';
import { largest, type DualVector } from '../vectors.ts';
import type { Workspace } from '../workspace.ts';

/** The kernels fix these: the states in a slice, and the bytes of one arc into each. */
const [SLICE, COLUMN_BYTES] = [4, 20];
/** Two bytes number the pairs of so many rates and 0. */
const MOST_RATES = 255;
/** Slicing pays only for so many jumps, and so many multiplications, and with no more padding than this. */
const [LEAST_JUMPS, LEAST_COST, MOST_PADDING] = [60, 1e7, 1.6];

/** All that uniformization asks of a chain, however that is stored. */
export interface JumpOperator {
  /** Of the uniform jumps. */
  rate: number;
  /** Of one jump, in multiplications. */
  cost: number;
  /** It holds the vectors that `jump` is given, and has room for them. */
  workspace: Workspace;
  /** Sets `to` to `from (I + Q / rate)`. */
  jump(from: DualVector, to: DualVector): void;
}

/** A little above the fastest exit, so that the chain of jumps is aperiodic. */
export const uniformRate = ({ chain }: Process): number => 1.02 * largest(chain.exitRate) || 1;

/** Lends an operator for a series of this duration, with room for so many numbers. */
export function withJumpOperator<Result>(
  process: Process,
  duration: number,
  numbers: number,
  work: (operator: JumpOperator) => Result,
): Result {
  const { chain, derivatives } = process;
  const [rate, cost] = [uniformRate(process), passCost(chain)];
  const isLong = rate * duration >= Math.max(LEAST_JUMPS, LEAST_COST / cost);
  const slices = isLong ? planSlices(chain, spareNumbers(chain.size, chain.source.length) - numbers) : undefined;
  return withKernels(chain, numbers + (slices?.numbers ?? 0), (workspace, address) => {
    const { kernels } = workspace;
    const count = slices ? slices.start.length - 1 : 0;
    const sliced = slices ? fillSlices(workspace, address, chain, slices.start, rate) : [];
    const jump = (from: DualVector, to: DualVector): void =>
      from.forEach((part, k) => {
        const rest = [address, part.byteOffset, to[k].byteOffset, 1 / rate];
        if (slices) {
          workspace.runOnAll(kernels.jumpBySlices, count, [...rest, ...sliced]);
          kernels.jump(SLICE * count, chain.size, ...rest);
        } else workspace.runOnAll(kernels.jump, chain.size, rest);
        if (k > 0) addNetFlow(to[k], derivatives[k - 1], from[0], 1 / rate);
      });
    return work({ rate, cost, workspace, jump });
  });
}

/** Where each whole slice starts, in bytes, and the room that all need. Undefined if slices do not suit the chain. */
function planSlices(chain: Chain, room: number): { start: Uint32Array; numbers: number } | undefined {
  const { size, start: arcStart, source, rates, rateIndex } = chain;
  if (rates.length > MOST_RATES || rateIndex.BYTES_PER_ELEMENT > 1) return undefined;
  const start = new Uint32Array(Math.floor(size / SLICE) + 1);
  let columns = 0;
  for (let slice = 1; slice < start.length; slice++) {
    let most = 0;
    for (let state = SLICE * (slice - 1); state < SLICE * slice; state++)
      most = Math.max(most, arcStart[state + 1] - arcStart[state]);
    start[slice] = COLUMN_BYTES * (columns += most);
  }
  const numbers = (COLUMN_BYTES * columns + start.byteLength) / 8 + 2 * (rates.length + 1) ** 2;
  return SLICE * columns <= MOST_PADDING * source.length && numbers <= room ? { start, numbers } : undefined;
}

/** Gives the addresses of the slices' starts, of their columns, and of the pairs of chances. */
function fillSlices(
  workspace: Workspace,
  address: number,
  { rates }: Chain,
  start: Uint32Array,
  rate: number,
): number[] {
  const chances = [...rates, 0].map((value) => value / rate);
  const pairs = Float64Array.from(chances.flatMap((first) => chances.flatMap((second) => [first, second])));
  const count = start.length - 1;
  const layout = [workspace.place(start), workspace.allocate(Uint8Array, start[count]).byteOffset];
  workspace.runOnAll(workspace.kernels.fillSlices, count, [address, ...layout, rates.length]);
  return [...layout, workspace.place(pairs)];
}
