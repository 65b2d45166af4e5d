import { describe, expect, test } from 'vitest';
import { arcsOf, markingOf, read, valueOf } from '../testing/convert.ts';

const tag = (name, attributes, content = '') => {
  const escaped = Object.entries(attributes).map(
    ([key, value]) => `${key}="${String(value).replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"`,
  );
  return `<${name} ${escaped.join(' ')}>${content}</${name}>`;
};
const [place, transition] = ['place', 'transition'].map(
  (kind) =>
    (name, rest = {}) =>
      tag(kind, { name, ...rest }),
);
const takes = (head, tail, mult = '1') => tag('arc', { kind: 'INPUT', head, tail, mult });
const gives = (tail, head, mult = '1') => tag('arc', { kind: 'OUTPUT', head, tail, mult });
const gspn = (name, nodes, arcs = []) =>
  tag('gspn', { name }, `<nodes>${nodes.join('')}</nodes><edges>${arcs.join('')}</edges>`);
const subnet = (netname, rest = {}, content = '') => tag('subnet', { netname, ...rest }, content);
const open = (pages, net?) =>
  read('a.PNPRO', `<project version="121">${pages.join('')}</project>`, { net, layout: false });

const COLOURS = [
  tag('template', { name: 'N', type: 'INTEGER', 'last-binding': 3 }),
  tag('color-class', { name: 'C', definition: 'circular {a} is One + c{2 .. N} is Rest' }),
  tag('color-class', { name: 'CC', definition: 'C*C' }),
  tag('constant', { name: 'Both', consttype: 'INTEGER', domain: 'CC', value: '2<All,All> - <a,a>' }),
  ...['x', 'y'].map((name) => tag('color-var', { name, domain: 'C' })),
];

describe('colours', () => {
  const filling = (mult, rest = {}, more = []) =>
    gspn(
      'Net',
      [...COLOURS, ...more, place('start', { marking: 1 }), place('p', { domain: 'CC' }), transition('t', rest)],
      [takes('t', 'start'), gives('t', 'p', mult)],
    );

  // The last column is the mean number of tokens that a binding puts in the place.
  test.each([
    ['(<x--,x++>)+N<All-x,a>', '<x--, x++> + N<All - x, a>', 7],
    ['N+1<a,x>', '(N + 1)<a, x>', 4],
    ['N/2[x !in Rest]<x,x>', '(trunc(N / 2))[!(x in Rest)]<x, x>', 1 / 3],
    ['<x,x> - <a,a> + <a,a>', '<x, x> + <a, a> - <a, a>', 1],
    ['Both - (<x,a> - <a,x>)', '2<All, All> + <a, x> - <a, a> - <x, a>', 17],
    ['#p + <x,x>', '#p + <x, x>', 1],
    ['<All,C>[@C[1] == a || @[0]++ == a]', '<All, C>[@[1] == a || @[0]++ == a]', 5],
    ['<Subclass[x],x>', '<Subclass[x], x>', 5 / 3],
    ['[x in c2 || x in Subclass[a]]<x,x>', '[x == c2 || x in Subclass[a]]<x, x>', 2 / 3],
  ])('the multiset %s', async (mult, text, tokens) => {
    const { model } = await open([filling(mult)]);
    expect([arcsOf(model)[1], model.importWarnings]).toEqual([`t -${text}-> p`, []]);
    expect(await valueOf(model, 'mean(p)')).toBeCloseTo(tokens, 9);
  });

  test('a difference that GreatSPN would make negative gets a warning, unless the guard rules that out', async () => {
    const warningsOf = async (guard) =>
      (await open([filling('<All,a> - <x,a> - <y,a>', { guard })])).model.importWarnings;
    expect(await warningsOf('True')).toEqual([expect.stringMatching(/negative in GreatSPN.*between p and t/)]);
    expect(await warningsOf('x != y')).toEqual([]);
  });

  test('each binding has the whole rate, which may read its colours', async () => {
    const rest = {
      guard: 'Mod[CN[x], 2] == 1 && x != y && Card[#p] == 0',
      delay: 'If[x in One, 2.0, 0.5]',
      nservers: 1,
    };
    const { model } = await open([filling('<x,y>', rest)]);
    expect(await valueOf(model, 'mean(start)', 0.1)).toBeCloseTo(Math.exp(-0.1 * (2 * 2 + 2 * 0.5)), 7);
  });

  test('a variable hides the colour that has its name', async () => {
    const { model, notes } = await open([filling('<c2,c3>', {}, [tag('color-var', { name: 'c2', domain: 'C' })])]);
    expect([arcsOf(model)[1], notes.join()]).toEqual(['t -<c2, c_3>-> p', expect.stringMatching(/c → c_/)]);
    expect(await valueOf(model, 'mean(start)', 0.1)).toBeCloseTo(Math.exp(-0.3), 7);
  });

  test('a net that uses no colours loses its declarations, and one whose guard reads them does not', async () => {
    const unused = await open([gspn('Net', [tag('color-class', { name: 'C', definition: '{' }), place('p')])]);
    expect([unused.model.colourClasses, unused.notes]).toEqual([[], ['Dropped the unused declarations: C.']]);
    const nodes = [...COLOURS, place('p', { marking: 1 }), transition('t', { guard: 'x in Rest' })];
    const { model } = await open([gspn('Net', nodes, [takes('t', 'p')])]);
    expect(await valueOf(model, 'mean(p)', 0.1)).toBeCloseTo(Math.exp(-0.2), 7);
  });

  test('a multiset that cannot be read stays, with a warning', async () => {
    const { model } = await open([filling('<x,y')]);
    expect(model.importWarnings.join()).toMatch(/for you to rewrite: the arc t → p \(it ends too soon\)/);
  });

  test('an unfolding page is its net with its assignments, and its measures name colours', async () => {
    const formula = tag('formula', { language: 'PERFORMANCE_INDEX', comment: 'm', expr: 'E{#p_c5_a}' });
    const pages = [
      filling('<x,a>'),
      tag('unfolding', { name: 'U' }, subnet('Net', {}, tag('assignments', { varname: 'N', value: 5 }))),
      tag('measures', { 'gspn-name': 'U' }, `<formulas>${formula}</formulas>`),
    ];
    expect(await valueOf((await open(pages, 'U')).model, 'm')).toBeCloseTo(1 / 5, 9);
    expect((await open(pages)).model.parameters[0].value).toBe('3');
    const merged = tag('multinet', { name: 'M' }, subnet('U') + subnet('Other'));
    await expect(open([...pages, gspn('Other', [place('p_a_a')]), merged], 'M')).rejects.toThrow(
      /merges nodes of the unfolding "U"/,
    );
  });
});

describe('composed pages', () => {
  const FAILING = gspn(
    'Failing',
    [
      tag('template', { name: 'N', type: 'INTEGER', 'last-binding': 9 }),
      place('up', { marking: 'N' }),
      place('down'),
      transition('fail'),
    ],
    [takes('fail', 'up'), gives('fail', 'down')],
  );
  const FIXING = gspn(
    'Fixing',
    [place('up', { marking: 1 }), place('down'), transition('fix', { delay: 2, nservers: 1 })],
    [takes('fix', 'down'), gives('fix', 'up')],
  );
  const WHOLE = tag(
    'multinet',
    { name: 'Whole' },
    subnet('Failing', {}, tag('assignments', { varname: 'N', value: 2 })) + subnet('Fixing'),
  );

  test('a multi-net page merges nodes by name, and its first part opens with a warning', async () => {
    const { model, notes, nets } = await open([FAILING, FIXING, WHOLE], 'Whole');
    expect([notes, nets]).toEqual([[], ['Failing', 'Fixing', 'Whole']]);
    // The machine-repair model: weights 1, 3/2, 3/2 and 3/4 for 0 to 3 machines down.
    expect(await valueOf(model, 'mean(down)')).toBeCloseTo(6.75 / 4.75, 9);
    const { model: first } = await open([FAILING, FIXING, WHOLE]);
    expect([first.title, first.importWarnings.join()]).toEqual([
      'Failing',
      expect.stringMatching(/by itself.*: Whole/),
    ]);
  });

  test('replicas add up, the first rate counts, and what is unknown is still named', async () => {
    const other = gspn('Other', [transition('fix', { delay: 3, nservers: 1, guard: '#up > 5', magic: 1 })]);
    const { model } = await open(
      [FIXING, other, tag('multinet', { name: 'M' }, subnet('Fixing', { replicas: 3 }) + subnet('Other'))],
      'M',
    );
    expect([markingOf(model), arcsOf(model)]).toEqual([{ up: '3', down: '0' }, ['down -3-> fix', 'fix -3-> up']]);
    expect(model.transitions[0]).toMatchObject({ arguments: { rate: '2' }, guard: '' });
    expect(model.importWarnings.join()).toMatch(/replicas merge.*the first counts: fix \(delay, guard\).*"magic"/);
  });

  const tagged = (name, tags) =>
    gspn(name, [place('p', { marking: 1 }), transition('t', { 'superposition-tags': tags })], [takes('t', 'p')]);
  const algebra = (kind, attributes, rules = '') =>
    tag(
      kind,
      { name: 'M', ...attributes },
      `<transition-tags><tag name="a"/></transition-tags>${subnet('A') + subnet('B', { 'rewrite-rules': rules })}`,
    );

  test.each([
    [algebra('algebra', {}), ['p -1-> t_t', 'p_0 -1-> t_t']],
    [
      algebra('algebra2', { policy: 'BINARY_PARALLEL', restriction: true }),
      ['p -1-> a_t_plus_t_0', 'p_0 -1-> a_t_plus_t_0'],
    ],
    [algebra('algebra2', { policy: 'UNARY_CONJUGATED_ALL' }), ['p -1-> t', 'p_0 -1-> t_0']],
    [
      algebra('algebra2', { policy: 'UNARY_CONJUGATED_ALL' }, 'a -> a?'),
      ['p -1-> t', 'p -1-> t_plus_t_0', 'p_0 -1-> t_0', 'p_0 -1-> t_plus_t_0'],
    ],
  ])('an algebra page merges nodes by tag, %#', async (page, arcs) => {
    const { model, notes } = await open([tagged('A', 'a|b'), tagged('B', 'a'), page], 'M');
    expect([arcsOf(model), notes]).toEqual([arcs, []]);
  });

  test.each([
    [
      [tagged('A', '2a'), tagged('B', 'a?'), algebra('algebra2', { policy: 'UNARY_CONJUGATED_ALL' })],
      /several conjugate tags/,
    ],
    [[FIXING, tag('multinet', { name: 'M' }, subnet('M'))], /made from itself/],
    [[FIXING, tag('multinet', { name: 'M' }, subnet('Lost'))], /"Lost", which is no net/],
    [[FIXING, tag('multinet', { name: 'M' }, subnet('Fixing', { replicas: 1e9 }))], /Too many/],
  ])('refuses %#', async (pages, message) => {
    await expect(open(pages, 'M')).rejects.toThrow(message);
  });
});
