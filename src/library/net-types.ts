// The public types of what the library says of a net without solving it. See types.ts for why they are written out.

import type { ErrorDetails } from '../lang/model-error.ts';
import type { TimingKind } from '../model/distributions.ts';
import type { MeasureKind, Policy, Result } from './types.ts';

/** A model's elements, in order. Each value is the text of an expression, and is blank where there is none. */
export interface Elements {
  parameters: { name: string; value: string; integer: boolean; unit: string; description: string }[];
  /** Both are absent if the model has no colours. */
  colourClasses?: { name: string; definition: string }[];
  colourVariables?: { name: string; domain: string }[];
  /** `parent`, and the `subnet` of a place or transition, are names, and are absent outside all subnets. */
  subnets: { name: string; count: string; parent?: string }[];
  places: {
    name: string;
    subnet?: string;
    domain?: string;
    initial: string;
    fluid: boolean;
    bound: string;
    description: string;
  }[];
  transitions: TransitionElement[];
  /** The model's own measures, without the standard ones. A program chooses its measures as it runs, so they are not here. */
  measures: {
    label: string;
    kind: MeasureKind;
    reward: string;
    until: string;
    level: string;
    unit: string;
  }[];
}

export interface TransitionElement {
  name: string;
  subnet?: string;
  /** The distribution of its firing time, or `immediate` or `flow`. */
  law: TimingKind;
  /** The distribution's arguments, such as `rate`. */
  arguments: Record<string, string>;
  servers: string;
  weight: string;
  priority: string;
  guard: string;
  policy: Policy;
  description: string;
  inputs: ArcElement[];
  outputs: ArcElement[];
  inhibitors: ArcElement[];
}

export interface ArcElement {
  place: string;
  multiplicity: string;
  /** Absent if the arc has none. */
  index?: string;
  impulse: boolean;
  slope: string;
}

/** A count past 2^53 is a string of digits. */
export type Count = number | string;

/** A marking, and a path to it. */
export interface ReachedMarking {
  /** The transitions that fire, from the initial marking. */
  trace: string[];
  /** Set if the path comes from a decision diagram. Otherwise it is a shortest one. */
  mayBeLonger?: boolean;
  /** By the name of each place. */
  tokens: Record<string, number>;
}

/** When no reachable marking meets the condition, `markings` counts those that were searched. */
export type SearchOutcome = ({ found: true } & ReachedMarking) | { found: false; markings: Count };

/** What the reachable markings show, with the vanishing ones kept. Only the `explicit` method gives `GraphBehaviour`. */
export interface Reachability extends Partial<GraphBehaviour> {
  /** `symbolic` means that the markings were too many to list, and were counted on a decision diagram. */
  method: 'explicit' | 'symbolic';
  markings: Count;
  /** Dead markings included. */
  tangible: Count;
  vanishing: Count;
  dead: Count;
  /** One for each transition that can fire in each marking. */
  arcs: Count;
  /** Some firing time is not exponential, so the clocks may rule out sequences that the graph has. */
  ignoresClocks: boolean;
  /** Those that can fire in no reachable marking. */
  deadTransitions: string[];
  mostTokens: { place: string; tokens: number }[];
  /** A dead marking, if there is one. */
  deadlock?: ReachedMarking;
  structure: Structure;
  /** What could not be given. */
  notes: string[];
}

/** What only the whole reachability graph shows. */
export interface GraphBehaviour {
  /** Vanishing markings in loops of immediate transitions. */
  inLoops: number;
  /** Sets of markings that all lead to each other and to no others. Each dead marking is one. */
  recurrentClasses: number;
  /** Recurrent classes in which immediate transitions fire for ever. */
  timelessClasses: number;
  /** Markings outside every recurrent class. */
  transient: number;
  /** The initial marking can be reached from every other. */
  reversible: boolean;
  /** A `quasiLive` transition can fire, but can also stop firing for good. */
  liveness: { transition: string; liveness: 'live' | 'quasiLive' | 'dead' }[];
}

/** A weight or a sum that is too large for a number is a string of digits. */
export interface Invariant {
  terms: { name: string; weight: number | string }[];
  /** Of a place invariant: its weighted sum of tokens. */
  sum?: number | string;
}

/** What follows from the arcs and the initial marking, with no exploration. */
export interface Structure {
  placeInvariants: Invariant[];
  transitionInvariants: Invariant[];
  /** False when the limit on work cut either list short. */
  invariantsComplete: boolean;
  /** A basis of all place invariants, whose weights may be negative, as in `a - b`. */
  signedPlaceInvariants: Invariant[];
  signedTransitionInvariants: Invariant[];
  /** Null where the structure gives no bound. */
  bounds: { place: string; bound: number | null }[];
  neverFiring: { transition: string; reason: string }[];
  caveats: string[];
}

export interface Diagnostic extends ErrorDetails {
  severity: 'error' | 'warning';
  message: string;
}

export interface Check {
  errors: number;
  warnings: number;
  diagnostics: Diagnostic[];
  /** After the firings of `prefix`, each round of `loop` adds tokens to `places`. */
  unbounded?: { proved: boolean; places: string[]; prefix: string[]; loop: string[]; message: string };
  /** Absent when the net could not be built. */
  structure?: Structure;
  notes: string[];
}

export interface CutSets {
  /** The label of the measure whose condition was read. */
  measure: string;
  /** The minimal ones, the smallest first, by the names of their leaves. */
  cutSets: string[][];
  /** If not, a note says why. */
  hasAllCutSets: boolean;
  notes: string[];
}

/** In the long run, or else at the last time. A value is absent where it is not defined, and a note says why. */
export interface Importance extends CutSets {
  unavailability?: Result;
  /** The most critical first. `condition` is that the leaf works, and `failed` is the probability that it does not. */
  leaves: {
    name: string;
    condition: string;
    failed?: Result;
    birnbaum?: Result;
    criticality?: Result;
    fussellVesely?: Result;
  }[];
}
