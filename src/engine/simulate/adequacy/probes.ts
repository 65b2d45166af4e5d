// Short trial paths that show what a measure would do in events that a simulation has hardly seen. They feed no
// estimate. Each has a random stream of its own, so what it finds does not depend on when it is asked for.
import { sum, type Term } from '../../net/term.ts';
import type { Query } from '../../query.ts';
import { tailQuantile } from '../distributions/index.ts';
import { WAITED, type Simulator } from '../kernel/simulator.ts';
import type { CopyClasses } from './copy-classes.ts';
import { directionsFor } from './directions.ts';
import { Influence } from './influence.ts';
import { TrapSearch } from './traps.ts';
import { attempt, ForcedWalks, visitTangible, WALKS, type PathScope, type Timing } from './untimed.ts';

/**
 * A place's usual values are those that it takes in at least two of a few samples, so that one rare event does not
 * count. A sample has this many events, and so many more for each transition.
 */
const SAMPLES = 4;
const SAMPLE_EVENTS = 500;
const SAMPLE_EVENTS_EACH = 30;
const SAMPLE_PATHS = 30;
const EXCURSIONS = 8;
/** In a large net some place is always unusual. So those that are get to come back, this many times over. */
const ROUNDS = 3;
/** The events after which an excursion counts as endless, and a delay is no longer followed. */
const PROBE_EVENTS = 2e4;
/** For each this many copies, a trial path gets its events once more, and looks at the marking that much more seldom. */
const COPIES_PER_EVENT = 100;
/** A tail is heavy if a time of this many means has more than this chance. The exponential's is 4e-44. */
const FAR = 100;
const FAR_CHANCE = 1e-12;
const DOUBLINGS = 60;
/** Far out, a reward that grows smoothly has large steps too. So there a jump must be this many times all before it. */
const ABRUPT = 100;

/** The least and the greatest value of each place, and then of each reward. */
export class Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(size: number, from?: Ranges) {
    this.low = from?.low.slice() ?? new Float64Array(size).fill(Infinity);
    this.high = from?.high.slice() ?? new Float64Array(size).fill(-Infinity);
  }
}

/** A stretch of a path among unusual markings. */
export interface Excursion {
  ranges: Ranges;
  duration: number;
  /** By transition: the most firings that followed the forced one. */
  firings?: Float64Array;
}

/** What follows while a clock with a heavy tail runs on. Each stage lasts twice as long as the one before. */
export interface Delay extends Timing {
  /** Its class. */
  transition: number;
  /** The `backlog` is the most tokens in a place of the stalled copy, where the copies are pooled, and else 0. */
  stages: (Excursion & { backlog: number })[];
  /** How many copies had such a clock running. */
  running: number;
  /** False if the clock was cancelled, or the path ended, so that a longer time makes no difference. */
  goesOn: boolean;
}

interface Survey {
  ranges: Ranges;
  /** Laid out as the ranges: the largest change from one tangible marking to the next. */
  jumps: { low: number; high: number }[];
  /** By class of transitions that can fire: the first walk that came to it. */
  walkTo: Map<number, number>;
  heavyTailed: Set<number>;
  /** Whether a walk came to a marking in which nothing more can happen, from one in which something could. */
  halts: boolean;
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/** Places and transitions are known by their classes. */
export class Probes {
  readonly classes: CopyClasses;
  /** By column: its index in a `Ranges`, or -1 for a standard measure of a transition. */
  readonly slots: number[];
  readonly influence = once(() => new Influence(this.simulator.net.definition, this.classes));
  /** What forced walks find. */
  readonly survey = once(() => this.takeSurvey());
  /** What true paths find. */
  readonly usual = once(() => this.followUsual());
  readonly delays = once(() => [...this.survey().heavyTailed].flatMap((t) => this.followDelay(t) ?? []));
  readonly trapSearch = once(() => this.scope.observe && this.startTrapSearch());
  private readonly simulator: Simulator;
  private readonly scope: PathScope;
  private readonly seed: number;
  private readonly stride: number;
  private readonly walks: ForcedWalks;
  private readonly readers: (() => number)[];
  private readonly excursions = new Map<number, Excursion>();
  private readonly stays = new Map<string, number>();
  private readonly constants = new Map<number, boolean>();

  constructor(simulator: Simulator, classes: CopyClasses, queries: Query[], scope: PathScope, seed: number) {
    const { net } = simulator;
    const { places, placeOf } = classes;
    const totalOf = (first: number, count: number): Term => {
      const kind = net.definition.places[first]?.fluid ? 'level' : 'tokens';
      return sum(Array.from({ length: count }, (_, at) => ({ kind, place: first + at })));
    };
    const terms = [...new Set(queries.flatMap((query) => (query.kind === 'standard' ? [] : [query.reward])))];
    const totals = new Map<number, number>();
    this.slots = queries.map((query) => {
      if (query.kind !== 'standard') return places.length + terms.indexOf(query.reward);
      const { measure, first, count } = query;
      if (measure !== 'mean' && measure !== 'nonempty') return -1;
      if (count === 1 || classes.arePooled) return placeOf[first];
      if (!totals.has(first)) totals.set(first, terms.push(totalOf(first, count)) - 1);
      return places.length + totals.get(first)!;
    });
    this.readers = [
      ...places.map(({ first, count }) => {
        const held = net.definition.places[first]?.fluid ? net.levels : net.tokens;
        return count === 1 ? () => held[first] : net.compile(totalOf(first, count));
      }),
      ...terms.map((term) => simulator.compile(term)),
    ];
    this.classes = classes;
    this.stride = Math.ceil(classes.copies / COPIES_PER_EVENT);
    this.simulator = simulator;
    this.scope = scope;
    this.seed = seed;
    this.walks = new ForcedWalks(simulator, classes, scope, seed, directionsFor(net.definition, terms));
  }

  /**
   * What a transition that the survey came to is to blame for, at the worst of a few trials: the wait for it in unusual
   * markings, and what follows a forced firing until no place or reward is more unusual than it was before.
   */
  excursion(t: number): Excursion {
    if (!this.excursions.has(t)) this.excursions.set(t, this.followExcursions(t));
    return this.excursions.get(t) as Excursion;
  }

  /** The mean time for which the column's reward stays toward one end of its largest jump, by the worst way there. */
  stay(column: number, end: 'low' | 'high'): number {
    const key = `${this.slots[column]} ${end}`;
    if (!this.stays.has(key)) this.stays.set(key, this.followJump(this.slots[column], end));
    return this.stays.get(key) as number;
  }

  /** Whether the column's reward has one value in every marking that the net can reach, whatever the timing. */
  isConstant(column: number): boolean {
    const { net } = this.simulator;
    const slot = this.slots[column];
    if (!this.constants.has(slot)) {
      const values = new Set<number>();
      const isDiscrete = !net.definition.places.some(({ fluid }) => fluid);
      const sawAll = isDiscrete && visitTangible(net, () => values.add(this.readers[slot]()).size === 1);
      this.constants.set(slot, sawAll && values.size === 1);
    }
    return this.constants.get(slot) as boolean;
  }

  private startTrapSearch(): TrapSearch {
    const { simulator, classes, scope, stride, readers } = this;
    const { low, high } = this.usual();
    const excess = (place: number): number => {
      const tokens = readers[place]();
      return Math.max(0, low[place] - tokens, tokens - high[place]);
    };
    return new TrapSearch({ simulator, classes, scope, stride, excess }, this.influence(), this.seed);
  }

  private takeSurvey(): Survey {
    const { readers, simulator, walks } = this;
    const ranges = new Ranges(readers.length);
    const jumps = readers.map(() => ({ low: 0, high: 0 }));
    const found: Survey = { ranges, jumps, walkTo: new Map(), heavyTailed: new Set(), halts: false };
    for (let index = 0; index < WALKS; index++) {
      let before: number[] | undefined;
      walks.walk(index, (firable) => {
        for (const t of firable) {
          const kind = this.classes.classOf[t];
          if (found.walkTo.has(kind)) continue;
          found.walkTo.set(kind, index);
          if (hasHeavyTail(walks.timingOf(t))) found.heavyTailed.add(kind);
        }
        if (simulator.isVanishing) return;
        this.widen(ranges);
        found.halts ||= before !== undefined && simulator.isDead;
        const now = readers.map((read) => read());
        before?.forEach((value, slot) => {
          const jump = Math.abs(now[slot] - value);
          if (jump > jumps[slot].high - jumps[slot].low && jump < Infinity)
            jumps[slot] = { low: Math.min(value, now[slot]), high: Math.max(value, now[slot]) };
        });
        before = now;
      });
    }
    for (let index = WALKS; index < walks.count; index++) this.findFarJumps(index, jumps);
    return found;
  }

  private findFarJumps(walk: number, jumps: Survey['jumps']): void {
    const { simulator, readers } = this;
    const first = this.classes.places.length;
    const rewards = readers.slice(first).map((read) => ({ read, before: NaN, largest: 0 }));
    this.walks.walk(walk, () => {
      if (simulator.isVanishing) return;
      rewards.forEach((reward, at) => {
        const [now, { before, largest }, { low, high }] = [reward.read(), reward, jumps[first + at]];
        const jump = Math.abs(now - before);
        if (jump > ABRUPT * largest && jump > high - low && jump < Infinity)
          jumps[first + at] = { low: Math.min(now, before), high: Math.max(now, before) };
        if (jump > largest) reward.largest = jump;
        reward.before = now;
      });
    });
  }

  private followUsual(): Ranges {
    const { simulator, scope, readers } = this;
    const most = SAMPLE_EVENTS + SAMPLE_EVENTS_EACH * simulator.net.definition.transitions.length;
    let steps = 0;
    simulator.random.seed(this.seed, -2);
    const samples = Array.from({ length: SAMPLES }, () => new Ranges(readers.length));
    for (const sample of samples)
      attempt(() => {
        for (let path = 0, last = steps + most; path < SAMPLE_PATHS && steps < last; path++) {
          const begun = steps;
          scope.begin();
          simulator.passVanishing();
          do if (steps % this.stride === 0 || steps === begun) this.widen(sample);
          while (++steps < last && !scope.hasEnded() && simulator.stepToTangible(scope.horizon) > WAITED);
        }
      });
    const ranges = new Ranges(readers.length);
    readers.forEach((_, slot) => {
      ranges.low[slot] = samples.map(({ low }) => low[slot]).sort((a, b) => a - b)[1];
      ranges.high[slot] = samples.map(({ high }) => high[slot]).sort((a, b) => b - a)[1];
    });
    return ranges;
  }

  private followJump(slot: number, end: 'low' | 'high'): number {
    const { simulator, scope } = this;
    const jump = this.survey().jumps[slot];
    const read = this.readers[slot];
    const isOver = (): boolean => scope.hasEnded() || read() > (jump.low + jump.high) / 2 !== (end === 'high');
    const follow = (): boolean => {
      for (let events = 0; events < PROBE_EVENTS * this.stride && !isOver(); events++)
        if (simulator.stepToTangible(scope.horizon) <= WAITED) break;
      return isOver();
    };
    let longest = 0;
    for (let index = 0; index < this.walks.count; index++) {
      if (!this.walks.walk(index, () => !simulator.isVanishing && read() === jump[end])) continue;
      const start = simulator.save();
      simulator.random.seed(this.seed, -6, slot, index);
      for (let trial = 0, total = 0; trial < EXCURSIONS && longest < Infinity; trial++) {
        simulator.restore(start);
        longest = Math.max(longest, (total += this.timeOf(follow)) / EXCURSIONS);
      }
    }
    return longest;
  }

  private followExcursions(kind: number): Excursion {
    const { simulator } = this;
    const usual = this.usual();
    const firings = new Float64Array(simulator.firingCounts.length);
    const found = { ranges: new Ranges(0, usual), duration: 0, firings };
    const t = this.goTo(kind);
    if (t === undefined) return found;
    const start = simulator.save();
    const before = new Ranges(0, usual);
    this.widen(before);
    for (let trial = 0; trial < EXCURSIONS && found.duration < Infinity; trial++) {
      simulator.restore(start);
      simulator.random.seed(this.seed, -3, t, trial);
      const hasWaited = (): boolean => simulator.isVanishing || !simulator.schedule.isEnabled(t);
      const wait = this.timeOf(() => this.returnTo(usual, found.ranges, hasWaited));
      simulator.restore(start);
      const counted = simulator.firingCounts.slice();
      const sequel = this.timeOf(() => {
        simulator.fire(t);
        simulator.passVanishing();
        return this.returnTo(before, found.ranges);
      });
      this.widen(found.ranges);
      simulator.firingCounts.forEach((count, one) => (firings[one] = Math.max(firings[one], count - counted[one])));
      found.duration = Math.max(found.duration, wait + sequel);
    }
    return found;
  }

  /** The time that `follow` lets pass, which is infinite if it gives false. */
  private timeOf(follow: () => boolean): number {
    const began = this.simulator.time;
    return attempt(follow) === false ? Infinity : this.simulator.time - began;
  }

  /** False if the path neither gets back within the ranges nor ends. */
  private returnTo({ low, high }: Ranges, seen: Ranges, isOver = (): boolean => false): boolean {
    const { simulator, scope, readers } = this;
    const { places } = this.classes;
    const isFluid = (slot: number): boolean => simulator.net.definition.places[places[slot].first]?.fluid;
    const telling = [...readers.keys()].filter((slot) =>
      slot < places.length ? !isFluid(slot) && this.influence().isRead(slot) : true,
    );
    const isUnusual = (slot: number): boolean => readers[slot]() < low[slot] || readers[slot]() > high[slot];
    let away: number[] = [];
    for (let events = 0, nextLook = 0, rounds = 0; events < PROBE_EVENTS * this.stride && !scope.hasEnded(); events++) {
      if (isOver()) return true;
      if (events >= nextLook) {
        nextLook = 1.1 * events;
        this.widen(seen);
        away = away.filter(isUnusual);
        if (away.length === 0 && rounds++ < ROUNDS) away = telling.filter(isUnusual);
        if (away.length === 0) return true;
      }
      const event = simulator.stepToTangible(scope.horizon);
      if (event <= WAITED) return false;
    }
    return scope.hasEnded();
  }

  private followDelay(kind: number): Delay | undefined {
    const { simulator, scope } = this;
    const { clocks } = simulator.schedule;
    const usual = this.usual();
    const t = this.goTo(kind);
    if (t === undefined) return undefined;
    const timing = this.walks.timingOf(t) as Timing;
    const isKept = simulator.net.definition.transitions[t].policy !== 'prd';
    const [began, lastEvent] = [simulator.time, simulator.events + PROBE_EVENTS * this.stride];
    const ranges = new Ranges(0, usual);
    const stages: Delay['stages'] = [];
    const own = this.placesBeside(t);
    let [looks, backlog, running] = [0, 0, 1];
    const look = (): void => {
      for (const place of own) backlog = Math.max(backlog, simulator.net.tokens[place]);
      if (looks++ % this.stride === 0) this.widen(ranges);
    };
    const waitUntil = (time: number): boolean => {
      for (let event = 0; event > WAITED && simulator.events < lastEvent; look()) {
        clocks.stall(t);
        event = simulator.stepToTangible(time);
        if (scope.hasEnded() || (!isKept && !clocks.isStalled(t))) return false;
      }
      return true;
    };
    simulator.random.seed(this.seed, -4, t);
    let goesOn = true;
    let duration = medianOf(timing);
    for (; goesOn && stages.length < DOUBLINGS && simulator.events < lastEvent; duration *= 2) {
      goesOn = attempt(() => waitUntil(began + duration)) === true;
      stages.push({ ranges: new Ranges(0, ranges), duration, backlog });
      running = Math.max(running, this.classes.members[kind].filter((other) => clocks.heap.has(other)).length);
    }
    return { ...timing, transition: kind, stages, running, goesOn };
  }

  /** The places of the transition's own copy, whose growth the totals would hide. */
  private placesBeside(t: number): number[] {
    if (!this.classes.arePooled) return [];
    const { placeOrigins, transitionOrigins } = this.simulator.net.definition.unfolding!;
    const { copy } = transitionOrigins[t];
    const isBeside = (place: number): boolean =>
      copy > 0 && placeOrigins[place].copy === copy && this.influence().isRead(this.classes.placeOf[place]);
    return [...placeOrigins.keys()].filter(isBeside);
  }

  /** Gives the member of the class that can fire there. */
  private goTo(kind: number): number | undefined {
    let found: number | undefined;
    this.walks.walk(this.survey().walkTo.get(kind) as number, (firable) => {
      found = firable.find((t) => this.classes.classOf[t] === kind);
      return found !== undefined;
    });
    return found;
  }

  private widen({ low, high }: Ranges): void {
    attempt(() =>
      this.readers.forEach((read, slot) => {
        const value = read();
        if (value < low[slot] && value > -Infinity) low[slot] = value;
        if (value > high[slot] && value < Infinity) high[slot] = value;
      }),
    );
  }
}

/** That of a defective distribution is the chance of never firing. */
function hasHeavyTail(timing: Timing | undefined): boolean {
  if (!timing || timing.distribution.lacks(timing.values)) return false;
  const { distribution, values } = timing;
  const mean = distribution.mean(values);
  return mean === Infinity || distribution.survival(FAR * mean, values) > FAR_CHANCE;
}

/** Of the times that are finite. */
function medianOf({ distribution, values }: Timing): number {
  return tailQuantile(distribution, values, (1 + (distribution.never?.(values) ?? 0)) / 2);
}
