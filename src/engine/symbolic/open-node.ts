import type { Action, Context } from './actions.ts';
import { EMPTY, type Forest } from './forest.ts';

/** One addition to a node: `rest` was fired on `child`, which lay under `source`, and `result` went under `target`. */
export interface Derivation {
  /** -1 for the firing that the node came from, which started above it. */
  transition: number;
  origin: Context;
  source: number;
  child: number;
  rest: Action;
  target: number;
  result: number;
}

/** The node that is being saturated at one level. There is only ever one. */
export class OpenNode {
  context!: Context;
  log?: Derivation[];
  /** Those that have a child. */
  readonly labels: number[] = [];
  /** These three are by label. */
  private readonly tokens: number[];
  private readonly children: number[] = [];
  private readonly isWaiting: boolean[] = [];
  /**
   * A heap of the labels whose child has grown since the transitions last fired on it. The most tokens come first,
   * which in trials took less work than the order of arrival, or than one transition at a time.
   */
  private readonly waiting: number[] = [];

  constructor(tokens: number[]) {
    this.tokens = tokens;
  }

  reset(context: Context, log?: Derivation[]): void {
    const { children, isWaiting, labels, waiting } = this;
    while (labels.length > 0) children[labels.pop()!] = EMPTY;
    while (waiting.length > 0) isWaiting[waiting.pop()!] = false;
    this.context = context;
    this.log = log;
  }

  childAt(label: number): number {
    return label < this.children.length ? this.children[label] : EMPTY;
  }

  setChild(label: number, child: number): void {
    const { children, isWaiting, waiting, tokens } = this;
    while (children.length <= label) {
      children.push(EMPTY);
      isWaiting.push(false);
    }
    if (children[label] === EMPTY) this.labels.push(label);
    children[label] = child;
    if (isWaiting[label] || this.context.actions.length === 0) return;
    isWaiting[label] = true;
    let at = waiting.push(label) - 1;
    for (; at > 0 && tokens[waiting[(at - 1) >> 1]] < tokens[label]; at = (at - 1) >> 1)
      waiting[at] = waiting[(at - 1) >> 1];
    waiting[at] = label;
  }

  /** -1 if there is none. */
  takeWaiting(): number {
    const { waiting, tokens } = this;
    if (waiting.length === 0) return -1;
    const first = waiting[0];
    const last = waiting.pop()!;
    let at = 0;
    for (let next = 1; next < waiting.length; next = 2 * at + 1) {
      if (next + 1 < waiting.length && tokens[waiting[next + 1]] > tokens[waiting[next]]) next++;
      if (tokens[waiting[next]] < tokens[last]) break;
      waiting[at] = waiting[next];
      at = next;
    }
    if (at < waiting.length) waiting[at] = last;
    this.isWaiting[first] = false;
    return first;
  }

  close(forest: Forest): number {
    const { labels, children } = this;
    const from = forest.begin();
    if (children.length > 16 * labels.length) {
      if (labels.length > 1) labels.sort((a, b) => a - b);
      for (let at = 0; at < labels.length; at++) forest.add(labels[at], children[labels[at]]);
    } else for (let label = 0; label < children.length; label++) forest.add(label, children[label]);
    return forest.finish(from);
  }
}
