import { offerAssistants } from '../src/engine/markov/assistant/assistant.ts';

const startWorker = (): Worker => new Worker(new URL('./assistant.ts', import.meta.url), { type: 'module' });

/** Where the page may share memory. A worker cannot start while its parent is busy, so one is always kept ready. */
export function offerBrowserAssistants(): void {
  if (!crossOriginIsolated || navigator.hardwareConcurrency < 2) return;
  let ready: Worker | undefined = startWorker();
  offerAssistants((engagement) => {
    if (!ready) return;
    ready.postMessage(engagement);
    ready = undefined;
    setTimeout(() => (ready = startWorker()));
  });
}
