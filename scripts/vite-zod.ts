import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const METHOD = /^ {4}(?:async )?(\w+)(?:\(|: (?:async )?function ).*\{\n(?: {8}.*\n)* {4}\},\n/gm;
/** A call of a method, but not of a function in one of zod's modules. */
const CALL = /(?<!\b(?:checks|core|parse|processors|util))\.(\w+)[(<]/g;

const OTHER_CUTS: [RegExp, string][] = [
  [/core\.\$ZodObjectJIT\.init/, 'core.$ZodObject.init'],
  [/^ +_ensureDefaultMemoizer\(\);\n/gm, ''],
  [/^import \* as processors .*/m, 'const processors = {};'],
  [/^import \{ (\w+), (\w+) \} .*\/to-json-schema.*/m, 'const $1 = () => undefined, $2 = $1;'],
];

const callsIn = (text: string): string[] => Array.from(text.matchAll(CALL), ([, name]) => name);

const sources = (): string[] =>
  readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test)\.tsx?$/.test(path))
    .map((path) => readFileSync(`src/${path}`, 'utf8'));

/** Keeps every method whose name is called, on anything, in `callers` or in what is kept of zod itself. */
function trimZod(code: string, callers: string[]): string {
  const missed = [METHOD, ...OTHER_CUTS.map(([pattern]) => pattern)].find((pattern) => code.search(pattern) < 0);
  if (missed) throw new Error(`This version of zod no longer matches ${missed}. Update scripts/vite-zod.ts.`);
  const called = new Set(callers.flatMap(callsIn));
  let kept = '';
  for (let before = -1; called.size > before;) {
    before = called.size;
    kept = code.replace(METHOD, (method, name: string) => (called.has(name) ? method : ''));
    for (const name of callsIn(kept)) called.add(name);
  }
  return OTHER_CUTS.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), kept);
}

/**
 * A bundler cannot drop a method, and zod's bring in much that the page never uses: formats of strings, codecs and
 * JSON Schema. This leaves them out of the page, along with the code generation that `model/zod-config.ts` turns off
 * and the support for schemas that refer to themselves.
 */
export function withoutUnusedZod(): Plugin {
  let hasRun = false;
  return {
    name: 'without-unused-zod',
    apply: 'build',
    transform: {
      filter: { id: /zod\/v4\/classic\/schemas\.js$/ },
      handler(code) {
        hasRun = true;
        return trimZod(code, sources());
      },
    },
    buildEnd(error) {
      if (!error && !hasRun) this.error("zod's schemas were not found. Update scripts/vite-zod.ts.");
    },
  };
}
