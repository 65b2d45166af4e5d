import type { Landmarks } from '../kernel/setup.ts';
import { WAITED, type Simulator } from '../kernel/simulator.ts';
import type { Home } from './home.ts';

/** Moves a path on and says how high it stands, for RESTART, splitting and their pilot. */
export class Climber {
  /** Whether the path has left home. Part of its state: whoever restores a path sets this too. */
  isAway = false;
  readonly simulator: Simulator;
  readonly height: () => number;
  readonly landmarks: Landmarks;
  private readonly horizon: number;
  private readonly home?: Home;

  /** With a home, a path ends when it returns there. */
  constructor(simulator: Simulator, landmarks: Landmarks, horizon: number, home?: Home) {
    this.simulator = simulator;
    this.height = simulator.net.compile(landmarks.term);
    this.landmarks = landmarks;
    this.horizon = horizon;
    this.home = home;
  }

  restart(): void {
    this.simulator.restart();
    this.isAway = false;
  }

  /** Goes to the next tangible marking or crossing. False if the path has ended instead. */
  climb(): boolean {
    if (this.simulator.stepToTangible(this.horizon) <= WAITED) return false;
    if (!this.home) return true;
    const wasAway = this.isAway;
    this.isAway = !this.home.isHere();
    return this.isAway || !wasAway;
  }
}
