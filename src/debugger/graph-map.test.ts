import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainGraph, plainNets, specOf } from '../engine/reach/testing/plain-net.ts';
import { parseModel } from '../model/file.ts';
import { mapGraph } from './graph-map.ts';
import { loadNetSource } from './loaded-net.ts';
import { labelNodes, tokenLines } from './node-labels.ts';
import { ReachabilityAnalyzer } from './reachability-analyzer.ts';
import { search } from './search.ts';
import { summarizeNet } from './session.ts';
import { look, open } from './testing/helpers.ts';
import { looping, move } from './testing/nets.ts';

const example = (name, set = {}) =>
  loadNetSource({ model: parseModel(readFileSync(`examples/${name}.spn.json`, 'utf8')), set });

async function mapped(loaded, request, { solve = false } = {}) {
  const analyzer = new ReachabilityAnalyzer(loaded);
  await analyzer.analyse();
  if (solve) await analyzer.solve();
  return { ...mapGraph(loaded, analyzer.index, request), index: analyzer.index };
}

test('the philosophers open nearby, labelled by what changed, and a path is shown from end to end', async () => {
  const loaded = await example('philosophers');
  const { subgraph } = look(loaded);
  expect(subgraph.nodes).toHaveLength(6);
  const labels = labelNodes(subgraph, summarizeNet(loaded.net.definition));
  expect(labels[0].lines.join(' ').split(', ')).toHaveLength(10);
  expect(labels[1]).toEqual({ since: 0, lines: ['+waits1', expect.stringMatching(/^−\w+1 −\w+1$/)] });

  const { steps } = await search(loaded, loaded.graph.initial, { kind: 'deadlock' });
  const path = [loaded.graph.initial, ...steps.map(({ marking }) => marking)];
  const { nodes } = look(loaded, { marking: path[3], behind: path.slice(0, 3), ahead: path.slice(4) }).subgraph;
  expect(path.map((marking) => nodes.find(({ key }) => key === marking.join())?.layer)).toEqual([0, 1, 2, 3, 4, 5]);
  const map = await mapped(loaded, { path, classes: true });
  expect(map.path.map((cell) => map.cells[cell].column)).toEqual([0, 1, 2, 3, 4, 5]);
  expect(map.classes.classes.map(({ size, recurrent }) => [size, recurrent])).toEqual([
    [81, false],
    [1, true],
  ]);
  expect(map.classes.path).toEqual([0, 1]);
});

test('a label never splits a name, and names all the copies of a place at once', async () => {
  const name = 'a_place_whose_name_is_far_too_long_for_one_line';
  expect(tokenLines([1, 2], { places: [{ name }, { name: 'b' }] })).toEqual([`${name},`, 'b:2']);
  const net = summarizeNet((await example('data-centre')).net.definition);
  expect(tokenLines(net.initial, net).join(' ')).toContain('up[*]');
});

test('a condition is tested in the markings on show, or its error is given', async () => {
  const loaded = await open(looping);
  expect([...look(loaded, { condition: '#x + #y' }).holding]).toEqual(['0,1,0,0,0', '0,0,1,0,0']);
  expect(look(loaded, { condition: '#z' }).holding).toContain('z');
  expect((await mapped(loaded, { condition: '#z' })).holding).toContain('z');
});

test('a class has the probability of ending in it', async () => {
  const loaded = await open({
    places: { start: 1, a: 0, b: 0, dead: 0 },
    transitions: {
      enter: move('start', 'a', { rate: 3 }),
      die: move('start', 'dead', { rate: 1 }),
      ab: move('a', 'b', { rate: 1 }),
      ba: move('b', 'a', { rate: 4 }),
    },
  });
  const { classes, probabilities, holding } = await mapped(loaded, { classes: true, condition: '#b' }, { solve: true });
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(classes.classes.map(({ probability }) => probability)).toEqual(near([0, 0.75, 0.25]));
  expect(probabilities).toEqual(near([0.15, 0.6]));
  expect([holding, classes.classes.map((own) => own.holding)]).toEqual([1, [0, 1, 0]]);
});

test('a long chain of classes is cut short, and its overview still covers it', async () => {
  const loaded = await open({ places: { a: 999, b: 0 }, transitions: { t: move('a', 'b', { rate: 1 }) } });
  const { classes, cells } = await mapped(loaded, { classes: true });
  expect([classes.total, classes.subgraph.whole, classes.subgraph.nodes.at(-1).more]).toEqual([1000, false, true]);
  expect([cells.at(-1).column, cells.reduce((sum, { size }) => sum + size, 0)]).toEqual([39, 1000]);
  expect(cells.at(-1)).toMatchObject({ hasAbsorbing: true, example: 999 });
});

test('on random nets, columns are distances, and classes are the markings that reach each other', async () => {
  await fc.assert(
    fc.asyncProperty(plainNets, async (net) => {
      const graph = plainGraph(net, 1);
      const distancesFrom = (origin) => {
        const found = new Map([[origin, 0]]);
        for (const [key, distance] of found)
          for (const { to } of graph.get(key).firings) if (!found.has(to)) found.set(to, distance + 1);
        return found;
      };
      const loaded = await open(specOf(net, 1));
      const { cells, classes, index } = await mapped(loaded, { classes: true });
      const distances = distancesFrom(loaded.graph.initial.join());
      const distanceOf = (marking) => distances.get(index.rowAt(marking).marking.join());
      expect(cells.reduce((sum, { size }) => sum + size, 0)).toBe(graph.size);
      for (const { column, first, size } of cells)
        expect([distanceOf(first), distanceOf(first + size - 1)]).toEqual([column, column]);
      const { nodes, arcs } = classes.subgraph;
      nodes.forEach(({ key }, node) => {
        const reached = [...distancesFrom(key).keys()];
        const size = reached.filter((other) => distancesFrom(other).has(key)).length;
        expect(classes.classes[node]).toMatchObject({ size, recurrent: size === reached.length });
      });
      expect(arcs.every(({ from, to }) => nodes[from].layer < nodes[to].layer)).toBe(true);
    }),
    { seed: 20, numRuns: 40 },
  );
});
