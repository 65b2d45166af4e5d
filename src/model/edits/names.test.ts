import { describe, expect, it } from 'vitest';
import { diagnose } from '../diagnostics.ts';
import { setFluid } from './fluid.ts';
import { nameProblem, rename, unusedName } from './names.ts';
import { addPlace } from './nodes.ts';
import { breakageOf, remove } from './remove.ts';
import { edit, queueNet } from './testing/nets.ts';

describe('rename', () => {
  it('follows a place into fields, standard measures and code, and keeps the spacing', () => {
    const model = edit(queueNet(), (draft) => rename(draft, 'queue', 'waiting "room"'));
    expect(model.transitions[0].guard).toBe('#"waiting \\"room\\"" < size');
    expect(model.transitions[1].arguments.rate).toBe('mu * mark( "waiting \\"room\\"" )');
    expect(model.measures[1].reward).toContain('measure("mean(waiting \\"room\\")")');
    expect(model.code).toContain('mark("waiting \\"room\\"")');
    expect(diagnose(model)).toEqual([]);
  });

  it('follows a name that the code passes to a function of its own', () => {
    expect(edit(queueNet(), (draft) => rename(draft, 'idle', 'free')).code).toContain('count("free")');
  });

  it('follows a parameter, and leaves comments and functions of its name alone', () => {
    const renamed = edit(queueNet(), (draft) => rename(draft, 'mu', 'speed'));
    expect(renamed.code).toContain('/* mu */ double load() { return speed *');
    const net = queueNet({
      parameters: [{ id: 'rate', name: 'rate' }],
      code: 'double f() { return rate * rate("serve"); }',
    });
    expect(edit(net, (draft) => rename(draft, 'rate', 'r')).code).toBe('double f() { return r * rate("serve"); }');
  });

  it('follows a measure and a transition', () => {
    const model = edit(queueNet(), (draft) => rename(draft, 'jobs', 'all jobs') && rename(draft, 'serve', 'work'));
    expect(model.measures[1].reward).toBe(
      'measure("mean(queue)") / measure("throughput(work)") + 0 * measure("all jobs")',
    );
  });

  it('follows a name into a field that is half typed', () => {
    const net = edit(queueNet(), (draft) => (draft.haltWhen = '#queue > size && ('));
    const model = edit(net, (draft) => rename(draft, 'queue', 'the line') && rename(draft, 'size', 'most'));
    expect(model.haltWhen).toBe('#"the line" > most && (');
  });

  it.each([
    ['queue', 'serve', 'already in use'],
    ['queue', ' ', 'blank'],
    ['mu', '2mu', 'letters, digits'],
    ['mu', 'INFINITY', 'built-in'],
    ['mu', 'while', 'keyword'],
    ['mu', 'p', 'code section'],
  ])('refuses to call %s "%s"', (id, name, reason) => {
    const model = queueNet();
    expect(nameProblem(model, id, name)).toContain(reason);
    expect(edit(model, (draft) => rename(draft, id, name))).toBe(model);
  });
});

describe('fresh names', () => {
  it('count on from a number at the end', () => {
    const taken = new Set(['p', 'p07', 'p08']);
    expect(['p', 'p07', 'q'].map((name) => unusedName(name, taken))).toEqual(['p2', 'p09', 'q']);
  });

  it('do not give new meaning to a reference that a delete broke', () => {
    const model = edit(queueNet({ haltWhen: '#p0 > 1' }), (draft) => addPlace(draft, { x: 0, y: 0 }));
    expect(model.places.at(-1)!.name).toBe('p1');
  });
});

describe('remove', () => {
  it('takes arcs and memory entries along', () => {
    const model = edit(queueNet(), (draft) => remove(draft, ['arrive']));
    expect(model.arcs.map(({ id }) => id)).toEqual(['out', 'take', 'give']);
    expect(model.transitions[0].affected).toEqual([]);
  });

  it('foresees that a study or a source loses what it names', () => {
    const model = queueNet({
      parameters: [{ id: 'size', name: 'size', source: { measure: 'mean(idle)' } }],
      studies: [{ id: 'study', kind: 'sweep', title: 'Load', measures: ['jobs'] }],
    });
    const fields = (id: string) => breakageOf(model, [id]).map(({ field }) => field);
    expect([fields('jobs'), fields('idle')]).toEqual([
      ['formula', 'study "Load"'],
      ['code', 'source'],
    ]);
  });

  it('foresees what breaks, other than in what goes too', () => {
    const broken = breakageOf(queueNet(), ['queue', 'arrive']).map(({ owner, field }) => `${owner.id} ${field}`);
    expect(broken).toEqual(['serve rate', 'wait formula', ' code']);
  });
});

describe('setFluid', () => {
  it('changes how the place is read, both ways', () => {
    const fluid = edit(queueNet(), (draft) => setFluid(draft, ['queue'], true));
    expect(fluid.transitions.map(({ guard, arguments: { rate } }) => guard || rate)).toEqual([
      'fmark("queue") < size',
      'mu * fmark("queue")',
    ]);
    expect(fluid.code).toContain('mu * fmark("queue")');
    expect(diagnose(fluid)).toEqual([]);
    const back = edit(fluid, (draft) => setFluid(draft, ['queue'], false));
    expect([back.transitions[0].guard, back.code]).toEqual(['#queue < size', queueNet().code]);
  });

  it('makes the place of an arc fluid, and a discrete arc at a fluid place an impulse', () => {
    const fluid = edit(queueNet(), (draft) => setFluid(draft, ['in'], true));
    expect([fluid.places[0].fluid, fluid.arcs[0].impulse]).toEqual([true, false]);
    const impulse = edit(fluid, (draft) => setFluid(draft, ['in'], false));
    expect([impulse.places[0].fluid, impulse.arcs[0].impulse]).toEqual([true, true]);
  });
});
