import type { Action, Step } from '../actions.ts';
import type { Residual } from '../residuals.ts';
import type { Saturation } from '../saturation.ts';

/** A firing that leads from one path to another, with what is left of it and of its rate for the levels below. */
export type VisitArc = (source: number, target: number, rest: Action, rate: Residual) => void;

/** The paths through some consecutive levels of a diagram, numbered root by root. */
export class Half {
  /** By level, from its first. */
  readonly places: readonly number[];
  readonly roots: number[];
  /** By root, and one more: the number of its first path. */
  readonly firstPath: number[] = [0];
  readonly size: number;
  /** By path: the node below its last level, and the tokens in each of its places. */
  readonly ends: Int32Array;
  readonly tokens: Int32Array;
  private readonly saturation: Saturation;
  private readonly from: number;
  private readonly to: number;
  /** By edge: the paths under the earlier edges of its node. */
  private readonly offsets: Int32Array;

  /** `layers` are the nodes of the diagram by level. The half has the levels from `from` to `to - 1`. */
  constructor(saturation: Saturation, layers: number[][], from: number, to: number) {
    const { forest, events, meter, root } = saturation;
    const { edges, start } = forest;
    [this.saturation, this.from, this.to] = [saturation, from, to];
    this.places = events.levels.places.slice(from, to);
    this.roots = layers[from];
    this.offsets = new Int32Array(start[root + 1] / 2);
    const counts = new Int32Array(root + 1).fill(1);
    for (const node of layers.slice(from, to).reverse().flat()) {
      counts[node] = 0;
      for (let at = start[node]; at < start[node + 1]; at += 2) {
        this.offsets[at / 2] = counts[node];
        counts[node] += counts[edges[at + 1]];
      }
    }
    for (const node of this.roots) this.firstPath.push(this.firstPath.at(-1)! + counts[node]);
    this.size = this.firstPath.at(-1)!;
    meter.allocate(4 * this.size * (to - from + 1));
    this.ends = new Int32Array(this.size);
    this.tokens = new Int32Array(this.size * (to - from));

    const held = new Int32Array(to - from);
    let path = 0;
    const list = (node: number, level: number): void => {
      if (level === to) {
        this.tokens.set(held, path * held.length);
        this.ends[path++] = node;
      } else
        for (let at = start[node]; at < start[node + 1]; at += 2) {
          held[level - from] = events.levels.tokens[level][edges[at]];
          list(edges[at + 1], level + 1);
        }
    };
    for (const node of this.roots) list(node, from);
  }

  /** Writes the path's tokens into a marking. */
  load(path: number, marking: Int32Array): void {
    const { places, tokens } = this;
    for (let at = 0; at < places.length; at++) marking[places[at]] = tokens[path * places.length + at];
  }

  /** The sum of the path's tokens, with weights by place. */
  weigh(path: number, weights: ArrayLike<number>): number {
    const { places, tokens } = this;
    let sum = 0;
    for (let at = 0; at < places.length; at++) sum += weights[places[at]] * tokens[path * places.length + at];
    return sum;
  }

  /** Visits the firings from the paths of one root into those of another. Roots are given by their index. */
  forEachArc(sourceRoot: number, targetRoot: number, action: Action, rate: Residual, visit: VisitArc): void {
    const { offsets, to, roots, firstPath } = this;
    const { forest, events, actions, meter } = this.saturation;
    const { edges, start } = forest;
    const { residuals, levels } = events;
    const walk = (level: number, a: number, b: number, i: number, j: number, rest: Action, left: Residual): void => {
      if (rest.condition === residuals.never) return;
      if (level === to) return visit(i, j, rest, left);
      meter.spend((start[a + 1] - start[a]) / 2);
      for (let at = start[a]; at < start[a + 1]; at += 2) {
        const label = edges[at];
        const step: Step | null | undefined = rest.level === level ? actions.stepAt(rest, label) : undefined;
        if (step === null) continue;
        const target = step ? step.target : label;
        const first = target < 0 ? start[b] : forest.edgeOf(b, target);
        const end = target < 0 ? start[b + 1] : first + 2;
        for (let other = first; other >= 0 && other < end; other += 2) {
          const amount = levels.tokens[level][edges[other]] - levels.tokens[level][label];
          const next = !step ? rest : target < 0 ? actions.given(step, amount) : step.rest;
          const below = residuals.after(left, level, label);
          walk(level + 1, edges[at + 1], edges[other + 1], i + offsets[at / 2], j + offsets[other / 2], next, below);
        }
      }
    };
    walk(this.from, roots[sourceRoot], roots[targetRoot], firstPath[sourceRoot], firstPath[targetRoot], action, rate);
  }
}
