import { expect, test } from 'vitest';
import { arcsOf, read, valueOf } from '../../testing/convert.ts';

const op = (name, ...parts) => `<${name}>${parts.map((part) => `<subterm>${part}</subterm>`).join('')}</${name}>`;
const sort = (id) => `<usersort declaration="${id}"/>`;
const [x, y, n, pair] = ['x', 'y', 'n', 'pair'].map((id) => `<variable refvariable="${id}"/>`);
const user = (id) => `<useroperator declaration="${id}"/>`;
const all = (id) => `<all>${sort(id)}</all>`;
const number = (value) => `<numberconstant value="${value}"><positive/></numberconstant>`;
const RANGE = '<finiteintrange start="-1" end="1"/>';
const integer = (value) => `<finiteintrangeconstant value="${value}">${RANGE}</finiteintrangeconstant>`;
const part = (term) => op('partitionelementof', term).replace('>', ' refpartition="speed">');
const label = (name, term) => (term ? `<${name}><text>ignored</text><structure>${term}</structure></${name}>` : '');

const DECLARATIONS = `
  <namedsort id="CC" name="C x C"><productsort>${sort('C')}${sort('C')}</productsort></namedsort>
  <namedsort id="C" name="C"><cyclicenumeration>${[1, 2, 3].map((k) => `<feconstant id="c${k}" name="${k}"/>`).join('')}</cyclicenumeration></namedsort>
  <namedsort id="W" name="a word"><finiteenumeration><feconstant id="w1" name="All"/><feconstant id="w2" name="x"/></finiteenumeration></namedsort>
  <namedsort id="N" name="N">${RANGE}</namedsort><namedsort id="M" name="M">${RANGE}</namedsort>
  <namedsort id="dot" name="Dot"><dot/></namedsort>
  <namedsort id="deep" name="Deep"><productsort>${sort('CC')}${sort('dot')}<bool/></productsort></namedsort>
  <partition id="speed" name="Speed">${sort('C')}
    <partitionelement id="fast" name="Fast">${user('c1')}${user('c3')}</partitionelement>
    <partitionelement id="slow" name="Slow">${user('c2')}</partitionelement></partition>
  ${Object.entries({ x: 'C', y: 'C', n: 'N', pair: 'CC' })
    .map(([id, of]) => `<variabledecl id="${id}" name="${id}">${sort(of)}</variabledecl>`)
    .join('')}
  <namedoperator id="twice" name="twice"><parameter><variabledecl id="z" name="z">${sort('C')}</variabledecl></parameter>
    <def>${op('successor', op('successor', '<variable refvariable="z"/>'))}</def></namedoperator>
  <namedoperator id="loop" name="loop"><parameter/><def>${user('loop')}</def></namedoperator>`;

/** A transition that fills `p` once, in any of its bindings. */
const open = (type, inscription, condition = '', declarations = DECLARATIONS) =>
  read(
    'a.pnml',
    `<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet"><page id="g">
      <place id="start">${label('type', sort('dot'))}${label('hlinitialMarking', '<dotconstant/>')}</place>
      <place id="p">${label('type', sort(type))}</place><transition id="t">${label('condition', condition)}</transition>
      <arc id="a" source="start" target="t"/><arc id="b" source="t" target="p">${label('hlinscription', inscription)}</arc>
    </page>${label('declaration', `<declarations>${declarations}</declarations>`)}</net></pnml>`,
  );

test('sorts become classes, with names that our notation allows', async () => {
  const { model, notes } = await open('C', x);
  expect(notes).toEqual(['The file gives no rates, so every transition has rate 1.']);
  expect(Object.fromEntries(model.colourClasses.map(({ name, definition }) => [name, definition]))).toEqual({
    C: 'circular {C1} is Fast + {C2} is Slow + {C3} is Fast',
    a_word: '{All_2, x}',
    N: '{N_minus1, N0, N1}',
    M: '{M_minus1, M0, M1}',
    Bool: '{no, yes}',
    C_x_C: 'C * C',
    Deep: 'C * C * Bool',
  });
  expect(model.colourVariables.map(({ name }) => name)).toEqual(['x_2', 'y', 'n', 'pair_1', 'pair_2']);
});

// The last column is the mean number of tokens that a binding puts in the place.
test.each([
  ['dot', op('subtract', op('numberof', number(5), '<dotconstant/>'), all('dot')), '4', 4],
  ['dot', op('numberof', number(2), user('dot')), '2', 2],
  ['C', op('subtract', all('C'), y, op('predecessor', y)), '<All> - <y> - <y-->', 1],
  [
    'C',
    op('scalarproduct', number(2), op('add', y, op('numberof', number(3), user('fast')))),
    '2<y> + (2 * 3)<Fast>',
    14,
  ],
  ['C', op('add', y, op('subtract', user('c1'), y)), '<C1> - <y> + <y>', 5 / 3],
  ['C', op('useroperator', y).replace('>', ' declaration="twice">'), '<y++++>', 1],
  ['C', `<empty>${sort('C')}</empty>`, '0', 0],
  ['CC', op('tuple', op('subtract', all('C'), y), y), '<All - y, y>', 2],
  ['CC', op('tuple', op('add', op('numberof', number(2), y), y), all('C')), '2<y, All> + <y, All>', 9],
  ['deep', op('tuple', pair, '<dotconstant/>', '<booleanconstant value="true"/>'), '<pair_1, pair_2, yes>', 1],
  [
    'deep',
    op('tuple', op('tuple', y, y), op('equality', y, user('c1'))),
    '<y, y, All>[CN[@[2]] == (y == C1 ? 2 : 1)]',
    1,
  ],
  ['M', op('add', integer(-1), n), '<M_minus1> + <All>[CN[@[0]] == CN[n]]', 2],
  ['speed', part(y), '<All>[CN[@[0]] == (y in Fast ? 1 : y in Slow ? 2 : 0)]', 1],
])('a multiset of %s, %#', async (type, term, text, tokens) => {
  const { model } = await open(type, term);
  expect(arcsOf(model)[1]).toBe(`t -${text}-> p`);
  expect(await valueOf(model, 'mean(p)')).toBeCloseTo(tokens, 9);
});

test.each([
  [op('lessthan', x, y), 3],
  [op('imply', op('greaterthanorequal', x, y), op('equality', op('successor', x), y)), 4],
  [
    op(
      'not',
      op('or', op('equality', x, y), op('and', op('equality', x, user('c1')), '<booleanconstant value="true"/>')),
    ),
    4,
  ],
  [op('inequality', op('tuple', x, y), op('tuple', user('c1'), user('c2'))), 8],
  [op('equality', part(x), user('fast')), 6],
  [op('inequality', x, user('fast')), 3],
  [op('equality', part(x), part(y)), 5],
  [op('ltp', part(x), part(y)), 2],
  [op('greaterthan', n, integer(-1)), 18],
])('a condition, %#, allows its number of bindings', async (condition, bindings) => {
  const { model } = await open('CC', op('tuple', x, y), condition);
  expect(await valueOf(model, 'mean(start)', 0.1)).toBeCloseTo(Math.exp(-0.1 * bindings), 7);
});

test('a difference that needs brackets gets a warning', async () => {
  const { model } = await open('C', op('subtract', all('C'), op('subtract', all('C'), y)));
  expect(model.importWarnings.join()).toMatch(/Differences within sums/);
  expect(await valueOf(model, 'mean(p)')).toBeCloseTo(1, 9);
});

test.each([
  [['C', n], /inscription of the arc t → p cannot be read: it is not of the sort C/],
  [['CC', y], /not of the sort C \* C/],
  [['C', ''], /has no <hlinscription>/],
  [['C', user('c9')], /"c9" is used, and not declared/],
  [['C', user('loop')], /"loop" calls itself/],
  [['C', op('stringappend', y)], /<stringappend> is not supported/],
  [['C', y, op('equality', y, n)], /condition of "t".*compares colours of C and N/],
  [['S', y, '', '<namedsort id="S"><string/></namedsort>'], /sort <string> is not supported/],
  [['S', y, '', `<namedsort id="S">${sort('S')}</namedsort>`], /"S" is defined by itself/],
  [['S', y, '', '<namedsort id="S"><finiteintrange start="1" end="1000000000"/></namedsort>'], /Too many colours/],
])('refuses what it cannot read, %#', async (parts, message) => {
  await expect(open(...parts)).rejects.toThrow(message);
});
