import type { CompiledNet } from './definition.ts';
import { isCount } from './errors.ts';
import { constantOf } from './fold.ts';
import { tokenInputs } from './transition-terms.ts';

/**
 * Narrows many transitions down to those that may have concession. Each is filed under one place from which it needs
 * tokens, and is not looked at while that place is empty. The firing rule still decides on the rest.
 */
export class Candidates {
  private readonly tokens: Int32Array;
  private readonly places: Int32Array;
  /** In CSR form: for each of `places`, the positions of the transitions that are filed under it. */
  private readonly start: Int32Array;
  private readonly filed: Int32Array;
  /** Sets of positions, a bit for each. */
  private readonly unfiled: Int32Array;
  private readonly chosen: Int32Array;

  constructor({ definition, tokens }: CompiledNet, transitions: number[]) {
    this.tokens = tokens;
    this.unfiled = new Int32Array(Math.ceil(transitions.length / 32));
    this.chosen = this.unfiled.slice();
    const byPlace = new Map<number, number[]>();
    transitions.forEach((t, position) => {
      const needed = tokenInputs(definition, definition.transitions[t]).filter(({ multiplicity }) => {
        const count = constantOf(multiplicity, definition.parameters) ?? 0;
        return isCount(count) && count > 0;
      });
      // A place that starts empty is the likeliest to be empty.
      const arc = needed.find(({ place }) => definition.places[place].initial === 0) ?? needed.at(0);
      if (!arc) this.unfiled[position >> 5] |= 1 << position;
      else if (!byPlace.get(arc.place)?.push(position)) byPlace.set(arc.place, [position]);
    });
    const lists = [...byPlace.values()];
    this.places = Int32Array.from(byPlace.keys());
    this.filed = Int32Array.from(lists.flat());
    this.start = new Int32Array(lists.length + 1);
    lists.forEach(({ length }, at) => (this.start[at + 1] = this.start[at] + length));
  }

  /** Visits their positions in rising order, and gives the bitwise OR of the results. */
  visit(visitOne: (position: number) => number): number {
    const { tokens, places, start, filed, chosen } = this;
    chosen.set(this.unfiled);
    for (let at = 0; at < places.length; at++) {
      if (tokens[places[at]] === 0) continue;
      for (let k = start[at], end = start[at + 1]; k < end; k++) chosen[filed[k] >> 5] |= 1 << filed[k];
    }
    let any = 0;
    for (let word = 0; word < chosen.length; word++)
      for (let bits = chosen[word]; bits !== 0; bits &= bits - 1)
        any |= visitOne(32 * word + 31 - Math.clz32(bits & -bits));
    return any;
  }
}
