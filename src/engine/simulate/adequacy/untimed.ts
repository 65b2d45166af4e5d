// Looks at a net with its timing left out, so that a rare marking comes up as readily as a common one. Timing may rule
// out some of these markings, so an error in one of them is not the model's, and only ends the look.
import type { CompiledNet } from '../../net/definition.ts';
import { SAMPLERS, supportOf, type Distribution } from '../distributions/index.ts';
import type { CopyClasses } from './copy-classes.ts';
import type { Direction } from './directions.ts';
import { FLOW, IMMEDIATE } from '../kernel/firing-modes.ts';
import { WAITED, type Simulator } from '../kernel/simulator.ts';

export const WALKS = 32;
const STEPS = 100;
/** A directed walk has this many steps, or in a large net as many as this much work allows. */
const DIRECTED_STEPS = 10_000;
const DIRECTED_WORK = 1e6;
/** Finding one copy of each class that can fire takes about this many times less work than listing them all. */
const POOLED_SAVING = 50;
/** Thousands of copies may each have an immediate firing to make. A walk chooses so many in a row, and passes the rest. */
const MOST_VANISHING = 10;
const MAX_MARKINGS = 2000;
const MAX_MARKING_ENTRIES = 4e6;

/** Where paths begin, and when they are over. */
export interface PathScope {
  /** Puts the simulator in its first state, which may be vanishing. */
  begin(): void;
  horizon: number;
  hasEnded(): boolean;
  /** What the experiment observes while `follow` moves the path on. Absent where a finite time bounds any stay. */
  observe?(follow: () => void): Stretch;
}

/** By column, the totals over a stretch of a path, and what it adds to their divisors. */
export interface Stretch {
  totals: Float64Array;
  divisors?: Float64Array;
}

/** A forced firing may lead to a marking that timing rules out, and an error there is not the model's. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The distribution of a timed transition, with its arguments in the current marking. */
export type Timing = { distribution: Distribution; values: number[] };

/**
 * Random walks on the reachability graph. Every other one fires one transition for as long as it can. After the first
 * `WALKS` comes a longer one for each direction, which goes that way and never back, until it gets no further.
 */
export class ForcedWalks {
  private readonly simulator: Simulator;
  private readonly classes: CopyClasses;
  /** By class: the position of the member that was last found to be enabled. */
  private readonly lastFound: Int32Array;
  private readonly scope: PathScope;
  private readonly seed: number;
  private readonly directions: Direction[];
  private readonly listed: Int32Array;
  private readonly evaluators: (() => number)[][] = [];
  private readonly fixed: (Timing | undefined)[] = [];

  constructor(
    simulator: Simulator,
    classes: CopyClasses,
    scope: PathScope,
    seed: number,
    directions: Direction[] = [],
  ) {
    this.classes = classes;
    this.lastFound = new Int32Array(classes.members.length);
    this.directions = directions;
    this.simulator = simulator;
    this.scope = scope;
    this.seed = seed;
    this.listed = new Int32Array(simulator.net.definition.transitions.length);
  }

  get count(): number {
    return WALKS + this.directions.length;
  }

  /**
   * Shows `visit` what can fire in each marking of a numbered walk, with one transition for each class. True if it
   * stopped the walk, which stays there. A walk that `keepsTime` fires nothing that fixed or bounded times rule out.
   */
  walk(index: number, visit: (firable: number[]) => boolean | void, keepsTime = false): boolean {
    const { simulator, scope } = this;
    const { random } = simulator;
    const { classOf, arePooled } = this.classes;
    const flows = simulator.net.definition.places.some(({ fluid }) => fluid);
    const direction: Direction | undefined = this.directions[index - WALKS];
    const work = DIRECTED_WORK * (simulator.schedule.groups ? POOLED_SAVING : 1);
    const steps = direction ? Math.min(DIRECTED_STEPS, work / direction.length) : STEPS;
    this.lastFound.fill(0);
    random.seed(this.seed, -1, index);
    try {
      scope.begin();
      for (
        let step = 0, favourite = -1, lastGain = 0, lastTangible = 0;
        step < steps && step - lastGain < STEPS;
        step++
      ) {
        if (arePooled && step - lastTangible > MOST_VANISHING) this.passVanishing();
        if (!simulator.isVanishing) lastTangible = step;
        const isOver = !simulator.isVanishing && scope.hasEnded();
        let firable = isOver ? [] : this.firable();
        if (visit(firable)) return true;
        if (isOver) break;
        if (direction) {
          const onward = firable.filter((t) => direction[t] > 0);
          if (onward.length > 0) lastGain = step;
          firable = onward.length > 0 ? onward : firable.filter((t) => direction[t] === 0 || simulator.isVanishing);
        }
        if (flows && (firable.length === 0 || random.uniform() < 0.5)) {
          if (simulator.step(scope.horizon) <= WAITED) break;
          continue;
        }
        if (firable.length === 0) break;
        const t =
          firable.find((one) => classOf[one] === favourite) ?? firable[Math.floor(random.uniform() * firable.length)];
        if (!direction && index % 2 === 1 && favourite < 0) favourite = classOf[t];
        if (keepsTime) simulator.fireSoonest(t);
        else simulator.fire(t);
      }
    } catch {
      // See the top of the file.
    }
    return false;
  }

  /** Undefined for an immediate or exponential transition. */
  timingOf(t: number): Timing | undefined {
    const { net } = this.simulator;
    const { distribution, arguments: terms } = net.definition.transitions[t];
    if (distribution === 'immediate' || distribution === 'flow' || distribution === 'exponential') return undefined;
    if (this.fixed[t]) return this.fixed[t];
    const evaluators = (this.evaluators[t] ??= terms.map((term) => net.compile(term)));
    const timing = { distribution: SAMPLERS[distribution], values: evaluators.map((evaluate) => evaluate()) };
    // An empirical distribution has thousands of arguments.
    if (terms.every(({ kind }) => kind === 'constant')) this.fixed[t] = timing;
    return timing;
  }

  /** The mean firing time in the current marking. Undefined for a clock whose arguments are constants. */
  varyingMeanTime(t: number): number | undefined {
    const { net, schedule } = this.simulator;
    const timing = this.timingOf(t);
    if (timing) return this.fixed[t] ? undefined : timing.distribution.mean(timing.values);
    return net.definition.transitions[t].distribution === 'exponential' ? 1 / schedule.rates.actual(t) : undefined;
  }

  /** A forced firing may have led into a loop of immediate transitions that never ends. */
  private passVanishing(): void {
    const { simulator } = this;
    for (let left = MOST_VANISHING * this.listed.length; left > 0 && simulator.isVanishing; left--)
      simulator.step(Infinity);
  }

  private firable(): number[] {
    const { net, schedule } = this.simulator;
    const { members, classOf } = this.classes;
    const canFire = (t: number): boolean => {
      const timing = this.timingOf(t);
      return timing
        ? supportOf(timing.distribution, timing.values)[0] <= this.scope.horizon
        : schedule.rates.actual(t) > 0;
    };
    if (!schedule.groups) {
      const seen = new Set<number>();
      const enabled = Array.from(this.listed.subarray(0, net.listEnabled(this.listed)));
      return enabled.filter((t) => !seen.has(classOf[t]) && canFire(t) && seen.add(classOf[t]));
    }
    return members.flatMap((list, index) => {
      const mode = schedule.graph.modes[list[0]];
      if (mode === FLOW || (mode === IMMEDIATE) !== this.simulator.isVanishing) return [];
      for (
        let tried = 0, at = this.lastFound[index];
        tried < list.length;
        tried++, at = at + 1 === list.length ? 0 : at + 1
      )
        if (schedule.isEnabled(list[at]) && canFire(list[at])) return [list[(this.lastFound[index] = at)]];
      return [];
    });
  }
}

/**
 * Puts the net in each tangible marking that it can reach, going on from those for which `visit` gives true. False if
 * there are too many to tell that it saw them all.
 */
export function visitTangible(net: CompiledNet, visit: () => boolean, from?: number[]): boolean {
  const { transitions } = net.definition;
  const listed = new Int32Array(transitions.length);
  const markings = new Map<string, { tokens: Int32Array; levels: Float64Array }>();
  const keep = (): unknown =>
    markings.set(`${net.tokens} ${net.levels}`, { tokens: net.tokens.slice(), levels: net.levels.slice() });
  const most = net.definition.unfolding
    ? Math.min(MAX_MARKINGS, MAX_MARKING_ENTRIES / net.tokens.length)
    : MAX_MARKINGS;
  net.reset();
  if (from) net.tokens.set(from);
  keep();
  try {
    for (const { tokens, levels } of markings.values()) {
      const enter = (): void => {
        net.tokens.set(tokens);
        net.levels.set(levels);
      };
      enter();
      const enabled = Array.from(listed.subarray(0, net.listEnabled(listed)));
      const isVanishing = transitions[enabled[0]]?.distribution === 'immediate';
      if (!isVanishing && !visit()) continue;
      for (const t of enabled) {
        enter();
        if (isVanishing && net.rate(t) === 0) continue;
        net.fire(t);
        keep();
        if (markings.size > most) return false;
      }
    }
  } catch {
    return false;
  }
  return true;
}
