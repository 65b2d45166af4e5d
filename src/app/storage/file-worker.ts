import { wrap, type Remote } from 'comlink';
import type { FileService } from '../../../workers/files.ts';
import { dismissToast, toast } from '../shell/workspace-store.ts';

/** After this long, the user is told of the work and may stop it. */
const PATIENCE_MS = 700;

/** The user stopped the work, which is no fault. */
const STOPPED = (): DOMException => new DOMException('Stopped.', 'AbortError');

/** Does one job in a worker of its own, so that no file can stall the page and any job can be stopped. */
export async function inFileWorker<Result>(
  doing: string,
  job: (files: Remote<FileService>) => Promise<Result>,
): Promise<Result> {
  const worker = new Worker(new URL('../../../workers/files.ts', import.meta.url), { type: 'module' });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let notice = 0;
  try {
    return await new Promise((resolve, reject) => {
      const stop = { label: 'Stop', run: () => reject(STOPPED()) };
      timer = setTimeout(() => (notice = toast(`${doing}…`, { action: stop, lasting: true })), PATIENCE_MS);
      worker.onerror = () =>
        reject(new Error(`${doing} failed: its code could not be loaded, or it ran out of memory.`));
      job(wrap<FileService>(worker)).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    dismissToast(notice);
    worker.terminate();
  }
}
