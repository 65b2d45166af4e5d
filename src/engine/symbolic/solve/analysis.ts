import type { OnProgress } from '../../../model/report.ts';
import { converged, EXACT, type SolverContext } from '../../markov/solver-context.ts';
import { continued, type TransientState } from '../../markov/transient/transient-state.ts';
import { uniformizeBy, UNIFORMIZATION_VECTORS, type Projection } from '../../markov/transient/uniformization.ts';
import type { CompiledNet } from '../../net/definition.ts';
import { zeroRateNotes } from '../../net/errors.ts';
import { binary, not } from '../../net/term.ts';
import type { RewardKind, RewardQuery } from '../../query.ts';
import { formatCount, limitPassed } from '../../reach/budget.ts';
import { guessLayout } from '../../reach/layout.ts';
import { MARKINGS_WORTH_A_NOTICE } from '../../reach/size-watch.ts';
import { SymbolicExplorer } from '../explorer.ts';
import { EMPTY } from '../forest.ts';
import { Declined } from '../meter.ts';
import type { ReachableSet } from '../reachable-set.ts';
import { isIrreducible } from '../returning.ts';
import { BlockChain } from './block-chain.ts';
import { balanceOf, BlockMeasures, type Estimate } from './block-measures.ts';
import { gainsAndLosses, rewardClasses } from './block-rewards.ts';
import { Blocks } from './blocks.ts';
import { SteadyState } from './steady-state.ts';

/** The work that a diagram may take at each stage: so many steps, and a share of what exploring would cost. */
const [FIRST_STEPS, STEPS_PER_MARKING, MOST_STEPS] = [3e5, 0.5, 1e8];
/** With shorter slices, on average, or fewer markings for each path of a half, the explicit engine is faster. */
const [LEAST_SLICE, LEAST_SHARING] = [16, 12];
const MOST_PATHS = 2e6;
/** The steady state, the working vectors of uniformization, and its results before and after a stretch. */
const TRANSIENT_VECTORS = 1 + UNIFORMIZATION_VECTORS + 4;
const MOST_DEPTH = 5;
/** Each limit is lower if the explicit engine can take over, since it has other methods. */
const SWEEPS = { withFallback: 600, alone: 3000 };
const JUMPS = { withFallback: 4000, alone: 100_000 };
/** The nth series is cut at this share of the tolerance over n squared. Those shares add up to less than 0.17. */
const TRUNCATION_SHARE = 0.1;
/** Rounding over very many steps allows no more. */
const BEST_TRANSIENT_TOLERANCE = 1e-10;

export interface Scope {
  /** A net with more markings is declined. */
  mostMarkings: number;
  /** Whether to go on even where the explicit engine would be faster. */
  isForced?: boolean;
}

/** The measures of an irreducible net of exponential transitions, from its diagram. */
export class StructuredAnalysis {
  readonly blocks: Blocks;
  /** Whether the explicit chain would fit the budget. */
  readonly hasFallback: boolean;
  readonly notes: string[];
  private readonly net: CompiledNet;
  private readonly context: SolverContext;
  private readonly chain: BlockChain;
  private steady?: BlockMeasures;
  private now?: TransientState;
  private atNow: Partial<Record<RewardKind, BlockMeasures>> = {};
  private series = 0;

  /** Throws `Declined` if the method does not apply, or would not pay. */
  constructor(net: CompiledNet, context: SolverContext, { mostMarkings, isForced }: Scope) {
    const { maxMegabytes } = context.settings;
    this.net = net;
    const set = reachableSet(net, context, Math.min(mostMarkings, (maxMegabytes * 1e6) / 8));
    const markings = Number(set.count());
    const steps = isForced ? MOST_STEPS : stepsFor(markings);
    const arcs = Number(set.within(steps, () => set.firings()).reduce((sum, count) => sum + count, 0n));
    this.hasFallback = !limitPassed(context.settings, { layout: guessLayout(net.definition) }, markings, arcs);
    const mustPay = this.hasFallback && !isForced;
    const mostPaths = Math.min(MOST_PATHS, mustPay ? markings / LEAST_SHARING : Infinity);
    if (markings < 2) throw new Declined('there is no chain');
    const blocks = (this.blocks = set.within(steps, () => new Blocks(set.saturation, mostPaths)));
    if (mustPay && markings < LEAST_SLICE * blocks.slices) throw new Declined('the blocks are too small');
    this.chain = set.within(4 * steps, () => {
      if (set.faulty() !== EMPTY) throw new Declined('a reachable marking has an error');
      if (!isIrreducible(set.saturation)) throw new Declined('the chain is not irreducible');
      blocks.connect();
      return new BlockChain(blocks, set.meter, TRANSIENT_VECTORS);
    });
    this.notes = set.within(steps, () => zeroRatesIn(set));
    this.context = { ...context, onProgress: withSize(markings, context.onProgress) };
  }

  /** Why there is no solution at this time, if there is none. */
  whyNotAt(time: number): string | undefined {
    if (time === Infinity) return undefined;
    if (!(time >= 0)) return `There is no time ${time}.`;
    if (this.chain.room < TRANSIENT_VECTORS) return 'A solution over time would pass the budget of memory.';
    const jumps = this.hasFallback ? JUMPS.withFallback : JUMPS.alone;
    return this.rate * time <= jumps ? undefined : 'The time is too long for uniformization on a chain this large.';
  }

  /** Whether sweeps find the steady state. */
  get converges(): boolean {
    return converged(this.longRun.evidence);
  }

  /** In the long run, nothing may be cumulative. A later time continues from the last one. */
  at(time: number, kind: RewardKind): BlockMeasures {
    if (time === Infinity) return this.longRun;
    if (this.now?.time !== time) this.advance(this.now && this.now.time < time ? this.now : this.restart(), time);
    const { point, integral, evidence } = this.now!;
    const isInstant = kind === 'expected' || (kind === 'timeAveraged' && time === 0);
    const [[vector], mass] = [isInstant ? point : integral, kind === 'cumulative' ? time : 1];
    return (this.atNow[kind] ??= new BlockMeasures(this.net, this.blocks, vector, mass, evidence));
  }

  /** Follows rewards through the rising times, by one series. Each query is at one of those before the last. */
  curves(queries: RewardQuery[], times: number[]): Estimate[] {
    const { net, blocks } = this;
    const rewards = [...new Set(queries.map(({ reward }) => reward))];
    const classes = rewards.map((reward) => [...rewardClasses(net, blocks, reward)]);
    const project: Projection = ([vector]) =>
      Float64Array.from(classes.flatMap((own) => gainsAndLosses(blocks, own, vector)));
    const stops = this.advance(this.restart(), times.at(-1)!, { durations: times.slice(0, -1), project });
    const stopAt = new Map(stops.map((stop, at) => [times[at], stop]));
    return queries.map(({ reward, kind, time }) => {
      const { point, integral } = stopAt.get(time)!;
      const isInstant = kind === 'expected' || (kind === 'timeAveraged' && time === 0);
      const divisor = isInstant || kind === 'cumulative' ? 1 : time;
      const [gains, losses] = (isInstant ? point : integral).subarray(2 * rewards.indexOf(reward));
      return balanceOf(gains / divisor, losses / divisor, this.now!.evidence);
    });
  }

  private restart(): TransientState {
    const { length, initial } = this.blocks;
    const [point, integral] = [new Float64Array(length), new Float64Array(length)];
    point[initial.position] = 1;
    [this.now, this.series] = [undefined, 0];
    return { time: 0, point: [point], integral: [integral], evidence: EXACT, floor: 0 };
  }

  /** A little above the fastest exit, so that the chain of jumps is aperiodic. */
  private get rate(): number {
    return 1.02 * this.chain.fastestExit;
  }

  private get longRun(): BlockMeasures {
    if (this.steady) return this.steady;
    const { chain, context } = this;
    const limit = context.settings.maxIterations ?? (this.hasFallback ? SWEEPS.withFallback : SWEEPS.alone);
    const state = new SteadyState(chain, context, limit, Math.min(MOST_DEPTH, chain.room - 1));
    const evidence = state.solve();
    return (this.steady = new BlockMeasures(this.net, this.blocks, state.vector, 1, evidence));
  }

  /** Sets `now`, and gives the projection at each stop on the way. */
  private advance(
    from: TransientState,
    time: number,
    stops?: { durations: number[]; project: Projection },
  ): { point: Float64Array; integral: Float64Array }[] {
    const { chain, blocks, rate, context } = this;
    [this.now, this.atNow] = [from, {}];
    if (time === from.time) return [];
    const truncation =
      (TRUNCATION_SHARE * Math.max(context.tolerance, BEST_TRANSIENT_TOLERANCE)) / (++this.series) ** 2;
    const stretch = chain.workspace.lend((workspace) =>
      uniformizeBy(
        { rate, cost: blocks.arcs, workspace, jump: ([before], [after]) => chain.jump(before, after, rate) },
        from.point,
        time - from.time,
        { truncation, stops, onProgress: context.onProgress },
      ),
    );
    const evidence = { ...stretch.evidence, method: 'uniformization on a decision diagram' };
    this.now = continued(from, { ...stretch, time, evidence });
    return stretch.stops;
  }
}

function withSize(markings: number, report?: OnProgress): OnProgress {
  const count = `${formatCount(markings)} markings`;
  const megabytes = formatCount(Number(Math.ceil((8 * markings) / 1e6).toPrecision(2)));
  const notice = `The net has ${count}. It is solved from its decision diagram, with no matrix and about ${megabytes} MB for each vector.`;
  return (progress) =>
    report?.({
      ...progress,
      detail: `${count}, ${progress.detail}`,
      ...(markings >= MARKINGS_WORTH_A_NOTICE && { notice }),
    });
}

const stepsFor = (markings: number): number => Math.min(MOST_STEPS, FIRST_STEPS + STEPS_PER_MARKING * markings);

/** The more markings have been found, the more work a diagram is worth. */
function reachableSet(net: CompiledNet, { settings, onProgress }: SolverContext, mostMarkings: number): ReachableSet {
  const explorer = new SymbolicExplorer(net, { maxMegabytes: settings.maxMegabytes, onProgress });
  let set: ReachableSet | undefined;
  const found = (): number => (set ? Number(set.count()) : 10 ** explorer.magnitude);
  while (!set && found() <= mostMarkings && explorer.steps < stepsFor(found())) set = explorer.advance();
  if (set && found() <= mostMarkings) return set;
  throw new Declined('the diagram or its set is too large');
}

function zeroRatesIn(set: ReachableSet): string[] {
  const { list, rule } = set.saturation.events;
  const suspects = new Set(
    list.flatMap(({ transition, fires, concession }) => (fires === concession ? [] : transition)),
  );
  const isZeroSomewhere = (transition: number): boolean =>
    set.where(binary('&&', { kind: 'enabled', transition }, not({ kind: 'rate', transition }))).holds !== EMPTY;
  return zeroRateNotes(rule.net.definition, (t) => suspects.has(t) && isZeroSomewhere(t));
}
