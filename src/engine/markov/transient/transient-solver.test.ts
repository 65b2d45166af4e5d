import { describe, expect, it } from 'vitest';
import { buildChain, filterArcs, forEachArc } from '../chain.ts';
import { InitializedProcess } from '../initialized-process.ts';
import { EXACT } from '../solver-context.ts';
import { clusteredChain, expectClose, queue, queues, contextWith, seeded, worstError } from '../testing/helpers.ts';
import { Squaring } from './squaring.ts';

const YEAR = 8760;

function trajectoryOf(chain, settings = {}, derivatives = []) {
  const dual = [chain, ...derivatives].map((_, k) => new Float64Array(chain.size).fill(k === 0 ? 1 : 0, 0, 1));
  return new InitializedProcess({ chain, derivatives }, { dual, evidence: EXACT }, contextWith(settings))
    .transientSolver;
}

/** `count` units that each fail and are mended on their own, so that the number down is binomial. */
function units(count, fail, mend) {
  const down = (time) => (-fail / (fail + mend)) * Math.expm1(-(fail + mend) * time);
  const up = (time) => (mend + fail * Math.exp(-(fail + mend) * time)) / (fail + mend);
  const ways = (k) => (k === 0 ? 1 : (ways(k - 1) * (count - k + 1)) / k);
  return {
    size: count + 1,
    up: (k) => (count - k) * fail,
    down: (k) => k * mend,
    at: (time) => Array.from({ length: count + 1 }, (_, k) => ways(k) * down(time) ** k * up(time) ** (count - k)),
  };
}

function system(...parts) {
  const { chain, product } = queues(...parts);
  return { chain, at: (time) => product(parts.map((part) => part.at(time))) };
}

const STIFF = [
  ['squaring', system(units(5, 1e-6, 0.25), units(1, 1e-3, 900), units(2, 1e-4, 0)), {}],
  ['implicit', system(units(15, 1e-4, 0.25), units(4, 1e-3, 900), units(4, 1e-3, 0)), {}],
  ['implicit', system(units(9, 1e-4, 0.25), units(3, 1e-3, 900), units(9, 0.1, 0.1)), { maxMegabytes: 0.1 }],
];

describe('uniformization', () => {
  it.each(['foxGlynn', 'uniformization'])(
    'by %s keeps the digits of tiny probabilities in both tails',
    (transientMethod) => {
      const { chain, at } = system(units(40, 1, 0));
      for (const time of [1e-4, 0.3, 10, 50]) {
        const { point, evidence } = trajectoryOf(chain, { transientMethod }).at(time);
        expect(evidence.method).toMatch(/uniformization$/);
        expect(worstError(point[0], at(time))).toBeLessThan(1e-10);
      }
    },
  );

  it('cuts a costly series within its estimate in every state, on a chain in slices', () => {
    const { chain, at } = system(units(14, 1, 2), units(14, 0.01, 5), units(14, 3, 0), units(14, 0.5, 0.5));
    const rates = Float64Array.from(new Set(chain.rates));
    const list = (add) => forEachArc(chain, (from, to, rate) => add(from, to, rate, rates.indexOf(rate)));
    const { point, evidence } = trajectoryOf(buildChain(chain.size, list, rates), { precision: 1e-6 }).at(2);
    expect(evidence).toMatchObject({ status: 'converged', error: expect.closeTo(1e-7, 9) });
    expect(worstError(point[0], at(2))).toBeLessThan(evidence.error);
  });

  it('gives a curve for the jumps of its last point, and goes on from there', () => {
    const { chain, at } = system(units(20, 1, 2), units(20, 0.3, 0.1));
    const times = Array.from({ length: 200 }, (_, k) => k / 20);
    const transientSolver = trajectoryOf(chain);
    const curve = transientSolver.follow(times, ([shares]) => Float64Array.of(shares[5], shares[440]));
    curve.forEach(({ point }, k) => [5, 440].forEach((state, i) => expectClose(point[i], at(times[k])[state], 1e-10)));
    expect(curve[199].evidence.iterations).toBe(trajectoryOf(chain).at(times[199]).evidence.iterations);
    expect(worstError(transientSolver.at(11).point[0], at(11))).toBeLessThan(1e-10);
    expect(worstError(transientSolver.at(2).point[0], at(2))).toBeLessThan(1e-10);
  });

  it('stops at the steady state, and still integrates over the whole time', () => {
    const { chain, at } = system(units(20, 1, 2), units(20, 1, 1));
    const transientSolver = trajectoryOf(chain);
    const [, { point, integral, evidence }] = transientSolver.follow([30, 1e6], ([shares]) =>
      Float64Array.of(
        shares[0],
        shares.reduce((mean, p, state) => mean + p * (state % 21), 0),
      ),
    );
    expect(evidence.method).toContain('steady-state detection');
    expect(evidence.iterations).toBeLessThan(2000);
    expectClose(point[0], at(1e6)[0]);
    expectClose(integral[1], (20 / 3) * (1e6 - 1 / 3));
  });

  it('does not take a slow drift for the steady state', () => {
    const { chain, at } = system(units(3, 1, 2), units(1, 1e-12, 1e-12));
    const { point, evidence } = trajectoryOf(chain, { transientMethod: 'foxGlynn' }).at(2000);
    expect(evidence.method).toBe('Fox-Glynn uniformization');
    expect(worstError(point[0], at(2000))).toBeLessThan(1e-9);
  });
});

describe.each(STIFF)('a stiff chain (%s, case %#)', (method, { chain, at }, settings) => {
  it('is followed over a year', () => {
    const transientSolver = trajectoryOf(chain, settings);
    for (const time of [YEAR / 3, YEAR]) {
      const { point, integral, evidence, floor } = transientSolver.at(time);
      expect(evidence).toMatchObject({ status: 'converged', method: expect.stringContaining(method) });
      expect(worstError(point[0], at(time), floor)).toBeLessThan(1e-8);
      expectClose(
        integral[0].reduce((sum, part) => sum + part),
        time,
        1e-9,
      );
    }
  });
});

describe('stiff methods', () => {
  it.each([
    [1, 6, 0],
    [2, 9, 0],
    [3, 9, 16],
  ])(
    'with no elimination are within their estimate (seed %d, %d decades, %d absorbing)',
    (seed, decades, absorbing) => {
      const chain = clusteredChain(seeded(seed), 352, decades, absorbing);
      const time = 10 ** (decades + 1);
      const solver = trajectoryOf(chain, { maxMegabytes: 0.001 });
      const exact = new Squaring({ chain, derivatives: [] }, time).advance(solver.at(0), time);
      const { point, integral, evidence, floor } = solver.at(time);
      expect(evidence).toMatchObject({ status: 'converged', method: expect.stringContaining('implicit') });
      expect(worstError(point[0], exact.point[0], floor)).toBeLessThan(evidence.error);
      expect(worstError(integral[0], exact.integral[0], floor)).toBeLessThan(evidence.error);
    },
  );

  it.each([2, 60])('give integrals and derivatives, beside %d fast states', (fast) => {
    const rate = 1e-4;
    const { chain } = queues(units(1, rate, 0), queue(fast, 900, 2000), queue(4, 1, 1));
    const failures = filterArcs(chain, (from, to) => from % 2 === 0 && to === from + 1);
    const { point, integral } = trajectoryOf(chain, {}, [failures]).at(YEAR);
    const up = (vector) => vector.reduce((sum, p, state) => sum + (state % 2 ? 0 : p), 0);
    const survival = Math.exp(-rate * YEAR);
    expectClose(up(integral[0]), (1 - survival) / rate);
    expectClose(up(point[1]), -rate * YEAR * survival);
    expectClose(up(integral[1]), YEAR * survival - (1 - survival) / rate);
  });

  it.each([2000, 0.001])('find that a fast rate has no effect on a slow part, within %d MB', (maxMegabytes) => {
    const { chain } = queues(queue(200, 1.1, 1.7), queue(2, 1e-13, 2e-13));
    const arrivals = filterArcs(chain, (from, to) => to === from + 1 && to !== 200);
    const { point, evidence } = trajectoryOf(chain, { maxMegabytes }, [arrivals]).at(3e12);
    expect(evidence).toMatchObject({ status: 'converged', method: expect.stringContaining('implicit') });
    expectClose(
      point[1].subarray(200).reduce((sum, part) => sum + part),
      0,
      0,
      1e-9,
    );
  });

  it('replace uniformization that was asked for, and say so', () => {
    const [[, { chain, at }]] = STIFF;
    const { point, evidence } = trajectoryOf(chain, { transientMethod: 'foxGlynn' }).at(YEAR);
    expect(evidence.note).toMatch(/too stiff for uniformization/);
    expect(worstError(point[0], at(YEAR))).toBeLessThan(1e-10);
  });

  it('follow a cycle that keeps oscillating', () => {
    const size = 400;
    const chain = buildChain(size, (add) => {
      for (let state = 0; state < size; state++) add(state, (state + 1) % size, 1);
    });
    const [stiff, plain] = [1e-8, 1e-9].map((precision, k) =>
      trajectoryOf(chain, { precision, transientMethod: k ? 'foxGlynn' : 'auto' }).at(60_000),
    );
    expect(stiff.evidence.method).not.toBe(plain.evidence.method);
    expect(worstError(stiff.point[0], plain.point[0])).toBeLessThan(1e-8);
  });
});
