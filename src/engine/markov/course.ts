import { LongRun } from './long-run.ts';
import { stoppedAt, type Process } from './process.ts';
import type { Solved, Solving } from './solving.ts';
import { Trajectory } from './transient/trajectory.ts';
import { sameEntries } from './vectors.ts';

/** A process and where it starts, with the solutions found so far. */
export class Course {
  readonly process: Process;
  readonly longRun: LongRun;
  private readonly initial: Solved;
  private readonly solving: Solving;
  private knownTrajectory?: Trajectory;
  private lastStopped?: { stops: Uint8Array; course: Course };

  constructor(process: Process, initial: Solved, solving: Solving, guess?: Float64Array) {
    this.process = process;
    this.initial = initial;
    this.solving = solving;
    this.longRun = new LongRun(process, initial, solving, guess);
  }

  get trajectory(): Trajectory {
    const { process, initial, solving } = this;
    const findLimit = (finer: Solving): Solved => new LongRun(process, initial, finer).limit;
    return (this.knownTrajectory ??= new Trajectory(process, initial, solving, findLimit));
  }

  from(initial: Solved): Course {
    return new Course(this.process, initial, this.solving);
  }

  /** The same course, ending in the states marked with 1. */
  stoppedAt(stops: Uint8Array): Course {
    if (this.lastStopped && sameEntries(this.lastStopped.stops, stops)) return this.lastStopped.course;
    const process = stoppedAt(this.process, stops);
    const course = process === this.process ? this : new Course(process, this.initial, this.solving);
    this.lastStopped = { stops, course };
    return course;
  }
}
