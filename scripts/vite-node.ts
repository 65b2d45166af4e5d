import type { UserConfig } from 'vite';

/** The `spn` command, the library and their worker threads, with every dependency bundled in. */
export function nodeConfig(outDir: string): UserConfig {
  return {
    publicDir: false,
    logLevel: 'warn',
    ssr: { noExternal: true },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: true,
      license: { fileName: 'third-party-licenses.md' },
      target: 'node20',
      rolldownOptions: {
        input: {
          spn: 'src/cli/main.ts',
          thread: 'workers/thread.ts',
          'sweep-thread': 'workers/sweep-thread.ts',
          index: 'src/index.ts',
          'library-client': 'workers/library-client.ts',
          'library-thread': 'workers/library-thread.ts',
        },
        output: {
          // Flat, so that any chunk finds the worker thread and the app beside it.
          chunkFileNames: '[name]-[hash].js',
          // Node takes about a millisecond for each file, and nearly every command needs all of these.
          codeSplitting: {
            groups: [
              { name: 'core', test: /src[\\/](lang|lang[\\/]expression|model|engine[\\/](net|reach))[\\/][\w-]+\.ts$/ },
            ],
          },
        },
      },
    },
  };
}
