import { numberMarkings } from '../cspl/files/rg-text.ts';
import { stronglyConnected } from '../engine/markov/tarjan.ts';
import type { Graph } from '../engine/reach/graph.ts';
import { traceTo } from '../engine/reach/trace.ts';
import { classifyMarkings, MARKING_KINDS, type MarkingKind } from '../engine/structure/classify.ts';
import { markingName } from '../formats/rg/marking-name.ts';
import { graphFindings, type GraphFindings } from './graph-findings.ts';
import { markingAt, type Marking } from './marking.ts';

/** What only the explored graph can tell of a marking. */
export interface MarkingFacts {
  /** `M3`, or `V2` for a vanishing marking. */
  name: string;
  kind: MarkingKind;
  /** In the order of exploration. */
  index: number;
  /** The number of its strongly connected class, once those have been asked for. */
  component?: number;
  /** In steady state. */
  probability?: number;
}

export interface MarkingRow extends MarkingFacts {
  marking: Marking;
}

export interface MarkingOrder {
  /** A number is the index of a place. */
  by: 'found' | 'kind' | 'probability' | number;
  descending: boolean;
}

/** An explored graph, whole or in part, to look markings up in. */
export class MarkingIndex {
  readonly graph: Graph;
  /** By marking, its number in SPNP's files. */
  readonly numbers: Int32Array;
  readonly kinds: Uint8Array;
  probabilities?: Float64Array;
  private components?: ReturnType<typeof stronglyConnected>;
  private sorted?: { ordering: string; order: Uint32Array };

  constructor(graph: Graph, numbers: Int32Array = numberMarkings(graph)) {
    this.graph = graph;
    this.numbers = numbers;
    this.kinds = classifyMarkings(graph).kinds;
  }

  findings(): GraphFindings | undefined {
    return this.graph.complete ? graphFindings(this.graph, this.kinds) : undefined;
  }

  /** The names of the transitions of a shortest path to an absorbing marking, if there is one. */
  wayToDeadlock(): string[] | undefined {
    const nearest = this.kinds.indexOf(MARKING_KINDS.indexOf('absorbing'));
    const { transitions } = this.graph.net.definition;
    return nearest < 0 ? undefined : traceTo(this.graph, nearest).map((t) => transitions[t].name);
  }

  /** Needs a complete graph. */
  findComponents(): ReturnType<typeof stronglyConnected> {
    const { markings, start, target } = this.graph;
    return (this.components ??= stronglyConnected({ size: markings.size, start, target }));
  }

  /** By marking. */
  setProbabilities(probabilities: Float64Array): void {
    this.probabilities = probabilities;
    this.sorted = undefined;
  }

  factsOf(marking: Marking): MarkingFacts | undefined {
    const index = this.graph.markings.find(Int32Array.from(marking));
    return index >= 0 && index < this.graph.expanded ? this.factsAt(index) : undefined;
  }

  rowAt(index: number): MarkingRow {
    return { ...this.factsAt(index), marking: markingAt(this.graph, index) };
  }

  rows(ordering: MarkingOrder, offset: number, count: number): MarkingRow[] {
    const key = JSON.stringify(ordering);
    if (this.sorted?.ordering !== key) this.sorted = { ordering: key, order: this.sort(ordering) };
    return Array.from(this.sorted.order.subarray(offset, offset + count), (index) => this.rowAt(index));
  }

  factsAt(index: number): MarkingFacts {
    const probability = this.graph.vanishing[index] ? undefined : this.probabilities?.[index];
    const [name, kind] = [markingName(this.numbers[index]), MARKING_KINDS[this.kinds[index]]];
    return { name, kind, index, component: this.components?.component[index], probability };
  }

  private sort({ by, descending }: MarkingOrder): Uint32Array {
    const keyAt = this.sortKey(by);
    const keys = new Float64Array(this.graph.expanded).map((_, index) => (descending ? -keyAt(index) : keyAt(index)));
    return orderOf(keys);
  }

  private sortKey(by: MarkingOrder['by']): (index: number) => number {
    const { markings, net } = this.graph;
    if (by === 'found') return (index) => index;
    if (by === 'kind') return (index) => this.kinds[index];
    if (by === 'probability') return (index) => this.probabilities?.[index] ?? 0;
    return (index) => {
      markings.read(index, net.tokens);
      return net.tokens[by];
    };
  }
}

/** A stable order. The native sort of the keys and a search for each is several times as fast as a comparator. */
function orderOf(keys: Float64Array): Uint32Array {
  const sorted = keys.toSorted();
  const taken = new Uint32Array(keys.length);
  const order = new Uint32Array(keys.length);
  keys.forEach((key, index) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < key) low = middle + 1;
      else high = middle;
    }
    order[low + taken[low]++] = index;
  });
  return order;
}
