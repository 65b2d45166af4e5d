import type { ClassGraph } from '../../../debugger/class-graph.ts';
import { layOutSubgraph, type GraphLayout } from '../../../debugger/layout.ts';
import { keyOf, type Marking } from '../../../debugger/marking.ts';
import { labelNodes, TEXT_SIZE, tokenLines, type NodeLabel } from '../../../debugger/node-labels.ts';
import type { NetSummary } from '../../../debugger/session.ts';
import { asTree, type Subgraph } from '../../../debugger/subgraph.ts';
import { counted } from '../../../debugger/text.ts';
import { textWidth } from '../../../model/geometry/text.ts';

export const NODE_PADDING = 9;
export const LINE_HEIGHT = 14;
/** Room for a name and a probability, which come later than the layout. */
const TITLE_WIDTHS = { whole: 76, nearby: 100 };

/** A subgraph with its layout. */
interface LaidOutSubgraph {
  subgraph: Subgraph;
  layout: GraphLayout;
  labels: NodeLabel[];
}

export interface GraphView extends LaidOutSubgraph {
  /** The node of the current marking or -1, and the arcs from it, top first. */
  current: number;
  exits: number[];
}

/** A whole graph is laid out once. */
const layouts = { graph: new WeakMap<Subgraph, LaidOutSubgraph>(), tree: new WeakMap<Subgraph, LaidOutSubgraph>() };

export function viewOf(source: Subgraph, tree: boolean, net: NetSummary, marking: Marking): GraphView {
  const known = tree ? layouts.tree : layouts.graph;
  if (!known.has(source)) {
    const shown = tree ? asTree(source) : source;
    known.set(source, layOut(shown, labelNodes(shown, net)));
  }
  const laidOut = known.get(source)!;
  const { subgraph, layout } = laidOut;
  const key = keyOf(marking);
  const current = subgraph.nodes.findIndex((node) => node.key === key);
  const exits = [...subgraph.arcs.keys()].filter((arc) => subgraph.arcs[arc].from === current);
  return { ...laidOut, current, exits: exits.sort((a, b) => layout.routes[a].label.y - layout.routes[b].label.y) };
}

export function viewOfClasses({ subgraph, classes }: ClassGraph, net: NetSummary, component?: number): GraphView {
  if (!layouts.graph.has(subgraph)) {
    const labels = classes.map(({ size, recurrent }, node) => ({
      lines:
        size === 1
          ? tokenLines(subgraph.nodes[node].marking, net)
          : [counted(size, 'marking'), recurrent ? 'recurrent' : 'transient'],
    }));
    layouts.graph.set(subgraph, layOut(subgraph, labels));
  }
  const current = classes.findIndex((candidate) => candidate.component === component);
  return { ...layouts.graph.get(subgraph)!, current, exits: [] };
}

export function labelWidth(label: string): number {
  return textWidth(label, TEXT_SIZE) + 6;
}

function layOut(subgraph: Subgraph, labels: NodeLabel[]): LaidOutSubgraph {
  const widths = labels.flatMap(({ lines }) => lines.map((line) => textWidth(line, TEXT_SIZE)));
  const layout = layOutSubgraph(subgraph, {
    nodeWidth: Math.ceil(Math.max(TITLE_WIDTHS[subgraph.whole ? 'whole' : 'nearby'], ...widths)) + 2 * NODE_PADDING,
    nodeHeights: labels.map(({ lines }) => (lines.length + 1) * LINE_HEIGHT + 10),
    labelWidth: ({ label }) => labelWidth(label),
  });
  return { subgraph, labels, layout };
}
