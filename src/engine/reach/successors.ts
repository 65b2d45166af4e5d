import { CodeWriter } from '../net/code-writer.ts';
import type { CompiledNet } from '../net/definition.ts';
import { markingError, MAX_TOKENS, overflowError } from '../net/errors.ts';
import { FiringRule, type Change } from '../net/rule.ts';
import { IMMEDIATE_ENABLED, visitEnabledSource } from '../net/visit-enabled.ts';
import { CopySorter } from './copy-sorter.ts';
import type { LabelTable } from './label-table.ts';
import { LayoutOverflow, unpackLoop, unpackSource, type BitLayout } from './layout.ts';

/** A batch is expanded until it has this many arcs or markings, which keeps it in the cache. */
export const BATCH = 2048;
const WORDS_COPIED_INLINE = 4;
const WORDS_COPIED_IN_A_LOOP = 32;

interface Generated {
  load(keys: Int32Array, index: number): void;
  expand(count: number): number;
  kind: Int32Array;
}

/**
 * Computes the packed successors of packed markings, into a batch. The code is generated for one net and one layout:
 * a firing with constant arcs is an addition to each word that it touches.
 */
export class Successors {
  readonly keys: Int32Array;
  readonly labels: Uint32Array;
  count = 0;
  /** The transitions that were enabled somewhere with a rate or weight of 0, and so made no arc. */
  readonly zeroRate: Uint8Array;
  /** Makes a stored marking the net's current one. */
  readonly load: Generated['load'];
  private readonly net: CompiledNet;
  private readonly generated: Generated;

  constructor(
    net: CompiledNet,
    layout: BitLayout,
    labelTable: LabelTable,
    zeroRate: Uint8Array,
    immediateOnly = false,
  ) {
    const capacity = BATCH + net.definition.transitions.length;
    this.net = net;
    this.keys = new Int32Array(capacity * layout.words);
    this.labels = new Uint32Array(capacity);
    this.zeroRate = zeroRate;
    this.generated = generate(net, layout, labelTable, this, immediateOnly);
    this.load = this.generated.load;
  }

  /** Appends the arcs of the loaded marking, and says whether it is vanishing. */
  expand(): boolean {
    const before = this.count;
    this.count = this.generated.expand(before);
    const vanishing = this.generated.kind[0] === IMMEDIATE_ENABLED;
    if (vanishing && this.count === before) throw weightlessError(this.net);
    return vanishing;
  }
}

export function weightlessError(net: CompiledNet): Error {
  const names = net.definition.transitions.filter((_, t) => net.isEnabled(t)).map(({ name }) => name);
  const what = `Every enabled immediate transition ("${names.join('", "')}") has weight 0`;
  return markingError(net, what, names[0], 'timeless-trap');
}

function generate(
  net: CompiledNet,
  layout: BitLayout,
  labelTable: LabelTable,
  batch: Successors,
  immediateOnly: boolean,
): Generated {
  const code = new CodeWriter(net);
  const rule = new FiringRule(code);
  const { words } = layout;
  const [out, labels, zeroRate] = [batch.keys, batch.labels, batch.zeroRate].map((array) => code.external(array));
  const overflow = code.external((place: number, tokens: number) =>
    tokens > MAX_TOKENS ? overflowError(net, place) : new LayoutOverflow(place, tokens),
  );

  const sorter = layout.symmetry && new CopySorter(layout, layout.symmetry);
  /** Source for the number of equal copies for which the transition fires, if it lies in a lumped one. */
  const multiplicity = (t: number): string | undefined => {
    const copy = sorter?.symmetry.copyOf('transitions', t);
    return copy ? `${code.external(sorter!.multiplicity)}[${copy}]` : undefined;
  };

  const arc = (t: number, rate: string | number): string => {
    const changes = rule.changes(t);
    const changed = changes.map(({ place }) => place);
    const resort = sorter?.resortSource(changed, code.external(sorter), `${out}, at`) ?? '';
    const value = multiplicity(t) ? `${rate} * ${multiplicity(t)}` : rate;
    const label =
      typeof value === 'number' ? labelTable.intern(t, value) : `${code.external(labelTable)}.intern(${t}, ${value})`;
    return `{ const at = n * ${words}; ${successorSource(changes, layout, out, overflow)} ${resort} ${labels}[n++] = ${label}; }`;
  };
  const visit = (t: number): string => {
    const rate = rule.rate(t);
    if (rate === 0) return `${zeroRate}[${t}] = 1;`;
    if (typeof rate === 'number') return arc(t, rate);
    return `const rate = ${rate}; if (rate === 0) ${zeroRate}[${t}] = 1; else ${arc(t, 'rate')}`;
  };
  const only = sorter && {
    counts: sorter.multiplicity,
    indexOf: (t: number) => sorter.symmetry.copyOf('transitions', t),
  };
  const around = { before: 'let n = count;', after: 'count = n;' };
  const visitor = visitEnabledSource(code, { name: 'visit', visit, ...around, immediateOnly, only });
  const loop = unpackLoop(layout);
  const unpack = loop
    ? `${code.external(loop)}(keys, at, m); key.set(keys.subarray(at, at + ${words}));`
    : `${unpackSource(layout)} ${Array.from({ length: words }, (_, word) => `key[${word}] = w${word};`).join(' ')}`;
  const copy =
    words > WORDS_COPIED_IN_A_LOOP
      ? `${out}.set(key, at);`
      : `for (let word = 0; word < ${words}; word++) ${out}[at + word] = key[word];`;

  return code.build(`
    const key = new Int32Array(${words}), kind = new Int32Array(1);
    const copy = (at) => { ${copy} };
    let count = 0;
    ${visitor}
    return {
      kind,
      load(keys, index) {
        const at = index * ${words};
        ${unpack}
        ${sorter ? `${code.external(sorter)}.weigh(key, 0);` : ''}
      },
      expand(before) { count = before; kind[0] = visit(); return count; },
    };`);
}

/** Statements that write the successor of `key` at `out[at]`. */
function successorSource(changes: Change[], { fields, words }: BitLayout, out: string, overflow: string): string {
  const checks: string[] = [];
  const addends = new Map<number, string>();
  for (const { place, amount } of changes) {
    const { word, shift, max } = fields[place];
    const change = typeof amount === 'number' ? `(${amount})` : `d${checks.length}`;
    if (typeof amount !== 'number') checks.push(`const ${change} = ${amount};`);
    if (typeof amount !== 'number' || amount > 0)
      checks.push(`if (m[${place}] > ${max} - ${change}) throw ${overflow}(${place}, m[${place}] + ${change});`);
    addends.set(word, `(${addends.get(word) ?? `key[${word}]`} + (${change} << ${shift}) | 0)`);
  }
  const inline = words <= WORDS_COPIED_INLINE;
  const written = inline ? Array.from({ length: words }, (_, word) => word) : [...addends.keys()];
  const writes = written.map((word) => `${out}[at + ${word}] = ${addends.get(word) ?? `key[${word}]`};`);
  return [...checks, inline ? '' : 'copy(at);', ...writes].join(' ');
}
