import react from '@vitejs/plugin-react';
import type { Plugin, UserConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { withoutUnusedZod } from './vite-zod.ts';

/**
 * The page may not evaluate text as code, nor reach another host. A worker loaded from a URL does not inherit this
 * policy, so the engine can still compile a net. Monaco and Plotly write styles inline.
 */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
function contentSecurityPolicy(): Plugin {
  const attrs = { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY };
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'meta', attrs, injectTo: 'head-prepend' }],
  };
}

/** Each worker is bundled apart, and several lay nets out. They share ELK's own script instead of a copy each. */
function sharedElk(): Plugin {
  const [source, id] = ['elkjs/lib/elk.bundled.js', 'shared-elk'];
  return {
    name: 'shared-elk',
    enforce: 'pre',
    resolveId: { filter: { id: /^elkjs\/lib\/elk\.bundled\.js$/ }, handler: () => id },
    load: {
      filter: { id: /^shared-elk$/ },
      handler: () => `import url from '${source}?url'; await import(/* @vite-ignore */ url); export default self.ELK;`,
    },
  };
}

/** Builds the service worker with the list of every file. src/app/shell/offline.ts registers it. */
function offline(): Plugin[] {
  return VitePWA({
    injectRegister: false,
    manifest: {
      name: 'SPN Studio',
      short_name: 'SPN Studio',
      description:
        'Draw, solve, simulate and debug generalized stochastic Petri nets (GSPNs) and stochastic reward nets.',
      theme_color: '#3358d4',
      icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
    },
    strategies: 'injectManifest',
    srcDir: 'workers',
    filename: 'sw.ts',
    injectManifest: {
      globPatterns: ['**/*.{html,js,css,wasm,woff2,ttf,svg,png}'],
      maximumFileSizeToCacheInBytes: 16 * 2 ** 20,
      rollupFormat: 'iife',
    },
  });
}

/** The generic controls and their index. Each is loaded with the first code that uses it, and not with the index. */
const CONTROLS = /src\/app\/ui\/(index\.ts|[A-Z]\w*\.tsx)$/;

/** The static site. Relative URLs let it work under any base path. */
export function appConfig(outDir: string): UserConfig {
  const rolldownOptions = { checks: { moduleLevelDirective: false, bundlerTimings: false } };
  return {
    base: './',
    plugins: [react(), contentSecurityPolicy(), withoutUnusedZod(), offline()],
    // React Flow brings a stand-in for older versions of React.
    resolve: { alias: { 'react-compiler-runtime': 'react/compiler-runtime' } },
    worker: { format: 'es', plugins: () => [sharedElk()], rolldownOptions },
    // The large chunks are Monaco, Plotly and ELK, which load on demand. A browser test limits the first screen.
    build: {
      outDir,
      emptyOutDir: true,
      modulePreload: { polyfill: false },
      license: { fileName: 'third-party-licenses.md' },
      chunkSizeWarningLimit: 4000,
      reportCompressedSize: false,
      rolldownOptions: {
        ...rolldownOptions,
        treeshake: { moduleSideEffects: [{ test: CONTROLS, sideEffects: false }] },
      },
    },
  };
}
