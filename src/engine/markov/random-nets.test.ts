import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sketchNet } from '../net/testing/sketch.ts';
import { denseModel, weigh } from './testing/dense.ts';
import { analysed, expectClose } from './testing/helpers.ts';

const PLACES = ['a', 'b', 'c'];
const PARAMETERS = { u: 0.7, v: 1.9 };
const REWARD = '#a + u * #b * #c + 0.5 * (#c == 0)';
const CONDITION = '#a >= 2 || #b > #c';
const TIME = 1.3;

const place = fc.constantFrom(...PLACES);
const amount = fc.constantFrom('1', '2.5', 'u', 'v * u', 'v + #a', '1 / (u + #b)', '0.05');

/** Tokens move between places, so the net is bounded. A flush takes all there are. */
const transition = fc
  .record({
    from: place,
    to: place,
    moved: fc.constantFrom('1', '1', '1', '2', 'flush'),
    inhibitor: fc.option(fc.tuple(place, fc.integer({ min: 1, max: 3 })), { freq: 2 }),
    immediate: fc.constantFrom(false, false, false, true),
    priority: fc.constantFrom(0, 0, 0, 1),
    servers: fc.constantFrom('1', '1', '2', 'INFINITY'),
    amount,
  })
  .map(({ from, to, moved, inhibitor, immediate, priority, servers, amount }) => {
    const multiplicity = moved === 'flush' ? `max(1, #${from})` : moved;
    return {
      in: { [from]: multiplicity },
      out: { [to]: multiplicity },
      not: inhibitor ? Object.fromEntries([inhibitor]) : {},
      priority,
      ...(immediate ? { weight: amount } : { rate: amount, servers }),
    };
  });

const specs = fc
  .sample(
    fc.record({
      tokens: fc.tuple(...PLACES.map(() => fc.integer({ min: 0, max: 3 }))),
      transitions: fc.array(transition, { minLength: 4, maxLength: 8, size: 'max' }),
    }),
    { seed: 4, numRuns: 400, unbiased: true },
  )
  .map(({ tokens, transitions }) => ({
    parameters: PARAMETERS,
    places: Object.fromEntries(PLACES.map((name, at) => [name, tokens[at]])),
    transitions: Object.fromEntries(transitions.map((fields, at) => [`t${at}`, fields])),
  }));

const cases = specs
  .map((spec) => {
    const net = sketchNet(spec);
    return { spec, net, dense: denseModel(net) };
  })
  .filter(({ dense }) => dense && dense.chain.rates.length > 2)
  .slice(0, 80);

function measures(analysis) {
  const [reward, condition] = [REWARD, CONDITION].map((text) => analysis.term(text));
  const [later, steady] = [analysis.at(TIME), analysis.at(Infinity)];
  return {
    steady: steady.measure(reward),
    point: later.measure(reward),
    cumulative: later.measure(reward, 'cumulative'),
    averaged: analysis.curves([{ reward, kind: 'timeAveraged' }], [TIME / 3, TIME])[0][0],
    accumulated: analysis.accumulated(reward, condition),
    reachedSoon: analysis.reach(condition, [TIME])[0],
    reachedEver: analysis.reach(condition, [Infinity])[0],
    ...Object.fromEntries(steady.standard().transitions.map(({ throughput }, t) => [`t${t}`, throughput])),
    mean: later.standard().places[1].mean,
  };
}

function reference({ net, dense }) {
  const [reward, stops, tokens] = [REWARD, CONDITION, '#b'].map((text) => dense.rewards(net.term(text)));
  const [limit, later, stopped] = [dense.chain.limit(), dense.chain.at(TIME), dense.chain.stoppedAt(stops)];
  return {
    steady: weigh(limit, reward),
    point: weigh(later.point, reward),
    cumulative: weigh(later.integral, reward),
    averaged: weigh(dense.chain.at(TIME / 3).integral, reward) / (TIME / 3),
    accumulated: stopped.accumulated(reward.map((value, state) => (stops[state] ? 0 : value))),
    reachedSoon: weigh(stopped.at(TIME).point, stops),
    reachedEver: weigh(stopped.limit(), stops),
    ...Object.fromEntries(dense.throughputs(limit).map((flow, t) => [`t${t}`, flow])),
    mean: weigh(later.point, tokens),
  };
}

describe('random nets', () => {
  const references = cases.map(reference);

  it('cover reducible chains, irreducible ones and vanishing markings', () => {
    const count = (test) => cases.filter(test).length;
    expect(count(({ dense }) => dense.chain.transient.includes(true))).toBeGreaterThan(15);
    expect(count(({ dense }) => !dense.chain.transient.includes(true))).toBeGreaterThan(10);
    expect(count(({ spec }) => analysed(spec).space.vanishing > 0)).toBeGreaterThan(15);
  });

  it.each([
    { steadyMethod: 'auto', transientMethod: 'auto', elimination: 'auto' },
    { steadyMethod: 'direct', transientMethod: 'foxGlynn', elimination: 'onTheFly' },
    { steadyMethod: 'sor', transientMethod: 'uniformization', elimination: 'afterGraph' },
    { steadyMethod: 'gaussSeidel', steadyStateDetection: false, elimination: 'never' },
    { steadyMethod: 'power', elimination: 'onTheFly' },
  ])('agree with the dense solver under %o', (settings) => {
    cases.forEach(({ spec }, at) => {
      for (const [name, { value, status }] of Object.entries(measures(analysed(spec, settings)))) {
        expectClose(value, references[at][name], 1e-8, 1e-13);
        expect(status).toBe(value === Infinity ? 'infinite' : 'converged');
      }
    });
  });

  it.each(['auto', 'sor'])('have the derivatives that finite differences give, with %s', (steadyMethod) => {
    const step = 1e-5;
    for (const { spec } of cases.slice(0, 40)) {
      const analysis = analysed(spec, { steadyMethod });
      analysis.differentiateBy([0, 1]);
      const exact = measures(analysis);
      Object.entries(PARAMETERS).forEach(([parameter, value], at) => {
        const [above, below] = [step, -step].map((change) =>
          measures(analysed(spec, { precision: 1e-12 }, { [parameter]: value + change })),
        );
        for (const [name, { value: measure, derivatives }] of Object.entries(exact))
          if (measure < Infinity)
            expectClose(
              derivatives[at],
              (above[name].value - below[name].value) / (2 * step),
              1e-6,
              1e-7 * measure + 1e-10,
            );
      });
    }
  });
});
