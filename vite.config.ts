import { defineConfig } from 'vite';
import { appConfig } from './scripts/vite-app.ts';
import { nodeConfig } from './scripts/vite-node.ts';

const dist = process.env.SPN_DIST ?? 'dist';

export default defineConfig(({ mode }) => (mode === 'node' ? nodeConfig(`${dist}/node`) : appConfig(`${dist}/app`)));
