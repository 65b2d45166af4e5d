// An MRGP's distribution over time, from the Markov renewal equations. The cells are halved until two solutions agree at
// each time. Their width is a power of 2 times the unit of the break points, so that jumps and kinks come to lie between
// cells. Over a long horizon, cells are wider than a delay only once its oscillations have been seen to die out.
// Source: the abstract of German and Telek, "Formal relation of Markov renewal theory and supplementary variables in the
// analysis of stochastic Petri nets" (1999). The cells and their refinement are our own.

import { isInstant, type Mrgp } from '../process.ts';
import { combine, type SolverContext, type StateSolution } from '../solver-context.ts';
import { initialState, type TransientState } from '../transient/transient-state.ts';
import { dot } from '../vectors.ts';
import { DelayKernels } from './delay-kernels.ts';
import { CELL_COST, RenewalEquations } from './renewal-equations.ts';
import { repeatedDelays, withRepeatsInKernels } from './repeated-delays.ts';
import { SubordinatedChain } from './subordinated-chain.ts';
import { basisAt, basisUpTo, CELL, LEAST_CHANCE, locate } from './time-cells.ts';
import { timeScalesOf, type TimeScales } from './time-scales.ts';
import { TooCostlyError, WorkBudget } from './work-budget.ts';

const METHOD = 'Markov renewal equations';
export const FIXED_INSTANT = 'A delay may end at a fixed instant, where its firings have no rate.';
const BEST_TOLERANCE = 1e-10;
/** The cells up to the last time, at first. */
const FEWEST_CELLS = 4;
/** Of all states together, for the sake of memory. */
const MOST_CELLS = 2e6;
/** A smaller probability needs only the absolute accuracy of this one. The first holds while the work is below the last. */
const [FLOOR, COSTLY_FLOOR, SMALL_COST] = [1e-12, 1e-6, 2e8];
/** Where the cells do not fit the break points, two solutions may agree by chance, so the change before counts too. */
const FASTEST_UNFITTED_GAIN = 32;
const ROUNDING = 1e-14;
/** The shares of a window at which two meshes are compared. No period divides them all. */
const PROBES = [0.8137, 0.8913, 0.9671];

/** By state: its probability and the time spent in it, or the rate and the number of its visits. */
type Reading = Record<'point' | 'integral', Float64Array>;
const KEYS = ['point', 'integral'] as const;

/** What the meshes so far say about one time. */
interface Progress {
  reading: Reading;
  change?: Reading;
  errors?: Reading;
}

export class RenewalSolver {
  private readonly process: Mrgp;
  private readonly initial: StateSolution;
  private readonly context: SolverContext;
  private readonly tolerance: number;
  private readonly subordinated: SubordinatedChain;
  private readonly scales: TimeScales;
  /** Why the states that take no time have no rate of visits at an instant, if they have none. */
  readonly whyNoRates?: string;
  private readonly known = new Map<number, TransientState>();
  /** By width, the series of every state. */
  private readonly solved = new Map<number, Float64Array[]>();

  constructor({ chain, delays }: Mrgp, initial: StateSolution, context: SolverContext) {
    if (initial.dual.length > 1) context.note('With general clocks, only the long-run measures have derivatives.');
    this.process = { chain, derivatives: [], delays };
    this.initial = { ...initial, dual: initial.dual.slice(0, 1) };
    this.context = context;
    this.tolerance = Math.max(context.tolerance, BEST_TOLERANCE);
    this.subordinated = new SubordinatedChain(this.process, { ...context, tolerance: 1e-12 });
    const times = [...this.subordinated.starts.keys()].map((index) => delays.table[index].time);
    this.scales = timeScalesOf(times);
    if (times.some(({ hasAtoms }) => hasAtoms)) this.whyNoRates = FIXED_INSTANT;
    // Those rates converge only with the square of the cells' width.
    else if (repeatedDelays(this.process).size > 0)
      this.whyNoRates = 'A random time is repeated (PRI), so the rate of these firings at an instant is not computed.';
  }

  takesTime(state: number): boolean {
    return !isInstant(this.process.delays.role[state]);
  }

  at(time: number): TransientState {
    return this.known.get(time) ?? this.statesAt([time])[0];
  }

  /** Solving for all the rising times at once costs little more than for the last. */
  statesAt(times: number[]): TransientState[] {
    const wanted = new Set(times);
    for (const time of this.known.keys()) if (!wanted.has(time) && this.known.size > 1000) this.known.delete(time);
    if (wanted.has(0)) this.known.set(0, this.atStart());
    let pending = [...wanted].filter((time) => !this.known.has(time));
    const budget = new WorkBudget(this.context, 'A transient solution');
    const found = new Map<number, Progress>();
    try {
      const widest = pending.length > 0 ? this.widestCells(pending[pending.length - 1], budget) : (): number => 0;
      for (let width = Infinity; pending.length > 0;) {
        const last = pending[pending.length - 1];
        width = Math.min(width / 2, widest(last), this.widthUpTo(last / FEWEST_CELLS));
        const series = this.solve(width, last, budget);
        const floor = budget.spent < SMALL_COST ? FLOOR : COSTLY_FLOOR;
        pending = pending.filter((time) => {
          if (width > Math.min(widest(time), time / 2)) return true;
          found.set(time, this.compare(this.read(series, width, time), found.get(time), width, time));
          return !this.isPrecise(found.get(time)!, time, floor);
        });
      }
    } catch (error) {
      if (!(error instanceof TooCostlyError)) throw error;
      const suffices = (progress: Progress | undefined, time: number): boolean =>
        !!progress?.errors && (!this.context.hasAlternative || this.isPrecise(progress, time, COSTLY_FLOOR));
      error.sparesLongRun = true;
      if (!pending.every((time) => suffices(found.get(time), time))) throw error;
    }
    for (const [time, progress] of found) this.known.set(time, this.stateOf(progress, time));
    return times.map((time) => this.known.get(time)!);
  }

  /** Delays of 0 have passed. Cells of any width show that, and these are so short that little else happens in them. */
  private atStart(): TransientState {
    const rates = this.subordinated.paces.map(({ rate }) => rate);
    const width = this.widthUpTo(1 / rates.reduce((most, rate) => Math.max(most, rate), 1));
    const { point, integral } = this.read(this.solve(width, 0, new WorkBudget(this.context, 'The start')), width, 0);
    const start = initialState(this.initial);
    return { ...start, point: [point], integral: [integral], evidence: { ...start.evidence, method: METHOD } };
  }

  private widthUpTo(most: number): number {
    const { unit = 1 } = this.scales;
    return unit * 2 ** Math.floor(Math.log2(most / unit) + 1e-9);
  }

  /** For each time up to the last, the width of cells that is known to lose no oscillation. */
  private widestCells(last: number, budget: WorkBudget): (time: number) => number {
    const sharp = this.scales.sharp.filter((median) => median < last);
    const stages = [{ from: 0, width: sharp.length > 0 ? this.widthUpTo(this.scales.finest) : Infinity }];
    let window = sharp.reduce((most, median) => Math.max(most, 2 * median), 32 * stages[0].width);
    while (2 * window < last) {
      const { width } = stages[stages.length - 1];
      const wider = this.widthUpTo(window / 8);
      const [fine, coarse] = [width, wider].map((own) => this.solve(own, window, budget));
      const agree = PROBES.every((share) => {
        const time = share * window;
        const before = { reading: this.read(coarse, wider, time) };
        return this.isPrecise(this.compare(this.read(fine, width, time), before, 0, time), time, COSTLY_FLOOR);
      });
      if (agree) stages.push({ from: window, width: wider });
      window = agree ? 64 * wider : 2 * window;
    }
    return (time) => stages.findLast(({ from }) => from <= time)!.width;
  }

  private solve(width: number, until: number, budget: WorkBudget): Float64Array[] {
    const { process, solved, context } = this;
    const { size } = process.chain;
    const cellsOf = (series?: Float64Array[]): number => (series ? series[0].length / CELL - 1 : 0);
    const needed = locate(until, width).cell + 1;
    const had = cellsOf(solved.get(width));
    if (had >= needed) return solved.get(width)!;
    // A program that asks for later and later times is given room for the next ones.
    const mesh = { width, cells: Math.max(needed, Math.ceil(1.5 * had)) };
    budget.spend(size * mesh.cells > MOST_CELLS ? Infinity : size * mesh.cells * CELL_COST);
    context.onProgress?.({ stage: 'Solving', detail: `${METHOD}, ${mesh.cells} cells` });
    // Meshes that follow each other differ in their quadrature too, so its error shows in their difference.
    const order = Math.round(Math.log2(width / (this.scales.unit ?? 1))) % 2 === 0 ? 14 : 16;
    const kernels = new DelayKernels(process, this.subordinated, mesh, budget).list(order);
    const series = Array.from(this.initial.dual[0], (chance) =>
      new Float64Array((mesh.cells + 1) * CELL).fill(chance, 0, 1),
    );
    new RenewalEquations(withRepeatsInKernels(process), Array.from(series.keys()), kernels, mesh, budget).solve(series);
    if (size * [...solved.values()].reduce((cells, own) => cells + cellsOf(own), mesh.cells) > MOST_CELLS / 4)
      solved.clear();
    solved.set(width, series);
    return series;
  }

  private read(series: Float64Array[], width: number, time: number): Reading {
    const { role } = this.process.delays;
    const { cell, offset } = locate(time, width);
    const [value, density, upTo] = [basisAt(offset), basisAt(offset, false), basisUpTo(offset)];
    const [point, integral] = [0, 1].map(() => new Float64Array(role.length));
    series.forEach((values, state) => {
      const own = values.subarray(cell * CELL, (cell + 1) * CELL);
      const isVisited = isInstant(role[state]);
      let total = dot(own, upTo) + (isVisited ? own[0] : 0);
      for (let at = 0; at < cell * CELL; at += CELL) total += values[at + 1] + (isVisited ? values[at] : 0);
      integral[state] = isVisited ? total : total * width;
      if (!isVisited) point[state] = dot(own, value);
      else if (!this.whyNoRates && time > 0) point[state] = dot(own, density) / width;
    });
    return { point, integral };
  }

  /** A width of 0 says that the difference alone counts. */
  private compare(reading: Reading, before: Progress | undefined, width: number, time: number): Progress {
    if (!before) return { reading };
    const { role } = this.process.delays;
    const { unit = 0, isSmooth } = this.scales;
    const each = (value: (key: keyof Reading, state: number) => number): Reading => {
      const [point, integral] = KEYS.map((key) => reading[key].map((_, state) => value(key, state)));
      return { point, integral };
    };
    const change = each((key, state) => Math.abs(reading[key][state] - before.reading[key][state]));
    const fits = isSmooth || width <= unit;
    if (!fits && !before.change) return { reading, change };
    // Rounding loses a little of the total in every cycle, and equally on every mesh.
    const total = reading.integral.reduce((sum, value, state) => sum + (isInstant(role[state]) ? 0 : value), 0);
    const lost = ROUNDING + 2 * Math.abs(total / time - 1);
    const errors = each((key, state) =>
      Math.max(
        change[key][state],
        fits ? 0 : before.change![key][state] / FASTEST_UNFITTED_GAIN,
        lost * Math.abs(reading[key][state]),
      ),
    );
    return { reading, change, errors };
  }

  private isPrecise({ reading, errors }: Progress, time: number, floor: number): boolean {
    const { role } = this.process.delays;
    const scale = (key: keyof Reading, state: number): number =>
      (key === 'point' ? 1 : time) / (isInstant(role[state]) ? time : 1);
    return KEYS.every((key) =>
      errors?.[key].every(
        (error, state) => error <= this.tolerance * (reading[key][state] + floor * scale(key, state)),
      ),
    );
  }

  private stateOf(progress: Progress, time: number): TransientState {
    const { reading, errors } = progress;
    const isPrecise = this.isPrecise(progress, time, COSTLY_FLOOR);
    const [point, integral] = KEYS.map((key) => [reading[key].map((value) => Math.max(0, value))]);
    const own = {
      method: METHOD,
      status: isPrecise ? ('converged' as const) : ('notConverged' as const),
      ...(!isPrecise && { note: 'Cells short enough for the precision would take too long.' }),
    };
    const dropped = (key: keyof Reading): Float64Array =>
      errors![key].map((error) => error + 100 * LEAST_CHANCE * (key === 'point' ? 1 : time));
    return {
      time,
      point,
      integral,
      evidence: combine([this.initial.evidence, own]),
      floor: 0,
      errors: { point: dropped('point'), integral: dropped('integral'), tolerance: this.tolerance },
    };
  }
}
