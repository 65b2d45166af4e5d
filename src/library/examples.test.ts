import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Model } from '../index.ts';
import { listed, parameter } from '../study/testing/models.ts';
import { savedWith } from './testing/models.ts';

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

const source = readFileSync(new URL('model.ts', import.meta.url), 'utf8').replace(/^ *\* ?/gm, '');
const examples = [...source.matchAll(/@example\n```ts\n(.*?)```\n\/\n\s*(?:static |async |export class )*(\w+)/gs)].map(
  ([, code, name]) => ({ name, code }),
);

/** A number is compared to as many decimals as the example shows. */
function expectShown(actual: unknown, shown: unknown) {
  const rounded = (value: unknown) =>
    typeof value === 'number'
      ? expect.closeTo(value, String(value).split('.')[1]?.length ?? 9)
      : Array.isArray(value)
        ? value.map(rounded)
        : value;
  expect(actual).toEqual(rounded(shown));
}

/** Each line of the form `expression; // value` becomes an assertion. */
function runExample(code: string, given: object = {}) {
  const asserting = code.replace(/^(.*); \/\/ (.*)$/gm, 'expectShown($1, $2);');
  const scope = { Model, expectShown, ...given };
  return new AsyncFunction(...Object.keys(scope), asserting)(...Object.values(scope));
}

test('the main calls have examples', () => {
  expect(examples.map(({ name }) => name).join(' ')).toBe(
    'Model open fromCspl subnet colourClass run solve simulate sweep runStudy elements check structure reach find export',
  );
});

test.each(examples.slice(1))('the example of $name gives what it shows', async ({ code }) => {
  expect(code).toContain('; // ');
  // The example of the class builds the model that the others use.
  const unit = await runExample(`${examples[0].code}\nreturn unit;`);
  const savedText = await savedWith(unit, { kind: 'sweep', axes: [listed(parameter('mu'), 1, 3)] });
  await runExample(code, { unit, savedText });
});

test('the documentation explains every error code', () => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const codes = /type ErrorCode =(.*?);/s.exec(read('../lang/model-error.ts'))![1].match(/(?<=')[a-z-]+(?=')/g)!;
  const table = /\| `code` .*?\n\n/s.exec(read('../../docs/library.md'))![0];
  expect(table.match(/(?<=^\| `)[a-z-]+/gm)!.slice(1)).toEqual(codes);
});
