import { expect, test } from 'vitest';
import { WorkAllowance } from '../engine/work-allowance.ts';
import { drawingProblem } from '../study/run/drawing-problem.ts';
import { applyOverrides } from '../study/run/request.ts';
import { run } from '../study/run/run.ts';
import { expectCovers } from '../../test/simulation/testing/expect.ts';
import { modelOf, type Sketch } from '../../test/simulation/testing/sketch.ts';
import { SolverChoice } from './choice.ts';
import { MARKOV_CHAIN } from './markov-chain.ts';
import type { SettingsOverrides } from './settings.ts';

/** A unit that fails at rate 1 and is repaired in 1 to 3, so it is up a third of the time. PRI rules out a mesh of ages. */
const unit: Sketch = {
  places: { up: 1, down: 0 },
  transitions: {
    fail: { law: ['exponential', 1], takes: { up: 1 }, gives: { down: 1 } },
    repair: { law: ['uniform', 1, 3], policy: 'pri', takes: { down: 1 }, gives: { up: 1 } },
  },
  measures: { up: '#up' },
};

const withMore = (places: Sketch['places'], transitions: Sketch['transitions']): Sketch => ({
  ...unit,
  places: { ...unit.places, ...places },
  transitions: { ...unit.transitions, ...transitions },
});

async function solve(sketch: Sketch, overrides: SettingsOverrides = {}) {
  const report = await run({ model: modelOf(sketch), overrides: { engine: 'auto', steadyState: true, ...overrides } });
  const up = (time: number | null) => report.results.find((result) => result.label === 'up' && result.time === time)!;
  return { ...report, up };
}

/** A number of runs leaves its measures over time to a simulation, but not its long run. */
const fixed = { repair: { ...unit.transitions.repair, law: ['deterministic', 2] } };
const mixed = { time: '1', steps: 1, simulation: { runs: 2000 } };

test('each query goes to the first solver that can answer it', async () => {
  const { up, engine, tangible, notes } = await solve(withMore({}, fixed), mixed);
  expect(up(null).value).toBeCloseTo(1 / 3, 9);
  expect(up(null).interval).toEqual([expect.closeTo(1 / 3, 8), expect.closeTo(1 / 3, 8)]);
  expectCovers(up(1), Math.exp(-1), 0.1);
  expect({ engine, tangible }).toEqual({ engine: 'simulation', tangible: 2 });
  expect(notes[0]).toMatch(/^Some measures were simulated\. A number of runs/);
});

test('the long run stays exact when a transient solution would take too long', async () => {
  const repair = { ...unit.transitions.repair, affected: [{ by: 'tick', policy: 'pri' }] };
  const clockwork = withMore(
    {},
    { repair: { ...repair, law: ['uniform', 1.99, 2.01] }, tick: { law: ['exponential', 1e-12] } },
  );
  const overrides = { engine: 'auto', steadyState: true, time: '300', steps: 1, simulation: { relativeError: 0.3 } };
  const problem = await drawingProblem(applyOverrides({ model: modelOf(clockwork), overrides }));
  const queries = problem.queries(true);
  const allowance = Object.assign(new WorkAllowance(true), { left: 1e8 });
  const { answers, notes } = await new SolverChoice(problem, { allowance }).solveAsync(queries);
  const up = (at: number | null) => answers[queries.findIndex(({ time }) => time === (at ?? Infinity))];
  expect(up(null).value).toBeCloseTo(1 / 3, 9);
  expectCovers(up(300), 1 / 3, 0.3);
  expect(notes[0]).toMatch(/^Some measures were simulated.*would take too long/);
});

test('beside a simulation, a net with no bound is simulated whole', async () => {
  const queue = withMore(
    { jobs: 0 },
    {
      ...fixed,
      arrive: { law: ['exponential', 1], gives: { jobs: 1 } },
      serve: { law: ['exponential', 2], takes: { jobs: 1 } },
    },
  );
  const { up, tangible, notes } = await solve(queue, mixed);
  expectCovers(up(null), 1 / 3, 0.1);
  expect(tangible).toBeUndefined();
  expect(notes[0]).toContain('over 1,000 markings');
});

test('beside a simulation, what does not converge is simulated', async () => {
  const problem = await drawingProblem(
    applyOverrides({ model: modelOf(withMore({}, fixed)), overrides: { engine: 'auto', steadyState: true, ...mixed } }),
  );
  const answer = { value: 0.9, method: 'stand-in', status: 'notConverged' };
  const failing = { solve: (queries) => ({ answers: queries.map(() => answer), notes: [], summary: {} }) };
  const queries = problem.queries(true);
  const { answers, notes } = await new SolverChoice(problem, {}, new Map([[MARKOV_CHAIN, () => failing]])).solveAsync(
    queries,
  );
  expectCovers(answers[queries.findIndex(({ time }) => time === Infinity)], 1 / 3, 0.1);
  expect(notes[0]).toMatch(/^The net was simulated.*did not converge/);
});

test('a solver that refuses once it has seen the markings passes its queries on', async () => {
  const tick = { law: ['deterministic', 0.7], takes: { on: 1 }, gives: { on: 1 }, guard: '#up < 2' };
  const twoClocks = withMore({ on: 1 }, { tick });
  const { up, notes } = await solve(twoClocks, { steps: 1, simulation: { length: '1' } });
  expectCovers(up(null), 1 / 3, 0.01);
  expectCovers(up(1), Math.exp(-1), 0.01);
  expect(notes[0]).toMatch(/^The net was simulated/);
});

test.each([
  ['regenerative', withMore({}, { repair: { ...unit.transitions.repair, policy: 'prd' } })],
  [
    'supplementary',
    withMore(
      {},
      {
        repair: { ...unit.transitions.repair, policy: 'prd' },
        timer: { law: ['deterministic', 4], takes: { down: 1 }, gives: { up: 1 } },
      },
    ),
  ],
])('the %s solver draws on the allowance of the run, and declines once that is spent', async (_, sketch) => {
  const overrides = { engine: 'auto', numeric: { precision: 1e-4 } };
  const problem = await drawingProblem(applyOverrides({ model: modelOf(sketch), overrides }));
  const allowance = new WorkAllowance(true);
  const attempt = () => new SolverChoice(problem, { allowance }).solveNumerically(problem.queries(false));
  const whole = allowance.left;
  expect((await attempt()).answers[0].value).toBeCloseTo(1 / 3, 4);
  allowance.left = (whole - allowance.left) / 100;
  expect(await attempt()).toBeUndefined();
});

test.each([
  [{ engine: 'numeric', time: '1' }, /No numeric method applies.*"repair" repeats/],
  [{ time: '1', start: { weight: '#down' } }, /repeats.* A simulation starts from the initial marking/],
] as const)('%j has no solver, and the error says why', async (overrides, message) => {
  const tick = { law: ['deterministic', 0.7], takes: { on: 1 }, gives: { on: 1 }, guard: '#up < 2' };
  await expect(solve(withMore({ on: 1 }, { tick }), overrides)).rejects.toMatchObject({
    code: 'no-method',
    message: expect.stringMatching(message),
  });
});

test('an Erlang time with more phases than the budget holds is left to the other solvers', async () => {
  const erlang = withMore({}, { repair: { ...unit.transitions.repair, law: ['erlang', 5e8, 1e9], policy: 'prd' } });
  expect((await solve(erlang, { numeric: { precision: 1e-5 } })).up(null)).toMatchObject({
    value: expect.closeTo(1 / 3, 5),
    method: 'supplementary variables',
  });
  // Supplementary variables take no restart rate.
  const { up, notes } = await solve(erlang, { numeric: { restartRate: 1 } });
  expectCovers(up(null), 1 / 3, 0.01);
  const why = /"repair" has 1,000,000,000 phases.*budget is 20,000,000/;
  expect(notes[0]).toMatch(why);
  await expect(solve(erlang, { engine: 'numeric' })).rejects.toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringMatching(why),
  });
  const neverEnabled = withMore({ none: 0 }, { idle: { law: ['erlang', 1, 1e9], takes: { none: 1 } } });
  expect((await solve(neverEnabled)).engine).toBe('numeric');
});

test('a queue that a guard bounds is not taken for unbounded once it has phases', async () => {
  const { up } = await solve({
    places: { queue: 1 },
    transitions: {
      arrive: { law: ['exponential', 1], gives: { queue: 1 }, guard: '#queue < 13000' },
      serve: { law: ['erlang', 8, 4], takes: { queue: 1 } },
    },
    measures: { up: '#queue' },
  });
  // Pollaczek and Khinchine's mean for M/E4/1 at a load of 1/2.
  expect(up(null).value).toBeCloseTo(0.5 + (0.25 * (1 + 1 / 4)) / (2 * 0.5), 9);
});
