import {
  CALL_LENGTH,
  GONE,
  IDLE,
  OFFERED,
  relaxInPieces,
  TAKEN,
  type Engagement,
  type Relax,
  type RelaxCall,
} from './protocol.ts';

/** Below this, waking a second thread twice in a sweep gains little. */
export const ARCS_WORTH_SHARING = 3e6;

let engage: ((engagement: Engagement) => void) | undefined;

/**
 * Lets large chains use a second thread. `start` should hand the engagement to `assist` there. It may be late, or
 * never come: this thread does whatever is not taken up, with the same result.
 */
export function offerAssistants(start: typeof engage): void {
  engage = start;
}

export const hasAssistants = (): boolean => engage !== undefined;

/** This thread's side of the work on one shared memory. */
export class Assistant {
  private readonly engagement: Engagement;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, touch: number) {
    const [state, call] = [
      new Int32Array(new SharedArrayBuffer(4)),
      new Float64Array(new SharedArrayBuffer(8 * (CALL_LENGTH + 1))),
    ];
    this.engagement = { module, memory, touch, state, call };
    engage?.(this.engagement);
  }

  /** Makes two calls that touch none of each other's states, and gives the larger step. */
  relaxBoth(relax: Relax, own: RelaxCall, other: RelaxCall): number {
    const { state, call } = this.engagement;
    call.set(other);
    if (Atomics.exchange(state, 0, OFFERED) === GONE) engage?.({ ...this.engagement, touch: 0 });
    Atomics.notify(state, 0);
    const step = relaxInPieces(relax, own);
    if (Atomics.compareExchange(state, 0, OFFERED, IDLE) === OFFERED)
      return Math.max(step, relaxInPieces(relax, other));
    while (Atomics.load(state, 0) === TAKEN) Atomics.wait(state, 0, TAKEN);
    Atomics.store(state, 0, IDLE);
    return Math.max(step, call[CALL_LENGTH]);
  }
}
