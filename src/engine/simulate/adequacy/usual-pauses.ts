// Follows one true path to see for how long each transition may pause in the ordinary course of things, as a server
// does at night or in an outage. The path goes on from where it stopped, so it shows the same whenever it is asked.
import { WAITED, type PathSnapshot } from '../kernel/simulator.ts';
import type { RecoveryContext } from './recovery.ts';

const MOST_EVENTS_PER_LOOK = 1e4;

/** Transitions are known by their classes. */
export class UsualPauses {
  private readonly context: RecoveryContext;
  private readonly interval: number;
  private readonly longest: Float64Array;
  private readonly secondLongest: Float64Array;
  /** The time of the latest look that found the transition to have fired. */
  private readonly since: Float64Array;
  private path: PathSnapshot;
  private events = 0;

  /** The path begins with the simulator's present stream, and is looked at about once in `interval`. */
  constructor(context: RecoveryContext, interval: number) {
    const { length } = context.classes.members;
    this.context = context;
    this.interval = interval;
    [this.longest, this.secondLongest, this.since] = [0, 1, 2].map(() => new Float64Array(length));
    this.begin();
    this.path = context.simulator.save();
  }

  /** Whether, within so many events, each group has a transition that has paused for this long twice. */
  includes(groups: number[][], duration: number, events: number): boolean {
    const { simulator } = this.context;
    const isSeen = (): boolean => groups.every((group) => group.some((t) => this.secondLongest[t] >= duration));
    if (!isSeen() && this.events < events) {
      simulator.restore(this.path);
      while (!isSeen() && this.events < events) this.goOn();
      this.path = simulator.save();
    }
    return isSeen();
  }

  private begin(): void {
    const { simulator, scope } = this.context;
    scope.begin();
    simulator.passVanishing();
    this.since.fill(simulator.time);
  }

  private goOn(): void {
    const { simulator, scope, classes } = this.context;
    const { longest, secondLongest, since } = this;
    const [first, nextLook, before] = [
      simulator.events,
      simulator.time + this.interval,
      classes.pool(simulator.firingCounts),
    ];
    let isOver = false;
    while (!isOver && simulator.time <= nextLook && simulator.events - first < MOST_EVENTS_PER_LOOK)
      isOver = scope.hasEnded() || simulator.stepToTangible(Infinity) <= WAITED;
    this.events += Math.max(1, simulator.events - first);
    classes.pool(simulator.firingCounts).forEach((count, t) => {
      if (count === before[t] && !isOver) return;
      const pause = simulator.time - since[t];
      secondLongest[t] = Math.max(secondLongest[t], Math.min(longest[t], pause));
      longest[t] = Math.max(longest[t], pause);
      since[t] = simulator.time;
    });
    if (isOver) this.begin();
  }
}
