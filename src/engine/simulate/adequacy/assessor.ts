import { constantOf } from '../../net/fold.ts';
import { placesRead } from '../../net/reads.ts';
import { elementsOf, kindOf, type Query } from '../../query.ts';
import type { Experiment, Tuning } from '../experiments/experiment.ts';
import type { IntervalEstimate } from '../problem.ts';
import { estimate, type Sample } from '../statistics/estimate.ts';
import { unseenBound } from '../statistics/quantiles.ts';
import { DIVISOR_MEAN, DIVISOR_SQUARES, FIELDS, hasSoundWeights } from '../statistics/summary.ts';
import { doubtAbout, isLongRun, type Doubt } from './doubts.ts';
import type { Probes } from './probes.ts';

/** A relative error above this shows that fewer than about 60 weighted paths count. */
const ROUGH = 0.25;
const VERY_LONG = 1e100;

/** Turns an experiment's observations into estimates, and says what they leave in doubt. */
export class Assessor {
  /**
   * With this many firings behind an estimate, its interval allows for them by itself. A run to an error needs more,
   * since it tends to stop just when it has seen too little spread.
   */
  readonly enoughFirings: number;
  private readonly experiment: Experiment;
  private readonly tuning: Tuning;
  private readonly hasFixedRuns: boolean;
  private drifting?: number[];
  private known?: Probes;
  private knownFromStart?: Probes;

  constructor(experiment: Experiment, tuning: Tuning, hasFixedRuns: boolean) {
    this.enoughFirings = hasFixedRuns ? 50 : 100;
    this.hasFixedRuns = hasFixedRuns;
    this.experiment = experiment;
    this.tuning = tuning;
  }

  /** A reward that never varied is `unobserved`, as one that was always 0 is, unless it cannot vary. */
  estimate(sample: Sample, column: number): IntervalEstimate {
    const query = this.experiment.asked[column];
    const { isFlat, ...found } = estimate(sample, column, {
      scale: kindOf(query) === 'cumulative' ? query.time : 1,
      isComplement: query !== this.experiment.queries[column],
      isChance: () => this.isChance(column),
    });
    if (!isFlat || !sample.isRandom) return found;
    if (query.kind === 'standard') {
      if (found.error !== 0 || !this.canVary(query, column)) return found;
      const error = unseenBound(sample.confidence, sample.total.runs);
      return { ...found, error, interval: [found.value * (1 - error), found.value * (1 + error)] };
    }
    const { probes, experiment } = this;
    const slot = probes.slots[column];
    if (constantOf(query.reward, experiment.simulator.net.definition.parameters) !== undefined) return found;
    const { low, high } = probes.usual();
    if ((low[slot] < high[slot] && !this.isCertain(column, found)) || probes.isConstant(column)) return found;
    return { ...found, status: 'unobserved', note: `${found.note} Any other value is too rare to have been seen.` };
  }

  /** Whether the estimate is of a chance, and nothing but 0 or nothing but 1 has been seen. */
  isCertain(column: number, { value }: IntervalEstimate): boolean {
    return value === 0 || (Math.abs(value - 1) < 1e-12 && this.isChance(column));
  }

  /** `firings` are by class. */
  doubt(sample: Sample, firings: Float64Array, column: number, found: IntervalEstimate): Doubt | undefined {
    const { experiment, enoughFirings } = this;
    const { total, isRatio, noun } = sample;
    const query = experiment.asked[column];
    if (!hasSoundWeights(total)) {
      const mean = (total.weights / total.runs).toPrecision(2);
      return {
        note: `The likelihood ratios average ${mean}, not 1: the sampling distributions seldom produce the net's usual paths. Bias them less.`,
      };
    }
    const divisor = isRatio ? total.runs * total.moments[FIELDS * column + DIVISOR_MEAN] : total.runs;
    const isPassage = query.kind === 'accumulated' || query.kind === 'reach';
    if (isPassage && isRatio && divisor ** 2 < enoughFirings * total.moments[FIELDS * column + DIVISOR_SQUARES])
      return { note: `The end came in too few of the ${total.runs} ${noun}.` };
    if (this.hasFixedRuns && this.tuning.failureShare && found.error! > ROUGH)
      return { note: 'It rests on a few paths of great weight, so automatic biasing does not suit it.' };
    // Replications with no randomness are exact.
    if (!sample.isRandom && !isLongRun(query)) return undefined;
    // Wilson's interval allows for a rare outcome by itself.
    const isTrial = !isLongRun(query) && !experiment.isWeighted && ['expected', 'reach'].includes(kindOf(query));
    if (isTrial && found.status === 'converged' && this.isWithinUnit(column)) return undefined;
    const { value, interval, error = 0 } = found;
    const isChance = this.isChance(column);
    const claim = {
      column,
      query,
      value,
      halfWidth: found.status === 'unobserved' ? 0 : Math.max(value - interval[0], interval[1] - value),
      divisor,
      firings,
      leastFirings: isRatio ? enoughFirings : Math.min(enoughFirings, total.runs / 2),
      // Weighted paths seek rare markings out, and a chance that was never observed has its bound.
      allowsForJumps: experiment.isWeighted || (isChance && found.status === 'unobserved'),
      isChance,
      isComplement: query !== experiment.queries[column],
      isRandom: sample.isRandom,
      drifting: (this.drifting ??= this.driftingPlaces()),
    };
    const doubt = doubtAbout(claim, this.probes);
    if (doubt || query.kind !== 'expected' || found.status !== 'converged' || error === 0 || !this.fromStart)
      return doubt;
    // Each batch shows one outcome of the net's start, as a replication's average over a very long time does.
    const outcome = {
      query: { ...query, kind: 'timeAveraged', time: VERY_LONG } as const,
      divisor: total.runs,
      leastFirings: Math.min(enoughFirings, total.runs / 2),
    };
    return doubtAbout({ ...claim, ...outcome }, this.fromStart);
  }

  /** Whether it is a measure of the model's own that lies between 0 and 1. */
  isChance(column: number): boolean {
    const { kind } = this.experiment.asked[column];
    return ['expected', 'timeAveraged', 'reach'].includes(kind) && this.isWithinUnit(column);
  }

  /** Of a standard measure that was the same in every observation. */
  private canVary(query: Extract<Query, { kind: 'standard' }>, column: number): boolean {
    if (query.measure === 'mean' || query.measure === 'nonempty') {
      const [{ low, high }, slot] = [this.probes.survey().ranges, this.probes.slots[column]];
      return low[slot] < high[slot];
    }
    const terms = elementsOf(query).flatMap((transition) => [
      { kind: 'enabled', transition } as const,
      { kind: 'rate', transition } as const,
    ]);
    const read = placesRead(this.experiment.simulator.net.definition, terms);
    return !isLongRun(query) && (!read || [...read].length > 0);
  }

  private driftingPlaces(): number[] {
    const { asked, classes } = this.experiment;
    const places = (this.tuning.drifting ?? []).flatMap((at) =>
      asked[at].kind === 'standard' ? elementsOf(asked[at]) : [],
    );
    return [...new Set(places.map((place) => classes.placeOf[place]))];
  }

  private isWithinUnit(column: number): boolean {
    const slot = this.probes.slots[column];
    const query = this.experiment.asked[column];
    if (query.kind === 'reach') return true;
    if (query.kind === 'standard' && query.measure !== 'mean') return query.count === 1;
    const { low, high } = (this.fromStart ?? this.probes).survey().ranges;
    return low[slot] >= 0 && high[slot] === 1;
  }

  /** Where each batch has a path of its own: the probes of what comes before the batch. */
  private get fromStart(): Probes | undefined {
    if (this.experiment.noun !== 'batches' || this.tuning.paths > 0) return undefined;
    return (this.knownFromStart ??= this.experiment.probes());
  }

  private get probes(): Probes {
    this.experiment.simulator.net.attach();
    return (this.known ??= this.experiment.probes(this.tuning));
  }
}
