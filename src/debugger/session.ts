import type { NetDefinition, Unfolding } from '../engine/net/definition.ts';
import { describeError, type ErrorReport } from '../lang/model-error.ts';
import type { TimingKind } from '../model/distributions.ts';
import { explain, explainHalt, type Reason } from './explain.ts';
import { keyOf, loadMarking, longestTrace, replay, type Firing, type Marking } from './marking.ts';
import { TokenGame, type GamePosition } from './token-game.ts';
import type { Subgraph } from './subgraph.ts';
import { SubgraphSelector } from './subgraph-selector.ts';
import { transitionIndices } from './search.ts';
import type { LoadedNet } from './loaded-net.ts';
import type { LocalBehaviour, Successor } from './lazy-graph.ts';

/** What the page needs to know of a net. */
export interface NetSummary {
  places: { name: string; fluid: boolean; bound: number }[];
  transitions: { name: string; distribution: TimingKind }[];
  parameters: string[];
  initial: Marking;
  hasAssertion: boolean;
  unfolding?: Unfolding;
}

export interface ViewRequest {
  position: GamePosition;
  /** The markings just before it, the latest last. */
  behind: Marking[];
  /** While a path is lit, its next markings. `behind` then holds only those on the path. */
  ahead?: Marking[];
  hideVanishing: boolean;
  /** Asks for the marking's surroundings, or for the whole graph. By default, only a small graph is shown whole. */
  nearby?: boolean;
  /** To be tested in each marking of the subgraph. */
  condition?: string;
  watches: string[];
  /** A transition to explain, even in a net with too many to explain them all. */
  asked?: number;
  /** The transitions of the copies that are shown. Only these are explained, and their successors come first. */
  shown?: number[];
}

/** All that is shown of one position. */
export interface MarkingView extends Omit<LocalBehaviour, 'exits'> {
  exits: Omit<Successor, 'marking'>[];
  /** Absent when it is the whole graph, and the caller has that. */
  subgraph?: Subgraph;
  fitsWhole: boolean;
  /** The keys of the markings in which the condition holds, or why it has no value. */
  holding?: Set<string> | string;
  /** Why the net has halted, if it has. */
  halt?: string;
  /** Flow transitions that are enabled. */
  flowing: number[];
  /** Of the transitions that cannot fire. */
  reasons: Map<number, Reason[]>;
  /** By transition, the time left on its clock. */
  remaining: (number | undefined)[];
  /** By expression: its value, or why it has none. */
  watches: Map<string, number | string>;
}

const TRANSITIONS_EXPLAINED = 60;

export function summarizeNet({ places, transitions, parameters, assertion, unfolding }: NetDefinition): NetSummary {
  return {
    places: places.map(({ name, fluid, bound }) => ({ name, fluid, bound })),
    transitions: transitions.map(({ name, distribution }) => ({ name, distribution })),
    parameters: parameters.map(({ name }) => name),
    initial: places.map(({ initial }) => initial),
    hasAssertion: assertion !== undefined,
    unfolding,
  };
}

/** Answers questions about single markings. It holds no position, and answers at once whatever the size of the graph. */
export class DebugSession {
  readonly game: TokenGame;
  private readonly loaded: LoadedNet;
  private readonly selectors = new Map<boolean, SubgraphSelector>();
  private readonly watches = new Map<string, () => number>();

  constructor(loaded: LoadedNet, seed: number) {
    this.loaded = loaded;
    this.game = new TokenGame(loaded, seed);
  }

  wholeGraph(hideVanishing: boolean): Subgraph | undefined {
    return this.selector(hideVanishing).whole;
  }

  view(request: ViewRequest): MarkingView {
    const { position, behind, ahead, hideVanishing, nearby, condition, watches, asked, shown } = request;
    const { net } = this.loaded;
    const { marking } = position;
    const selector = this.selector(hideVanishing);
    const isWhole = selector.wholeHas(marking) && !(nearby ?? !selector.isSmall);
    const subgraph = isWhole ? undefined : selector.around(marking, behind, ahead, new Set(shown));
    const holding = condition ? this.whereHolds(condition, subgraph ?? selector.whole!) : undefined;
    const behaviour = this.loaded.graph.behaviourAt(marking);
    const remaining = position.clocks ? this.game.remaining(position) : [];
    loadMarking(net, marking);
    const reasons = this.loaded.recorded ? new Map<number, Reason[]>() : this.explainDisabled(behaviour, asked, shown);
    const flowing = [...reasons].flatMap(([t, list]) => (list.length === 0 ? [t] : []));
    for (const t of flowing) reasons.delete(t);
    const halt = behaviour.kind === 'absorbing' ? explainHalt(this.loaded) : undefined;
    const values = new Map(watches.map((text) => [text, this.evaluate(text)]));
    const fitsWhole = selector.whole !== undefined;
    const exits = behaviour.exits.map(({ transition, value }) => ({ transition, value }));
    return { ...behaviour, exits, subgraph, fitsWhole, holding, halt, flowing, reasons, remaining, watches: values };
  }

  /** The marking that a transition leads to. It must be able to fire. */
  successor(marking: Marking, transition: number): Marking {
    return this.loaded.graph.behaviourAt(marking).exits.find((exit) => exit.transition === transition)!.marking;
  }

  /** Fires the named transitions from the initial marking, as far as they can fire. */
  replay(names: string[]): Firing[] {
    const { net } = this.loaded;
    return replay(net, this.loaded.graph.initial, transitionIndices(net, names));
  }

  /** The way to an error's marking. Undefined when it has no trace or too long a one, or the net has changed since. */
  stepsTo({ trace, marking }: ErrorReport): Firing[] | undefined {
    if (!trace || trace.length > longestTrace(this.loaded.graph.initial)) return undefined;
    const steps = this.replay(trace);
    const end = steps.at(-1)?.marking ?? this.loaded.graph.initial;
    return steps.length === trace.length && (!marking || keyOf(marking) === keyOf(end)) ? steps : undefined;
  }

  private explainDisabled({ exits }: LocalBehaviour, asked?: number, shown?: number[]): Map<number, Reason[]> {
    const { transitions, unfolding } = this.loaded.net.definition;
    const firing = new Set(exits.map(({ transition }) => transition));
    const disabled = [...transitions.keys()].filter((t) => !firing.has(t));
    const first = this.inTurns(shown?.filter((t) => !firing.has(t)) ?? disabled).slice(0, TRANSITIONS_EXPLAINED);
    const further = disabled.filter((t) => t === asked || transitions[t].distribution === 'flow');
    const originOf = (t: number): number => unfolding?.transitionOrigins[t].drawn ?? t;
    const chosen = [...new Set([...first, ...further])].sort((a, b) => originOf(a) - originOf(b));
    return new Map(chosen.map((t) => [t, explain(this.loaded, t)]));
  }

  /**
   * The drawn transitions take turns, so that one with many bindings does not crowd out the rest. Each puts first the
   * bindings that are nearest to firing: those for which the input places hold the most of their colours.
   */
  private inTurns(disabled: number[]): number[] {
    const {
      definition: { transitions, unfolding },
      tokens,
    } = this.loaded.net;
    if (!unfolding) return disabled;
    const held = (t: number): number =>
      transitions[t].inputs.reduce(
        (sum, { place }) => sum + (tokens[place] > 0 ? (unfolding.placeOrigins[place].colours?.length ?? 0) : 0),
        0,
      );
    const turns = unfolding.transitions.map(() => 0);
    return disabled
      .map((t) => ({ t, held: held(t) }))
      .sort((a, b) => b.held - a.held)
      .map(({ t }) => ({ t, turn: turns[unfolding.transitionOrigins[t].drawn]++ }))
      .sort((a, b) => a.turn - b.turn)
      .map(({ t }) => t);
  }

  private whereHolds(condition: string, { nodes }: Subgraph): Set<string> | string {
    const holding = new Set<string>();
    for (const { key, marking } of nodes) {
      loadMarking(this.loaded.net, marking);
      const value = this.evaluate(condition);
      if (typeof value === 'string') return value;
      if (value !== 0) holding.add(key);
    }
    return holding;
  }

  private evaluate(text: string): number | string {
    try {
      const watch = this.watches.get(text) ?? this.loaded.net.compile(this.loaded.term(text));
      this.watches.set(text, watch);
      return watch();
    } catch (error) {
      return describeError(error).message;
    }
  }

  private selector(hideVanishing: boolean): SubgraphSelector {
    const selector = this.selectors.get(hideVanishing) ?? new SubgraphSelector(this.loaded, hideVanishing);
    this.selectors.set(hideVanishing, selector);
    return selector;
  }
}
