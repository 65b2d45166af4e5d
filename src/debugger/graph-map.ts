// The whole of an explored graph in a few hundred pieces, whatever its size: by distance, and by class.

import { MARKING_KINDS } from '../engine/structure/classify.ts';
import { describeError } from '../lang/model-error.ts';
import { classGraphOf, type ClassGraph } from './class-graph.ts';
import type { LoadedNet } from './loaded-net.ts';
import type { MarkingIndex } from './marking-index.ts';
import type { Marking } from './marking.ts';

const MOST_COLUMNS = 40;
const MOST_ROWS = 32;
const ABSORBING = MARKING_KINDS.indexOf('absorbing');

/** A run of markings in the order of exploration, which are about equally far from the initial one. */
export interface MapCell {
  column: number;
  /** Counted from the middle of the column. */
  row: number;
  first: number;
  size: number;
  /** The marking that stands for it: an absorbing one, or else one in which the condition holds, or else the first. */
  example: number;
  hasAbsorbing: boolean;
  /** In how many of its markings the condition holds. */
  holding: number;
  /** That of its most probable marking. */
  probability: number;
}

export interface MapRequest {
  condition?: string;
  classes?: boolean;
  /** The markings of a path to find on the map. */
  path?: Marking[];
}

export interface GraphMap {
  cells: MapCell[];
  /** The cells that the path goes through, as far as it has been explored. */
  path: number[];
  /** The least positive and the greatest probability of a marking, once the graph is solved. */
  probabilities?: [number, number];
  /** In how many of the explored markings the condition holds, or why that is not known. */
  holding?: number | string;
  /** Only a complete graph has them. */
  classes?: ClassGraph;
}

export function mapGraph(loaded: LoadedNet, index: MarkingIndex, request: MapRequest): GraphMap {
  const { graph, kinds, probabilities } = index;
  const verdict = request.condition ? whereHolds(loaded, index, request.condition) : undefined;
  const holds = typeof verdict === 'string' ? undefined : verdict;
  const interest = (marking: number): number => (kinds[marking] === ABSORBING ? 2 : (holds?.[marking] ?? 0));
  const cells = emptyCells(index);
  let [least, most, holding] = [Infinity, 0, 0];
  for (const cell of cells) {
    for (let marking = cell.first; marking < cell.first + cell.size; marking++) {
      const probability = probabilities?.[marking] ?? 0;
      if (probability > 0) least = Math.min(least, probability);
      if (interest(marking) > interest(cell.example)) cell.example = marking;
      cell.probability = Math.max(cell.probability, probability);
      cell.holding += holds?.[marking] ?? 0;
    }
    cell.hasAbsorbing = kinds[cell.example] === ABSORBING;
    most = Math.max(most, cell.probability);
    holding += cell.holding;
  }
  const path = (request.path ?? []).flatMap((marking) => index.factsOf(marking)?.index ?? []);
  return {
    cells,
    path: path.map((marking) => cellOf(cells, marking)).filter((cell, at, all) => cell !== all[at - 1]),
    probabilities: most > 0 ? [least, most] : undefined,
    holding: typeof verdict === 'string' ? verdict : verdict && holding,
    classes: request.classes && graph.complete ? classGraphOf(index, holds, path) : undefined,
  };
}

export function cellOf(cells: MapCell[], marking: number): number {
  return cells.findIndex(({ first, size }) => marking < first + size);
}

function whereHolds(loaded: LoadedNet, { graph }: MarkingIndex, condition: string): Uint8Array | string {
  try {
    const evaluate = graph.net.compile(loaded.term(condition));
    return new Uint8Array(graph.expanded).map((_, marking) => {
      graph.markings.read(marking, graph.net.tokens);
      return Number(evaluate() !== 0);
    });
  } catch (error) {
    return describeError(error).message;
  }
}

/** The order is breadth first, so the markings at one distance end where the arcs from those before them end. */
function emptyCells({ graph: { start, target, expanded } }: MarkingIndex): MapCell[] {
  const bounds = [0];
  for (let [end, arc] = [1, 0]; bounds[bounds.length - 1] < expanded;) {
    const layerEnd = Math.min(end, expanded);
    bounds.push(layerEnd);
    for (end = layerEnd + 1; arc < start[layerEnd]; arc++) end = Math.max(end, target[arc] + 1);
  }
  const layersInColumn = Math.ceil((bounds.length - 1) / MOST_COLUMNS);
  const firsts = bounds.slice(0, -1).filter((_, layer) => layer % layersInColumn === 0);
  const sizes = firsts.map((first, column) => (firsts[column + 1] ?? expanded) - first);
  const capacity = Math.ceil(Math.max(...sizes) / MOST_ROWS);
  return sizes.flatMap((total, column) => {
    const rows = Math.ceil(total / capacity);
    return Array.from({ length: rows }, (_, row) => {
      const [first, size] = [firsts[column] + row * capacity, Math.min(capacity, total - row * capacity)];
      const tally = { example: first, hasAbsorbing: false, holding: 0, probability: 0 };
      return { column, row: row - (rows - 1) / 2, first, size, ...tally };
    });
  });
}
