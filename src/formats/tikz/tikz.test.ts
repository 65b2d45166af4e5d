import { expect, it } from 'vitest';
import { queueNet } from '../../model/edits/testing/nets.ts';
import { createModel } from '../../model/schema.ts';
import { modelToTikz } from './index.ts';
import { escapeTex } from './text.ts';

const nodesOf = (tex: string) =>
  [...tex.matchAll(/\\node\[(.*?)\] \((.*?)\) at \((.*?),(.*?)\)/g)].map(([, style, name, x, y]) => ({
    style,
    name,
    x: Number(x),
    y: Number(y),
  }));

it('gives named nodes in their styles, with y upwards, and one path an arc', () => {
  const tex = modelToTikz(queueNet());
  const [queue, idle, arrive] = nodesOf(tex);
  expect([queue.name, queue.style, arrive.style]).toEqual(['queue', 'place', 'timed']);
  expect(idle.x - queue.x).toBeCloseTo(60);
  expect(idle.y - queue.y).toBeCloseTo(-60);
  expect(tex.match(/\\draw\[plain\]/g)).toHaveLength(4);
  expect(tex).toContain('{$\\lambda$}');
});

it('lets no text act as a command', () => {
  expect(escapeTex('\\input{x}^^5c %\n#p_1 && $')).toBe(
    '\\textbackslash{}input\\{x\\}\\textasciicircum{}\\textasciicircum{}5c \\% \\#p\\_1 \\&\\& \\$',
  );
  expect(nodesOf(modelToTikz(createModel({ places: [{ id: 'p', name: 'a) {\\x' }] })))[0].name).toBe('node-0');
});

it("shrinks a huge net to within TeX's lengths", () => {
  const places = [0, 100_000].map((x) => ({ id: `p${x}`, name: `p${x}`, position: { x, y: 0 } }));
  expect(nodesOf(modelToTikz(createModel({ places })))[1].x).toBeLessThan(16_383);
});
