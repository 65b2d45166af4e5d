import { expect, test } from 'vitest';
import { arcsOf, read, valueOf } from '../testing/convert.ts';

const AT = '1.0 1.5 1.1 1.6 1.2 1.7 0';

/** Two units that fail at the rate 0.5 each, and one repairer at rate 1. 2, 1 and 0 are up in the ratio 2 : 2 : 1. */
const net = ({ fail = `-1 0 0 1 1 ${AT}`, fix = `1.0 1 0 1 0 2.0 1.5 0 0 0 0 2 0`, inhibitors = '0' } = {}) => `|0|
Two units
|
f 1 2 1 2 1 0 0
N 2 0.1 0.1 0
up|tag -1 0.5 0.5 0.6 0.6 0
down 0 2.5 0.5 2.6 0.6 1 0
lambda 5.000000e-01 0.1 0.2 0
G1 0.0 0.0 4
fail ${fail}
   -1 1 2 0
0.7 1.2
0.6 0.9
   1
   1 2 0 0
   0
fix ${fix}
   1 2 0 0
   1
   1 1 0 0
   ${inhibitors}
`;
const def = (rates = '', measures = '') => `${rates}|256\n%\n${measures}|\n`;
const open = (text: string, definitions?: string, layout = false) =>
  read('a.net', text, { layout, def: definitions === undefined ? undefined : Buffer.from(definitions) });
const IN_DEF = `-5.100000e+02 1 0 1 1 ${AT}`;

test('reads parameters, servers and the layout', async () => {
  const { model, notes } = await open(net(), def(), true);
  expect(notes).toEqual([]);
  expect(await valueOf(model, 'mean(up)')).toBeCloseTo(1.2, 8);
  expect(model).toMatchObject({ notes: 'Two units', parameters: [{ name: 'N', integer: true }, { name: 'lambda' }] });
  expect(model.places[1].position.x - model.places[0].position.x).toBe(240);
  expect(model.transitions.map(({ rotation }) => rotation)).toEqual([0, 90]);
  expect(model.arcs[0].points.map(({ y }) => y)).toEqual([108, 144]);
});

test.each([
  ['an expression', IN_DEF, '|1\nlambda * #up\n'],
  ['cases', IN_DEF, '|1 \nwhen #up /= 1 & ~(#down > 0) o #up = 7 : 1.0;\never 0.5;\n'],
  ['a list for each load', `0.5 -2 0 1 1 ${AT}\n 1.000000e+00`, ''],
  ['two servers', `0.5 2 0 1 1 ${AT}`, ''],
])('a rate that is given by %s', async (_, fail, rates) => {
  const { model, notes } = await open(net({ fail }), def(rates));
  expect(notes).toEqual([]);
  expect(await valueOf(model, 'mean(up)')).toBeCloseTo(1.2, 8);
});

test.each([
  [`2.5 1 1 1 1 ${AT} 0 0 [#up = 0]`, '', { law: 'immediate', weight: '2.5', priority: '4', guard: '#up == 0' }],
  [`-510 1 1 1 1 ${AT}`, '|2\n#down\n', { law: 'immediate', weight: '#down' }],
  [`-1 0 127 1 1 ${AT}`, '', { law: 'deterministic', arguments: { delay: 'lambda' } }],
  [`-510 0 127 1 1 ${AT}`, '|2\nUniform[1, N]\n', { law: 'uniform', arguments: { low: '1', high: 'N' } }],
  [`* 0 127 1 1 ${AT}\nErlang[2, 3]`, '', { law: 'erlang', arguments: { rate: '2', phases: '3' } }],
  [`-510 0 127 1 1 ${AT}`, '|2\nCall["f"]\n', { arguments: { rate: '' } }],
])('reads the transition %s', async (fix, rates, expected) => {
  expect((await open(net({ fix }), def(rates))).model.transitions[1]).toMatchObject(expected);
});

test('reads multiplicities, and an inhibitor arc of multiplicity 0 inhibits', async () => {
  const { model } = await open(net({ inhibitors: '2\n20000 1 0 0\n1 2 0 0 0.0 0.0 #up / 2' }), def());
  expect(arcsOf(model).slice(-2)).toEqual(['up -N-o fix', 'down -trunc(#up / 2)-o fix']);
  expect(await valueOf(model, 'mean(up)', 100)).toBeCloseTo(0, 8);
});

test.each([
  ['2 P{#up > 0} - E{#down};', 0.8],
  ['E{#up | #down > 0};', 0.4],
  ['E{#up / #down > 0};', 0.4],
  ['X{fix};', 0.6],
  ['E{#down} / (lambda * e{#up});', 0.8 / 0.6],
  ['2p{#up = 2};', 0.8],
  ['E{#up / 2};', 0.4],
])('reads the measure %s', async (formula, value) => {
  const { model } = await open(net(), def('', `|m 1.0 2.0 : ${formula}\n`));
  expect(await valueOf(model, 'm')).toBeCloseTo(value, 8);
});

test('warns of an expression that names two places', async () => {
  const { model } = await open(net({ fail: IN_DEF }).replace('down 0', 'up 0'), def('|1\n#up\n'));
  expect(model.importWarnings).toEqual([expect.stringMatching(/share a name.*#up/)]);
});

test('says which file is missing', async () => {
  expect((await open(net())).notes).toEqual([expect.stringMatching(/a\.def is missing/)]);
  await expect(open(net({ fail: IN_DEF }))).rejects.toThrow(/a\.def is missing.*"fail"/);
  await expect(open(net({ fail: IN_DEF }), def())).rejects.toThrow(/a\.def does not belong to this net/);
  await expect(read('a.def', def())).rejects.toThrow(/together with a\.net/);
});

test.each([
  [net().replace('0.6 0.6 0', '0.6 0.6 0 1.0 1.0 C'), /has a marking that a\.def does not define/],
  [net().slice(0, -30), /ends before the net does/],
  [net().replace('N 2', 'N two'), /line 5 has "two" in place of a number/],
  [net().replace('-1 1 2 0', '-1 3 2 0'), /line 11 refers to place 3/],
  [net().replace('f 1 2', 'f 1 2000000000'), /damaged/],
])('refuses %#', async (text, message) => {
  await expect(open(text, def())).rejects.toThrow(message);
});

test('reads colours, and finds the variables in the tuples', async () => {
  const text = `|0|\n|\nf 0 2 0 1 0 0 0
p -10004 0.5 0.5 0.6 0.6 0 0.7 0.7 C
q 0 2.5 0.5 2.6 0.6 0 2.7 0.7 C,C
t 1.0 1 0 1 0 ${AT} 1.0 1.0 [d(x) = Many and x <> ^y]
   1 1 0 0 0.0 0.0 <x>
   1
   1 2 0 0 0.0 0.0 <!x,S One> + <y,S>
   0\n`;
  const entries = { C: 'o One,Many', One: '{a}', Many: 'c{1-2}' };
  const classes = Object.entries(entries).map(([name, body]) => `(${name} c 1 1 (@c\n${body}\n))\n`);
  const { model, notes } = await open(text, `${def()}${classes.join('')}(M m 1 1 (@m\n<S>\n))\n`);
  expect([notes, arcsOf(model)[1]]).toEqual([[], 't -<x++, One> + <y, All>-> q']);
  // Each of the two colours of Many has two bindings, and gives four tokens.
  expect(await valueOf(model, 'mean(q)', 0.3)).toBeCloseTo(8 * (1 - Math.exp(-0.6)), 7);
  const alike = text.replace('d(x) = Many', 'd(x) <> d(y)').replace('S One', 'd(x)');
  const other = (await open(alike, `${def()}${classes.join('')}(M m 1 1 (@m\n<S>\n))\n`)).model;
  expect([other.transitions[0].guard, arcsOf(other)[1]]).toEqual([
    '!(x in Subclass[y]) && x != y--',
    't -<x++, Subclass[x]> + <y, All>-> q',
  ]);
  await expect(open(text)).rejects.toThrow(/a\.def is missing, and it holds the classes/);
});
