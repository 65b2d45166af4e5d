/** Where a fault lies. Every field is plain data, so that it can cross to another thread. */
export interface FaultDetails {
  /** Name of the place, transition, parameter or measure at fault. */
  element?: string;
  source?: { file: string; line: number; column: number };
  /** Tokens by place index, when the fault concerns a marking. */
  marking?: number[];
  /** Names of the transitions whose firing leads from the initial marking to `marking`. */
  trace?: string[];
}

/** A fault in what the user gave us. Its message is shown as it is, with no stack trace. */
export class Fault extends Error {
  override readonly name: string = 'Fault';
  readonly details: FaultDetails;

  constructor(message: string, details: FaultDetails = {}) {
    super(message);
    this.details = details;
  }
}

export interface FaultReport extends FaultDetails {
  message: string;
}

export function describeFault(error: unknown): FaultReport {
  if (error instanceof Fault) return { message: error.message, ...error.details };
  return { message: error instanceof Error ? error.message : String(error) };
}
