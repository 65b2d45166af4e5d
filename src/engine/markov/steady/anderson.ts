// Anderson acceleration of a fixed-point iteration that is nearly linear, restarted when its memory is full: of the
// recent iterates it takes the combination whose steps cancel best, by least squares on an updated QR factorization.
// Source: Anderson (1965), as described in the NAG Library's document for c05mdc.

import { addScaled, dot, scale } from '../vectors.ts';

/** A new direction that adds less than this to the earlier ones would only amplify noise. */
export const INDEPENDENCE = 1e-7;
const HISTORY_NUMBERS = 4e7;

export class Anderson {
  private readonly depth: number;
  /** Orthonormal changes in the step, each with the change in the output that goes with it. */
  private basis: { step: Float64Array; output: Float64Array }[] = [];
  private last?: { step: Float64Array; output: Float64Array };

  /** For vectors of this size. */
  constructor(size: number) {
    this.depth = Math.max(3, Math.min(20, Math.floor(HISTORY_NUMBERS / (2 * size))));
  }

  restart(): void {
    this.basis = [];
    this.last = undefined;
  }

  /** The next input, given the iteration's output and its step in the norm that matters. It keeps both arrays. */
  next(output: Float64Array, step: Float64Array): Float64Array {
    if (this.basis.length === this.depth) this.basis = [];
    if (this.last) this.extend(addScaled(this.last.step, step, -1), addScaled(this.last.output, output, -1));
    this.last = { step, output };
    const mixed = output.slice();
    for (const direction of this.basis) addScaled(mixed, direction.output, -dot(direction.step, step));
    return mixed;
  }

  private extend(step: Float64Array, output: Float64Array): void {
    const before = Math.sqrt(dot(step, step));
    for (const direction of this.basis) {
      const overlap = dot(direction.step, step);
      addScaled(step, direction.step, -overlap);
      addScaled(output, direction.output, -overlap);
    }
    const length = Math.sqrt(dot(step, step));
    if (length > INDEPENDENCE * before)
      this.basis.push({ step: scale(step, 1 / length), output: scale(output, 1 / length) });
    else this.basis = [];
  }
}
