import { expect, test } from 'vitest';
import { run } from '../study/run/run.ts';
import { measure, unit } from '../study/testing/models.ts';
import { formatReport } from './result-table.ts';

test('an until, and a formula over one, are not printed as results of the long run', async () => {
  const lines = { share: 'P{#up}', soon: 'P{true U<=2 #down}', safe: '1 - P{true U<=3 #down}' };
  const model = unit({ measures: Object.entries(lines).map(([label, line]) => measure(label, line)) });
  const blocks = formatReport(await run({ model }), model).split('\n\n');
  const headingOf = (label) => blocks.find((block) => block.includes(`  ${label} `)).split('\n')[0];
  expect(Object.keys(lines).map(headingOf)).toEqual(['In the long run', 'From the start', 'From the start']);
});

const fieldsOf = (text, label) =>
  text
    .split('\n')
    .filter((line) => line.includes(label))
    .map((line) => line.trim().split(/ +/));

test('each result has one line, with its label and then its value', async () => {
  const model = unit();
  const text = formatReport(await run({ model, set: { mend: 2 } }), model);
  expect(text).toContain('\nIn the long run\n  available ');
  const values = { available: 2 / 3, 'mean(up)': 2 / 3, 'nonempty(down)': 1 / 3, 'throughput(fails)': 2 / 3 };
  for (const [label, value] of Object.entries(values))
    expect(fieldsOf(text, label)).toEqual([[label, value.toFixed(12)]]);
  expect(text.match(/converged/g)).toHaveLength(1);
});

test('a doubtful value is still a plain number, and its line gives the doubt', () => {
  const usual = { time: null, kind: 'expected', method: 'GTH', status: 'converged', error: 1e-15 };
  const results = [
    { label: 'm(a)', value: 1 - 1e-13 },
    { label: 'm(b)', value: 1e-30, absoluteError: 1e-20 },
    { label: 'm(c)', value: Infinity, status: 'infinite' },
    { label: 'm(d)', value: 0, status: 'unobserved', interval: [0, 0.003] },
    { label: 'm(e)', value: 0.5, status: 'notConverged', error: 0.1, note: 'Why.' },
    { label: 'm(f)', value: 0.25, method: 'SOR', error: 1e-9 },
  ].map((result) => ({ ...usual, ...result }));
  const text = formatReport({ engine: 'numeric', results }, unit());
  expect(fieldsOf(text, 'm(').map((fields) => fields.join(' '))).toEqual([
    'm(a) 0.9999999999999',
    'm(b) 1e-30 ± 1e-20',
    'm(c) Infinity infinite',
    'm(d) 0 [0, 0.003] never observed',
    'm(e) 0.5 NOT CONVERGED, error 0.1 Why.',
    'm(f) 0.25 SOR, error 1e-9',
  ]);
});
