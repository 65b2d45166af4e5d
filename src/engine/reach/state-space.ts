import { ModelError } from '../../lang/model-error.ts';
import type { Chain } from '../markov/chain.ts';
import { CodeWriter } from '../net/code-writer.ts';
import type { CompiledNet } from '../net/definition.ts';
import { markingError, zeroRateNotes } from '../net/errors.ts';
import type { Term } from '../net/term.ts';
import type { Budget } from './budget.ts';
import type { TangibleChain } from './chain-writer.ts';
import { VanishingElimination } from './vanishing-elimination.ts';
import { exploreGraph } from './explore.ts';
import type { Graph } from './graph.ts';
import type { MarkingStore } from './marking-store.ts';
import type { Symmetry } from './symmetry.ts';
import { withTrace } from './trace.ts';

export interface SpaceParts extends TangibleChain {
  net: CompiledNet;
  budget: Budget;
  restartRate: number;
  /** With it, a state stands for all the markings that differ from its own only in the order of copies. */
  symmetry?: Symmetry;
  /** The tangible markings by state or, with `elimination`, the markings of its graph. */
  markings: MarkingStore;
  elimination?: VanishingElimination;
  initialIsVanishing: boolean;
  vanishingLoop?: number[];
  /** By transition: 1 if it was enabled somewhere with a rate or weight of 0. */
  zeroRate?: Uint8Array;
}

/** The CTMC over a net's tangible markings, which are its states, in the order in which they were found. */
export class StateSpace {
  readonly net: CompiledNet;
  readonly symmetry?: Symmetry;
  readonly chain: Chain;
  readonly initial: Float64Array;
  /** States in which no transition can fire, before any restart rate is added. */
  readonly dead: Uint32Array;
  /** Vanishing markings that were stored: none when they are eliminated on the fly. */
  readonly vanishing: number;
  readonly initialIsVanishing: boolean;
  /** The tokens of a marking in a transient loop of immediate transitions, if there is one. */
  readonly vanishingLoop?: number[];
  readonly notes: string[] = [];
  readonly parts: SpaceParts;
  private readonly markings: MarkingStore;
  private readonly markingOf?: Uint32Array;
  private elimination?: VanishingElimination;

  constructor(parts: SpaceParts) {
    const { net, chain, markings, zeroRate } = parts;
    this.parts = parts;
    this.net = net;
    this.symmetry = parts.symmetry;
    this.chain = chain;
    this.markings = markings;
    this.initial = parts.initial;
    this.dead = parts.dead;
    this.initialIsVanishing = parts.initialIsVanishing;
    this.vanishingLoop = parts.vanishingLoop;
    this.elimination = parts.elimination;
    this.vanishing = markings.size - chain.size;
    this.markingOf = this.vanishing > 0 ? parts.elimination?.markingOf : undefined;
    this.notes.push(...zeroRateNotes(net.definition, (t) => Boolean(zeroRate?.[t])));
    if (parts.restartRate > 0 && parts.dead.length === 0)
      this.notes.push('The net has no absorbing marking, so the restart rate had no effect.');
  }

  /** Makes a state the net's current marking. */
  load(state: number): void {
    this.markings.read(this.markingIndex(state), this.net.tokens);
  }

  /** Where `parts.markings` holds a state. */
  markingIndex(state: number): number {
    return this.markingOf ? this.markingOf[state] : state;
  }

  /** See `MarkingStore.multiplicities`. */
  multiplicities(state: number): (transition: number) => number {
    return this.markings.multiplicities(this.markingIndex(state));
  }

  /** Whether the net moves on from a state's marking to another tangible one, even one for which the same state stands. */
  leavesMarking(state: number): boolean {
    const { net, chain } = this;
    if (!this.symmetry || chain.exitRate[state] > 0) return chain.exitRate[state] > 0;
    net.attach();
    this.load(state);
    const enabled = new Int32Array(net.definition.transitions.length);
    const pending = [net.tokens.slice()];
    const seen = new Set([net.tokens.join()]);
    for (let tokens = pending.pop(); tokens; tokens = pending.pop()) {
      net.tokens.set(tokens);
      const firing = [...enabled.subarray(0, net.listEnabled(enabled))].filter((t) => net.rate(t) > 0);
      if (seen.size > 1 && net.definition.transitions[firing[0]]?.distribution !== 'immediate') return true;
      for (const t of firing) {
        net.fire(t);
        if (seen.size < seen.add(net.tokens.join()).size) pending.push(net.tokens.slice());
        net.tokens.set(tokens);
      }
    }
    return false;
  }

  /** The state with these tokens, or -1. */
  find(tokens: Int32Array): number {
    const marking = this.markings.find(tokens);
    return marking >= 0 && this.parts.elimination ? this.parts.elimination.stateOf[marking] : marking;
  }

  /** The term's value in every state. */
  rewards(term: Term): Float64Array {
    const { net } = this;
    const values = new Float64Array(this.chain.size);
    const code = new CodeWriter(net);
    const [space, out] = [code.external(this), code.external(values)];
    const fill = code.build<() => number>(`return () => {
      for (let state = 0; state < ${values.length}; state++) {
        ${space}.load(state);
        if (Number.isNaN(${out}[state] = ${code.value(term)})) return state;
      }
      return -1;
    };`);
    net.attach();
    try {
      if (fill() >= 0) throw markingError(net, 'A reward is not a number (NaN)');
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const tokens = net.tokens.slice();
      const graph = this.graph();
      throw withTrace(error, graph, graph.markings.find(tokens));
    }
    return values;
  }

  /** The derivative of the chain and of its initial distribution by one parameter. Its rates may be negative. */
  derivative(parameter: number): TangibleChain {
    return this.withGraph().eliminate(parameter);
  }

  /**
   * By transition index, how often each immediate transition fires per unit of time under a distribution over states.
   * Linear in `weights`. With `parameter`, the derivative of that with the weights held fixed.
   */
  immediateThroughputs(weights: Float64Array, parameter?: number): Float64Array {
    const { transitions } = this.net.definition;
    if (!transitions.some(({ distribution }) => distribution === 'immediate'))
      return new Float64Array(transitions.length);
    return this.withGraph().immediateThroughputs(weights, parameter);
  }

  /** By state, how often an immediate transition fires per unit of time spent there. */
  firingRates(transition: number): Float64Array {
    return this.withGraph().firingRates(transition);
  }

  /** The graph with vanishing markings, explored anew if it was not kept. */
  graph(): Graph {
    return this.withGraph().graph;
  }

  private withGraph(): VanishingElimination {
    if (this.elimination) return this.elimination;
    const { net, parts } = this;
    const graph = exploreGraph(net, { ...parts.budget, skipAssertion: true, symmetry: parts.symmetry });
    const stateOf = new Int32Array(graph.markings.size);
    for (let marking = 0; marking < stateOf.length; marking++) {
      graph.markings.read(marking, net.tokens);
      stateOf[marking] = this.find(net.tokens);
    }
    return (this.elimination = new VanishingElimination(graph, stateOf, parts.restartRate));
  }
}
