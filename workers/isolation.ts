/** A page and its workers that are served with these may share memory between threads, which speeds up large chains. */
export const ISOLATION_HEADERS = new Map([
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Embedder-Policy', 'require-corp'],
]);
