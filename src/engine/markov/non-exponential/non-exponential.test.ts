import { describe, expect, it } from 'vitest';
import { compileNet } from '../../net/compile.ts';
import { sketchNet } from '../../net/testing/sketch.ts';
import { buildStateSpace } from '../../reach/build-state-space.ts';
import { analyse } from '../analysis.ts';
import { applicabilityOf } from '../applicability.ts';
import { analysed, expectClose, settingsWith, contextWith, worstError } from '../testing/helpers.ts';
import { dotDuals } from '../vectors.ts';
import { ExpandedStates } from './expanded-states.ts';
import { solveMrgp } from './mrgp.ts';

const stage = (rate, s) => rate / (rate + s);
const timed = (name, values) => ({ law: name, arguments: values });

/** Each distribution in terms of a parameter m, with its mean and its Laplace transform. */
const DISTRIBUTIONS = {
  erlang: [timed('erlang', { rate: 'm', phases: '3' }), (m) => 3 / m, (s, m) => stage(m, s) ** 3],
  hypoexponential: [
    timed('hypoexponential', { stages: '3', rate1: 'm', rate2: '5', rate3: '2' }),
    (m) => 1 / m + 0.7,
    (s, m) => stage(m, s) * stage(5, s) * stage(2, s),
  ],
  hyperexponential: [
    timed('hyperexponential', { rate1: 'm', rate2: '2', p: '0.3' }),
    (m) => 0.3 / m + 0.35,
    (s, m) => 0.3 * stage(m, s) + 0.7 * stage(2, s),
  ],
  cox2: [
    timed('cox2', { rate1: '3', rate2: 'm', p: '0.4' }),
    (m) => 1 / 3 + 0.4 / m,
    (s, m) => stage(3, s) * (0.6 + 0.4 * stage(m, s)),
  ],
  deterministic: [timed('deterministic', { delay: '1 / m' }), (m) => 1 / m, (s, m) => Math.exp(-s / m)],
};
const derivative = (f, x) => (f(x + 1e-5) - f(x - 1e-5)) / 2e-5;
const fixed = (delay) => timed('deterministic', { delay: String(delay) });

/** A job that is interrupted at rate 0.8, for a mean time of 0.5. */
const job = (work, fields = {}) => ({
  parameters: { m: 1.5 },
  places: { todo: 1, up: 1, down: 0 },
  transitions: {
    work: { ...work, in: { todo: 1, up: 1 }, out: { up: 1 }, ...fields },
    fail: { rate: 0.8, in: { up: 1 }, out: { down: 1 } },
    mend: { rate: 2, in: { down: 1 }, out: { up: 1 } },
  },
});
const completion = (analysis) => analysis.accumulated(analysis.term('1'), analysis.term('#todo == 0'));

describe.each(Object.entries(DISTRIBUTIONS))('a %s transition', (name, [timing, mean, transform]) => {
  it.each([0.6, 4])('serves a queue with room for two, at m = %d', (m) => {
    const analysis = analysed({
      parameters: { m, lambda: 0.9 },
      places: { jobs: 0, door: 0 },
      transitions: {
        arrive: { rate: 'lambda', out: { door: 1 }, not: { jobs: 2 } },
        enter: { in: { door: 1 }, out: { jobs: 1 } },
        serve: { ...timing, in: { jobs: 1 } },
      },
    });
    analysis.differentiateBy([0, 1]);
    const served = (m, lambda) => lambda / (transform(lambda, m) + lambda * mean(m));
    const solution = analysis.at(Infinity);
    const { transitions } = solution.standard();
    for (const { throughput } of transitions) {
      expectClose(throughput.value, served(m, 0.9));
      expectClose(
        throughput.derivatives[0],
        derivative((x) => served(x, 0.9), m),
        1e-6,
      );
      expectClose(
        throughput.derivatives[1],
        derivative((x) => served(m, x), 0.9),
        1e-6,
      );
    }
    const busy = served(m, 0.9) * mean(m);
    expectClose(transitions[2].enabled.value, busy);
    expectClose(solution.measure(analysis.term('enabled("serve")')).value, busy);
    expect(solution.vector().values).toHaveLength(3);
    expectClose(solution.vector().values[0], 1 - busy);
    expectClose(analysis.holdingTimes(analysis.term('enabled("serve")')).fails.value, 1 / 0.9);
  });

  it('starts again after an interruption under PRD', () => {
    const analysis = analysed(job(timing));
    analysis.differentiateBy([0]);
    const expected = (m) => (1 / 0.8 + 0.5) * (1 / transform(0.8, m) - 1);
    expectClose(completion(analysis).value, expected(1.5));
    expectClose(completion(analysis).derivatives[0], derivative(expected, 1.5), 1e-6);
  });

  it('is interrupted by a transition of higher priority', () => {
    const spec = job(timing, { in: { todo: 1 }, out: {} });
    spec.transitions.mend.priority = 1;
    expectClose(completion(analysed(spec)).value, (1 / 0.8 + 0.5) * (1 / transform(0.8, 1.5) - 1));
  });

  it('is interrupted in a vanishing marking, and by a firing that affects it', () => {
    const restarted = (1 / transform(0.8, 1.5) - 1) / 0.8;
    const spec = job(timing);
    delete spec.transitions.mend.rate;
    expectClose(completion(analysed(spec)).value, restarted);

    spec.transitions.work.in = { todo: 1 };
    spec.transitions.work.out = {};
    expectClose(completion(analysed(spec)).value, mean(1.5));

    const { definition, term } = sketchNet(spec);
    definition.transitions[0].affected.push({ by: 1, policy: 'prd' });
    expectClose(
      completion({ __proto__: analyse(compileNet(definition), { settings: settingsWith() }), term }).value,
      restarted,
    );
  });

  if (name === 'deterministic') return;
  it('resumes after an interruption under PRS', () => {
    expectClose(completion(analysed(job(timing, { policy: 'prs' }))).value, mean(1.5) * 1.4);
  });
});

describe('clocks', () => {
  it('give the Erlang distribution function over time', () => {
    const analysis = analysed({
      places: { a: 1 },
      transitions: { t: { ...timed('erlang', { rate: '2', phases: '3' }), in: { a: 1 } } },
    });
    expectClose(analysis.at(1.5).measure(analysis.term('#a')).value, Math.exp(-3) * (1 + 3 + 4.5));
    expectClose(analysis.at(1.5).standard().transitions[0].throughput.value, 2 * Math.exp(-3) * 4.5);
  });

  it.each([timed('erlang', { rate: '2 / (m * #size)', phases: '2' }), fixed('m * #size')])(
    'keep the arguments of the marking in which a $law time was drawn',
    (timing) => {
      const analysis = analysed({
        parameters: { m: 1.5 },
        places: { todo: 2, size: 1 },
        transitions: { work: { ...timing, in: { todo: 1 } }, grow: { rate: 1, out: { size: 1 }, not: { size: 2 } } },
      });
      analysis.differentiateBy([0]);
      const expected = (m) => m * (3 - (timing.law === 'erlang' ? stage(2 / m, 1) ** 2 : Math.exp(-m)));
      expectClose(completion(analysis).value, expected(1.5));
      expectClose(completion(analysis).derivatives[0], derivative(expected, 1.5), 1e-6);
    },
  );

  it('share time between classes that different delays lead to', () => {
    const analysis = analysed({
      places: { start: 1, on: 0, off: 0, dead: 0 },
      transitions: {
        timeout: { ...fixed(2), in: { start: 1 }, out: { on: 1 } },
        crash: { rate: 0.5, in: { start: 1 }, out: { dead: 1 } },
        stop: { ...fixed(3), in: { on: 1 }, out: { off: 1 } },
        go: { ...fixed(1), in: { off: 1 }, out: { on: 1 } },
      },
    });
    expectClose(analysis.at(Infinity).measure(analysis.term('#on')).value, 0.75 / Math.E);
    expectClose(analysis.reach(analysis.term('#dead'), [Infinity])[0].value, 1 - 1 / Math.E);
  });

  it.each([0, 720])('restore a stiff system every %d hours', (period) => {
    const analysis = analysed({
      places: { up: 1, load: 0, due: 0 },
      transitions: {
        fail: { rate: 1e-4, in: { up: 1 } },
        arrive: { rate: 900, out: { load: 1 }, not: { load: 30 } },
        leave: { rate: 1000, in: { load: 1 } },
        wait: { ...fixed(period), out: { due: 1 }, not: { due: 1 } },
        restore: { rate: 1e6, in: { due: 1, up: '#up' }, out: { up: 1 } },
      },
    });
    const [fails, restores] = [1e-4, 1e6];
    const upTime = -Math.expm1(-fails * period) / fails + Math.exp(-fails * period) / (fails + restores);
    const { value, status } = analysis.at(Infinity).measure(analysis.term('#up'));
    expectClose(value, upTime / (period + 1 / restores));
    expect(status).toBe('converged');
  });

  const longQueue = (room) => ({
    parameters: { lambda: 0.8 },
    places: { jobs: 0 },
    transitions: {
      arrive: { rate: 'lambda', out: { jobs: 1 }, not: { jobs: room } },
      serve: { ...fixed(1), in: { jobs: 1 } },
    },
  });

  it('give the Pollaczek-Khinchine mean for a long M/D/1 queue', () => {
    const analysis = analysed(longQueue(100));
    expectClose(analysis.at(Infinity).measure(analysis.term('#jobs')).value, 0.8 + 0.64 / 0.4);
  });

  it('give the same steady state without the embedded matrix', () => {
    const { process } = new ExpandedStates(buildStateSpace(sketchNet(longQueue(15))), buildStateSpace).process([0]);
    const [built, iterated] = [Infinity, 0].map((cost) => solveMrgp(process, contextWith(), cost));
    expect(iterated.evidence).toMatchObject({ status: 'converged', method: expect.stringContaining('Anderson') });
    expect(worstError(iterated.dual[0], built.dual[0])).toBeLessThan(1e-8);
    expect(worstError(iterated.dual[1], built.dual[1])).toBeLessThan(1e-6);
  });

  it('converge without the embedded matrix beside a slow process', () => {
    const spec = longQueue(40);
    spec.places.slow = 0;
    spec.transitions.rise = { rate: 'lambda * 1e-6', out: { slow: 1 }, not: { slow: 9 } };
    spec.transitions.fall = { rate: 1e-6, in: { slow: 1 } };
    const net = sketchNet(spec);
    const states = new ExpandedStates(buildStateSpace(net), buildStateSpace);
    const { dual, evidence } = solveMrgp(states.process([0]).process, contextWith(), 0);
    const [value, slope] = dotDuals(states.timeIn(dual), states.rewards(net.term('#slow == 0'), [0]));
    const empty = (load) => (1 - load) / (1 - load ** 10);
    expect(evidence.status).toBe('converged');
    expectClose(value, empty(0.8));
    expectClose(slope, derivative(empty, 0.8), 1e-6);
  });

  it('start afresh in each marking of a starting distribution', () => {
    const analysis = analysed({
      places: { todo: 1, slow: 1 },
      transitions: {
        work: { ...timed('erlang', { rate: '#slow ? 1 : 4', phases: '2' }), in: { todo: 1 } },
        hasten: { rate: 1, in: { slow: 1 } },
        again: { rate: 1, out: { todo: 1 }, not: { todo: 1 } },
      },
    });
    analysis.startFrom(analysis.term('#todo && !#slow'));
    expectClose(completion(analysis).value, 0.5);
  });

  it('are refused when two delays run together, or a distribution has bad arguments', () => {
    const pair = (second) => ({
      places: { a: 1, b: 1 },
      transitions: { s: { ...fixed(1), in: { a: 1 } }, t: { ...second, in: { b: 1 } } },
    });
    expect(() => analysed(pair(fixed(2)))).toThrow(/"s" and "t" are enabled together in the marking {a: 1, b: 1}/);
    const details = expect.objectContaining({ marking: [1, 1], tokens: { a: 1, b: 1 } });
    expect(() => analysed(pair(fixed(2)))).toThrow(expect.objectContaining({ code: 'no-method', details }));
    expect(() => analysed(pair(timed('erlang', { rate: '1', phases: '2.5' })))).toThrow(/"t".* whole number of phases/);
  });
});

describe('applicabilityOf', () => {
  it.each([
    [{ rate: 1 }, 'markovChain'],
    [DISTRIBUTIONS.erlang[0], 'phaseExpansion'],
    [timed('defectiveExponential', { rate: '1', p: '0.5' }), 'phaseExpansion'],
    [fixed(1), 'regenerative'],
    [{ ...fixed(1), policy: 'prs' }, 'regenerative'],
    [{ ...DISTRIBUTIONS.erlang[0], policy: 'pri' }, 'regenerative'],
    [timed('uniform', { low: '0', high: '1' }), 'regenerative'],
  ])('judges %j', (timing, method) => {
    const { methods, obstacle } = applicabilityOf(sketchNet(job(timing)).definition);
    expect(methods.filter(({ applies }) => applies).map((verdict) => verdict.method)).toEqual([method]);
    expect(obstacle).toBeUndefined();
  });
});
