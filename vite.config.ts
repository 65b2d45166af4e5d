import { defineConfig, mergeConfig } from 'vite';
import { appConfig } from './scripts/vite-app.ts';
import { fontLicences } from './scripts/vite-font-licences.ts';
import { nodeConfig } from './scripts/vite-node.ts';
import { assemblyScript } from './scripts/vite-wasm.ts';

const dist = process.env.SPN_DIST ?? 'dist';

export default defineConfig(({ mode }) =>
  mergeConfig(mode === 'node' ? nodeConfig(`${dist}/node`) : appConfig(`${dist}/app`), {
    plugins: [assemblyScript(), fontLicences(mode === 'node' ? ['Arimo'] : ['Arimo', 'Inter'])],
    worker: { plugins: () => [assemblyScript()] },
  }),
);
