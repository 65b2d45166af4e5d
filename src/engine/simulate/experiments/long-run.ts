import { binary, constant } from '../../net/term.ts';
import type { PathScope, Stretch } from '../adequacy/untimed.ts';
import { sumOfTotals } from '../kernel/accumulators.ts';
import type { CrossingLevels } from '../kernel/context.ts';
import type { Simulator } from '../kernel/simulator.ts';
import { Experiment, type ExperimentInput, type Tuning } from './experiment.ts';

/** Long-run queries, each a ratio: a total over a stretch of a path, divided by its length or its count of sojourns. */
export abstract class LongRunExperiment<Tuned extends Tuning> extends Experiment<Tuned> {
  override readonly isRatio = true;
  protected readonly divisors: Float64Array;
  /** The accumulated totals over the stretch. */
  protected readonly sums: Float64Array;
  /** Each is a sum of `widths` totals, from this one on. */
  private readonly numerators: Int32Array;
  private readonly widths: Int32Array;
  /** -1 for the length. */
  private readonly denominators: Int32Array;

  constructor(input: ExperimentInput, crossingLevels: CrossingLevels[] = []) {
    const terms = input.queries.map((query) => {
      if (query.kind === 'standard') return undefined;
      return query.kind === 'holdingTime' ? binary('!=', query.reward, constant(0)) : query.reward;
    });
    const rewards = [...new Set(terms)].filter((term) => term !== undefined);
    super(input, { rewards, crossingLevels });
    const { layout } = this.simulator.accumulators;
    const rewardOf = (column: number): number => rewards.findIndex((term) => term === terms[column]);
    this.divisors = new Float64Array(terms.length);
    this.sums = new Float64Array(layout.length);
    this.numerators = Int32Array.from(input.queries, (query, column) =>
      query.kind === 'standard' ? layout[query.measure] + query.first : layout.reward + rewardOf(column),
    );
    this.widths = Int32Array.from(input.queries, (query) => (query.kind === 'standard' ? query.count : 1));
    this.denominators = Int32Array.from(input.queries, ({ kind }, column) =>
      kind === 'holdingTime' ? layout.sojourns + rewardOf(column) : -1,
    );
  }

  protected override scope(simulator: Simulator, tuning: Tuned): PathScope {
    const observe = (follow: () => void): Stretch => {
      const began = simulator.time;
      simulator.accumulators.drainInto(this.sums, 0);
      follow();
      simulator.accumulators.drainInto(this.sums, 1);
      this.close(simulator.time - began);
      return { totals: this.values.slice(), divisors: this.divisors.slice() };
    };
    return { ...super.scope(simulator, tuning), observe };
  }

  /** Turns `sums` into `values` and `divisors`, and clears them for the next stretch. */
  protected close(length: number): void {
    const { sums, values, divisors, numerators, widths, denominators } = this;
    for (let column = 0; column < values.length; column++) {
      values[column] = sumOfTotals(sums, numerators[column], widths[column]);
      divisors[column] = denominators[column] < 0 ? length : sums[denominators[column]];
    }
    sums.fill(0);
  }
}
