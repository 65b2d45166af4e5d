import type { NetDefinition } from '../engine/net/definition.ts';
import type { LoadedNet } from './loaded-net.ts';
import { keyOf, type Firing, type Marking } from './marking.ts';
import { WHOLE_GRAPH_LIMIT, type Subgraph, type SubgraphArc } from './subgraph.ts';
import { skipVanishing, type FiringSequence } from './skip-vanishing.ts';
import type { LocalBehaviour, LazyGraph, Successor } from './lazy-graph.ts';
import { brief } from './text.ts';

/** A graph no larger than this can be read at a glance. */
const SMALL_GRAPH = { markings: 12, arcs: 24 };
/** A second layer of successors is shown when it keeps the subgraph within this many markings and arcs. */
const NEIGHBOURHOOD_LIMIT = 14;
/** A net of many places shows fewer successors, which then hold about `numbers` between them. */
const SUCCESSOR_LIMIT = { most: 200, least: NEIGHBOURHOOD_LIMIT, numbers: 200_000 };
const MARKINGS_BEHIND = 2;
/** In numbers, counting a whole marking for each successor. */
const MEMO_SIZE = 20_000_000;

/** Chooses what to show of a graph: all of a small one, and the surroundings of a marking in any other. */
export class SubgraphSelector {
  readonly whole?: Subgraph;
  private readonly definition: NetDefinition;
  private readonly graph: LazyGraph;
  private readonly hideVanishing: boolean;
  private readonly successorLimit: number;

  constructor(loaded: LoadedNet, hideVanishing: boolean) {
    this.definition = loaded.net.definition;
    this.graph = memoized(loaded.graph);
    this.hideVanishing = hideVanishing;
    const { most, least, numbers } = SUCCESSOR_LIMIT;
    this.successorLimit = Math.min(most, Math.max(least, Math.floor(numbers / this.definition.places.length)));
    const builder = this.start(this.graph.initial);
    if (!this.definition.places.some(({ fluid }) => fluid) && builder.expandAll()) this.whole = builder.build(true);
  }

  get isSmall(): boolean {
    const { whole } = this;
    return whole !== undefined && whole.nodes.length <= SMALL_GRAPH.markings && whole.arcs.length <= SMALL_GRAPH.arcs;
  }

  wholeHas(marking: Marking): boolean {
    const key = keyOf(marking);
    return this.whole?.nodes.some((node) => node.key === key) ?? false;
  }

  /**
   * `behind` holds the markings before the current one, the latest last. On a path, all of them are shown, and so are
   * those `ahead`. Where not all successors fit, those by the `preferred` transitions come first.
   */
  around(marking: Marking, behind: Marking[], ahead?: Marking[], preferred?: ReadonlySet<number>): Subgraph {
    const history = this.history(marking, behind, ahead ? Infinity : MARKINGS_BEHIND, preferred);
    const expanded = (layers: number): Subgraph => {
      const builder = this.start(history.origin, preferred);
      for (const sequences of history.arcs) builder.follow(sequences);
      for (let layer = 0; layer < layers; layer++) builder.expandLastLayer(this.successorLimit);
      let from = marking;
      for (const to of ahead?.filter((later) => this.isShown(later)) ?? []) {
        if (!builder.join(from, this.sequencesBetween(from, to, preferred))) break;
        from = to;
      }
      builder.addInnerArcs();
      return builder.build(false);
    };
    const near = expanded(1);
    const far = !ahead && near.nodes.length < NEIGHBOURHOOD_LIMIT ? expanded(2) : near;
    return far.nodes.length <= NEIGHBOURHOOD_LIMIT && far.arcs.length <= NEIGHBOURHOOD_LIMIT ? far : near;
  }

  /** The last few arcs that led here, as far back as they repeat no marking. */
  private history(
    marking: Marking,
    behind: Marking[],
    most: number,
    preferred?: ReadonlySet<number>,
  ): { origin: Marking; arcs: FiringSequence[][] } {
    const seen = new Set([keyOf(marking)]);
    const arcs: FiringSequence[][] = [];
    let origin = marking;
    for (const earlier of behind.toReversed()) {
      if (!this.isShown(earlier)) continue;
      if (seen.has(keyOf(earlier)) || arcs.length === most) break;
      const sequences = this.sequencesBetween(earlier, origin, preferred);
      if (sequences.length === 0) break;
      seen.add(keyOf(earlier));
      arcs.unshift(sequences);
      origin = earlier;
    }
    return { origin, arcs };
  }

  private isShown(marking: Marking): boolean {
    return !this.hideVanishing || this.graph.behaviourAt(marking).kind !== 'vanishing';
  }

  private sequencesBetween(from: Marking, to: Marking, preferred?: ReadonlySet<number>): FiringSequence[] {
    const arrives = (sequence: FiringSequence): boolean => endOf(sequence).every((tokens, at) => tokens === to[at]);
    return this.sequencesFrom(from, 5 * this.successorLimit, preferred).filter(arrives);
  }

  /** Those that start with one of the first `limit` firings. */
  private sequencesFrom(marking: Marking, limit: number, preferred?: ReadonlySet<number>): FiringSequence[] {
    const all = this.graph.behaviourAt(marking).exits;
    const rank = ({ transition }: Successor): number => (preferred?.has(transition) ? 0 : 1);
    const exits = (all.length < limit ? all : all.toSorted((a, b) => rank(a) - rank(b))).slice(0, limit);
    if (this.hideVanishing) return exits.flatMap((exit) => skipVanishing(this.graph, exit));
    return exits.map((exit) => ({ steps: [exit], value: exit.value }));
  }

  private start(origin: Marking, preferred?: ReadonlySet<number>): SubgraphBuilder {
    const label = ({ steps, value }: FiringSequence): string => {
      const { name, distribution } = this.definition.transitions[steps[0].transition];
      const named = steps.length > 1 ? `${name}…` : name;
      return distribution === 'exponential' || distribution === 'immediate' ? `${named} · ${brief(value)}` : named;
    };
    return new SubgraphBuilder(
      origin,
      this.graph,
      (marking, limit) => this.sequencesFrom(marking, limit, preferred),
      label,
    );
  }
}

type SequencesFrom = (marking: Marking, limit: number) => FiringSequence[];

class SubgraphBuilder {
  private readonly graph: LazyGraph;
  private readonly sequencesFrom: SequencesFrom;
  private readonly label: (sequence: FiringSequence) => string;
  private readonly nodes: { key: string; marking: Marking; layer: number; expanded: boolean }[] = [];
  private readonly indices = new Map<string, number>();
  private readonly arcs: SubgraphArc[] = [];
  /** Nodes before this one are expanded, or lie behind the current marking. */
  private frontier = 0;

  constructor(origin: Marking, graph: LazyGraph, sequencesFrom: SequencesFrom, label: SubgraphBuilder['label']) {
    this.graph = graph;
    this.sequencesFrom = sequencesFrom;
    this.label = label;
    this.indexOf(origin, 0);
  }

  /** Takes these arcs from the last node, and leaves its others out. */
  follow(sequences: FiringSequence[]): void {
    for (const sequence of sequences) this.addArc(this.frontier, sequence);
    this.frontier++;
  }

  /** Adds arcs between two markings, unless they are there. False if there are none. */
  join(origin: Marking, sequences: FiringSequence[]): boolean {
    if (sequences.length === 0) return false;
    const [from, to] = [this.indexOf(origin, 0), this.indices.get(keyOf(endOf(sequences[0])))];
    if (!this.hasArc(from, to)) for (const sequence of sequences) this.addArc(from, sequence);
    return true;
  }

  /** Adds the arcs that are missing between its nodes, unless that would crowd it. */
  addInnerArcs(): void {
    const isBusy = ({ marking }: { marking: Marking }): boolean =>
      this.graph.behaviourAt(marking).exits.length > NEIGHBOURHOOD_LIMIT;
    if (this.arcs.length > NEIGHBOURHOOD_LIMIT || this.nodes.some(isBusy)) return;
    const missing = this.nodes.flatMap(({ marking }, from) =>
      this.sequencesFrom(marking, Infinity).flatMap((sequence) => {
        const to = this.indices.get(keyOf(endOf(sequence)));
        return to === undefined || this.hasArc(from, to) ? [] : [{ from, sequence }];
      }),
    );
    if (this.arcs.length + missing.length > NEIGHBOURHOOD_LIMIT) return;
    for (const { from, sequence } of missing) this.addArc(from, sequence);
  }

  expandLastLayer(limit: number): void {
    for (const end = this.nodes.length; this.frontier < end;) this.expandNext(limit);
  }

  /** False when the graph is too large to show whole. */
  expandAll(): boolean {
    while (this.frontier < this.nodes.length) {
      const { exits } = this.graph.behaviourAt(this.nodes[this.frontier].marking);
      if (this.arcs.length + exits.length > WHOLE_GRAPH_LIMIT.arcs) return false;
      this.expandNext(Infinity);
      if (this.nodes.length > WHOLE_GRAPH_LIMIT.markings || this.arcs.length > WHOLE_GRAPH_LIMIT.arcs) return false;
    }
    return true;
  }

  build(whole: boolean): Subgraph {
    const nodes = this.nodes.map(({ expanded, ...node }, index) => {
      const { kind, exits, error } = this.graph.behaviourAt(node.marking);
      const more = !expanded && exits.length > this.arcs.filter(({ from }) => from === index).length;
      return { ...node, kind, hasError: error !== undefined, repeat: false, more };
    });
    return { nodes, arcs: this.arcs, whole };
  }

  private hasArc(from: number, to: number | undefined): boolean {
    return this.arcs.some((arc) => arc.from === from && arc.to === to);
  }

  private expandNext(limit: number): void {
    const from = this.frontier++;
    const sequences = this.sequencesFrom(this.nodes[from].marking, limit + 1);
    for (const sequence of sequences.slice(0, limit)) this.addArc(from, sequence);
    this.nodes[from].expanded = sequences.length <= limit;
  }

  private addArc(from: number, sequence: FiringSequence): void {
    const to = this.indexOf(endOf(sequence), this.nodes[from].layer + 1);
    const steps = sequence.steps.map(({ transition, marking }): Firing => ({ transition, marking }));
    this.arcs.push({ from, to, steps, label: this.label(sequence) });
  }

  private indexOf(marking: Marking, layer: number): number {
    const key = keyOf(marking);
    const index = this.indices.get(key) ?? this.nodes.push({ key, marking, layer, expanded: false }) - 1;
    this.indices.set(key, index);
    return index;
  }
}

function endOf({ steps }: FiringSequence): Marking {
  return steps[steps.length - 1].marking;
}

function memoized(graph: LazyGraph): LazyGraph {
  const known = new Map<string, LocalBehaviour>();
  let size = 0;
  const behaviourAt = (marking: Marking): LocalBehaviour => {
    const key = keyOf(marking);
    if (known.has(key)) return known.get(key)!;
    if (size > MEMO_SIZE) {
      known.clear();
      size = 0;
    }
    const found = graph.behaviourAt(marking);
    size += (marking.length + 100) * (found.exits.length + 1);
    known.set(key, found);
    return found;
  };
  return { initial: graph.initial, behaviourAt };
}
