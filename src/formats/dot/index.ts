import { numberMarkings, totalOut } from '../../cspl/files/rg-text.ts';
import { formatCount } from '../../engine/reach/budget.ts';
import type { Graph } from '../../engine/reach/graph.ts';
import { classifyMarkings, MARKING_KINDS, type MarkingKind } from '../../engine/structure/classify.ts';
import { LIMITS } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import { markingName } from '../rg/marking-name.ts';

const MAX_DOT_ARCS = LIMITS.dotArcs.most;

export const DOT_STYLES: Record<MarkingKind, string> = {
  tangible: '',
  absorbing: ', peripheries=2',
  vanishing: ', style="rounded,dashed"',
  loop: ', style="rounded,dashed,filled", fillcolor=lightgrey',
};

/** A complete graph in Graphviz's language. Arcs carry a rate, or a probability if they leave a vanishing marking. */
export function graphToDot(graph: Graph, numbers: Int32Array = numberMarkings(graph)): string {
  const { net, markings, start, target, label, labelTransition, labelValue, vanishing } = graph;
  const [arcs, limit] = [start[markings.size], MAX_DOT_ARCS].map(formatCount);
  if (start[markings.size] > MAX_DOT_ARCS)
    throw new ModelError(`The graph has ${arcs} arcs, and a DOT file is limited to ${limit}.`, {
      code: 'cannot-export',
    });
  const { places, transitions } = net.definition;
  const { kinds } = classifyMarkings(graph);
  const tokens = new Int32Array(places.length);
  const lines = ['digraph reachability {', '  rankdir=LR;', '  node [shape=box, style=rounded];'];
  for (let from = 0; from < markings.size; from++) {
    markings.read(from, tokens);
    const held = places.flatMap(({ name }, place) => (tokens[place] > 0 ? [`${name}:${tokens[place]}`] : []));
    const text = quote(`${markingName(numbers[from])}\n${held.join(' ')}`);
    lines.push(`  m${from} [label=${text}${DOT_STYLES[MARKING_KINDS[kinds[from]]]}];`);
    const labels = label.subarray(start[from], start[from + 1]);
    const total = vanishing[from] ? totalOut(graph, from) : 1;
    labels.forEach((index, at) => {
      const { name, distribution } = transitions[labelTransition[index]];
      const hasValue = distribution === 'exponential' || distribution === 'immediate';
      const value = hasValue ? Number((labelValue[index] / total).toPrecision(6)) : distribution;
      lines.push(`  m${from} -> m${target[start[from] + at]} [label=${quote(`${name} ${value}`)}];`);
    });
  }
  return `${lines.join('\n')}\n}\n`;
}

/** Graphviz expands entities and backslash escapes within a label. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${escaped.replace(/\r?\n|\r/g, '\\n')}"`;
}
