import { create } from 'zustand';
import type { FaultReport } from '../../lang/fault.ts';

/** The fault that the debugger is to show next. It is apart from the debugger's own store, which loads lazily. */
export const useRequestedTrace = create<{ fault?: FaultReport }>(() => ({}));

export function hasTrace(fault: FaultReport): boolean {
  return fault.trace !== undefined || fault.marking !== undefined;
}

/** Opens the debugger at the fault's marking, with the firing sequence that leads to it. */
export function openTrace(fault: FaultReport): void {
  useRequestedTrace.setState({ fault });
}
