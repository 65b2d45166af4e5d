/** What a second thread is sent, to work on a chain in shared memory. */
export interface SweepJob {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** The bytes whose pages it should fault in first, while this thread fills them. */
  touch: number;
  /** The rest are shared. `counts` is indexed by `Count`. */
  counts: Int32Array;
  /** The kernel's place among the module's exports, the number of its own arguments, and those. */
  call: Float64Array;
  /** For each run, its two ends and the kernel's result. */
  runs: Float64Array;
}

/** Of the runs of a call. `unclaimed` is `EXITED` when the second thread has ended. */
export const Count = { unclaimed: 0, unfinished: 1, failed: 2 } as const;
export const EXITED = -1;
export const [MOST_ARGUMENTS, MOST_RUNS] = [16, 32];

/** The states from `first` to `end - 1`. If `end` is the smaller, those from `first - 1` down to `end`. */
export interface StateRange {
  first: number;
  end: number;
}

/** It works on a range of states, and may give the largest of some size that it met. */
export type RangeKernel = (first: number, end: number, ...rest: number[]) => number | void;

/** A kernel is called a piece at a time, so that the engine can swap in its optimised code during the first pass. */
const PIECE = 1 << 15;

export function runInPieces(kernel: RangeKernel, { first, end }: StateRange, rest: number[]): number {
  let largest = 0;
  for (let from = first, to = first; from !== end; from = to) {
    to = from + Math.max(-PIECE, Math.min(PIECE, end - from));
    largest = Math.max(largest, kernel(from, to, ...rest) ?? 0);
  }
  return largest;
}

/** Waking a thread takes as long as so many looks, and a sweep over blocks makes many short calls. */
const LOOKS_BEFORE_SLEEP = 20_000;

/** Waits until a count no longer has this value. False if the time ran out. */
export function awaitChange(counts: Int32Array, count: number, value: number, milliseconds?: number): boolean {
  for (let looks = 0; looks < LOOKS_BEFORE_SLEEP; looks++) if (Atomics.load(counts, count) !== value) return true;
  return Atomics.wait(counts, count, value, milliseconds) !== 'timed-out';
}

/** Takes up runs of the current call, on either thread, until none is left. */
export function claimRuns({ counts, call, runs }: SweepJob, kernels: RangeKernel[]): void {
  for (let left; (left = Atomics.load(counts, Count.unclaimed)) > 0;) {
    if (Atomics.compareExchange(counts, Count.unclaimed, left, left - 1) !== left) continue;
    const at = 3 * (left - 1);
    try {
      const rest = Array.from(call.subarray(2, 2 + call[1]));
      runs[at + 2] = runInPieces(kernels[call[0]], { first: runs[at], end: runs[at + 1] }, rest);
    } catch (error) {
      Atomics.store(counts, Count.failed, 1);
      throw error;
    } finally {
      if (Atomics.sub(counts, Count.unfinished, 1) === 1) Atomics.notify(counts, Count.unfinished);
    }
  }
}
