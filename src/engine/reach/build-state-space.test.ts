import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forEachArc } from '../markov/chain.ts';
import { sketchNet } from '../net/testing/sketch.ts';
import { buildStateSpace } from './build-state-space.ts';
import { rerate } from './rerate.ts';
import { hasTimelessTrap, plainGraph, plainNets, settle, specOf } from './testing/plain-net.ts';

const RESTART = 0.7;

/** Rates, initial probabilities and, under a weight of 1 on every state, immediate throughputs: all by name. */
function plainFacts(plain, k) {
  const graph = plainGraph(plain, k);
  const [first] = graph.keys();
  const facts = new Map([...settle(graph, [[first, 1]]).ends].map(([key, mass]) => [`start ${key}`, mass]));
  for (const [from, { vanishing, firings }] of graph) {
    if (vanishing) continue;
    const { ends, fired } = settle(
      graph,
      firings.length > 0 ? firings.map(({ to, value }) => [to, value]) : [[first, RESTART]],
    );
    for (const [to, rate] of ends) if (to !== from) facts.set(`${from} to ${to}`, rate);
    fired.forEach((count, t) => facts.set(`fired ${t}`, (facts.get(`fired ${t}`) ?? 0) + count));
  }
  return facts;
}

function factsOf(space, parameter) {
  const { chain, initial } = parameter === undefined ? space : space.derivative(parameter);
  const name = (state) => (space.load(state), space.net.tokens.join());
  const facts = new Map(Array.from(initial, (mass, state) => [`start ${name(state)}`, mass]));
  for (let to = 0; to < chain.size; to++)
    for (let arc = chain.start[to]; arc < chain.start[to + 1]; arc++) {
      const key = `${name(chain.source[arc])} to ${name(to)}`;
      facts.set(key, (facts.get(key) ?? 0) + chain.rates[chain.rateIndex[arc]]);
    }
  space
    .immediateThroughputs(new Float64Array(chain.size).fill(1), parameter)
    .forEach((count, t) => facts.set(`fired ${t}`, count));
  return facts;
}

function expectClose(actual, expected, tolerance) {
  const far = [...new Set([...actual.keys(), ...expected.keys()])].filter((key) => {
    const wanted = expected.get(key) ?? 0;
    return !(Math.abs((actual.get(key) ?? 0) - wanted) <= tolerance * (1 + Math.abs(wanted)));
  });
  expect(far).toEqual([]);
}

test.each(['afterGraph', 'onTheFly'])(
  'elimination %s, its derivative and new rates match a plain method',
  (elimination) => {
    const seen = { loops: 0, traps: 0, rerated: 0 };
    const property = fc.property(plainNets, (plain) => {
      const build = () => buildStateSpace(sketchNet(specOf(plain, 2)), { elimination, restartRate: RESTART });
      if (hasTimelessTrap(plainGraph(plain, 2))) {
        seen.traps++;
        expect(build).toThrow(/A loop of immediate transitions \("t\d".*has no way out/);
        return;
      }
      const space = build();
      if (space.vanishingLoop) seen.loops++;
      expectClose(factsOf(space), plainFacts(plain, 2), 1e-12);

      const [above, below] = [plainFacts(plain, 2 + 1e-5), plainFacts(plain, 2 - 1e-5)];
      expectClose(
        factsOf(space, 0),
        new Map([...above].map(([key, value]) => [key, (value - below.get(key)) / 2e-5])),
        1e-6,
      );

      const rerated = rerate(space, sketchNet(specOf(plain, 0.3)));
      if (!rerated) return;
      seen.rerated++;
      expectClose(factsOf(rerated), plainFacts(plain, 0.3), 1e-12);
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  },
);

test("a loop of many vanishing markings gives the gambler's ruin", () => {
  const walk = { guard: '#purse > 0 && #purse < 60' };
  const net = sketchNet({
    places: { purse: 20 },
    transitions: { win: { ...walk, weight: 1, out: { purse: 1 } }, lose: { ...walk, weight: 2, in: { purse: 1 } } },
  });
  const space = buildStateSpace(net);
  expect(space.initial[space.find(Int32Array.of(60))] / ((2 ** 20 - 1) / (2 ** 60 - 1))).toBeCloseTo(1, 12);
});

test('a parameter that shapes the graph, or a rate of 0, needs a new exploration', () => {
  const spec = {
    parameters: { room: 3, limit: 'room', lambda: 1 },
    places: { jobs: 0 },
    transitions: {
      arrive: { rate: 'lambda', out: { jobs: 1 }, not: { jobs: 'limit' } },
      serve: { rate: 1, in: { jobs: 1 } },
    },
  };
  const space = buildStateSpace(sketchNet(spec));
  expect(rerate(space, sketchNet(spec, { lambda: 2 })).chain.exitRate[0]).toBe(2);
  expect(rerate(space, sketchNet(spec, { room: 4 }))).toBeUndefined();
  expect(rerate(space, sketchNet(spec, { lambda: 0 }))).toBeUndefined();

  const idle = buildStateSpace(sketchNet(spec, { lambda: 0 }));
  expect(idle.notes).toEqual([expect.stringContaining('"arrive" is 0')]);
  expect(() => idle.derivative(2)).toThrow('There is no derivative by "lambda"');
});

test('when vanishing markings use up the budget, they are eliminated on the fly', () => {
  const net = sketchNet({
    places: { n: 0, steps: 0 },
    transitions: { add: { rate: 1, out: { n: 1, steps: 20 }, not: { n: 99 } }, step: { in: { steps: 1 } } },
  });
  expect(buildStateSpace(net, { maxMarkings: 500 })).toMatchObject({ vanishing: 0, chain: { size: 100 } });
});

test.each(['afterGraph', 'onTheFly'])('a timeless trap has its code and its marking, with %s', (elimination) => {
  const net = sketchNet({
    places: { start: 1, trapped: 0 },
    transitions: {
      enter: { rate: 1, in: { start: 1 }, out: { trapped: 1 } },
      spin: { weight: 1, in: { trapped: 1 }, out: { trapped: 1 } },
    },
  });
  const details = expect.objectContaining({ tokens: { start: 0, trapped: 1 }, trace: ['enter'] });
  expect(() => buildStateSpace(net, { elimination })).toThrow(
    expect.objectContaining({ code: 'timeless-trap', details }),
  );
});

test('a reward that is not a number names its marking', () => {
  const net = sketchNet({ places: { n: 2 }, transitions: { take: { rate: 1, in: { n: 1 } } } });
  expect(() => buildStateSpace(net).rewards(net.term('#n / #n'))).toThrow('It is reached by firing take, take.');
});

test('a chain whose rates all differ has each of them, and its restart', () => {
  const last = 70_000;
  const step = (weight, count) => ({ weight, in: { choice: 1 }, out: { n: count } });
  const net = sketchNet({
    places: { n: 0, choice: 0 },
    transitions: {
      move: { rate: '4 * (#n + 0.1)', guard: `#n < ${last}`, out: { choice: 1 } },
      one: step(1, 1),
      two: step(3, 2),
    },
  });
  const { chain, dead, initial } = buildStateSpace(net, { restartRate: 5, isBounded: true });
  expect([chain.size, [...dead], initial[0]]).toEqual([last + 2, [last, last + 1], 1]);
  let [arcs, worst] = [0, 0];
  forEachArc(chain, (from, to, rate) => {
    const expected = from >= last ? (to === 0 ? 5 : NaN) : (from + 0.1) * [NaN, 1, 3][to - from];
    worst = Math.max(worst, Math.abs(rate / expected - 1));
    arcs++;
  });
  expect(arcs).toBe(2 * last + 2);
  expect(worst).toBeLessThan(1e-15);
});
