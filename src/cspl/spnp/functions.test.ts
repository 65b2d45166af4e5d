import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileProgram, sourceOf } from '../compile-program.ts';
import { BUILT_IN_CONSTANTS, SPNP_CONSTANTS, SPNP_VARIABLES } from './constants.ts';
import { ENTRY_POINTS, SPNP_FUNCTIONS } from './functions.ts';
import { prototypeOf } from './signature.ts';

test('the manual names every function, option and constant', () => {
  const manual = readFileSync(new URL('../../../docs/from-spnp.md', import.meta.url), 'utf8').replace(
    /```[^]*?```/g,
    '',
  );
  const named = new Set(manual.match(/`[^`]+`/g)!.flatMap((code) => code.match(/\w+/g) ?? []));
  const all = [...ENTRY_POINTS, ...SPNP_FUNCTIONS, ...SPNP_CONSTANTS, ...BUILT_IN_CONSTANTS, ...SPNP_VARIABLES];
  expect(all.map(({ name }) => name).filter((name) => !named.has(name))).toEqual([]);
});

test('a program may repeat any prototype', () => {
  const text = SPNP_FUNCTIONS.map((entry) => `extern ${prototypeOf(entry)};`).join('\n');
  expect(compileProgram(sourceOf({ main: 'a.c', files: [{ name: 'a.c', text }] })).compilation.diagnostics).toEqual([]);
});
