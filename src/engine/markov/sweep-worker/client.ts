import {
  awaitChange,
  claimRuns,
  Count,
  EXITED,
  MOST_ARGUMENTS,
  MOST_RUNS,
  type RangeKernel,
  type StateRange,
  type SweepJob,
} from './protocol.ts';

/** Below this, waking a second thread twice in a sweep gains little. */
export const ARCS_WORTH_SHARING = 3e6;

let startWorker: ((job: SweepJob) => void) | undefined;

/**
 * Lets large chains use a second thread. `start` should hand the job to `serveSweeps` there. It may be late, or
 * never come: this thread does whatever is not taken up, with the same result.
 */
export function offerSweepWorkers(start: typeof startWorker): void {
  startWorker = start;
}

export const hasSweepWorkers = (): boolean => startWorker !== undefined;

/** This thread's side of the work on one shared memory. */
export class SweepWorker {
  private readonly job: SweepJob;
  private readonly kernels: RangeKernel[];

  /** `kernels` are the exports of this thread's instance of the module, in order. */
  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, kernels: RangeKernel[], touch: number) {
    const counts = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Count).length));
    const call = new Float64Array(new SharedArrayBuffer(8 * (2 + MOST_ARGUMENTS)));
    const runs = new Float64Array(new SharedArrayBuffer(8 * 3 * MOST_RUNS));
    this.job = { module, memory, touch, counts, call, runs };
    this.kernels = kernels;
    startWorker?.(this.job);
  }

  /** Calls a kernel on runs that do not depend on each other, and gives its largest result. */
  share(kernel: RangeKernel, ranges: StateRange[], rest: number[]): number {
    const { job, kernels } = this;
    const { counts, call, runs } = job;
    call.set([kernels.indexOf(kernel), rest.length, ...rest]);
    runs.set(ranges.flatMap(({ first, end }) => [first, end, 0]));
    Atomics.store(counts, Count.unfinished, ranges.length);
    if (Atomics.exchange(counts, Count.unclaimed, ranges.length) === EXITED) startWorker?.({ ...job, touch: 0 });
    Atomics.notify(counts, Count.unclaimed);
    claimRuns(job, kernels);
    for (let left; (left = Atomics.load(counts, Count.unfinished)) > 0;) awaitChange(counts, Count.unfinished, left);
    if (Atomics.load(counts, Count.failed)) throw new Error('The second thread of the solver failed.');
    return Math.max(...ranges.map((_, at) => runs[3 * at + 2]));
  }
}
