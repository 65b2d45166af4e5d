import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import { afterAll, expect, test } from 'vitest';

const DIST = resolve(process.env.SPN_DIST ?? 'dist');
const cwd = mkdtempSync(join(tmpdir(), 'spn-schemas-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const example = (name) => readFileSync(`examples/${name}.spn.json`, 'utf8');

/** Its objects are closed, so that a field that the schema lacks is an error here. */
function errorsIn(name, document) {
  const close = (_, value) => (value?.type === 'object' ? { additionalProperties: false, ...value } : value);
  const schema = JSON.parse(readFileSync(join(DIST, `app/schemas/${name}.schema.json`), 'utf8'), close);
  const validate = new Ajv({ allowUnionTypes: true, strictTuples: false }).compile(schema);
  return [document].flat().flatMap((one) => (validate(one) ? [] : validate.errors));
}

function spn(input, line) {
  return new Promise((done) => {
    const args = [join(DIST, 'node/spn.js'), ...line.split(' ')];
    execFile(process.execPath, args, { cwd }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end(input);
  });
}

test('every example is a model by the schema, and a misspelt field is not', () => {
  const models = readdirSync('examples').map((file) => JSON.parse(readFileSync(`examples/${file}`, 'utf8')));
  expect(errorsIn('model', models)).toEqual([]);
  expect(errorsIn('model', { ...models[0], places: [{ id: 'p', name: 'p', tokens: '1' }] })).not.toEqual([]);
});

test.concurrent.each([
  ['run - --sensitivity', example('storage')],
  ['run - --simulate --runs 50 --time 1 --workers 1', example('molloy')],
  ['sweep - --vary repair=-1,2,4 --rank tornado --workers 1', example('five-nines')],
  ['sweep - --vary servers=5,6 --vary feeds=1,2 --rank factorial --workers 1', example('five-nines')],
  ['reach -', example('philosophers')],
  ['reach - --set cards=50 --max-markings 100', example('kanban')],
  ['reach - --find deadlock', example('philosophers')],
  ['importance -', example('web-shop')],
  ['check -', example('molloy')],
  ['convert - queue.pnml', example('mmmb')],
  ['fit -', '2\n5\n11\n6\n3.5\n'],
])('spn %s reads standard input and prints what its schema says', { timeout: 60_000 }, async (line, input) => {
  const [command, output] = [line.split(' ')[0], JSON.parse((await spn(input, `${line} --json`)).stdout)];
  expect(errorsIn(command, output)).toEqual([]);
  expect(errorsIn(command, { ...output, unheardOf: 1 })).not.toEqual([]);
});

test('so does spn merge, of a search for the best design', { timeout: 60_000 }, async () => {
  await spn(
    example('five-nines'),
    'sweep - --vary repair=4:40:3 --least cost --limit unavailability<=1e-5 --shard 1/1',
  );
  const output = JSON.parse((await spn('', 'merge stdin.shard-1-of-1.jsonl --json')).stdout);
  expect(errorsIn('merge', output)).toEqual([]);
  expect(output.best).toBeGreaterThan(2);
});

test('a program from standard input takes its answers from --input', { timeout: 60_000 }, async () => {
  const program = readFileSync('test/conformance/kanban.c', 'utf8');
  const [answered, unanswered] = await Promise.all([
    spn(program, 'run - --input 1 --json'),
    spn(program, 'run - --name other'),
  ]);
  expect(JSON.parse(answered.stdout).tangible).toBe(160);
  expect(errorsIn('run', JSON.parse(answered.stdout))).toEqual([]);
  expect(unanswered).toMatchObject({ code: 1, stderr: expect.stringContaining('Standard input held the model') });
});
