import { describe, expect, test } from 'vitest';
import { defineModelNet } from '../../src/cspl/model-net.ts';
import { fold } from '../../src/engine/net/fold.ts';
import { Model } from '../../src/index.ts';
import { documentOf } from '../../src/library/testing/document-of.ts';
import { savedWith } from '../../src/library/testing/models.ts';
import { rename } from '../../src/model/edits/names.ts';
import { fingerprint } from '../../src/study/fingerprint.ts';
import { racks, shock, table, uneven, unevenByHand, units } from './testing/models.ts';

const expectNear = (actual, wanted, tolerance = 1e-7) =>
  expect(Math.abs(actual - wanted), `${actual} against ${wanted}`).toBeLessThanOrEqual(tolerance * Math.abs(wanted));

describe('the unfolded net', () => {
  test.each([
    [table, { n: 5 }, { 'mean(eats)': 0.8640084791478182, 'all wait': 0.0036298783008263465 }],
    [table, { n: 8 }, { 'mean(eats)': 1.3825810509896044, 'all wait': 0.00012674897445587354 }],
    [
      racks,
      {},
      { 'mean(up)': 11.746021202105917, 'throughput(mend)': 0.046889729839096006, down: 0.0002973278476561989 },
    ],
    [shock, {}, { 'mean(up)': 57.52936507056397, none: 0.0005048454710532886 }],
  ])('gives the reference values of case %#', async (build, set, values) => {
    const { value } = await build().solve({ set });
    for (const [label, wanted] of Object.entries(values)) expectNear(value(label), wanted);
  });

  test('has ordinary markings', async () => {
    expect((await racks().reach({ set: { racks: 2, size: 3 } })).markings).toBe(1024);
  });

  test('is the net written out by hand, with its derivatives', async () => {
    const [drawn, byHand] = await Promise.all(
      [uneven(), unevenByHand()].map((net) => net.solve({ sensitivity: true })),
    );
    expect(drawn.tangible).toBe(byHand.tangible);
    for (const label of ['first', 'flow', 'wait']) {
      expectNear(drawn.value(label), byHand.value(label), 1e-12);
      expectNear(drawn.result(label).derivatives.mu, byHand.result(label).derivatives.mu);
    }
    expect(Object.keys(drawn.result('first').derivatives)).toEqual(['mu']);
    expect(drawn.notes.join()).toContain('no derivatives by n: the counts of subnets');
  });

  test('names its copies, and joins affected rules as arcs', async () => {
    const timed = { law: 'deterministic', delay: 1 };
    const model = racks()
      .transition('audit', { subnet: 'rack', ...timed, affected: { fail: 'pri', cut: 'prs' } })
      .transition('tick', { subnet: 'server', ...timed, affected: { cut: 'prs' } });
    const { transitions } = defineModelNet(await documentOf(model), { racks: 2, size: 2 }).definition;
    const affecting = (name) =>
      transitions.find((one) => one.name === name).affected.map(({ by }) => transitions[by].name);
    expect(affecting('audit[1]')).toEqual(['fail[1][0]', 'fail[1][1]', 'cut[1]']);
    expect(affecting('tick[1][0]')).toEqual(['cut[1]']);
  });

  test('has one term for a total, however many copies read it', async () => {
    const { definition, term } = defineModelNet(await documentOf(shock()), { n: 10_000 });
    const rates = definition.transitions.filter(({ name }) => name.startsWith('fix')).map((fix) => fix.arguments[0]);
    expect(rates).toHaveLength(10_000);
    expect(new Set([...rates.map(({ right }) => right), term('#down')]).size).toBe(1);
    expect(new Set(rates.map((rate) => fold(rate, definition.parameters).right)).size).toBe(1);
  });

  test('leaves a C function of the model its name', async () => {
    const model = units(2, { code: 'double sum(double a, double b) { return a + b; }' }, { rate: 'sum(mu, n)' });
    expectNear((await model.measure('any', 'any(unit, #up)').solve()).value('any'), 1 - 0.7 ** 2);
    const document = await documentOf(model);
    rename(document, document.parameters[1].id, 'nu');
    rename(document, document.subnets[0].id, 'spare part');
    expect([document.transitions[0].arguments.rate, document.measures[0].reward]).toEqual([
      'sum(nu, n)',
      'any("spare part", #up)',
    ]);
  });

  test('halts, asserts and starts by totals', async () => {
    const halting = units(2, { haltWhen: '#up == 0' }).measure('life', 1, { kind: 'accumulated' });
    // The mean life of two units in parallel with a repairer each is (3 + mu) / 2.
    expectNear((await halting.solve()).value('life'), 3);
    await expect(units(2, { assertion: 'any(unit, #up)' }).solve()).rejects.toMatchObject({ code: 'assertion-failed' });
    const started = await units().solve({ times: [0], start: { weight: '#up == 1' } });
    expectNear(started.value('mean(up)'), 1);
  });
});

describe('standard measures', () => {
  const totals = { 'mean(up)': 3, 'nonempty(up)': 3, 'enabled(repair)': 1, 'throughput(repair)': 3 };

  test('are totals, with the distribution of the total', async () => {
    const { value, results, distributions } = await units().solve();
    expect(results).toHaveLength(6);
    for (const [label, wanted] of Object.entries(totals)) expectNear(value(label), wanted);
    [1, 12, 54, 108, 81].forEach((ways, k) => expectNear(distributions[0].probabilities[k], ways / 256));
  });

  test.each([
    ['in the long run', {}],
    ['at a time', { times: [20] }],
  ])('have one interval each when they are simulated %s', async (_, when) => {
    const { result } = await units().simulate({
      ...when,
      simulation: { seed: 1, relativeError: 0.03, cumulative: false },
    });
    for (const [label, wanted] of Object.entries(totals)) {
      const [low, high] = result(label).interval;
      expect(high - low).toBeLessThan(0.3);
      expect(Math.abs(result(label).value - wanted)).toBeLessThan(high - low);
    }
  });

  test.each(['numeric', 'simulation'])('are 0 over no copies, by the %s engine', async (engine) => {
    const model = units(0).measure('all', 'all(unit, #up) + 2 * any(unit, #up) + #up');
    const { result, value } = await model.run({ engine });
    expect(value('all')).toBe(1);
    for (const label of Object.keys(totals)) expect(result(label)).toMatchObject({ value: 0, status: 'converged' });
  });

  test('total the levels of fluid places', async () => {
    const tanks = new Model()
      .subnet('site', 3)
      .place('tank', 'index(site)', { subnet: 'site', fluid: true })
      .place('full')
      .transition('fill', {
        law: 'flow',
        guard: '!#full',
        outputs: [{ place: 'tank', multiplicity: 'index(site) + 1' }],
      })
      .transition('stop', { law: 'immediate', guard: 'fmark("tank") >= 15', inhibitors: ['full'], outputs: ['full'] });
    const { value } = await tanks.simulate({ times: [1, 3], simulation: { runs: 2, cumulative: false } });
    expectNear(value('mean(tank)', 1), 9, 1e-5);
    expectNear(value('mean(tank)', 3), 15, 1e-5);
  });
});

describe('many runs', () => {
  test('a sweep does not reuse a chain whose counts or indices have changed', async () => {
    // With as many servers in all, the two nets have the same numbers of places and transitions.
    const reshaped = units('n').subnet('spare', '4 - n').place('idle', 1, { subnet: 'spare' });
    reshaped.transition('a', { subnet: 'spare', rate: 1, inputs: ['idle'] });
    reshaped.transition('b', { subnet: 'spare', rate: 1, inhibitors: ['idle'], outputs: ['idle'] });
    for (const { value, parameters } of await reshaped.sweep({ n: [1, 3, 0, 4] }))
      expect(value('mean(up)')).toBeCloseTo(0.75 * parameters.n, 9);
    const stepped = table('(index(seat) + step) % n');
    const [, second] = await stepped.sweep({ step: [1, 2] }, { set: { n: 4 } });
    // Seats 0 and 2 share both their forks, and so do 1 and 3.
    expectNear(second.value('mean(eats)'), 2 * (await table().solve({ set: { n: 2 } })).value('mean(eats)'));
  });

  test('a fingerprint follows counts and indices, and not frames', async () => {
    const document = await documentOf(table().submodel('part', units()));
    const changes = (edit) => {
      const edited = structuredClone(document);
      edit(edited);
      return fingerprint(edited) !== fingerprint(document);
    };
    expect(changes((model) => (model.subnets[0].count = '2'))).toBe(true);
    expect(changes((model) => (model.arcs[0].index = '0'))).toBe(true);
    expect(changes((model) => (model.submodels[0].model.subnets[0].count = '2'))).toBe(true);
    const putBack = ({ subnet, ...place }) => ({ subnet, ...place });
    expect(changes((model) => (model.places = model.places.map(putBack)))).toBe(false);
    expect(changes((model) => delete model.places[0].subnet)).toBe(true);
    expect(changes((model) => (model.subnets[0].collapsed = true))).toBe(false);
    expect(changes((model) => (model.submodels[0].model.subnets[0].size = { width: 1, height: 1 }))).toBe(false);
  });

  test('a submodel with a count feeds a parameter', async () => {
    const source = { model: 'farm', measure: 'mean(up)', set: { n: 8 } };
    const model = units(1).submodel('farm', units()).parameter('working', 1, { source });
    expectNear((await model.solve()).parameters.working, 6);
  });

  test('a mission hands each copy on, and a new one starts afresh', async () => {
    const phase = (n) => ({ name: `${n}`, duration: '0.25', set: [{ name: 'n', value: `${n}` }] });
    const study = { kind: 'mission', title: 'resize', steps: 1, phases: [phase(3), phase(2), phase(4)] };
    const { model } = await Model.open('m.spn.json', await savedWith(units(), study));
    const last = (await model.runStudy('resize')).points.at(-1);
    const up = (time) => 0.75 + 0.25 * Math.exp(-4 * time);
    expectNear(last.value('mean(up)'), 2 * up(0.75) + 2 * up(0.25));
  });

  test('a target search takes whole steps in a count', async () => {
    const variable = { kind: 'parameter', name: 'n' };
    const study = { kind: 'target', title: 'size', variable, from: 1, to: 9, measures: ['mean(up)'], target: 4 };
    const { model } = await Model.open('m.spn.json', await savedWith(units(), study));
    expect((await model.runStudy('size')).target.value).toBe(6);
  });
});

const reads = (reward) => units().measure('m', reward);

test.each([
  [units(-1), 'Subnet "unit", count: This must be a whole number, 0 or more, but is -1.'],
  [units('n / 8'), 'Subnet "unit", count: This must be a whole number, 0 or more, but is 0.5.'],
  [units('#up'), 'Subnet "unit", count: This field cannot depend on the marking'],
  [units('count(unit, 1)'), 'This field cannot use count'],
  [units(1e12), 'Subnet "unit", count: Too many places, transitions and arcs in an unfolded net'],
  [units(1e300), 'in an unfolded net: the limit is 2,000,000.'],
  [units().subnet('part', '2 - index(unit)', { parent: 'unit' }), 'In unit[3], this must be a whole number'],
  [units().subnet('up', 1), 'Subnet "up", name: Another place has this name.'],
  [units().place('up[1]'), 'Place "up[1]", name: The copies of "up" have names of this form.'],
  [units().place('p', 0, { subnet: 'unti' }), 'Place "p": There is no subnet "unti"'],
  [units().subnet('a', 1, { parent: 'a' }), 'Subnet "a" lies inside itself.'],
  [
    table('index(seat) + 1'),
    'Arc from "fork" to "right", index: In seat[4], this is 5, but "seat" has the copies 0 to 4.',
  ],
  [
    table('(index(seat) - 1) % n'),
    'In seat[0], this is -1, but "seat" has the copies 0 to 4. A remainder keeps the sign',
  ],
  [table('#eats'), 'index: This field cannot depend on the marking'],
  [
    units()
      .place('p')
      .transition('t', { rate: 1, inputs: [{ place: 'p', index: 0 }] }),
    'this place is in no subnet',
  ],
  [
    units(1500, {}, { rate: '1+sum(other,index(unit))' }).subnet('other', 1500),
    'Transition "fail", rate: Too many terms',
  ],
  [reads('index(unit)'), 'Measure "m", reward: This is not read in a copy of "unit"'],
  [reads('sum(unti, 1)'), 'There is no subnet "unti"'],
  [reads('sum(#up)'), 'sum takes the name of a subnet and an expression'],
  [reads('unit'), '"unit" is a subnet'],
  [reads('#"up[4]"'), 'Measure "m", reward: There is no copy "up[4]".'],
  [units().place('p', 'index(unit) / 2', { subnet: 'unit' }), '"p[1]" starts with 0.5'],
  [units('n', {}, { rate: '1 - index(unit)' }), 'The rate of "fail[2]" is negative (-1)'],
  [units(2, { code: 'double f() { return mark("up"); }' }, { rate: 'f()' }), 'C code cannot tell which copy is meant'],
])('bad input %# is named', async (model, message) => {
  await expect(model.solve()).rejects.toThrow(message);
});
