import { compileNet } from '../engine/net/compile.ts';
import type { CompiledNet } from '../engine/net/definition.ts';
import { binary, constant, not, sum, tokensIn, type Term } from '../engine/net/term.ts';
import { formatCount, type Count } from '../engine/reach/budget.ts';
import { describeError, ModelError, type ErrorReport } from '../lang/model-error.ts';
import type { OnProgress } from '../model/report.ts';
import { findWay } from './find-way.ts';
import { keyOf, loadMarking, longestTrace, replay, type Firing, type Marking } from './marking.ts';
import type { LoadedNet } from './loaded-net.ts';

export type Goal =
  | { kind: 'deadlock' }
  | { kind: 'assertion' }
  | { kind: 'condition'; text: string }
  | { kind: 'marking'; marking: Marking };

export interface SearchResult {
  /** A firing sequence. Absent when no reachable marking meets the goal. */
  steps?: Firing[];
  /** Set if it comes from a decision diagram. Otherwise it is a shortest one. */
  mayBeLonger?: boolean;
  /** The error that ended the search first. `steps` then leads to its marking. */
  error?: ErrorReport;
  /** How many markings were seen, where the search ran to its end. */
  markings: Count;
}

/**
 * Breadth first, so it finds what it looks for in an unbounded net too. A decision diagram answers where the markings
 * are too many, or none meets the goal. It looks past markings that fail the assertion.
 */
export async function search(
  loaded: LoadedNet,
  from: Marking,
  goal: Goal,
  onProgress?: OnProgress,
): Promise<SearchResult> {
  if (loaded.recorded) return searchRecorded(loaded, from, goal);
  const { definition } = loaded.net;
  const places = definition.places.map((place, at) => ({ ...place, initial: from[at] }));
  const net = compileNet({ ...definition, places });
  try {
    const { trace, ...rest } = await findWay(net, conditionOf(loaded, goal), loaded.settings, onProgress);
    return { steps: trace && stepsOf(net, from, trace), ...rest };
  } catch (error) {
    if (!(error instanceof ModelError && error.details.trace)) throw error;
    const steps = stepsOf(net, from, transitionIndices(net, error.details.trace));
    const arrived = goal.kind === 'marking' && keyOf(goal.marking) === keyOf(steps.at(-1)?.marking ?? from);
    return { steps, error: arrived ? undefined : describeError(error), markings: 0 };
  } finally {
    loaded.net.attach();
  }
}

function stepsOf(net: CompiledNet, from: Marking, trace: number[]): Firing[] {
  if (trace.length <= longestTrace(from)) return replay(net, from, trace);
  const message = `The shortest path there takes ${formatCount(trace.length)} firings, which is too many to list.`;
  throw new ModelError(message, { code: 'limit-exceeded' });
}

/** -1 stands for a name that the net does not have. */
export function transitionIndices({ definition }: CompiledNet, names: readonly string[]): number[] {
  const indices = new Map(definition.transitions.map(({ name }, index) => [name, index]));
  return names.map((name) => indices.get(name) ?? -1);
}

function conditionOf(loaded: LoadedNet, goal: Goal): Term | 'dead' {
  switch (goal.kind) {
    case 'deadlock':
      return 'dead';
    case 'assertion':
      return not(loaded.net.definition.assertion ?? constant(1));
    case 'condition':
      return loaded.term(goal.text);
    case 'marking':
      return not(sum(goal.marking.map((tokens, place) => binary('!=', tokensIn(place), constant(tokens)))));
  }
}

/** A graph from a file has no firing rule, so its arcs are followed one by one. */
function searchRecorded(loaded: LoadedNet, from: Marking, goal: Goal): SearchResult {
  const { net } = loaded;
  const condition = conditionOf(loaded, goal);
  const holds = condition === 'dead' ? undefined : net.compile(condition);
  type Visit = { marking: Marking; transition: number; parent?: Visit };
  const visits = new Map<string, Visit>([[keyOf(from), { marking: from, transition: -1 }]]);
  for (const visit of visits.values()) {
    const { exits } = loaded.graph.behaviourAt(visit.marking);
    loadMarking(net, visit.marking);
    if (holds ? holds() !== 0 : exits.length === 0) {
      const steps: Firing[] = [];
      for (let at = visit; at.parent; at = at.parent) steps.push({ transition: at.transition, marking: at.marking });
      return { steps: steps.reverse(), markings: visits.size };
    }
    for (const { marking, transition } of exits)
      if (!visits.has(keyOf(marking))) visits.set(keyOf(marking), { marking, transition, parent: visit });
  }
  return { markings: visits.size };
}
