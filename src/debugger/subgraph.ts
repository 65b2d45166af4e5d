import type { MarkingKind } from '../engine/structure/classify.ts';
import type { Firing, Marking } from './marking.ts';

/** No larger graph is laid out whole. */
export const WHOLE_GRAPH_LIMIT = { markings: 250, arcs: 1000 };

interface SubgraphNode {
  /** The same for a marking and its repeats. */
  key: string;
  marking: Marking;
  kind: MarkingKind;
  hasError: boolean;
  /** Its column. */
  layer: number;
  /** In a tree, a leaf that stands for a marking which is shown elsewhere. */
  repeat: boolean;
  /** It has arcs that the subgraph leaves out. */
  more: boolean;
}

export interface SubgraphArc {
  /** Indices of nodes. */
  from: number;
  to: number;
  /** One firing, or several where vanishing markings are hidden. */
  steps: Firing[];
  /** The transition's name and its rate or probability. */
  label: string;
}

/** The part of a reachability graph that is on show. Every node but the first comes after a node with an arc to it. */
export interface Subgraph {
  nodes: SubgraphNode[];
  arcs: SubgraphArc[];
  /** Whether it is the whole graph, and so the same from every marking. */
  whole: boolean;
}

/** iSPN's tree: only the arc by which a marking was found leads to it, and any other leads to a repeat. */
export function asTree({ nodes, arcs, whole }: Subgraph): Subgraph {
  const found = new Set([0]);
  const unfolded = [...nodes];
  const branches = arcs.map((arc) => {
    const layer = nodes[arc.from].layer + 1;
    const isFirst = !found.has(arc.to) && nodes[arc.to].layer === layer;
    if (!isFirst) return { ...arc, to: unfolded.push({ ...nodes[arc.to], layer, repeat: true, more: false }) - 1 };
    found.add(arc.to);
    return arc;
  });
  return { nodes: unfolded, arcs: branches, whole };
}

/** The firings of a shortest path between two markings within the subgraph. */
export function pathWithin({ nodes, arcs }: Subgraph, from: string, to: string): Firing[] | undefined {
  const paths = new Map<string, Firing[]>([[from, []]]);
  for (const [key, path] of paths) {
    if (key === to) return path;
    for (const arc of arcs)
      if (nodes[arc.from].key === key && !paths.has(nodes[arc.to].key))
        paths.set(nodes[arc.to].key, [...path, ...arc.steps]);
  }
  return undefined;
}
