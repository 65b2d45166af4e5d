import { describe, expect, it } from 'vitest';
import { logGamma, upperGamma } from '../../simulate/distributions/special.ts';
import { InapplicableError } from '../applicability.ts';
import { analysed, expectClose } from '../testing/helpers.ts';

const timed = (law, values) => ({
  law,
  arguments: Object.fromEntries(Object.entries(values).map(([k, v]) => [k, `${v}`])),
});
const fixed = (delay) => timed('deterministic', { delay });
const derivative = (f, x) => (f(x + 1e-5) - f(x - 1e-5)) / 2e-5;

/** From 0 to infinity, by the double exponential rule. */
function integral(f) {
  let total = 0;
  for (let u = -5; u <= 5; u += 1 / 64) {
    const t = Math.exp((Math.PI / 2) * Math.sinh(u));
    total += ((f(t) * t * Math.PI) / 2 / 64) * Math.cosh(u);
  }
  return total;
}
const fromSurvival = (survival) => (s, m) =>
  1 - s * integral((t) => survival(t, m) && Math.exp(-s * t) * survival(t, m));

/** The value is within ten times its own estimate, and that is within the precision. */
function expectTrusted({ value, error, absoluteError, status }, expected) {
  expect(status).toBe('converged');
  expect(error).toBeLessThanOrEqual(1e-8);
  expectClose(value, expected, 10 * error + 1e-12, 10 * (absoluteError ?? 0));
}

/** Each in terms of a parameter m, with its mean and its Laplace transform. */
const DISTRIBUTIONS = {
  uniform: [
    timed('uniform', { low: 0.5, high: 'm' }),
    (m) => (0.5 + m) / 2,
    (s, m) => (Math.exp(-s / 2) - Math.exp(-s * m)) / (s * (m - 0.5)),
  ],
  triangular: [
    timed('triangular', { low: 0, mode: 'm / 2', high: 'm' }),
    (m) => m / 2,
    (s, m) => (Math.expm1((-s * m) / 2) / ((s * m) / 2)) ** 2,
  ],
  'singular gamma': [
    timed('gamma', { alpha: 'm / 5', lambda: 0.5 }),
    (m) => m / 2.5,
    (s, m) => (1 + 2 * s) ** (-m / 5),
  ],
  Weibull: [
    timed('weibull', { alpha: 'm', lambda: 1 }),
    (m) => Math.exp(logGamma(1 + 1 / m)),
    fromSurvival((t, m) => Math.exp(-(t ** m))),
  ],
  arcsine: [
    timed('beta', { alpha: 0.5, beta: 0.5 }),
    () => 0.5,
    (s) =>
      [1, 3, 5, 7, 9, 11, 13, 15].reduce((sum, k) => sum + Math.exp(-s * Math.sin((k * Math.PI) / 32) ** 2) / 8, 0),
  ],
  'narrow normal': [
    timed('normal', { mean: 'm', variance: 1e-4 }),
    (m) => m,
    (s, m) => Math.exp(-s * m + 5e-5 * s * s),
  ],
  Pareto: [
    timed('pareto', { scale: 0.5, alpha: 'm' }),
    (m) => m / 2 / (m - 1),
    (s, m) => integral((t) => (Math.exp(-s * (t + 0.5)) * m * 0.5 ** m) / (t + 0.5) ** (m + 1)),
  ],
  geometric: [
    timed('geometric', { p: '1 / m', step: 'm / 3' }),
    (m) => (m * m) / 3,
    (s, m) => 1 / (m * Math.exp((s * m) / 3) - m + 1),
  ],
  empirical: [
    timed('empirical', { times: '0.25 1 1 2.5' }),
    () => 4.75 / 4,
    (s) => (Math.exp(-0.25 * s) + 2 * Math.exp(-s) + Math.exp(-2.5 * s)) / 4,
  ],
  Poisson: [timed('poisson', { lambda: 'm', step: 0.5 }), (m) => m / 2, (s, m) => Math.exp(m * Math.expm1(-s / 2))],
};

/** A job that is interrupted at rate 0.8, for a mean time of 0.5. */
const job = (work, policy = 'prd') =>
  analysed({
    parameters: { m: 1.5 },
    places: { todo: 1, up: 1, down: 0 },
    transitions: {
      work: { ...work, in: { todo: 1, up: 1 }, out: { up: 1 }, policy },
      fail: { rate: 0.8, in: { up: 1 }, out: { down: 1 } },
      mend: { rate: 2, in: { down: 1 }, out: { up: 1 } },
    },
  });
const completion = (analysis) => analysis.accumulated(analysis.term('1'), analysis.term('#todo == 0'));

function expectCompletion(analysis, expected) {
  analysis.differentiateBy([0]);
  expectTrusted(completion(analysis), expected(1.5));
  expectClose(completion(analysis).derivatives[0], derivative(expected, 1.5), 1e-6);
}

const queue = (serve, room, lambda = 0.5) =>
  analysed({
    parameters: { m: 1.5 },
    places: { jobs: 0 },
    transitions: {
      arrive: { rate: lambda, out: { jobs: 1 }, not: { jobs: room } },
      serve: { ...serve, in: { jobs: 1 } },
    },
  });

const alternating = (stop, go) =>
  analysed({
    places: { up: 1, down: 0 },
    transitions: { stop: { ...stop, in: { up: 1 }, out: { down: 1 } }, go: { ...go, in: { down: 1 }, out: { up: 1 } } },
  });
const curve = (analysis, reward, times, kind = 'expected') =>
  analysis.curves([{ reward: analysis.term(reward), kind }], times)[0];

describe.each(Object.entries(DISTRIBUTIONS))('a %s firing time', (name, [timing, mean, transform]) => {
  it('serves a queue with room for two', () => {
    const analysis = queue(timing, 2, 0.9);
    analysis.differentiateBy([0]);
    const served = (m) => 0.9 / (transform(0.9, m) + 0.9 * mean(m));
    const { throughput } = analysis.at(Infinity).standard().transitions[1];
    expectTrusted(throughput, served(1.5));
    expectClose(throughput.derivatives[0], derivative(served, 1.5), 1e-6);
  });

  it('completes a job under PRD, PRS and PRI', () => {
    expectCompletion(job(timing), (m) => 1.75 * (1 / transform(0.8, m) - 1));
    expectCompletion(job(timing, 'prs'), (m) => 1.4 * mean(m));
    if (name === 'Pareto' || name === 'singular gamma')
      expect(completion(job(timing, 'pri'))).toMatchObject({ value: Infinity, note: expect.stringContaining('PRI') });
    else expectCompletion(job(timing, 'pri'), (m) => 1.75 * (transform(-0.8, m) - 1));
  });

  it.each(['prd', 'prs'])('gives the transform of the completion time under %s, as a transient', (policy) => {
    // The job is done before a shock at rate 4, and by the time 8 the shock has surely come.
    const analysis = analysed({
      parameters: { m: 1.5 },
      places: { todo: 1, done: 0, up: 1, down: 0 },
      transitions: {
        work: { ...timing, in: { todo: 1, up: 1 }, out: { done: 1 }, policy },
        shock: { rate: 4, in: { todo: 1 } },
        fail: { rate: 0.8, in: { up: 1, todo: 1 }, out: { down: 1, todo: 1 } },
        mend: { rate: 2, in: { down: 1 }, out: { up: 1 } },
      },
    });
    const first = transform(4.8, 1.5);
    const expected =
      policy === 'prs' ? transform(4 + 0.8 * (1 - 2 / 6), 1.5) : first / (1 - ((1 - first) * 0.8) / 4.8 / 3);
    expectTrusted(analysis.reach(analysis.term('#done'), [8])[0], expected);
  });
});

describe('the long run of general clocks', () => {
  it('has the Pollaczek-Khinchine mean in a long queue', () => {
    const analysis = queue(timed('gamma', { alpha: 0.5, lambda: 0.5 }), 100);
    expectTrusted(analysis.at(Infinity).measure(analysis.term('#jobs')), 0.5 + (0.25 * 3) / (2 * 0.5));
  });

  it('is right when the chain is stiff during a lognormal life', () => {
    const analysis = analysed({
      places: { up: 1, load: 0 },
      transitions: {
        fail: { ...timed('lognormal', { mu: 8, variance: 1 }), in: { up: 1 } },
        mend: { rate: 0.1, out: { up: 1 }, not: { up: 1 } },
        arrive: { rate: 900, out: { load: 1 }, not: { load: 1 } },
        leave: { rate: 100, in: { load: 1 } },
      },
    });
    expectTrusted(analysis.at(Infinity).measure(analysis.term('!#up && !#load')), 1 / (10 + Math.exp(8.5)));
  });

  it('mixes a very short time with one during which the chain settles slowly', () => {
    const analysis = analysed({
      places: { todo: 1, on: 0 },
      transitions: {
        work: { ...timed('empirical', { times: '0.001 100' }), in: { todo: 1 } },
        flicker: { rate: 100, out: { on: 1 }, not: { on: 1 } },
        abort: { rate: 0.01, in: { todo: 1 } },
      },
    });
    expectTrusted(completion(analysis), -50 * (Math.expm1(-1e-5) + Math.expm1(-1)));
  });

  it('repeats an exponential time under PRI, for a mean time that may be infinite', () => {
    expectCompletion(job({ rate: 'm' }, 'pri'), (m) => 1.75 * (m / (m - 0.8) - 1));
    expect(completion(job({ rate: 0.8 }, 'pri')).status).toBe('infinite');
  });

  it('says that a mean is infinite, and keeps the finite ones beside it', () => {
    const heavy = timed('pareto', { scale: 1, alpha: 0.9 });
    expect(completion(job(heavy, 'prs'))).toMatchObject({
      value: Infinity,
      note: expect.stringContaining('infinite mean'),
    });
    const once = analysed({
      places: { a: 1, b: 0 },
      transitions: { first: { ...heavy, in: { a: 1 }, out: { b: 1 } }, second: { rate: 4, in: { b: 1 } } },
    });
    const { places } = once.at(Infinity).standard('cumulative');
    expect(places[0].mean.status).toBe('infinite');
    expectTrusted(places[1].mean, 0.25);
    const cycle = alternating(heavy, { rate: 1 });
    expect(cycle.at(Infinity).measure(cycle.term('#down')).value).toBe(0);
    expect(() =>
      alternating(heavy, timed('cauchy', { alpha: 1, beta: 1 }))
        .at(Infinity)
        .vector(),
    ).toThrow(InapplicableError);
  });

  it('leaves a defective time unfired', () => {
    const analysis = job(timed('defectiveExponential', { rate: 2, p: 0.3 }), 'prs');
    expectTrusted(analysis.reach(analysis.term('#todo == 0'), [Infinity])[0], 0.3);
    expect(completion(analysis).value).toBe(Infinity);
  });

  it('is declined when a clock keeps its age while another runs', () => {
    const spec = {
      places: { up: 1, down: 0 },
      transitions: {
        work: { ...fixed(3), in: { up: 1 }, out: { up: 1 }, policy: 'prs' },
        fail: { rate: 1, in: { up: 1 }, out: { down: 1 } },
        mend: { ...fixed(1), in: { down: 1 }, out: { up: 1 } },
      },
    };
    expect(() => analysed(spec)).toThrow(/"work" and "mend" both have a clock/);
  });
});

describe('general clocks over time', () => {
  const poisson = (count, mean) =>
    Math.exp(-mean) * (count === 0 ? 1 : Math.exp(count * Math.log(mean) - logGamma(count + 1)));
  const total = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);

  it('follow the kinks of a fixed repair through a curve of 100 points', () => {
    const times = Array.from({ length: 101 }, (_, at) => at * 0.15);
    const found = curve(alternating({ rate: 0.5 }, fixed(1.5)), '#up', times);
    times.forEach((t, at) =>
      expectTrusted(
        found[at],
        total(Math.floor(t / 1.5) + 1, (k) => poisson(k, 0.5 * (t - 1.5 * k))),
      ),
    );
  });

  it('keep the jumps of a cycle of fixed delays for ever, and fire before a measurement', () => {
    const analysis = alternating(fixed(0.7), fixed(0.1));
    const times = [0, 0.7, 0.8, 800.69, 800.7, 800.79];
    curve(analysis, '#up', times).forEach((found, at) => expectTrusted(found, [1, 0, 1, 1, 0, 0][at]));
    expectTrusted(analysis.at(800.7).standard('cumulative').transitions[0].throughput, 1001);
  });

  it('reach the renewal-theoretic asymptote over a long horizon', () => {
    // Cycles have the mean 3.5 and the variance 4.
    const { transitions, places } = alternating({ rate: 0.5 }, fixed(1.5)).at(1e5).standard('cumulative');
    expectTrusted(transitions[1].throughput, 1e5 / 3.5 + (4 / 3.5 ** 2 - 1) / 2);
    expectTrusted(places[1].mean, 1.5 * (1e5 / 3.5 + (4 / 3.5 ** 2 - 1) / 2) + 1.5 ** 2 / 7);
  });

  it('give the renewal function and density of a singular gamma time', () => {
    const analysis = analysed({
      places: { a: 1 },
      transitions: { t: { ...timed('gamma', { alpha: 0.4, lambda: 1 }), in: { a: 1 }, out: { a: 1 } } },
    });
    for (const t of [0.01, 3]) {
      const [count, rate] = ['cumulative', 'expected'].map(
        (kind) => analysis.at(t).standard(kind).transitions[0].throughput,
      );
      expectTrusted(
        count,
        total(100, (k) => 1 - upperGamma(0.4 * (k + 1), t)),
      );
      expectTrusted(
        rate,
        total(100, (k) => poisson(0.4 * (k + 1) - 1, t)),
      );
    }
  });

  it('give the distribution of the completion time under PRS, with its atom', () => {
    const analysis = job(fixed(2), 'prs');
    const times = [1.99, 2, 2.3, 7];
    const done = (t) =>
      t < 2 ? 0 : total(60, (k) => poisson(k, 1.6) * (k === 0 ? 1 : 1 - upperGamma(k, 2 * (t - 2))));
    analysis.reach(analysis.term('#todo == 0'), times).forEach((found, at) => expectTrusted(found, done(times[at])));
  });

  it('keep the digits of a rare failure', () => {
    const analysis = alternating({ rate: 1e-9 }, timed('uniform', { low: 1, high: 3 }));
    expectTrusted(curve(analysis, '#down', [8760])[0], 2e-9 / (1 + 2e-9));
  });

  /** The mean of a function of a uniform time, by Simpson's rule between the times at which it has a corner. */
  const uniformMean = (corners, f) =>
    total(corners.length - 1, (panel) => {
      const step = (corners[panel + 1] - corners[panel]) / 400;
      return (
        (total(400, (k) => [1, 4, 1].reduce((sum, w, at) => sum + w * f(corners[panel] + (k + at / 2) * step), 0)) *
          step) /
        6
      );
    }) /
    (corners.at(-1) - corners[0]);

  it('give the completion time of a job that repeats a random time after each repair (PRI)', () => {
    // Before twice the least time, every attempt but the last begins as if the job had no end.
    const restarts = (s) => (1.6 / 2.8) * (s + Math.expm1(-2.8 * s) / 2.8);
    const analysis = job(timed('uniform', { low: 2, high: 3 }), 'pri');
    const [found] = analysis.reach(analysis.term('#todo == 0'), [3.5]);
    expectTrusted(
      found,
      uniformMean([2, 3], (x) => Math.exp(-0.8 * x) * (1 + restarts(3.5 - x))),
    );
  });

  it('give that of a job that starts over at once, which waits for a long gap in a Poisson process', () => {
    const analysis = analysed({
      places: { todo: 1 },
      transitions: {
        work: { ...timed('uniform', { low: 1, high: 2 }), in: { todo: 1 }, affected: [{ by: 'tick', policy: 'pri' }] },
        tick: { rate: 0.8 },
      },
    });
    const done = (x) =>
      total(Math.floor(4 / x), (k) => {
        const rest = 0.8 * (4 - (k + 1) * x);
        const factorial = Math.exp(logGamma(k + 1));
        return ((-rest) ** k / factorial) * (1 + rest / (k + 1)) * Math.exp(-0.8 * (k + 1) * x);
      });
    expectTrusted(curve(analysis, '#todo == 0', [4])[0], uniformMean([1, 4 / 3, 2], done));
  });
});
