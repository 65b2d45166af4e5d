import { withRoom } from './buffers.ts';
import type { Markings } from './graph.ts';
import { keyTableCode, type KeyTableCode } from './key-table.ts';
import { pack, unpackSource, type Layout } from './layout.ts';

const FIRST_SLOTS = 1 << 10;

type Unpack = (keys: Int32Array, at: number, tokens: Int32Array) => void;

/** A set of packed markings, numbered in the order in which they were added. */
export class MarkingStore implements Markings {
  readonly layout: Layout;
  keys = new Int32Array(0);
  size = 0;
  private slots = new Int32Array(0);
  private readonly table: KeyTableCode;
  private readonly unpack: Unpack;
  private readonly oneKey: Int32Array;

  constructor(layout: Layout) {
    this.layout = layout;
    this.table = keyTableCode(layout.words);
    this.unpack = new Function('keys', 'at', 'm', unpackSource(layout)) as Unpack;
    this.oneKey = new Int32Array(layout.words);
  }

  read(index: number, tokens: Int32Array): void {
    this.unpack(this.keys, index * this.layout.words, tokens);
  }

  find(tokens: Int32Array): number {
    if (!pack(this.layout, tokens, this.oneKey, 0)) return -1;
    this.reserveSlots(this.size);
    return this.table.find(this.keys, this.slots, this.oneKey);
  }

  /** The tokens must fit the layout. */
  add(tokens: Int32Array): number {
    const index = new Uint32Array(1);
    pack(this.layout, tokens, this.oneKey, 0);
    this.intern(this.oneKey, 1, index);
    return index[0];
  }

  /** Writes the index of each packed marking of the batch to `out`, adding those that are new. */
  intern(batch: Int32Array, count: number, out: Uint32Array): void {
    this.keys = withRoom(this.keys, (this.size + count) * this.layout.words);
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
  repacked(layout: Layout): MarkingStore {
    const store = new MarkingStore(layout);
    const tokens = new Int32Array(layout.fields.length);
    store.keys = new Int32Array(this.size * layout.words);
    for (; store.size < this.size; store.size++) {
      this.read(store.size, tokens);
      pack(layout, tokens, store.keys, store.size * layout.words);
    }
    return store;
  }

  /** Keeps the table at most half full. */
  private reserveSlots(markings: number): void {
    if (2 * markings < this.slots.length) return;
    this.slots = new Int32Array(Math.max(FIRST_SLOTS, 2 ** Math.ceil(Math.log2(2 * markings + 1))));
    this.table.index(this.keys, this.slots, this.size);
  }
}
