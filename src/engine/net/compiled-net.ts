import type { NetDefinition } from './definition.ts';
import type { Term } from './term.ts';

/**
 * A net with one current marking, and the firing rule applied to it.
 *
 * A transition has concession when its inputs, inhibitors and guard allow it. It is enabled when it has concession,
 * the net is not halted, and no transition that outranks it has concession. Immediate transitions outrank timed
 * ones; within each class the higher priority wins. Flow transitions outrank nothing and yield only to immediate ones.
 */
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
   * A value that is negative or not finite is a fault; 0 means that it does not fire.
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
