import { stronglyConnected } from '../markov/components.ts';
import type { Graph } from '../reach/graph.ts';

/** SPNP's four labels. A `loop` marking is a vanishing one that immediate firings alone can lead back to. */
export const MARKING_KINDS = ['tangible', 'absorbing', 'vanishing', 'loop'] as const;
export type MarkingKind = (typeof MARKING_KINDS)[number];

const [ABSORBING, VANISHING, LOOP] = [1, 2, 3];

export interface Classification {
  /** By marking, an index into `MARKING_KINDS`. A marking that is not yet expanded counts as tangible. */
  kinds: Uint8Array;
  /** Sets of loop markings that all lead to each other. */
  loops: number;
}

export function classifyMarkings(graph: Graph): Classification {
  const { start, target, vanishing, expanded } = graph;
  const kinds = new Uint8Array(graph.markings.size);
  for (let marking = 0; marking < expanded; marking++)
    if (vanishing[marking]) kinds[marking] = VANISHING;
    else if (start[marking] === start[marking + 1]) kinds[marking] = ABSORBING;
  if (!vanishing.includes(1)) return { kinds, loops: 0 };

  const { component } = stronglyConnected(immediateArcs(graph));
  const loops = new Set<number>();
  for (let marking = 0; marking < expanded; marking++)
    for (let arc = start[marking]; vanishing[marking] && arc < start[marking + 1]; arc++) {
      if (component[target[arc]] !== component[marking]) continue;
      kinds[marking] = LOOP;
      loops.add(component[marking]);
    }
  return { kinds, loops: loops.size };
}

function immediateArcs(graph: Graph): { size: number; start: Uint32Array; target: Uint32Array } {
  const { size } = graph.markings;
  const start = new Uint32Array(size + 1);
  for (let marking = 0; marking < size; marking++)
    start[marking + 1] = start[marking] + graph.vanishing[marking] * (graph.start[marking + 1] - graph.start[marking]);
  const target = new Uint32Array(start[size]);
  for (let marking = 0; marking < size; marking++)
    for (let arc = start[marking]; arc < start[marking + 1]; arc++)
      target[arc] = graph.target[graph.start[marking] + arc - start[marking]];
  return { size, start, target };
}
