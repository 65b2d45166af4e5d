import type { ProgramSource } from '../cspl/compile-program.ts';
import type { Folder } from '../cspl/host.ts';
import type { Program } from '../model/schema.ts';
import { decodeText } from './text/index.ts';

/** A program whose headers, data and other models are the files of a folder, in any encoding. */
export function sourceIn({ main, files }: Pick<Program, 'main' | 'files'>, folder: Folder): ProgramSource {
  const read = (name: string): string | undefined => {
    const bytes = folder.read(name);
    return bytes && decodeText(bytes);
  };
  return { main, read: (name) => (name === main ? files.find((file) => file.name === main)?.text : read(name)) };
}
