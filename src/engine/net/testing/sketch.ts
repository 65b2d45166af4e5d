import { evaluateParameters } from '../../../model/parameters.ts';
import { createModel } from '../../../model/schema.ts';
import { compileNet } from '../compile.ts';
import { netOfModel } from '../from-model.ts';

/**
 * A model in few words. A transition's `in`, `out` and `not` map places to multiplicities; it is immediate unless it
 * has a `rate` or a `law`.
 */
export function sketch({ parameters = {}, places, transitions, ...rest }) {
  const arcs = [];
  const kinds = { in: 'input', out: 'output', not: 'inhibitor' };
  const drawn = Object.entries(transitions).map(([name, spec]) => {
    const { rate, law, arguments: values, ...fields } = spec;
    for (const [key, kind] of Object.entries(kinds)) {
      for (const [place, multiplicity] of Object.entries(fields[key] ?? {}))
        arcs.push({ id: `arc${arcs.length}`, kind, place, transition: name, multiplicity: String(multiplicity) });
      delete fields[key];
    }
    const timing =
      rate === undefined ? { law: law ?? 'immediate', arguments: values } : { arguments: { rate: String(rate) } };
    return {
      id: name,
      name,
      ...timing,
      ...Object.fromEntries(
        Object.entries(fields).map(([key, value]) => [key, Array.isArray(value) ? value : String(value)]),
      ),
    };
  });
  return createModel({
    parameters: Object.entries(parameters).map(([name, value]) => ({ id: name, name, value: String(value) })),
    places: Object.entries(places).map(([name, initial]) => ({ id: name, name, initial: String(initial) })),
    transitions: drawn,
    arcs,
    ...rest,
  });
}

export function sketchNet(spec, set = {}) {
  const model = sketch(spec);
  const parameters = evaluateParameters(model.parameters, set);
  const { definition, term } = netOfModel(model, { parameters, given: new Set(Object.keys(set)) });
  return Object.assign(compileNet(definition), { term });
}
