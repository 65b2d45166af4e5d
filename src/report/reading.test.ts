import { marked } from 'marked';
import { expect, it } from 'vitest';
import { writeTables } from '../formats/table/index.ts';
import { plotSchema } from '../model/study-schema.ts';
import { run } from '../study/run/run.ts';
import { measure, unit } from '../study/testing/models.ts';
import { formatSpread, formatValue } from './digits.ts';
import { exceptionsTo, sharedEvidence } from './evidence.ts';
import { figureOf } from './plots.ts';
import { STANDARD_TABLES, standardRows } from './standard-rows.ts';
import { resultTextTables } from './text-tables.ts';

const result = (label, value, rest = {}) => ({
  label,
  value,
  time: null,
  kind: 'expected',
  method: 'GTH',
  status: 'converged',
  error: 1e-15,
  ...rest,
});

it.each([
  [4.477561234, {}, '4.47756'],
  [4.477561234, { error: 2e-4, isApproximate: true }, '4.478'],
  [0.99999999123456, {}, '0.99999999123'],
  [0.99999999123456, { error: 1e-6 }, '≈1'],
  [1.234567e-20, { error: 0, absoluteError: 2e-22 }, '1.2e-20'],
  [0.8123456, { interval: [0.8, 0.8246912] }, '0.812 ± 0.012'],
  [0.99999871234, { interval: [0.99999861234, 0.99999881234], error: 0.08 }, '0.99999871 ± 1e-7'],
  [0.0123456, { interval: [0.01, 0.02] }, '0.0123 (0.01 to 0.02)'],
  [0, { interval: [0, 0.003], status: 'unobserved' }, '< 0.003'],
  [Infinity, { status: 'infinite', error: undefined }, '∞'],
])('shows %d with the evidence %j as %s', (value, evidence, text) => {
  const shown = result('a', value, evidence);
  expect(`${formatValue(shown)} ${formatSpread(shown)}`.trim()).toBe(text);
});

it('states the evidence once, and on a row where it differs or did not converge', () => {
  const results = [
    result('a', 1),
    result('b', 2),
    result('c', 3, { method: 'SOR' }),
    result('d', 4, { status: 'notConverged', error: 0.1 }),
  ];
  const [{ rows, caption }] = resultTextTables(results, {});
  expect(caption).toBe('Steady state. GTH: converged, relative error up to 1e-15.');
  expect(rows.map((row) => row.at(-1))).toEqual(['', '', 'SOR', 'NOT CONVERGED, error 0.1']);
  expect(resultTextTables(results.slice(3), {})[0].rows[0].at(-1)).toBe('NOT CONVERGED');
  const stopped = result('e', 5, { status: 'stopped' });
  expect(exceptionsTo(sharedEvidence([stopped]), [results[0], stopped])).toEqual([]);
});

it("keeps a user's text as text in LaTeX and Markdown", () => {
  const label = '<b>|*a*_ $5 & 5% \\input{x} [l](u)';
  const tables = resultTextTables([result(label, 1.874478521e-8), result('lambda_f', 2, { unit: '1/h' })], {});
  const html = marked.parse(writeTables(tables, 'Markdown'));
  expect(html).toContain(`<td>${label.replace('&', '&amp;').replace('<b>', '&lt;b&gt;')}</td>`);
  const latex = writeTables(tables, 'LaTeX');
  expect(latex).toContain('\\$5 \\& 5\\% \\textbackslash{}input\\{x\\} {[}l{]}(u) & $1.87448\\times10^{-8}$ &');
  expect(latex).toContain('$\\lambda$\\textsubscript{f} & $2$ & 1/h');
});

it('gives a row to each place, with its copies inside it', async () => {
  const model = unit({ subnets: [{ id: 's', name: 'one', count: '2' }], analysis: { byCopy: true } });
  for (const node of [...model.places, ...model.transitions]) node.subnet = 's';
  const [up] = standardRows((await run({ model })).results, STANDARD_TABLES[0]);
  expect([up, ...up.parts].map(({ name, cells }) => [name, cells[0].value])).toEqual([
    ['up', expect.closeTo(1.6, 10)],
    ['up[0]', expect.closeTo(0.8, 10)],
    ['up[1]', expect.closeTo(0.8, 10)],
  ]);
});

it('gives availability, downtime and reliability an axis each, and a pinned curve that of its measure', async () => {
  const lines = {
    available: 'P{#up}',
    downtime: '525600 * P{#down}',
    R: '1 - P{true U<=t #down}',
    F: 'P{true U<=t #down}',
  };
  const measures = Object.entries(lines).map(([label, line]) => measure(label, line));
  const model = unit({ measures, analysis: { time: '200', steps: 4 } });
  const report = await run({ model, set: { fail: 0.01 } });
  const axesOf = (fields) =>
    Object.fromEntries(
      figureOf(model, report, plotSchema.parse({ id: 'p', ...fields })).series.map(({ name, axis }) => [name, axis]),
    );
  const pinned = [{ name: 'downtime, before', x: [0], y: [1] }];
  expect(axesOf({ pinned })).toEqual({ available: 0, downtime: 1, R: 2, F: 2, 'downtime, before': 1 });
  expect(axesOf({ oneAxis: true })).toEqual({ available: 0, downtime: 0, R: 0, F: 0 });
});
