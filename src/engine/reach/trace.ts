import { ModelError } from '../../lang/model-error.ts';
import type { CompiledNet } from '../net/definition.ts';
import { markingDetails } from '../net/errors.ts';
import type { Graph } from './graph.ts';
import { transitionsIn } from './symmetry.ts';

const FIRINGS_IN_A_MESSAGE = 30;

/** The breadth-first tree over the first markings, in which the first arc into a marking is the one that found it. */
export class SearchTree {
  /** -1 for the initial marking. */
  readonly parent: Int32Array;
  private readonly foundBy: Int32Array;

  constructor({ start, target, label, labelTransition }: Graph, size: number) {
    const parent = (this.parent = new Int32Array(size).fill(-1, 0, 1));
    const foundBy = (this.foundBy = new Int32Array(size));
    for (let from = 0, next = 1; next < size && from < size - 1; from++)
      for (let arc = start[from]; arc < start[from + 1] && next < size; arc++) {
        if (target[arc] !== next) continue;
        parent[next] = from;
        foundBy[next++] = labelTransition[label[arc]];
      }
  }

  /** The transitions that lead from an ancestor to a marking. */
  path(ancestor: number, marking: number): number[] {
    const transitions: number[] = [];
    for (let at = marking; at > ancestor; at = this.parent[at]) transitions.push(this.foundBy[at]);
    return transitions.reverse();
  }
}

/** A shortest sequence of transitions from the initial marking. */
export function traceTo(graph: Graph, marking: number): number[] {
  const path = new SearchTree(graph, marking + 1).path(0, marking);
  return graph.markings.sorter ? ordinaryTrace(graph, path) : path;
}

/**
 * Copies change places at every step of a path through sorted markings. This follows them, and names each by the place
 * in which it ends, so that the net can fire the sequence and arrives at the very marking that the graph holds.
 */
function ordinaryTrace({ net, markings }: Graph, path: number[]): number[] {
  const sorter = markings.sorter!;
  const { copies } = sorter.symmetry;
  const saved = net.tokens.slice();
  const origins = [...net.definition.transitions.keys()];
  sorter.onSwap = (copy) => {
    const before = transitionsIn(copies[copy - 1]);
    transitionsIn(copies[copy]).forEach(
      (t, at) => ([origins[t], origins[before[at]]] = [origins[before[at]], origins[t]]),
    );
  };
  net.attach();
  net.reset();
  const fired = path.map((t) => {
    const origin = origins[t];
    net.fire(t);
    markings.read(markings.find(net.tokens), net.tokens);
    return origin;
  });
  sorter.onSwap = undefined;
  net.tokens.set(saved);
  const ends = new Map(origins.map((origin, t) => [origin, t]));
  return fired.map((origin) => ends.get(origin)!);
}

/** A `ModelError` with its marking and the way there added. Another error, or one that has its trace, is given back as it is. */
export function withTrace(error: unknown, graph: Graph, marking: number): unknown {
  if (!(error instanceof ModelError) || error.details.trace || marking < 0) return error;
  const { net, markings } = graph;
  markings.read(marking, net.tokens);
  return withFirings(error, net, traceTo(graph, marking));
}

/** The error with the net's current marking added, and the transitions that lead there. */
export function withFirings(error: ModelError, net: CompiledNet, transitions: number[]): ModelError {
  const trace = transitions.map((transition) => net.definition.transitions[transition].name);
  const where = error.details.marking ? '' : ` The marking is ${net.describeMarking()}.`;
  const message = `${error.message}${/[.?]$/.test(error.message) ? '' : '.'}${where} ${describeTrace(trace)}`;
  return new ModelError(message, { ...error.details, ...markingDetails(net), trace });
}

function describeTrace(trace: readonly string[]): string {
  if (trace.length === 0) return 'That is the initial marking.';
  if (trace.length <= FIRINGS_IN_A_MESSAGE) return `It is reached by firing ${trace.join(', ')}.`;
  return `It is reached in ${trace.length} firings, which end with ${trace.slice(-FIRINGS_IN_A_MESSAGE).join(', ')}.`;
}
