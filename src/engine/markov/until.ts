// CSL's until. The chance of a U b is that of ending in b, once b and not-a are absorbing. With a window [t1, t2], the
// process first runs to t1 with not-a absorbing, and what is still in a goes on for t2 - t1.
// Source: `checkProbBoundedUntil` in PRISM's `CTMCModelChecker`, which takes the same two steps backwards.
import { InapplicableError } from './applicability.ts';
import { curvesOf } from './curves.ts';
import { estimate } from './estimate.ts';
import type { InitializedProcess } from './initialized-process.ts';
import type { NumericEstimate } from './results.ts';
import type { DualReward } from './states.ts';
import { divideDual, dotDuals, multiplyDuals, sum } from './vectors.ts';

export interface Passage {
  /** By state: 1 where the goal holds, and where the path has failed unless the goal holds. */
  goals: Uint8Array;
  failures?: Uint8Array;
  /** Asks for the chance that the path does not succeed. */
  isComplement?: boolean;
}

/** The chance of success by each of the rising times. The last may be Infinity. */
export function passageChances(start: InitializedProcess, passage: Passage, times: number[]): NumericEstimate[] {
  const { goals, failures, isComplement } = passage;
  const finite = times.filter((time) => time < Infinity);
  const stopped = start.stoppedAt(failures ? goals.map((goal, state) => goal | failures[state]) : goals);
  const rewards: DualReward = [
    Float64Array.from(goals, (goal) => (isComplement ? 1 - goal : goal)),
    ...start.longRun.initial.dual.slice(1).map(() => undefined),
  ];
  const [chances] =
    finite.length > 0 ? curvesOf(stopped.transientSolver, [{ rewards, kind: 'expected' }], finite) : [[]];
  if (finite.length === times.length) return chances;
  const { dual, evidence } = stopped.longRun.absorption;
  return [...chances, estimate(dotDuals(dual, rewards), evidence)];
}

/** The chance of success between two finite times. */
export function windowChance(start: InitializedProcess, passage: Passage, after: number, by: number): NumericEstimate {
  if (start.longRun.process.delays)
    throw new InapplicableError('The window of an until may open in the middle of a delay.', {}, true);
  const { goals, failures = new Uint8Array(goals.length), isComplement } = passage;
  const { point, evidence, floor } = start.stoppedAt(failures).transientSolver.at(after);
  const alive = multiplyDuals(point, [Float64Array.from(failures, (failed) => 1 - failed)]);
  const share = alive.map(sum);
  const lost = isComplement ? dotDuals(point, [Float64Array.from(failures)]) : share.map(() => 0);
  if (share[0] === 0) return estimate(lost, evidence, floor * goals.length);
  const [rest] = passageChances(start.from({ dual: divideDual(alive, share), evidence }), passage, [by - after]);
  const { value, derivatives = [], ...found } = rest;
  const total = lost.map((part, k) => part + share[k] * value + (k > 0 ? share[0] * derivatives[k - 1] : 0));
  return estimate(total, found, floor * goals.length);
}
