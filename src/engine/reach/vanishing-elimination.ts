// Elimination of vanishing markings from the whole reachability graph of a GSPN, which leaves the CTMC on the tangible
// ones. Loops of immediate transitions must have a way out. Source: Sirio's `GSPNReachability` and `TangibleReduction`.

import { ModelError } from '../../lang/model-error.ts';
import { arcDerivatives } from './arc-derivatives.ts';
import { ChainWriter, type TangibleChain } from './chain-writer.ts';
import type { Graph } from './graph.ts';
import { AbsorptionProbabilities } from './absorption-probabilities.ts';
import { withTrace } from './trace.ts';
import { TimelessTrap, VanishingOrder } from './vanishing-order.ts';

/** Numbers the tangible markings of a graph in order. Vanishing ones get -1. */
export function numberTangible({ vanishing }: Graph): Int32Array {
  const stateOf = new Int32Array(vanishing.length);
  for (let marking = 0, states = 0; marking < vanishing.length; marking++)
    stateOf[marking] = vanishing[marking] ? -1 : states++;
  return stateOf;
}

export class VanishingElimination {
  readonly graph: Graph;
  readonly stateOf: Int32Array;
  readonly markingOf: Uint32Array;
  readonly order: VanishingOrder;
  private readonly restartRate: number;

  constructor(graph: Graph, stateOf: Int32Array, restartRate: number) {
    this.graph = graph;
    this.stateOf = stateOf;
    this.restartRate = restartRate;
    const markingOf = new Uint32Array(stateOf.length);
    let states = 0;
    for (let marking = 0; marking < stateOf.length; marking++) {
      if (stateOf[marking] < 0) continue;
      markingOf[stateOf[marking]] = marking;
      states++;
    }
    this.markingOf = markingOf.subarray(0, states);
    try {
      this.order = new VanishingOrder({ ...graph, stateOf });
    } catch (error) {
      throw error instanceof TimelessTrap ? trapError(graph, error.members) : error;
    }
  }

  /** The chain and its initial distribution or, given a parameter, their derivatives. */
  eliminate(parameter?: number): TangibleChain {
    const { graph, markingOf, order } = this;
    const writer = new ChainWriter(this.restartRate);
    let absorption = new AbsorptionProbabilities(order, writer.row);
    if (parameter !== undefined)
      absorption = new AbsorptionProbabilities(order, writer.row, {
        of: absorption,
        arcChange: arcDerivatives(graph, parameter),
      });
    return writer.write(graph, markingOf, absorption);
  }

  /** See `StateSpace.immediateThroughputs`. The flow through a vanishing marking is what enters it, by x = xP + b. */
  immediateThroughputs(weights: Float64Array, parameter?: number): Float64Array {
    const { start, target, label, labelValue, labelTransition, vanishing, net } = this.graph;
    const throughputs = new Float64Array(net.definition.transitions.length);
    // Through a tangible marking "flows" its weight, so that an arc's flow is always this times its rate or probability.
    let flow = new Float64Array(this.stateOf.length);
    this.markingOf.forEach((marking, state) => (flow[marking] = weights[state]));
    for (const marking of this.markingOf) {
      if (start[marking] === start[marking + 1] && vanishing[0]) flow[0] += flow[marking] * this.restartRate;
      for (let arc = start[marking]; arc < start[marking + 1]; arc++)
        if (vanishing[target[arc]]) flow[target[arc]] += flow[marking] * labelValue[label[arc]];
    }
    this.propagate(flow, throughputs);
    if (parameter === undefined) return throughputs;

    const [arcChange, baseFlow] = [arcDerivatives(this.graph, parameter), flow];
    flow = new Float64Array(baseFlow.length);
    throughputs.fill(0);
    for (let marking = 0; marking < baseFlow.length; marking++)
      for (let arc = start[marking]; arc < start[marking + 1]; arc++) {
        if (vanishing[target[arc]]) flow[target[arc]] += baseFlow[marking] * arcChange[arc];
        if (vanishing[marking]) throughputs[labelTransition[label[arc]]] += baseFlow[marking] * arcChange[arc];
      }
    this.propagate(flow, throughputs);
    return throughputs;
  }

  /** See `StateSpace.firingRates`. The firings still to come from each vanishing marking follow from x = Px + b. */
  firingRates(transition: number): Float64Array {
    const { start, target, label, labelValue, labelTransition } = this.graph;
    const { order } = this;
    const toCome = new Float64Array(this.stateOf.length);
    const weighed = (marking: number): number => {
      let total = 0;
      for (let arc = start[marking]; arc < start[marking + 1]; arc++)
        total += labelValue[label[arc]] * (toCome[target[arc]] + (labelTransition[label[arc]] === transition ? 1 : 0));
      return total;
    };
    for (const item of order.items) {
      const loop = item < 0 ? order.loops[~item] : undefined;
      const members = loop?.members ?? Uint32Array.of(item);
      const firings = Float64Array.from(members, (marking) => weighed(marking) / order.totalWeight(marking));
      loop?.solver.solve(firings);
      members.forEach((marking, index) => (toCome[marking] = firings[index]));
    }
    return Float64Array.from(this.markingOf, (marking) =>
      start[marking] === start[marking + 1] ? this.restartRate * toCome[0] : weighed(marking),
    );
  }

  /** Turns the flow into each vanishing marking from outside into its whole flow, and adds up the firings. */
  private propagate(flow: Float64Array, throughputs: Float64Array): void {
    const { start, target, label, labelValue, labelTransition, vanishing } = this.graph;
    const { items, loops } = this.order;
    const passOn = (marking: number, within?: Map<number, number>): void => {
      const share = flow[marking] / this.order.totalWeight(marking);
      for (let arc = start[marking]; arc < start[marking + 1]; arc++) {
        const amount = share * labelValue[label[arc]];
        throughputs[labelTransition[label[arc]]] += amount;
        if (vanishing[target[arc]] && !within?.has(target[arc])) flow[target[arc]] += amount;
      }
    };
    for (let at = items.length - 1; at >= 0; at--) {
      if (items[at] >= 0) {
        passOn(items[at]);
        continue;
      }
      const { members, position, solver } = loops[~items[at]];
      const visits = Float64Array.from(members, (marking) => flow[marking]);
      solver.solveTransposed(visits);
      members.forEach((marking, index) => {
        flow[marking] = visits[index];
        passOn(marking, position);
      });
    }
  }
}

function trapError(graph: Graph, members: Uint32Array): unknown {
  const { net, start, label, labelTransition } = graph;
  const names = new Set<string>();
  for (const marking of members)
    for (let arc = start[marking]; arc < start[marking + 1]; arc++)
      names.add(net.definition.transitions[labelTransition[label[arc]]].name);
  const entry = members.reduce((least, marking) => Math.min(least, marking));
  const error = new ModelError(
    `A loop of immediate transitions ("${[...names].join('", "')}") has no way out, so time stands still.`,
    { code: 'timeless-trap', element: [...names][0] },
  );
  return withTrace(error, graph, entry);
}
