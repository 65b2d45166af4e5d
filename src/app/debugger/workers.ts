import type { ResultOf, WorkerCallOptions, WorkerCrash } from '../../../workers/client.ts';
import type { DebugService } from '../../../workers/debugger.ts';
import type { NetSource } from '../../debugger/loaded-net.ts';
import { debugClient } from '../stores/workers.ts';

/** A worker with one net open. The net goes with the worker, so after a stop or a crash every call rejects. */
export class DebugWorker {
  readonly source: NetSource;
  readonly opened: Promise<ResultOf<DebugService, 'open'>>;
  onCrash?: (crash: WorkerCrash) => void;
  private readonly controller = new AbortController();
  private readonly options: WorkerCallOptions;
  private readonly client = debugClient();

  constructor(source: NetSource, onProgress?: WorkerCallOptions['onProgress']) {
    this.source = source;
    this.options = { signal: this.controller.signal, onProgress };
    this.client.onCrash = (crash) => {
      this.controller.abort(crash);
      this.onCrash?.(crash);
    };
    this.opened = this.client.call('open', [source], this.options);
  }

  async call<Name extends keyof DebugService>(
    method: Name,
    ...args: Parameters<DebugService[Name]>
  ): Promise<ResultOf<DebugService, Name>> {
    await this.opened;
    return this.client.call(method, args, this.options);
  }

  /** Calls then reject with `reason`, or else as cancelled. */
  stop(reason?: Error): void {
    this.controller.abort(reason);
    this.client.close();
  }
}

/**
 * `session` answers each step at once, and is absent until its net is the one that is shown. Until then that worker is
 * `opening`. `analyzer` holds the explored graph, `counter` counts one that is too large for the first look, and `layout`
 * draws a program's net.
 */
export const workers: Partial<Record<'opening' | 'session' | 'analyzer' | 'counter' | 'layout', DebugWorker>> = {};

/** A call on a worker that is absent rejects as if it had been stopped. */
export function callOn<Name extends keyof DebugService>(
  role: keyof typeof workers,
  method: Name,
  ...args: Parameters<DebugService[Name]>
): Promise<ResultOf<DebugService, Name>> {
  return workers[role]?.call(method, ...args) ?? Promise.reject(AbortSignal.abort().reason);
}
