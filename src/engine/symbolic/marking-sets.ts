import type { Events } from './events.ts';
import { EMPTY, NODE_STEPS, TERMINAL, type Forest } from './forest.ts';
import type { Meter } from './meter.ts';
import { OperationCache } from './operation-cache.ts';
import { NO_LEVEL, type Residual } from './residuals.ts';

/** What a sum or a product of large integers costs. */
const BIGINT_STEPS = 2;
const BIGINT_BYTES = 64;

/** Selects and counts the markings of sets, each of which is known by its root. Whole sets are walked level by level. */
export class MarkingSets {
  private readonly forest: Forest;
  private readonly events: Events;
  private readonly meter: Meter;
  private readonly filtered: OperationCache;
  private readonly numbered: OperationCache;
  private readonly counts: bigint[] = [];

  constructor(forest: Forest, events: Events, meter: Meter) {
    this.forest = forest;
    this.events = events;
    this.meter = meter;
    this.filtered = new OperationCache(meter);
    this.numbered = new OperationCache(meter);
  }

  count(root: number): bigint {
    const { always } = this.events.residuals;
    const layers = this.forest.layers(root);
    for (let level = layers.length - 1; level > 0; level--)
      for (const node of layers[level]) this.countBelow(node, level, always);
    return this.countBelow(root, 0, always);
  }

  /** For each condition, how many markings meet it. One that reads few levels costs little. */
  countEach(root: number, conditions: Residual[]): bigint[] {
    if (conditions.length === 0) return [];
    const { edges, start } = this.forest;
    const total = this.count(root);
    const layers = this.forest.layers(root);
    const paths = new Map([[root, 1n]]);
    for (const node of layers.flat()) {
      this.meter.spend(BIGINT_STEPS * (start[node + 1] - start[node]));
      const above = paths.get(node)!;
      for (let at = start[node] + 1; at < start[node + 1]; at += 2)
        paths.set(edges[at], (paths.get(edges[at]) ?? 0n) + above);
    }
    return conditions.map((condition) => {
      const { level, value } = condition;
      if (level === NO_LEVEL || root === EMPTY) return value === 0 ? 0n : total;
      this.meter.spend(2 * BIGINT_STEPS * layers[level].length);
      return layers[level].reduce((sum, node) => sum + paths.get(node)! * this.countBelow(node, level, condition), 0n);
    });
  }

  /** The markings that meet the condition. Each conjunct is applied at its own level, from the last level up. */
  select(root: number, condition: Residual): number {
    const { forest } = this;
    if (condition.level === NO_LEVEL) return condition.value === 0 ? EMPTY : root;
    const conjuncts = this.events.residuals.conjunctsOf(condition);
    const layers = forest.layers(root);
    const selected = new Int32Array(root + 2).fill(TERMINAL, TERMINAL, TERMINAL + 1);
    for (let level = layers.length - 1; level >= 0; level--) {
      const own: Residual[] = [];
      while (conjuncts.at(-1)?.level === level) own.push(conjuncts.pop()!);
      for (const node of layers[level]) {
        const { edges, start } = forest;
        this.meter.spend(NODE_STEPS + own.length + ((start[node + 1] - start[node]) >> 1));
        const from = forest.begin();
        for (let at = start[node]; at < start[node + 1]; at += 2) forest.add(edges[at], selected[edges[at + 1]]);
        selected[node] = own.reduce((left, conjunct) => this.filter(left, level, conjunct), forest.finish(from));
      }
    }
    return selected[root];
  }

  /** By level: the most tokens in any marking. */
  mostTokens(root: number): number[] {
    const { edges, start } = this.forest;
    return this.forest.layers(root).map((nodes, level) => {
      const tokens = this.events.levels.tokens[level];
      let most = 0;
      for (const node of nodes)
        for (let at = start[node]; at < start[node + 1]; at += 2) most = Math.max(most, tokens[edges[at]]);
      return most;
    });
  }

  /** As labels by level, a marking of a set that is not empty: one that differs from the initial marking the least. */
  nearest(root: number): Int32Array {
    const { edges, start } = this.forest;
    const layers = this.forest.layers(root);
    const [distance, best] = [new Float64Array(root + 1), new Int32Array(root + 1)];
    for (let level = layers.length - 1; level >= 0; level--) {
      const tokens = this.events.levels.tokens[level];
      for (const node of layers[level]) {
        distance[node] = Infinity;
        for (let at = start[node]; at < start[node + 1]; at += 2) {
          const through = Math.abs(tokens[edges[at]] - tokens[0]) + distance[edges[at + 1]];
          if (through < distance[node]) [distance[node], best[node]] = [through, at];
        }
      }
    }
    const labels = new Int32Array(layers.length);
    for (let level = 0, node = root; node > TERMINAL; node = edges[best[node] + 1]) labels[level++] = edges[best[node]];
    return labels;
  }

  private filter(node: number, level: number, condition: Residual): number {
    if (node === EMPTY || condition.level === NO_LEVEL) return condition.value === 0 ? EMPTY : node;
    const known = this.filtered.get(node, condition.id, 0);
    if (known >= 0) return known;
    const { forest } = this;
    const { edges, start } = forest;
    this.meter.spend(NODE_STEPS + ((start[node + 1] - start[node]) >> 1));
    const from = forest.begin();
    for (let at = start[node]; at < start[node + 1]; at += 2) {
      const rest = this.events.residuals.after(condition, level, edges[at]);
      forest.add(edges[at], this.filter(edges[at + 1], level + 1, rest));
    }
    return this.filtered.set(node, condition.id, 0, forest.finish(from));
  }

  private countBelow(node: number, level: number, condition: Residual): bigint {
    if (node === EMPTY || condition.value === 0) return 0n;
    if (node === TERMINAL) return 1n;
    const known = this.numbered.get(node, condition.id, 0);
    if (known >= 0) return this.counts[known];
    const { edges, start } = this.forest;
    this.meter.spend(NODE_STEPS + start[node + 1] - start[node]);
    this.meter.allocate(BIGINT_BYTES);
    let count = 0n;
    for (let at = start[node]; at < start[node + 1]; at += 2)
      count += this.countBelow(edges[at + 1], level + 1, this.events.residuals.after(condition, level, edges[at]));
    this.numbered.set(node, condition.id, 0, this.counts.push(count) - 1);
    return count;
  }
}
