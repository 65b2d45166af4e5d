// A firing sequence from the way in which saturation found a marking. Each node's saturation is repeated from cached
// results, with a log, and the first entry that holds the marking leads to an earlier one. That costs far less than a
// breadth-first search over diagrams, but the sequence need not be a shortest one.
import type { Action, Context } from './actions.ts';
import { Declined } from './meter.ts';
import type { Derivation } from './open-node.ts';
import type { Saturation } from './saturation.ts';

const DERIVATION_BYTES = 100;

/** `goal` is a reachable marking, as labels by level. */
export function traceTo(saturation: Saturation, goal: Int32Array, mostFirings: number): number[] {
  const { forest, actions, seeds, contexts, meter } = saturation;
  const labels = goal.slice();
  const backwards: number[] = [];
  const logs = new Map<string, Derivation[][]>();

  /** By target. */
  const logOf = (node: number, origin: Context, action: Action, context: Context): Derivation[][] => {
    const key = `${node} ${action.id} ${context.id}`;
    if (!logs.has(key)) {
      const [log, byTarget]: [Derivation[], Derivation[][]] = [[], []];
      saturation.saturate(node, origin, action, context, log);
      meter.allocate(DERIVATION_BYTES * log.length);
      for (const entry of log) (byTarget[entry.target] ??= []).push(entry);
      logs.set(key, byTarget);
    }
    return logs.get(key)!;
  };

  /** Takes `labels` back from a marking in the saturated image of the node to one in the node. */
  const undo = (node: number, origin: Context, action: Action, context: Context): void => {
    const { level } = context;
    const log = logOf(node, origin, action, context);
    for (;;) {
      const entry = log[labels[level]].find(({ result }) => forest.contains(result, labels, level + 1))!;
      const isUnchanged = entry.rest === actions.identity && entry.result === entry.child;
      if (!isUnchanged) undo(entry.child, entry.origin.below[entry.source], entry.rest, context.below[entry.target]);
      labels[level] = entry.source;
      if (entry.transition < 0) return;
      if (backwards.push(entry.transition) > mostFirings) throw new Declined('the way there is too long to list');
    }
  };

  seeds.forEach((seed, level) => undo(seed, contexts[level], actions.identity, contexts[level]));
  return backwards.reverse();
}
