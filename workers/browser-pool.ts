import { wrap } from 'comlink';
import { WorkerPool, type JobWorker } from './job-service.ts';

const MAX_WORKERS = 16;

/** For use inside the engine's worker: ending that one ends these too. */
export function browserPool(size = Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2)): WorkerPool {
  return new WorkerPool(size, (): JobWorker => {
    const worker = new Worker(new URL('./job.ts', import.meta.url), { type: 'module' });
    const failure = new Promise<never>((_, reject) =>
      worker.addEventListener('error', (event) => reject(new Error(event.message || 'it could not be loaded'))),
    );
    return { service: wrap<JobWorker['service']>(worker), failure, terminate: () => worker.terminate() };
  });
}
