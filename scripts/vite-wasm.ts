import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const QUERY = /\?assemblyscript(-shared)?$/;
const OPTIONS = { optimizeLevel: 3, noAssert: true, runtime: 'stub', importMemory: true, enable: ['simd'] };
const SHARED_OPTIONS = { ...OPTIONS, sharedMemory: true, maximumMemory: 65536, enable: ['simd', 'threads'] };

/**
 * `import code from './x.ts?assemblyscript'` compiles the files of that folder to one WebAssembly module. It gives that
 * in base 64, to be instantiated synchronously, with nothing to fetch. With `?assemblyscript-shared` its memory is shared.
 */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      const query = QUERY.exec(id);
      if (!query) return undefined;
      const folder = dirname(id.slice(0, query.index));
      const names = readdirSync(folder).filter((name) => name.endsWith('.ts'));
      for (const name of names) this.addWatchFile(join(folder, name));
      const sources = Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
      const binary = await compileOnce(sources, query[1] ? SHARED_OPTIONS : OPTIONS);
      return `export default '${binary.toString('base64')}';`;
    },
  };
}

/** The compiler takes seconds to load, so its output is kept beside the installed packages. */
async function compileOnce(sources: Record<string, string>, options: typeof OPTIONS): Promise<Buffer> {
  const manifest = createRequire(import.meta.url).resolve('assemblyscript/package.json');
  const key = createHash('sha256')
    .update(readFileSync(manifest))
    .update(JSON.stringify(options))
    .update(JSON.stringify(sources))
    .digest('hex');
  const cached = join(dirname(manifest), '..', '.cache', 'assemblyscript', `${key}.wasm`);
  if (existsSync(cached)) return readFileSync(cached);

  const { compileString } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await compileString(sources, options);
  if (error || !binary) throw new Error(`AssemblyScript: ${stderr.toString()}`);
  mkdirSync(dirname(cached), { recursive: true });
  writeFileSync(`${cached}.${process.pid}`, binary);
  renameSync(`${cached}.${process.pid}`, cached);
  return Buffer.from(binary);
}
