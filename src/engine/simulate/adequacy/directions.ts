import type { NetDefinition } from '../../net/definition.ts';
import { placesRead } from '../../net/reads.ts';
import { someTerm, type Term } from '../../net/term.ts';

/** More places than this are only filled, or emptied, all together. */
const MAX_SINGLE_PLACES = 8;
const SMOOTH = new Set(['+', '-', '*']);

/** By transition: above 0 if a firing goes this way, and below 0 if it goes back. Arcs count as one token each. */
export type Direction = Int32Array;

/** The ways to fill and to empty the places that these rewards read, where a reward may jump at some count. */
export function directionsFor(definition: NetDefinition, rewards: Term[]): Direction[] {
  const { places } = definition;
  const jumping = rewards.filter((reward) => someTerm(reward, mayJump));
  const read = [...(placesRead(definition, jumping) ?? places.keys())].filter((place) => !places[place].fluid);
  const singles = read.length <= MAX_SINGLE_PLACES ? read.map((place) => [place]) : [];
  return directionsOf(definition, [...singles, ...(read.length > 1 ? [read] : [])]);
}

/** The ways to fill and to empty each group of places. */
export function directionsOf({ transitions }: NetDefinition, groups: number[][]): Direction[] {
  return groups.flatMap((group) => {
    const members = new Set(group);
    const count = (arcs: { place: number }[]): number => arcs.filter(({ place }) => members.has(place)).length;
    const gains = Int32Array.from(transitions, ({ inputs, outputs }) => count(outputs) - count(inputs));
    return [gains, gains.map((gain) => -gain)];
  });
}

function mayJump(term: Term): boolean {
  if (term.kind === 'binary') return !SMOOTH.has(term.operator);
  return ['unary', 'conditional', 'math', 'native', 'enabled', 'rate'].includes(term.kind);
}
