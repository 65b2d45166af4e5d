import { wrap, type Remote } from 'comlink';
import type { CodeService } from '../../../workers/code.ts';

/** A code worker that starts when first needed, and again after it is stopped. */
export class CodeWorker {
  private connection?: { worker: Worker; service: Remote<CodeService> };
  private readonly interrupts = new Set<(error?: Error) => void>();

  /** Undefined means that the worker was stopped first. */
  call<Value>(work: (service: Remote<CodeService>) => Promise<Value>): Promise<Value | undefined> {
    return new Promise((resolve, reject) => {
      const interrupt = (error?: Error): void => (error ? reject(error) : resolve(undefined));
      this.interrupts.add(interrupt);
      work(this.connect())
        .then(resolve, reject)
        .finally(() => this.interrupts.delete(interrupt));
    });
  }

  /** Ends any work in hand, which may be a program's endless loop. */
  stop(error?: Error): void {
    if (this.interrupts.size === 0) return;
    this.connection?.worker.terminate();
    this.connection = undefined;
    for (const interrupt of this.interrupts) interrupt(error);
    this.interrupts.clear();
  }

  private connect(): Remote<CodeService> {
    if (!this.connection) {
      const worker = new Worker(new URL('../../../workers/code.ts', import.meta.url), { type: 'module' });
      worker.addEventListener('error', () => this.stop(new Error('The worker that reads code could not be started.')));
      this.connection = { worker, service: wrap<CodeService>(worker) };
    }
    return this.connection.service;
  }
}

/** For work that runs none of the user's code, and so always ends. */
export const reader = new CodeWorker();
