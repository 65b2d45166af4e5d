import { expect, test } from 'vitest';
import { figureToSvg } from '../../formats/figure/svg.ts';
import { figureOf, plotsOf } from '../../report/plots.ts';
import { rankingOf, rankingTable } from '../../report/ranking.ts';
import { shortfallsOf } from '../../report/shortfalls.ts';
import { availability, erlangB, lines, listed, measure, parameter, study, unit } from '../testing/models.ts';

const [fail, mend] = ['fail', 'mend'].map(parameter);
const close = (value) => expect.closeTo(value, 10);
const rank = (model, design, axes, fields = {}, request = {}) =>
  study(model, { kind: 'influence', design, axes, ...fields }, {}, request);

test('a tornado ranks a rate and a token count by their percentage differences', async () => {
  const model = lines();
  const result = await rank(model, 'tornado', [listed(parameter('load'), 3, 5), listed(parameter('lines'), 4, 6, 9)]);
  expect(result.points).toHaveLength(5);
  expect(rankingOf(result).swings).toMatchObject([
    { variable: 'lines', index: close(1 - erlangB(4, 9) / erlangB(4, 4)), atFrom: close(erlangB(4, 4)) },
    { variable: 'load', index: close(1 - erlangB(3, 6) / erlangB(5, 6)), base: close(erlangB(4, 6)) },
  ]);
  expect(figureToSvg(figureOf(model, result, plotsOf(model, result)[0]))).toContain('>lines, 4 to 9: 95.7%<');
});

test('a tornado sees an extreme inside a range, ignores a base outside it, and tells of a failed point', async () => {
  const model = unit({ measures: [measure('hump', 'fail * (6 - fail) + mend', 'derived')] });
  const result = await rank(
    model,
    'tornado',
    [listed(fail, 2, 3, 4), listed(mend, -1, 1, 9)],
    {},
    { set: { mend: 2 } },
  );
  expect(rankingOf(result).swings).toMatchObject([
    { variable: 'mend', least: 6, greatest: 14, atFrom: NaN, missing: 1 },
    { variable: 'fail', base: 7, least: 10, greatest: 11, index: close(1 / 11) },
  ]);
  expect(shortfallsOf(result)[0]).toContain('The ranking leaves them out.');
  await expect(rank(model, 'tornado', [listed({ kind: 'time' }, 1, 2)])).rejects.toThrow('Give it a base');
});

test('factorial effects are twice the coefficients of a polynomial in the signs', async () => {
  const [a, b] = ['(fail - 2)', '(mend - 4)'];
  const model = unit({ measures: [measure('y', `40 + 20 * ${a} - 10 * ${b} + 5 * ${a} * ${b}`, 'derived')] });
  expect(rankingOf(await rank(model, 'factorial', [listed(fail, 3, 1), listed(mend, 3, 5)])).effects).toMatchObject([
    { variables: ['fail'], effect: 40, share: close(400 / 525) },
    { variables: ['mend'], effect: -20, share: close(100 / 525) },
    { variables: ['fail', 'mend'], effect: 10, share: close(25 / 525) },
  ]);
  expect(rankingOf(await rank(model, 'factorial', [listed(fail, -1, 1), listed(mend, 3, 5)])).effects).toEqual([]);
  await expect(rank(model, 'factorial', [listed(fail, 1, 2, 3)])).rejects.toThrow('two different values of fail');
});

test('a simulated effect is within its noise of the true one, and a tiny one is called noise', async () => {
  const axes = [listed(fail, 1, 4), listed(mend, 4, 4.001)];
  const result = await rank(
    unit(),
    'factorial',
    axes,
    { engine: 'simulation', time: '1' },
    { overrides: { simulation: { runs: 2000 } } },
  );
  const [{ effect, noise }] = rankingOf(result).effects;
  expect(Math.abs(effect - (availability(4, 4, 1) - availability(1, 4, 1)))).toBeLessThan(noise);
  expect(rankingTable(result).rows.map((row) => row.at(-1))).toEqual(['', 'within noise', 'within noise']);
});

test("a tornado over the time takes the caller's time as its base, and a sweep says that it had no effect", async () => {
  const model = unit({ analysis: { time: '1.5' } });
  const [axis, request] = [listed({ kind: 'time' }, 1, 2), { overrides: { time: '1.5' } }];
  const notesOf = ({ points }) => points.flatMap(({ notes }) => notes).join();
  const tornado = await rank(model, 'tornado', [axis], {}, request);
  expect(rankingOf(tornado).swings.at(-1).base).toBeCloseTo(availability(1, 4, 1.5), 8);
  expect(notesOf(tornado)).toBe('');
  expect(notesOf(await rank(model, 'tornado', [{ ...axis, base: 1 }], {}, request))).toContain('no effect');
  expect(notesOf(await study(model, { kind: 'sweep', axes: [axis] }, {}, request))).toContain('no effect');
});
