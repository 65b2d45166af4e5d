export interface SparseRow {
  columns: Int32Array;
  values: Float64Array;
}

const LARGEST_SLAB = 1 << 19;

/** Hands out arrays from large slabs, since an allocation for each row would cost more than its arithmetic. */
export class RowStore {
  private slab = new ArrayBuffer(1 << 12);
  private used = 0;

  integers(from: Int32Array, length: number): Int32Array {
    const start = this.reserve(length + (length & 1), 4);
    const copy = new Int32Array(this.slab, start, length);
    for (let at = 0; at < length; at++) copy[at] = from[at];
    return copy;
  }

  doubles(from: Float64Array, length: number): Float64Array {
    const start = this.reserve(length, 8);
    const copy = new Float64Array(this.slab, start, length);
    for (let at = 0; at < length; at++) copy[at] = from[at];
    return copy;
  }

  /** A copy of the first entries. */
  row({ columns, values }: SparseRow, length: number): SparseRow {
    return { columns: this.integers(columns, length), values: this.doubles(values, length) };
  }

  private reserve(length: number, bytes: number): number {
    if (this.used + length * bytes > this.slab.byteLength) {
      this.slab = new ArrayBuffer(Math.max(length * bytes, Math.min(2 * this.slab.byteLength, 8 * LARGEST_SLAB)));
      this.used = 0;
    }
    return (this.used += length * bytes) - length * bytes;
  }
}

export const emptyRow = (length: number): SparseRow => ({
  columns: new Int32Array(length),
  values: new Float64Array(length),
});
