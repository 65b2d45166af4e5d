// The loops of an open-addressing table (linear probing) of packed markings. The top bits of a hash choose the slot,
// which holds the index plus one and, above that, the rest of the hash, so that few probes need to read a key.

// The home slots of so many keys are touched before any is probed, which lets their cache misses overlap.
const GROUP = 128;
const MOST_UNROLLED = 32;

export interface KeyTableCode {
  /** Finds or appends `count` keys, writes their indices to `out`, and returns the new size. There must be room. */
  intern(keys: Int32Array, slots: Int32Array, size: number, batch: Int32Array, count: number, out: Uint32Array): number;
  find(keys: Int32Array, slots: Int32Array, batch: Int32Array): number;
  /** Enters the first `size` keys in empty slots. */
  index(keys: Int32Array, slots: Int32Array, size: number): void;
}

const generated = new Map<number, KeyTableCode>();

/** Generated for each length of key, so that hashing and comparing have no inner loop unless it is long. */
export function keyTableCode(words: number): KeyTableCode {
  const code = generated.get(words) ?? (new Function(keyTableSource(words))() as KeyTableCode);
  generated.set(words, code);
  return code;
}

function keyTableSource(words: number): string {
  const isLong = words > MOST_UNROLLED;
  const unrolled = (part: (word: string) => string): string[] =>
    Array.from({ length: words }, (_, word) => part(String(word)));
  const each = (statements: (word: string) => string): string =>
    isLong ? `for (let word = 0; word < ${words}; word++) { ${statements('word')} }` : unrolled(statements).join(' ');
  const same = isLong
    ? 'isSame(keys, known, batch, at)'
    : unrolled((word) => `keys[known + ${word}] === batch[at + ${word}]`).join(' && ');
  return `'use strict';
    const isSame = (keys, known, batch, at) => {
      for (let word = 0; word < ${words}; word++) if (keys[known + word] !== batch[at + word]) return false;
      return true;
    };
    const hash = (from, at) => {
      let h = 0;
      ${each((word) => `h = Math.imul(h ^ from[at + ${word}], 0x9e3779b1); h ^= h >>> 15;`)}
      return Math.imul(h, 0x85ebca6b);
    };
    const hashes = new Int32Array(${GROUP}), sink = new Int32Array(1);
    return {
      intern(keys, slots, size, batch, count, out) {
        const mask = slots.length - 1, shift = Math.clz32(mask), bits = 32 - shift;
        for (let first = 0; first < count; first += ${GROUP}) {
          const length = Math.min(${GROUP}, count - first);
          for (let k = 0; k < length; k++) hashes[k] = hash(batch, (first + k) * ${words});
          let touched = 0;
          for (let k = 0; k < length; k++) touched ^= slots[hashes[k] >>> shift];
          sink[0] = touched;
          for (let k = 0; k < length; k++) {
            const at = (first + k) * ${words}, tag = hashes[k] << bits;
            for (let slot = hashes[k] >>> shift; ; slot = (slot + 1) & mask) {
              const entry = slots[slot];
              if (entry === 0) {
                ${each((word) => `keys[size * ${words} + ${word}] = batch[at + ${word}];`)}
                out[first + k] = size;
                slots[slot] = tag | ++size;
                break;
              }
              if ((entry & ~mask) !== tag) continue;
              const index = (entry & mask) - 1, known = index * ${words};
              if (${same}) { out[first + k] = index; break; }
            }
          }
        }
        return size;
      },
      find(keys, slots, batch) {
        const mask = slots.length - 1, at = 0;
        for (let slot = hash(batch, 0) >>> Math.clz32(mask); slots[slot] !== 0; slot = (slot + 1) & mask) {
          const index = (slots[slot] & mask) - 1, known = index * ${words};
          if (${same}) return index;
        }
        return -1;
      },
      index(keys, slots, size) {
        const mask = slots.length - 1, shift = Math.clz32(mask), bits = 32 - shift;
        for (let first = 0; first < size; first += ${GROUP}) {
          const length = Math.min(${GROUP}, size - first);
          let touched = 0;
          for (let k = 0; k < length; k++) touched ^= slots[(hashes[k] = hash(keys, (first + k) * ${words})) >>> shift];
          sink[0] = touched;
          for (let k = 0; k < length; k++) {
            let slot = hashes[k] >>> shift;
            while (slots[slot] !== 0) slot = (slot + 1) & mask;
            slots[slot] = (hashes[k] << bits) | (first + k + 1);
          }
        }
      },
    };`;
}
