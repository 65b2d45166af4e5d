/** Why the decision diagrams give no answer. The message is a clause, such as "the net has a fluid place". */
export class Declined extends Error {}

/** The work that was granted is used up. What is finished stays cached, so the same call can go on with more. */
export class OutOfWork extends Error {}

/** Why work on a diagram ended with this error. An error of any other kind is thrown again. */
export function asDeclined(error: unknown): Declined {
  if (error instanceof Declined) return error;
  if (error instanceof OutOfWork) return new Declined('it would take too long');
  // Browsers differ in what they throw when the call stack or the memory runs out.
  if (error instanceof RangeError || (error instanceof Error && error.name === 'InternalError'))
    return new Declined('the diagram is too deep or too large for this machine');
  throw error;
}

const STEPS_BETWEEN_REPORTS = 1 << 20;

/**
 * Counts the work and the memory of one diagram. A step is about one edge visited, and a second holds some 1e7, so
 * every choice that follows from it is the same on every machine.
 */
export class Meter {
  steps = 0;
  bytes = 0;
  mostBytes: number;
  /** Called now and then while work is done. */
  report?: () => void;
  private mostSteps = Infinity;
  private nextCheck = 0;

  constructor(mostBytes: number, report?: () => void) {
    this.mostBytes = mostBytes;
    this.report = report;
  }

  /** Allows so many steps from now on. */
  grant(steps: number): void {
    this.mostSteps = this.steps + steps;
    this.nextCheck = Math.min(this.mostSteps, this.steps + STEPS_BETWEEN_REPORTS);
  }

  spend(steps: number): void {
    if ((this.steps += steps) > this.nextCheck) this.check();
  }

  /** To be called before the memory is taken. */
  allocate(bytes: number): void {
    if (this.bytes + bytes > this.mostBytes) throw new Declined('the diagram does not fit the memory budget');
    this.bytes += bytes;
  }

  /** A copy with room for `length` entries. */
  grown(array: Int32Array, length: number): Int32Array {
    const capacity = Math.max(length, Math.ceil(array.length * 1.6));
    this.allocate(4 * capacity);
    const copy = new Int32Array(capacity);
    copy.set(array);
    this.bytes -= array.byteLength;
    return copy;
  }

  private check(): void {
    if (this.steps > this.mostSteps) throw new OutOfWork();
    this.nextCheck = Math.min(this.mostSteps, this.steps + STEPS_BETWEEN_REPORTS);
    this.report?.();
  }
}
