import type { Evidence } from '../../../model/report.ts';
import { combine, type Solved } from '../solving.ts';
import { addScaled, zeroJet, type Jet } from '../vectors.ts';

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

export function firstSnapshot({ jet, evidence }: Solved): Snapshot {
  return { time: 0, point: jet, integral: zeroJet(jet[0].length, jet.length), evidence, floor: 0 };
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
