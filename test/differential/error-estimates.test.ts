// A longer search: SPN_RANDOM_NETS=300 npx vitest run test/differential/error-estimates
import { describe, expect, it } from 'vitest';
import { MARKOV_CHAIN } from '../../src/solvers/markov-chain.ts';
import { SUPPLEMENTARY_VARIABLES } from '../../src/solvers/supplementary.ts';
import { erlangTwins, judge } from './testing/error-estimates.ts';
import { GENERAL_LAWS, randomNet, withOneGeneralClock } from './testing/random-net.ts';

// The first net is slow to solve.
const seeds = Array.from({ length: Number(process.env.SPN_RANDOM_NETS ?? 2) }, (_, at) => at + 2);

const CHECKS = {
  'the regenerative solver, against phase expansion': (seed) => {
    const [general, phased] = erlangTwins(randomNet(seed), 1);
    return judge(MARKOV_CHAIN, general, seed % 2 ? 1e-8 : 1e-3, phased);
  },
  'the regenerative solver, against a far finer solution': (seed) =>
    judge(MARKOV_CHAIN, withOneGeneralClock(randomNet(seed), seed), 1e-3),
  'supplementary variables, against phase expansion': (seed) => {
    const [general, phased] = erlangTwins(randomNet(seed + 5), 2);
    return judge(SUPPLEMENTARY_VARIABLES, general, 1e-3, phased);
  },
  'supplementary variables, against the regenerative solver': (seed) =>
    judge(SUPPLEMENTARY_VARIABLES, withOneGeneralClock(randomNet(seed + 5), seed + 5), 1e-3),
};

describe.each(Object.entries(CHECKS))('each true error is within ten times its estimate: %s', (_, check) => {
  const verdicts = [];

  it.each(seeds)('net %d', async (seed) => {
    const verdict = await check(seed);
    verdicts.push(verdict);
    expect(verdict.failures, verdict.failures[0]).toEqual([]);
  });

  it('most of those nets were solved', ({ task }) => {
    const solved = verdicts.filter(({ checked }) => checked > 0);
    Object.assign(task.meta, { solved: solved.length, worst: Math.max(...solved.map(({ worst }) => worst)) });
    expect(solved.length).toBeGreaterThanOrEqual(seeds.length / 2);
  });
});

it('so is that of a repeated random time (PRI), over time', async () => {
  const net = withOneGeneralClock(randomNet(28), 28);
  const clock = Object.values(net.transitions).find(({ law }) => GENERAL_LAWS.some(([name]) => name === law[0]));
  Object.assign(clock, { law: ['triangular', 0, 0.5, 0.75], policy: 'pri', affected: [] });
  const { checked, failures } = await judge(MARKOV_CHAIN, net, 1e-3);
  expect(failures).toEqual([]);
  expect(checked).toBeGreaterThan(0);
});
