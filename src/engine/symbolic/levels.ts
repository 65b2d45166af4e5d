import type { NetDefinition } from '../net/definition.ts';
import { MAX_TOKENS } from '../net/errors.ts';
import { Declined } from './meter.ts';

/** A place that takes more values is most likely unbounded, and would make nodes too wide to work on. */
const MOST_VALUES = 1 << 17;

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
  private readonly labels: Map<number, number>[];

  constructor(definition: NetDefinition, places: readonly number[]) {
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
    if (label >= MOST_VALUES || tokens > MAX_TOKENS)
      throw new DomainTooLarge(`"${this.definition.places[this.places[level]].name}" keeps growing`);
    this.tokens[level].push(tokens);
    this.labels[level].set(tokens, label);
    return label;
  }
}
