/** The pilot looks at this many batches, and halves their number by joining pairs each time it doubles their length. */
export const PILOT_BATCHES = 128;
/** Over three standard errors of an estimate from that many batches. */
const CORRELATED = 0.3;
const TRENDING = 0.9;
/** A spread below this share of the mean is of no account. */
const FLAT = 1e-6;

/** Batch means of a pilot run, by column, and whether neighbours in time are still alike. */
export class PilotBatches {
  private batches: Float64Array[] = [];
  private readonly columns: number[];

  constructor(columns: number[]) {
    this.columns = columns;
  }

  get isFull(): boolean {
    return this.batches.length === PILOT_BATCHES;
  }

  add(values: Float64Array): void {
    this.batches.push(Float64Array.from(this.columns, (column) => values[column]));
  }

  joinPairs(): void {
    const { batches } = this;
    this.batches = Array.from({ length: batches.length / 2 }, (_, pair) =>
      batches[2 * pair].map((value, at) => value + batches[2 * pair + 1][at]),
    );
  }

  areIndependent(): boolean {
    return this.columns.every((_, at) => !(this.correlation(at) > CORRELATED));
  }

  /** The columns that rise or fall all through the run. */
  trending(): number[] {
    return this.columns.filter((_, at) => this.correlation(at) > TRENDING);
  }

  /** At lag 1, by von Neumann's ratio. */
  private correlation(at: number): number {
    const series = this.batches.map((batch) => batch[at]);
    const mean = series.reduce((sum, value) => sum + value, 0) / series.length;
    const squares = series.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    const steps = series.slice(1).reduce((sum, value, before) => sum + (value - series[before]) ** 2, 0);
    return squares > series.length * (FLAT * mean) ** 2 ? 1 - steps / (2 * squares) : 0;
  }
}
