import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { programToDrawing } from '../formats/cspl/read.ts';
import { expectSameResults, gccComplaints, hasGcc, programOf } from '../formats/cspl/testing/round-trip.ts';
import { writeTypeScript } from '../formats/typescript/write.ts';
import { Model } from '../index.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { isColoured } from '../model/colours.ts';
import { parseModel } from '../model/file.ts';
import { exportModel } from '../study/export-model.ts';
import { run } from '../study/run/run.ts';
import { documentOf } from './testing/document-of.ts';

const MAX_STEPS = 4;
const MAX_RUNS = 60;
const SMALLER = {
  'atm-overload': { K: 3 },
  'bus-accurate': { K: 2 },
  kanban: { cards: 2 },
  multiprocessor: { n: 2 },
  mpls: { room: 3, bucket: 2 },
};
const folder = mkdtempSync(join(tmpdir(), 'spn-round-trip-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** With few markings, short curves and short simulations, since every example is run four times. */
function openExample(name: string) {
  const model = parseModel(readFileSync(join('examples', name), 'utf8'));
  const { analysis } = model;
  analysis.steps = Math.min(analysis.steps, MAX_STEPS);
  analysis.simulation.runs = Math.min(analysis.simulation.runs || MAX_RUNS, MAX_RUNS);
  analysis.simulation.presimulationRuns = MAX_RUNS;
  for (const [parameter, value] of Object.entries(SMALLER[name.replace('.spn.json', '')] ?? {}))
    model.parameters.find((other) => other.name === parameter)!.value = String(value);
  return model;
}

/** SPNP gives this kind of measure a label of its own. */
function splittingLabel({ measures }, label: string) {
  const { reward } = measures.find((measure) => measure.label === label);
  return `splitting(${parseExpression(reward).name})`;
}

async function runModule(name: string, text: string) {
  const file = join(folder, `${name}.mts`);
  writeFileSync(file, text.replace("'spn-studio'", JSON.stringify(resolve('src/index.ts'))));
  const quiet = [vi.spyOn(console, 'log'), vi.spyOn(console, 'warn')].map((spy) => spy.mockImplementation(() => {}));
  return import(file).finally(() => quiet.forEach((spy) => spy.mockRestore()));
}

describe.each(readdirSync('examples').filter((name) => name.endsWith('.spn.json')))('%s', (name) => {
  const model = openExample(name);
  // CSPL has no lumping, and the whole data centre would take long without it.
  if (name.startsWith('data-centre')) model.parameters.find((parameter) => parameter.name === 'size').value = '2';
  let report, cspl, wanted;
  beforeAll(async () => {
    report = await run({ model });
    cspl = await exportModel('model.c', model);
    const last = report.results.at(-1).time;
    // CSPL has the unfolded net, with each colour of a place and no total.
    const coloured = new Set(model.places.filter(isColoured).map((place) => `mean(${place.name})`));
    wanted = report.results
      .filter(({ label }) => !coloured.has(label))
      .map((result) =>
        result.standard?.colours ? { ...result, label: result.label.replace(/[[,]/g, '_').replace(']', '') } : result,
      )
      .filter(({ standard, time }) => !standard || (standard.measure === 'mean' && time === last))
      .map((result) => (result.kind === 'reach' ? { ...result, label: splittingLabel(model, result.label) } : result));
  });

  test('as TypeScript gives the very same results', async () => {
    const { solution } = await runModule(name, writeTypeScript(model).text);
    expectSameResults(solution.results, report.results);
  });

  test.skipIf(!hasGcc || model.program)('as CSPL is ANSI C', () => {
    expect(gccComplaints(cspl.text)).toBe('');
  });

  test.skipIf(model.program)('as CSPL, and drawn again from that, gives its numbers', async () => {
    expectSameResults((await run({ model: programOf(cspl.text) })).results, wanted);
    const back = await programToDrawing(programOf(cspl.text), { layout: false });
    expectSameResults((await run({ model: back.model })).results, wanted);
  });
});

test('text stays text in TypeScript', async () => {
  const text = 'it\'s "quoted" `tick` ${x} */ </script> \\ \u2028';
  const built = new Model({
    title: text,
    notes: `${text}\n${text}`,
    code: `/* \`\${x}\` \\ */\r\nint one() { return 1; }`,
  })
    .parameter('k', 'M_PI', { description: text })
    .place(text, 1)
    .place('__proto__')
    .transition(`${text}!`, { rate: 'k * one()', inputs: [text], outputs: [{ place: '__proto__', multiplicity: 2 }] })
    .measure(text, '#__proto__');
  const model = await documentOf(built);
  const { buildModel, solution } = await runModule('text', writeTypeScript(model).text);
  expect(await documentOf(buildModel())).toEqual(model);
  expect(solution.value(text)).toBe(2);
});

test('TypeScript keeps the unit of time, and the analysis of a program', async () => {
  const analysis = { timeUnit: 'h', numeric: { steadyMethod: 'power', precision: 1e-4 } };
  const source = 'void net() { place("p"); init("p", 1); rateval("t", 2); iarc("t", "p"); }';
  for (const [name, built] of Object.entries({
    drawing: new Model({ analysis }).place('p'),
    program: Model.fromCspl(source, { analysis }),
  })) {
    const { buildModel } = await runModule(name, writeTypeScript(await documentOf(built)).text);
    expect((await documentOf(buildModel())).analysis).toMatchObject(analysis);
  }
});

test('every exported module passes the type checker', () => {
  const files = readdirSync(folder);
  const config = {
    extends: resolve('tsconfig.json'),
    compilerOptions: { typeRoots: [resolve('node_modules/@types')], types: ['node'] },
    files,
    include: [resolve('src/**/*.d.ts')],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const { stdout, error } = spawnSync(resolve('node_modules/.bin/tsc'), ['-p', '.'], { cwd: folder, encoding: 'utf8' });
  expect([error, files.length > 1]).toEqual([undefined, true]);
  expect(stdout.split('\n').filter((line) => line.includes('.mts') || line.startsWith('error'))).toEqual([]);
});
