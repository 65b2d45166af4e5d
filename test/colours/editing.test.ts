import { produce } from 'immer';
import { expect, test } from 'vitest';
import { mostResults } from '../../src/app/stores/automatic-runs.ts';
import { checkField } from '../../src/app/ui/fields/check-field.ts';
import { complete } from '../../src/app/ui/fields/completions.ts';
import { loadNetSource } from '../../src/debugger/loaded-net.ts';
import { look } from '../../src/debugger/testing/helpers.ts';
import { markingText } from '../../src/debugger/text.ts';
import { modelToSvg } from '../../src/formats/svg/index.ts';
import { modelToTikz } from '../../src/formats/tikz/index.ts';
import { diagnose } from '../../src/model/diagnostics.ts';
import { connect, reconnect } from '../../src/model/edits/arcs.ts';
import { pasteNotes } from '../../src/model/edits/clipboard-notes.ts';
import { copy, paste } from '../../src/model/edits/clipboard.ts';
import { colouredNodes } from '../../src/model/edits/colours.ts';
import { drawnIds } from '../../src/model/edits/elements.ts';
import { followColours } from '../../src/model/edits/follow-colours.ts';
import { setDomain } from '../../src/model/edits/inscriptions.ts';
import { coloured, move, twoClasses, units, valuesOf } from './testing/models.ts';

const edited = (model, recipe) => produce(model, (draft) => void recipe(draft));
const errorsOf = (model) => diagnose(model).filter(({ severity }) => severity === 'error');
const idOf = (model, name) => [...model.places, ...model.transitions].find((node) => node.name === name).id;
const texts = ({ places, arcs }) => [...places.map(({ initial }) => initial), ...arcs.map((arc) => arc.multiplicity)];

test('tokens and arcs follow the domain of their place, there and back', () => {
  const plain = coloured({
    parameters: { N: 3 },
    classes: { C: '{a, b}', Pair: 'C * C' },
    places: { p: 'N + 1', q: 0 },
    transitions: { t: { rate: 1, in: { p: 2 }, out: { q: 1 } } },
  });
  const [p, q] = [idOf(plain, 'p'), idOf(plain, 'q')];
  const model = edited(plain, (draft) => [setDomain(draft, [p], 'C'), setDomain(draft, [q], 'Pair')]);
  expect(texts(model)).toEqual(['(N + 1)<a>', '0', '2<x>', '<x, y>']);
  expect(errorsOf(model)).toEqual([]);
  expect(texts(edited(model, (draft) => setDomain(draft, [p, q], '')))).toEqual(['(N + 1)', '0', '2', '1']);
  expect(edited(model, (draft) => reconnect(draft, model.arcs[0].id, q)).arcs[0].multiplicity).toBe('2<x, y>');
});

test('a change of domain does not turn all the tokens, or one of each colour, into so many of one colour', () => {
  const before = coloured({
    classes: { C: '{a, b} is Low + {c}', D: '{d, e}' },
    places: { p: 2, q: ['C', '2<All>'], r: ['C', '<Low>'], s: ['C', '<a + b>'] },
    transitions: { t: { rate: 1, in: { p: '#p', q: '<All>' } } },
  });
  const withDomain = (names, domain) =>
    edited(before, (draft) =>
      setDomain(
        draft,
        [...names].map((name) => idOf(before, name)),
        domain,
      ),
    );
  const moved = withDomain('pq', 'D');
  expect(texts(moved)).toEqual(['2<d>', '2<All>', '<Low>', '<a + b>', '#p', '<All>']);
  expect(errorsOf(moved)).toEqual([]);
  const plain = withDomain('qrs', '');
  expect(texts(plain)).toEqual(texts(before));
  expect(errorsOf(plain)).toHaveLength(4);
});

test('the bound on an automatic run counts the results of each colour and binding', () => {
  const model = coloured({
    classes: { C: 'c{1..300}' },
    variables: { x: 'C', y: 'C' },
    places: { p: ['C', '<All>'] },
    transitions: { t: { rate: 1, in: { p: '<x>' }, out: { p: '<y>' } } },
  });
  const byColour = edited(model, ({ analysis }) => (analysis.byCopy = true));
  expect(mostResults(byColour) - mostResults(model)).toBe(2 * (300 + 300 * 300));
});

test("a new arc takes its transition's variable, and a new inhibitor arc brings in none", () => {
  const before = coloured({
    classes: { C: '{a, b}' },
    variables: { x: 'C', y: 'C' },
    places: { p: ['C', '<All>'], q: ['C'] },
    transitions: { t: { rate: 1, in: { p: '<y>' } }, u: { rate: 1 } },
  });
  const model = edited(before, (draft) => {
    connect(draft, idOf(before, 't'), idOf(before, 'q'));
    connect(draft, idOf(before, 'q'), idOf(before, 'u'), true);
  });
  expect(model.arcs.map(({ multiplicity }) => multiplicity)).toEqual(['<y>', '<y>', '<All>']);
  expect([...colouredNodes(model)]).toEqual(['p', 'q', 't']);
});

test('a renamed colour is followed, and reordered ones are not', async () => {
  const redefined = (definition) =>
    edited(twoClasses(), (draft) => {
      draft.colourClasses[0].definition = definition;
      followColours(draft, ':Kind', '{a, b}');
    });
  const { ofA, flowOfB } = await valuesOf(twoClasses());
  expect(await valuesOf(redefined('{gold, silver}'))).toMatchObject({ ofA, flowOfB });
  expect(texts(redefined('{b, a}'))).toEqual(texts(twoClasses()));
});

test('a pasted variable of another class takes a new name, and a class that differs is reported', () => {
  const part = copy(twoClasses(), drawnIds(twoClasses()));
  const model = edited(units(), (draft) => paste(draft, part, { x: 0, y: 0 }));
  expect(model.colourVariables.map(({ name, domain }) => `${name} in ${domain}`)).toEqual(['x in C', 'x2 in Kind']);
  expect(errorsOf(model)).toEqual([]);
  expect(pasteNotes(twoClasses({ classes: { Kind: '{a, b, c}' } }), part).join()).toContain('Kind is {a, b, c}');
});

test('a field offers and checks the colours of each component', () => {
  const model = coloured({
    classes: { C: '{a, b}', D: 'd{1..2} is Low' },
    variables: { x: 'C', y: 'D' },
    places: { p: ['C * D'] },
    transitions: {},
  });
  const site = { owner: { kind: 'arc', id: '' }, multisetOf: 'p' };
  const offered = (text, at) =>
    complete(text, text.length, 'marking', model, [], false, at).items.map(({ name }) => name);
  expect(offered('[x != a]<', site)).toEqual(['x', 'All', 'a', 'b']);
  expect(offered('2 * #p[x, ')).toEqual(['y', 'All', 'Low', 'd1', 'd2']);
  expect(offered('y in ')).toEqual(['Low']);
  expect(offered('<x++', site)).toEqual([]);
  expect(checkField('2<x, y>', 'marking', model, undefined, site)).toBeUndefined();
  expect(checkField('<x, z>', 'marking', model, undefined, site).missingVariable).toEqual({ name: 'z', domain: 'D' });
});

test('the exports letter each token', () => {
  const letters = (text, pattern) => Array.from(text.matchAll(pattern), ([, letter]) => letter).join('');
  expect(letters(modelToSvg(twoClasses()), />([AB])<\/text>/g)).toBe('AAABB');
  expect(letters(modelToTikz(twoClasses()), /\{([AB])\};/g)).toBe('AAABB');
});

test('the debugger writes markings and reasons by colour', async () => {
  const transitions = {
    go: move('think', 'queue', 1, '3<x>'),
    back: move('queue', 'think', 1, '<x>', { guard: '#think[x] < CN[x]' }),
  };
  const loaded = await loadNetSource({
    model: twoClasses({
      places: { think: ['Kind', '3<a> + 2<b>'], queue: ['Kind', '<b>'] },
      transitions,
      measures: {},
    }),
  });
  const { places, unfolding } = loaded.net.definition;
  expect(
    markingText(
      places.map(({ name }) => name),
      loaded.graph.initial,
      Infinity,
      unfolding,
    ),
  ).toBe('think: 3<a> + 2<b>, queue: <b>');
  expect([...look(loaded).reasons.values()].map((reasons) => reasons[0].text)).toEqual([
    '"think" holds 2 tokens of colour <b>, and the input arc needs 3.',
    // The binding that has its token comes first.
    'The guard #think[x] < CN[x] is false: x = b, #think[x] = 2.',
    '"queue" holds no token of colour <a>.',
  ]);
});
