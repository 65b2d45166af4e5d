import type { NetDefinition } from '../net/definition.ts';
import { MAX_TOKENS } from '../net/errors.ts';
import { entry, type Vector } from './farkas.ts';
import { fixedArcs, type Effect } from './incidence.ts';
import { initialSum, placeSubinvariants } from './invariants.ts';

/**
 * By place, a count of tokens that no reachable marking exceeds, or Infinity where the structure gives none.
 * Guards and priorities only take firings away, so the bounds hold with them, though they may not be met.
 */
export function structuralBounds(definition: NetDefinition, effects: Effect[], invariants: Vector[]): number[] {
  const bounds = definition.places.map(({ fluid, bound }) => (fluid ? bound : Infinity));
  const tighten = (weights: Vector): void => {
    const sum = initialSum(definition, weights);
    for (const [place, weight] of weights)
      if (sum / weight <= MAX_TOKENS) bounds[place] = Math.min(bounds[place], Number(sum / weight));
  };
  invariants.forEach(tighten);
  if (definition.places.some(({ fluid }, place) => !fluid && bounds[place] === Infinity))
    placeSubinvariants(definition, effects).vectors.forEach(tighten);
  inhibitorBounds(definition, effects).forEach((bound, place) => (bounds[place] = Math.min(bounds[place], bound)));
  return bounds;
}

/** A place is bounded if it inhibits every transition that adds to it. */
export function inhibitorBounds(definition: NetDefinition, effects: Effect[]): number[] {
  const bounds = definition.places.map(({ fluid, initial }) => (fluid ? Infinity : initial));
  effects.forEach(({ fixed, variable }, t) => {
    const inhibitors = fixedArcs(definition, definition.transitions[t].inhibitors);
    for (const place of fixed.keys()) {
      const added = Number(entry(fixed, place));
      const limit = Math.min(...inhibitors.filter((arc) => arc.place === place).map(({ count }) => count));
      if (added > 0) bounds[place] = Math.max(bounds[place], limit - 1 + added);
    }
    for (const [place, sign] of variable.flatMap((vector) => [...vector])) if (sign > 0n) bounds[place] = Infinity;
  });
  return bounds;
}
