import { Fault } from '../fault.ts';

/** Lines and columns count from 1. `start` and `end` are offsets in the file's text. */
export interface Position {
  file: string;
  line: number;
  column: number;
  start: number;
  end: number;
}

export interface Diagnostic extends Position {
  severity: 'error' | 'warning';
  message: string;
}

/** Abandons the statement or declaration that is being read. */
export class SourceError extends Error {
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}

const MAX_DIAGNOSTICS = 100;

export class Diagnostics {
  readonly list: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private readonly counts = { error: 0, warning: 0 };

  error(message: string, position: Position): void {
    this.add('error', message, position);
  }

  warn(message: string, position: Position): void {
    this.add('warning', message, position);
  }

  /** Runs `work`, and tells whether it ended without a source error. */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.error(error.message, error.position);
      return false;
    }
  }

  private add(severity: Diagnostic['severity'], message: string, { file, line, column, start, end }: Position): void {
    const key = `${file}:${start}:${message}`;
    if (this.seen.has(key) || this.counts[severity]++ >= MAX_DIAGNOSTICS) return;
    this.seen.add(key);
    this.list.push({ severity, message, file, line, column, start, end });
  }
}

/** For example `queue.c:3:9: warning: ...`. */
export function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

export function faultAt(message: string, { file, line, column }: Position): Fault {
  return new Fault(message, { source: { file, line, column } });
}

/** Throws the first error, if there is one. */
export function throwFirstError(diagnostics: readonly Diagnostic[]): void {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw faultAt(error.message, error);
}

/** Engines report an exhausted call stack in different ways. There may be too little of it left to compile a pattern. */
export function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.name === 'InternalError' || (error instanceof RangeError && error.message.includes('call stack'));
}
