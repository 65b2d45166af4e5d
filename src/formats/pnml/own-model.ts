import { describeFault } from '../../lang/fault.ts';
import { parseModel, storeModel } from '../../model/file.ts';
import type { Model } from '../../model/schema.ts';
import { constantsOf } from '../foreign/constants.ts';
import type { ForeignNet } from '../foreign/net-builder.ts';
import { Notes } from '../foreign/notes.ts';
import type { Tag } from '../xml/read.ts';
import { element, type Markup } from '../xml/write.ts';

const TOOL = 'SPN Studio';

export function isOwnLabel({ name, attributes }: Tag): boolean {
  return name === 'toolspecific' && attributes.tool === TOOL;
}

/** The whole model, so that nothing is lost when the file comes back here. */
export function ownLabel(model: Model): Markup {
  return element('toolspecific', { tool: TOOL, version: 1 }, JSON.stringify(storeModel(model)));
}

/** The place/transition net that standard PNML can hold of a model. What has no fixed count gets 0 tokens or weight 1. */
export function plainNet(model: Model, notes = new Notes()): Model {
  const constant = constantsOf(model);
  const count = (text: string, fallback: number, remark: string, subject: string): string => {
    const value = constant(text);
    if (value !== undefined && Number.isInteger(value) && value >= 0) return String(value);
    notes.add(remark, subject);
    return String(fallback);
  };
  const places = model.places
    .filter(({ fluid }) => !fluid)
    .map((place) => ({
      ...place,
      initial: count(place.initial, 0, 'No count of tokens, so written as empty', place.name),
    }));
  const names = new Map([...places, ...model.transitions].map(({ id, name }) => [id, name]));
  const arcs = model.arcs
    .filter(({ place }) => names.has(place))
    .map((arc) => {
      const subject = `${names.get(arc.place)} – ${names.get(arc.transition)}`;
      return {
        ...arc,
        multiplicity: count(arc.multiplicity, 1, 'Other tools see multiplicity 1 where it varies', subject),
      };
    })
    .filter(({ multiplicity }) => multiplicity !== '0');
  return { ...model, places, arcs };
}

function structureOf({ places, transitions, arcs }: Model): string {
  const names = new Map([...places, ...transitions].map(({ id, name }) => [id, name.replace(/\s+/g, ' ').trim()]));
  return [
    ...places.map(({ id, initial }) => [names.get(id), initial]),
    ...transitions.map(({ id }) => [names.get(id)]),
    ...arcs.map(({ kind, place, transition, multiplicity }) => [
      kind,
      names.get(place),
      names.get(transition),
      multiplicity,
    ]),
  ]
    .map((facts) => JSON.stringify(facts))
    .sort()
    .join();
}

/** Takes the model that we stored in the file, unless another tool has since changed the net around it. */
export function restoreOwnModel(net: Tag, read: ForeignNet): ForeignNet {
  const stored = net.children.find(isOwnLabel);
  if (!stored) return read;
  try {
    const model = parseModel(stored.text);
    if (structureOf(plainNet(model)) === structureOf(read.model))
      return { model, notes: new Notes(), nets: read.nets, unplaced: new Set(), fitted: true };
    read.notes.add(
      'The net was changed after SPN Studio wrote it, so the parameters, guards and measures stored with it are dropped',
    );
  } catch (error) {
    read.notes.add("Dropped SPN Studio's own data", describeFault(error).message.replace(/\.$/, ''));
  }
  return read;
}
