import { produce } from 'immer';
import { expect, test } from 'vitest';
import { parseExpression } from '../../src/lang/expression/parse.ts';
import { printExpression } from '../../src/lang/expression/print.ts';
import { ColourTable } from '../../src/model/colours.ts';
import { diagnose } from '../../src/model/diagnostics.ts';
import { copy, paste } from '../../src/model/edits/clipboard.ts';
import { addColourClass, addColourVariable, renameColourDeclaration } from '../../src/model/edits/colours.ts';
import { nameProblem, rename } from '../../src/model/edits/names.ts';
import { breakageOf, remove } from '../../src/model/edits/remove.ts';
import { serializeModel } from '../../src/model/file.ts';
import { initialTokens } from '../../src/model/multisets.ts';
import { createModel } from '../../src/model/schema.ts';
import { coloured, twoClasses, units } from './testing/models.ts';

test.each([
  ['x++ != y-- && x++++ in S', 'x++ != y-- && x++++ in S'],
  ['a || x++ !in S', 'a || !(x++ in S)'],
  ['#p[All-x+Subclass[y++],a]>CN[x--]', '#p[All - x + Subclass[y++], a] > CN[x--]'],
  ['P{#"a b"[x] > 0 U[1, 2] #q[y]}', 'P{#"a b"[x] > 0 U[1, 2] #q[y]}'],
  ['a++b--c', 'a + b - -c'],
  ['#p<a>0', '#p < a > 0'],
])('%s is read as %s', (text, printed) => {
  for (const source of [text, printed]) expect(printExpression(parseExpression(source))).toBe(printed);
});

const net = ({
  definition = 'circular p{1..N} is Low + {top}',
  initial = '<All, a>',
  arc = '<x, k>',
  guard = '',
  reward = '#p',
  domain = 'P * K',
}) =>
  coloured({
    parameters: { N: 2 },
    classes: { P: definition, K: '{a, b, top}' },
    variables: { x: 'P', k: 'K' },
    places: { p: [domain, initial] },
    transitions: { t: { rate: 1, guard, in: { p: arc } } },
    measures: { m: reward },
  });

test.each([
  ['definition', 'p{1..N/4}', 'N/4', 'whole number'],
  ['definition', 'p{1..N} + {q, p2}', 'p2', 'twice'],
  ['definition', 'p{1..1e9}', '1e9', 'Too many colours in a class'],
  ['definition', '{N, p1}', 'N', 'name of a parameter'],
  ['definition', '{1..3}', '1..3', 'Write a list'],
  ['definition', 'K * P', 'P', 'defined by itself'],
  ['domain', 'P * KK', 'KK', 'Did you mean "K"'],
  ['initial', '<x, a>', 'x', 'is a variable'],
  ['initial', '#p<p1, a>', 'p', 'cannot depend on the marking'],
  ['arc', '1', '1', 'write a tuple'],
  ['arc', '<x>', 'x', '2 components, not 1'],
  ['arc', '<k, k>', 'k', 'colour of "K", and not of "P"'],
  ['arc', '<x, k++>', 'k++', 'circular'],
  ['arc', '<p3, k>', 'p3', 'no colour or variable "p3"'],
  ['arc', '0.5<x, k>', '0.5', 'whole number'],
  ['arc', '[@[0] == x]<x, k>', '@[0]', 'filter'],
  ['arc', 'M<x, k>', 'M', 'no parameter'],
  ['guard', 'x + 1 > 2', 'x', 'CN[x]'],
  ['guard', 'x == 1', '1', 'A colour is needed'],
  ['guard', 'x in High', 'High', 'no subclass'],
  ['guard', 'CN[top] > 1', 'top', 'of "P" or of "K"'],
  ['reward', '#p[x, a]', 'x', 'is a variable'],
  ['reward', '#"p[a,a]"', '"p[a,a]"', 'no place'],
])('the %s %s is wrong at %s', (field, text, part, message) => {
  const [{ span, ...found }] = diagnose(net({ [field]: text }));
  expect([found.severity, text.slice(span.start, span.end)]).toEqual(['error', part]);
  expect(found.message).toContain(message);
});

test('classes may share the name of a colour, and the initial tokens are worked out', () => {
  const model = net({
    initial: 'N * <All - Low, top> + <p1--, a + a>',
    guard: 'k == top || top != x',
    reward: 'E{#p[top, top]}',
  });
  const values = new Map([['N', 2]]);
  expect(diagnose(model)).toEqual([]);
  expect(initialTokens(model.places[0], new ColourTable(model, values), values)).toEqual([
    { colours: ['top', 'a'], count: 2 },
    { colours: ['top', 'top'], count: 2 },
  ]);
});

test('fluid has no colours, and a file without colours does not mention them', () => {
  const model = units();
  model.places[0].fluid = true;
  expect(diagnose(model)[0]).toMatchObject({ field: 'domain', message: 'Fluid has no colours.' });
  expect(serializeModel(createModel({ places: [{ id: 'p', name: 'p' }] }))).not.toMatch(/colour|domain/);
});

test('renaming keeps references whole', () => {
  const renamed = produce(twoClasses({ code: 'int f(int x) { return x + mark("queue[a]"); }' }), (draft) => {
    renameColourDeclaration(draft, ':x', 'job');
    renameColourDeclaration(draft, ':Kind', 'Class');
    rename(draft, 'queue', 'cpu');
    rename(draft, 'serve', 'run');
  });
  expect(diagnose(renamed)).toEqual([]);
  expect(renamed.measures.map(({ reward }) => reward)).toEqual(['#cpu[a]', 'X{"run[job=b]"}']);
  expect(renamed.code).toBe('int f(int x) { return x + mark("cpu[a]"); }');
  expect(produce(units(), (draft) => void rename(draft, 'N', 'size')).colourClasses[0].definition).toBe(
    'circular c{1..size}',
  );
  expect(nameProblem(units(), 'N', 'c2')).toContain('in use');
});

test('deleting lists what it breaks, and a paste brings the declarations that it needs', () => {
  const model = produce(units(), (draft) => void [addColourClass(draft), addColourVariable(draft)]);
  expect(diagnose(model)).toEqual([]);
  expect(breakageOf(model, ['N']).map(({ field }) => field)).toEqual(['definition']);
  expect(breakageOf(model, [':C']).map(({ owner }) => owner.id)).toEqual([':x', 'up', 'down']);
  expect(produce(model, (draft) => remove(draft, [':x'])).colourVariables).toHaveLength(1);
  const pasted = produce(createModel(), (draft) => void paste(draft, copy(model, ['up', 'fail']), { x: 0, y: 0 }));
  expect([...pasted.parameters, ...pasted.colourClasses, ...pasted.colourVariables].map(({ name }) => name)).toEqual([
    'N',
    'C',
    'x',
  ]);
  expect(diagnose(pasted)).toEqual([]);
});
