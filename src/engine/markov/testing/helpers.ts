import { expect } from 'vitest';
import { numericSettingsSchema } from '../../../model/schema.ts';
import { sketchNet } from '../../net/testing/sketch.ts';
import { analyse } from '../analysis.ts';
import { buildChain } from '../chain.ts';

export const settingsWith = (fields = {}) => numericSettingsSchema.parse(fields);

/** An analysis of a sketched net, with `term` to read expressions. */
export function analysed(spec, settings = {}, set = {}) {
  const net = sketchNet(spec, set);
  return Object.assign(analyse(net, { settings: settingsWith(settings) }), { term: net.term });
}

export function contextWith(fields = {}) {
  const settings = settingsWith(fields);
  const notes = [];
  return { settings, tolerance: settings.precision, notes, note: (text) => notes.push(text) };
}

/** Relative closeness. `slack` is absolute, for references that are themselves off by rounding. */
export function expectClose(actual, expected, tolerance = 1e-8, slack = 0) {
  if (!Number.isFinite(expected)) return expect(actual).toBe(expected);
  const allowed = tolerance * Math.abs(expected) + slack;
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(allowed);
}

/** The largest relative error over the entries of `expected` that are above `least`. */
export const worstError = (actual, expected, least = 1e-240) =>
  expected.reduce((worst, value, at) => (value > least ? Math.max(worst, Math.abs(actual[at] / value - 1)) : worst), 0);

/** Numbers from 0 to 1, by Lehmer's generator. */
export function seeded(seed) {
  let state = 123_457 * (seed + 1);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/**
 * Clusters of 8 states, each a ring with chords, that lead to each other at rates spread over so many decades. The last
 * `absorbing` states are never left.
 */
export function clusteredChain(random, size, decades, absorbing = 0) {
  const arcs = [];
  const pick = (count) => Math.floor(random() * count);
  for (let state = 0; state < size - absorbing; state++) {
    const first = state - (state % 8);
    arcs.push([state, first + ((state + 1) % 8), 0.1 + random()], [state, first + pick(8), 10 ** (-3 * random())]);
    if (random() < 0.5) arcs.push([state, pick(size), 10 ** (-decades * random())]);
  }
  return buildChain(size, (add) => arcs.forEach((arc) => add(...arc)));
}

/** Independent birth-death queues, each `{ size, up(k), down(k) }`, whose steady state is the product of theirs. */
export function queues(...parts) {
  const size = parts.reduce((product, part) => product * part.size, 1);
  const strides = parts.map((_, at) => parts.slice(0, at).reduce((product, part) => product * part.size, 1));
  const level = (state, at) => Math.floor(state / strides[at]) % parts[at].size;
  const chain = buildChain(size, (add) => {
    for (let state = 0; state < size; state++)
      parts.forEach((part, at) => {
        const k = level(state, at);
        if (k + 1 < part.size) add(state, state + strides[at], part.up(k));
        if (k > 0 && part.down(k) > 0) add(state, state - strides[at], part.down(k));
      });
  });
  const product = (marginals) =>
    new Float64Array(size).map((_, state) => marginals.reduce((p, marginal, at) => p * marginal[level(state, at)], 1));
  return { chain, product, exact: product(parts.map(steadyStateOf)) };
}

export const queue = (size, up, down) => ({ size, up: () => up, down: () => down });

function steadyStateOf({ size, up, down }) {
  const ratio = (k) => up(k - 1) / down(k);
  let [peak, height, highest] = [0, 0, 0];
  for (let k = 1; k < size; k++) if ((height += Math.log(ratio(k))) > highest) [peak, highest] = [k, height];
  const weights = new Float64Array(size).fill(1);
  for (let k = peak + 1; k < size; k++) weights[k] = weights[k - 1] * ratio(k);
  for (let k = peak; k > 0; k--) weights[k - 1] = weights[k] / ratio(k);
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
