// The kernels of the Markov renewal equations: where a delay is at each time after its start, and where it expires.

import { firingTime, type FiringTime } from '../../simulate/distributions/index.ts';
import { forEachArc } from '../chain.ts';
import { Role, type Mrgp } from '../process.ts';
import { addScaled } from '../vectors.ts';
import { forEachPoisson } from './delay-mixture.ts';
import { gaussRule } from './gauss-legendre.ts';
import { panelChances, panelEdges } from './panels.ts';
import { CELL_COST, RenewalEquations, type Kernel } from './renewal-equations.ts';
import { mixAttempts, repeatedDelays, type Attempt } from './repeated-delays.ts';
import type { SubordinatedChain } from './subordinated-chain.ts';
import { basisAt, CELL, Convolution, LEAST_CHANCE, locate, SAME_INSTANT, trimmed, type Mesh } from './time-cells.ts';
import type { WorkBudget } from './work-budget.ts';

/** Ages are asked of the transient solver in batches of this size. */
const BATCH = 16;
/** What an age costs, in multiplications: its weights, its distribution, and each state of that. */
const [BASIS_COST, AGE_COST, AGE_STATE_COST] = [3000, 10_000, 250];

/** An age of the clock, with its weights in the chance that the clock still runs and in the chance that it expires. */
interface Age {
  time: number;
  cell: number;
  basis: Float64Array;
  runs: number;
  expires: number;
}

/** Both chances by cell, each times the value that some state has at every age. */
class Projection {
  readonly runs: Float64Array;
  readonly expires: Float64Array;

  constructor(ages: Age[]) {
    [this.runs, this.expires] = [0, 1].map(() => new Float64Array((ages[ages.length - 1].cell + 1) * CELL));
  }

  add({ cell, basis, runs, expires }: Age, value: number): void {
    for (let c = 0, at = cell * CELL; value !== 0 && c < CELL; c++, at++) {
      this.runs[at] += value * runs * basis[c];
      this.expires[at] += value * expires * basis[c];
    }
  }
}

export class DelayKernels {
  private readonly process: Mrgp;
  private readonly subordinated: SubordinatedChain;
  private readonly mesh: Mesh;
  private readonly budget: WorkBudget;

  constructor(process: Mrgp, subordinated: SubordinatedChain, mesh: Mesh, budget: WorkBudget) {
    this.process = process;
    this.subordinated = subordinated;
    this.mesh = mesh;
    this.budget = budget;
  }

  /** `order` is the number of Gauss points in a panel. The budget is also charged for convolving with the kernels. */
  list(order: number): Kernel[] {
    const { role, delay, table } = this.process.delays;
    const resumed = new Set(delay.filter((_, state) => role[state] === Role.held));
    const repeated = repeatedDelays(this.process);
    const kernels = [...this.subordinated.starts].flatMap(([index, all]) => {
      const isRun = (state: number): boolean => role[this.subordinated.next[state]] === Role.running;
      const starts = all.filter(isRun);
      if (starts.length === 0) return [];
      const known = repeated.has(index) ? new Map<number, Map<number, Float64Array>>() : undefined;
      const kernelsOf = (from: number[], ages: Age[]): Kernel[] =>
        resumed.has(index) ? this.withResumptions(index, from, ages) : this.inOneGo(from, ages, known);
      const { time } = table[index];
      const ages = this.agesOf(time, index, order);
      if (!known) return kernelsOf(starts, ages);
      const again = [...role.keys()].filter((at) => role[at] === Role.repeating && delay[at] === index && isRun(at));
      const attemptOf = (length: number, chance: number): Attempt => ({
        chance,
        kernels: () =>
          kernelsOf([...starts, ...again], this.agesOf(firingTime('deterministic', [length]), index, order)),
      });
      const horizon = this.mesh.cells * this.mesh.width;
      const attempts = [
        ...ages.map(({ time: length, expires }) => attemptOf(length, expires)),
        attemptOf(2 * horizon, time.survival(horizon * (time.hasAtoms ? 1 - SAME_INSTANT : 1))),
      ].filter(({ chance }) => chance > LEAST_CHANCE);
      return mixAttempts(this.process, index, starts, attempts, this.mesh, this.budget);
    });
    this.budget.spend(kernels.reduce((numbers, { values }) => numbers + values.length, 0) * CELL * this.mesh.cells);
    return kernels.filter(({ values }) => values.length > 0);
  }

  private agesOf(time: FiringTime, index: number, order: number): Age[] {
    const { width, cells } = this.mesh;
    const last = time.support[1] < Infinity ? time.support[1] : time.tailQuantile(LEAST_CHANCE);
    const end = Math.min(last, cells * width);
    const ages: Age[] = [];
    const add = (at: number, cell: number, basis: Float64Array, runs: number, expires: number): void => {
      if (cell < cells && runs + expires > 0) ages.push({ time: at, cell, basis, runs, expires });
    };
    const cuts = [end];
    this.budget.spend(BASIS_COST * order * (end / width + (time.step ? end / time.step : 0)));
    for (let cell = 0; cell * width <= end; cell++) {
      cuts.push(cell * width);
      add(cell * width, cell, basisAt(0), time.survival(cell * width * (time.hasAtoms ? 1 + SAME_INSTANT : 1)), 0);
    }
    for (const atom of time.atoms(0, end)) {
      const { cell, offset } = locate(atom.time, width);
      cuts.push(atom.time);
      add(atom.time, cell, basisAt(offset), 0, atom.chance);
    }
    const edges = end > 0 ? panelEdges(time, cuts, this.subordinated.paces[index], LEAST_CHANCE) : [];
    const { points, weights } = gaussRule(order);
    for (let panel = 1; panel < edges.length; panel++) {
      const [from, length] = [edges[panel - 1], edges[panel] - edges[panel - 1]];
      const cell = Math.floor((from + length / 2) / width);
      const chances = panelChances(time, from, edges[panel], order);
      points.forEach((point, node) => {
        const at = from + point * length;
        const runs = (weights[node] * length * time.survival(at)) / width;
        add(at, cell, basisAt(at / width - cell, false), runs, chances[node]);
      });
    }
    return ages.sort((a, b) => a.time - b.time);
  }

  /** The age is the time since the start. `known` keeps the distributions by start and age, where ages recur. */
  private inOneGo(starts: number[], ages: Age[], known?: Map<number, Map<number, Float64Array>>): Kernel[] {
    const { subordinated } = this;
    const { role } = this.process.delays;
    const reachedFrom = starts.map((from) => {
      const reached = subordinated.reached([from]);
      const fresh = ages.filter(({ time }) => !known?.get(from)?.has(time)).length;
      this.budget.spend(fresh * AGE_COST + ages.length * AGE_STATE_COST * reached.length);
      return reached;
    });
    return starts.flatMap((from, index) => {
      const { states, solverFrom } = subordinated.part(reachedFrom[index], false);
      const solver = solverFrom([Float64Array.from(states, (state) => Number(state === subordinated.next[from]))]);
      const running = Array.from(states.keys()).filter((at) => role[states[at]] === Role.running);
      const projections = running.map(() => new Projection(ages));
      const points = known?.get(from) ?? new Map<number, Float64Array>();
      known?.set(from, points);
      for (let first = 0; first < ages.length; first += BATCH) {
        const batch = ages.slice(first, first + BATCH);
        if (!known) points.clear();
        const times = batch.map(({ time }) => time).filter((time) => !points.has(time));
        if (times.length > 0) for (const { time, point } of solver.statesAt(times)) points.set(time, point[0]);
        for (const age of batch) running.forEach((at, own) => projections[own].add(age, points.get(age.time)![at]));
        if (running.every((at) => points.get(batch.at(-1)!.time)![at] < LEAST_CHANCE)) break;
      }
      return running.flatMap((at, own) => this.kernelsInto(from, states[at], projections[own]));
    });
  }

  /**
   * PRS. The time since the start is the age plus the time held. The running states are uniformized: the age gives the
   * number of jumps, and the time held during so many jumps does not depend on the age, so the two are convolved.
   */
  private withResumptions(index: number, starts: number[], ages: Age[]): Kernel[] {
    const { process, mesh, budget } = this;
    const { chain, delays } = process;
    const { rate } = this.subordinated.paces[index];
    const [running, held] = [Role.running, Role.held].map((own) =>
      Array.from(delays.role.keys()).filter((state) => delays.role[state] === own && delays.delay[state] === index),
    );
    const most = rate * ages[ages.length - 1].time;
    const jumpCost = starts.length * mesh.cells * (running.length + held.length) * CELL_COST;
    budget.spend((most + 20) * jumpCost + ages.length * 100 * CELL * Math.sqrt(most + 1));
    const byJumps: Projection[] = [];
    for (const age of ages)
      forEachPoisson(rate * age.time, LEAST_CHANCE, (jumps, chance) => {
        while (byJumps.length <= jumps) byJumps.push(new Projection(ages));
        byJumps[jumps].add(age, chance);
      });
    const factors = byJumps.map(({ runs, expires }) => ({ runs: trimmed(runs), expires: trimmed(expires) }));
    const numbers = factors.reduce((total, { runs, expires }) => total + runs.values.length + expires.values.length, 0);
    budget.spend(numbers * CELL * mesh.cells * starts.length * running.length);

    const members = new Set([...running, ...held]);
    const arcs: { from: number; to: number; rate: number }[] = [];
    const staying = new Map(running.map((state) => [state, 1]));
    forEachArc(chain, (from, to, own) => {
      if (members.has(from) && members.has(to)) arcs.push({ from, to, rate: own });
      if (staying.has(from) && delays.role[to] !== Role.expired) staying.set(from, staying.get(from)! - own / rate);
    });
    const whileHeld = new RenewalEquations(process, held, [], mesh, budget);
    const zeros = (): Float64Array => new Float64Array((mesh.cells + 1) * CELL);
    const sum = new Convolution();
    return starts.flatMap((start) => {
      const found = running.map(() => ({ runs: zeros(), expires: zeros() }));
      // By state, the measure of the time held so far.
      let now: Float64Array[] = [];
      for (const state of running) now[state] = zeros();
      now[this.subordinated.next[start]][0] = 1;
      for (const factor of factors) {
        running.forEach((state, at) => {
          for (const key of ['runs', 'expires'] as const)
            for (let cell = 0; cell < mesh.cells; cell++) {
              sum.addLags(now[state], factor[key], cell);
              sum.moveTo(found[at][key], cell, key === 'runs');
            }
        });
        const next: Float64Array[] = [];
        for (const state of held) next[state] = zeros();
        for (const [state, chance] of staying) next[state] = addScaled(zeros(), now[state], chance);
        for (const arc of arcs) if (staying.has(arc.from)) addScaled(next[arc.to], now[arc.from], arc.rate / rate);
        whileHeld.solve(next);
        for (const { from, to, rate: own } of arcs)
          if (!staying.has(from) && staying.has(to))
            next[from].forEach((value, at) => at % CELL > 0 && (next[to][at] += own * mesh.width * value));
        now = next;
      }
      return running.flatMap((state, at) => this.kernelsInto(start, state, found[at]));
    });
  }

  private kernelsInto(from: number, state: number, { runs, expires }: Pick<Projection, 'runs' | 'expires'>): Kernel[] {
    return [
      { from, to: state, ...trimmed(runs) },
      { from, to: this.subordinated.next[state], ...trimmed(expires) },
    ];
  }
}
