const NONE = -1;

/** Nodes in doubly linked lists by a small key. */
export class Buckets {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    this.head = new Int32Array(size + 1).fill(NONE);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(node: number, key: number): void {
    const after = (this.next[node] = this.head[key]);
    if (after !== NONE) this.previous[after] = node;
    this.previous[node] = NONE;
    this.head[key] = node;
    if (key < this.least) this.least = key;
  }

  remove(node: number, key: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.head[key] = after;
    else this.next[before] = after;
  }

  takeLeast(): number {
    while (this.head[this.least] === NONE) this.least++;
    const node = this.head[this.least];
    this.remove(node, this.least);
    return node;
  }
}
