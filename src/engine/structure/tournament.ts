/** A tournament tree: it knows which of a fixed number of entries has the least key, and among equals the first. */
export class Tournament {
  private readonly leaves: number;
  /** By node, the least key below it. The root is node 1. */
  private readonly keys: Float64Array;

  /** Every key starts as Infinity. */
  constructor(entries: number) {
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, entries)));
    this.keys = new Float64Array(2 * this.leaves).fill(Infinity);
  }

  set(entry: number, key: number): void {
    const { keys } = this;
    keys[this.leaves + entry] = key;
    for (let node = (this.leaves + entry) >> 1; node > 0; node >>= 1)
      keys[node] = Math.min(keys[2 * node], keys[2 * node + 1]);
  }

  least(): number {
    const { keys } = this;
    let node = 1;
    while (node < this.leaves) node = keys[2 * node] === keys[node] ? 2 * node : 2 * node + 1;
    return node - this.leaves;
  }
}
