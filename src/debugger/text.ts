import { formatCount, type Count } from '../engine/reach/budget.ts';
import type { Parameter } from '../model/schema.ts';
import type { Marking } from './marking.ts';

/** More names than this fit on no screen, and take long to lay out. */
export const PLACES_ON_A_LINE = 200;

/** Whole numbers in full, and others to four figures. */
export function brief(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(4));
  return Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function counted(count: Count, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** `idle, queue:3`, with no more than `most` places. */
export function markingText(places: readonly string[], marking: Marking, most = Infinity): string {
  const held = marking.map((_, place) => place).filter((place) => marking[place] !== 0);
  const texts = held
    .slice(0, most)
    .map((place) => places[place] + (marking[place] === 1 ? '' : `:${brief(marking[place])}`));
  const rest = held.length > most ? ` and ${formatCount(held.length - most)} more` : '';
  return texts.join(', ') + rest || 'empty';
}

/** Only a run finds the value of a parameter that has a source. Names those that `set` leaves at their starting values. */
export function startingValuesNote(
  parameters: readonly Parameter[],
  set: Record<string, number> = {},
): string | undefined {
  const unfound = parameters.filter(({ name, source }) => source && !Object.hasOwn(set, name));
  if (unfound.length === 0) return undefined;
  const values = unfound.map(({ name, value }) => `${name} = ${value}`).join(', ');
  return `Starting values are used in place of those that a run takes from measures: ${values}.`;
}
