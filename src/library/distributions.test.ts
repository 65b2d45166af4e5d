import { describe, expect, it } from 'vitest';
import { firingTime } from '../engine/simulate/distributions/index.ts';
import { Model, type Timing } from '../index.ts';
import { diagnose } from '../model/diagnostics.ts';
import { engineValues, inForm } from '../model/distribution-arguments.ts';
import { formsOf, storedPieces, type Piece } from '../model/distribution-forms.ts';
import { DISTRIBUTION_NAMES } from '../model/distributions.ts';
import { rename } from '../model/edits/names.ts';
import { timingOf } from '../model/geometry/captions.ts';
import { createModel } from '../model/schema.ts';

const NONE = new Map<string, number>();
const timeOf = (law, given, parameters = NONE) => firingTime(law, engineValues({ law, arguments: given }, parameters)!);
const inPieces = (...pieces: Piece[]) => timeOf('expolynomial', storedPieces(pieces));
const job = (timing: Timing) =>
  new Model({ title: 'Job' })
    .parameter('a', 2)
    .place('busy', 1)
    .place('idle')
    .transition('work', { ...timing, inputs: ['busy'], outputs: ['idle'] })
    .transition('rest', { rate: 1, inputs: ['idle'], outputs: ['busy'] })
    .measure('busy', '#busy');
const drawing = (law, given) =>
  createModel({ parameters: [{ id: 'a', name: 'a' }], transitions: [{ id: 'w', name: 'w', law, arguments: given }] });
const problemsOf = (law, given) =>
  diagnose(drawing(law, given)).flatMap(({ field, severity, message }) =>
    field ? `${severity} ${field}: ${message}` : [],
  );

describe('the forms of arguments', () => {
  it.each([
    ['exponential', { mean: '4' }, 4],
    ['weibull', { shape: '2', scale: '5000' }, 2500 * Math.sqrt(Math.PI)],
    ['normal', { mean: '0', sd: '3' }, 3 * Math.sqrt(2 / Math.PI)],
    ['lognormal', { mean: '7', sd: '3' }, 7],
    ['lognormal', { mu: '1', sigma: '2' }, Math.exp(3)],
    ['gamma', { mean: '7', shape: '3' }, 7],
    ['gamma', { shape: '3', scale: '2' }, 6],
    ['erlang', { mean: '7', phases: '3' }, 7],
    ['loglogistic', { shape: '2', scale: '4' }, 2 * Math.PI],
    ['hyperexponential', { mean1: '2', mean2: '10', p: '0.75' }, 4],
    ['hypoexponential', { stages: '3', mean1: '2', mean2: '10', mean3: '1' }, 13],
    ['cox2', { mean1: '2', mean2: '10', p: '0.5' }, 7],
  ])('%s with %o has its mean', (law, given, mean) => {
    expect(timeOf(law, given).mean / mean).toBeCloseTo(1, 12);
  });

  it('gives a lognormal its standard deviation', () => {
    const [mu, variance] = engineValues({ law: 'lognormal', arguments: { mean: '7', sd: '3' } }, NONE)!;
    expect(Math.exp(2 * mu + 2 * variance) - 49).toBeCloseTo(9, 11);
  });

  it.each(DISTRIBUTION_NAMES.filter((law) => formsOf(law).length > 1))('of %s can be switched', (law) => {
    for (const source of formsOf(law))
      for (const target of formsOf(law).filter((form) => form !== source))
        for (const suffix of ['', ' * a']) {
          const given = Object.fromEntries(source.arguments.map((name, at) => [name, source.defaults[at] + suffix]));
          const switched = inForm({ law, arguments: given }, target)!;
          const [before, after] = [given, switched].map((one) => timeOf(law, one, new Map([['a', 1]])));
          expect(after.survival(0.7)).toBeCloseTo(before.survival(0.7), 10);
          if (!suffix || !source.conversion || !target.conversion)
            expect(inForm({ law, arguments: switched }, source)).toEqual(given);
        }
  });

  it.each([
    { rate1: 1, rate2: 0.5 },
    { mean1: 1, mean2: 2 },
  ])('of two stages need no third: %o', async (given) => {
    const model = job({ law: 'hypoexponential', stages: 2, ...given });
    expect((await model.solve()).value('busy')).toBeCloseTo(3 / 4, 8);
    for (const format of ['job.c', 'job.pnml', 'job.spn.json'] as const) {
      const back = (await Model.open(format, (await model.export(format)).text)).model;
      expect((await back.solve()).value(format === 'job.c' ? 'busy' : 'mean(busy)')).toBeCloseTo(3 / 4, 8);
    }
    expect(problemsOf('hypoexponential', { stages: '3', rate1: '1', rate2: '1' })).toEqual([
      expect.stringMatching(/^error rate3/),
    ]);
  });

  it('are solved, differentiated, drawn and exported as typed', async () => {
    for (const timing of [{ mean: 'a' }, { law: 'erlang', mean: 'a', phases: 3 }] as const) {
      const model = job(timing);
      const { value, derivatives } = (await model.solve({ sensitivity: true })).result('busy');
      expect([value, derivatives!.a]).toEqual([expect.closeTo(2 / 3, 8), expect.closeTo(1 / 9, 7)]);
      for (const format of ['job.c', 'job.pnpro', 'job.pnml'] as const) {
        const { text } = await model.export(format);
        const back = (await Model.open(format, text)).model;
        expect((await back.solve()).value(format === 'job.c' ? 'busy' : 'mean(busy)')).toBeCloseTo(2 / 3, 8);
      }
      expect((await model.export('job.ts')).text).toContain("mean: 'a'");
    }
    expect(timingOf(drawing('weibull', { shape: '1.5', scale: '5000' }).transitions[0])).toBe(
      'Weibull(shape 1.5, scale 5000)',
    );
  });

  it.each<[Timing, string]>([
    [{ law: 'weibull', shape: 2, scale: '#busy - 4' }, 'but has shape = 2, scale = -3'],
    [{ law: 'normal', mean: 5, sd: '-#busy' }, 'but has mean = 5, sd = -1'],
    [{ law: 'lognormal', mean: 5, sd: '-#busy' }, 'needs a mean and an sd above 0'],
    [{ law: 'weibull', shape: 100, scale: 5000 }, 'in a unit of time that keeps'],
    [{ law: 'erlang', mean: 1, phases: 2.5 }, 'but has mean = 1, phases = 2.5'],
    [{ mean: '#idle' }, 'The mean of "work" must be above 0, but is 0'],
    [{ mean: '-a' }, 'mean: This must be above 0, but is -2'],
    [{ law: 'expolynomial', density1: '#busy - t', from1: 0, to1: 1.5 }, 'not negative, as it is at t = 1.5'],
  ])('names what was typed when %o is out of range', async (timing, message) => {
    await expect(job(timing).run({ time: 1 })).rejects.toThrow(message);
  });
});

describe('an expolynomial', () => {
  it('agrees with the named distributions that it holds, far into both tails', () => {
    const cases = [
      [inPieces({ density: 't^2 * exp(-3*t)', from: '0', to: 'INFINITY' }), firingTime('erlang', [3, 3])],
      [inPieces({ density: 't * (1 - t)^2', from: '0', to: '1' }), firingTime('beta', [2, 3])],
      [inPieces({ density: 'exp(-t / 2)', from: '0.2', to: '90' }), firingTime('truncatedExponential', [0.5, 0.2, 90])],
      [
        inPieces({ density: '2 * exp(-2 * t)', from: '0', to: '0.8' }, { chance: 'exp(-1.6)', at: '0.8' }),
        firingTime('cappedExponential', [2, 0.8]),
      ],
    ];
    for (const [ours, named] of cases) {
      expect(ours.mean).toBeCloseTo(named.mean, 12);
      for (const t of [1e-9, 0.3, 0.8, 0.9, 80])
        for (const part of ['cdf', 'survival'] as const)
          expect(Math.abs(ours[part](t) - named[part](t))).toBeLessThanOrEqual(1e-11 * named[part](t));
    }
  });

  it('keeps its digits far from 0, and may grow', () => {
    expect(inPieces({ density: '(t - 1e6)^5', from: '1e6', to: '1e6 + 1' }).cdf(1e6 + 0.5)).toBeCloseTo(1 / 64, 14);
    expect(inPieces({ density: 'exp(t)', from: '0', to: '1' }).mean).toBeCloseTo(1 / (Math.E - 1), 14);
  });

  it.each([
    ['2 * t', '1', undefined],
    ['t', '1', 'warning density1: The pieces add up to 0.5 and not to 1'],
    ['(t - 0.3337)^2 - 1e-5', '1', 'not negative, as it is at t = 0.3337'],
    ['exp(-t) - 0.1 * exp(-t / 2)', 'INFINITY', 'not negative'],
    ['1', 'INFINITY', 'a finite area'],
    ['0', '1', 'an area above 0'],
    ['1', '-1', 'not a piece from 0 to -1'],
    ['sin(t)', '1', 'made of sums and products'],
    ['t^0.5', '1', 'plain whole number'],
    ['exp(-t^2)', '1', 'a * t + b'],
    ['(a + t)^60', '1', 'Too many symbols'],
  ])('checks %s up to %s', (density1, to1, problem) => {
    expect(problemsOf('expolynomial', { density1, from1: '0', to1 })).toEqual(
      problem ? [expect.stringContaining(problem)] : [],
    );
  });

  it('keeps its time apart from the parameters', () => {
    const model = drawing('expolynomial', { density1: 'a * t', from1: '0', to1: 'a' });
    expect(rename(model, 'a', 't')).toBe(false);
    model.parameters.push({ ...model.parameters[0], id: 't', name: 't' });
    expect(diagnose(model).some(({ message }) => message.includes('t is the time'))).toBe(true);
    rename(model, 't', 'u');
    rename(model, 'a', 'b');
    expect(model.transitions[0].arguments).toEqual({ density1: 'b * t', from1: '0', to1: 'b' });
  });
});

describe('an empirical distribution', () => {
  // Weeks in remission under 6-MP, from the leukaemia trial of Freireich and others (1963).
  const times = '6, 6, 6, 6+, 7, 9+, 10, 10+, 11+, 13, 16, 17+, 19+, 20+, 22, 23, 25+, 32+, 32+, 34+, 35+';

  it('is the Kaplan-Meier estimate, with an exponential tail after a censored last time', () => {
    const time = timeOf('empirical', { times });
    const products = [18 / 21, 16 / 17, 14 / 15, 11 / 12, 10 / 11, 6 / 7, 5 / 6];
    [6, 7, 10, 13, 16, 22, 23].forEach((week, at) =>
      expect(time.survival(week)).toBeCloseTo(
        products.slice(0, at + 1).reduce((a, b) => a * b),
        14,
      ),
    );
    expect(time.survival(35)).toBeCloseTo(0.448, 3);
    expect(time.survival(70)).toBeCloseTo(time.survival(35) ** 2, 14);
  });

  it.each([
    ['1,5 2,5', 'Decimals take a point'],
    ['1 -2', '"-2" is no time'],
    ['3+', 'not censored'],
  ])('refuses "%s"', (text, message) => {
    expect(problemsOf('empirical', { times: text })).toEqual([expect.stringContaining(message)]);
  });
});

it.each<[Timing, number]>([
  [{ law: 'expolynomial', density1: 't / a', from1: 0, to1: 1, chance2: 0.75, at2: 'a' }, 1 / 6 + 1.5],
  [{ law: 'expolynomial', density1: 'exp(1 - t)', from1: 1, to1: Infinity }, 2],
  [{ law: 'empirical', times: [1, 2, '2.5+', 4] }, 2.75],
  [{ law: 'empirical', times: '1, 2+' }, 1.5 + 1 / Math.log(2)],
  [{ law: 'truncatedExponential', rate: 1, low: 0, high: 1 }, 1 - 1 / (Math.E - 1)],
  [{ law: 'triangular', low: 1, mode: 2, high: 6 }, 3],
])('%o is simulated, and survives an export to GreatSPN', async (timing, mean) => {
  const model = job(timing);
  const { value } = (await model.simulate({ simulation: { seed: 1 } })).result('busy');
  expect(Math.abs(value - mean / (mean + 1))).toBeLessThan(0.01);
  const back = (await Model.open('job.pnpro', (await model.export('job.pnpro')).text)).model;
  const { law, arguments: given } = (await back.elements()).transitions[0];
  expect(timeOf(law, given).mean).toBeCloseTo(mean, 9);
});

it('does not let a CSPL export run with another distribution', async () => {
  const { text, notes } = await job({ law: 'empirical', times: [1, 2] }).export('job.c');
  expect(notes.join()).toContain('CSPL has no function for the distribution "Empirical"');
  await expect(Model.open('job.c', text).then(({ model }) => model.solve())).rejects.toThrow('that CSPL has');
});
