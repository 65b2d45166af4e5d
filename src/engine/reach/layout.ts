import type { NetDefinition, TransitionDefinition } from '../net/definition.ts';
import { constantOf } from '../net/fold.ts';
import type { LumpedCopy, Symmetry } from './symmetry.ts';

const MAX_BITS = 31;
const GUESS_WITHOUT_BOUND = 255;
// Places that overflow one after another would cost a repacking each, so every so often all narrow ones are widened.
const REPACKS_BETWEEN_GENERAL_WIDENINGS = 6;
const MOST_UNROLLED = 500;

export type Unpack = (keys: Int32Array, at: number, tokens: Int32Array) => void;

interface BitField {
  word: number;
  shift: number;
  bits: number;
  max: number;
}

/** Where each place's tokens lie in a packed marking of 32-bit words. No field straddles two words. */
export interface BitLayout {
  fields: BitField[];
  words: number;
  repacks: number;
  symmetry?: Symmetry;
  /** Where each lumped copy lies, in bits from the start. */
  spans: Map<LumpedCopy, { offset: number; bits: number }>;
}

/** Thrown when a successor does not fit the layout. */
export class LayoutOverflow extends Error {
  readonly place: number;
  readonly tokens: number;

  constructor(place: number, tokens: number) {
    super('A marking does not fit its layout.');
    this.place = place;
    this.tokens = tokens;
  }
}

const bitsFor = (tokens: number): number => Math.min(MAX_BITS, Math.max(1, Math.ceil(Math.log2(tokens + 1))));

function layOut(wanted: number[], repacks: number, symmetry?: Symmetry): BitLayout {
  const widths = [...wanted];
  for (const orbit of symmetry?.orbits('places') ?? []) {
    const widest = orbit.reduce((most, place) => Math.max(most, widths[place]), 0);
    for (const place of orbit) widths[place] = widest;
  }
  const fields: BitField[] = [];
  const spans: BitLayout['spans'] = new Map();
  const used = [0];
  const put = (place: number, word: number): void => {
    const bits = widths[place];
    fields[place] = { word, shift: used[word], bits, max: 2 ** bits - 1 };
    used[word] += bits;
  };
  const lastWordWith = (bits: number): number => (used.at(-1)! + bits <= 32 ? used.length : used.push(0)) - 1;
  const bitsIn = ({ places, groups }: LumpedCopy): number =>
    groups.reduce(
      (total, group) => total + group.length * bitsIn(group[0]),
      places.reduce((total, place) => total + widths[place], 0),
    );
  // A copy lies within one word or takes whole words, so that its fields lie alike in every copy of its group.
  const putCopy = (copy: LumpedCopy): void => {
    const bits = bitsIn(copy);
    const word = lastWordWith(Math.min(bits, 32));
    const offset = 32 * word + used[word];
    for (const inner of copy.groups.flat()) putCopy(inner);
    for (const place of copy.places) put(place, lastWordWith(widths[place]));
    if (bits > 32) used.fill(32, word);
    spans.set(copy, { offset, bits: bits > 32 ? 32 * (used.length - word) : bits });
  };
  for (const copy of symmetry?.copies[0].groups.flat() ?? []) putCopy(copy);
  // By width: no earlier word has room for it.
  const firstWithRoom = new Int32Array(MAX_BITS + 1);
  widths.forEach((bits, place) => {
    if (fields[place]) return;
    while ((used[firstWithRoom[bits]] ??= 0) + bits > 32) firstWithRoom[bits]++;
    put(place, firstWithRoom[bits]);
  });
  return { fields, words: used.length, repacks, symmetry, spans };
}

/** A first guess, which lets tokens spread along the arcs. A wrong one costs only a repacking. */
export function guessLayout({ places, transitions, parameters }: NetDefinition, symmetry?: Symmetry): BitLayout {
  const guess = places.map(({ initial }) => initial);
  const takers = places.map((): TransitionDefinition[] => []);
  for (const transition of transitions) for (const { place } of transition.inputs) takers[place].push(transition);
  const pending = new Set(transitions);
  for (const transition of pending) {
    pending.delete(transition);
    const { inputs, outputs, inhibitors } = transition;
    const supply = inputs.reduce((least, { place }) => Math.min(least, guess[place]), Infinity);
    for (const { place } of outputs) {
      const inhibitor = inhibitors.find((arc) => arc.place === place);
      const reach = Math.min(supply, (inhibitor && constantOf(inhibitor.multiplicity, parameters)) || Infinity);
      const tokens = reach === Infinity ? GUESS_WITHOUT_BOUND : reach;
      if (tokens <= guess[place]) continue;
      guess[place] = tokens;
      for (const taker of takers[place]) pending.add(taker);
    }
  }
  return layOut(guess.map(bitsFor), 0, symmetry);
}

export function widenLayout({ fields, repacks, symmetry }: BitLayout, place: number, tokens: number): BitLayout {
  const narrow = fields[place].bits;
  const wide = Math.min(MAX_BITS, Math.max(bitsFor(tokens), narrow + Math.ceil(narrow / 2)));
  const general = (repacks + 1) % REPACKS_BETWEEN_GENERAL_WIDENINGS === 0;
  const widths = fields.map(({ bits }, index) => (index === place || (general && bits <= narrow) ? wide : bits));
  return layOut(widths, repacks + 1, symmetry);
}

/** Statements that unpack the marking at `keys[at]` into `m`. */
export function unpackSource({ fields, words }: BitLayout): string {
  const load = Array.from({ length: words }, (_, word) => `const w${word} = keys[at + ${word}];`);
  const extract = fields.map(({ word, shift, max }, place) => `m[${place}] = (w${word} >>> ${shift}) & ${max};`);
  return [...load, ...extract].join('\n');
}

/** The fields in the order of their words. Those of a word are from `start[word]` up to `start[word + 1]`. */
function fieldsByWord({ fields, words }: BitLayout): Record<'start' | 'place' | 'shift' | 'max', Int32Array> {
  const place = Int32Array.from([...fields.keys()].sort((a, b) => fields[a].word - fields[b].word));
  const start = new Int32Array(words + 1);
  for (const { word } of fields) start[word + 1]++;
  for (let word = 0; word < words; word++) start[word + 1] += start[word];
  return { start, place, shift: place.map((at) => fields[at].shift), max: place.map((at) => fields[at].max) };
}

/** For a net so large that V8 would not optimise `unpackSource`, a loop that does the same and skips empty words. */
export function unpackLoop(layout: BitLayout): Unpack | undefined {
  const { fields, words } = layout;
  if (fields.length <= MOST_UNROLLED) return undefined;
  const { start, place, shift, max } = fieldsByWord(layout);
  return (keys, at, tokens) => {
    tokens.fill(0, 0, place.length);
    for (let word = 0; word < words; word++) {
      const bits = keys[at + word];
      if (bits === 0) continue;
      for (let k = start[word], end = start[word + 1]; k < end; k++) tokens[place[k]] = (bits >>> shift[k]) & max[k];
    }
  };
}

/** By place, the most tokens in any of the first packed markings. */
export function mostTokensIn(layout: BitLayout, keys: Int32Array, count: number): number[] {
  const { words } = layout;
  const { start, place, shift, max } = fieldsByWord(layout);
  const most = new Int32Array(place.length);
  // By word, the low bits of its fields that cannot make a new record between them.
  const harmless = new Int32Array(words);
  for (let at = 0; at < count * words; at += words)
    for (let word = 0; word < words; word++) {
      const bits = keys[at + word];
      if ((bits & ~harmless[word]) === 0) continue;
      for (let k = start[word], end = start[word + 1]; k < end; k++) {
        const tokens = (bits >>> shift[k]) & max[k];
        if (tokens <= most[place[k]]) continue;
        most[place[k]] = tokens;
        harmless[word] |= (2 ** (31 - Math.clz32(tokens + 1)) - 1) << shift[k];
      }
    }
  return Array.from(most);
}

/** Packs tokens at `keys[at]`. False if they do not fit. */
export function pack({ fields, words }: BitLayout, tokens: Int32Array, keys: Int32Array, at: number): boolean {
  for (let word = 0; word < words; word++) keys[at + word] = 0;
  for (let place = 0; place < fields.length; place++) {
    const { word, shift, max } = fields[place];
    if (!(tokens[place] >= 0 && tokens[place] <= max)) return false;
    keys[at + word] |= tokens[place] << shift;
  }
  return true;
}
