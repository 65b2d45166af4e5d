import { withRoom } from './buffers.ts';
import { CopySorter } from './copy-sorter.ts';
import { keyTableCode, type KeyTableCode } from './key-table.ts';
import { LayoutOverflow, mostTokensIn, pack, unpackLoop, unpackSource, type BitLayout, type Unpack } from './layout.ts';

const FIRST_SLOTS = 1 << 11;
const MAX_LOAD = 0.625;
// Fresh pages cost as much as the work done on them, so the arrays grow fourfold until memory matters more.
const FAST_GROWTH_LIMIT = 1 << 23;

const grown = (length: number): number => length * (length < FAST_GROWTH_LIMIT ? 4 : 2);

const once = (): number => 1;

/** A set of packed markings, numbered in the order in which they were added. With symmetry it holds sorted ones. */
export class MarkingStore {
  readonly layout: BitLayout;
  readonly sorter?: CopySorter;
  keys = new Int32Array(0);
  size = 0;
  private slots = new Int32Array(0);
  private readonly table: KeyTableCode;
  private readonly unpack: Unpack;
  private readonly oneKey: Int32Array;

  constructor(layout: BitLayout) {
    this.layout = layout;
    this.sorter = layout.symmetry && new CopySorter(layout, layout.symmetry);
    this.table = keyTableCode(layout.words);
    this.unpack = unpackLoop(layout) ?? (new Function('keys', 'at', 'm', unpackSource(layout)) as Unpack);
    this.oneKey = new Int32Array(layout.words);
  }

  read(index: number, tokens: Int32Array): void {
    this.unpack(this.keys, index * this.layout.words, tokens);
  }

  /** By transition: for how many equal transitions it fires in a marking. The answer holds until the next call. */
  multiplicities(index: number): (transition: number) => number {
    const { sorter } = this;
    if (!sorter) return once;
    sorter.weigh(this.keys, index * this.layout.words);
    return (transition) => sorter.multiplicityOf(transition);
  }

  /** By place, the most tokens in any of the first markings. */
  mostTokens(count = this.size): number[] {
    return mostTokensIn(this.layout, this.keys, count);
  }

  /** The index of a marking, or of the one that stands for it, or -1. */
  find(tokens: Int32Array): number {
    if (!pack(this.layout, tokens, this.oneKey, 0)) return -1;
    try {
      this.sorter?.sort(this.oneKey, 0);
    } catch (error) {
      if (error instanceof LayoutOverflow) return -1;
      throw error;
    }
    this.reserveSlots(this.size);
    return this.table.find(this.keys, this.slots, this.oneKey);
  }

  /** The tokens must fit the layout, and be sorted. */
  add(tokens: Int32Array): number {
    const index = new Uint32Array(1);
    pack(this.layout, tokens, this.oneKey, 0);
    this.intern(this.oneKey, 1, index);
    return index[0];
  }

  /** Writes the index of each packed marking of the batch to `out`, adding those that are new. */
  intern(batch: Int32Array, count: number, out: Uint32Array): void {
    const needed = (this.size + count) * this.layout.words;
    if (needed > this.keys.length) this.keys = withRoom(this.keys, Math.max(needed, grown(this.keys.length)));
    this.reserveSlots(this.size + count);
    this.size = this.table.intern(this.keys, this.slots, this.size, batch, count, out);
  }

  clear(): void {
    this.size = 0;
    this.slots.fill(0);
  }

  /** Frees the hash table. It is built again if a marking is looked up or added. */
  dropIndex(): void {
    this.slots = new Int32Array(0);
  }

  /** The same markings under the same numbers, in a wider layout. */
  repacked(layout: BitLayout): MarkingStore {
    const store = new MarkingStore(layout);
    const tokens = new Int32Array(layout.fields.length);
    store.keys = new Int32Array(this.size * layout.words);
    for (; store.size < this.size; store.size++) {
      this.read(store.size, tokens);
      pack(layout, tokens, store.keys, store.size * layout.words);
    }
    return store;
  }

  private reserveSlots(markings: number): void {
    if (markings < MAX_LOAD * this.slots.length) return;
    const least = 2 ** Math.ceil(Math.log2((markings + 1) / MAX_LOAD));
    this.slots = new Int32Array(Math.max(FIRST_SLOTS, least, grown(this.slots.length)));
    // A page that is read before it is written faults twice.
    this.slots.fill(0);
    this.table.index(this.keys, this.slots, this.size);
  }
}
