// Discrete-event simulation of a net. The exponential transitions race as one, by Gillespie's direct method, which
// needs rates that are constant between events. The others have clocks, and the earliest event wins.
// Source: Gillespie (1976), as described in the documentation of JumpProcesses.jl, "Jumps, JumpProblem, and
// Aggregators".
import { ModelError } from '../../../lang/model-error.ts';
import type { ServerClock } from '../../net/clock-rules.ts';
import type { CompiledNet } from '../../net/definition.ts';
import { markingError } from '../../net/errors.ts';
import type { Term } from '../../net/term.ts';
import { replicationOf } from '../copies/replication.ts';
import { TiedClocks } from '../copies/tied-clocks.ts';
import { FluidDynamics, NO_EVENT } from '../fluid/fluid-dynamics.ts';
import type { Random } from '../random.ts';
import { Arena } from './arena.ts';
import type { FailureBiasing } from './failure-biasing.ts';
import { FiringLog } from './firing-log.ts';
import { LikelihoodRatio } from './likelihood-ratio.ts';
import { RandomSwitch } from './random-switch.ts';
import { Schedule } from './schedule.ts';
import { endOfInstant, type SimulatorContext, type SimulatorOptions } from './context.ts';
import { generateFastPath, type FastPath } from './fast-path.ts';
import type { Accumulators } from './accumulators.ts';

/** What a step gives when no transition fires: a level met something, time reached the limit, or nothing can happen. */
export const CROSSED = -1;
export const WAITED = -2;
export const DEAD = -3;

/** Events in one instant after which the path is taken to be stuck. A fluid net's are slower, and count for more. */
const MAX_EVENTS_IN_INSTANT = 1e7;
const FLUID_FIRING_COST = 50;
const CROSSING_COST = 500;
/** Stands for the last firing of the fast path. */
const FIRED = 0;
/** The fast path counts its firings in a small integer. */
const MAX_FAST_FIRINGS = 1e6;

/** A path's whole state, apart from the random stream. */
export interface PathSnapshot {
  memory: Uint8Array;
  tokens: Int32Array;
  levels: Float64Array;
  servers: ServerClock[][];
}

const DEFAULTS = {
  rewards: [],
  watched: [],
  crossingLevels: [],
  observed: [],
  biased: false,
  totalsOnly: false,
  fluidEpsilon: 1e-9,
  timeEpsilon: 0,
};

/** Follows one path in the net's own marking. Events at a time limit happen before the limit is reported. */
export class Simulator {
  readonly net: CompiledNet;
  readonly random: Random;
  readonly schedule: Schedule;
  readonly accumulators: Accumulators;
  readonly warnings = new Set<string>();
  /** It acts only in a biased simulator, and needs a net with no clocks, fluid or sampling distributions. */
  readonly biasing: FailureBiasing = { share: 0, leastRate: 0 };
  /** Firings and crossings, on all paths so far. */
  events = 0;
  private readonly context: SimulatorContext;
  private readonly now: Float64Array;
  private readonly memory: Uint8Array;
  private readonly randomSwitch: RandomSwitch;
  private readonly ties: TiedClocks | undefined;
  private readonly fluid: FluidDynamics | undefined;
  private readonly likelihood: LikelihoodRatio | undefined;
  /** When the current instant ends, and how many events it has had. */
  private readonly counters: Float64Array;
  /** When the race of the exponential transitions would end. As an argument, the number would be boxed. */
  private readonly raceEnd = new Float64Array(1);
  private readonly log: FiringLog;
  private readonly fastPath: FastPath | undefined;

  constructor(net: CompiledNet, random: Random, given: Partial<SimulatorOptions> = {}) {
    const options = { ...DEFAULTS, ...given };
    const { places, transitions, resampleWhen } = net.definition;
    const capacity = 64 + 4 * places.length + 40 * transitions.length + 8 * options.rewards.length;
    const replication = replicationOf(net, [...options.rewards, ...options.observed], options.biased);
    const arena = new Arena(capacity + resampleWhen.length + (replication?.words ?? 0));
    const fluidPlaces = [...places.keys()].filter((place) => places[place].fluid);
    this.net = net;
    this.random = random;
    this.now = arena.doubles(1);
    this.counters = arena.doubles(2);
    this.log = new FiringLog(arena, transitions.length);
    const { now, warnings, biasing } = this;
    const logWeight = arena.doubles(1);
    const rewards = options.rewards.map((term) => replication?.rewritten.get(term) ?? term);
    const parts = { net: replication?.net ?? net, rewards, replication, fluidPlaces };
    const context = { ...options, ...parts, random, arena, now, logWeight, biasing, warnings };
    this.context = context;
    this.schedule = new Schedule(context);
    this.accumulators = this.schedule.accumulators;
    this.randomSwitch = new RandomSwitch(context, this.schedule.rates);
    this.ties = this.schedule.groups && new TiedClocks(context, this.schedule.clocks.heap, this.schedule.rates);
    this.fluid = fluidPlaces.length > 0 ? new FluidDynamics(context, this.schedule) : undefined;
    this.likelihood = options.biased ? new LikelihoodRatio(context, this.schedule) : undefined;
    this.fastPath =
      this.fluid || this.likelihood ? undefined : generateFastPath(context, this.schedule, this.log, this.raceEnd);
    this.memory = arena.contents();
  }

  get time(): number {
    return this.now[0];
  }

  /** On this path. */
  get firings(): number {
    return this.log.count;
  }

  /** By transition, on all paths since the caller cleared them. */
  get firingCounts(): Float64Array {
    return this.log.counts;
  }

  get isVanishing(): boolean {
    return this.schedule.enabling.isVanishing;
  }

  /** The levels at the end of the last flow, before any impulse. */
  get arrival(): Float64Array | undefined {
    return this.fluid?.arrival;
  }

  /** Whether nothing will ever happen again. */
  get isDead(): boolean {
    const { tree, clocks } = this.schedule;
    return !this.isVanishing && tree.sums[1] === 0 && clocks.heap.earliest() === Infinity && !this.fluid?.isLive;
  }

  /** The likelihood ratio of the path so far: 1 without importance sampling. */
  get weight(): number {
    return this.likelihood ? this.likelihood.ratio() : 1;
  }

  /** As the net's `compile`, but for this simulator's path alone. A term that was `observed` reads running sums. */
  compile(term: Term): () => number {
    const { replication, net } = this.context;
    const rewritten = replication?.rewritten.get(term);
    return rewritten ? net.compile(rewritten) : this.net.compile(term);
  }

  /** At a regeneration, where the likelihood ratio starts again from 1. */
  resetWeight(): void {
    this.context.logWeight[0] = 0;
  }

  /** Starts a path from the net's current marking, with no clock set and nothing accumulated. */
  start(time = 0): void {
    this.memory.fill(0);
    this.schedule.clocks.restoreServers();
    this.now[0] = time;
    this.schedule.begin();
    this.arrive();
  }

  /** Starts a path from the initial marking, and leaves it in its first tangible one. */
  restart(): void {
    this.net.reset();
    this.start();
    this.passVanishing();
  }

  /** Goes to the next event, but not past `limit`. Gives the transition that fired, or CROSSED, WAITED or DEAD. */
  step(limit: number): number {
    const { tree, clocks, enabling } = this.schedule;
    if (enabling.isVanishing) return this.fireInstantly(this.chooseImmediate());
    const total = tree.sums[1];
    if (total === 0) this.raceEnd[0] = Infinity;
    else this.raceEnd[0] = this.now[0] + this.random.exponential() / total;
    const raceEnd = this.raceEnd[0];
    if (raceEnd >= clocks.heap.earliest() || raceEnd > limit || this.fluid || this.likelihood)
      return this.generalStep(limit);
    this.now[0] = raceEnd;
    return this.fire(tree.find(this.random.uniform()));
  }

  /** As `step`, and then on to a tangible marking. */
  stepToTangible(limit: number): number {
    const event = this.step(limit);
    this.passVanishing();
    return event;
  }

  passVanishing(): void {
    while (this.isVanishing) this.step(Infinity);
  }

  /** Goes on to `limit`. False if `events` reached `maxEvents` first. */
  advance(limit: number, maxEvents = Infinity): boolean {
    while (this.stepFast(limit, maxEvents) > WAITED) if (this.events >= maxEvents) return false;
    return true;
  }

  /** Fires an enabled transition now. */
  fire(t: number): number {
    this.events++;
    this.log.add(t);
    if (this.schedule.apply(t)) this.schedule.updateAfter(t);
    if (this.fluid || this.likelihood) this.arrive(t);
    return t;
  }

  /** For a trial path: fires an enabled transition as soon as the clocks allow, or else one that must come first. */
  fireSoonest(wanted: number): void {
    const { clocks } = this.schedule;
    if (this.isVanishing) return void this.fire(wanted);
    const { transition, time } = clocks.soonest(wanted);
    if (time > this.time) {
      // The levels would have to flow until then.
      if (this.fluid) return void this.step(Infinity);
      clocks.postpone(time);
      this.now[0] = time;
    }
    this.fire(transition);
  }

  save(into?: PathSnapshot): PathSnapshot {
    const { tokens, levels } = this.net;
    const servers = this.schedule.clocks.saveServers();
    if (!into) return { memory: this.memory.slice(), tokens: tokens.slice(), levels: levels.slice(), servers };
    into.servers = servers;
    into.memory.set(this.memory);
    into.tokens.set(tokens);
    into.levels.set(levels);
    return into;
  }

  restore({ memory, tokens, levels, servers }: PathSnapshot): void {
    this.schedule.clocks.restoreServers(servers);
    this.memory.set(memory);
    this.net.tokens.set(tokens);
    this.net.levels.set(levels);
    if (!this.isVanishing) this.fluid?.depart();
  }

  /** The path's firings, if it is short enough to have kept them. */
  get trace(): string[] | undefined {
    const kept = this.log.latest(Infinity);
    return kept.length < this.firings ? undefined : this.namesOf(kept);
  }

  /** Gives an error in a marking the firings that led there. */
  withTrace(error: unknown): unknown {
    const { trace } = this;
    if (!(error instanceof ModelError) || !error.details.marking || !trace) return error;
    return new ModelError(error.message, { ...error.details, trace });
  }

  /** One step, or many on the fast path. */
  private stepFast(limit: number, maxEvents: number): number {
    if (!this.fastPath || this.isVanishing) return this.step(limit);
    const fired = this.fastPath(limit, Math.min(MAX_FAST_FIRINGS, Math.ceil(maxEvents - this.events)) | 0);
    this.events += fired;
    // Rates can be so high that their delays are lost in rounding.
    if (fired === MAX_FAST_FIRINGS) this.countInInstant(fired);
    return this.raceEnd[0] < 0 ? FIRED : this.generalStep(limit);
  }

  /** A step in which a clock, the limit, a level or the likelihood ratio takes part. */
  private generalStep(limit: number): number {
    const { now, fluid, likelihood } = this;
    if (likelihood && this.biasing.share > 0)
      this.raceEnd[0] = now[0] + (this.raceEnd[0] - now[0]) / likelihood.speedUp();
    const raceEnd = this.raceEnd[0];
    const { clocks } = this.schedule;
    const due = clocks.heap.earliest();
    const isDue = due <= raceEnd && due <= endOfInstant(this.context, limit) && due < Infinity;
    const end = Math.min(due, raceEnd, limit);
    if (end === Infinity && !fluid?.isLive) return DEAD;

    const began = now[0];
    if (likelihood && !fluid && Math.min(due, limit) === Infinity) {
      now[0] += likelihood.unbiasWait(raceEnd - began);
      return this.fireRaceWinner();
    }
    const interruption = fluid ? fluid.flowUntil(end) : NO_EVENT;
    if (interruption === NO_EVENT) now[0] = end;
    likelihood?.waited(now[0] - began);
    if (interruption >= 0) return this.fire(interruption);
    if (interruption !== NO_EVENT) return this.cross();

    if (isDue) {
      const tied = this.ties === undefined ? -1 : this.ties.draw();
      if (tied >= 0) return this.fireInstantly(tied);
      const { candidates } = this.randomSwitch;
      const count = clocks.heap.dueBy(endOfInstant(this.context, due), end, candidates);
      this.ties?.keep(candidates, count, endOfInstant(this.context, due));
      return this.fireInstantly(count === 1 ? candidates[0] : this.randomSwitch.choose(count));
    }
    if (raceEnd > limit) {
      this.arrive();
      return this.isVanishing ? CROSSED : WAITED;
    }
    return this.fireRaceWinner();
  }

  private chooseImmediate(): number {
    const { groups, enabling } = this.schedule;
    const { candidates } = this.randomSwitch;
    if (groups === undefined) return this.randomSwitch.choose(enabling.listImmediates(candidates));
    const t = groups.drawImmediate();
    return t >= 0 ? t : this.randomSwitch.choose(this.context.net.listEnabled(candidates));
  }

  private fireRaceWinner(): number {
    const t = this.biasing.share > 0 ? this.biasedWinner() : this.schedule.tree.find(this.random.uniform());
    this.likelihood?.raceWon(t);
    return this.fire(t);
  }

  private biasedWinner(): number {
    const { candidates } = this.randomSwitch;
    let count = 0;
    for (let t = 0; t < candidates.length; t++) if (this.schedule.tree.get(t) > 0) candidates[count++] = t;
    return this.randomSwitch.choose(count);
  }

  private cross(): number {
    this.events++;
    this.countInInstant(CROSSING_COST, this.fluid?.hasStalled);
    this.arrive();
    return CROSSED;
  }

  private fireInstantly(t: number): number {
    this.countInInstant(this.fluid ? FLUID_FIRING_COST : 1);
    return this.fire(t);
  }

  /** Lets the levels and the sampling distributions take in a new state. */
  private arrive(fired = -1): void {
    this.fluid?.arrive(fired);
    if (!this.isVanishing) this.likelihood?.arrive();
  }

  private countInInstant(cost: number, stalled = false): void {
    const { counters, now } = this;
    if (now[0] > counters[0]) {
      counters[0] = endOfInstant(this.context, now[0]);
      if (!stalled) counters[1] = 0;
    }
    if ((counters[1] += cost) > MAX_EVENTS_IN_INSTANT) this.failTimeless();
  }

  private namesOf(transitions: number[]): string[] {
    return transitions.map((t) => this.net.definition.transitions[t].name);
  }

  private failTimeless(): never {
    const names = [...new Set(this.namesOf(this.log.latest(32)))];
    const latest = names.length > 0 ? ` (the last to fire: ${names.map((name) => `"${name}"`).join(', ')})` : '';
    const what = `Time stands still at ${this.now[0]}: events follow one another without end${latest},`;
    throw markingError(this.net, what, names[0], 'timeless-trap');
  }
}
