// Estimates how far an iteration is from its limit, on the assumption that its steps shrink geometrically.

/** Steps this small are rounding noise, and no longer shrink. */
const NOISE = 64 * Number.EPSILON;

/** The rate is measured, and may be about to slow. */
export const MARGIN = 2;

export class ConvergenceMonitor {
  private readonly steps: number[] = [];

  get count(): number {
    return this.steps.length;
  }

  record(step: number): void {
    this.steps.push(Number.isNaN(step) ? Infinity : step);
  }

  /** The sum of all steps to come, if they go on shrinking as they have. A slower mode may still hide under them. */
  get remaining(): number {
    const { steps } = this;
    const last = steps.at(-1) ?? Infinity;
    if (last <= NOISE) return last;
    const rate = this.rate();
    if (!(rate < 1)) return Infinity;
    // One step can be small by luck when the error swings.
    const step = Math.max(last, rate * steps[steps.length - 2]);
    return MARGIN * step * Math.max(1, rate / (1 - rate));
  }

  /** How many more iterations it should take to bring `remaining` down to the tolerance. */
  needed(tolerance: number): number {
    const { remaining } = this;
    if (remaining <= tolerance) return 0;
    return remaining < Infinity ? Math.log(tolerance / remaining) / Math.log(this.rate()) : Infinity;
  }

  /** The mean factor by which steps have shrunk of late. */
  private rate(): number {
    const { steps } = this;
    const span = Math.min(steps.length - 1, Math.max(4, steps.length >> 2));
    return span < 2 ? NaN : (steps[steps.length - 1] / steps[steps.length - 1 - span]) ** (1 / span);
  }
}
