import { defineConfig } from 'vitest/config';
import { assemblyScript } from './scripts/vite-wasm.ts';

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    include: ['{src,examples,test}/**/*.test.{ts,tsx}'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
