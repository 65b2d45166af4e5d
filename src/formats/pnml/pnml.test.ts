import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../model/file.ts';
import { exportModel } from '../../study/export-model.ts';
import { run } from '../../study/run/run.ts';
import { writeModel } from '../index.ts';
import { arcsOf, markingOf, read, roundTrip } from '../testing/convert.ts';

const pnml = (content: string, layout = false) =>
  read('a.pnml', `<pnml><net id="n">${content}</net></pnml>`, { layout });
const named = (name: string) => `<name><text>${name}</text></name>`;
const at = (x: number, y: number) => `<graphics><position x="${x}" y="${y}"/></graphics>`;
const tokens = (count: string) => `<initialMarking><text>${count}</text></initialMarking>`;
const PAIR = '<place id="p"/><transition id="t"/>';

describe('reading', () => {
  test('needs no namespace, page or graphics, and says that it assumed rate 1', async () => {
    const arc = '<arc source="p" target="t"><inscription><text> 2 </text></inscription></arc>';
    const { model, notes } = await pnml(`<place id="p">${tokens('3')}</place><transition id="t"/>${arc}`, true);
    expect(markingOf(model)).toEqual({ p: '3' });
    expect(arcsOf(model)).toEqual(['p -2-> t']);
    expect(model.transitions[0]).toMatchObject({ law: 'exponential', arguments: { rate: '1' }, servers: '1' });
    expect(model.places[0].position).not.toEqual(model.transitions[0].position);
    expect(notes).toEqual([expect.stringContaining('rate 1'), expect.stringContaining('laid out automatically')]);
  });

  test('ignores a namespace prefix', async () => {
    const { model } = await read('a.pnml', '<x:pnml xmlns:x="u"><x:net><x:place id="p"/></x:net></x:pnml>');
    expect(markingOf(model)).toEqual({ p: '0' });
  });

  test('follows reference nodes through nested pages', async () => {
    const { model } = await pnml(`<page id="a"><place id="p"/><referencePlace id="r1" ref="p"/>
      <page id="b"><referencePlace id="r2" ref="r1"/><transition id="t"/><arc source="r2" target="t"/></page>
      <referenceTransition id="rt" ref="t"/><arc source="rt" target="p"/></page>`);
    expect(arcsOf(model).sort()).toEqual(['p -1-> t', 't -1-> p']);
  });

  test('puts a WoPeD subprocess in place of its transition, and joins its places to those outside', async () => {
    const { model, notes } = await pnml(`<place id="in">${tokens('1')}</place><place id="out"/><transition id="sub"/>
      <arc source="in" target="sub"/><arc source="sub" target="out"/>
      <page id="sub"><net><place id="in"/><place id="out"/><transition id="work"/>
        <arc source="in" target="work"/><arc source="work" target="out"/></net></page>`);
    expect(markingOf(model)).toEqual({ in: '1', out: '0' });
    expect(arcsOf(model)).toEqual(['in -1-> work', 'work -1-> out']);
    expect(notes).toContain('Replaced by their subprocesses: sub.');
  });

  test("does not take ProM's final markings for places", async () => {
    const final = '<finalmarkings><marking><place idref="p"><text>1</text></place></marking></finalmarkings>';
    const { model, notes } = await pnml(`<page>${PAIR}</page>${final}`);
    expect(markingOf(model)).toEqual({ p: '0' });
    expect(notes.join()).toContain('<finalmarkings>');
  });

  test.each([
    ['type="inhibitor">', ['p -1-o t']],
    ['type="inhibition">', ['p -1-o t']],
    ['type="tapnInhibitor" inscription="[0,inf)" weight="3">', ['p -3-o t']],
    ['><type value="inhibitor"/>', ['p -1-o t']],
    ['><type><text>inhibitor</text></type>', ['p -1-o t']],
    ['><arctype><text>inhibitor</text></arctype>', ['p -1-o t']],
    ['type="normal">', ['p -1-> t']],
    ['><type value="test"/>', ['p -1-> t', 't -1-> p']],
    ['><arctype><text>reset</text></arctype>', ['p -#p-> t']],
    ['type="reset"></arc><arc source="p" target="t">', ['p -max(0, #p - 1)-> t', 'p -1-> t']],
  ])('reads the arc %s', async (rest, arcs) => {
    expect(arcsOf((await pnml(`${PAIR}<arc source="p" target="t" ${rest}</arc>`)).model)).toEqual(arcs);
  });

  test('keeps arcs apart from names that repeat or equal the ids of other nodes', async () => {
    const { model, notes } = await pnml(`<place id="a"/><place id="b">${named('a')}</place>
      <place id="c">${named('my  queue')}</place><transition id="d">${named('my queue')}</transition>
      <place id="e">${named('my queue_2')}</place><arc source="a" target="d"/><arc source="d" target="b"/>`);
    expect(model.places.map(({ name }) => name)).toEqual(['a_2', 'a', 'my queue', 'my queue_2']);
    expect(arcsOf(model)).toEqual(['a_2 -1-> my queue_3', 'my queue_3 -1-> a']);
    expect(notes[0]).toBe('Renamed, since names must differ: a → a_2, my queue → my queue_3.');
  });

  test.each([
    ['<arc source="p" target="t"/>', ['p -1-> t']],
    ['<arc source="p" target="t" type="reset"/>', ['p -#p-> t']],
  ])('a read arc tests the tokens that %s takes', async (beside, arcs) => {
    const { model } = await pnml(`${PAIR}<arc source="p" target="t" type="read" weight="2"/>${beside}`);
    expect([arcsOf(model), model.transitions[0].guard]).toEqual([arcs, '#p >= 2']);
  });

  test('of parallel inhibitor arcs, the lightest decides', async () => {
    const arc = (weight: number) => `<arc source="p" target="t" type="inhibitor" weight="${weight}"/>`;
    expect(arcsOf((await pnml(PAIR + arc(3) + arc(2))).model)).toEqual(['p -min(3, 2)-o t']);
  });

  test('finds a net inside a module', async () => {
    const { model } = await read('a.pnml', `<pnml><module><net>${PAIR}</net></module></pnml>`);
    expect(markingOf(model)).toEqual({ p: '0' });
  });

  test('keeps the shape of a layout, spreads it out, and puts reversed bend points in order', async () => {
    const bends = '<graphics><position x="30" y="40"/><position x="0" y="40"/></graphics>';
    const { model } = await pnml(
      `<place id="p">${at(0, 0)}</place><transition id="t">${at(30, 0)}</transition><arc source="p" target="t">${bends}</arc>`,
      true,
    );
    expect(model.transitions[0]).toMatchObject({ position: { x: 60, y: 0 }, rotation: 90 });
    expect(model.arcs[0].points).toEqual([
      { x: 0, y: 80 },
      { x: 60, y: 80 },
    ]);
  });

  test.each([
    [`${PAIR}<arc id="a" source="p" target="x"/>`, /arc "a" ends at "x", which is not there/],
    [`${PAIR}<arc id="a" source="p" target="p"/>`, /does not join a place and a transition/],
    [`${PAIR}<arc source="p" target="t" type="stopwatch"/>`, /type "stopwatch"/],
    [`<place id="p">${tokens('-1')}</place>`, /initial marking of "p" is "-1"/],
    ['<place id="p"/><place id="p"/>', /two places have the id "p"/],
    [`${PAIR}<referencePlace id="r" ref="r"/><arc source="r" target="t"/>`, /in a circle/],
    ['<place id="p"><hlinitialMarking><text>1`a</text></hlinitialMarking></place>', /given as text alone/],
  ])('refuses %s', async (content, message) => {
    await expect(pnml(content)).rejects.toThrow(message);
  });
});

describe('writing', () => {
  const example = (name: string) => parseModel(readFileSync(`examples/${name}.spn.json`, 'utf8'));

  test.each(['mmmb', 'kanban'])('%s comes back whole', async (name) => {
    const { model, notes } = await roundTrip('a.pnml', example(name));
    expect(model).toEqual(example(name));
    expect(notes).toEqual([]);
  });

  test('holds the net and its rates for a tool that ignores our own label', async () => {
    const molloy = example('molloy');
    const { text } = await writeModel('a.pnml', molloy);
    const { model } = await read('a.pnml', text.replace(/<toolspecific tool="SPN Studio"[^]*<\/toolspecific>/, ''));
    expect(arcsOf(model)).toEqual(arcsOf(molloy));
    expect(markingOf(model)).toEqual(markingOf(molloy));
    expect(model.transitions.map((item) => item.arguments)).toEqual(molloy.transitions.map((item) => item.arguments));
  });

  test('yields to what another tool changed in the file', async () => {
    const { text } = await writeModel('a.pnml', example('molloy'));
    const { model, notes } = await read('a.pnml', text.replace(/(<initialMarking>\s*<text>)1/, '$17'));
    expect(markingOf(model).p0).toBe('7');
    expect(notes.join()).toContain('changed after SPN Studio wrote it');
  });

  test('notices a rate that another tool changed, and a node that it moved', async () => {
    const { text } = await writeModel('a.pnml', example('molloy'));
    const retimed = await read('a.pnml', text.replace('"distributionParameters">1<', '"distributionParameters">42<'));
    expect(retimed.model.transitions[0].arguments.rate).toBe('42');
    const moved = await read('a.pnml', text.replace(/<position x="\d+"/, '<position x="999"'));
    expect(moved.notes).toEqual(['Put back where SPN Studio drew them: p0.']);
  });

  test('lists what other tools will not see, and keeps awkward text as text', async () => {
    const model = example('molloy');
    model.places[0].name = '<a> & "b"';
    model.transitions[0].guard = '#p1 == 0';
    model.arcs[0].multiplicity = '#p1';
    model.haltWhen = '#p1 > 3';
    const { written, model: back } = await roundTrip('a.pnml', model);
    expect(back).toEqual(model);
    for (const loss of ['no guard on: t0', 'multiplicity 1 where it varies', 'the halting condition'])
      expect(written.notes.join()).toContain(loss);
  });
});

test('other tools see the values that submodels find, and the model comes back as it was', async () => {
  const original = parseModel(readFileSync('examples/hierarchy.spn.json', 'utf8'));
  const { name, value } = original.parameters.find(({ source }) => source)!;
  original.transitions[0].arguments.rate = name;
  const found = (await run({ model: original })).parameters[name];
  const { text } = await exportModel('a.pnml', original);
  expect(found).not.toBe(Number(value));
  expect(/"distributionParameters">([^<]*)/.exec(text)![1]).toBe(String(found));
  expect((await read('a.pnml', text)).model).toEqual(original);
});
