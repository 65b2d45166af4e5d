import { expect, it } from 'vitest';
import type { Model } from '../schema.ts';
import { addBend, connect, extend, reconnect, reverseArcs } from './arcs.ts';
import { edit, queueNet } from './testing/nets.ts';

const newArcs = ({ arcs }: Model) => arcs.slice(4).map(({ kind, place, transition }) => [kind, place, transition]);

it('takes the kind of an arc from its direction, except for an inhibitor', () => {
  const model = edit(queueNet(), (draft) => [
    connect(draft, 'idle', 'arrive'),
    connect(draft, 'arrive', 'idle'),
    connect(draft, 'arrive', 'idle', true),
  ]);
  expect(newArcs(model).map(([kind]) => kind)).toEqual(['input', 'output', 'inhibitor']);
});

it('never draws the same arc twice', () => {
  const model = queueNet();
  expect(edit(model, (draft) => expect(connect(draft, 'arrive', 'queue')).toBe('in'))).toBe(model);
  expect(edit(model, (draft) => expect(reconnect(draft, 'out', 'idle')).toBe(false))).toBe(model);
  expect(edit(model, (draft) => reverseArcs(draft, ['take']))).toBe(model);
});

it('joins two places through a new transition', () => {
  const model = edit(queueNet(), (draft) => connect(draft, 'queue', 'idle'));
  const { id } = model.transitions[2];
  expect(newArcs(model)).toEqual([
    ['input', 'queue', id],
    ['output', 'idle', id],
  ]);
});

it('lays a new transition across its arc', () => {
  const model = edit(queueNet(), (draft) => [
    extend(draft, 'queue', { x: 100, y: 200 }),
    extend(draft, 'idle', { x: 300, y: 110 }),
  ]);
  expect(model.transitions.slice(2).map(({ rotation }) => rotation)).toEqual([90, 0]);
});

it('keeps the shape of a reversed arc', () => {
  const { kind, points } = edit(queueNet(), (draft) => reverseArcs(draft, ['out'])).arcs[1];
  expect([kind, points.map(({ x }) => x)]).toEqual(['output', [170, 130]]);
});

it('puts a bend point into the nearest stretch', () => {
  const { points } = edit(queueNet(), (draft) => addBend(draft, 'out', { x: 150, y: -45 })).arcs[1];
  expect(points.map(({ x }) => x)).toEqual([130, 150, 170]);
});
