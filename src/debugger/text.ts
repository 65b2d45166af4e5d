import type { Origin, Unfolding } from '../engine/net/definition.ts';
import { formatCount, type Count } from '../engine/reach/budget.ts';
import { splitColouredName } from '../model/colours.ts';
import type { ColouredTokens } from '../model/geometry/tokens.ts';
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

/** `3<gold> + <silver>` */
export function multisetText(tokens: ColouredTokens): string {
  return tokens.map(({ colours, count }) => `${count === 1 ? '' : count}<${colours.join(', ')}>`).join(' + ');
}

/** `idle, queue:3`, with no more than `most` places. With its unfolding, a coloured place is `queue: 2<gold> + <silver>`. */
export function markingText(
  places: readonly string[],
  marking: Marking,
  most = Infinity,
  unfolding?: Unfolding,
): string {
  const held = marking.map((_, place) => place).filter((place) => marking[place] !== 0);
  const texts: string[] = [];
  let last: Origin | undefined;
  for (const place of held.slice(0, most)) {
    const [name, count, origin] = [places[place], marking[place], unfolding?.placeOrigins[place]];
    const term = origin?.colours && multisetText([{ colours: origin.colours, count }]);
    if (!term) texts.push(name + (count === 1 ? '' : `:${brief(count)}`));
    else if (last?.drawn === origin.drawn && last.copy === origin.copy) texts.push(`${texts.pop()} + ${term}`);
    else texts.push(`${splitColouredName(name)!.stem}: ${term}`);
    last = origin;
  }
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
