import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../model/file.ts';
import { createModel, type Model } from '../../model/schema.ts';
import { exportModel } from '../../study/export-model.ts';
import { run } from '../../study/run/run.ts';
import { constantsOf } from '../foreign/constants.ts';
import { arcsOf, read, roundTrip, valueOf } from '../testing/convert.ts';

const gspn = (nodes: string, edges = '', name = 'N') =>
  `<gspn name="${name}"><nodes>${nodes}</nodes><edges>${edges}</edges></gspn>`;
const project = (content: string, net?: string) =>
  read('a.PNPRO', `<project name="P">${content}</project>`, { net, layout: false });
const valuesOf = async (model: Model) => {
  const { results } = await run({ model: { ...model, analysis: createModel().analysis } });
  return new Map(results.map(({ label, value }) => [label, value]));
};

describe('reading', () => {
  test('a delay is a rate, and a transition has infinitely many servers unless it says otherwise', async () => {
    const { model } = await project(
      gspn(
        '<place name="up" marking="3"/><place name="down"/><transition name="fail" type="EXP"/><transition name="fix" type="EXP" delay="2" nservers="1"/>',
        `<arc tail="up" head="fail" kind="INPUT"/><arc tail="fail" head="down" kind="OUTPUT"/>
         <arc tail="down" head="fix" type="INPUT"/><arc tail="fix" head="up" type="OUTPUT"/>`,
      ),
    );
    // The machine-repair model: weights 1, 3/2, 3/2 and 3/4 for 0 to 3 machines down.
    expect((await valuesOf(model)).get('mean(down)')).toBeCloseTo(6.75 / 4.75, 9);
  });

  test.each([
    ['0.5', 'INFINITY'],
    ['2.5e-1', 'INFINITY'],
    ['x', 'INFINITY'],
    ['n', '1'],
    ['1 / x', '1'],
    ['0.5 * #P', '1'],
  ])('the rate %s has %s servers', async (delay, servers) => {
    const constants =
      '<constant name="n" consttype="INTEGER" value="5"/><template name="x" type="REAL" last-binding="2"/>';
    const { model } = await project(
      gspn(`<place name="P"/>${constants}<transition name="t" type="EXP" delay="${delay}"/>`),
    );
    expect(model.transitions[0].servers).toBe(servers);
    expect(model.importWarnings).toEqual(servers === '1' ? [expect.stringMatching(/^Given one server.*: t/)] : []);
  });

  test.each([
    [100, '2'],
    [110, '2'],
    [121, '3'],
  ])('version %i has its own name for a multiplicity', async (version, multiplicity) => {
    const net = gspn(
      '<place name="P"/><transition name="t"/>',
      '<arc tail="P" head="t" type="INPUT" multiplicity="2" mult="3"/>',
    );
    const { model } = await read('a.PNPRO', `<project version="${version}">${net}</project>`);
    expect(model.arcs).toMatchObject([{ multiplicity }]);
  });

  test.each([
    ['3.0', 3],
    ['TruncatedExp[0.75, 2]', (1 - Math.exp(-1.5)) / 0.75],
  ])('the general delay %s has the mean %f', async (delay, mean) => {
    const arcs = `<arc tail="up" head="fail" kind="INPUT"/><arc tail="fail" head="down" kind="OUTPUT"/>
      <arc tail="down" head="fix" kind="INPUT"/><arc tail="fix" head="up" kind="OUTPUT"/>`;
    const nodes = `<place name="up" marking="1"/><place name="down"/><transition name="fix"/><transition name="fail" type="GEN" delay="${delay}"/>`;
    expect(await valueOf((await project(gspn(nodes, arcs))).model, 'mean(up)')).toBeCloseTo(mean / (mean + 1), 7);
  });

  test('weights and priorities default to 1', async () => {
    const { model } = await project(
      gspn('<transition name="a" type="IMM"/><transition name="b" type="IMM" priority="2" weight="0.5"/>'),
    );
    expect(model.transitions).toMatchObject([
      { law: 'immediate', weight: '1', priority: '1' },
      { weight: '0.5', priority: '2' },
    ]);
  });

  test('a template takes its last binding, or an assignment, or is left to be asked for', async () => {
    const { model, notes } = await project(
      gspn(
        '<template name="a" type="INTEGER" last-binding="4"/><template name="b" type="REAL"/><template name="c" type="REAL"/><template name="d" type="REAL"/>',
      ) +
        `<measures gspn-name="N"><assignments><assignment varname="a" single-val="9"/><assignment varname="b" single-val="0.5"/>
         <assignment varname="c" bind-model="RANGE" range-from="1/16" single-val="7"/></assignments></measures>`,
    );
    expect(model.parameters.map(({ value }) => value)).toEqual(['4', '0.5', '1 / 16', '']);
    expect(notes).toContain('The file has no value for these, so give them one: d.');
    expect(notes.join()).toContain('a = 4 (a measures page has 9)');
  });

  test.each([
    ['delay', 'If[#P == 3, 100, Max[1, #P]]', '#P == 3 ? 100 : max(1, #P)'],
    ['delay', 'when #P > 1 : 2.5; when #P = 1 : 1; ever 0.5;', '#P > 1 ? 2.5 : #P == 1 ? 1 : 0.5'],
    ['delay', 'Fract[1, 4] * Pow[2, -n] + 2.0e+00', '1 / 4 * pow(2, -n) + 2'],
    ['guard', '!#P == 0 &amp;&amp; True', '!(#P == 0) && TRUE'],
    ['guard', '#P / 2 == 1 -> Mod[#P, n] > 0', '!(trunc(#P / 2) == 1) || fmod(#P, n) > 0'],
    ['nservers', 'n / 2', 'trunc(n / 2)'],
    ['nservers', 'Ceil[n / 2]', 'ceil(n / 2)'],
    ['nservers', 'Infinite', 'INFINITY'],
  ])('translates the %s %s', async (attribute, theirs, ours) => {
    const nodes = `<place name="P"/><constant name="n" consttype="INTEGER" value="5"/><transition name="t" type="EXP" ${attribute}="${theirs}"/>`;
    const [{ arguments: given, guard, servers }] = (await project(gspn(nodes))).model.transitions;
    expect({ delay: given.rate, guard, nservers: servers }[attribute]).toBe(ours);
  });

  test.each(['Call[&quot;f&quot;]', 'Factorial[3]', '('.repeat(1900)])(
    'leaves what it cannot translate, and says so %#',
    async (delay) => {
      const { notes } = await project(gspn(`<transition name="t" type="EXP" nservers="1" delay="${delay}"/>`));
      expect(notes).toEqual([expect.stringMatching(/^Left as the file has it.*the delay of t/)]);
    },
  );

  test('reads general distributions, and will not run with one that it cannot read', async () => {
    const delays = ['I[1.5]', 'Uniform[2, 3]', 'Erlang[1.75, 4]', 'I[1] + I[2]', 'Fract[1, 4] * (R[1, 3] + x * I[2])'];
    const { model, notes } = await project(
      gspn(
        '<place name="P"/>' +
          delays.map((delay, index) => `<transition name="t${index}" type="GEN" delay="${delay}"/>`).join(''),
      ),
    );
    expect(model.transitions.slice(0, 3)).toMatchObject([
      { law: 'deterministic', arguments: { delay: '1.5' } },
      { law: 'uniform', arguments: { low: '2', high: '3' } },
      { law: 'erlang', arguments: { rate: '1.75', phases: '4' } },
    ]);
    expect(notes).toEqual([expect.stringContaining('t3 (I[1] + I[2]: its area is 2 and not 1)')]);
    expect(model.transitions[4].arguments).toEqual({
      density1: '1 / 4',
      from1: '1',
      to1: '3',
      chance2: '1 / 4 * 2',
      at2: '2',
    });
    await expect(run({ model })).rejects.toThrow(/t3/);
  });

  test('reads performance indices as measures, and lists other formulas', async () => {
    const formula = (expr: string) => `<formula language="PERFORMANCE_INDEX" expr="${expr}"/>`;
    const formulas = ['2 P{ #P > 0 } + E{ #P }', 'X{ t }', 'E{ #P / (#P > 0) }'].map(formula).join('');
    const { model, notes } = await project(
      gspn('<place name="P"/><transition name="t" type="EXP"/>') +
        `<measures gspn-name="N"><formulas>${formulas}</formulas></measures>`,
    );
    expect(model.measures.map(({ reward }) => reward)).toEqual(['2 * (#P > 0) + #P', 'rate("t")']);
    expect(notes).toEqual([expect.stringContaining('Dropped the measures: E{ #P / (#P > 0) }')]);
  });

  // Two, one and no machines are up with the probabilities 0.4, 0.4 and 0.2.
  const repair = (fail = '', nodes = '', edges = '') =>
    gspn(
      `<place name="up" marking="2"/><place name="down"/><transition name="fail" delay="0.5" ${fail}/><transition name="fix" nservers="1"/>${nodes}`,
      `<arc tail="up" head="fail" kind="INPUT"/><arc tail="fail" head="down" kind="OUTPUT"/>
       <arc tail="down" head="fix" kind="INPUT"/><arc tail="fix" head="up" kind="OUTPUT"/>${edges}`,
    );

  test.each([
    ['E{#up} * E{#down}', 1.2 * 0.8],
    ['E{#down} / X{fail}', 0.8 / 0.6],
    ['P{#up == 1} / P{#up > 0}', 0.5],
    ['E{#up / 2}', 0.4],
    ['E{#up} / 2', 0.6],
  ])('the measure %s is arithmetic over means', async (expr, value) => {
    const page = `<measures gspn-name="N"><formulas><formula language="PERFORMANCE_INDEX" comment="m" expr="${expr}"/></formulas></measures>`;
    const { model } = await project(repair() + page + page);
    expect(model.measures.filter(({ label }) => label.startsWith('m'))).toHaveLength(1);
    expect(await valueOf(model, 'm')).toBeCloseTo(value, 8);
  });

  test('an inhibitor arc whose constant is 0 always inhibits', async () => {
    const constant = '<constant name="K" consttype="INTEGER" value="0"/>';
    const { model } = await project(repair('', constant, '<arc tail="down" head="fail" kind="INHIBITOR" mult="K"/>'));
    expect(await valueOf(model, 'mean(up)')).toBe(2);
  });

  test('0 servers are infinitely many', async () => {
    expect(await valueOf((await project(repair('nservers="0"'))).model, 'mean(up)')).toBeCloseTo(1.2, 8);
  });

  test('warns of parallel arcs', async () => {
    const { model } = await project(repair('', '', '<arc tail="up" head="fail" kind="INPUT"/>'));
    expect(model.importWarnings).toEqual([expect.stringMatching(/^Parallel arcs.*up and fail/)]);
  });

  test('reads one of several nets, and names what it leaves', async () => {
    const file = gspn('<place name="a"/>', '', 'One') + '<dta name="Watch"/>' + gspn('<place name="b"/>', '', 'Two');
    const { model, nets, notes } = await project(file, 'Two');
    expect([model.places[0].name, nets]).toEqual(['b', ['One', 'Two']]);
    expect(notes).toEqual([`Read the net "Two", and not the file's others: One.`, 'Dropped the automata: Watch.']);
    await expect(project(file, 'Three')).rejects.toThrow(/no net called "Three".*One, Two/);
  });
});

describe('writing', () => {
  test.each(['molloy', 'mmmb'])('%s comes back with the same arcs, layout and answers', async (name) => {
    const original = parseModel(readFileSync(`examples/${name}.spn.json`, 'utf8'));
    const { model } = await roundTrip('a.PNPRO', original);
    expect(arcsOf(model)).toEqual(arcsOf(original));
    const side = ({ places, transitions }: Model) =>
      transitions.map(({ position }) => Math.sign(position.x - places[0].position.x));
    expect(side(model)).toEqual(side(original));
    const [before, after] = [await valuesOf(original), await valuesOf(model)];
    for (const { name: place } of original.places)
      expect(after.get(`mean(${place})`)).toBeCloseTo(before.get(`mean(${place})`)!, 9);
  });

  test.each([
    ['1 / mttf', 'INFINITY', '1'],
    ['mttf', 'INFINITY', '2'],
    ['0.5', 'crew', '1'],
    ['crew', '2', '1'],
    ['1 / mttf', '2', '2'],
    ['0.5', 'INFINITY', '#up > 2 ? 2 : #up > 0'],
  ])('the rate %s with %s servers and an arc of %s keeps its answer', async (rate, servers, multiplicity) => {
    const original = createModel({
      parameters: [
        { id: 'm', name: 'mttf', value: '2' },
        { id: 'c', name: 'crew', value: '2', integer: true },
      ],
      places: [{ id: 'p', name: 'up', initial: '5' }],
      transitions: [{ id: 't', name: 'fail', arguments: { rate }, servers }],
      arcs: [{ id: 'a', kind: 'input', place: 'p', transition: 't', multiplicity }],
    });
    const { model, written } = await roundTrip('a.PNPRO', original);
    expect(written.text).toMatch(/nservers="(\d+|Infinite)"/);
    expect(await valueOf(model, 'mean(up)', 1)).toBeCloseTo((await valueOf(original, 'mean(up)', 1))!, 9);
  });

  test.each([
    ['#p / 2', '#p / 2.0'],
    ['1 / #p', '1 / (1.0 * #p)'],
    ['0.5 * #p / 2 + 1', '((0.5 * #p) / 2) + 1'],
    ['pow(2, -#p)', 'Pow[2.0, (-#p)]'],
    ['log(1)', '0'],
    ['log(2 + #p)', 'UNTRANSLATED'],
  ])("%s is written so that GreatSPN's editor cannot take it for another value", async (rate, delay) => {
    const model = createModel({
      places: [{ id: 'p', name: 'p' }],
      transitions: [{ id: 't', name: 't', arguments: { rate } }],
    });
    expect((await roundTrip('a.PNPRO', model)).written.text).toContain(`delay="${delay}"`);
  });

  test('a parameter that comes from a submodel is written with the value that a run finds', async () => {
    const original = parseModel(readFileSync('examples/hierarchy.spn.json', 'utf8'));
    const { name, value } = original.parameters.find(({ source }) => source)!;
    const { model } = await read('a.PNPRO', (await exportModel('a.PNPRO', original)).text);
    const found = (await run({ model: original })).parameters[name];
    expect(found).not.toBe(Number(value));
    expect(constantsOf(model)(name)).toBe(found);
  });

  test('parallel arcs add up, and an inhibitor arc of multiplicity 0 inhibits only there', async () => {
    const arc = (id, kind, multiplicity) => ({ id, kind, multiplicity, place: 'p', transition: 't' });
    const nodes = {
      places: [{ id: 'p', name: 'p', initial: '5' }],
      transitions: [{ id: 't', name: 't', arguments: { rate: '1' } }],
    };
    const arcs = [arc('a', 'input', '1'), arc('b', 'input', '1'), arc('c', 'inhibitor', '#p - #p')];
    const { model } = await roundTrip('a.PNPRO', createModel({ ...nodes, arcs }));
    expect(model.arcs).toHaveLength(2);
    expect(await valueOf(model, 'mean(p)', 100)).toBeCloseTo(1, 6);
    const theirs = gspn(
      '<place name="p" marking="5"/><transition name="t"/>',
      '<arc tail="p" head="t" kind="INPUT"/><arc tail="p" head="t" kind="INHIBITOR" mult="#p - #p"/>',
    );
    expect(await valueOf((await project(theirs)).model, 'mean(p)', 100)).toBeCloseTo(5, 6);
  });

  test('an expression keeps its value, in a real field and in a whole one', async () => {
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('1', '2', '7', '0.5', 'n', 'x'),
        fc
          .tuple(tie('expression'), fc.constantFrom('+', '-', '*', '<', '==', '&&', '||'), tie('expression'))
          .map((parts) => `(${parts.join(' ')})`),
        fc.tuple(fc.constantFrom('-', '!', 'floor', 'trunc', 'abs'), tie('expression')).map(([f, a]) => `${f}(${a})`),
        tie('expression').map((a) => `(${a} / 2)`),
        fc
          .tuple(tie('expression'), tie('expression'), tie('expression'))
          .map(([a, b, c]) => `(${a} ? ${b} : max(${a}, ${b}, ${c}))`),
      ),
    }));
    const parameters = [
      { id: 'n', name: 'n', value: '3', integer: true },
      { id: 'x', name: 'x', value: '1.5' },
    ];
    const property = fc.asyncProperty(expression, async (rate) => {
      const original = createModel({
        parameters,
        places: [{ id: 'p', name: 'p' }],
        transitions: [{ id: 't', name: 't', arguments: { rate } }],
        arcs: [{ id: 'a', kind: 'output', place: 'p', transition: 't', multiplicity: `floor(${rate})` }],
      });
      const { model } = await roundTrip('a.PNPRO', original);
      const [value, [back]] = [constantsOf(model), model.transitions];
      expect(value(back.arguments.rate)).toBeCloseTo(value(rate)!, 12);
      expect(value(model.arcs[0].multiplicity)).toBeCloseTo(Math.floor(value(rate)!), 12);
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });

  test('renames, lifts priorities to 1, and marks what GreatSPN cannot say', async () => {
    const { written, model } = await roundTrip(
      'a.PNPRO',
      createModel({
        places: [
          { id: 'p', name: 'my place' },
          { id: 'q', name: 'Max' },
        ],
        transitions: [
          { id: 'a', name: 'a', law: 'immediate', guard: '#"my place"' },
          { id: 'b', name: 'b', law: 'immediate', priority: '2', guard: 'enabled("a")' },
          { id: 'c', name: 'c', law: 'weibull', arguments: { alpha: '2', lambda: '1' } },
        ],
        assertion: '1',
      }),
    );
    expect(model.transitions.slice(0, 2)).toMatchObject([
      { priority: '1', guard: '#my_place != 0' },
      { priority: '3', guard: 'UNTRANSLATED' },
    ]);
    for (const note of [
      'my place → my_place, Max → Max_2',
      'the guard of b (it uses enabled("a"))',
      'c (Weibull)',
      'Dropped: the assertion',
    ])
      expect(written.notes.join()).toContain(note);
  });
});
