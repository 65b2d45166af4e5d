/** The loops of an open-addressing table (linear probing) of packed markings. A slot holds an index plus one. */
export interface KeyTableCode {
  /** Finds or appends `count` keys, writes their indices to `out`, and returns the new size. There must be room. */
  intern(keys: Int32Array, slots: Int32Array, size: number, batch: Int32Array, count: number, out: Uint32Array): number;
  find(keys: Int32Array, slots: Int32Array, batch: Int32Array): number;
  /** Enters the first `size` keys in empty slots. */
  index(keys: Int32Array, slots: Int32Array, size: number): void;
}

const generated = new Map<number, KeyTableCode>();

/** Generated for each length of key, so that hashing and comparing have no inner loop. */
export function keyTableCode(words: number): KeyTableCode {
  const code = generated.get(words) ?? (new Function(keyTableSource(words))() as KeyTableCode);
  generated.set(words, code);
  return code;
}

function keyTableSource(words: number): string {
  const each = (part: (word: number) => string, between = ' '): string =>
    Array.from({ length: words }, (_, word) => part(word)).join(between);
  const same = each((word) => `keys[known + ${word}] === batch[at + ${word}]`, ' && ');
  return `'use strict';
    // Multiplicative hashing: the top bits choose the slot.
    const hash = (from, at) => {
      let h = 0;
      ${each((word) => `h = Math.imul(h ^ from[at + ${word}], 0x9e3779b1); h ^= h >>> 15;`)}
      return Math.imul(h, 0x85ebca6b);
    };
    const sink = new Int32Array(1);
    return {
      intern(keys, slots, size, batch, count, out) {
        const mask = slots.length - 1, shift = Math.clz32(mask);
        // Touching every home slot first lets the cache misses overlap.
        let touched = 0;
        for (let k = 0; k < count; k++) touched ^= slots[out[k] = hash(batch, k * ${words}) >>> shift];
        sink[0] = touched;
        for (let k = 0; k < count; k++) {
          const at = k * ${words};
          for (let slot = out[k] | 0; ; slot = (slot + 1) & mask) {
            const entry = slots[slot];
            if (entry === 0) {
              ${each((word) => `keys[size * ${words} + ${word}] = batch[at + ${word}];`)}
              out[k] = size;
              slots[slot] = ++size;
              break;
            }
            const known = (entry - 1) * ${words};
            if (${same}) { out[k] = entry - 1; break; }
          }
        }
        return size;
      },
      find(keys, slots, batch) {
        const mask = slots.length - 1, at = 0;
        for (let slot = hash(batch, 0) >>> Math.clz32(mask); slots[slot] !== 0; slot = (slot + 1) & mask) {
          const known = (slots[slot] - 1) * ${words};
          if (${same}) return slots[slot] - 1;
        }
        return -1;
      },
      index(keys, slots, size) {
        const mask = slots.length - 1, shift = Math.clz32(mask);
        for (let k = 0; k < size; k++) {
          let slot = hash(keys, k * ${words}) >>> shift;
          while (slots[slot] !== 0) slot = (slot + 1) & mask;
          slots[slot] = k + 1;
        }
      },
    };`;
}
