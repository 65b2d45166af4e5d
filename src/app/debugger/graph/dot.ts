import { DOT_STYLES, quote } from '../../../formats/dot/index.ts';
import { probabilityText } from './colouring.ts';
import { COLOURS } from './picture.ts';
import type { ShownGraph } from './shown-graph.ts';

const LIT = `, color="${COLOURS.success}", penwidth=2`;

/** Graphviz lays the nodes out anew, so each change names the marking that it starts from. */
export function shownToDot({ view: { subgraph, labels }, nodes, path, legend }: ShownGraph): string {
  const nodeLines = nodes.map(({ name, kind, probability, shade }, node) => {
    const { lines, since } = labels[node];
    const origin = since === undefined ? undefined : nodes[since].name;
    const title = [subgraph.nodes[node].repeat && '↻', name, origin && `from ${origin}`].filter(Boolean).join(' ');
    const chance = probability && `P = ${probabilityText(probability)}`;
    const style = kind === 'vanishing' || kind === 'loop' ? 'rounded,dashed,filled' : 'rounded,filled';
    const fill = shade ? `, style="${style}", fillcolor="${COLOURS[shade]}"` : '';
    const label = quote([title, ...lines, chance].filter(Boolean).join('\n'));
    return `  m${node} [label=${label}${DOT_STYLES[kind]}${fill}${path.nodes.has(node) ? LIT : ''}];`;
  });
  const arcLines = subgraph.arcs.map(
    ({ from, to, label }, arc) => `  m${from} -> m${to} [label=${quote(label)}${path.arcs.has(arc) ? LIT : ''}];`,
  );
  const legendLines = legend.map(({ shade, text }, at) => {
    const look = shade === 'path' ? LIT : shade ? `, style=filled, fillcolor="${COLOURS[shade]}"` : ', shape=plain';
    return `    legend${at} [label=${quote(text)}${look}];`;
  });
  return [
    'digraph reachability {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...nodeLines,
    ...arcLines,
    ...(legend.length > 0 ? ['  subgraph cluster_legend {', ...legendLines, '  }'] : []),
    '}\n',
  ].join('\n');
}
