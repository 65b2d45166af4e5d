// Where a net ends up if that is a deadlock, or is left to chance. Long-run measures then describe those ends alone.

import type { ClosedClasses } from '../../model/report.ts';
import { traceTo } from '../reach/trace.ts';
import type { LongRun } from './long-run.ts';
import type { States } from './states.ts';

const MOST_LISTED = 3;
/** A trace needs the reachability graph, which a larger net would have to explore again. */
const MAX_STATES_TRACED = 200_000;

const UP_TO_ORDER = ' Markings that differ only in the order of lumped copies count as one here.';

export const chanceText = (chance: number): string =>
  chance < 1 && chance > 0.9999 ? `1 - ${(1 - chance).toExponential(1)}` : String(Number(chance.toPrecision(4)));

/** Undefined if the net has one closed class, and that is no deadlock. */
export function describeClosedClasses(states: States, run: LongRun): ClosedClasses | undefined {
  if (run.isIrreducible && run.process.chain.size > 1) return undefined;
  const dead = new Set(states.space.dead);
  const [chances] = run.absorption.dual;
  const classes = run.classes.bsccs
    .map(([state]) => ({ state, chance: chances[state], isDead: dead.has(state) }))
    .sort((a, b) => b.chance - a.chance);
  const deadlocks = classes.filter(({ isDead }) => isDead);
  if (classes.length === 1 && deadlocks.length === 0) return undefined;

  const total = deadlocks.reduce((sum, { chance }) => sum + chance, 0);
  const deadlock = deadlocks.length === classes.length ? 1 : total;
  const listed = classes.slice(0, MOST_LISTED).map(({ state, chance, isDead }) => {
    const where = `${isDead ? 'the deadlock' : 'the class of'} ${states.describe(state)}`;
    return `${where} with chance ${chanceText(chance)}`;
  });
  const message =
    classes.length === 1
      ? `The net ends in a deadlock, ${states.describe(classes[0].state)}, with chance 1. Its long-run measures are those of that marking.`
      : [
          deadlock > 0 && `The net ends in a deadlock with chance ${chanceText(deadlock)}.`,
          `It has ${classes.length.toLocaleString('en')} closed classes of markings, and stays for ever in the one that it enters:`,
          `${listed.join(', ')}${classes.length > MOST_LISTED ? ', or a less likely one' : ''}.`,
          'Its long-run measures are averages over them, which no single run of the net need show.',
        ]
          .filter(Boolean)
          .join(' ');
  return {
    time: null,
    count: classes.length,
    deadlock,
    message: message + (states.markings.symmetry ? UP_TO_ORDER : ''),
    ...locate(states, (deadlocks[0] ?? classes[0]).state),
  };
}

/** Undefined if no deadlock can have been reached by the time of these probabilities, which are by state. */
export function describeDeadlocks(states: States, chances: Float64Array, time: number): ClosedClasses | undefined {
  const dead = Array.from(states.space.dead).filter((state) => chances[state] > 0);
  if (dead.length === 0) return undefined;
  const deadlock = Math.min(
    1,
    dead.reduce((sum, state) => sum + chances[state], 0),
  );
  const likeliest = dead.reduce((best, state) => (chances[state] > chances[best] ? state : best));
  const message = dead.every((state) => isHalted(states, state))
    ? `By time ${time} the net has met its halting condition with chance ${chanceText(deadlock)}.`
    : `By time ${time} the net has ended in a deadlock with chance ${chanceText(deadlock)}${dead.length > 1 ? ', most likely' : ':'} ${states.describe(likeliest)}.`;
  return {
    time,
    count: dead.length,
    deadlock,
    message: message + (states.markings.symmetry ? UP_TO_ORDER : ''),
    ...locate(states, likeliest),
  };
}

function isHalted(states: States, state: number): boolean {
  const { net } = states.markings;
  net.tokens.set(states.tokensOf(state));
  return net.isHalted();
}

function locate(states: States, state: number): Pick<ClosedClasses, 'marking' | 'trace'> {
  const { markings } = states;
  const tokens = states.tokensOf(state);
  if (markings.chain.size > MAX_STATES_TRACED) return { marking: Array.from(tokens) };
  const graph = markings.graph();
  const path = traceTo(graph, graph.markings.find(tokens));
  return { marking: Array.from(tokens), trace: path.map((t) => markings.net.definition.transitions[t].name) };
}
