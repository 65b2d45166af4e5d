import { Fault } from '../lang/fault.ts';
import { parseModel, serializeModel } from '../model/file.ts';
import type { Model } from '../model/schema.ts';
import type { Exported, Imported, ReadOptions } from './conversion.ts';
import { definesNet, isSourceName, readProgram } from './program.ts';
import { checkFileSize, decodeText } from './text/index.ts';

export type { Exported, Imported, ReadOptions } from './conversion.ts';

/** Reads a model in any format, which its content tells more surely than its name. Each reader loads on demand. */
export async function readModel(name: string, bytes: Uint8Array, _options: ReadOptions = {}): Promise<Imported> {
  checkFileSize(name, bytes.length);
  const fileName = name.replace(/^.*[/\\]/, '');
  if (isSourceName(name)) return readProgram([{ name: fileName, bytes }]);
  const notes: string[] = [];
  const text = decodeText(bytes, (note) => notes.push(note));
  if (definesNet(text) && !/^\s*[{<]/.test(text)) return readProgram([{ name: fileName, bytes }]);
  return { model: parseModel(text), notes };
}

/** Writes the model in the format that the extension of `name` stands for. */
export async function writeModel(name: string, model: Model): Promise<Exported> {
  if (!name.endsWith('.json')) throw new Fault('Unknown format.');
  return { text: serializeModel(model), notes: [] };
}
