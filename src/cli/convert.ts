import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { exportFormatOf, unknownFormatMessage } from '../formats/export-formats.ts';
import { readModel, writeModel } from '../formats/index.ts';
import { Fault } from '../lang/fault.ts';
import { printNotes, readBytes, UsageError, type CommonOptions } from './common.ts';

export async function convertCommand(
  input: string,
  output: string,
  options: CommonOptions & { net?: string },
): Promise<number> {
  if (!exportFormatOf(output)) throw new UsageError(unknownFormatMessage(output));
  const read = await readModel(basename(input), readBytes(input), { net: options.net });
  const written = await writeModel(output, read.model);
  writeFileSync(output, written.text);
  printNotes([...read.notes, ...written.notes]);
  return 0;
}
