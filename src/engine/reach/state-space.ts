import type { Chain } from '../markov/chain.ts';
import type { CompiledNet } from '../net/compiled-net.ts';
import type { Term } from '../net/term.ts';
import type { Graph } from './graph.ts';

/** The derivative of a chain and of its initial distribution by one parameter. Its rates may be negative. */
export interface ChainDerivative {
  chain: Chain;
  initial: Float64Array;
}

/** The Markov chain over a net's tangible markings, which are its states, in the order in which they were found. */
export interface StateSpace {
  net: CompiledNet;
  chain: Chain;
  initial: Float64Array;
  /** Vanishing markings that were stored: none when they are eliminated on the fly. */
  vanishing: number;
  initialIsVanishing: boolean;
  /** The tokens of a marking in a transient loop of immediate transitions, if there is one. */
  vanishingLoop?: number[];
  /** States in which no transition can fire, before any restart rate is added. */
  dead: Uint32Array;
  notes: string[];
  /** Makes a state the net's current marking. */
  load(state: number): void;
  /** The state with these tokens, or -1. */
  find(tokens: Int32Array): number;
  /** The term's value in every state. */
  rewards(term: Term): Float64Array;
  derivative(parameter: number): ChainDerivative;
  /**
   * By transition index, how often each immediate transition fires per unit of time under a distribution over states.
   * Linear in `weights`. With `parameter`, the derivative of that with the weights held fixed.
   */
  immediateThroughputs(weights: Float64Array, parameter?: number): Float64Array;
  /** The graph with vanishing markings, explored anew if it was not kept. */
  graph(): Graph;
}
