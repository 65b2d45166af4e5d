import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { readModel, type Imported, type ReadOptions } from '../formats/index.ts';
import { checkFileSize } from '../formats/text/index.ts';
import { pastLimit } from '../lang/limits.ts';
import { ModelError } from '../lang/model-error.ts';
import { importNotes, isImportNote } from '../model/import-warnings.ts';
import type { OnProgress } from '../model/report.ts';
import { measureSchema, type Model } from '../model/schema.ts';
import type { SettingsOverrides } from '../solvers/settings.ts';
import { applyOverrides, type RunRequest } from '../study/run/request.ts';
import { readStandardInput, STANDARD_INPUT, STANDARD_INPUT_NAME } from './standard-input.ts';
import type { JsonOutput } from './json-output.ts';
import { UsageError, type AnalysisFlags, type CommonOptions } from './options.ts';

export { lazyPool } from './lazy-pool.ts';
export { UsageError, type AnalysisFlags, type CommonOptions } from './options.ts';

const FILE_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};
const PROGRESS_INTERVAL_MS = { terminal: 200, log: 10_000 };

export function readBytes(file: string, megabytes?: number): Uint8Array {
  if (file === STANDARD_INPUT) return readStandardInput(megabytes);
  try {
    checkFileSize(file, statSync(file).size, megabytes);
    return readFileSync(file);
  } catch (error) {
    if (error instanceof ModelError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ModelError(`Cannot read ${file}: ${FILE_ERRORS[code] ?? message}.`, { code: 'unreadable-file' });
  }
}

/** GreatSPN keeps a net in two files. Either may be named, and the other is found beside it. */
export function readModelFile(file: string, options: ReadOptions): Promise<Imported> {
  const bytes = readBytes(file);
  const beside = (from: RegExp, to: string): string | undefined =>
    from.test(file) ? [to, to.toUpperCase()].map((end) => file.replace(from, end)).find(existsSync) : undefined;
  const [net, def] = [beside(/\.def$/i, '.net'), beside(/\.net$/i, '.def')];
  if (net) return readModel(basename(net), readBytes(net), { ...options, def: bytes });
  return readModel(file === STANDARD_INPUT ? STANDARD_INPUT_NAME : basename(file), bytes, {
    ...options,
    def: def ? readBytes(def) : undefined,
  });
}

/** Reads a model in any format, and applies the flags to it. What the reader dropped or assumed goes to standard error. */
export async function loadRequest(file: string, options: AnalysisFlags, keepSteps = false): Promise<RunRequest> {
  const { net, reading } = options;
  const { model, notes } = await readModelFile(file, { layout: false, net, reading });
  printNotes([...notes.filter((note) => !model.importWarnings.includes(note)), ...importNotes(model)]);
  if (model.program && net !== undefined) throw new UsageError('A program has one net, so --net has no use.');
  const { set, input: inputs, name, time, steps, precision, seed, maxMarkings, maxMemory: maxMegabytes } = options;
  // A mission has times of its own.
  if (steps !== undefined && time === undefined && !('study' in options) && model.analysis.time.trim() === '')
    throw new UsageError('--steps needs a time: add --time.');
  const overrides: SettingsOverrides = {
    ...(time !== undefined && { time: String(time), steadyState: false }),
    ...(options.simulate && { engine: 'simulation' }),
    steps: steps ?? (keepSteps ? undefined : 1),
    sensitivity: options.sensitivity,
    byCopy: options.byCopy,
    numeric: { precision, maxMarkings, maxMegabytes },
    // A simulation heeds a precision only when its number of runs is 0.
    simulation: { relativeError: precision, runs: options.runs ?? (precision === undefined ? undefined : 0), seed },
  };
  return applyOverrides({ model: withMeasures(model, options.measure), overrides, set, inputs, name });
}

/** The model with the measures of `--measure`, which replace any of the same label. */
export function withMeasures(
  model: Model,
  added: CommonOptions['measure'] = [],
  idOf = (at: number) => `--measure ${at}`,
): Model {
  const kept = model.measures.filter(({ label }) => !added.some((measure) => measure.label === label));
  return {
    ...model,
    measures: [...kept, ...added.map((measure, at) => measureSchema.parse({ id: idOf(at), ...measure }))],
  };
}

export function writing<Value>(file: string, write: () => Value): Value {
  try {
    return write();
  } catch (error) {
    throw new ModelError(`Cannot write ${file}: ${(error as Error).message.replace(/^\w+: |, \w+ '.*/g, '')}.`);
  }
}

const printedOnImport = new Set<string>();

/** An import's warnings come with the model and again with its results, and are printed once. */
export function printNotes(notes: readonly string[]): void {
  for (const note of notes) if (!printedOnImport.has(note)) process.stderr.write(`note: ${note}\n`);
  for (const note of notes.filter(isImportNote)) printedOnImport.add(note);
}

/** JSON has no infinity, so an infinite value is the string "Infinity" or "-Infinity", and NaN is null. */
export function printJson(document: JsonOutput): void {
  const keepInfinity = (_: string, value: unknown): unknown =>
    value === Infinity || value === -Infinity ? String(value) : value;
  try {
    process.stdout.write(`${JSON.stringify(document, keepInfinity, 2)}\n`);
  } catch (error) {
    // The engine has a longest string.
    if (!(error instanceof RangeError)) throw error;
    throw new ModelError(pastLimit('jsonMegabytes'), { code: 'limit-exceeded' });
  }
}

/** Progress on standard error: one line that is rewritten on a terminal, and a line now and then in a log. */
export function progressPrinter(): OnProgress {
  let last = performance.now();
  let told: string | undefined;
  return ({ stage, detail, notice }) => {
    if (notice && notice !== told) {
      clearProgress();
      printNotes([(told = notice)]);
    }
    const now = performance.now();
    if (now - last < PROGRESS_INTERVAL_MS.terminal) return;
    const { isTTY, columns } = process.stderr;
    if (!isTTY && now - last < PROGRESS_INTERVAL_MS.log) return;
    last = now;
    const line = `${stage}: ${detail}`;
    process.stderr.write(isTTY ? `\x1b[K${line.slice(0, (columns || 80) - 1)}\r` : `${line}\n`);
  };
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\x1b[K');
}
