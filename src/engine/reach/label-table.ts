import { withRoom } from './buffers.ts';

// Past this many labels the index takes four bytes whatever we do, so new ones are no longer looked for.
const MAX_SHARED = 1 << 16;

const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

/** Numbers the distinct pairs of a transition and a value, so that an arc can hold a small index for both. */
export class LabelTable {
  size = 0;
  transitions = new Int32Array(64);
  values = new Float64Array(64);
  private slots = new Int32Array(256);

  intern(transition: number, value: number): number {
    const slot = this.slotOf(transition, value);
    return this.slots[slot] === 0 ? this.append(transition, value, slot) : this.slots[slot] - 1;
  }

  private slotOf(transition: number, value: number): number {
    bits[0] = value;
    const { slots, values, transitions } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(halves[0] ^ transition, 0x9e3779b1) ^ halves[1];
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> Math.clz32(mask);
    while (slots[slot] !== 0 && (values[slots[slot] - 1] !== value || transitions[slots[slot] - 1] !== transition))
      slot = (slot + 1) & mask;
    return slot;
  }

  private append(transition: number, value: number, slot: number): number {
    const label = this.size++;
    if (label === this.values.length) {
      this.transitions = withRoom(this.transitions, this.size);
      this.values = withRoom(this.values, this.size);
    }
    this.transitions[label] = transition;
    this.values[label] = value;
    if (label >= MAX_SHARED) return label;
    this.slots[slot] = label + 1;
    if (4 * this.size > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let known = 0; known < this.size; known++)
        this.slots[this.slotOf(this.transitions[known], this.values[known])] = known + 1;
    }
    return label;
  }
}
