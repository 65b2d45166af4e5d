import type { Evidence } from '../../../model/report.ts';
import { combine } from '../solving.ts';
import { addScaled, type Jet } from '../vectors.ts';

/** A chain at one time. Its vectors are never changed. */
export interface Snapshot {
  time: number;
  /** Each state's probability, and the mean time spent in it so far. */
  point: Jet;
  integral: Jet;
  /** Its `error` is relative to each probability plus `floor`. */
  evidence: Evidence;
  floor: number;
}

/** What a snapshot becomes after a step, given the time spent in each state during that step. It takes the arrays. */
export function continued(from: Snapshot, step: Omit<Snapshot, 'floor'> & { floor?: number }): Snapshot {
  return {
    time: step.time,
    point: step.point,
    integral: step.integral.map((part, k) => addScaled(part, from.integral[k], 1)),
    evidence: combine([from.evidence, step.evidence]),
    floor: Math.max(from.floor, step.floor ?? 0),
  };
}
