import { hasClock } from '../engine/net/clock-rules.ts';
import type { CompiledNet } from '../engine/net/definition.ts';
import { toCount } from '../engine/reach/budget.ts';
import { EMPTY } from '../engine/symbolic/forest.ts';
import { Declined } from '../engine/symbolic/meter.ts';
import type { ReachableSet } from '../engine/symbolic/reachable-set.ts';
import type { ModelError } from '../lang/model-error.ts';
import type { SetFindings } from './graph-findings.ts';
import { errorIn, wayTo } from './symbolic-search.ts';

const NOT_FROM_A_DIAGRAM =
  'The markings were counted on a decision diagram, and not listed. Recurrent classes, reversibility, liveness and loops of immediate transitions need the whole graph.';

export interface SymbolicFindings extends SetFindings {
  /** The names of the transitions of a way to a dead marking. */
  deadlock?: string[];
  /** Set if there may be a shorter way. */
  mayBeLonger?: boolean;
  /** What could not be given. */
  notes: string[];
}

export interface SetOutcome {
  symbolic?: SymbolicFindings;
  /** The error in some marking. Only a failed assertion can come with findings. */
  error?: ModelError;
}

/** `shortest` is a way to a deadlock that is already known. Throws `Declined` if the answers take over so many steps. */
export function setFindings(
  net: CompiledNet,
  set: ReachableSet,
  steps: number,
  { shortest, pastAssertion }: { shortest?: string[]; pastAssertion?: boolean },
): SetOutcome {
  const { places, transitions } = net.definition;
  return set.within(steps, () => {
    const faulty = set.faulty();
    const error = faulty === EMPTY ? undefined : errorIn(net, set, faulty);
    if (error && (!pastAssertion || set.faulty({ skipAssertion: true }) !== EMPTY)) return { error };
    const [markings, tangible, dead] = [set.all, set.tangible, set.dead].map((subset) => set.count(subset));
    const firings = set.firings();
    const symbolic: SymbolicFindings = {
      method: 'symbolic',
      markings: toCount(markings),
      tangible: toCount(tangible),
      vanishing: toCount(markings - tangible),
      dead: toCount(dead),
      arcs: toCount(firings.reduce((sum, count) => sum + count, 0n)),
      ignoresClocks: transitions.some(hasClock),
      deadTransitions: transitions.filter((_, t) => firings[t] === 0n).map(({ name }) => name),
      mostTokens: set.mostTokens().map((tokens, place) => ({ place: places[place].name, tokens })),
      deadlock: shortest,
      notes: [NOT_FROM_A_DIAGRAM],
    };
    if (dead === 0n || shortest) return { symbolic, error };
    try {
      symbolic.deadlock = set.within(steps, () => wayTo(net, set, set.dead)).map((t) => transitions[t].name);
      symbolic.mayBeLonger = true;
    } catch (reason) {
      if (!(reason instanceof Declined)) throw reason;
      symbolic.notes.push(`No way to a deadlock is given, since ${reason.message}.`);
    }
    return { symbolic, error };
  });
}
