import { expect, test } from 'vitest';
import { sketch } from '../engine/net/testing/sketch.ts';
import { describeDiagnostic, diagnose } from './diagnostics.ts';
import { evaluateParameters } from './parameters.ts';

const queue = (serve = {}, rest = {}) =>
  sketch({
    parameters: { mu: 2 },
    places: { buffer: 1 },
    transitions: { serve: { rate: 'mu', in: { buffer: 1 }, ...serve } },
    ...rest,
  });
const measure = (label, reward) => ({ id: label, label, kind: 'derived', reward });

test('a sound model has no problems', () => expect(diagnose(queue())).toEqual([]));

test.each([
  [queue({ rate: 'mue' }), 'Transition "serve", rate: There is no parameter "mue". Did you mean "mu"?'],
  [queue({ rate: '#bufer' }), 'There is no place "bufer". Did you mean "buffer"?'],
  [queue({ rate: 'buffer' }), '"buffer" is a place. Write #buffer'],
  [queue({ rate: 'sqr(2)' }), 'Did you mean "sqrt"?'],
  [queue({ rate: 'pow(2)' }), 'pow takes 2 arguments, not 1.'],
  [queue({ rate: '1 - mu' }), 'must not be negative, but is -1'],
  [queue({ rate: '' }), 'This needs a value.'],
  [queue({ rate: 'mu ^ 2' }), 'For a power, write pow(a, b).'],
  [queue({ guard: 'fmark("buffer")' }), 'is a discrete place'],
  [queue({ in: { buffer: 'mu / 4' } }), 'Arc from "buffer" to "serve", multiplicity: This must be a whole number'],
  [queue({}, { places: { buffer: '#buffer' } }), 'cannot depend on the marking'],
  [queue({}, { parameters: { mu: 'nu', nu: '2 * mu' } }), 'It depends on itself: mu → nu → mu.'],
  [queue({}, { parameters: { mu: '' } }), 'pass --set mu=VALUE'],
  [queue({}, { measures: [measure('a', 'measure("b")'), measure('b', '1')] }), '"b" must come before this one'],
  [queue({ rate: undefined, in: {}, out: { buffer: 1 } }), 'time would stand still'],
])('problem %# is reported once', (model, message) => {
  expect(diagnose(model).map(describeDiagnostic)).toEqual([expect.stringContaining(message)]);
});

test('a place and a transition cannot share a name', () => {
  const model = queue();
  model.transitions[0].name = 'buffer';
  expect(diagnose(model)).toMatchObject([
    { owner: { kind: 'transition', id: 'serve' }, message: 'Another place has this name.' },
  ]);
});

test('parameters may come in any order, and follow one that is set', () => {
  const { parameters } = queue({}, { parameters: { rho: 'lambda / mu', lambda: 1, mu: '2 * lambda + 2' } });
  expect([...evaluateParameters(parameters, { lambda: 3 })]).toEqual([
    ['rho', 3 / 8],
    ['lambda', 3],
    ['mu', 8],
  ]);
  expect(() => evaluateParameters(parameters, { lamda: 3 })).toThrow('Did you mean "lambda"?');
});
