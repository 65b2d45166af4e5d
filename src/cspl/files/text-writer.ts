import type { Folder } from '../host.ts';

const CHUNK_LENGTH = 1 << 16;
const encoder = new TextEncoder();

/** Starts a file afresh, and writes text to it in large pieces. */
export class TextWriter {
  private readonly folder: Folder;
  private readonly name: string;
  private held = '';

  constructor(folder: Folder, name: string) {
    this.folder = folder;
    this.name = name;
    folder.write(name, new Uint8Array());
  }

  write(text: string): void {
    this.held += text;
    if (this.held.length >= CHUNK_LENGTH) this.flush();
  }

  /** Writes all the pieces, and flushes. */
  writeAll(pieces: Iterable<string>): this {
    for (const piece of pieces) this.write(piece);
    this.flush();
    return this;
  }

  flush(): void {
    if (this.held !== '') this.folder.append(this.name, encoder.encode(this.held));
    this.held = '';
  }
}
