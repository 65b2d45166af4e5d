import { sketch } from '../../engine/net/testing/sketch.ts';
import { studySchema } from '../../model/study-schema.ts';
import { runStudy } from '../run-study.ts';

export const measure = (label, reward, kind = 'expected') => ({ id: label, label, reward, kind });
export const parameter = (name) => ({ kind: 'parameter', name });
export const listed = (variable, ...list) => ({ variable, values: { scale: 'listed', list } });

/** A unit that fails at `fail` and is mended at `mend`. */
export function unit(rest = {}) {
  return sketch({
    parameters: { fail: 1, mend: 4 },
    places: { up: 1, down: 0 },
    transitions: {
      fails: { rate: 'fail', in: { up: 1 }, out: { down: 1 } },
      mends: { rate: 'mend', in: { down: 1 }, out: { up: 1 } },
    },
    measures: [measure('available', '#up')],
    ...rest,
  });
}

export const availability = (fail, mend, time = Infinity) =>
  mend / (fail + mend) + (fail / (fail + mend)) * Math.exp(-(fail + mend) * time);

/** Erlang's loss system. */
export function lines(rest = {}) {
  const model = sketch({
    parameters: { load: 4, lines: 6 },
    places: { busy: 0 },
    transitions: {
      call: { rate: 'load', out: { busy: 1 }, not: { busy: 'lines' } },
      end: { rate: '#busy', in: { busy: 1 } },
    },
    measures: [measure('blocked', '#busy == lines')],
    ...rest,
  });
  model.parameters[1].integer = true;
  return model;
}

export const erlangB = (load, count) => (count === 0 ? 1 : 1 / (1 + count / (load * erlangB(load, count - 1))));

export function withSources(model, sources, submodels = {}) {
  return {
    ...model,
    parameters: model.parameters.map((entry) => ({ ...entry, source: sources[entry.name] })),
    submodels: Object.entries(submodels).map(([name, submodel]) => ({ name, model: submodel })),
  };
}

export function study(model, fields, context = {}, request = {}) {
  return runStudy({ model, study: studySchema.parse({ id: 's', ...fields }), ...request }, context);
}

export const valueOf = ({ results }, label) => results.findLast((result) => result.label === label).value;

export const relativeError = (value, exact) => (value === exact ? 0 : Math.abs(value / exact - 1));
