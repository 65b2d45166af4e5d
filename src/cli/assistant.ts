import { createRequire } from 'node:module';
import type * as threads from 'node:worker_threads';
import type { Engagement } from '../engine/markov/assistant/protocol.ts';

// The build puts this beside every chunk. A variable keeps the bundler from taking it for an asset.
const ASSISTANT_SCRIPT = 'assistant.js';

/** A solver calls this in the middle of its work, so the threads module is loaded at once, and only then. */
export function startAssistant(engagement: Engagement): void {
  const { Worker } = createRequire(import.meta.url)('node:worker_threads') as typeof threads;
  // The solver does without a thread that fails to start.
  new Worker(new URL(ASSISTANT_SCRIPT, import.meta.url), { workerData: engagement })
    .on('error', () => undefined)
    .unref();
}
