import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plainGraph, plainNets, settle, specOf, hasTimelessTrap } from '../engine/reach/testing/plain-net.ts';
import { layOutSubgraph } from './layout.ts';
import { asTree } from './subgraph.ts';
import { skipVanishing } from './skip-vanishing.ts';
import { loadNetSource } from './loaded-net.ts';
import { createModel } from '../model/schema.ts';
import { looping, move, openQueue } from './testing/nets.ts';
import { look, open } from './testing/helpers.ts';

describe('why a transition is not enabled', () => {
  const held = {
    parameters: { K: 2 },
    places: { a: 2, b: 0 },
    transitions: {
      short: { rate: 1, in: { a: 'K + 1' } },
      inhibited: { rate: 1, not: { a: 2 } },
      guarded: { rate: 1, guard: '#a < K && !enabled("short")' },
      timed: move('a', 'b', { rate: 1 }),
      low: move('a', 'b', { priority: 1 }),
      high: move('a', 'b', { priority: '#a + 1' }),
      weightless: move('a', 'b', { priority: 3, weight: '#b' }),
    },
  };

  test('each cause is named, with its values', async () => {
    const { reasons, exits } = look(await open(held));
    expect(exits.map(({ transition }) => transition)).toEqual([5]);
    expect([...reasons.values()].map(([{ text }]) => text)).toEqual([
      '"a" holds 2 tokens, and the input arc needs 3 (K + 1).',
      '"a" holds 2 tokens, and the inhibitor arc allows less than 2.',
      'The guard #a < K && !enabled("short") is false: #a = 2, K = 2, enabled("short") = 0.',
      '"high" outranks it: an immediate transition fires before any timed one.',
      '"high" outranks it, with priority 3 against 1.',
      'It is enabled, but its weight is 0.',
    ]);
  });

  test('a halted net says so', async () => {
    const { reasons, kind, halt } = look(await open({ ...held, haltWhen: '#a == K' }));
    expect(kind).toBe('absorbing');
    expect(reasons.get(5)[0].text).toBe('The net has halted.');
    expect(halt).toBe('The net has halted, as #a == K holds: #a = 2, K = 2.');
  });

  test("a program's guard is shown with the places that it reads", async () => {
    const text = `#include "user.h"
      int room() { return mark("queue") < 1; }
      void options() {}
      void net() { place("queue"); init("queue", 1); rateval("arrive", 1.0); oarc("arrive", "queue"); guard("arrive", room); }
      int assert() { return RES_NOERR; }
      void ac_init() {} void ac_reach() {} void ac_final() {}`;
    const loaded = await loadNetSource({
      model: createModel({ program: { main: 'q.c', files: [{ name: 'q.c', text }] } }),
    });
    expect(look(loaded).reasons.get(0)).toMatchObject([
      { text: 'The guard room() is false: #queue = 1.', places: [0] },
    ]);
  });
});

test('a watch gives its value, or what is wrong with it', async () => {
  const { watches } = look(await open(openQueue), { marking: [4], watches: ['#queue * rate("serve")', '#qeue'] });
  expect([...watches.values()]).toEqual([8, expect.stringContaining('queue')]);
});

describe('the subgraph', () => {
  test('of an unbounded net opens around the marking, with the markings that led there', async () => {
    const { subgraph } = look(await open(openQueue), { marking: [1000], behind: [[997], [998], [999]] });
    expect(subgraph.whole).toBe(false);
    expect(subgraph.nodes.map(({ key, layer, more }) => [key, layer, more])).toEqual([
      ['998', 0, true],
      ['999', 1, false],
      ['1000', 2, false],
      ['1001', 3, false],
      ['1002', 4, true],
    ]);
  });

  test('of a small net is whole, unless only the surroundings are asked for', async () => {
    const loaded = await open(looping);
    expect(look(loaded).subgraph.nodes).toHaveLength(5);
    expect(look(loaded, { nearby: true }).subgraph.nodes).toHaveLength(4);
  });

  test('hides a loop of vanishing markings behind arcs with the right rates', async () => {
    const { subgraph } = look(await open(looping), { hideVanishing: true });
    expect(subgraph.arcs.map(({ label, steps }) => [label, steps.length])).toEqual([
      ['go… · 4', 2],
      ['go… · 2', 3],
      ['again · 2', 1],
    ]);
  });

  test('keeps a timeless trap on show', async () => {
    const { go, toY, toX } = looping.transitions;
    const { subgraph } = look(await open({ ...looping, transitions: { go, toY, toX } }), { hideVanishing: true });
    expect(subgraph.nodes.map(({ kind }) => kind)).toEqual(['tangible', 'vanishing', 'vanishing']);
  });

  test('marks a marking with a bad rate, and keeps its other arcs', async () => {
    const transitions = { ...openQueue.transitions, arrive: { rate: '1.5 - #queue', out: { queue: 1 } } };
    const { subgraph, error, exits } = look(await open({ ...openQueue, transitions }), { marking: [2] });
    expect(subgraph.nodes.map(({ hasError }) => hasError)).toEqual([false, false, true]);
    expect(error).toMatch(/negative/);
    expect(exits).toHaveLength(1);
  });

  test("on random nets is the textbook's graph, laid out with no overlap", async () => {
    await fc.assert(
      fc.asyncProperty(plainNets, async (net) => {
        const loaded = await open(specOf(net, 1));
        const graph = plainGraph(net, 1);
        const { subgraph } = look(loaded, { nearby: false });
        if (subgraph.whole) {
          const arcs = [...graph].flatMap(([key, { firings }]) =>
            firings.map(({ transition, to }) => [key, transition, to]),
          );
          expect(
            subgraph.arcs.map(({ from, to, steps }) => [
              subgraph.nodes[from].key,
              steps[0].transition,
              subgraph.nodes[to].key,
            ]),
          ).toEqual(arcs);
          expect(asTree(subgraph).nodes).toHaveLength(arcs.length + 1);
        }
        for (const shown of [subgraph, asTree(subgraph)]) {
          const nodeHeights = shown.nodes.map((_, node) => 38 + 13 * (node % 4));
          const { centres, routes } = layOutSubgraph(shown, { nodeWidth: 90, nodeHeights, labelWidth: () => 40 });
          const half = (centre) => nodeHeights[centres.indexOf(centre)] / 2;
          const apart = (a, b) => a === b || Math.abs(a.x - b.x) >= 90 || Math.abs(a.y - b.y) >= half(a) + half(b);
          expect(centres.every((a) => centres.every((b) => apart(a, b)))).toBe(true);
          expect(routes.some(({ path }) => path.includes('NaN'))).toBe(false);
        }
        for (const exit of hasTimelessTrap(graph) ? [] : loaded.graph.behaviourAt(loaded.graph.initial).exits) {
          const { ends } = settle(graph, [[exit.marking.join(), exit.value]]);
          for (const { steps, value } of skipVanishing(loaded.graph, exit))
            expect(value).toBeCloseTo(ends.get(steps.at(-1).marking.join()), 9);
        }
      }),
      { seed: 6, numRuns: 100 },
    );
  });
});
