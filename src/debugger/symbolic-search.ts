// What the debugger and `spn reach` ask of decision diagrams, where there are too many markings to list.
import type { CompiledNet } from '../engine/net/definition.ts';
import { checkAssertion } from '../engine/reach/explore.ts';
import { weightlessError } from '../engine/reach/successors.ts';
import { withFirings } from '../engine/reach/trace.ts';
import { NO_SMALL_DIAGRAM, SymbolicExplorer } from '../engine/symbolic/explorer.ts';
import type { SizeForecast } from '../engine/symbolic/forecast.ts';
import { Declined } from '../engine/symbolic/meter.ts';
import type { DiagramOptions, ReachableSet } from '../engine/symbolic/reachable-set.ts';
import { ModelError } from '../lang/model-error.ts';
import { longestTrace } from './marking.ts';
import { periodicYield } from './yielding.ts';

/** The work that a net's diagram may take, which is a minute or two, and then each question about it. */
export const MOST_STEPS = 6e8;
/** For a count that nobody asked for, or of a net that may well be unbounded: a few seconds. */
export const FEW_STEPS = 2e7;

/** Less where the structure does not bound every place, since the search may then be endless. */
export const stepsFor = (bounds: readonly number[]): number => MOST_STEPS / (bounds.includes(Infinity) ? 4 : 1);

/** Goes on from where a forecast has got to. Throws `Declined`. */
export async function exploreSymbolically(
  net: CompiledNet,
  options: DiagramOptions,
  mostSteps: number,
  forecast?: SizeForecast,
): Promise<ReachableSet> {
  let set = forecast?.set;
  if (!set) {
    const explorer = forecast?.explorer ?? new SymbolicExplorer(net, options);
    explorer.adopt(options);
    for (const yieldIfDue = periodicYield(); !set; await yieldIfDue()) {
      if (explorer.steps >= mostSteps) throw new Declined(NO_SMALL_DIAGRAM);
      set = explorer.advance(mostSteps - explorer.steps);
    }
  }
  set.adopt(options);
  return set;
}

/** The transitions that lead to some marking of a subset. */
export function wayTo(net: CompiledNet, set: ReachableSet, subset: number): number[] {
  return set.traceTo(subset, longestTrace(Array.from(net.tokens)));
}

/** The error, with its trace, that an explicit search would raise in one of the faulty markings. */
export function errorIn(net: CompiledNet, set: ReachableSet, faulty: number, check = checkAssertion): ModelError {
  const trace = wayTo(net, set, faulty);
  net.reset();
  for (const transition of trace) net.fire(transition);
  const marking = net.tokens.slice();
  try {
    check(net);
    const enabled = new Int32Array(net.definition.transitions.length);
    const listed = enabled.subarray(0, net.listEnabled(enabled));
    const firing = listed.filter((transition) => net.rate(transition) > 0);
    if (firing.length === 0 && listed.some((t) => net.definition.transitions[t].distribution === 'immediate'))
      throw weightlessError(net);
    for (const transition of firing) {
      net.fire(transition);
      net.tokens.set(marking);
    }
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    net.tokens.set(marking);
    return withFirings(error, net, trace);
  }
  throw new Declined('an expression could not be evaluated');
}

/** A sentence to follow one that says why the markings cannot be listed. */
export function whyNoDiagram({ message }: Declined): string {
  return `Decision diagrams did not help, since ${message}.`;
}
