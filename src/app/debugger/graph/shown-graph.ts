import type { ClassGraph } from '../../../debugger/class-graph.ts';
import { keyOf } from '../../../debugger/marking.ts';
import type { MarkingKind } from '../../../engine/structure/classify.ts';
import { colouredCondition } from '../step-actions.ts';
import type { DebuggerState } from '../store.ts';
import {
  conditionScale,
  NO_COLOURS,
  probabilityScale,
  type ColourScale,
  type LegendEntry,
  type Shade,
  type Tally,
} from './colouring.ts';
import { viewOfClasses, type GraphView } from './graph-view.ts';

interface ShownNode extends Tally {
  name?: string;
  kind: MarkingKind;
  shade?: Shade;
  /** The marking from which its label gives the change, where arcs come from several. */
  origin?: string;
}

/** The graph as the user chose to see it. The canvas and the exports all draw this. */
export interface ShownGraph {
  view: GraphView;
  isFolded: boolean;
  nodes: ShownNode[];
  path: { nodes: Set<number>; arcs: Set<number> };
  scale: ColourScale;
  legend: LegendEntry[];
}

type GraphSources = Pick<
  DebuggerState,
  'net' | 'graph' | 'markingView' | 'facts' | 'map' | 'outcome' | 'trace' | 'cursor' | 'scope' | 'colouring'
> & { condition: string };

/** The part of the state that decides what is shown. */
export function graphSources(state: DebuggerState): GraphSources {
  const { net, graph, markingView, facts, map, outcome, trace, cursor, scope, colouring } = state;
  const condition = colouredCondition(state);
  return { net, graph, markingView, facts, map, outcome, trace, cursor, scope, colouring, condition };
}

type Uncoloured = Pick<ShownGraph, 'view' | 'nodes' | 'path'>;

/** Needs an open net. */
export function shownGraphOf(state: GraphSources): ShownGraph {
  const folded = state.scope === 'classes' ? state.map?.classes : undefined;
  const { view, nodes, path } = folded ? classesOf(state, folded) : markingsOf(state);
  const scale = scaleOf(state, folded);
  return {
    view,
    isFolded: folded !== undefined,
    nodes: nodes.map((node) => ({ ...node, shade: scale.shadeOf(node) })),
    path,
    scale,
    legend: path.arcs.size > 0 ? [...scale.legend, { shade: 'path', text: 'path' }] : scale.legend,
  };
}

function scaleOf(state: GraphSources, folded?: ClassGraph): ColourScale {
  const { colouring, condition, map, markingView } = state;
  const isKnown = folded ? typeof map?.holding === 'number' : markingView?.holding instanceof Set;
  if (condition && isKnown) return conditionScale(condition, folded !== undefined);
  if (colouring !== 'probability' || !map?.probabilities) return NO_COLOURS;
  if (!folded) return probabilityScale(map.probabilities);
  const positive = folded.classes.flatMap(({ probability }) => probability || []);
  return positive.length > 0 ? probabilityScale([Math.min(...positive), Math.max(...positive)]) : NO_COLOURS;
}

function markingsOf({ graph, facts, markingView, outcome, trace }: GraphSources): Uncoloured {
  const view = graph!;
  const { nodes, arcs } = view.subgraph;
  const holding = markingView?.holding;
  const hasOtherWayIn = (node: number, since: number): boolean =>
    arcs.some(({ from, to }) => to === node && from !== since && nodes[from].layer < nodes[to].layer);

  const steps = stepsOfPath(trace, outcome?.replayFrom);
  const lit = [...arcs.keys()].filter((at) => {
    const { from, to, steps: fired } = arcs[at];
    return steps.get(nodes[from].key)?.has(fired[0].transition) && steps.has(nodes[to].key);
  });
  return {
    view,
    nodes: nodes.map(({ key, kind }, node) => {
      const [known, { since }] = [facts.get(key), view.labels[node]];
      return {
        name: known?.name,
        kind: known?.kind === 'loop' ? 'loop' : kind,
        probability: known?.probability,
        size: 1,
        holding: Number(holding instanceof Set && holding.has(key)),
        origin: since !== undefined && hasOtherWayIn(node, since) ? facts.get(nodes[since].key)?.name : undefined,
      };
    }),
    path: { arcs: new Set(lit), nodes: new Set(lit.flatMap((arc) => [arcs[arc].from, arcs[arc].to])) },
  };
}

type Steps = Map<string, Set<number | undefined>>;
/** A path may be long, and is the same at each step along it. */
let lastPath: { trace: GraphSources['trace']; start: number; steps: Steps } | undefined;

/** By the key of each marking on the path, the transitions by which the path leaves it. */
function stepsOfPath(trace: GraphSources['trace'], start?: number): Steps {
  if (start === undefined) return new Map();
  if (lastPath?.trace === trace && lastPath.start === start) return lastPath.steps;
  const steps: Steps = new Map();
  for (let at = start; at < trace.length; at++) {
    const key = keyOf(trace[at].marking);
    steps.set(key, (steps.get(key) ?? new Set<number | undefined>()).add(trace[at + 1]?.transition));
  }
  lastPath = { trace, start, steps };
  return steps;
}

function classesOf({ net, facts, trace, cursor }: GraphSources, folded: ClassGraph): Uncoloured {
  const view = viewOfClasses(folded, net!, facts.get(keyOf(trace[cursor].marking))?.component);
  const { arcs } = view.subgraph;
  const next = new Map(folded.path.map((node, at) => [node, folded.path[at + 1]]));
  return {
    view,
    nodes: folded.classes.map((own) => (own.size > 1 ? { ...own, name: `[${own.name}]`, kind: 'tangible' } : own)),
    path: {
      nodes: new Set(folded.path),
      arcs: new Set([...arcs.keys()].filter((arc) => next.get(arcs[arc].from) === arcs[arc].to)),
    },
  };
}
