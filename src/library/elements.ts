import { drawNet } from '../debugger/draw-net.ts';
import { printTerm } from '../engine/net/print-term.ts';
import type { NetDefinition } from '../engine/net/definition.ts';
import { parameterSchema, type Arc, type Model as Document } from '../model/schema.ts';
import type { ArcElement, Elements } from './net-types.ts';

/** A program's net as a document. Its C functions appear by name. */
export function declaredBy(definition: NetDefinition): Document {
  const drawn = drawNet(definition);
  return {
    ...drawn,
    parameters: definition.parameters.map(({ name, value }) =>
      parameterSchema.parse({ id: name, name, value: String(value) }),
    ),
    transitions: definition.transitions.map(({ servers, policy }, at) => ({
      ...drawn.transitions[at],
      servers: printTerm(definition, servers),
      policy,
    })),
  };
}

export function elementsOf(document: Document): Elements {
  const { parameters, colourClasses, colourVariables, subnets, places, transitions, arcs, measures } = document;
  const nameOf = (id?: string): string | undefined => subnets.find((subnet) => subnet.id === id)?.name;
  const held = ({ subnet }: { subnet?: string }): { subnet?: string } => (subnet ? { subnet: nameOf(subnet) } : {});
  const placeNames = new Map(places.map(({ id, name }) => [id, name]));
  const none = (): Record<`${Arc['kind']}s`, ArcElement[]> => ({ inputs: [], outputs: [], inhibitors: [] });
  const arcsOf = new Map(transitions.map(({ id }) => [id, none()]));
  for (const { kind, transition, place, multiplicity, index, impulse, slope } of arcs)
    arcsOf.get(transition)?.[`${kind}s`].push({
      place: placeNames.get(place) ?? place,
      multiplicity,
      ...(index?.trim() && { index }),
      impulse,
      slope,
    });
  return {
    parameters: parameters.map((parameter) => pick(parameter, 'name', 'value', 'integer', 'unit', 'description')),
    ...(colourClasses.length > 0 && {
      colourClasses: colourClasses.map((one) => pick(one, 'name', 'definition')),
      colourVariables: colourVariables.map((one) => pick(one, 'name', 'domain')),
    }),
    subnets: subnets.map(({ name, count, parent }) => ({ name, count, ...(parent && { parent: nameOf(parent) }) })),
    places: places.map((place) => ({
      ...pick(place, 'name', 'initial', 'fluid', 'bound', 'description'),
      ...held(place),
      ...(place.domain?.trim() && { domain: place.domain }),
    })),
    transitions: transitions.map((transition) => ({
      ...pick(transition, 'name', 'law', 'servers', 'weight', 'priority', 'guard', 'policy', 'description'),
      ...held(transition),
      arguments: { ...transition.arguments },
      ...arcsOf.get(transition.id)!,
    })),
    measures: measures.map((measure) => pick(measure, 'label', 'kind', 'reward', 'until', 'level', 'unit')),
  };
}

function pick<Fields, Key extends keyof Fields>(fields: Fields, ...keys: Key[]): Pick<Fields, Key> {
  return Object.fromEntries(keys.map((key) => [key, fields[key]])) as Pick<Fields, Key>;
}
