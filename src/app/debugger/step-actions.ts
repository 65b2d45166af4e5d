import { showingCopy, shownNodes, type CopyChoice } from '../../debugger/folding.ts';
import { keyOf, longestTrace, type Firing, type Marking } from '../../debugger/marking.ts';
import type { ViewRequest } from '../../debugger/session.ts';
import type { GamePosition } from '../../debugger/token-game.ts';
import { pathWithin, type Subgraph } from '../../debugger/subgraph.ts';
import { describeError } from '../../lang/model-error.ts';
import { useDebuggerRequests } from '../stores/debugger-requests.ts';
import { fieldRefusal } from '../stores/unread-fields.ts';
import { isCancellation } from '../stores/workspace-store.ts';
import { viewOf } from './graph/graph-view.ts';
import { get, set, useDebugger, type DebuggerState } from './store.ts';
import { callOn } from './workers.ts';

const MARKINGS_BEHIND = 40;
/** A net of many places shows less of a path: markings that hold about so many numbers at each side. */
const PATH_NUMBERS = 4000;
const FACTS_KEPT = 5000;
const FIRING_MS = 320;

let queue: Promise<unknown> = Promise.resolve();
const wholeGraphs = new WeakMap<object, Map<boolean, Subgraph | undefined>>();
let firings = 0;
/** Where the lit path started when the graph was last asked for. */
let shownPathStart: number | undefined;

// The surroundings of a marking take in a path while it is lit, and a job sets its outcome after its last step.
useDebugger.subscribe(({ outcome }, former) => {
  if (outcome?.replayFrom === former.outcome?.replayFrom) return;
  void enqueue(async () => {
    const { markingView, trace, cursor, outcome: latest } = get();
    return markingView && latest?.replayFrom !== shownPathStart && show(trace, cursor);
  });
});

/** Until a marking is shown, there is no panel for an outcome, so the error takes the place of the net. */
export function reportFailure(thrown: unknown): void {
  if (isCancellation(thrown)) return;
  const error = describeError(thrown);
  set(get().markingView ? { playing: false, outcome: { tone: 'danger', message: error.message } } : { error });
}

/** Keys work even while a notice stands in for the game, so each move asks this. */
export function isHeld(): boolean {
  return !useDebuggerRequests.getState().file && fieldRefusal() !== undefined;
}

/** Moves run one after another, so that each starts where the last one ended, however fast keys are pressed. */
export function enqueue(move: () => Promise<unknown>): Promise<unknown> {
  return (queue = queue.then(move).catch(reportFailure));
}

/** A move by the user, which ends any play. */
function manualMove(move: (state: DebuggerState) => Promise<unknown> | undefined): Promise<unknown> {
  set({ playing: false });
  return enqueue(async () => get().markingView && !isHeld() && move(get()));
}

/** Asks the session about a position, and then updates every panel at once. Call it within `enqueue`. */
export async function show(trace: GamePosition[], cursor: number, firingMs?: number): Promise<void> {
  const { hideVanishing, tree, scope, watches, asked, net } = get();
  if (!net) return;
  const position = trace[cursor];
  const copyChoice = choiceAt(position);
  const shown = net.unfolding && shownNodes(net.unfolding, copyChoice).transitions;
  shownPathStart = get().outcome?.replayFrom;
  const markingView = await callOn('session', 'view', {
    position,
    ...surroundings(trace, cursor),
    hideVanishing,
    nearby: scope && scope !== 'whole',
    condition: colouredCondition(get()),
    asked,
    shown,
    watches: watches.map(({ text }) => text),
  });
  const subgraph = markingView.subgraph ?? (await wholeGraph(net, hideVanishing));
  const graph = viewOf(subgraph, tree, net, position.marking);
  const ahead = graph.exits.find((arc) => traceContinuesWith(trace, cursor, graph.subgraph.arcs[arc].steps));
  const chosenArc = cursor + 1 < trace.length ? ahead : graph.exits.at(0);
  const { transition } = position;
  const firing = firingMs && transition !== undefined ? { transition, key: ++firings, ms: firingMs } : undefined;
  set({ trace, cursor, markingView, graph, chosenArc, firing, copyChoice, frame: undefined });
  void lookUpFacts().catch(reportFailure);
}

export function colouredCondition({ colouring, colourCondition }: DebuggerState): string {
  return colouring === 'condition' ? colourCondition.trim() : '';
}

function surroundings(trace: GamePosition[], cursor: number): Pick<ViewRequest, 'behind' | 'ahead'> {
  const markings = (from: number, to: number): Marking[] =>
    trace.slice(Math.max(0, from), to).map(({ marking }) => marking);
  const start = shownPathStart ?? Infinity;
  if (cursor < start) return { behind: markings(cursor - MARKINGS_BEHIND, cursor) };
  const reach = Math.min(MARKINGS_BEHIND, Math.ceil(PATH_NUMBERS / trace[cursor].marking.length));
  return { behind: markings(Math.max(start, cursor - reach), cursor), ahead: markings(cursor + 1, cursor + 1 + reach) };
}

function choiceAt(position: GamePosition): CopyChoice {
  const { net, copyChoice, followsFirings, trace, cursor } = get();
  const { transition } = position;
  if (!net?.unfolding || !followsFirings || transition === undefined || position === trace[cursor]) return copyChoice;
  return showingCopy(net.unfolding, copyChoice, net.unfolding.transitionOrigins[transition].copy);
}

async function wholeGraph(net: object, hideVanishing: boolean): Promise<Subgraph> {
  const graphs = wholeGraphs.get(net) ?? new Map<boolean, Subgraph | undefined>();
  wholeGraphs.set(net, graphs);
  if (!graphs.has(hideVanishing)) graphs.set(hideVanishing, await callOn('session', 'wholeGraph', hideVanishing));
  return graphs.get(hideVanishing) as Subgraph;
}

/** The names and probabilities of markings come from the analyzer, which may be busy, so a step never waits for them. */
export async function lookUpFacts(replaceAll = false): Promise<void> {
  const { graph, overview, facts: known } = get();
  const wanted = graph?.subgraph.nodes.filter(({ key, repeat }) => !repeat && (replaceAll || !known.has(key))) ?? [];
  if (!overview?.explored || wanted.length === 0) return;
  const answers = await callOn(
    'analyzer',
    'facts',
    wanted.map(({ marking }) => marking),
  );
  if (!replaceAll && answers.every((answer) => !answer)) return;
  const shown = new Set(get().graph?.subgraph.nodes.map(({ key }) => key));
  const kept = replaceAll ? [] : [...get().facts].filter(([key]) => get().facts.size < FACTS_KEPT || shown.has(key));
  const facts = new Map(kept);
  answers.forEach((answer, at) => answer && facts.set(wanted[at].key, answer));
  set({ facts });
}

function traceContinuesWith(trace: GamePosition[], cursor: number, steps: Firing[]): boolean {
  return steps.every(({ transition, marking }, at) => {
    const next = trace[cursor + 1 + at];
    return next?.transition === transition && keyOf(next.marking) === keyOf(marking);
  });
}

/** Whether only time passed on the way to a position. */
export function isWait({ transition, clocks }: GamePosition): boolean {
  return transition === undefined && clocks !== undefined;
}

/** Replaces the rest of the trace and goes to its end, merging consecutive waits. Call it within `enqueue`. */
export function extend(positions: GamePosition[], firingMs?: number): Promise<void> {
  const { trace, cursor, outcome } = get();
  if (outcome?.replayFrom !== undefined) set({ outcome: undefined });
  const stays = (position: GamePosition, at: number, all: GamePosition[]): boolean =>
    !(isWait(position) && all[at + 1] && isWait(all[at + 1]));
  const longer = trace
    .slice(0, cursor)
    .concat([trace[cursor], ...positions].filter(stays))
    .slice(-longestTrace(trace[cursor].marking));
  return show(longer, longer.length - 1, firingMs);
}

async function fireSteps(steps: Firing[]): Promise<void> {
  const { trace, cursor, timed } = get();
  if (traceContinuesWith(trace, cursor, steps)) return show(trace, cursor + steps.length, FIRING_MS);
  set({ outcome: undefined });
  const transitions = steps.map(({ transition }) => transition);
  const untimed = steps.map(({ transition, marking }) => ({ transition, marking, time: trace[cursor].time }));
  return extend(timed ? await callOn('session', 'fire', trace[cursor], transitions) : untimed, FIRING_MS);
}

export function refresh(): Promise<unknown> {
  return enqueue(async () => get().markingView && show(get().trace, get().cursor));
}

export function goTo(cursor: (state: DebuggerState) => number): Promise<unknown> {
  return manualMove((state) => {
    const next = Math.max(0, Math.min(state.trace.length - 1, cursor(state)));
    return next === state.cursor
      ? undefined
      : show(state.trace, next, next === state.cursor + 1 ? FIRING_MS : undefined);
  });
}

/** Goes one arc back, which may be several firings where vanishing markings are hidden. */
export function back(): Promise<unknown> {
  return goTo(({ trace, cursor, graph, hideVanishing }) => {
    const shown = new Set(graph?.subgraph.nodes.map(({ key }) => key));
    const from = Math.max(0, cursor - MARKINGS_BEHIND);
    const last = trace.slice(from, cursor).findLastIndex(({ marking }) => shown.has(keyOf(marking)));
    return hideVanishing && last >= 0 ? from + last : cursor - 1;
  });
}

export function restart(): Promise<unknown> {
  return manualMove(({ net }) => {
    set({ outcome: undefined, asked: undefined });
    return net && show([{ marking: net.initial }], 0);
  });
}

export function chooseArc(offset: number): Promise<unknown> {
  return enqueue(async () => {
    const { graph, chosenArc } = get();
    const at = chosenArc === undefined ? 0 : (graph?.exits.indexOf(chosenArc) ?? 0) + offset;
    set({ chosenArc: graph?.exits.at(at % graph.exits.length) });
  });
}

/** Follows the chosen arc, which is the trace's own next step until the user chooses another. */
export function forward(): Promise<unknown> {
  return manualMove(({ graph, chosenArc, trace, cursor }) => {
    if (graph && chosenArc !== undefined) return fireSteps(graph.subgraph.arcs[chosenArc].steps);
    return cursor + 1 < trace.length ? show(trace, cursor + 1, FIRING_MS) : undefined;
  });
}

/** Fires the transition if it can fire, and otherwise asks why not. */
export function fireOrAsk(transition: number): Promise<unknown> {
  return manualMove(async ({ markingView, trace, cursor, asked }) => {
    const exit = markingView?.exits.find((candidate) => candidate.transition === transition);
    set({ asked: exit || asked === transition ? undefined : transition, highlight: undefined });
    if (!exit) return show(trace, cursor);
    return fireSteps([
      { transition, marking: await callOn('session', 'successor', trace[cursor].marking, transition) },
    ]);
  });
}

/** Fires a path to the marking if the visible graph has one. Otherwise it returns to it along the trace, or jumps there. */
export function visit(marking: Marking): Promise<unknown> {
  return manualMove(({ graph, trace, cursor }) => {
    const key = keyOf(marking);
    const steps = graph && pathWithin(graph.subgraph, keyOf(trace[cursor].marking), key);
    const earlier = trace.slice(0, cursor).findLastIndex((position) => keyOf(position.marking) === key);
    if (steps) return steps.length > 0 ? fireSteps(steps) : undefined;
    if (earlier >= 0) return show(trace, earlier);
    set({ outcome: undefined });
    return extend([{ marking, time: trace[cursor].time }]);
  });
}
