import type { NetDefinition } from '../net/definition.ts';
import { MAX_TOKENS } from '../net/errors.ts';
import { Declined } from './meter.ts';

/** More values of one place make nodes too wide to work on. One with no known bound is sooner taken to have none. */
const MOST_VALUES = { bounded: 1 << 20, unbounded: 1 << 14 };

/** No order of the places would help. */
export class DomainTooLarge extends Declined {}

/** The place at each level, and the counts of tokens that it has been seen with. An edge's label numbers one of those. */
export class Levels {
  /** By level, from the root down. */
  readonly places: readonly number[];
  readonly levelOf: Int32Array;
  /** By level and label. The label of the initial marking is 0. */
  readonly tokens: number[][];
  private readonly definition: NetDefinition;
  private readonly bounds: readonly number[];
  private readonly labels: Map<number, number>[];

  constructor(definition: NetDefinition, places: readonly number[], bounds: readonly number[]) {
    this.bounds = bounds;
    this.definition = definition;
    this.places = places;
    this.levelOf = new Int32Array(places.length);
    places.forEach((place, level) => (this.levelOf[place] = level));
    this.tokens = places.map((place) => [definition.places[place].initial]);
    this.labels = this.tokens.map(([initial]) => new Map([[initial, 0]]));
  }

  labelOf(level: number, tokens: number): number {
    const known = this.labels[level].get(tokens);
    if (known !== undefined) return known;
    const label = this.tokens[level].length;
    const place = this.places[level];
    const isBounded = this.bounds[place] <= MAX_TOKENS;
    if (label >= MOST_VALUES[isBounded ? 'bounded' : 'unbounded'] || tokens > MAX_TOKENS) {
      const { name } = this.definition.places[place];
      throw new DomainTooLarge(`"${name}" ${isBounded ? 'takes too many values' : 'keeps growing'}`);
    }
    this.tokens[level].push(tokens);
    this.labels[level].set(tokens, label);
    return label;
  }
}
