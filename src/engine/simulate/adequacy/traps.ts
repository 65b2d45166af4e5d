// Looks for traps: markings that the net seldom enters and is slow to leave, though its transitions all fire often
// elsewhere. True paths start where forced walks end, and must recover. The rules and their constants are our own.
import { CLOCKED } from '../kernel/firing-modes.ts';
import { directionsOf } from './directions.ts';
import type { Influence } from './influence.ts';
import { isRecovered, Recovery, type RecoveryContext, type Remainder } from './recovery.ts';
import { attempt, ForcedWalks, WALKS, type Stretch } from './untimed.ts';
import { UsualPauses } from './usual-pauses.ts';

/** A stall is long if it lasts for this many of the usual waits for a transition. */
const LONG = 25;
/** A stall counts if it is this many times longer than all that follow it. Else the run has met its like, or neither. */
const DEEPER = 10;
/**
 * A stall is ordinary if it is at most this many times as long as the pauses of a true path, and once more for so many
 * forced firings, since these leave a backlog.
 */
const ORDINARY = 2;
const FORCED_FIRINGS = 16;
const TRIALS = 8;
/** A walk also ends where a transition is this many times slower than elsewhere. */
const SLOWER = 30;
const RANDOM_WALKS = 8;
const DIRECTED_PLACES = 64;
/** Timing may rule a trap out, as when two cycles keep in step. A walk heeds that in a net of up to so many clocks. */
const TIMED_CLOCKS = 256;
const WALK_STEPS = [16, 128, 1024];
/** The events of the whole search and of one stall: at least so many, or these shares of the run's events. */
const LEAST_EVENTS = 2e4;
const LEAST_FLUID_EVENTS = 2e3;
const SEARCH_SHARE = 1 / 32;
const STALL_SHARE = 1 / 8;

export interface Trap {
  marking: string;
  /** What was observed in each trial from there, until the net came nearer to its usual behaviour. */
  trials: Stretch[];
  /** If a trial never did: the classes of transitions that had stopped, or that read a place which stayed unusual. */
  stuck?: number[];
  /** What the trials waited for, the mean time that they took, and the forced firings that came before. */
  left: Remainder;
  duration: number;
  steps: number;
}

interface Limits {
  /** The count of events at which the search ends. */
  last: number;
  /** The events of one stall. */
  patience: number;
}

const range = (first: number, length: number): number[] => Array.from({ length }, (_, at) => first + at);

export class TrapSearch {
  private readonly context: RecoveryContext;
  private readonly influence: Influence;
  private readonly seed: number;
  private readonly leastEvents: number;
  private readonly walks: ForcedWalks;
  private readonly recovery: Recovery | undefined;
  /** `events` are those of the longest run for which the search need not be made again. */
  private found: { traps: Trap[]; events: number } = { traps: [], events: 0 };
  private pauses?: UsualPauses;

  constructor(context: RecoveryContext, influence: Influence, seed: number) {
    const { simulator, classes, scope, stride } = context;
    const { definition } = simulator.net;
    const isFluid = (place: number): boolean => definition.places[classes.places[place].first].fluid;
    const places = [...classes.places.keys()].filter((place) => influence.isRead(place) && !isFluid(place));
    const groups = places
      .slice(0, DIRECTED_PLACES)
      .map((place) => range(classes.places[place].first, classes.places[place].count));
    this.context = context;
    this.influence = influence;
    this.seed = seed;
    this.leastEvents = definition.places.some(({ fluid }) => fluid) ? LEAST_FLUID_EVENTS : LEAST_EVENTS;
    this.walks = new ForcedWalks(simulator, classes, scope, seed, directionsOf(definition, groups));
    simulator.random.seed(seed, -7);
    this.recovery = attempt(() => new Recovery(context, places, stride * this.leastEvents));
  }

  /** The search grows by doubling, so that what it finds depends only on the size of the run. */
  find(runEvents: number, matters: (trap: Trap) => boolean): Trap | undefined {
    const events = 2 ** Math.floor(Math.log2(Math.max(runEvents, this.leastEvents / STALL_SHARE)));
    if (events > this.found.events && this.recovery?.usualWait) this.found = this.search(this.recovery, events);
    return this.found.traps.find((trap) => matters(trap) && !attempt(() => this.isOrdinary(trap, events)));
  }

  /** Whether true paths wait about as long for all the same things, so that the run has met its like many times. */
  private isOrdinary({ stuck, left, duration, steps }: Trap, events: number): boolean {
    if (stuck) return false;
    const { simulator, stride } = this.context;
    simulator.random.seed(this.seed, -10);
    this.pauses ??= new UsualPauses(this.context, (LONG * stride * this.recovery!.usualWait) / (2 * ORDINARY));
    return this.pauses.includes(
      this.awaited(left),
      duration / (ORDINARY + steps / FORCED_FIRINGS),
      STALL_SHARE * events,
    );
  }

  private search(recovery: Recovery, events: number): { traps: Trap[]; events: number } {
    const { simulator, stride } = this.context;
    const limits = {
      last: simulator.events + Math.max(this.leastEvents, SEARCH_SHARE * events),
      patience: Math.max(stride * this.leastEvents, STALL_SHARE * events),
    };
    const directed = range(WALKS, this.walks.count - WALKS);
    const isSlow = this.slownessTest();
    const keepsTime = simulator.schedule.graph.modes.filter((mode) => mode === CLOCKED).length <= TIMED_CLOCKS;
    const traps: Trap[] = [];
    const ended = new Set<number>();
    for (const [round, steps] of WALK_STEPS.entries())
      for (const index of [...(round === 1 ? range(0, RANDOM_WALKS) : []), ...directed])
        // A walk that has stopped at a slow transition is made again in full, since a slower one may lie beyond it.
        for (const stopsIfSlow of [true, false]) {
          if (ended.has(index)) break;
          let step = 0;
          const isThere = (firable: number[]): boolean => (stopsIfSlow && isSlow(firable)) || ++step > steps;
          if (!this.walks.walk(index, (firable) => !simulator.isVanishing && isThere(firable), keepsTime))
            ended.add(index);
          if (!simulator.isVanishing)
            traps.push(...(attempt(() => this.followRecovery(recovery, limits, index, step)) ?? []));
          if (simulator.events >= limits.last || traps.some(({ stuck }) => stuck)) return { traps, events };
          if (step > steps) break;
        }
    return { traps, events: Infinity };
  }

  /** Whether one of the transitions is far slower than it can be, and slower than wherever a walk has ended. */
  private slownessTest(): (firable: number[]) => boolean {
    const { classOf } = this.context.classes;
    const bounds = new Map<number, { least: number; tried: number }>();
    const isSlow = (t: number): boolean => {
      const time = this.walks.varyingMeanTime(t);
      if (time === undefined) return false;
      const { least, tried } = bounds.get(classOf[t]) ?? { least: time, tried: 0 };
      const isNew = time > SLOWER * least && time > 2 * tried;
      bounds.set(classOf[t], { least: Math.min(least, time), tried: isNew ? time : tried });
      return isNew;
    };
    return (firable) => firable.some(isSlow);
  }

  /** The path is followed once to find its long stalls, and again up to each of them. */
  private followRecovery(recovery: Recovery, { last, patience }: Limits, walk: number, steps: number): Trap[] {
    const { simulator, stride } = this.context;
    const start = simulator.save();
    const goTo = (stalls: number): Remainder => {
      simulator.restore(start);
      simulator.random.seed(this.seed, -8, walk, steps);
      return range(0, stalls).reduce((left) => recovery.stall(left, patience)!, recovery.remainder());
    };
    const first = simulator.events;
    const longTime = LONG * stride * recovery.usualWait;
    let long: { at: number; duration: number }[] = [];
    for (let left = goTo(0), at = 0, longest = 0; !isRecovered(left); at++) {
      // Stalls that keep growing lead up to a trap, so they may overrun the search.
      if (simulator.events >= last && simulator.events - first > DEEPER * longest) return [];
      const [began, events] = [simulator.time, simulator.events];
      const next = recovery.stall(left, patience);
      if (!next) return [{ ...this.trapHere(left, steps), stuck: this.awaited(left).flat() }];
      const duration = simulator.time - began;
      long = long.filter((earlier) => earlier.duration > DEEPER * duration);
      if (duration > longTime) long.push({ at, duration });
      longest = Math.max(longest, simulator.events - events);
      left = next;
    }
    return long.flatMap(({ at }) => this.tryAgain(recovery, this.trapHere(goTo(at), steps), patience, longTime) ?? []);
  }

  private trapHere(left: Remainder, steps: number): Trap {
    return { marking: this.context.simulator.net.describeMarking(), trials: [], left, duration: 0, steps };
  }

  /** Undefined if the stall from here was long only by chance. */
  private tryAgain(recovery: Recovery, trap: Trap, patience: number, longTime: number): Trap | undefined {
    const { simulator, scope } = this.context;
    const start = simulator.save();
    simulator.random.seed(this.seed, -9);
    for (let trial = 0; trial < TRIALS; trial++) {
      simulator.restore(start);
      const began = simulator.time;
      const stretch = scope.observe!(() => {
        if (!recovery.stall(trap.left, patience)) trap.stuck = this.awaited(trap.left).flat();
      });
      if (trap.stuck) return trap;
      trap.trials.push(stretch);
      trap.duration += (simulator.time - began) / TRIALS;
    }
    return trap.duration > longTime ? trap : undefined;
  }

  /** For each thing that would end a stall, the transitions that it depends on. */
  private awaited({ places, transitions }: Remainder): number[][] {
    return [...transitions.map((t) => [t]), ...places.map(({ place }) => this.influence.firedBy(place))];
  }
}
