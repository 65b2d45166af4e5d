// The part of the grammar of place/transition and symmetric nets (ISO/IEC 15909-2, of 2009) that our files may use.
import { readdirSync, readFileSync } from 'node:fs';
import { parseXml, XmlElement, XmlText } from '@rgrove/parse-xml';
import { expect, test } from 'vitest';
import { coloured } from '../../../test/colours/testing/models.ts';
import { sketch } from '../../engine/net/testing/sketch.ts';
import { parseModel } from '../../model/file.ts';
import { writeModel } from '../index.ts';
import { arcsOf, read, roundTrip, valueOf } from '../testing/convert.ts';

const ID = /^[A-Za-z_][\w.-]*$/;
const DECIMAL = /^[+-]?\d+(\.\d*)?$/;
const ANY = /^/;
const LABELS = 'name? toolspecific*';
const OPERATORS =
  'add subtract numberof tuple successor predecessor and or not equality inequality lessthan greaterthan';
const ATOMS = 'all variable useroperator dotconstant numberconstant booleanconstant';
const each = (rules, children) => Object.fromEntries(rules.split(' ').map((rule) => [rule, { children }]));

/** A child is written `rule?`, `rule*` or `rule+`, and its element is the rule's name up to any colon. */
const GRAMMAR = {
  pnml: { attributes: { xmlns: /^http:\/\/www.pnml.org\/version-2009\/grammar\/pnml$/ }, children: 'net+' },
  net: {
    attributes: { id: ID, type: /^http:\/\/www.pnml.org\/version-2009\/grammar\/(ptnet|symmetricnet)$/ },
    children: `${LABELS} page+ declaration?`,
  },
  page: { attributes: { id: ID }, children: `${LABELS} place* transition* arc*` },
  place: { attributes: { id: ID }, children: `${LABELS} graphics:node? initialMarking? type? hlinitialMarking?` },
  transition: { attributes: { id: ID }, children: `${LABELS} graphics:node? condition?` },
  arc: {
    attributes: { id: ID, source: ID, target: ID },
    children: `${LABELS} graphics:arc? inscription? hlinscription?`,
  },
  name: { children: 'text?' },
  initialMarking: { children: 'text:count' },
  inscription: { children: 'text:weight' },
  text: { text: ANY },
  'text:count': { text: /^\d+$/ },
  'text:weight': { text: /^[1-9]\d*$/ },
  'graphics:node': { children: 'position' },
  'graphics:arc': { children: 'position*' },
  position: { attributes: { x: DECIMAL, y: DECIMAL } },
  toolspecific: { attributes: { tool: ANY, version: ANY }, holdsAnyElements: true },
  declaration: { children: 'structure:declarations' },
  'structure:declarations': { children: 'declarations' },
  declarations: { children: 'namedsort* variabledecl*' },
  namedsort: { attributes: { id: ID, name: ANY }, children: 'dot? productsort? finiteenumeration? cyclicenumeration?' },
  variabledecl: { attributes: { id: ID, name: ANY }, children: 'usersort' },
  feconstant: { attributes: { id: ID, name: ANY } },
  usersort: { attributes: { declaration: ID } },
  useroperator: { attributes: { declaration: ID } },
  variable: { attributes: { refvariable: ID } },
  numberconstant: { attributes: { value: /^\d+$/ }, children: 'positive? natural?' },
  booleanconstant: { attributes: { value: /^(true|false)$/ } },
  type: { children: 'text structure:sort' },
  ...each('dot dotconstant positive natural', ''),
  ...each('structure:sort all', 'usersort'),
  ...each('productsort', 'usersort+'),
  ...each('finiteenumeration cyclicenumeration', 'feconstant+'),
  ...each('hlinitialMarking hlinscription condition', 'text structure'),
  ...each('structure subterm', `${OPERATORS} ${ATOMS}`.replace(/\w+/g, '$&?')),
  ...each(OPERATORS, 'subterm+'),
};

function violations(xml: string) {
  const [found, ids, references] = [[], [], []];
  const check = (element, rule) => {
    const { attributes = {}, children = '', text = /^\s*$/, holdsAnyElements } = GRAMMAR[rule];
    for (const name of new Set([...Object.keys(attributes), ...Object.keys(element.attributes)]))
      if (!(name in element.attributes && attributes[name]?.test(element.attributes[name])))
        found.push(`${rule}@${name}`);
    const own = element.children.filter((node) => node instanceof XmlText).map((node) => node.text);
    if (!text.test(own.join(''))) found.push(`text in ${rule}`);
    if (attributes.id) ids.push(element.attributes.id);
    if (attributes.source) references.push(element.attributes.source, element.attributes.target);
    if (attributes.declaration ?? attributes.refvariable) references.push(...Object.values(element.attributes));
    if (holdsAnyElements) return;
    const rest = new Set(element.children.filter((node) => node instanceof XmlElement));
    for (const [, inner, name, times] of children.matchAll(/((\w+)(?::\w+)?)([?*+]?)/g)) {
      const matching = [...rest].filter((node) => node.name === name);
      if (matching.length < +/^\+?$/.test(times) || (matching.length > 1 && !/[*+]/.test(times)))
        found.push(`${matching.length} of ${name} in ${rule}`);
      for (const node of matching) if (rest.delete(node)) check(node, inner);
    }
    for (const { name } of rest) found.push(`${name} in ${rule}`);
  };
  check(parseXml(xml).root, 'pnml');
  const unclear = [...ids, ...references].filter((id) => ids.filter((other) => other === id).length !== 1);
  return [...found, ...unclear.map((id) => `id ${id}`)];
}

const AWKWARD = sketch({
  places: { net: 2, '1 place': 0, 待ち: 0, arc1: 0 },
  transitions: { page: { rate: 1, in: { net: 1, 待ち: 0 }, out: { '1 place': '#net' }, not: { arc1: 3 } } },
});

test.each(readdirSync('examples').filter((name) => name.endsWith('.spn.json')))(
  'the PNML of %s is valid, and comes back whole',
  async (name) => {
    const model = parseModel(readFileSync(`examples/${name}`, 'utf8'));
    const back = await roundTrip('a.pnml', model);
    expect(violations(back.written.text)).toEqual([]);
    expect([back.model, back.notes]).toEqual([model, []]);
  },
);

test('awkward names and arcs are valid too, and the check finds what is not', async () => {
  const { text } = await writeModel('a.pnml', AWKWARD);
  expect(violations(text)).toEqual([]);
  expect(violations(text.replace(/<\/?model>/g, ''))).toEqual(['text in toolspecific']);
  expect(violations(text.replace(/(<arc [^>]*)\/>/, '$1><type value="inhibitor"/></arc>'))).toEqual(['type in arc']);
  expect(violations(text.replace('<page id="page"', '<page id="net"'))).toContain('id net');
});

test('a symmetric net is valid', async () => {
  const model = coloured({
    classes: { Pair: 'C * Größe', C: 'circular c{1..2} is A + {net}', Größe: '{net, 大}' },
    variables: { x: 'C', page: 'Größe' },
    places: { p: ['Pair', '2<All, net>'], q: ['C * C'], plain: 2 },
    transitions: {
      t: {
        guard: '!(x in A) && page > net',
        rate: 1,
        in: { p: '<x, page>', plain: '1' },
        out: { q: '<All - x, x++>' },
      },
    },
  });
  const { text } = await writeModel('a.pnml', model);
  expect([violations(text), text]).toEqual([[], expect.stringContaining('grammar/symmetricnet')]);
});

test('inhibitor arcs from an unbounded place are named in a note, and outlast a change by another tool', async () => {
  const transitions = { add: { rate: 1, out: { p: 1 } }, t: { rate: 1, in: { q: 1 }, not: { p: 3 } } };
  const { text, notes } = await writeModel('a.pnml', sketch({ places: { p: 0, q: 2 }, transitions }));
  expect(violations(text)).toEqual([]);
  expect(notes.join()).toMatch(/Other tools get a different net.*: p – t\./);
  const changed = await read('a.pnml', text.replace('<text>2</text>', '<text>5</text>'));
  expect(changed.model.places[1].initial).toBe('5');
  expect(arcsOf(changed.model)).toContain('p -3-o t');
});

test('a tool that skips our labels gets the same chain, if the places that inhibit are bounded', async () => {
  const model = sketch({
    places: { queue: 1, up: 2, down: 0, queue_complement: 0 },
    transitions: {
      arrive: { rate: 2, out: { queue: 2 }, not: { queue: 4, down: 2 } },
      serve: { rate: 3, in: { queue: 2 }, out: { queue: 1 }, not: { down: 7 } },
      fail: { rate: 0.5, in: { up: 1 }, out: { down: 1 }, not: { queue: 3 } },
      repair: { rate: 1, in: { down: 1 }, out: { up: 1 } },
    },
  });
  const { written, model: back } = await roundTrip('a.pnml', model);
  expect([violations(written.text), back]).toEqual([[], model]);
  expect(written.notes.join()).toMatch(/added places do their work.*: queue_complement_2, down_complement\./);
  const seen = await read('a.pnml', written.text.replace(/<toolspecific tool="SPN Studio"[^]*?<\/toolspecific>/g, ''));
  for (const label of ['mean(queue)', 'mean(down)', 'throughput(arrive)'])
    expect(await valueOf(seen.model, label)).toBeCloseTo(await valueOf(model, label), 8);
});
