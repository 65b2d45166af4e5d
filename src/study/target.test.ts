import { describe, expect, it } from 'vitest';
import { erlangB, lines, measure, parameter, relativeError, study, unit } from './testing/models.ts';

const search = (model, variable, from, to, label, target, rest = {}) =>
  study(model, { kind: 'target', variable, from, to, measures: [label], target, ...rest });
const ofFormula = (formula) => unit({ measures: [measure('y', formula, 'derived')] });

describe('a target search', () => {
  it.each([
    [0.5, 10, 0.9, 9],
    [10, 0.5, 0.9, 9],
    [1e-6, 1e9, 0.99999, 99999],
    [4, 8, 0.8, 4],
  ])('finds the rate between %d and %d that gives an availability of %d', async (from, to, target, exact) => {
    const { solution, points } = await search(unit(), parameter('mend'), from, to, 'available', target);
    expect(relativeError(solution.value, exact)).toBeLessThan(1e-9);
    expect(points.length).toBeLessThan(25);
  });

  it('finds a time', async () => {
    const { solution } = await search(unit(), { kind: 'time' }, 0, 5, 'available', 0.9);
    expect(solution.value).toBeCloseTo(Math.LN2 / 5, 8);
  });

  it('finds the fewest lines that meet a blocking target', async () => {
    const { solution } = await search(lines(), parameter('lines'), 1, 40, 'blocked', 0.001);
    expect(erlangB(4, solution.value)).toBeLessThan(0.001);
    expect(erlangB(4, solution.value - 1)).toBeGreaterThan(0.001);
  });

  it('scans when both ends are on one side', async () => {
    const { solution } = await search(ofFormula('(fail - 3) * (fail - 7)'), parameter('fail'), 1, 10, 'y', 0);
    expect(solution.value).toBeCloseTo(3, 9);
  });

  it('says when the target is out of reach, or is jumped over', async () => {
    const missed = await search(unit(), parameter('mend'), 1, 3, 'available', 0.9);
    expect(missed.solution).toEqual({ message: expect.stringMatching(/stays below 0.9 .* nearest at 3, with 0.75/) });
    const jumped = await search(ofFormula('fail > 2'), parameter('fail'), 1, 3, 'y', 0.5);
    expect(jumped.solution).toEqual({ message: expect.stringMatching(/jumps past 0.5 at fail = 2/) });
  });

  it('stops a simulated search once the interval holds the target', async () => {
    const model = unit({ analysis: { simulation: { runs: 4000 } } });
    const { solution, points } = await search(model, parameter('mend'), 0.2, 9, 'available', 0.6, {
      engine: 'simulation',
      time: '10',
    });
    expect(solution.message).toMatch(/confidence interval/);
    expect(Math.abs(solution.value - 1.5)).toBeLessThan(0.25);
    expect(points.length).toBeLessThan(10);
  });

  it('names the value at which the model fails', async () => {
    await expect(search(unit(), parameter('mend'), -1, 3, 'available', 0.5)).rejects.toThrow(/^At mend = -1: /);
  });
});
