// Sets of markings as quasi-reduced multi-valued decision diagrams (MDDs): every path visits every level, level 0 is
// the root's, and equal sets are the same node. `structure/decision-diagram.ts` is not used, because its nodes are
// objects with a child for each outcome of a domain that is known beforehand, and they skip levels. Here there are
// millions of nodes, each with few edges, over domains that grow.
import type { Meter } from './meter.ts';
import { OperationCache } from './operation-cache.ts';

export const EMPTY = 0;
/** Below the last level: the set that holds the marking of no places. */
export const TERMINAL = 1;

const [UNION, DIFFERENCE] = [0, 1];
/** Looking a node up costs about as much as visiting this many edges. */
export const NODE_STEPS = 3;

/** No node is ever freed: a diagram is built once, read, and dropped whole. */
export class Forest {
  /** A label and a child for each edge, by rising label. Those of a node lie from `start[node]` to `start[node + 1]`. */
  edges: Int32Array = new Int32Array(1 << 10);
  start: Int32Array = new Int32Array(1 << 8);
  size = 2;
  private readonly meter: Meter;
  private readonly results: OperationCache;
  /** A hash and a node in each slot. */
  private table = new Int32Array(1 << 9);
  /** The edges of the nodes that are being built, the innermost last. */
  private pending: Int32Array = new Int32Array(1 << 8);
  private top = 0;

  constructor(meter: Meter) {
    this.meter = meter;
    this.results = new OperationCache(meter);
    meter.allocate(this.edges.byteLength + this.start.byteLength + this.table.byteLength + this.pending.byteLength);
  }

  /** Starts a node. `add` its edges by rising label, and give `finish` what this returns. */
  begin(): number {
    return this.top;
  }

  add(label: number, child: number): void {
    if (child === EMPTY) return;
    if (this.top === this.pending.length) this.pending = this.meter.grown(this.pending, 2 * this.top);
    this.pending[this.top++] = label;
    this.pending[this.top++] = child;
  }

  finish(from: number): number {
    const { pending, top, table, edges, start } = this;
    const length = top - from;
    if (length === 0) return EMPTY;
    this.top = from;
    let hash = 0;
    for (let at = from; at < top; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ pending[at], 0x9e3779b1) + 1;
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    const mask = table.length - 1;
    let slot = (hash >>> Math.clz32(mask)) & ~1;
    for (; table[slot + 1] !== EMPTY; slot = (slot + 2) & mask) {
      if (table[slot] !== hash) continue;
      const node = table[slot + 1];
      const first = start[node];
      if (start[node + 1] - first !== length) continue;
      let same = 0;
      while (same < length && edges[first + same] === pending[from + same]) same++;
      if (same === length) return node;
    }
    return this.store(from, length, slot, hash);
  }

  /** The node with one edge. */
  single(label: number, child: number): number {
    const from = this.begin();
    this.add(label, child);
    return this.finish(from);
  }

  union(a: number, b: number): number {
    if (a === b || b === EMPTY) return a;
    if (a === EMPTY) return b;
    return a < b ? this.merge(a, b, UNION) : this.merge(b, a, UNION);
  }

  difference(a: number, b: number): number {
    if (a === b || a === EMPTY) return EMPTY;
    return b === EMPTY ? a : this.merge(a, b, DIFFERENCE);
  }

  /** Where in `edges` the node's edge with this label lies, or -1. */
  edgeOf(node: number, label: number): number {
    const { edges, start } = this;
    for (let low = start[node] >> 1, high = start[node + 1] >> 1; low < high;) {
      const middle = (low + high) >> 1;
      if (edges[2 * middle] === label) return 2 * middle;
      if (edges[2 * middle] < label) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** Whether the node, which lies at `level`, has the path of these labels, which are by level. */
  contains(node: number, labels: Int32Array, level: number): boolean {
    const { edges, start } = this;
    let below = node;
    for (let depth = level; below > TERMINAL; depth++) {
      const end = start[below + 1];
      let at = start[below];
      while (at < end && edges[at] < labels[depth]) at += 2;
      this.meter.spend(1 + (at - start[below]) / 8);
      below = at < end && edges[at] === labels[depth] ? edges[at + 1] : EMPTY;
    }
    return below === TERMINAL;
  }

  /** The nodes of a set, by level. */
  layers(root: number): number[][] {
    const { edges, start } = this;
    const seen = new Uint8Array(root + 1).fill(1, 0, TERMINAL + 1);
    const layers: number[][] = [];
    for (let layer = root > TERMINAL ? [root] : []; layer.length > 0;) {
      layers.push(layer);
      const next: number[] = [];
      for (const node of layer)
        for (let at = start[node] + 1; at < start[node + 1]; at += 2)
          if (seen[edges[at]] === 0) seen[next[next.push(edges[at]) - 1]] = 1;
      layer = next;
    }
    return layers;
  }

  private merge(a: number, b: number, operation: number): number {
    const known = this.results.get(a, b, operation);
    if (known >= 0) return known;
    let i = this.start[a];
    let j = this.start[b];
    const endOfA = this.start[a + 1];
    const endOfB = this.start[b + 1];
    this.meter.spend(NODE_STEPS + ((endOfA - i + endOfB - j) >> 2));
    const from = this.top;
    // The array may be replaced by a longer one on the way, but these edges stay as they are in the old one.
    const { edges } = this;
    while (i < endOfA || j < endOfB) {
      if (j === endOfB || (i < endOfA && edges[i] < edges[j])) {
        this.add(edges[i], edges[i + 1]);
        i += 2;
      } else if (i === endOfA || edges[j] < edges[i]) {
        if (operation === UNION) this.add(edges[j], edges[j + 1]);
        j += 2;
      } else {
        const left = edges[i + 1];
        const right = edges[j + 1];
        this.add(edges[i], operation === UNION ? this.union(left, right) : this.difference(left, right));
        i += 2;
        j += 2;
      }
    }
    return this.results.set(a, b, operation, this.finish(from));
  }

  private store(from: number, length: number, slot: number, hash: number): number {
    const node = this.size;
    const first = this.start[node];
    if (first + length > this.edges.length) this.edges = this.meter.grown(this.edges, first + length);
    if (node + 2 > this.start.length) this.start = this.meter.grown(this.start, node + 2);
    const { edges, pending } = this;
    for (let at = 0; at < length; at++) edges[first + at] = pending[from + at];
    this.start[++this.size] = first + length;
    this.table[slot] = hash;
    this.table[slot + 1] = node;
    if (this.size * 3 > this.table.length) this.growTable();
    return node;
  }

  private growTable(): void {
    const old = this.table;
    this.meter.allocate(old.byteLength);
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 1;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === EMPTY) continue;
      let slot = (old[at] >>> Math.clz32(mask)) & ~1;
      while (table[slot + 1] !== EMPTY) slot = (slot + 2) & mask;
      table[slot] = old[at];
      table[slot + 1] = old[at + 1];
    }
  }
}
