import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { WorkerPool, type JobWorker } from '../../workers/job-service.ts';

// The build puts this beside every chunk. A variable keeps the bundler from taking it for an asset.
const THREAD_SCRIPT = 'thread.js';

/** Close it when the work is done, or the process will not end. */
export function threadPool(size = availableParallelism()): WorkerPool {
  return new WorkerPool(size, (): JobWorker => {
    const thread = new Worker(new URL(THREAD_SCRIPT, import.meta.url));
    const failure = new Promise<never>((_, reject) => thread.on('error', reject));
    const endpoint = nodeEndpoint(thread);
    return { service: wrap<JobWorker['service']>(endpoint), failure, terminate: () => void thread.terminate() };
  });
}
