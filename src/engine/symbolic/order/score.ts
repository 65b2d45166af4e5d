import { footprints } from './flow-cuts.ts';
import type { NetShape } from './net-shape.ts';
import { endsOf, positionsOf } from './spans.ts';

/**
 * An estimate of the logarithm of the work for an order: the sum over its levels of the nodes that the invariants call
 * for there, times the transitions that pass through them. An order and its reverse score the same.
 */
export function scoreOf({ supports, flows, bits }: NetShape, order: readonly number[]): number {
  const positions = positionsOf(order);
  const [transitions, remembered] = [new Float64Array(order.length), new Float64Array(order.length)];
  const add = (differences: Float64Array, [first, last]: number[], amount: number): void => {
    differences[first] += amount;
    differences[last] -= amount;
  };
  for (const places of supports) add(transitions, endsOf(places, positions), 1);
  for (const row of footprints(flows, positions)) {
    const most = row.reduce((highest, at) => Math.max(highest, bits[order[at]]), 0);
    add(remembered, [row[0], row.at(-1)!], most);
  }
  let [passing, width] = [0, 0];
  const costs = order.map((_, at) => (width += remembered[at]) + Math.log2(1 + (passing += transitions[at])));
  const highest = costs.reduce((most, cost) => Math.max(most, cost), 0);
  return highest + Math.log2(costs.reduce((sum, cost) => sum + 2 ** (cost - highest), 0));
}

/** The order or its reverse, whichever has transitions start lower, since saturation then works on smaller diagrams. */
export function withLowTransitions({ supports }: NetShape, order: number[]): number[] {
  const positions = positionsOf(order);
  const lean = supports.reduce((sum, places) => {
    const [first, last] = endsOf(places, positions);
    return sum + first + last - (order.length - 1);
  }, 0);
  return lean >= 0 ? order : order.toReversed();
}
