// Coloured nets through PNML and GreatSPN's projects, and back without our own label.
import { expect, test } from 'vitest';
import { sketch } from '../../src/engine/net/testing/sketch.ts';
import { exportModel } from '../../src/study/export-model.ts';
import { run } from '../../src/study/run/run.ts';
import { writeModel } from '../../src/formats/index.ts';
import { read, roundTrip, valueOf } from '../../src/formats/testing/convert.ts';
import { coloured, productForm, twoClasses } from './testing/models.ts';

const net = (go = {}, rest = {}) =>
  coloured({
    parameters: { N: 3, mu: 1.5 },
    classes: { A: 'circular {end} is First + c{2..N} is Rest', Kind: '{é, b}' },
    variables: { x: 'A', y: 'A', k: 'Kind' },
    places: { idle: ['A', '<All>'], busy: ['A * Kind'], slots: 'N - 1' },
    transitions: {
      go: { rate: 1, in: { idle: '<x>', slots: '1' }, out: { busy: '<x, k>' }, guard: 'x in Rest || k != b', ...go },
      back: { rate: 'mu', in: { busy: '<x, k>' }, out: { idle: '<x>', slots: '1' } },
    },
    ...rest,
  });
const testing = (multiset, guard = '') => ({
  guard,
  in: { idle: `${multiset} + <x>`, slots: '1' },
  out: { busy: '<x, k>', idle: multiset },
});

/** The number of markings, and the free slots: both keep their names in an unfolded net. */
async function numbersOf(model) {
  const { results, tangible } = await run({ model });
  return [tangible, Number(results.find(({ label }) => label === 'mean(slots)').value.toFixed(8))];
}

// Each has whether PNML and GreatSPN keep it folded.
test.each([
  ['subclasses', net(), true, true],
  ['successors and order', net(testing('<y++>', 'x < y && !(x-- == y)')), true, true],
  ['a difference', net(testing('<All - x - x++>')), true, true],
  ['a difference that a guard protects', net(testing('<All> - <x> - <y>', 'x != y')), true, true],
  ['a difference that stops at zero', net(testing('<end> - <x>')), false, false],
  ['guards and filters', net(testing('[k == b]<All>[@[0] == x++] + [x-- in First]<x-->')), false, true],
  ['the subclass of a colour', net(testing('<Subclass[x] - x>')), false, true],
  ['a guard on subclasses', net({ guard: 'x++ in Subclass[x]' }), false, false],
  ['arithmetic', net({ guard: 'CN[x] % 2 == CN[k] - 1' }), false, true],
  ['a rate by colour', net({ rate: 'x in First ? 2 : mu' }), false, true],
  ['a variable that only the rate reads', net({ rate: 'CN[y]' }), false, false],
  ['an inhibitor arc', net({ not: { busy: '<All, k>' } }), false, true],
  [
    'a filtered marking',
    net({}, { places: { idle: ['A', '2<All>[@[0] != c2]'], busy: ['A * Kind'], slots: 2 } }),
    true,
    true,
  ],
])('%s', async (name, model, ...stayFolded) => {
  const expected = await numbersOf(model);
  expect(expected[0]).toBeGreaterThan(2);
  for (const [at, file] of ['a.pnml', 'a.PNPRO'].entries()) {
    const { text, notes } = await writeModel(file, model);
    const back = await read(file, text.replace(/<toolspecific tool="SPN Studio"[^]*?<\/toolspecific>/g, ''));
    expect(await numbersOf(back.model)).toEqual(expected);
    expect([back.model.colourClasses.length > 0, /colours are unfolded.*, since/.test(notes.join())]).toEqual([
      stayFolded[at],
      !stayFolded[at],
    ]);
  }
});

test.each([
  ['servers by binding', { servers: 'INFINITY', rate: '2 * mu' }],
  ['servers and a rate by colour', { servers: '2', rate: 'k == b ? 2 : 0.5' }],
  ['servers and a rate that reads the marking', { servers: 'INFINITY', rate: '1 + #busy' }],
  ['the tokens of one colour', { guard: '#busy[All, b] == 0' }],
  ['a total', { rate: '1 / (1 + #busy)' }],
])('GreatSPN keeps %s', async (_, go) => {
  const model = net(go, { places: { idle: ['A', '2<First> + <c2>'], busy: ['A * Kind'], slots: 2 } });
  expect(await numbersOf((await roundTrip('a.PNPRO', model)).model)).toEqual(await numbersOf(model));
});

test('GreatSPN gets names that it allows, and the measures of colours on an unfolding page', async () => {
  const measures = { total: '#busy', some: '#busy[Rest, é] * #idle' };
  const model = net({ guard: 'x > end' }, { measures });
  const { written, model: back } = await roundTrip('a.PNPRO', model);
  for (const part of [
    'definition="A_2 * Kind"',
    'definition="{e, b}"',
    'CN[x] &gt; CN[end]',
    'E{ Card[#busy] }',
    '#busy_c2_e + #busy_c3_e',
    '<unfolding ',
  ])
    expect(written.text).toContain(part);
  for (const label of Object.keys(measures))
    expect(await valueOf(back, label)).toBeCloseTo(await valueOf(model, label), 9);
});

test.each([net(), net({ rate: 'CN[x]' })])(
  'PNML comes back whole, unless another tool changed it, %#',
  async (model) => {
    const { written, ...back } = await roundTrip('a.pnml', model);
    expect([back.model, back.notes]).toEqual([model, []]);
    const changed = await read('a.pnml', written.text.replace(/(numberconstant value="|<text>)2/, '$11'));
    expect(changed.notes.join()).toMatch(/was changed after/);
  },
);

test.each(['a.pnml', 'a.PNPRO'])('a queue with two classes comes back from %s with its product form', async (file) => {
  const { model } = await roundTrip(file, twoClasses());
  expect(await valueOf(model, 'ofA')).toBeCloseTo(
    productForm((a) => a),
    8,
  );
});

test.each(['a.pnml', 'a.PNPRO', 'a.c'])("%s tells an unfolded colour from brackets in a user's name", async (file) => {
  const plain = sketch({ places: { 'p[a]': 1, 'p[2]': 1 }, transitions: { t: { rate: 1, in: { 'p[a]': 1 } } } });
  expect((await exportModel(file, plain)).text).toMatch(/"p_a_"[^]*"p_2_"/);
  for (const unfolded of [false, true])
    expect((await exportModel(file, net({ rate: 'CN[y]' }), unfolded)).text).toContain('"busy_c2_b"');
});
