import type { Graph } from '../../engine/reach/graph.ts';
import { classifyMarkings, MARKING_KINDS } from '../../engine/structure/classify.ts';
import { general } from './numbers.ts';

export interface RgLayout {
  /** Which markings are listed. */
  set: 'all' | 'tangible' | 'none';
  /** Whether the arcs are. */
  arcs: boolean;
  order: 'canonic' | 'lexical' | 'matrix';
  /** False lists the tangible markings before the vanishing ones. */
  merged: boolean;
  /** A column for every place. */
  full: boolean;
  names: boolean;
}

const WHOLE_GRAPH: RgLayout = { set: 'all', arcs: true, order: 'canonic', merged: true, full: false, names: false };
const MATRIX_RANKS = { vanishing: 0, loop: 0, tangible: 1, absorbing: 2 };

/** SPNP's numbers: from -1 down for vanishing markings, and for tangible ones from 0 up or as `stateOf` has them. */
export function numberMarkings(graph: Graph, stateOf?: (tokens: Int32Array) => number): Int32Array {
  const tokens = graph.net.tokens.slice();
  let [tangible, vanishing] = [0, 0];
  return Int32Array.from({ length: graph.markings.size }, (_, marking) => {
    if (graph.vanishing[marking]) return --vanishing;
    if (!stateOf) return tangible++;
    graph.markings.read(marking, tokens);
    return stateOf(tokens);
  });
}

/** The sum of the rates, or of the weights, of the arcs out of a marking. */
export function totalOut({ start, label, labelValue }: Graph, marking: number): number {
  let total = 0;
  for (let arc = start[marking]; arc < start[marking + 1]; arc++) total += labelValue[label[arc]];
  return total;
}

/** A graph in the layout of SPNP's `.rg` file, a line at a time. */
export function* rgText(
  graph: Graph,
  options: Partial<RgLayout> = {},
  numbers = numberMarkings(graph),
): Generator<string> {
  const layout = { ...WHOLE_GRAPH, ...options };
  const { places, transitions } = graph.net.definition;
  const { kinds, loops } = classifyMarkings(graph);
  const counts = { tangible: 0, absorbing: 0, vanishing: 0, loop: 0 };
  for (const kind of kinds) counts[MARKING_KINDS[kind]]++;

  yield `_nplace = ${places.length};\n_ntrans = ${transitions.length};\n_places =\n`;
  yield* places.map(({ name }, index) => `  ${index}: ${name};\n`);
  yield '_transitions =\n';
  yield* transitions.map(({ name }, index) => `  ${index}: ${name};\n`);
  yield `_ntanmark = ${counts.tangible};\n_nabsmark = ${counts.absorbing};\n`;
  yield `_nvanmark = ${counts.vanishing + counts.loop};\n_nvanloop = ${loops};\n`;
  yield `_nentries = ${graph.start[graph.expanded]};\n`;

  const order = orderMarkings(graph, kinds, layout);
  if (layout.set !== 'none') {
    const listed = layout.set === 'all' ? order : order.filter((marking) => !graph.vanishing[marking]);
    yield* markingLines(graph, listed, (marking) => `${numbers[marking]}_${MARKING_KINDS[kinds[marking]][0]}`, layout);
  }
  if (layout.arcs) yield* arcLines(graph, order, numbers, layout);
}

function orderMarkings(graph: Graph, kinds: Uint8Array, { order, merged }: RgLayout): Uint32Array {
  const markings = Uint32Array.from(kinds.keys());
  if (order === 'matrix') {
    const rank = (marking: number): number => MATRIX_RANKS[MARKING_KINDS[kinds[marking]]];
    return markings.sort((a, b) => rank(a) - rank(b) || a - b);
  }
  if (order === 'canonic' && merged) return markings;
  const within = order === 'lexical' ? lexicalOrder(graph) : (a: number, b: number): number => a - b;
  return markings.sort((a, b) => (merged ? 0 : graph.vanishing[a] - graph.vanishing[b]) || within(a, b));
}

function lexicalOrder({ net, markings }: Graph): (a: number, b: number) => number {
  const [left, right] = [net.tokens.slice(), net.tokens.slice()];
  return (a, b) => {
    markings.read(a, left);
    markings.read(b, right);
    const place = left.findIndex((tokens, at) => tokens !== right[at]);
    return place < 0 ? 0 : left[place] - right[place];
  };
}

function* markingLines(
  { net, markings }: Graph,
  listed: Uint32Array,
  labelOf: (marking: number) => string,
  { full, names }: RgLayout,
): Generator<string> {
  const places = net.definition.places.map(({ name }, index) => (names || full ? name : String(index)));
  const tokens = net.tokens.slice();
  // The parsers that read this layout have short line buffers, so a long name does not widen its column.
  const column = (text: string): string => ` ${text.padStart(3)}`;
  yield '_reachset =\n';
  if (full) yield `#       ${places.map(column).join('')}\n`;
  for (const marking of listed) {
    markings.read(marking, tokens);
    const cells = full
      ? places.map((_, place) => column(tokens[place] ? String(tokens[place]) : ':'))
      : places.map((name, place) => (tokens[place] ? ` ${name}:${tokens[place]}` : ''));
    yield `${labelOf(marking).padStart(8)}${cells.join('')}${full ? '' : ';'}\n`;
  }
}

function* arcLines(graph: Graph, order: Uint32Array, numbers: Int32Array, { names }: RgLayout): Generator<string> {
  const { start, target, label, labelTransition, labelValue } = graph;
  const transitions = graph.net.definition.transitions.map(({ name }, index) => (names ? name : String(index)));
  yield '_reachgraph =\n';
  for (const marking of order) {
    if (marking >= graph.expanded) continue;
    const total = graph.vanishing[marking] ? totalOut(graph, marking) : 1;
    let line = String(numbers[marking]).padStart(6);
    for (let arc = start[marking]; arc < start[marking + 1]; arc++) {
      const value = general(labelValue[label[arc]] / total);
      line += ` ${numbers[target[arc]]}:${transitions[labelTransition[label[arc]]]}:${value}`;
    }
    yield `${line};\n`;
  }
}
