/** What a method came to. */
export interface Attempt {
  vector: Float64Array;
  /** The estimated relative error of each entry; Infinity if there is no telling. */
  error: number;
  iterations: number;
}

/** A way to solve the balance equations of one irreducible chain. Undefined means that it declined to try. */
export interface Method {
  name: string;
  /** The distribution x with x Q = 0. */
  stationary(guess?: Float64Array): Attempt | undefined;
  /**
   * The y with y Q = -source that sums to 0, for a source that sums to 0. The error of an entry is relative to its own
   * size plus its share, by the stationary distribution, of the size of all.
   */
  respond(source: Float64Array, stationary: Float64Array, tolerance: number): Attempt | undefined;
}
