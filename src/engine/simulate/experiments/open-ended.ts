import { DEAD } from '../kernel/simulator.ts';
import type { Quantity } from '../problem.ts';
import type { Summary } from '../statistics/summary.ts';
import { Experiment, hasReached, type ExperimentInput, type Tuning } from './experiment.ts';

type Open = Extract<Quantity, { kind: 'accumulated' | 'reach' }>;

/** Replications of no fixed length, for one quantity: each runs until its condition holds or nothing more can happen. */
export class OpenEnded extends Experiment {
  readonly noun = 'replications';
  private readonly quantity: Open;
  private readonly reward: () => number;
  private readonly hasEnded: () => boolean;
  private readonly sums: Float64Array;

  constructor(input: ExperimentInput) {
    const quantity = input.quantities[0] as Open;
    const until = quantity.kind === 'accumulated' ? quantity.until : undefined;
    super(
      input,
      quantity.kind === 'reach'
        ? { landmarks: [{ term: quantity.reward, values: [quantity.level] }] }
        : { rewards: [quantity.reward], watched: until ? [until] : [] },
    );
    const reward = (this.reward = this.net.compile(quantity.reward));
    const holds = until && this.net.compile(until);
    this.quantity = quantity;
    this.hasEnded =
      quantity.kind === 'reach' ? () => hasReached(reward(), quantity.level) : () => !!holds && holds() !== 0;
    this.sums = new Float64Array(this.simulator.tally.layout.length);
  }

  tune(): Tuning {
    let isEndless = false;
    const cost = this.measureCost(() => !(isEndless = !this.replicate()));
    const obstacle = `A replication had not ended after ${Math.round(this.patience)} events. The end may never come, or be too rare to simulate.`;
    return { cost, paths: 0, notes: [], obstacle: isEndless ? obstacle : undefined };
  }

  run(_: Tuning, runs: number, summary: Summary): void {
    for (let run = 0; run < runs && summary.cutOff === 0; run++) {
      if (!this.replicate()) summary.cutOff++;
      this.record(summary);
    }
  }

  /** False if the replication had to be cut off. */
  private replicate(): boolean {
    const { simulator, sums, values } = this;
    const maxEvents = simulator.events + this.patience;
    const accumulates = this.quantity.kind === 'accumulated';
    simulator.restart();
    sums.fill(0);
    let isDead = false;
    while (!isDead && !this.hasEnded() && simulator.events < maxEvents) {
      isDead = simulator.stepToTangible(Infinity) === DEAD;
      if (this.biased && accumulates) simulator.tally.drainInto(sums, simulator.weight);
    }
    simulator.tally.drainInto(sums, 1);
    if (!accumulates) values[0] = this.hasEnded() ? simulator.weight : 0;
    else values[0] = isDead && this.earnsForever() ? this.reward() * Infinity : sums[simulator.tally.layout.reward];
    return simulator.events < maxEvents;
  }

  /** Absorption is the end when no other is given. A reward that has decayed to nothing earns nothing. */
  private earnsForever(): boolean {
    const { quantity } = this;
    return quantity.kind === 'accumulated' && quantity.until !== undefined && Math.abs(this.reward()) > 1e-90;
  }
}
