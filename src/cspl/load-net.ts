import type { NetDefinition } from '../engine/net/definition.ts';
import { Fault } from '../lang/fault.ts';
import { compileProgram, type ProgramSource } from './compile-program.ts';
import { completeHost, MemoryFolder, withInputs, type ProgramHost } from './host.ts';
import type { Implementation } from './implementation.ts';
import { ProgramRun } from './program-run.ts';
import { PRINTING, SOLVING } from './spnp/functions.ts';

export interface LoadSettings {
  /** Its folder is read and never written. */
  host?: Partial<ProgramHost>;
  inputs?: readonly string[];
  set?: Record<string, number>;
  name?: string;
}

/** A call that `ac_final` made, with the program's numeric globals at that moment. */
export interface RecordedCall {
  name: string;
  /** Strings as text, and functions as pointers for `Machine.functionAt`. */
  args: (number | string)[];
  globals: Map<string, number>;
}

// A loop that waits for a measure to change never ends on the stand-in values.
const MAX_RECORDED_CALLS = 50_000;
const STAND_IN_VALUE = 0.5;

class RecordingEnded extends Error {}

/** Runs `options`, `net` and `ac_init`, and writes no file. */
export function loadProgram(source: ProgramSource, { host, inputs = [], set, name }: LoadSettings = {}): ProgramRun {
  const folder = new MemoryFolder([], host?.folder ?? readOnlyFolder(source));
  const read = (file: string): string | undefined => folder.writtenText(file) ?? source.read(file);
  const settings = { host: withInputs(completeHost({ ...host, folder }), inputs), set, name };
  const run = new ProgramRun({ ...source, read }, compileProgram(source), settings);
  run.declare();
  if (run.exitCode !== undefined)
    throw new Fault(`The program called exit(${run.exitCode}) before its net was complete.`);
  return run;
}

/** A program's net as its first `solve` sees it. */
export function loadNet(source: ProgramSource, settings?: LoadSettings): NetDefinition {
  const run = loadProgram(source, settings);
  const hasUnbound = (): boolean => run.parameterValues().includes(undefined);
  if (hasUnbound()) record(run, 'ac_final', (name) => name !== 'solve');
  if (hasUnbound()) record(run, 'ac_reach', () => true);
  run.checkBound();
  return run.defineNet().definition;
}

/**
 * Runs `ac_final` and solves nothing: each measure that it uses comes back as 0.5. `complete` is false if it did not
 * reach its end on such values.
 */
export function recordMeasures(run: ProgramRun): { calls: RecordedCall[]; complete: boolean } {
  const { machine, compiled } = run.program;
  const numeric = [...compiled.compilation.globals.values()].filter(({ kind }) => kind !== 'other');
  const calls: RecordedCall[] = [];
  const complete = record(run, 'ac_final', (name, args) => {
    const globals = new Map(numeric.map((global) => [global.name, machine.readGlobal(global.name)]));
    return calls.push({ name, args, globals }) < MAX_RECORDED_CALLS;
  });
  return { calls, complete };
}

/** Calls a function with stand-ins for solving and printing, for as long as `see` says to go on. */
function record(run: ProgramRun, entry: string, see: (name: string, args: (number | string)[]) => boolean): boolean {
  const { program } = run;
  const real = program.implementations;
  let count = 0;
  const standIns = [...SOLVING, ...PRINTING, { name: 'bind' }].map(({ name }): [string, Implementation] => [
    name,
    (...args) => {
      if (!see(name, args) || ++count > MAX_RECORDED_CALLS) throw new RecordingEnded();
      return name === 'bind' ? real.bind(...args) : STAND_IN_VALUE;
    },
  ]);
  program.implementations = { ...real, ...Object.fromEntries(standIns) };
  try {
    run.call(entry);
    return run.exitCode === undefined;
  } catch (error) {
    if (error instanceof RecordingEnded || error instanceof Fault) return false;
    throw error;
  } finally {
    program.implementations = real;
  }
}

function readOnlyFolder(source: ProgramSource): Pick<ProgramHost['folder'], 'read'> {
  return {
    read(name) {
      const text = source.read(name);
      return text === undefined ? undefined : new TextEncoder().encode(text);
    },
  };
}
