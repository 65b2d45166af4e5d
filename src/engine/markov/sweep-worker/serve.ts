import { awaitChange, claimRuns, Count, EXITED, type RangeKernel, type SweepJob } from './protocol.ts';

const IDLE_TIMEOUT_MS = 3000;
const WORDS_PER_PAGE = 1024;

/** The second thread's side. It returns when it has had no work for a while, and the thread should then end, to free the memory. */
export function serveSweeps(job: SweepJob): void {
  const { module, memory, touch, counts } = job;
  const words = new Int32Array(memory.buffer);
  for (let at = 0; at < touch / 4; at += WORDS_PER_PAGE) Atomics.or(words, at, 0);

  const kernels = Object.values(new WebAssembly.Instance(module, { env: { memory } }).exports) as RangeKernel[];
  do claimRuns(job, kernels);
  while (
    awaitChange(counts, Count.unclaimed, 0, IDLE_TIMEOUT_MS) ||
    Atomics.compareExchange(counts, Count.unclaimed, 0, EXITED) !== 0
  );
}
