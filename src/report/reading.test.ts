import { marked } from 'marked';
import { expect, it } from 'vitest';
import { writeTables } from '../formats/table/index.ts';
import { plotSchema } from '../model/study-schema.ts';
import { run } from '../study/run/run.ts';
import { listed, measure, parameter, study, unit } from '../study/testing/models.ts';
import { formatSpread, formatValue } from './digits.ts';
import { exceptionsTo, sharedEvidence } from './evidence.ts';
import { figureOf, indexedFigureOf } from './plots.ts';
import { STANDARD_TABLES, standardRows } from './standard-rows.ts';
import { resultTextTables, textTablesOf } from './text-tables.ts';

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
  [1.234567e-30, { error: 0, absoluteError: 2e-22 }, '≈0 ± 2e-22'],
  [1234.56781, { interval: [1234.56761, 1234.56801] }, '1234.56781 ± 0.0002'],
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

it("tells a formula's steady state from its value at a time, and gives the level of any interval", () => {
  const results = [null, 2].map((time) => result('f', 1, { kind: 'derived', time }));
  const simulated = result('s', 1, { method: 'Batch means', interval: [0.9, 1.1] });
  const [{ rows, caption }] = resultTextTables([...results, simulated], { confidence: 0.9 });
  expect(rows.map((row) => row[1])).toEqual(['steady state', 'at t = 2', 'steady state']);
  expect(caption).toContain('90% confidence');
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

it('keeps the indices of a data file, whichever axes its curves are on', async () => {
  const lines = { a: '#up', big: '1000 * #down', b: '#up + 1', c: '0.9 * #up' };
  const measures = Object.entries(lines).map(([label, line]) => measure(label, line));
  const model = unit({ measures, analysis: { time: '2', steps: 2 } });
  const sweep = await study(unit({ measures }), { kind: 'sweep', axes: [listed(parameter('fail'), 1, 2)] });
  for (const outcome of [await run({ model }), sweep]) {
    const namesOf = (fields) => {
      const plot = plotSchema.parse({ id: 'p', pinned: [{ name: 'pin', x: [0], y: [1] }], ...fields });
      return indexedFigureOf(model, outcome, plot).series.map(({ name }) => name);
    };
    expect(namesOf({})).toEqual(['a', 'b', 'c', 'pin', 'big']);
    expect(namesOf({ measures: ['c', 'big', 'a'] })).toEqual(['c', 'big', 'a', 'pin']);
  }
});

it("gives a study's variables their units, and never rounds two of their values to one", async () => {
  const model = unit();
  model.parameters[0].unit = '1/h';
  const axes = [listed(parameter('fail'), 1e-3, 1000001), listed(parameter('mend'), 0.9999999, 1.0000001)];
  const outcome = await study(model, { kind: 'sweep', axes });
  const [{ header, rows }] = textTablesOf(model, outcome);
  expect(header).toEqual(['fail (1/h)', 'mend', 'available']);
  expect(rows.at(-1).slice(0, 2)).toEqual([{ numeral: '1000001' }, { numeral: '1.0000001' }]);
  const figure = (fields) => figureOf(model, outcome, plotSchema.parse({ id: 'p', ...fields }));
  expect(figure({}).series.map(({ name }) => name)).toEqual(['mend = 0.9999999', 'mend = 1.0000001']);
  expect([figure({}).y.log, figure({ yMin: 0 }).y.log]).toEqual([true, false]);
});
