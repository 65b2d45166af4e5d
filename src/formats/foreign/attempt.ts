import { Fault } from '../../lang/fault.ts';

/** Hands back a fault instead of throwing it, for work whose failure is only a note. */
export function attempt<Result>(work: () => Result): Result | Fault {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}
