// The reachable markings that lead back to the initial one, by saturation backward. Each node is kept within a node of
// the reachable set, so no firing has to be inverted: it is tried forward from the reachable markings.
import type { Action } from './actions.ts';
import { EMPTY, NODE_STEPS, TERMINAL } from './forest.ts';
import { OperationCache } from './operation-cache.ts';
import { NO_LEVEL } from './residuals.ts';
import type { Saturation } from './saturation.ts';

/** Whether every reachable marking leads to every other. */
export function isIrreducible({ forest, events, actions, meter, root }: Saturation): boolean {
  const { levels, residuals } = events;
  const starting = levels.places.map((): Action[] => []);
  for (const event of events.list.toReversed()) {
    const action = actions.firing(event);
    if (event.changes.length > 0 && action.condition !== residuals.never) starting[action.level].push(action);
  }
  const [images, closures] = [new OperationCache(meter), new OperationCache(meter)];
  const childOf = (node: number, label: number): number => {
    const edge = forest.edgeOf(node, label);
    return edge < 0 ? EMPTY : forest.edges[edge + 1];
  };
  const mapEdges = (node: number, childFor: (label: number, child: number) => number): number => {
    const { edges, start } = forest;
    meter.spend(NODE_STEPS + start[node + 1] - start[node]);
    const from = forest.begin();
    for (let at = start[node]; at < start[node + 1]; at += 2) forest.add(edges[at], childFor(edges[at], edges[at + 1]));
    return forest.finish(from);
  };

  /** The markings of `within` that the action takes into `set`, and some that lead to those. */
  const before = (level: number, within: number, set: number, action: Action): number => {
    if (set === EMPTY || action.condition === residuals.never) return EMPTY;
    if (within === TERMINAL || (action.level === NO_LEVEL && within === set)) return set;
    const known = images.get(within, set, action.id);
    if (known >= 0) return known;
    const image = mapEdges(within, (label, child) => {
      const below = (target: number, rest: Action): number =>
        closure(level + 1, child, before(level + 1, child, childOf(set, target), rest));
      if (action.level > level) return below(label, action);
      const step = actions.stepAt(action, label);
      if (step === null || step.target >= 0) return step ? below(step.target, step.rest) : EMPTY;
      let found = EMPTY;
      for (let at = forest.start[set]; at < forest.start[set + 1]; at += 2) {
        const amount = levels.tokens[level][forest.edges[at]] - levels.tokens[level][label];
        found = forest.union(found, below(forest.edges[at], actions.given(step, amount)));
      }
      return found;
    });
    return images.set(within, set, action.id, image);
  };

  /** Adds what leads into the set by the transitions that start at this level. Its children are closed already. */
  const closure = (level: number, within: number, set: number): number => {
    if (set === EMPTY || set === within) return set;
    const known = closures.get(within, set, 0);
    if (known >= 0) return known;
    let found = set;
    for (let last = EMPTY; found !== last && found !== within;) {
      last = found;
      for (const action of starting[level]) found = forest.union(found, before(level, within, found, action));
    }
    return closures.set(within, set, 0, found);
  };

  const fromInitial = (level: number, within: number): number =>
    within === TERMINAL ? within : closure(level, within, forest.single(0, fromInitial(level + 1, childOf(within, 0))));
  return fromInitial(0, root) === root;
}
