import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Folder } from '../cspl/host.ts';
import { EXPORT_FORMATS, exportFormatOf, holdsPrograms, unknownFormatMessage } from '../formats/export-formats.ts';
import { attempt } from '../formats/foreign/attempt.ts';
import { uniqueNames } from '../formats/foreign/names.ts';
import { listOf } from '../formats/foreign/notes.ts';
import type { Imported } from '../formats/index.ts';
import { decodeText } from '../formats/text/index.ts';
import { withValues } from '../library/document.ts';
import { dismissImportWarnings } from '../model/import-warnings.ts';
import type { Model, Program } from '../model/schema.ts';
import { mergeSettings } from '../solvers/settings.ts';
import { exportModel } from '../study/export-model.ts';
import {
  printJson,
  printNotes,
  readModelFile,
  UsageError,
  withMeasures,
  writing,
  type CommonOptions,
} from './common.ts';
import { STANDARD_INPUT, STANDARD_INPUT_NAME } from './standard-input.ts';

export interface ConvertOptions extends CommonOptions {
  /** Keeps a program as it is, where it would be turned into a drawing. */
  asProgram?: boolean;
  dismissWarnings?: boolean;
  unfolded?: boolean;
}

export async function convertCommand(input: string, output: string, options: ConvertOptions): Promise<number> {
  const format = exportFormatOf(output);
  if (!format) throw new UsageError(unknownFormatMessage(output));
  if (options.asProgram && !holdsPrograms(format))
    throw new UsageError(`--as-program: ${output} can hold only a drawing.`);
  const read = await readModelFile(input, { net: options.net, reading: options.reading });
  if (options.dismissWarnings) dismissImportWarnings(read.model);
  const ready = read.model.program
    ? await prepareProgram(read.model, input, { ...options, asProgram: options.asProgram || format === 'cspl' })
    : { model: withValues(read.model, options.set), notes: [] };
  const { measure = [] } = options;
  const taken = ready.model.measures.map(({ id }) => id);
  const ids = uniqueNames(Array<string>(measure.length).fill('m'), taken);
  const model = withMeasures(ready.model, measure, (at) => ids[at]);
  // The budget is for an export that explores the net, and is not to be stored in the others.
  const numeric = { maxMarkings: options.maxMarkings, maxMegabytes: options.maxMemory };
  const analysis = mergeSettings(model.analysis, EXPORT_FORMATS[format].needsValues && { numeric });
  const written = await exportModel(output, { ...model, analysis }, options.unfolded);
  const beside = Object.entries(written.files ?? {}).map(([name, text]) => [join(dirname(output), name), text]);
  for (const [path, text] of [[output, written.text], ...beside]) writing(path, () => writeFileSync(path, text));
  const files = beside.map(([path]) => path);
  const notes = [...read.notes, ...ready.notes, ...written.notes];
  printNotes(files.length > 0 ? [`Also wrote ${listOf(files)}.`, ...notes] : notes);
  if (options.json) printJson({ output, files, notes });
  return 0;
}

async function prepareProgram(
  model: Model,
  file: string,
  { asProgram, set, measure, input, name }: ConvertOptions,
): Promise<Imported> {
  const program = model.program!;
  // What the program prints is no part of the conversion, so it goes to standard error.
  const disk = (await import('./disk-host.ts')).diskHost(file, { json: true });
  // A program inside a model file has its own files with it.
  const host =
    program.main === basename(file) || (file === STANDARD_INPUT && program.main.startsWith(STANDARD_INPUT_NAME))
      ? disk
      : { ...disk, folder: undefined };
  if (!asProgram)
    return (await import('../formats/cspl/read.ts')).programToDrawing(model, { host, inputs: input, set, name });
  if (set || measure) throw new UsageError('--set and --measure change a drawing, and cannot change a program.');
  const files = host.folder ? withNamedFiles(program, host.folder) : program.files;
  const taken = files.slice(program.files.length).map((added) => added.name);
  const notes = taken.length > 0 ? [`Took in the files that the program names: ${taken.join(', ')}.`] : [];
  return { model: { ...model, program: { ...program, files, inputs: input ?? program.inputs } }, notes };
}

/** Adds the headers that a program includes and the data that it opens for reading, so that it can run anywhere. */
function withNamedFiles(program: Program, folder: Folder): Program['files'] {
  const files = [...program.files];
  for (const { text } of files)
    for (const match of text.matchAll(/#\s*include\s*"([^"]+)"|\bfopen\s*\(\s*"([^"]+)"\s*,\s*"r/g)) {
      const name = match[1] ?? match[2];
      const bytes = files.some((file) => file.name === name) ? undefined : attempt(() => folder.read(name));
      if (bytes instanceof Uint8Array) files.push({ name, text: decodeText(bytes) });
    }
  return files;
}
