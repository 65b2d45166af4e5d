// Follows a true path back to the net's usual behaviour: until each place is within its usual range, and each
// transition that fires regularly has fired again. The way there is a series of stalls, in which it gets no nearer.
import { WAITED, type Simulator } from '../kernel/simulator.ts';
import type { CopyClasses } from './copy-classes.ts';
import type { PathScope } from './untimed.ts';

/** A true path of so many events, and so many more for each transition, shows which of them fire regularly. */
const CONTROL_EVENTS = 1000;
const CONTROL_EVENTS_EACH = 30;
const REGULAR_FIRINGS = 5;

export interface RecoveryContext {
  simulator: Simulator;
  classes: CopyClasses;
  scope: PathScope;
  /** How many events stand for one of a small net. */
  stride: number;
  /** By class of places: the tokens by which it is now outside its usual range. */
  excess(place: number): number;
}

/** What a path has yet to do, by classes. */
export interface Remainder {
  places: { place: number; excess: number }[];
  transitions: number[];
}

export const isRecovered = ({ places, transitions }: Remainder): boolean => places.length + transitions.length === 0;

export class Recovery {
  /** The usual time between two firings of a regular transition. NaN if nothing happens. */
  readonly usualWait: number;
  private readonly context: RecoveryContext;
  private places: number[];
  private transitions: number[];

  /** What a usual path does not do within `patience` events is asked of no path, since a count may drift. */
  constructor(context: RecoveryContext, places: number[], patience: number) {
    const { simulator, scope, classes, stride } = context;
    scope.begin();
    simulator.passVanishing();
    const [began, first, before] = [simulator.time, simulator.events, classes.pool(simulator.firingCounts)];
    const last = first + stride * (CONTROL_EVENTS + CONTROL_EVENTS_EACH * before.length);
    while (simulator.events < last && !scope.hasEnded() && simulator.stepToTangible(Infinity) > WAITED);
    const after = classes.pool(simulator.firingCounts);
    this.context = context;
    this.places = places;
    this.transitions = [...after.keys()].filter((t) => after[t] - before[t] >= REGULAR_FIRINGS);
    this.usualWait = (Math.max(1, this.transitions.length) * (simulator.time - began)) / (simulator.events - first);

    let left = this.remainder();
    for (const end = simulator.events + patience; !isRecovered(left);) {
      const next = this.stall(left, end - simulator.events);
      if (!next) break;
      left = next;
    }
    this.places = places.filter((one) => !left.places.some(({ place }) => place === one));
    this.transitions = this.transitions.filter((t) => !left.transitions.includes(t));
  }

  /** Of a path that starts now. */
  remainder(): Remainder {
    const places = this.places.map((place) => ({ place, excess: this.context.excess(place) }));
    return { places: places.filter(({ excess }) => excess > 0), transitions: this.transitions };
  }

  /** Goes on until less remains, and gives that. Undefined if the net halts, or `patience` events pass first. */
  stall({ places, transitions }: Remainder, patience: number): Remainder | undefined {
    const { simulator, scope, classes, stride, excess } = this.context;
    const firingsOf = (t: number): number =>
      classes.members[t].reduce((total, member) => total + simulator.firingCounts[member], 0);
    const before = transitions.map(firingsOf);
    const first = simulator.events;
    while (simulator.events - first < patience) {
      let isLive = true;
      // A long stall is looked at more and more seldom.
      const nextLook = simulator.events + Math.max(stride, (simulator.events - first) / 50);
      while (isLive && simulator.events < nextLook) {
        if (scope.hasEnded()) return { places: [], transitions: [] };
        isLive = simulator.stepToTangible(Infinity) > WAITED;
      }
      const waiting = transitions.filter((t, at) => firingsOf(t) === before[at]);
      if (waiting.length < transitions.length || places.some((one) => excess(one.place) < one.excess)) {
        const nearer = places.map((one) => ({ ...one, excess: Math.min(one.excess, excess(one.place)) }));
        return { places: nearer.filter((one) => one.excess > 0), transitions: waiting };
      }
      if (!isLive && !scope.hasEnded()) break;
    }
    return undefined;
  }
}
