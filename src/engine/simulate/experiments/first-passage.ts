// Replications of no fixed length, for one query: each runs until its condition holds or nothing more can happen.
// The likelihood ratio of so long a path decays to nothing, so under importance sampling a path also ends when it comes
// back to its start. The mean is then the reward of such a cycle, divided by the chance that a cycle is the last.
// Source for such a ratio: Glynn, Heidelberger, Nicola and Shahabuddin, "Efficient Estimation of the Mean Time Between
// Failures in Non-regenerative Dependability Models" (1993), abstract.
import type { OnProgress } from '../../../model/report.ts';
import { constant } from '../../net/term.ts';
import { formatCount } from '../../reach/budget.ts';
import type { PathScope, Stretch } from '../adequacy/untimed.ts';
import { DEAD, type Simulator } from '../kernel/simulator.ts';
import type { Query } from '../../query.ts';
import type { Summary } from '../statistics/summary.ts';
import { Experiment, hasReached, type ExperimentInput, type Tuning } from './experiment.ts';
import { RegenerationState, startingMarkings } from './regeneration-state.ts';

/** A total over all time is finite only if the net halts. One that has not done so by now is not waited for. */
const EVENTS_TO_HALT = 2e5;
const PROGRESS_EVENTS = 1e6;

type RewardQuery = Exclude<Query, { kind: 'standard' }>;

interface PassageTuning extends Tuning {
  /** Whether the pilot saw a path come back to its start. */
  regenerates: boolean;
}

export class FirstPassage extends Experiment<PassageTuning> {
  readonly noun: string;
  override readonly isRatio: boolean;
  private readonly regeneration?: RegenerationState;
  /** The weight of the latest path if it came to the end, and 0 if it came back to its start. */
  private readonly divisors = new Float64Array(1);
  private readonly query: RewardQuery;
  private readonly reward: () => number;
  private readonly hasEnded: () => boolean;
  private readonly isForAllTime: boolean;
  /** The events that a replication may take. */
  private readonly longest: number;
  private readonly sums: Float64Array;

  constructor(input: ExperimentInput) {
    const query = input.queries[0] as RewardQuery;
    const { until } = query;
    super(
      input,
      query.kind === 'reach'
        ? { crossingLevels: [{ term: query.reward, values: [query.level] }], watched: until ? [until] : [] }
        : { rewards: [query.reward], watched: until ? [until] : [] },
    );
    this.query = query;
    this.reward = this.simulator.compile(query.reward);
    this.hasEnded = this.endOn(this.simulator);
    this.isForAllTime = query.kind === 'accumulated' && until?.kind === 'constant';
    this.longest = Math.min(this.searchBudget, this.isForAllTime ? EVENTS_TO_HALT : Infinity);
    this.sums = new Float64Array(this.simulator.accumulators.layout.length);
    const starts =
      this.biased && !this.net.definition.places.some(({ fluid }) => fluid) ? startingMarkings(this.net) : [];
    this.isRatio = starts.length === 1;
    this.noun = this.isRatio ? 'cycles' : 'replications';
    this.regeneration = this.isRatio ? new RegenerationState(this.net, 0) : undefined;
    this.regeneration?.set(starts[0]);
  }

  tune(onProgress?: OnProgress): PassageTuning {
    let [isEndless, regenerates] = [false, false];
    const cost = this.measureCost(() => {
      isEndless = !this.replicate(!this.isForAllTime, onProgress);
      regenerates ||= this.isRatio && this.divisors[0] === 0;
      return !isEndless;
    });
    const why = this.isForAllTime
      ? 'Its total over all time may well be infinite: give the analysis a time.'
      : 'The end may never come, or be too rare to simulate.';
    const failure = `A replication had not ended after ${formatCount(Math.round(this.longest))} events. ${why}`;
    return { cost, paths: 0, notes: [], regenerates, failure: isEndless ? failure : undefined };
  }

  run({ regenerates }: PassageTuning, runs: number, summary: Summary): void {
    for (let run = 0; run < runs && summary.cutOff === 0; run++) {
      if (!this.replicate(regenerates)) summary.cutOff++;
      if (!regenerates) this.divisors[0] = 1;
      this.record(summary, this.isRatio ? this.divisors : undefined);
    }
  }

  protected override scope(simulator: Simulator, tuning: PassageTuning): PathScope {
    const [hasArrived, reward] = [this.endOn(simulator), simulator.compile(this.query.reward)];
    const hasEnded = (): boolean => hasArrived() || (simulator.isDead && !this.accruesForever(reward));
    const observe = (follow: () => void): Stretch => {
      const { accumulators } = simulator;
      accumulators.drainInto(this.sums, 0);
      follow();
      accumulators.drainInto(this.sums.fill(0), 1);
      return { totals: Float64Array.of(this.sums[accumulators.layout.reward]) };
    };
    return { ...super.scope(simulator, tuning), hasEnded, ...(this.query.kind === 'accumulated' && { observe }) };
  }

  private endOn(simulator: Simulator): () => boolean {
    const { query } = this;
    const until = simulator.compile(query.until ?? constant(0));
    if (query.kind !== 'reach') return () => until() !== 0;
    const read = simulator.compile(query.reward);
    return () => hasReached(read(), query.level) || until() !== 0;
  }

  /** False if the replication had to be cut off. */
  private replicate(regenerates: boolean, onProgress?: OnProgress): boolean {
    const { simulator, sums, values, query } = this;
    const regeneration = regenerates ? this.regeneration : undefined;
    const maxEvents = simulator.events + this.longest;
    const accumulates = query.kind === 'accumulated';
    simulator.restart();
    sums.fill(0);
    let [isDead, isBack] = [false, false];
    let nextProgress = simulator.events + PROGRESS_EVENTS;
    while (!isDead && !isBack && !this.hasEnded() && simulator.events < maxEvents) {
      isDead = simulator.stepToTangible(Infinity) === DEAD;
      if (regeneration) isBack = !isDead && regeneration.isCurrent() && simulator.schedule.clocks.areFresh();
      if (this.biased && accumulates) simulator.accumulators.drainInto(sums, simulator.weight);
      if (simulator.events < nextProgress) continue;
      nextProgress += PROGRESS_EVENTS;
      onProgress?.({ stage: 'Following a first replication', detail: `${formatCount(simulator.events)} events` });
    }
    simulator.accumulators.drainInto(sums, 1);
    this.divisors[0] = isBack ? 0 : simulator.weight;
    if (query.kind === 'reach') values[0] = hasReached(this.reward(), query.level) ? simulator.weight : 0;
    else
      values[0] =
        isDead && this.accruesForever() ? this.reward() * Infinity : sums[simulator.accumulators.layout.reward];
    return simulator.events < maxEvents;
  }

  /** Absorption is the end when no other is given. A reward that has decayed to nothing accrues nothing. */
  private accruesForever(reward = this.reward): boolean {
    const { query } = this;
    return query.kind === 'accumulated' && query.until !== undefined && Math.abs(reward()) > 1e-90;
  }
}
