import { Drift } from './flows.ts';

const SWEEPS = 100;

/**
 * Levels that are pushed back to a threshold from both sides. Rather than chatter, each stays on it, and the flows
 * on and beside the threshold are mixed in the proportion that keeps it there: Filippov's sliding motion.
 */
export class Sliding {
  count = 0;
  private readonly fluidPlaces: readonly number[];
  private readonly places: Int32Array;
  private readonly shares: Float64Array;
  /** For each sliding level: what its stepping off the threshold adds to the drift. Made when first needed. */
  private readonly effects: Drift[] = [];

  constructor(fluidPlaces: readonly number[]) {
    this.fluidPlaces = fluidPlaces;
    this.places = new Int32Array(fluidPlaces.length);
    this.shares = new Float64Array(fluidPlaces.length);
  }

  add(place: number, on: Drift, beside: Drift): void {
    const effect = (this.effects[this.count] ??= new Drift(on.velocity.length));
    for (const other of this.fluidPlaces) {
      effect.velocity[other] = beside.velocity[other] - on.velocity[other];
      effect.slope[other] = beside.slope[other] - on.slope[other];
    }
    this.shares[this.count] = 0;
    this.places[this.count++] = place;
  }

  /** Turns the drift on the thresholds into the mixture. Several levels share out their effects by Gauss-Seidel. */
  mix(drift: Drift): void {
    const { places, shares, effects } = this;
    for (let sweep = 0, change = 1; sweep < SWEEPS && change > 1e-15; sweep++) {
      change = 0;
      for (let at = 0; at < this.count; at++) {
        const wanted = shares[at] - drift.velocity[places[at]] / effects[at].velocity[places[at]];
        const step = Math.min(1, Math.max(0, wanted)) - shares[at];
        for (const place of this.fluidPlaces) {
          drift.velocity[place] += step * effects[at].velocity[place];
          drift.slope[place] += step * effects[at].slope[place];
        }
        shares[at] += step;
        change += Math.abs(step);
      }
    }
    for (let at = 0; at < this.count; at++) if (shares[at] > 0 && shares[at] < 1) drift.velocity[places[at]] = 0;
  }
}
