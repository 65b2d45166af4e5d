import { describe, expect, it } from 'vitest';
import { buildChain, filterArcs } from '../chain.ts';
import { expectClose, queue, queues, contextWith, seeded, worstError } from '../testing/helpers.ts';
import { AcceleratedIteration } from './accelerated-iteration.ts';
import { BalanceEquations, methodsFor, solveIrreducible } from './balance.ts';
import { extrapolationDepth } from './extrapolation.ts';
import { GthElimination } from './gth.ts';
import { planElimination } from './elimination-plan.ts';
import { Multilevel } from './multilevel.ts';
import { Relaxation } from './relaxation.ts';
import { plusNetFlow } from './right-hand-side.ts';

const UNLIMITED = { operations: Infinity, entries: Infinity };
const METHODS = {
  direct: (chain, context) => new GthElimination(chain, () => planElimination(chain, UNLIMITED), context),
  multilevel: (chain, context) =>
    new AcceleratedIteration('multilevel', chain.size, new Multilevel(chain), 600, context),
  sor: (chain, context) => new Relaxation(chain, 'sor', 2000, context),
  gaussSeidel: (chain, context) => new Relaxation(chain, 'gaussSeidel', 2000, context),
  power: (chain, context) => new Relaxation(chain, 'power', 2000, context),
};

function balanceBy(method, chain, guess) {
  const context = contextWith();
  return new BalanceEquations(chain.exitRate, [METHODS[method](chain, context)], context, guess);
}

/** Two likely ends with an unlikely middle, though no rate is small. */
const wells = (size, pull) => ({
  size,
  up: (k) => (k < size / 2 ? 1 : pull),
  down: (k) => (k < size / 3 ? pull : k < size / 2 ? 2 : 1),
});

const HARD = {
  'a long queue near balance': queues(queue(3000, 1, 1.001)),
  'a long queue whose tail underflows': queues(queue(3000, 1, 2)),
  'a long queue whose start underflows': queues(queue(3000, 2, 1)),
  'a grid': queues(queue(50, 1, 1.01), queue(50, 2, 2.01)),
  'a grid with a slow direction': queues(queue(40, 1, 1.1), queue(40, 1e-4, 1.2e-4)),
  'nearly decomposable queues': queues(
    queue(6, 1, 1.2),
    queue(6, 2, 1.9),
    queue(6, 1, 2),
    queue(2, 1e-9, 4e-9),
    queue(3, 1e-13, 2e-13),
  ),
  'two wells': queues(wells(61, 4), queue(5, 1, 1.2), queue(5, 2, 1.9)),
};

describe.each(Object.entries(HARD))('on %s', (_, { chain, exact }) => {
  it.each([
    ['direct', 1e-11],
    ['multilevel', 1e-8],
  ])('%s finds every probability', (method, tolerance) => {
    const { vector, evidence } = balanceBy(method, chain).stationary;
    expect(evidence.status).toBe('converged');
    expect(worstError(vector, exact)).toBeLessThan(tolerance);
  });

  it.each(['sor', 'gaussSeidel', 'power'])('%s is right or says that it is not', (method) => {
    const { vector, evidence } = balanceBy(method, chain).stationary;
    expect(evidence.status === 'notConverged' || worstError(vector, exact) < 1e-8).toBe(true);
  });
});

describe('extrapolated sweeps', () => {
  const fast = (random) => [0, 1, 2, 3].map(() => queue(9, 1 + random(), 1 + 2 * random()));

  it.each([1, 0.01, 1e-4, 1e-7, 1e-10, 1e-14])('are within their estimate beside a switch at rate %d', (rate) => {
    const random = seeded(Math.round(-Math.log10(rate)));
    const { chain, exact } = queues(...fast(random), queue(3, rate, (1 + 3 * random()) * rate));
    expect(extrapolationDepth(chain)).toBeGreaterThan(0);
    const context = contextWith();
    const { vector, error } = new Relaxation(chain, 'sor', 600, context).stationary();
    if (rate >= 0.01) expect(error).toBeLessThan(context.tolerance);
    if (error <= context.tolerance) expect(worstError(vector, exact)).toBeLessThan(error);
  });

  it('give a derivative, in far fewer sweeps than Gauss-Seidel', () => {
    const { chain, exact } = queues(...fast(seeded(1)), queue(3, 0.1, 0.2));
    const arrivals = filterArcs(chain, (from, to) => to === from + 1);
    const [plain, { vector, evidence }] = ['gaussSeidel', 'sor'].map((method) =>
      balanceBy(method, chain).solveSensitivity(plusNetFlow(undefined, arrivals, exact)),
    );
    expect(evidence.iterations).toBeLessThan(plain.evidence.iterations / 3);
    const mean = exact.reduce((sum, p, state) => sum + p * (state % 9), 0);
    expect(Math.max(...exact.map((p, state) => Math.abs(vector[state] / p - (state % 9) + mean)))).toBeLessThan(1e-7);
  });
});

describe('the steady state', () => {
  const decomposable = (switching) => queues(queue(8, 1, 2), queue(8, 1, 3), queue(2, switching, 4 * switching));

  it('is not taken from a guess that a slow mode leaves almost still', () => {
    const { chain, product } = decomposable(1e-12);
    const geometric = (ratio) => Array.from({ length: 8 }, (_, k) => ratio ** k);
    const guess = product([geometric(1 / 2), geometric(1 / 3), [0.5, 0.5]]);
    expect(balanceBy('sor', chain, guess).stationary.evidence.status).toBe('notConverged');
  });

  it('moves on from a method that stalls, and says so', () => {
    const { chain, exact } = decomposable(1e-9);
    const context = contextWith({ steadyMethod: 'gaussSeidel', maxIterations: 200 });
    const { dual, evidence } = solveIrreducible({ chain, derivatives: [] }, context);
    expect(worstError(dual[0], exact)).toBeLessThan(1e-12);
    expect(evidence).toMatchObject({ method: 'GTH elimination', status: 'converged' });
    expect(context.notes).toEqual([
      expect.stringMatching(/^Gauss-Seidel had not converged after \d+ .* GTH elimination was used\.$/),
    ]);
  });

  it('uses aggregation when elimination is out of reach, and admits it when nothing is left', () => {
    const { chain, exact } = decomposable(1e-9);
    const solve = (settings) =>
      solveIrreducible({ chain, derivatives: [] }, contextWith({ maxMegabytes: 0.001, ...settings }));
    expect(solve().evidence).toMatchObject({ method: 'multilevel aggregation', status: 'converged' });
    expect(worstError(solve().dual[0], exact)).toBeLessThan(1e-8);
    expect(solve({ maxIterations: 3 }).evidence).toMatchObject({
      status: 'notConverged',
      note: expect.stringMatching(/no method is left/),
    });
  });

  it('is flagged when two wells are parted by more than a double can span', () => {
    const { chain } = queues(wells(3001, 4));
    expect(balanceBy('direct', chain).stationary.evidence.status).toBe('notConverged');
  });

  it.each(Object.keys(METHODS))('of a periodic chain, numbered against its flow, is found by %s', (method) => {
    const order = [0, 3, 1, 4, 2, 5];
    const chain = buildChain(6, (add) => order.forEach((from, at) => add(order[(at + 1) % 6], from, 1 + (at === 2))));
    const context = contextWith({ steadyMethod: method === 'multilevel' ? 'auto' : method });
    const { vector } = new BalanceEquations(chain.exitRate, methodsFor(chain, context), context).stationary;
    expect(
      worstError(
        vector,
        [2, 2, 2, 2, 1, 2].map((share) => share / 11),
      ),
    ).toBeLessThan(1e-8);
  });

  it('of a chain with a hub is found with little fill', () => {
    const size = 2000;
    const chain = buildChain(size, (add) => {
      for (let state = 1; state < size; state++) {
        add(state - 1, state, 99);
        add(state, 0, 1);
      }
    });
    expect(planElimination(chain, { operations: 100 * size, entries: 20 * size })).toBeDefined();
    expectClose(balanceBy('direct', chain).stationary.vector[1000], 0.01 * 0.99 ** 1000, 1e-12);
  });

  it('takes fewer sweeps with a tuned factor, and from a near guess', () => {
    const shaped = (arrivals) => queues(queue(12, arrivals, 1.5), queue(12, 1, 2), queue(12, 2, 2.5));
    const sweeps = (method, guess) => balanceBy(method, shaped(1).chain, guess).stationary.evidence.iterations;
    expect(sweeps('sor')).toBeLessThan(0.7 * sweeps('gaussSeidel'));
    expect(sweeps('gaussSeidel', shaped(1.001).exact)).toBeLessThan(sweeps('gaussSeidel'));
  });

  it.each([
    ['direct', 1e-13],
    ['multilevel', 1e-13],
    ['sor', 0.1],
  ])('has its derivative by a fast rate from %s, under a switch at rate %d', (method, switching) => {
    const { chain, exact } = decomposable(switching);
    const balance = balanceBy(method, chain);
    const arrivals = filterArcs(chain, (from, to) => to === from + 1);
    const { vector, evidence } = balance.solveSensitivity(plusNetFlow(undefined, arrivals, balance.stationary.vector));
    const mean = exact.reduce((sum, p, state) => sum + p * (state % 8), 0);
    expect(evidence.status).toBe('converged');
    exact.forEach((p, state) => expectClose(vector[state], p * ((state % 8) - mean), 0, 1e-7 * p));
  });
});
