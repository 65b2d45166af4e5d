// Saturation: a node is brought to a fixed point under the transitions that start at its level or below it, before it
// becomes anyone's child. A union of saturated nodes is saturated, so only the result of a firing needs the work again.
// Source: Ciardo, Marmorstein and Siminiceanu, "The saturation algorithm for symbolic state-space exploration" (2006),
// as OxiDD's module of that name describes it. The contexts are our own: see `actions.ts`.
import { Actions, type Action, type Context, type Step } from './actions.ts';
import type { Events } from './events.ts';
import { EMPTY, Forest, NODE_STEPS, TERMINAL } from './forest.ts';
import { OutOfWork, type Meter } from './meter.ts';
import { OpenNode, type Derivation } from './open-node.ts';
import { OperationCache } from './operation-cache.ts';
import { NO_LEVEL, OBJECT_BYTES, OBJECT_STEPS, type Residual } from './residuals.ts';

export class Saturation {
  readonly events: Events;
  readonly meter: Meter;
  readonly forest: Forest;
  readonly actions: Actions;
  /** By level, along the initial marking: its context, and the node that its saturation starts from. */
  readonly contexts: Context[];
  readonly seeds: number[];
  /** The saturated node at `level`. */
  root = TERMINAL;
  private level: number;
  /** By node: the logarithm of its markings, whose number may be too large for a double. */
  private logCounts = Float32Array.of(-Infinity, 0);
  private readonly open: OpenNode[];
  private readonly results: OperationCache;
  private readonly amounts = new Map<string, number[]>();

  constructor(events: Events, meter: Meter) {
    this.events = events;
    this.meter = meter;
    this.forest = new Forest(meter);
    this.actions = new Actions(events, meter);
    this.results = new OperationCache(meter);
    this.open = events.levels.tokens.map((tokens) => new OpenNode(tokens));
    this.level = this.open.length;
    this.seeds = this.open.map(() => EMPTY);
    this.contexts = [this.actions.top];
  }

  /** Goes on until the meter's work is used up, and says whether `root` is now the reachable set. */
  advance(): boolean {
    const { contexts } = this;
    try {
      while (contexts.length < this.level) contexts.push(this.actions.below(contexts.at(-1)!, 0));
      for (; this.level > 0; this.level--) {
        const seed = (this.seeds[this.level - 1] = this.forest.single(0, this.root));
        const context = contexts[this.level - 1];
        this.root = this.saturate(seed, context, this.actions.identity, context);
      }
    } catch (error) {
      if (!(error instanceof OutOfWork)) throw error;
    }
    return this.level === 0;
  }

  /**
   * The image of a node under an action, saturated in `context`. The node's children are saturated in what lies below
   * `origin`. `log` is told how the image came about.
   */
  saturate(node: number, origin: Context, action: Action, context: Context, log?: Derivation[]): number {
    const { forest, meter } = this;
    const { edges, start } = forest;
    const open = this.open[context.level];
    open.reset(context, log);
    meter.spend(NODE_STEPS + ((start[node + 1] - start[node]) >> 1));
    for (let at = start[node]; at < start[node + 1]; at += 2)
      this.fireEdge(open, origin, action, edges[at], edges[at + 1], -1);

    const { actions, transitions } = context;
    for (let label = open.takeWaiting(); label >= 0; label = open.takeWaiting()) {
      meter.spend(actions.length);
      for (let at = 0; at < actions.length; at++)
        this.fireEdge(open, context, actions[at], label, open.childAt(label), transitions[at]);
    }
    return open.close(forest);
  }

  /** The decimal logarithm of a number of markings that have been found. It takes a pass over the nodes that are new. */
  magnitudeSoFar(): number {
    const { edges, start, size } = this.forest;
    const known = this.logCounts.length;
    this.meter.allocate(4 * (size - known));
    const logs = new Float32Array(size);
    logs.set(this.logCounts);
    for (let node = known; node < size; node++) {
      let log = logs[edges[start[node] + 1]];
      for (let at = start[node] + 3; at < start[node + 1]; at += 2) log = logOfSum(log, logs[edges[at]]);
      logs[node] = log;
    }
    this.logCounts = logs;
    const logOf = (open: OpenNode): number =>
      open.labels.reduce((log, at) => logOfSum(log, logs[open.childAt(at)]), -Infinity);
    return this.open.reduce((most, open) => Math.max(most, logOf(open)), logs[this.root]) / Math.LN10;
  }

  private fire(node: number, origin: Context, action: Action, context: Context): number {
    if (action.level === NO_LEVEL && origin === context) return node;
    const known = this.results.get(node, action.id, context.id);
    if (known >= 0) return known;
    return this.results.set(node, action.id, context.id, this.saturate(node, origin, action, context));
  }

  private fireEdge(open: OpenNode, origin: Context, action: Action, label: number, child: number, t: number): void {
    if (action.level > origin.level) return this.add(open, origin, t, label, child, action, label);
    let step = action.steps[label];
    if (step === undefined) step = this.actions.step(action, label);
    if (step === null) return;
    if (step.target >= 0) this.add(open, origin, t, label, child, step.rest, step.target);
    else this.fireByAmount(open, origin, step, label, child, t);
  }

  /** What is added here depends on places below, so the firing is split by the values that it takes there. */
  private fireByAmount(open: OpenNode, origin: Context, step: Step, label: number, child: number, t: number): void {
    const { levels } = this.events;
    const { level } = origin;
    for (const amount of this.amountsIn(child, level + 1, step.amount, step.rest.condition)) {
      const target = levels.labelOf(level, levels.tokens[level][label] + amount);
      this.add(open, origin, t, label, child, this.actions.given(step, amount), target);
    }
  }

  /** The values of an amount in those markings of a node that meet the condition. */
  private amountsIn(node: number, level: number, amount: Residual, condition: Residual): number[] {
    const { residuals } = this.events;
    if (condition === residuals.never || amount === residuals.failure) return [];
    if (amount.level === NO_LEVEL && condition === residuals.always) return [amount.value];
    this.meter.spend(OBJECT_STEPS / 2);
    const key = `${node} ${amount.id} ${condition.id}`;
    if (!this.amounts.has(key)) {
      const { edges, start } = this.forest;
      const values = new Set<number>();
      for (let at = start[node]; at < start[node + 1]; at += 2) {
        const [left, rest] = [amount, condition].map((residual) => residuals.after(residual, level, edges[at]));
        for (const value of this.amountsIn(edges[at + 1], level + 1, left, rest)) values.add(value);
      }
      this.meter.allocate(OBJECT_BYTES / 2 + 8 * values.size);
      this.amounts.set(key, [...values]);
    }
    return this.amounts.get(key)!;
  }

  private add(
    open: OpenNode,
    origin: Context,
    transition: number,
    source: number,
    child: number,
    rest: Action,
    target: number,
  ): void {
    const { actions } = this;
    const result = this.fire(child, actions.below(origin, source), rest, actions.below(open.context, target));
    if (result === EMPTY) return;
    const before = open.childAt(target);
    const after = this.forest.union(before, result);
    if (after === before) return;
    open.setChild(target, after);
    open.log?.push({ transition, origin, source, child, rest, target, result });
  }
}

const logOfSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
