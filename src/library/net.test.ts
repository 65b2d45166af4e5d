import { expect, test } from 'vitest';
import { Model } from '../index.ts';
import { unit } from './testing/models.ts';

const drain = (options = {}) =>
  new Model(options)
    .parameter('n', 2, { integer: true })
    .place('left', 'n')
    .place('choosing')
    .place('done')
    .transition('take', { rate: 1, inputs: ['left'], outputs: ['choosing'] })
    .transition('put', { law: 'immediate', inputs: ['choosing'], outputs: { done: 2 } });

const source = () => new Model().place('jobs').transition('arrive', { rate: 1, outputs: ['jobs'] });

const program = Model.fromCspl(`
  int idle() { return mark("down") == 0; }
  void net() {
    parm("mu"); bind("mu", 3);
    place("up"); init("up", input("units")); place("down");
    ratedep("fail", 0.5, "up"); iarc("fail", "up"); oarc("fail", "down"); guard("fail", idle);
    rateval("repair", 1); useparm("repair", "mu"); iarc("repair", "down"); moarc("repair", "up", 1);
  }
  void ac_final() { solve(INFINITY); }`);

test('reach counts the markings, and gives the nearest deadlock by place name', async () => {
  const found = await drain().reach({ set: { n: 3 } });
  expect(found).toMatchObject({ markings: 7, tangible: 4, vanishing: 3, dead: 1, arcs: 6, reversible: false });
  expect(found.deadlock).toEqual({
    trace: ['take', 'put', 'take', 'put', 'take', 'put'],
    tokens: { left: 0, choosing: 0, done: 6 },
  });
  expect((await unit().reach()).deadlock).toBeUndefined();
  expect((await program.reach({ inputs: [2] })).markings).toBe(2);
});

test('reach says why it has no graph', async () => {
  await expect(source().reach()).rejects.toMatchObject({ code: 'limit-exceeded' });
  await expect(drain().reach({ numeric: { maxMarkings: 2 } })).resolves.toMatchObject({
    method: 'symbolic',
    tangible: 3,
    vanishing: 2,
  });
  await expect(unit().place('tank', 0, { fluid: true }).reach()).rejects.toMatchObject({ code: 'no-method' });
  await expect(drain({ assertion: '#done < 2' }).reach()).rejects.toMatchObject({
    name: 'Fault',
    code: 'assertion-failed',
    details: { trace: ['take', 'put'], tokens: { left: 1, done: 2 } },
  });
  await expect(unit().reach({ times: [1] } as never)).rejects.toMatchObject({ code: 'invalid-option' });
});

test('find gives a shortest firing sequence, even in an unbounded net', async () => {
  expect(await source().find('#jobs == 2')).toEqual({ found: true, trace: ['arrive', 'arrive'], tokens: { jobs: 2 } });
  expect(await unit().find('deadlock')).toEqual({ found: false, markings: 2 });
});

test('an error that ends a search keeps its code, its element and the way to it', async () => {
  const failing = (options, code = '') => new Model({ code }).place('jobs').transition('t', options).find('#jobs < 0');
  await expect(failing({ rate: '0.5 - #jobs', outputs: ['jobs'] })).rejects.toMatchObject({
    code: 'invalid-marking',
    details: { element: 't', trace: ['t'], tokens: { jobs: 1 } },
  });
  await expect(failing({ rate: 1, outputs: { jobs: 2e9 } })).rejects.toMatchObject({ code: 'limit-exceeded' });
  const code = 'double speed() { return 1 / (1 - mark("jobs")); }';
  await expect(failing({ rate: 'speed()', outputs: ['jobs'] }, code)).rejects.toMatchObject({
    code: 'program-error',
    details: { source: { line: 1 }, tokens: { jobs: 1 } },
  });
});

test('structure gives invariants and bounds', async () => {
  const { placeInvariants, bounds } = await drain().structure();
  const weights = { left: 2, choosing: 2, done: 1 };
  expect(placeInvariants).toHaveLength(1);
  expect(Object.fromEntries(placeInvariants[0].terms.map(({ name, weight }) => [name, weight]))).toEqual(weights);
  expect([placeInvariants[0].sum, ...bounds.map(({ bound }) => bound)]).toEqual([4, 2, 2, 4]);
});

test('check lists errors and warnings, and does not throw them', async () => {
  expect(await unit().check()).toMatchObject({ errors: 0, warnings: 0, structure: { invariantsComplete: true } });
  expect(await source().check()).toMatchObject({ errors: 0, unbounded: { proved: true, places: ['jobs'] } });
  const misspelt = unit().transition('t', { rate: 1, inputs: ['upp'] });
  expect((await misspelt.check()).diagnostics).toMatchObject([{ severity: 'error', element: 't' }]);
  expect((await Model.fromCspl('void net() { int }').check()).diagnostics[0].source).toMatchObject({ line: 1 });
  expect((await program.check()).notes).toEqual([expect.stringContaining('"units" has no answer')]);
  expect((await program.check({ inputs: [2] })).structure!.placeInvariants[0].sum).toBe(2);
});

test('a wrong expression has the same code whether it is checked or run', async () => {
  const wrong = unit().measure('sum', '1 +');
  expect((await wrong.check()).diagnostics).toMatchObject([{ code: 'invalid-expression', element: 'sum' }]);
  await expect(wrong.solve()).rejects.toMatchObject({ code: 'invalid-expression' });
});

test('a sweep over a single number, and an unknown option of open, are refused', async () => {
  await expect(unit().sweep({ mend: 2 } as never)).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(Model.open('a.c', '', { page: 'A' } as never)).rejects.toMatchObject({ code: 'invalid-option' });
});

test('the elements of a drawing are listed as they were given', async () => {
  expect(await unit().elements()).toMatchObject({
    parameters: [
      { name: 'fail', value: '1' },
      { name: 'mend', value: '4' },
    ],
    places: [{ name: 'up', initial: '1', fluid: false }],
    transitions: [
      { name: 'fails', law: 'exponential', arguments: { rate: 'fail' }, inputs: [{ place: 'up' }], outputs: [] },
      { name: 'mends', inputs: [], outputs: [{ place: 'up' }], inhibitors: [{ place: 'up', multiplicity: '1' }] },
    ],
    measures: [{ label: 'available', kind: 'expected', reward: '#up' }],
  });
  expect((await unit().elements({ set: { mend: 9 } })).parameters[1].value).toBe('9');
  await expect(unit().elements({ set: { mnd: 9 } })).rejects.toMatchObject({ code: 'unknown-name' });
});

test('the elements of a program are those that its net declares', async () => {
  expect(await program.elements({ inputs: [5] })).toMatchObject({
    parameters: [{ name: 'mu', value: '3' }],
    places: [
      { name: 'up', initial: '5' },
      { name: 'down', initial: '0' },
    ],
    transitions: [
      { name: 'fail', arguments: { rate: '0.5 * #up' }, guard: 'idle()', inputs: [{ place: 'up' }] },
      { name: 'repair', outputs: [{ place: 'up', multiplicity: '1' }] },
    ],
    measures: [],
  });
});
