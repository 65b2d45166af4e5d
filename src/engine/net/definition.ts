// A stochastic reward net: a generalized stochastic Petri net (GSPN) with guards, and with rates, weights and
// multiplicities that depend on the marking. As in SPNP, it may also have general firing times and fluid places.
// Source: SPNP User's Manual, version 6.0, chapter 2.
import type { DistributionName, TimingKind } from '../../model/distributions.ts';
import type { Policy } from '../../model/schema.ts';
import { constant, type Term } from './term.ts';

export interface PlaceDefinition {
  name: string;
  fluid: boolean;
  initial: number;
  /** Of a fluid place; Infinity for none. */
  bound: number;
  thresholds: number[];
}

/** At a fluid place, an input or output arc is an impulse, and an inhibitor arc compares the level. */
export interface ArcDefinition {
  place: number;
  multiplicity: Term;
}

/** While its transition is enabled, adds `sign * (slope * level + rate)` to the derivative of the place's level. */
export interface FlowDefinition {
  place: number;
  sign: 1 | -1;
  rate: Term;
  slope?: Term;
}

/** For errors alone: what the user typed, where the engine's arguments follow from it, and the range that it needs. */
export interface TypedArguments {
  arguments: { name: string; term: Term }[];
  needs: string;
}

export interface TransitionDefinition {
  name: string;
  distribution: TimingKind;
  /** In the order of the distribution's `arguments` in `DISTRIBUTIONS`. */
  arguments: Term[];
  typed?: TypedArguments;
  /** Of a timed transition. The lesser of this and the enabling degree is the number of busy servers. */
  servers: Term;
  weight: Term;
  priority: Term;
  guard?: Term;
  inputs: ArcDefinition[];
  outputs: ArcDefinition[];
  inhibitors: ArcDefinition[];
  flows: FlowDefinition[];
  /** What becomes of its clock when it is disabled, and when `by` fires while it stays enabled. See `ClockRules`. */
  policy: Policy;
  affected: { by: number; policy: Policy }[];
  /** What importance sampling draws from instead. */
  sampling?: { distribution: DistributionName | 'immediate'; arguments: Term[]; typed?: TypedArguments; weight: Term };
}

export interface ParameterDefinition {
  name: string;
  value: number;
  /** How it follows from other parameters, for derivatives. */
  formula?: Term;
}

/**
 * A drawn place or transition. Its copies are the `count` flat ones from `first` on, in the order of their indices.
 * Each copy of a coloured node is a run of flat ones, with the same colours or bindings as every other copy.
 */
export interface DrawnNode {
  name: string;
  /** -1 outside all subnets. */
  subnet: number;
  first: number;
  count: number;
  /** The classes of a place's domain, or the variables of a transition that has any. */
  colouredBy?: string[];
}

export interface Origin {
  drawn: number;
  copy: number;
  /** For each of the drawn node's `colouredBy`, the name of a colour. */
  colours?: string[];
}

/**
 * Where the parts of a flat net come from. Subnets and drawn nodes are known by their index in the model. Copies of one
 * subnet need not be alike: `index` is a constant in their terms, and may decide initial tokens, the ends of arcs, and
 * even the count of a subnet inside them. A term may also name a single copy of a place.
 */
export interface Unfolding {
  /** `parent` is -1 for none. Its copies, in all copies of the parent, are the `count` from `first` on. */
  subnets: { name: string; parent: number; first: number; count: number }[];
  /** The first is the top level, whose `subnet` and `parent` are -1. A copy comes after its parent. */
  copies: { subnet: number; index: number; parent: number }[];
  places: DrawnNode[];
  transitions: DrawnNode[];
  /** By flat index. */
  placeOrigins: Origin[];
  transitionOrigins: Origin[];
  /** Those that counts, the indices of arcs and the unfolding of colours read, and that no term need mention. */
  parameters: number[];
}

/** What a drawing and a CSPL program's `net()` both become. Places and transitions are known by their index. */
export interface NetDefinition {
  parameters: ParameterDefinition[];
  places: PlaceDefinition[];
  transitions: TransitionDefinition[];
  haltWhen?: Term;
  assertion?: Term;
  resampleWhen: Term[];
  /** Of a drawing that has subnets or colours. */
  unfolding?: Unfolding;
  /** Points native functions at the net whose marking they are to read. */
  attach?: (net: CompiledNet) => void;
  /** Has native functions report the doubles that they compare, so that a simulation can find when a level crosses. */
  observeComparisons?: (observer: ((left: number, right: number) => void) | undefined) => void;
}

/** A net with one current marking, and the firing rule of `rule.ts` and `priority.ts` applied to it. */
export interface CompiledNet {
  readonly definition: NetDefinition;
  /** Both by place index: a discrete place uses `tokens`, a fluid one `levels`. */
  readonly tokens: Int32Array;
  readonly levels: Float64Array;
  /** Returns to the initial marking. */
  reset(): void;
  /** Makes native functions read this net, after another has been compiled from the same program. */
  attach(): void;
  hasConcession(transition: number): boolean;
  isEnabled(transition: number): boolean;
  /** Writes the enabled transitions, flow ones aside, in order of index, and returns how many there are. */
  listEnabled(out: Int32Array): number;
  /**
   * The rate of an exponential transition, servers included, or the weight of any other. Ask only where it is enabled.
   * A value that is negative or not finite is an error; 0 means that it does not fire.
   */
  rate(transition: number): number;
  /** Fires in place, with every multiplicity taken in the marking before. Levels stay within their bounds. */
  fire(transition: number): void;
  isHalted(): boolean;
  assertionHolds(): boolean;
  /** A function that evaluates the term in the current marking. */
  compile(term: Term): () => number;
  /** The current marking in words, for messages: `{buffer: 3, idle: 1}`. */
  describeMarking(): string;
}

export function definePlace(name: string, fields: Partial<PlaceDefinition> = {}): PlaceDefinition {
  return { name, fluid: false, initial: 0, bound: Infinity, thresholds: [], ...fields };
}

export function defineTransition(name: string, fields: Partial<TransitionDefinition> = {}): TransitionDefinition {
  return {
    name,
    distribution: 'exponential',
    arguments: [],
    servers: constant(1),
    weight: constant(1),
    priority: constant(0),
    inputs: [],
    outputs: [],
    inhibitors: [],
    flows: [],
    policy: 'prd',
    affected: [],
    ...fields,
  };
}
