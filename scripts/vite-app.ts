import react from '@vitejs/plugin-react';
import type { UserConfig } from 'vite';

/** The static site. Relative URLs let it work under any base path. */
export function appConfig(outDir: string): UserConfig {
  return { base: './', plugins: [react()], worker: { format: 'es' }, build: { outDir, emptyOutDir: true } };
}
