import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const METHOD = /^ {4}(?:async )?(\w+)(?:\(|: (?:async )?function ).*\{\n(?: {8}.*\n)* {4}\},\n/gm;
const CALL = /\.(\w+)[(<]/g;

/** What zod calls on a schema by itself, and what any file may call on a schema that it imports. */
const ALWAYS_KEPT = ['check', 'clone', 'parse', 'safeParse', 'optional', 'extend', 'unwrap'];

/** The name of every method that is called in a file that imports zod or names a schema. */
function calledMethods(): Set<string> {
  const texts = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test)\.tsx?$/.test(path))
    .map((path) => readFileSync(`src/${path}`, 'utf8'))
    .filter((text) => /from 'zod'|Schema\b/.test(text));
  return new Set([...ALWAYS_KEPT, ...texts.flatMap((text) => Array.from(text.matchAll(CALL), ([, name]) => name))]);
}

/**
 * A bundler cannot drop a method, and zod's bring in much that the page never uses: formats of strings, codecs and
 * JSON Schema. This leaves them out of the page, along with the code generation that `model/zod-config.ts` turns off
 * and the support for schemas that refer to themselves.
 */
export function withoutUnusedZod(): Plugin {
  return {
    name: 'without-unused-zod',
    apply: 'build',
    transform: {
      filter: { id: /zod\/v4\/classic\/schemas\.js$/ },
      handler(code) {
        const called = calledMethods();
        return code
          .replace(METHOD, (method, name: string) => (called.has(name) ? method : ''))
          .replace('core.$ZodObjectJIT.init', 'core.$ZodObject.init')
          .replace(/^ +_ensureDefaultMemoizer\(\);\n/gm, '')
          .replace(/^import \* as processors .*/m, 'const processors = {};')
          .replace(/^import \{ (\w+), (\w+) \} .*\/to-json-schema.*/m, 'const $1 = () => undefined, $2 = $1;');
      },
    },
  };
}
