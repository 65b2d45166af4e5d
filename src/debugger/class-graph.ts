import { copyCounts, foldNames } from './folding.ts';
import type { MarkingFacts, MarkingIndex } from './marking-index.ts';
import { keyOf } from './marking.ts';
import { WHOLE_GRAPH_LIMIT, type Subgraph } from './subgraph.ts';
import { counted } from './text.ts';

const NAMES_ON_AN_ARC = 2;

/** The name is that of the nearest marking, and the probability that of them all. */
export interface MarkingClass extends MarkingFacts {
  size: number;
  recurrent: boolean;
  /** In how many of its markings the condition holds. */
  holding: number;
}

/** The condensation of a graph: a node for each strongly connected class, the nearest first. */
export interface ClassGraph {
  /** Each node holds the nearest marking of its class. It is whole unless the classes are too many to show. */
  subgraph: Subgraph;
  classes: MarkingClass[];
  total: number;
  /** The nodes that the path goes through. */
  path: number[];
}

/** `holds` and `path` go by the indices of markings. */
export function classGraphOf(index: MarkingIndex, holds: Uint8Array | undefined, path: number[]): ClassGraph {
  const { start, target, label, labelTransition, net } = index.graph;
  const { count, component } = index.findComponents();
  const nodeOf = new Int32Array(count).fill(-1);
  const classes: MarkingClass[] = [];
  component.forEach((own, marking) => {
    if (nodeOf[own] >= 0 || classes.length === WHOLE_GRAPH_LIMIT.markings) return;
    const facts = index.factsAt(marking);
    nodeOf[own] = classes.push({ ...facts, probability: undefined, size: 0, recurrent: true, holding: 0 }) - 1;
  });

  /** By class, the transitions that lead to each other class. -1 stands for those that are left out. */
  const exits = classes.map(() => new Map<number, Set<number>>());
  component.forEach((own, marking) => {
    const tally = classes[nodeOf[own]];
    if (!tally) return;
    tally.size++;
    tally.holding += holds?.[marking] ?? 0;
    if (index.probabilities) tally.probability = (tally.probability ?? 0) + index.probabilities[marking];
    for (let arc = start[marking]; arc < start[marking + 1]; arc++) {
      if (component[target[arc]] === own) continue;
      const [from, to] = [exits[nodeOf[own]], nodeOf[component[target[arc]]]];
      from.set(to, (from.get(to) ?? new Set<number>()).add(labelTransition[label[arc]]));
      tally.recurrent = false;
    }
  });

  const { transitions, unfolding } = net.definition;
  const copies = unfolding && copyCounts(unfolding);
  const labelOf = (fired: Set<number>): string => {
    const all = [...fired].sort((a, b) => a - b).map((t) => transitions[t].name);
    const names = foldNames(all, copies);
    return names.length > NAMES_ON_AN_ARC ? counted(fired.size, 'transition') : names.join(', ');
  };
  let arcs = exits.flatMap((own, from) =>
    [...own].flatMap(([to, fired]) => (to < 0 ? [] : [{ from, to, steps: [], label: labelOf(fired) }])),
  );
  while (arcs.length > WHOLE_GRAPH_LIMIT.arcs) {
    classes.pop();
    arcs = arcs.filter(({ from, to }) => Math.max(from, to) < classes.length);
  }

  // A class is numbered after all those that it leads to, so in this order every arc comes to point right.
  const layers = classes.map(() => 0);
  for (const { from, to } of arcs.toSorted((a, b) => classes[b.from].component! - classes[a.from].component!))
    layers[to] = Math.max(layers[to], layers[from] + 1);
  const nodes = classes.map(({ index: first, kind }, node) => {
    const { marking } = index.rowAt(first);
    const more = [...exits[node].keys()].some((to) => to < 0 || to >= classes.length);
    return { key: keyOf(marking), marking, kind, hasError: false, layer: layers[node], repeat: false, more };
  });
  return {
    subgraph: { nodes, arcs, whole: classes.length === count },
    classes,
    total: count,
    path: [...new Set(path.map((marking) => nodeOf[component[marking]]))].filter((node) => classes[node]),
  };
}
