// The simulator's clocks: each has a sampled firing time and an age. `ClockRules` decides what becomes of them.
import { ModelError } from '../../../lang/model-error.ts';
import type { DistributionName } from '../../../model/distributions.ts';
import {
  clockArguments,
  ClockRules,
  ClockStatus,
  isRunning,
  repeatsFiringTime,
  type ClockStore,
  type ServerClock,
} from '../../net/clock-rules.ts';
import { isContinuous, supportOf, tailQuantile } from '../distributions/index.ts';
import { ClockDistribution } from './clock-distribution.ts';
import { EventHeap } from './event-heap.ts';
import { unsampledWarning } from './rates.ts';
import { CLOCKED } from './firing-modes.ts';
import type { SimulatorContext } from './context.ts';

/** A firing time that never comes, though the clock runs. */
const NEVER = 1e300;

/**
 * Under importance sampling the likelihood ratio takes in only what the path has shown of each firing time: its density
 * once it has fired, and until then its survival function. A transition with several servers is due when the first of
 * them is.
 */
export class Clocks implements ClockStore {
  readonly rules: ClockRules;
  readonly heap: EventHeap;
  private readonly context: SimulatorContext;
  private readonly clocked: number[];
  private readonly actual: ClockDistribution[] = [];
  /** The same object as the actual distribution, unless the transition is biased. */
  private readonly drawn: ClockDistribution[] = [];
  private readonly biased: number[] = [];
  private readonly withServers: number[];
  /** By transition: whether its age says nothing about the time that is left. */
  private readonly isAgeless: boolean[] = [];
  private readonly drawnTime: Float64Array;
  /** Of a held clock: the age at which it will go on. */
  private readonly keptAge: Float64Array;
  /** Of a running clock: when it would have started, had it never stopped. */
  private readonly origin: Float64Array;
  /** The longest that the clock had run when it was interrupted. */
  private readonly longestAge: Float64Array;
  private readonly status: Int32Array;

  constructor(context: SimulatorContext, modes: Uint8Array) {
    const { arena, net } = context;
    this.heap = new EventHeap(arena, modes.length);
    this.context = context;
    this.clocked = [...modes.keys()].filter((t) => modes[t] === CLOCKED);
    this.drawnTime = arena.doubles(modes.length);
    this.keptAge = arena.doubles(modes.length);
    this.origin = arena.doubles(modes.length);
    this.longestAge = arena.doubles(modes.length);
    this.status = arena.integers(modes.length);
    this.rules = new ClockRules(net, this.clocked, this, this.status);
    this.withServers = this.clocked.filter((t) => this.rules.servers[t]);
    for (const t of this.clocked) {
      const { name, distribution, sampling } = net.definition.transitions[t];
      const own = clockArguments(net.definition, t);
      this.actual[t] = this.drawn[t] = ClockDistribution.of(
        context,
        name,
        distribution as DistributionName,
        own,
        this.actual[t - 1],
      );
      const isBiased = context.biased && sampling !== undefined;
      this.isAgeless[t] = distribution === 'exponential' && !repeatsFiringTime(net.definition, t) && !isBiased;
      if (!isBiased) continue;
      this.drawn[t] = new ClockDistribution(
        context,
        name,
        sampling.distribution as DistributionName,
        sampling.arguments,
      );
      this.biased.push(t);
    }
  }

  draw(t: number): void {
    const drawn = this.drawn[t];
    this.actual[t].update();
    if (drawn !== this.actual[t]) this.updateSamplingDistribution(t);
    this.drawnTime[t] = drawn.distribution.sample(this.context.random, drawn.values);
    this.longestAge[t] = this.keptAge[t] = 0;
  }

  start(t: number): void {
    this.origin[t] = this.context.now[0] - this.keptAge[t];
    this.schedule(t);
  }

  stop(t: number): void {
    this.keptAge[t] = this.age(t);
    this.longestAge[t] = Math.max(this.longestAge[t], this.keptAge[t]);
    if (this.heap.has(t)) this.heap.remove(t);
  }

  rewind(t: number): void {
    this.keptAge[t] = 0;
  }

  discard(t: number): void {
    if (this.drawn[t] !== this.actual[t]) this.context.logWeight[0] += this.logRatio(t);
  }

  drawnRate(t: number): number {
    return this.actual[t].values[0];
  }

  save(t: number): number[] {
    const times = [this.drawnTime[t], this.origin[t], this.keptAge[t], this.longestAge[t]];
    return [...times, ...this.actual[t].values, ...this.drawn[t].values];
  }

  restore(t: number, state: readonly number[]): void {
    [this.drawnTime[t], this.origin[t], this.keptAge[t], this.longestAge[t]] = state;
    this.actual[t].values.set(state.slice(4, 4 + this.actual[t].values.length));
    this.drawn[t].values.set(state.slice(4 + this.actual[t].values.length));
  }

  serversChanged(t: number): void {
    if (this.loadFirstDue(t) >= 0) this.schedule(t);
    else if (this.heap.has(t)) this.heap.remove(t);
  }

  /** The servers' clocks have no fixed size, so they lie outside the arena. */
  saveServers(): ServerClock[][] {
    return this.withServers.map((t) => [...this.rules.servers[t]!]);
  }

  restoreServers(saved: ServerClock[][] = []): void {
    this.withServers.forEach((t, at) => (this.rules.servers[t] = [...(saved[at] ?? [])]));
  }

  /** The transition fires. */
  expire(t: number): void {
    const server = this.rules.servers[t] && this.loadFirstDue(t);
    if (this.heap.has(t)) this.heap.remove(t);
    if (this.drawn[t] !== this.actual[t])
      this.context.logWeight[0] +=
        this.actual[t].logDensity(this.drawnTime[t]) - this.drawn[t].logDensity(this.drawnTime[t]);
    this.rules.expire(t, server);
  }

  /** Whether the future is the same as if every clock were drawn now. */
  areFresh(): boolean {
    let areFresh = true;
    this.forEach(this.clocked, (t) => {
      areFresh &&=
        isRunning(this.status[t]) && (this.knownMinimum(t) === 0 || this.isAgeless[t]) && this.actual[t].isCurrent();
    });
    return areFresh;
  }

  /** The share of the logarithm of the likelihood ratio that belongs to clocks that are set. */
  logRatioSoFar(): number {
    let sum = 0;
    this.forEach(this.biased, (t) => (sum += this.logRatio(t)));
    return sum;
  }

  /** Draws the running biased clocks again, from the sampling distributions of the current marking. */
  resample(): void {
    this.forEach(this.biased, (t) => {
      const before = isRunning(this.status[t]) ? this.logRatio(t) : -Infinity;
      if (before === -Infinity) return;
      this.updateSamplingDistribution(t);
      this.context.logWeight[0] += before - this.logRatio(t);
      this.redraw(t);
    });
  }

  /** Draws what is unknown of each running clock again, so that copies of a path are independent. */
  redrawResiduals(): void {
    this.forEach(this.clocked, (t) => {
      if (isRunning(this.status[t]) && isContinuous(this.drawn[t].distribution, this.drawn[t].values)) this.redraw(t);
    });
  }

  /** For a trial path: the transition's oldest running clock never runs out. */
  stall(t: number): void {
    if (!this.heap.has(t)) return;
    const stall = (): void => {
      this.drawnTime[t] = NEVER;
      this.schedule(t);
    };
    if (this.rules.servers[t]) this.rules.forServers(t, stall, 0, 1);
    else stall();
  }

  /**
   * For a trial path: the earliest time at which an enabled transition could fire, whatever the clocks have drawn. If
   * a clock must run out before then, gives that one and its latest time.
   */
  soonest(wanted: number): { transition: number; time: number } {
    const [now] = this.context.now;
    let earliest = this.heap.has(wanted) ? Infinity : now;
    const deadline = { transition: wanted, time: Infinity };
    this.forEach(this.clocked, (t) => {
      if (!isRunning(this.status[t])) return;
      const [least, greatest] = supportOf(this.actual[t].distribution, this.actual[t].values);
      const time = Math.max(now, this.origin[t] + greatest);
      if (t === wanted) earliest = Math.min(earliest, Math.max(now, this.origin[t] + least));
      if (time < deadline.time || (t === wanted && time === deadline.time))
        [deadline.transition, deadline.time] = [t, time];
    });
    return earliest < deadline.time ? { transition: wanted, time: earliest } : deadline;
  }

  /** For a trial path: no clock runs out before this time. */
  postpone(time: number): void {
    this.forEach(this.clocked, (t) => {
      if (!isRunning(this.status[t]) || this.origin[t] + this.drawnTime[t] >= time) return;
      this.drawnTime[t] = time - this.origin[t];
      this.schedule(t);
    });
  }

  isStalled(t: number): boolean {
    return this.heap.has(t) && (this.rules.servers[t]?.[0].state[0] ?? this.drawnTime[t]) === NEVER;
  }

  /** Visits the clocks of these transitions that are set. */
  private forEach(transitions: number[], visit: (t: number) => void): void {
    for (const t of transitions)
      if (this.rules.servers[t]) this.rules.forServers(t, () => visit(t));
      else if (this.status[t] !== ClockStatus.empty) visit(t);
  }

  /** Makes the server that is due first the transition's clock, and gives its number, or -1 if none runs. */
  private loadFirstDue(t: number): number {
    const clocks = this.rules.servers[t]!;
    let [first, soonest] = [-1, Infinity];
    for (let server = 0; server < clocks.length && isRunning(clocks[server].status); server++) {
      const { state } = clocks[server];
      if (first >= 0 && state[0] + state[1] >= soonest) continue;
      first = server;
      soonest = state[0] + state[1];
    }
    if (first >= 0) this.restore(t, clocks[first].state);
    return first;
  }

  /** Draws the time again, given that it is longer than it is known to be. */
  private redraw(t: number): void {
    const { distribution, values } = this.drawn[t];
    const { random } = this.context;
    const knownMinimum = this.knownMinimum(t);
    let time = distribution.sample(random, values);
    if (time <= knownMinimum) {
      const tail = random.uniform() * distribution.survival(knownMinimum, values);
      time = tailQuantile(distribution, values, tail, knownMinimum);
    }
    this.drawnTime[t] = time;
    this.schedule(t);
  }

  private schedule(t: number): void {
    this.heap.due[t] = Math.max(this.context.now[0], this.origin[t] + this.drawnTime[t]);
    this.heap.place(t);
  }

  private age(t: number): number {
    return this.context.now[0] - this.origin[t];
  }

  private knownMinimum(t: number): number {
    return isRunning(this.status[t]) ? Math.max(this.longestAge[t], this.age(t)) : this.longestAge[t];
  }

  private logRatio(t: number): number {
    const knownMinimum = this.knownMinimum(t);
    return this.actual[t].logSurvival(knownMinimum) - this.drawn[t].logSurvival(knownMinimum);
  }

  private updateSamplingDistribution(t: number): void {
    const [actual, drawn] = [this.actual[t], this.drawn[t]];
    const { name } = this.context.net.definition.transitions[t];
    drawn.update();
    if (!isContinuous(actual.distribution, actual.values) || !isContinuous(drawn.distribution, drawn.values))
      throw new ModelError(`Importance sampling needs a density for both distributions of "${name}".`, {
        element: name,
      });
    const [least, greatest] = supportOf(actual.distribution, actual.values);
    const [from, to] = supportOf(drawn.distribution, drawn.values);
    if (from > least || to < greatest || drawn.distribution.hasGaps?.(drawn.values))
      this.context.warnings.add(unsampledWarning(name));
  }
}
