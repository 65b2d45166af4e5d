import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineModelNet } from '../cspl/model-net.ts';
import { runC } from '../cspl/testing/run-c.ts';
import { sketch } from '../engine/net/testing/sketch.ts';
import { run } from '../study/run/run.ts';
import { MARKOV_CHAIN } from './markov-chain.ts';
import { mergeSettings } from './settings.ts';
import { NotNeededError } from './solver.ts';
import { standardQueries } from './standard-queries.ts';
import { StructuredSolver } from './structured-solver.ts';

const explicit = await MARKOV_CHAIN.load();

function problemOf(spec, numeric = {}) {
  const model = sketch(spec);
  const { definition, term } = defineModelNet(model);
  return { definition, term, settings: mergeSettings(model.analysis, { numeric }) };
}

const PLACES = ['a0', 'a1', 'a2', 'b0', 'b1', 'c0', 'c1', 'c2'];
const place = fc.constantFrom(...PLACES);
const texts = (...list) =>
  fc
    .tuple(fc.constantFrom(...list), place, place)
    .map(([text, p, q]) => text.replaceAll('#P', `#${p}`).replaceAll('#Q', `#${q}`));
const mostly = (usual, other) => fc.oneof({ weight: 6, arbitrary: fc.constant(usual) }, other);
const manner = fc.record({
  exponent: fc.double({ min: -1, max: 1, noNaN: true, noDefaultInfinity: true }),
  factor: texts('1', '1', '1', '1', '1 + #P', '1 / (1 + #P * #Q)', 'load()', '(#P != 2)'),
  guard: mostly('1', texts('#P <= #Q', '#P + #Q != 2', '!enabled("t0")')),
  not: mostly(
    {},
    place.map((name) => ({ [name]: 2 })),
  ),
  servers: mostly(1, fc.constantFrom(2, 'INFINITY')),
  priority: fc.oneof({ weight: 25, arbitrary: fc.constant(0) }, fc.constant(1)),
  flushes: mostly(false, fc.boolean()),
});

/** Three rings of places, and more transitions that move tokens within one or two of them. */
const randomNets = fc
  .record({
    tokens: fc.tuple(...[3, 4, 2].map((max) => fc.integer({ min: 1, max }))),
    manners: fc.array(manner, { minLength: 12, maxLength: 12 }),
    extra: fc.array(fc.tuple(place, place, fc.nat(2), fc.nat(2)), { minLength: 1, maxLength: 4 }),
    decades: fc.constantFrom(0.5, 1, 3, 6),
  })
  .map(({ tokens, manners, extra, decades }) => {
    const after = (name, steps) => `${name[0]}${(+name[1] + steps) % (name[0] === 'b' ? 2 : 3)}`;
    const moves = [
      ...PLACES.map((name) => [[name, after(name, 1)]]),
      ...extra.map(([p, q, i, j]) => [[p, after(p, i)], ...(p[0] === q[0] ? [] : [[q, after(q, j)]])]),
    ];
    const transitions = moves.map((pairs, at) => {
      const { exponent, factor, flushes, guard, ...rest } = manners[at];
      const arcs = (side) => Object.fromEntries(pairs.map((pair) => [pair[side], flushes ? `#${pairs[0][0]}` : 1]));
      const rate = `${10 ** (decades * exponent)} * (${factor})`;
      return [`t${at}`, { ...rest, guard: at === 0 ? 1 : guard, rate, in: arcs(0), out: arcs(1) }];
    });
    const places = Object.fromEntries(
      PLACES.map((name) => [name, name[1] === '0' ? tokens['abc'.indexOf(name[0])] : 0]),
    );
    const code = 'double load() { return 0.5 + mark("a1") + mark("c2"); }';
    return { places, transitions: Object.fromEntries(transitions), code };
  });

test('agrees with elimination on random nets, stiff ones included, to within its error', () => {
  const seen = { steady: 0, transient: 0, curve: 0, declined: 0 };
  const rewards = texts('#P * #Q', '#P > #Q', 'rate("t3") * #P', '#P - 0.7 * #Q');
  const property = fc.property(randomNets, rewards, fc.constantFrom(1e-8, 1e-8, 1e-4), (spec, text, precision) => {
    const problem = problemOf(spec, { precision });
    const reference = explicit(problemOf(spec, { precision: 1e-12, steadyMethod: 'direct' }), {});
    const { space } = reference.analysis;
    const isIrreducible = space.chain.size > 1 && space.dead.length === 0 && !reference.analysis.initialIsTransient();
    if (!isIrreducible) {
      seen.declined++;
      return void expect(() => new StructuredSolver(problem, {}, true)).toThrow(NotNeededError);
    }
    const solver = new StructuredSolver(problem, {}, true);
    const time = 20 / Math.max(...space.chain.exitRate);
    const cases = {
      steady: [[Infinity, 'expected']],
      transient: [
        [time / 2, 'cumulative'],
        [time, 'expected'],
        [0, 'timeAveraged'],
        [time, 'timeAveraged'],
      ],
    };
    const reward = problem.term(text);
    const curve = [0, 1, 2, 3, 4, 5].map((at) => [(at * time) / 5, ['timeAveraged', 'expected', 'cumulative'][at % 3]]);
    for (const [name, whens] of Object.entries({ ...cases, curve })) {
      const queries = whens.flatMap(([time, over]) => [
        { kind: over, time, reward },
        ...(name === 'curve' ? [] : standardQueries(problem.definition, { time, over })),
      ]);
      let found;
      try {
        found = solver.solve(queries);
      } catch (error) {
        if (error instanceof NotNeededError && name === 'steady') continue;
        throw error;
      }
      seen[name]++;
      const exact = reference.solve(queries);
      expect([found.summary, found.notes]).toEqual([exact.summary, space.notes]);
      const wrong = found.answers.filter(({ value, error, distribution = [] }, at) => {
        const truth = exact.answers[at];
        const isNear = (own, other = 0) => Math.abs(own - other) <= (10 * error + 1e-11) * Math.abs(other) + 1e-200;
        const hasDistribution = distribution.every((share, tokens) => isNear(share, truth.distribution[tokens]));
        const isPrecise = error <= precision || queries[at].kind !== 'standard';
        return !((error === 1 || isNear(value, truth.value)) && hasDistribution && isPrecise);
      });
      expect(wrong).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: 36, seed: 21, endOnFailure: true });
  expect(Math.min(seen.steady, seen.transient, seen.curve)).toBeGreaterThan(20);
  expect(seen.declined).toBeGreaterThan(3);
});

const ring = (name, rate) => ({
  [`${name}On`]: { rate, in: { [`${name}0`]: 1 }, out: { [`${name}1`]: 1 } },
  [`${name}Off`]: { rate: `3 * ${rate}`, in: { [`${name}1`]: 1 }, out: { [`${name}0`]: 1 } },
});

test('does not take a mode that is too slow to show in the steps for the steady state', () => {
  const spec = {
    places: { a0: 3, a1: 0, slow0: 1, slow1: 0, b0: 3, b1: 0 },
    transitions: { ...ring('a', 1), ...ring('slow', 1e-15), ...ring('b', '(1 + #slow1)') },
  };
  const problem = problemOf(spec);
  const queries = [{ kind: 'expected', time: Infinity, reward: problem.term('#slow1') }];
  expect(() => new StructuredSolver(problem, {}, true).solve(queries)).toThrow(NotNeededError);
});

/** A closed product-form network of single servers: 14 customers at 9 stations have 319,770 markings. */
const RATES = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8];
const network = (customers, rest) =>
  sketch({
    places: Object.fromEntries(RATES.map((_, at) => [`q${at}`, at === 0 ? customers : 0])),
    transitions: Object.fromEntries(
      RATES.map((rate, at) => [`s${at}`, { rate, in: { [`q${at}`]: 1 }, out: { [`q${(at + 1) % 9}`]: 1 } }]),
    ),
    ...rest,
  });

/** By Buzen's convolution. */
function throughputOf(customers) {
  const constants = [1, ...Array(customers).fill(0)];
  for (const rate of RATES) for (let n = 1; n <= customers; n++) constants[n] += constants[n - 1] / rate;
  return constants[customers - 1] / constants[customers];
}

test('takes a large drawing by itself, in less memory than its matrix would need', async () => {
  const measures = [{ id: 'flow', label: 'flow', kind: 'expected', reward: 'rate("s4")' }];
  const report = await run({ model: network(14, { measures }), overrides: { numeric: { maxMegabytes: 25 } } });
  expect(report.tangible).toBe(319_770);
  expect(report.results[0]).toMatchObject({ method: 'SOR on a decision diagram', status: 'converged' });
  expect(Math.abs(report.results[0].value / throughputOf(14) - 1)).toBeLessThan(1e-8);
});

test('serves a program until it needs the chain itself, which is then the one that it solved', async () => {
  const text = readFileSync('test/conformance/kanban.c', 'utf8')
    .replace(
      'move("enter", 1.0, "idle1", "work1");',
      'ratefun("enter", f); iarc("enter", "idle1"); oarc("enter", "work1");',
    )
    .replace('void net()', 'double speed = 1, by[] = {1}; double f() { return speed * by[0]; } void net()')
    .replace(/\}\s*$/, 'speed = 2; by[0] = 3; pr_rg_info(); pr_expected("again", in_cell1); pr_expected("f", f); }');
  const { result, report, out } = await runC(text, { inputs: ['4'] });
  expect(result('throughput')).toMatchObject({ method: 'SOR on a decision diagram', status: 'converged' });
  expect(result('throughput').value).toBeCloseTo(0.2758897531, 8);
  expect(result('again').method).not.toContain('diagram');
  expect(result('again').value).toBeCloseTo(result('parts in cell 1').value, 6);
  expect(result('f').value).toBeCloseTo(6, 8);
  expect([report.tangible, report.arcs]).toEqual([454_475, 3_979_850]);
  expect(out).toContain('454475');
});

test('leaves out, with the reason, a measure that needs a chain which does not fit', async () => {
  const measures = [{ id: 'wait', label: 'wait', kind: 'holdingTime', reward: '#q0 > 0' }];
  const numeric = { maxMegabytes: 25 };
  const model = network(14, { measures, analysis: { engine: 'numeric', numeric } });
  const { results, omitted } = await run({ model });
  expect(omitted).toMatchObject([{ label: 'wait', reason: expect.stringContaining('too large to be stored') }]);
  expect(results.find(({ label }) => label === 'throughput(s0)').value).toBeCloseTo(throughputOf(14), 8);
});

test('leaves a measure to an explicit chain that fits because its places take a bit each', () => {
  const model = network(14);
  for (let at = 0; at < 200; at++) model.places.push({ ...model.places[1], id: `idle${at}`, name: `idle${at}` });
  const { definition, term } = defineModelNet(model);
  const problem = { definition, settings: mergeSettings(model.analysis, { numeric: { maxMegabytes: 45 } }) };
  const solver = new StructuredSolver(problem, {}, true);
  expect(() => solver.solve([{ kind: 'holdingTime', time: Infinity, reward: term('#q0 > 0') }])).toThrow(
    NotNeededError,
  );
});
