import type { Meter } from './meter.ts';

const FIRST_SLOTS = 1 << 9;
/** One cache takes no more than this share of the memory budget. When that is full, it starts afresh. */
const SHARE_OF_MEMORY = 1 / 6;

/** The results of an operation on a node that is not empty and two more numbers, by linear probing. */
export class OperationCache {
  private readonly meter: Meter;
  private slots = new Int32Array(4 * FIRST_SLOTS);
  private size = 0;

  constructor(meter: Meter) {
    this.meter = meter;
    meter.allocate(this.slots.byteLength);
  }

  /** -1 if it is not known. */
  get(node: number, second: number, third: number): number {
    const { slots } = this;
    const at = find(slots, node, second, third);
    return slots[at] === 0 ? -1 : slots[at + 3];
  }

  set(node: number, second: number, third: number, result: number): number {
    if (this.size * 6 > this.slots.length) this.makeRoom();
    if (put(this.slots, node, second, third, result)) this.size++;
    return result;
  }

  private makeRoom(): void {
    const { slots: old, meter } = this;
    const bytes = 2 * old.byteLength;
    if (bytes > meter.mostBytes * SHARE_OF_MEMORY || meter.bytes + bytes > meter.mostBytes) {
      old.fill(0);
      this.size = 0;
      return;
    }
    meter.allocate(old.byteLength);
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let at = 0; at < old.length; at += 4)
      if (old[at] !== 0) put(slots, old[at], old[at + 1], old[at + 2], old[at + 3]);
  }
}

function find(slots: Int32Array, node: number, second: number, third: number): number {
  const mask = slots.length - 1;
  const mixed = Math.imul(node, 0x9e3779b1) ^ Math.imul(second, 0x7feb352d) ^ Math.imul(third, 0x846ca68b);
  let at = (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> Math.clz32(mask)) & ~3;
  while (slots[at] !== 0 && (slots[at] !== node || slots[at + 1] !== second || slots[at + 2] !== third))
    at = (at + 4) & mask;
  return at;
}

/** Says whether the key is new. */
function put(slots: Int32Array, node: number, second: number, third: number, result: number): boolean {
  const at = find(slots, node, second, third);
  const isNew = slots[at] === 0;
  slots[at] = node;
  slots[at + 1] = second;
  slots[at + 2] = third;
  slots[at + 3] = result;
  return isNew;
}
