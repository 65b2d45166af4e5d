import { hasClock } from '../engine/net/clock-rules.ts';
import { formatCount, type Count } from '../engine/reach/budget.ts';
import type { Graph } from '../engine/reach/graph.ts';
import { analyseBehaviour, type Behaviour, type Liveness } from '../engine/structure/behaviour.ts';
import { MARKING_KINDS, type MarkingKind } from '../engine/structure/classify.ts';
import { listNames } from '../engine/structure/structure.ts';
import { foldNames, type CopyCounts } from './folding.ts';
import { counted } from './text.ts';

/** What the set of reachable markings shows, by name, as the debugger shows it and `--json` prints it. */
export interface SetFindings<Size extends Count = Count> {
  method: 'explicit' | 'symbolic';
  markings: Size;
  /** Dead markings included. */
  tangible: Size;
  vanishing: Size;
  dead: Size;
  arcs: Size;
  /** Some firing time is not exponential, so the clocks may rule out sequences that the graph has. */
  ignoresClocks: boolean;
  deadTransitions: string[];
  mostTokens: { place: string; tokens: number }[];
}

/** What a complete graph shows. */
export interface GraphFindings extends SetFindings<number>, Omit<Behaviour, 'liveness'> {
  /** Vanishing markings in loops of immediate transitions. */
  inLoops: number;
  liveness: { transition: string; liveness: Liveness }[];
}

/** `kinds` are those of `classifyMarkings`. */
export function graphFindings(graph: Graph, kinds: Uint8Array): GraphFindings {
  const { places, transitions } = graph.net.definition;
  const counts = new Float64Array(MARKING_KINDS.length);
  for (let marking = 0; marking < kinds.length; marking++) counts[kinds[marking]]++;
  const count = (kind: MarkingKind): number => counts[MARKING_KINDS.indexOf(kind)];
  const { liveness, ...behaviour } = analyseBehaviour(graph);
  return {
    method: 'explicit',
    markings: kinds.length,
    tangible: count('tangible') + count('absorbing'),
    vanishing: count('vanishing') + count('loop'),
    dead: count('absorbing'),
    arcs: graph.start[kinds.length],
    inLoops: count('loop'),
    ignoresClocks: transitions.some(hasClock),
    ...behaviour,
    liveness: liveness.map((level, t) => ({ transition: transitions[t].name, liveness: level })),
    deadTransitions: transitions.filter((_, t) => liveness[t] === 'dead').map(({ name }) => name),
    mostTokens: graph.markings.mostTokens().map((tokens, place) => ({ place: places[place].name, tokens })),
  };
}

/** The findings as labelled lines. */
export function summaryLines(
  findings: GraphFindings | SetFindings,
  copies?: CopyCounts,
): [label: string, text: string][] {
  const { markings, tangible, vanishing, dead, arcs, deadTransitions } = findings;
  const graph = 'liveness' in findings ? findings : undefined;
  const loops = graph?.inLoops ? `, of which ${formatCount(graph.inLoops)} in loops` : '';
  const most = findings.mostTokens.reduce((highest, { tokens }) => Math.max(highest, tokens), 0);
  const isLong = typeof markings === 'string' && vanishing === 0;
  const split = `${isLong ? 'all' : formatCount(tangible)} tangible${isLong ? '' : `, ${formatCount(vanishing)} vanishing${loops}`}`;
  const behaviour: [string, string][] = graph
    ? [
        ['Recurrent classes', classesText(graph)],
        ['Reversible', graph.reversible ? 'yes' : 'no: the initial marking can be left for good'],
        ['Live', livenessText(graph, copies)],
      ]
    : [['Dead transitions', listNames(foldNames(deadTransitions, copies)) || 'none']];
  const lines: [string, string][] = [
    ['Markings', `${formatCount(markings)} (${split})`],
    ['Arcs', formatCount(arcs)],
    ['Deadlocks', dead === 0 ? 'none' : counted(dead, 'absorbing marking')],
    ...behaviour,
    ['Bounded', most <= 1 ? 'yes, and safe' : `yes, by ${formatCount(most)} tokens in a place`],
  ];
  if (findings.ignoresClocks) lines.push(['Timing', 'left out: the clocks may rule out some of these firings']);
  return lines;
}

function classesText({ recurrentClasses, nearestClasses, timelessClasses, transient }: GraphFindings): string {
  const size = recurrentClasses === 1 ? `, of ${counted(nearestClasses[0].size, 'marking')}` : '';
  const traps = timelessClasses > 0 ? `; time stops in ${timelessClasses}, as immediate transitions fire for ever` : '';
  return `${formatCount(recurrentClasses)}${size}${transient > 0 ? `; ${counted(transient, 'transient marking')}` : ''}${traps}`;
}

function livenessText({ liveness, dead }: GraphFindings, copies?: CopyCounts): string {
  const named = (level: Liveness): string[] =>
    foldNames(
      liveness.filter((entry) => entry.liveness === level).map(({ transition }) => transition),
      copies,
    );
  const [never, quasiLive] = [named('dead'), named('quasiLive')];
  const reasons = [
    ...(never.length > 0 ? [`${listNames(never)} can never fire`] : []),
    ...(quasiLive.length > 0
      ? [dead > 0 ? 'the net can deadlock' : `${listNames(quasiLive)} can stop firing for good`]
      : []),
  ];
  return reasons.length === 0 ? 'yes' : `no: ${reasons.join('; ')}`;
}
