import { createModel } from '../../model/schema.ts';

/** A place is `[domain, initial]`, and a transition lists its arcs under `input`, `output` and `inhibitor`. */
export function colouredNet({ classes, variables, places, transitions, parameters = {}, measures = [] }) {
  const named = (record, fields) =>
    Object.entries(record).map(([name, value]) => ({ id: name, name, ...fields(value) }));
  const arcs = Object.entries(transitions).flatMap(([transition, fields]) =>
    ['input', 'output', 'inhibitor'].flatMap((kind) =>
      Object.entries(fields[kind] ?? {}).map(([place, multiplicity]) => ({ kind, place, transition, multiplicity })),
    ),
  );
  return createModel({
    parameters: named(parameters, (value) => ({ value: String(value), integer: Number.isInteger(value) })),
    colourClasses: named(classes, (definition) => ({ definition })),
    colourVariables: named(variables, (domain) => ({ domain })),
    places: named(places, ([domain, initial = '0']) => ({ ...(domain && { domain }), initial })),
    transitions: named(transitions, ({ rate = '1', input: _, output: __, inhibitor: ___, ...rest }) => ({
      arguments: { rate },
      ...rest,
    })),
    arcs: arcs.map((arc, at) => ({ id: `arc ${at}`, ...arc })),
    measures: measures.map((reward) => ({ id: reward, label: reward, kind: 'expected', reward })),
  });
}
