import { expect, test } from 'vitest';
import { sketch } from '../../src/engine/net/testing/sketch.ts';
import { readModel, writeModel } from '../../src/formats/index.ts';
import { unfoldedModel } from '../../src/formats/unfolded.ts';
import { diagnose } from '../../src/model/diagnostics.ts';
import { studySchema } from '../../src/model/study-schema.ts';
import { runStudy } from '../../src/study/run-study.ts';
import { run } from '../../src/study/run/run.ts';
import { readResults, writeResults } from '../../src/study/shards/results-file.ts';
import { sweepReports } from '../../src/study/sweep/run-points.ts';
import { coloured, meanUp, move, productForm, twoClasses, units, valuesOf } from './testing/models.ts';

const [OF_A, FLOW_OF_B] = [productForm((a) => a), productForm((_, b) => 2 * (2 - b))];

test('a queue with two classes has its product form, in total and by colour', async () => {
  const { results, distributions } = await run({ model: twoClasses(), overrides: { byCopy: true } });
  const found = Object.fromEntries(results.map(({ label, value }) => [label, value]));
  for (const label of ['ofA', 'mean(queue[a])']) expect(found[label]).toBeCloseTo(OF_A, 9);
  for (const label of ['flowOfB', 'throughput(serve[x=b])']) expect(found[label]).toBeCloseTo(FLOW_OF_B, 9);
  expect(found['mean(queue)']).toBeCloseTo(
    productForm((a, b) => a + b),
    9,
  );
  expect(found['enabled(serve)']).toBeCloseTo(
    productForm((a, b) => (a > 0) + (b > 0)),
    9,
  );
  expect(distributions.find(({ place }) => place === 'queue').probabilities[2]).toBeCloseTo(
    productForm((a, b) => a + b === 2),
    9,
  );
  expect(results.find(({ label }) => label === 'mean(queue[b])').standard).toEqual({
    measure: 'mean',
    element: 'queue',
    copy: [],
    colours: ['b'],
  });
});

test('a results file keeps which copy and colour a result is of', async () => {
  const model = farm(2);
  const outcome = await run({ model, overrides: { byCopy: true } });
  const { results } = readResults('a.results.json', writeResults({ model, outcome })).outcome;
  expect(results).toEqual(outcome.results);
  expect(results.find(({ label }) => label === 'mean(up[1][b])').standard).toMatchObject({ copy: [1], colours: ['b'] });
});

test('a rate that a colour chooses has its derivative, and the size of a class has none', async () => {
  const { results } = await run({ model: twoClasses(), overrides: { sensitivity: true } });
  const slope = (productForm((a) => a, 3, 5.0001) - productForm((a) => a, 3, 4.9999)) / 0.0002;
  expect(results[0].derivatives.muB).toBeCloseTo(slope, 7);
  const report = await run({ model: units(), overrides: { sensitivity: true } });
  expect(Object.keys(report.results[0].derivatives)).toEqual(['mu']);
});

test('a sweep follows the size of a class, and a parameter that moves the bindings', async () => {
  const meanOf = ({ results }) => results.find(({ label }) => label === 'mean(up)').value;
  const bySize = await sweepReports({ model: units() }, { N: [1, 2, 4, 2] }, {});
  [1, 2, 4, 2].forEach((size, at) => expect(meanOf(bySize[at])).toBeCloseTo(meanUp(size), 9));
  const model = units({
    parameters: { N: 3, k: 1 },
    transitions: {
      fail: move('up', 'down', 'CN[x]', '<x>', { guard: 'CN[x] == k' }),
      mend: move('down', 'up', 4),
    },
  });
  const byGuard = await sweepReports({ model }, { k: [1, 2, 3] }, {});
  byGuard.forEach((report, at) => expect(meanOf(report)).toBeCloseTo(2 + 4 / (5 + at), 9));
});

test('colours that share nothing are independent parts', async () => {
  const { results, parts } = await run({ model: units({ measures: { all: '#down == 0' } }), set: { N: 40 } });
  expect(parts.count).toBe(40);
  expect(results.find(({ label }) => label === 'mean(up)').value).toBeCloseTo(meanUp(40), 9);
  const allUp = Array.from({ length: 40 }, (_, at) => 4 / (5 + at)).reduce((a, b) => a * b);
  expect(results[0].value / allUp).toBeCloseTo(1, 7);
});

const farm = (copies, initial = '<All>') =>
  coloured({
    classes: { C: '{a, b}' },
    variables: { x: 'C' },
    copies,
    inside: ['up', 'down', 'fail', 'mend'],
    places: { up: ['C', initial], down: ['C'] },
    transitions: { fail: move('up', 'down', 'CN[x]'), mend: move('down', 'up', '4 / sum(s, #down[x])') },
    measures: { ofB: '#down[b]' },
  });

/** The mean number that are down, of `count` machines with one repairer. */
function repairman(count, ratio) {
  const weights = [1];
  for (let down = 0; down < count; down++) weights.push(weights[down] * (count - down) * ratio);
  return weights.reduce((sum, weight, down) => sum + weight * down, 0) / weights.reduce((a, b) => a + b);
}

test('copies of a subnet with coloured places are lumped, unless a multiset tells them apart', async () => {
  const alike = await run({ model: farm(4), overrides: { byCopy: true } });
  expect(alike.lumped).toEqual({ subnets: ['s'], markings: 256 });
  expect(alike.results[0].value).toBeCloseTo(repairman(4, 0.5), 9);
  expect(alike.results.find(({ label }) => label === 'mean(down[3][a])').value).toBeCloseTo(repairman(4, 0.25) / 4, 9);
  const unlike = await run({ model: farm(4, '<a> + [index(s) > 0]<b>') });
  expect(unlike.lumped).toBeUndefined();
  expect(unlike.results[0].value).toBeCloseTo(repairman(3, 0.5), 9);
  const single = farm(4);
  for (const reward of ['#"down[1][b]"', '#"down[1]"[b]', '#"down[1]" - #"down[1][a]"']) {
    single.measures[0].reward = reward;
    const report = await run({ model: single });
    expect([report.lumped, report.results[0].value]).toEqual([undefined, expect.closeTo(repairman(4, 0.5) / 4, 9)]);
  }
});

/** Machines of different colours that share one repairer. */
const shared = (N) =>
  units({
    parameters: { N },
    transitions: { fail: move('up', 'down', 0.2), mend: move('down', 'up', '4 * #down[x] / #down') },
    measures: { waiting: '#down' },
  });

test('the simulator, with its pooling of many copies, covers the exact values', async () => {
  const simulation = { seed: 1, relativeError: 0.04, confidence: 0.999 };
  const cases = [
    [twoClasses(), { ofA: OF_A, flowOfB: FLOW_OF_B }],
    [shared(20), { waiting: repairman(20, 0.05), 'mean(down)': repairman(20, 0.05) }],
    [farm(16), { ofB: repairman(16, 0.5), 'mean(down)': repairman(16, 0.5) + repairman(16, 0.25) }],
  ];
  for (const [model, exact] of cases) {
    const { results } = await run({ model, overrides: { engine: 'simulation', simulation } });
    for (const [label, value] of Object.entries(exact)) {
      const { interval, status } = results.find((result) => result.label === label);
      expect([label, status, interval[0] <= value && value <= interval[1]]).toEqual([label, 'converged', true]);
    }
  }
});

test('an arc into a subnet without copies needs no colour', async () => {
  const model = coloured({
    classes: { C: '{a, b}' },
    variables: { x: 'C' },
    copies: 0,
    inside: ['none'],
    places: { none: ['C'], got: ['C'] },
    transitions: { t: { rate: 1, in: { none: '<x>' }, out: { got: '<x>' }, not: { got: '<x>' } } },
  });
  expect((await valuesOf(model))['mean(got)']).toBe(2);
});

test('each binding has its own general clock, which every binding of another transition affects', async () => {
  const timing = { law: 'erlang', arguments: { rate: 'CN[x]', phases: '2' } };
  const folded = units({
    transitions: { fail: { ...timing, in: { up: '<x>' }, out: { down: '<x>' } }, mend: move('down', 'up', 4) },
  });
  folded.transitions[0].affected = [{ by: 'mend', policy: 'prd' }];
  const twin = sketch({
    places: { up1: 1, up2: 1, down1: 0, down2: 0 },
    transitions: Object.fromEntries(
      [1, 2].flatMap((n) => [
        [
          `fail${n}`,
          { law: 'erlang', arguments: { rate: `${n}`, phases: '2' }, in: { [`up${n}`]: 1 }, out: { [`down${n}`]: 1 } },
        ],
        [`mend${n}`, move(`down${n}`, `up${n}`, 4, 1)],
      ]),
    ),
  });
  for (const at of [0, 2]) twin.transitions[at].affected = ['mend1', 'mend2'].map((by) => ({ by, policy: 'prd' }));
  const [found, expected] = [await valuesOf(folded, {}, { N: 2 }), await valuesOf(twin)];
  expect(found['mean(up)']).toBeCloseTo(expected['mean(up1)'] + expected['mean(up2)'], 9);
  expect(Math.abs(found['mean(up)'] - (2 / 2.25 + 1 / 1.25))).toBeGreaterThan(1e-3);
});

test('a colour that is never held reads as 0 in measures, guards, inhibitors and C code', async () => {
  const spec = (guard, code = '') =>
    units({
      code,
      places: { up: ['C', '<c1>'], down: ['C'] },
      transitions: {
        fail: move('up', 'down', 1, '<x>', { guard, not: { down: '<x++>' } }),
        mend: move('down', 'up', 4),
      },
      measures: { none: '#up[c2] + #"down[c3]" + rate("fail[x=c2]")', all: '#up[All]' },
    });
  for (const model of [spec('#up[x++] == 0'), spec('!other()', 'int other() { return mark("up[c2]"); }')])
    expect(await valuesOf(model)).toMatchObject({ none: 0, all: expect.closeTo(0.8, 9) });
  const total = spec('total()', 'int total() { return mark("up"); }');
  await expect(valuesOf(total)).rejects.toThrow('"up" has colours, and C code reads one colour');
});

test('a mission hands on colours that the next phase alone would never have', async () => {
  const model = units({
    parameters: { N: 2, early: 1 },
    transitions: {
      fail: move('up', 'down', 'CN[x]', '<x>', { guard: 'early * CN[x] > 0' }),
      mend: move('down', 'up', 4, '<x>', { guard: '!early' }),
    },
    measures: { broken: '#down[c2]' },
  });
  const phases = [1, 0].map((early) => ({ duration: '0.5', set: [{ name: 'early', value: `${early}` }] }));
  const { points } = await runStudy({ model, study: studySchema.parse({ id: 's', kind: 'mission', phases }) });
  expect(points.at(-1).results[0].value).toBeCloseTo((1 - Math.exp(-1)) * Math.exp(-2), 7);
});

test('the bindings of a flow add up in a fluid place', async () => {
  const model = units({
    places: { up: ['C', '<All>'], tank: 0 },
    transitions: { fill: { law: 'flow', guard: '#up[x] > 0', out: { tank: 'CN[x]' } } },
    measures: { level: 'fmark("tank")' },
  });
  model.places[1].fluid = true;
  const overrides = { time: '2', steps: 1, steadyState: false, simulation: { runs: 2 } };
  expect((await valuesOf(model, overrides)).level).toBeCloseTo(12, 9);
});

test('the unfolded model and the CSPL export give the same numbers', async () => {
  const flat = unfoldedModel(twoClasses());
  expect([diagnose(flat), flat.colourClasses]).toEqual([[], []]);
  expect(flat.transitions[3].arguments.rate).toBe('muB * #"queue[b]" / (#"queue[a]" + #"queue[b]")');
  expect(await valuesOf(flat)).toMatchObject({ ofA: expect.closeTo(OF_A, 9), flowOfB: expect.closeTo(FLOW_OF_B, 9) });
  const { text, notes } = await writeModel('queue.c', twoClasses());
  expect(notes.join()).toContain('colours are unfolded');
  const { model } = await readModel('queue.c', new TextEncoder().encode(text));
  expect((await valuesOf(model)).ofA).toBeCloseTo(OF_A, 6);
  for (const name of ['queue.prism', 'queue.jani'])
    expect((await writeModel(name, twoClasses())).notes.join()).toContain('colours are unfolded');
});
