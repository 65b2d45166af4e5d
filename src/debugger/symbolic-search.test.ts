import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sketch, sketchNet } from '../engine/net/testing/sketch.ts';
import { buildStateSpace } from '../engine/reach/build-state-space.ts';
import { replicated } from '../engine/simulate/copies/testing/replicated.ts';
import { randomConditions, randomModels } from '../engine/symbolic/testing/random-models.ts';
import { findMarking, loadNet, reachabilityOf } from '../library/reachability.ts';
import { replay } from './marking.ts';
import { transitionIndices } from './search.ts';
import { move } from './testing/nets.ts';

const within = (model, maxMarkings?) => loadNet({ model, overrides: { numeric: maxMarkings && { maxMarkings } } });

function endOf({ net, graph }, trace) {
  const steps = replay(net, graph.initial, transitionIndices(net, trace));
  expect(steps).toHaveLength(trace.length);
  return steps.at(-1)?.marking ?? graph.initial;
}

/** Each unit wears out in two stages, so there are 3^count markings. */
const wearing = (count, rest = {}) =>
  replicated({
    places: { fresh: 1, worn: 0, broken: 0 },
    transitions: {
      wear: move('fresh', 'worn', { rate: 1 }),
      fail: move('worn', 'broken', { rate: 1 }),
      never: { rate: 1, in: { fresh: 1, worn: 1 } },
    },
    subnets: { unit: [count, 'fresh worn broken wear fail never'] },
    ...rest,
  });

test('on random nets, a budget too small for the graph changes no finding, and hides no error', async () => {
  let symbolic = 0;
  const property = fc.asyncProperty(randomModels, randomConditions, async (model, condition) => {
    const [whole, small] = [await within(model), await within(model, 2)];
    const [expected, found] = [
      await reachabilityOf(whole).catch((e) => e),
      await reachabilityOf(small).catch((e) => e),
    ];
    if (expected instanceof Error) {
      expect(['invalid-marking', 'assertion-failed', 'timeless-trap', expected.code]).toContain(found.code);
      return void expect(found.details.trace).toBeDefined();
    }
    const { method, notes: _, deadlock, ...findings } = found;
    symbolic += +(method === 'symbolic');
    expect(expected).toMatchObject(findings);
    expect(deadlock && whole.graph.behaviourAt(endOf(whole, deadlock.trace)).kind).toBe(
      expected.deadlock && 'absorbing',
    );
    const [shortest, any] = [await findMarking(whole, condition), await findMarking(small, condition)];
    if (!shortest.found) return void expect(any).toEqual(shortest);
    endOf(whole, any.trace);
    expect(whole.net.compile(whole.term(condition))()).not.toBe(0);
  });
  await fc.assert(property, { seed: 22, numRuns: 20 });
  expect(symbolic).toBeGreaterThan(5);
});

test('counts past 2^53 are digits, and the way to a far deadlock replays', async () => {
  const loaded = await within(wearing(40), 100);
  const found = await reachabilityOf(loaded);
  const arcs = String(40n * 2n * 3n ** 39n);
  expect(found).toMatchObject({ method: 'symbolic', markings: String(3n ** 40n), vanishing: 0, dead: 1, arcs });
  expect(found.deadTransitions).toHaveLength(40);
  expect([found.reversible, found.notes]).toEqual([undefined, [expect.stringContaining('reversibility')]]);
  expect(found.deadlock).toMatchObject({ mayBeLonger: true, tokens: { 'broken[39]': 1 } });
  expect(found.deadlock.trace).toHaveLength(80);
  expect(await findMarking(loaded, '#worn + #broken > 40')).toEqual({ found: false, markings: String(3n ** 40n) });
});

test('an assertion that fails only far from the start is an error with its trace', async () => {
  const loaded = await within(wearing(40, { assertion: '#broken < 30' }), 100);
  const { details } = await reachabilityOf(loaded).catch((error) => error);
  expect(details.code).toBe('assertion-failed');
  expect(endOf(loaded, details.trace)).toEqual(details.marking);
  expect(details.trace.filter((name) => name.startsWith('fail')).length).toBeGreaterThanOrEqual(30);
});

test('an unbounded net that has no proof still ends at the budget, and says why', async () => {
  const transitions = { grow: { rate: 1, out: { p: 1 }, guard: 'sin(#p) < 2' } };
  await expect(reachabilityOf(await within(sketch({ places: { p: 0 }, transitions }), 100))).rejects.toThrow(
    /budget of 100 markings.*did not help, since "p" keeps growing/,
  );
});

test('a run is told its size while it explores, and stops at once if that passes the budget', () => {
  // Idle places make a marking costly, so that the count starts after fewer of them.
  const idle = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`idle${at}`, 0]));
  const switches = Array.from({ length: 21 }, (_, at) => at);
  const net = sketchNet({
    places: { ...idle, ...Object.fromEntries(switches.map((at) => [`on${at}`, 1])) },
    transitions: Object.fromEntries(switches.map((at) => [`off${at}`, { rate: 1, in: { [`on${at}`]: 1 } }])),
  });
  expect(() => buildStateSpace(net, { maxMarkings: 2e6 })).toThrow(
    'would pass the budget of 2,000,000 markings: the net has 2,097,152 markings',
  );
  const onProgress = ({ notice }) => {
    if (notice) throw new Error(notice);
  };
  expect(() => buildStateSpace(net, { onProgress })).toThrow('The net has 2,097,152 markings');
});
