import type { SourceFile } from '../../formats/conversion.ts';
import { checkFileSize } from '../../formats/text/index.ts';
import { pickFiles } from '../storage/pickers.ts';

/** Asks for a file. Undefined if the user cancels. */
export async function pickFile(): Promise<SourceFile | undefined> {
  const [{ file } = {}] = await pickFiles();
  if (!file) return undefined;
  checkFileSize(file.name, file.size);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}
