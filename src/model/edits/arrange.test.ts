import { expect, it } from 'vitest';
import type { Model } from '../schema.ts';
import { align, distribute, move, rotateTransitions, withContents } from './arrange.ts';
import { edit, queueNet } from './testing/nets.ts';

const positions = ({ places, transitions }: Model) =>
  Object.fromEntries([...places, ...transitions].map(({ id, position: { x, y } }) => [id, [x, y]]));

it('carries bend points only when both ends move', () => {
  const moved = (ids: string[]) => edit(queueNet(), (draft) => move(draft, ids, { x: 10, y: 20 })).arcs[1].points[0];
  expect(moved(['queue'])).toEqual({ x: 130, y: -40 });
  expect(moved(['queue', 'serve'])).toEqual({ x: 140, y: -20 });
  expect(moved(['queue', 'serve', 'out'])).toEqual({ x: 140, y: -20 });
});

it('aligns and distributes centres', () => {
  const ids = ['arrive', 'queue', 'idle'];
  expect(positions(edit(queueNet(), (draft) => align(draft, ids, 'y', 'middle')))).toMatchObject({
    arrive: [0, 50],
    idle: [200, 50],
    serve: [200, 0],
  });
  const uneven = edit(queueNet(), (draft) => move(draft, ['queue'], { x: 70, y: 0 }));
  expect(positions(edit(uneven, (draft) => distribute(draft, ids, 'x')))).toEqual(positions(queueNet()));
});

it('rotates in steps of 45 degrees, either way round', () => {
  const turned = (steps: number) =>
    edit(queueNet(), (draft) => rotateTransitions(draft, ['serve'], steps)).transitions[1].rotation;
  expect([1, 2, 4, -1].map(turned)).toEqual([45, 90, 0, 135]);
});

it('finds what a frame holds', () => {
  const model = queueNet({
    annotations: [{ id: 'frame', kind: 'frame', position: { x: 150, y: -50 }, width: 100, height: 200 }],
  });
  expect(withContents(model, ['frame'])).toEqual(['frame', 'idle', 'serve']);
});
