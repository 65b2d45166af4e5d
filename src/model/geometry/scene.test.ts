import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { move } from '../edits/arrange.ts';
import { edit, queueNet } from '../edits/testing/nets.ts';
import { createModel, type ModelInput } from '../schema.ts';
import { placeBadges } from './badges.ts';
import { collisionsOf } from './collisions.ts';
import { pointAlong } from './curve.ts';
import { elementsIn, handlesOf, hitTest } from './hit-test.ts';
import { isInside } from './outline.ts';
import { centreOf, distance, lengthInside, overlapArea, rotate } from './plane.ts';
import { buildScene } from './scene.ts';
import { textWidth, wrap } from './text.ts';
import { amountInPlace, tokensOf } from './tokens.ts';

const pair = (transition: object, arcs: object[], place: object = {}) =>
  buildScene(
    createModel({
      places: [{ id: 'p', name: 'p', ...place }],
      transitions: [{ id: 't', name: 't', position: { x: 120, y: 0 }, arguments: { rate: '1' }, ...transition }],
      arcs: arcs.map((arc, i) => ({ id: `a${i}`, kind: 'input', place: 'p', transition: 't', ...arc })),
    } as ModelInput),
  );

describe('arcs', () => {
  it('meet both outlines, wherever they come from', () => {
    const angle = fc.integer({ min: 0, max: 359 });
    const setting = fc.record({
      angle,
      rotation: fc.constantFrom(0, 45, 90, 135),
      law: fc.constantFrom('immediate', 'exponential'),
      kind: fc.constantFrom('input', 'output', 'inhibitor'),
      bend: fc.option(angle),
      smooth: fc.boolean(),
    });
    const property = fc.property(setting, ({ angle, rotation, law, kind, bend, smooth }) => {
      const points = bend === null ? [] : [rotate({ x: 300, y: 0 }, bend)];
      const { tail, head, trail, tip } = pair({ position: rotate({ x: 120, y: 0 }, angle), rotation, law }, [
        { kind, points, smooth },
      ]).arcs.get('a0')!;
      for (const [{ outline }, end] of [
        [tail, trail[0]],
        [head, tip],
      ] as const) {
        expect([isInside(outline, end, 1), isInside(outline, end, -0.1)]).toEqual([true, false]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('that join the same nodes keep apart', () => {
    const { arcs } = pair({}, [{ kind: 'input' }, { kind: 'output' }, { kind: 'inhibitor' }]);
    const heights = [...arcs.values()].map(({ trail }) => pointAlong(trail, 0.5).point.y).sort((a, b) => a - b);
    expect(Math.min(heights[1] - heights[0], heights[2] - heights[1])).toBeGreaterThan(20);
  });

  it('are doubled only where fluid flows', () => {
    const { arcs } = pair({}, [{}, { kind: 'output', impulse: true }, { kind: 'inhibitor' }], { fluid: true });
    expect([...arcs.values()].map(({ style }) => style)).toEqual(['flow', 'plain', 'inhibitor']);
  });

  it('stay finite between nodes that coincide or lie far apart', () => {
    for (const x of [0, 1e12]) {
      const scene = pair({ position: { x, y: 0 } }, [{ multiplicity: '2' }, { kind: 'output' }]);
      expect(
        JSON.stringify([...scene.labels.values(), ...[...scene.arcs.values()].map(({ trail }) => trail)]),
      ).not.toContain('null');
    }
  });
});

describe('labels', () => {
  const textOf = (scene: ReturnType<typeof pair>, id: string) => scene.labels.get(id)?.lines.map(({ text }) => text);

  it('say what differs from the usual', () => {
    const scene = pair({ arguments: { rate: 'mu2 * #mu' }, servers: 'INFINITY', guard: '#p > 1', priority: '3' }, [
      {},
      { kind: 'output', multiplicity: 'k' },
    ]);
    expect(['t', 'a0', 'a1'].map((id) => textOf(scene, id))).toEqual([
      ['t', 'μ2 * #mu, ∞ servers', '[#p > 1]', 'priority 3'],
      undefined,
      ['k'],
    ]);
    expect(textOf(pair({ law: 'uniform', arguments: { low: '1', high: 'b' } }, []), 't')).toEqual(['t', 'U(1, b)']);
    expect(textOf(pair({}, [{ slope: 'a + b', multiplicity: '2' }], { fluid: true }), 'a0')).toEqual(['(a + b)·x + 2']);
    expect(textOf(pair({}, [{ slope: '0.1', multiplicity: '-50' }], { fluid: true }), 'a0')).toEqual(['0.1·x − 50']);
  });

  it('find the one side of a node that arcs leave free', () => {
    for (const free of [0, 90, 180, 270]) {
      const angles = [60, 100, 140, 180, 220, 260, 300].map((angle) => angle + free);
      const model = createModel({
        places: [{ id: 'hub', name: 'the hub' }],
        transitions: angles.map((angle) => ({
          id: `t${angle}`,
          name: `t${angle}`,
          position: rotate({ x: 150, y: 0 }, angle),
        })),
        arcs: angles.map((angle) => ({
          id: `a${angle}`,
          kind: 'input',
          place: 'hub',
          transition: `t${angle}`,
          multiplicity: '2',
        })),
      });
      const scene = buildScene(model);
      expect(collisionsOf(scene)).toEqual([]);
      expect(rotate(centreOf(scene.labels.get('hub')!.box), -free).x).toBeGreaterThan(20);
    }
  });

  it('stay where the user put them, and what they cover is reported', () => {
    const scene = pair({}, [{}], { labelOffset: { x: 60, y: 0 } });
    expect(distance(centreOf(scene.labels.get('p')!.box), { x: 60, y: 0 })).toBeCloseTo(0);
    expect(collisionsOf(scene)).toEqual(['the label of p covers the arc p → t']);
  });

  it('never break within a number, and give a long fraction fewer digits', () => {
    for (let width = 20; width < 120; width += 3) {
      const lines = wrap('a*1.874478521e-8+0.869', 12, width, 9);
      expect(lines.flatMap((line) => line.match(/\d[\d.]*(e-\d)?/g) ?? [])).toEqual(['1.874478521e-8', '0.869']);
    }
    const rate = (text: string) => pair({ arguments: { rate: text } }, []).labels.get('t')!.lines[1].text;
    expect(['0.0004166666666666667', '0.9999999999999'].map(rate)).toEqual(['0.000416667', '0.9999999999999']);
  });

  it('wrap within their width, and end in an ellipsis', () => {
    const lines = wrap(`short words then ${'x'.repeat(90)}`, 12, 100, 3);
    expect([lines.length, lines[2].at(-1)]).toEqual([3, '…']);
    for (const line of lines) expect(textWidth(line.replace('…', '').trim(), 12)).toBeLessThanOrEqual(100);
  });
});

it('finds room for badges clear of nodes, arcs and labels', () => {
  const scene = buildScene(queueNet());
  const badges = placeBadges(scene, new Map([...scene.nodes.keys()].map((id) => [id, '0.4497'])));
  const solids = [...scene.nodes.values(), ...scene.labels.values(), ...badges];
  const lines = [...scene.arcs.values()].flatMap(({ trail }) => trail.slice(1).map((to, i) => [trail[i], to]));
  expect(badges).toHaveLength(4);
  for (const { box } of badges) {
    // A circle leaves the corners of its box free.
    expect(solids.filter((other) => overlapArea(box, other.box) > 10)).toHaveLength(1);
    expect(lines.filter(([from, to]) => lengthInside(box, from, to) > 0)).toEqual([]);
  }
});

it('reports an arc that crosses a node', () => {
  const model = edit(queueNet(), (draft) => (draft.places[1].position = { x: 50, y: 10 }));
  expect(collisionsOf(buildScene(model))).toContain('the arc arrive → queue crosses idle');
});

it('draws a few tokens as dots, and the rest as text', () => {
  const drawn = ['0', '5', '6', 'N', 'a_very_long_formula'].map((text) => tokensOf(text, false));
  expect(drawn.map((tokens) => (tokens.kind === 'dots' ? tokens.centres.length : tokens.text))).toEqual([
    0,
    5,
    '6',
    'N',
    '…',
  ]);
});

it('shortens an amount until it fits in a place', () => {
  expect([3, 12.345, 0.00862, 0.0000862, 123456789].map(amountInPlace)).toEqual([
    '3',
    '12.3',
    '0.0086',
    '8.6e-5',
    '1.2e8',
  ]);
});

it('rebuilds only what a move touches', () => {
  const model = queueNet();
  const previous = buildScene(model);
  const scene = buildScene(
    edit(model, (draft) => move(draft, ['arrive'], { x: -10, y: 0 })),
    { previous, carryLabels: true },
  );
  const changed = (part: 'nodes' | 'arcs' | 'labels') =>
    [...scene[part]].filter(([id, item]) => previous[part].get(id) !== item).map(([id]) => id);
  expect([changed('nodes'), changed('arcs'), changed('labels')]).toEqual([['arrive'], ['in'], ['arrive']]);
});

it('gives no handle any part of a node, nor of its rim while nodes are joined', () => {
  const scene = pair({ law: 'immediate' }, [{}]);
  const [[arc], { outline }] = [[...scene.arcs.keys()], scene.nodes.get('t')!];
  for (const zoom of [0.3, 0.6, 1, 3]) {
    expect(hitTest(scene, outline.centre, [arc], zoom)).toEqual({ part: 'body', id: 't' });
    for (const { at } of handlesOf(scene, [arc])) {
      expect(hitTest(scene, at, [arc], zoom)!.part).toBe('end');
      expect(hitTest(scene, at, [arc], zoom, true)!.part).not.toBe('end');
    }
  }
});

it('tells what lies under the pointer', () => {
  const scene = buildScene(
    queueNet({
      annotations: [{ id: 'frame', kind: 'frame', position: { x: -100, y: -200 }, width: 500, height: 400 }],
    }),
  );
  const at = (x: number, y: number, selection: string[] = []) =>
    Object.values(hitTest(scene, { x, y }, selection, 1) ?? {})
      .slice(0, 2)
      .join(' ');
  expect([at(100, 0), at(75, 0), at(40, 2), at(130, -40), at(130, -40, ['out']), at(-100, 100), at(0, 150)]).toEqual([
    'body queue',
    'rim queue',
    'arc in',
    'arc out',
    'bend out',
    'annotation frame',
    '',
  ]);
  expect(elementsIn(scene, { x: -20, y: -5, width: 110, height: 10 })).toEqual(['queue', 'arrive', 'in']);
});
