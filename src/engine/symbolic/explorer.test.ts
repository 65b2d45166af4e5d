import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineModelNet } from '../../cspl/model-net.ts';
import { ModelError } from '../../lang/model-error.ts';
import { compileNet } from '../net/compile.ts';
import { sketch, sketchNet } from '../net/testing/sketch.ts';
import { exploreGraph } from '../reach/explore.ts';
import { replicated } from '../simulate/copies/testing/replicated.ts';
import { buildReachableSet, SymbolicExplorer } from './explorer.ts';
import { EMPTY } from './forest.ts';
import { randomConditions, randomModels } from './testing/random-models.ts';

const netOf = (model) => {
  const { definition, term } = defineModelNet(model);
  return Object.assign(compileNet(definition), { term });
};

/** The markings of a diagram, in the order of the numbers that its offsets give them. */
function listed(diagram) {
  const [markings, tokens] = [[], []];
  const walk = (level, node, number) => {
    if (level === diagram.length) return (markings[number] = tokens.join());
    const { place, start, child, offset } = diagram[level];
    for (let edge = start[node]; edge < start[node + 1]; edge++) {
      tokens[place] = diagram[level].tokens[edge];
      walk(level + 1, child[edge], number + offset[edge]);
    }
  };
  if (diagram.length > 0) walk(0, 0, 0);
  return markings;
}

function replayed(net, trace) {
  net.reset();
  for (const t of trace) {
    expect(net.isEnabled(t) && net.rate(t) > 0).toBe(true);
    net.fire(t);
  }
  return net.tokens.join();
}

test('agrees with explicit exploration on random nets, in any order and however its work is cut up', () => {
  const seen = { faulty: 0, large: 0, vanishing: 0, dead: 0 };
  const keys = fc.option(fc.array(fc.nat(), { minLength: 7, maxLength: 7 }), { nil: undefined });
  const property = fc.property(randomModels, randomConditions, keys, (model, condition, keys) => {
    const net = netOf(model);
    const order = keys && [...net.tokens.keys()].sort((a, b) => keys[a] - keys[b]);
    const explorer = new SymbolicExplorer(net, { order });
    let set;
    for (let steps = 500; !set; steps *= 3) set = explorer.advance(steps);
    let graph;
    try {
      graph = exploreGraph(net);
    } catch (error) {
      expect(error).toBeInstanceOf(ModelError);
      seen.faulty++;
      return void expect(set.faulty()).not.toBe(EMPTY);
    }
    expect(set.faulty()).toBe(EMPTY);

    const { markings, start, vanishing, label, labelTransition } = graph;
    const where = (test) =>
      Array.from({ length: markings.size }, (_, marking) => {
        markings.read(marking, net.tokens);
        return test(marking) ? [net.tokens.join()] : [];
      }).flat();
    const holds = net.compile(net.term(condition));
    const found = set.where(net.term(condition));
    const subsets = [
      [set.all, where(() => true)],
      [set.tangible, where((marking) => !vanishing[marking])],
      [set.dead, where((marking) => start[marking] === start[marking + 1])],
      ...(found.fails === EMPTY ? [[found.holds, where(() => holds() !== 0)]] : []),
    ];
    for (const [subset, expected] of subsets) {
      expect(listed(set.diagram(subset)).sort().join(' ')).toBe(expected.sort().join(' '));
      expect(set.count(subset)).toBe(BigInt(expected.length));
      if (subset !== EMPTY) expect(expected).toContain(replayed(net, set.traceTo(subset, 1e4)));
    }
    const arcs = net.definition.transitions.map(() => 0n);
    for (let arc = 0; arc < start[markings.size]; arc++) arcs[labelTransition[label[arc]]]++;
    expect(set.firings()).toEqual(arcs);
    expect(set.mostTokens()).toEqual([...markings.mostTokens()]);
    seen.large += +(markings.size > 50);
    seen.vanishing += +vanishing.includes(1);
    seen.dead += +(set.dead !== EMPTY && markings.size > 1);
  });
  fc.assert(property, { seed: 21, numRuns: 100 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

test('counts the markings and arcs of a closed ring, which are binomial coefficients', () => {
  const [stations, jobs] = [30, 40];
  const names = Array.from({ length: stations }, (_, at) => `p${(at * 7) % stations}`);
  const net = sketchNet({
    places: Object.fromEntries(names.toSorted().map((name) => [name, name === 'p0' ? jobs : 0])),
    transitions: Object.fromEntries(
      names.map((name, at) => [`t${at}`, { rate: 1, in: { [name]: 1 }, out: { [names[(at + 1) % stations]]: 1 } }]),
    ),
  });
  const choose = (n, k) => (k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));
  const set = buildReachableSet(net, 1e7);
  expect(set.count()).toBe(choose(jobs + stations - 1, jobs));
  expect(set.firings()).toEqual(names.map(() => choose(jobs + stations - 2, jobs - 1)));
});

test('takes many copies with immediate transitions and a guard on their total', () => {
  const model = replicated({
    places: { up: 1, failing: 0, down: 0 },
    transitions: {
      fail: { rate: 1, in: { up: 1 }, out: { failing: 1 }, guard: 'sum(unit, #up) > 1' },
      covered: { in: { failing: 1 }, out: { up: 1 } },
      uncovered: { in: { failing: 1 }, out: { down: 1 } },
      repair: { rate: 1, in: { down: 1 }, out: { up: 1 } },
    },
    subnets: { unit: [55, 'up failing down fail covered uncovered repair'] },
  });
  const set = buildReachableSet(netOf(model), 3e7);
  expect(set.count(set.tangible)).toBe(2n ** 55n - 1n);
  expect(set.count() - set.count(set.tangible)).toBe(55n * (2n ** 54n - 1n));
});

test('declines with a reason', () => {
  const source = { places: { p: 0 }, transitions: { t: { rate: 1, out: { p: 1 } } } };
  expect(() => buildReachableSet(sketchNet(source), 1e9)).toThrow('"p" keeps growing');
  expect(() => buildReachableSet(sketchNet(source), 1e3)).toThrow('no order');
  expect(() => buildReachableSet(sketchNet(source), 1e9, { maxMegabytes: 0.5 })).toThrow('memory budget');
  const counting = { rate: 1, out: { p: 1 }, guard: 'few()' };
  const code = 'int calls; int few() { return calls++ < 3; }';
  expect(() => buildReachableSet(netOf(sketch({ ...source, transitions: { counting }, code })), 1e6)).toThrow(
    'which places the function few reads',
  );
});
