import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { obstaclesTo } from '../net/obstacles.ts';
import { sketchNet } from '../net/testing/sketch.ts';
import { exploreGraph, Explorer } from './explore.ts';
import { plainGraph, plainNets, specOf } from './testing/plain-net.ts';
import { traceTo } from './trace.ts';

const errorOf = (action) => {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('There was no error.');
};

test('the graph, the firing rule and its obstacles match a plain search on random nets', () => {
  const property = fc.property(plainNets, (plain) => {
    const expected = plainGraph(plain, 2);
    const net = sketchNet(specOf(plain, 2));
    const graph = exploreGraph(net);
    const load = (marking) => (graph.markings.read(marking, net.tokens), net.tokens.join());
    expect(Array.from(graph.vanishing, (_, marking) => load(marking))).toEqual([...expected.keys()]);

    [...expected.values()].forEach(({ vanishing, firings }, marking) => {
      const arcs = [];
      for (let arc = graph.start[marking]; arc < graph.start[marking + 1]; arc++) {
        const label = graph.label[arc];
        arcs.push({
          transition: graph.labelTransition[label],
          value: graph.labelValue[label],
          to: load(graph.target[arc]),
        });
      }
      expect({ vanishing: graph.vanishing[marking] === 1, firings: arcs }).toEqual({ vanishing, firings });

      const key = load(marking);
      const [all, enabled] = [[...plain.transitions.keys()], firings.map(({ transition }) => transition)];
      expect(all.filter((t) => net.isEnabled(t))).toEqual(enabled);
      expect(all.filter((t) => obstaclesTo(net, t).length === 0)).toEqual(enabled);
      net.reset();
      for (const t of traceTo(graph, marking)) net.fire(t);
      expect(net.tokens.join()).toBe(key);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('markings survive repacking, and the assertion sees each once', () => {
  const places = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`p${i}`, i === 0 ? 1 : 0]));
  const transitions = Object.fromEntries(
    Array.from({ length: 39 }, (_, i) => [
      `t${i}`,
      { rate: 1, in: { [`p${i}`]: `#p${i}` }, guard: `#p${i}`, out: { [`p${i + 1}`]: 1000 * (i + 1) } },
    ]),
  );
  const net = sketchNet({ places, transitions });
  let calls = 0;
  net.definition.assertion = { kind: 'native', native: { name: 'count', call: () => ++calls }, args: [] };
  const { markings } = exploreGraph(net);
  expect([markings.size, calls]).toEqual([40, 40]);
  markings.read(39, net.tokens);
  expect(net.describeMarking()).toBe('{p39: 39000}');
  expect(markings.find(net.tokens)).toBe(39);
});

test('a graph of many segments can be read while it grows', () => {
  const queue = (p) => ({
    [`up_${p}`]: { rate: 1, out: { [p]: 1 }, not: { [p]: 299 } },
    [`down_${p}`]: { rate: `1 + #${p}`, in: { [p]: 1 } },
  });
  const explorer = new Explorer(sketchNet({ places: { a: 0, b: 0 }, transitions: { ...queue('a'), ...queue('b') } }));
  explorer.advance(70_000);
  expect(explorer.graph().complete).toBe(false);
  explorer.finish();
  const graph = explorer.graph({ consume: true });
  expect([graph.markings.size, graph.target.length]).toEqual([300 * 300, 4 * 299 * 300]);
  expect(traceTo(graph, 300 * 300 - 1)).toHaveLength(2 * 299);
});

test('a guard may ask whether a transition that it outranks is enabled', () => {
  const net = sketchNet({
    places: { p: 1, seen: 0 },
    transitions: {
      work: { rate: 1, in: { p: 1 } },
      notice: { guard: 'enabled("work")', out: { seen: 1 }, not: { seen: 1 } },
    },
  });
  expect([...exploreGraph(net).vanishing]).toEqual([1, 0, 0]);
});

describe('errors', () => {
  const counter = (fields, rest = {}) =>
    sketchNet({ places: { n: 0 }, transitions: { add: { rate: 1, out: { n: 1 }, ...fields } }, ...rest });

  test.each([
    [
      { rate: '1.5 - #n' },
      'The rate of "add" is negative (-0.5) in the marking {n: 2}. It is reached by firing add, add.',
    ],
    [{ rate: 'sqrt(0.5 - #n)' }, 'The rate of "add" is not a number (NaN) in the marking {n: 1}.'],
    [{ priority: 'sqrt(0.5 - #n)' }, 'The priority of "add" is not a number (NaN) in the marking {n: 1}.'],
    [{ rate: '1 / #n' }, 'is infinite in the marking {all places empty}. That is the initial marking.'],
    [{ out: { n: '1 + #n / 2' } }, 'The multiplicity of the arc between "n" and "add" is not a whole number (1.5)'],
    [{ out: { n: 2 ** 30 } }, '"n" is about to hold more than 2147483647 tokens'],
    [{ rate: 'rate("add")' }, 'The rate of "add" depends on itself'],
    [{ guard: 'enabled("add")' }, 'The enabling of "add" depends on itself'],
  ])('%j', (fields, message) => expect(() => exploreGraph(counter(fields))).toThrow(message));

  test('a failed assertion carries its marking and trace', () => {
    expect(errorOf(() => exploreGraph(counter({}, { assertion: '#n < 3' }))).details).toMatchObject({
      code: 'assertion-failed',
      marking: [3],
      tokens: { n: 3 },
      trace: ['add', 'add', 'add'],
    });
  });

  test('an unbounded net stops at the budget and names only the place that grows', () => {
    const net = sketchNet({
      places: { on: 1, off: 0, backlog: 0 },
      transitions: {
        stop: { rate: 1, in: { on: 1 }, out: { off: 1 } },
        start: { rate: 1, in: { off: 1 }, out: { on: 1, backlog: 1 } },
      },
    });
    expect(() => exploreGraph(net, { maxMarkings: 5000 })).toThrow(
      /budget of 5,000 markings.*unbounded: "backlog" \(2,500 tokens so far\) keeps growing/,
    );
    expect(() => exploreGraph(net, { maxMegabytes: 1 })).toThrow(/budget of 1 MB/);
    expect(errorOf(() => exploreGraph(net, { maxMarkings: 10 })).code).toBe('limit-exceeded');
  });
});

test('a net with too many transitions to unroll matches a plain search too', () => {
  const varied = fc.sample(plainNets, { seed: 2, numRuns: 900 });
  for (let round = 0; round < 6; round++) {
    const some = varied.slice(150 * round, 150 * (round + 1));
    const transitions = some
      .flatMap((plain) => plain.transitions)
      .map((t, at) => ({
        ...t,
        // Immediate transitions need two tokens in a, so that some markings are tangible.
        in: t.immediate ? { ...t.in, a: ['2', () => 2] } : t.in,
        priority: round % 2 ? t.priority : [String(+(at % 50 === 0)), () => +(at % 50 === 0)],
      }));
    expect(transitions.length).toBeGreaterThan(500);
    const plain = { initial: some[0].initial, transitions };
    const net = sketchNet(specOf(plain, 2));
    const { markings, start, target, label, labelTransition, labelValue } = exploreGraph(net);
    const expected = plainGraph(plain, 2);
    const load = (marking) => (markings.read(marking, net.tokens), net.tokens.join());
    const keys = Array.from({ length: markings.size }, (_, marking) => load(marking));
    expect(keys).toEqual([...expected.keys()]);
    const enabled = new Int32Array(transitions.length);
    [...expected.values()].forEach(({ firings }, marking) => {
      const arcs = [];
      for (let arc = start[marking]; arc < start[marking + 1]; arc++)
        arcs.push([labelTransition[label[arc]], labelValue[label[arc]], keys[target[arc]]].join());
      expect(arcs).toEqual(firings.map(({ transition, value, to }) => [transition, value, to].join()));
      load(marking);
      expect([...enabled.subarray(0, net.listEnabled(enabled))]).toEqual(firings.map(({ transition }) => transition));
    });
    const most = [0, 1, 2].map((place) => Math.max(...keys.map((key) => Number(key.split(',')[place]))));
    expect(markings.mostTokens()).toEqual(most);
  }
});

test('two tokens that move as one go round a long ring in order', () => {
  const all = Array.from({ length: 1200 }, (_, i) => i);
  const net = sketchNet({
    places: Object.fromEntries(all.map((i) => [`p${i}`, i === 0 ? 2 : 0])),
    transitions: Object.fromEntries(
      all.map((i) => [`t${i}`, { rate: 1 + i, in: { [`p${(i + 1) % 1200}`]: 2 }, out: { [`p${i}`]: 2 } }]),
    ),
  });
  const { markings, target, label, labelValue } = exploreGraph(net);
  expect([...target]).toEqual(all.map((i) => (i + 1) % 1200));
  expect(Array.from(label, (at) => labelValue[at])).toEqual(all.map((i) => 1200 - i));
  expect(markings.mostTokens()).toEqual(all.map(() => 2));
  markings.read(700, net.tokens);
  expect([...net.tokens]).toEqual(all.map((i) => (i === 500 ? 2 : 0)));
  expect(markings.find(net.tokens)).toBe(700);
});
