import { digest } from '../../lang/digest.ts';
import { describeError } from '../../lang/model-error.ts';
import { parseModel, storeModel } from '../../model/file.ts';
import { distance } from '../../model/geometry/plane.ts';
import type { Arc, Model, Transition } from '../../model/schema.ts';
import type { WriteOptions } from '../conversion.ts';
import { constantsOf, withFoundValues } from '../foreign/constants.ts';
import { tidyName } from '../foreign/names.ts';
import type { ForeignNet } from '../foreign/net-builder.ts';
import { Notes } from '../foreign/notes.ts';
import { translateDrawing } from '../layout/transform.ts';
import { unfoldedModel } from '../unfolded.ts';
import { child, type Tag } from '../xml/read.ts';
import { element, type Markup } from '../xml/write.ts';
import { withComplements } from './complements.ts';
import { stochasticLabel } from './stochastic.ts';

const TOOL = 'SPN Studio';
/** Left of and above a written net, since some tools allow no negative coordinate. */
export const MARGIN = 60;

export function isOwnLabel({ name, content }: Tag): boolean {
  return name === 'toolspecific' && content.tool === TOOL;
}

/** The standard lets such a label hold any elements, but no text of its own. */
export function ownLabel(content: Markup[]): Markup {
  return element('toolspecific', { tool: TOOL, version: 2 }, content);
}

/**
 * The whole model, so that nothing is lost when the file comes back here. Beside it is what else went into the written
 * net: any values that a run found, the bounds of the places that have complements, and a symmetric net's digest.
 */
export function modelLabel(
  model: Model,
  found: WriteOptions['set'],
  bounds: Map<number, number>,
  digest?: string,
): Markup {
  const parts = { model: storeModel(model), values: found, bounds: bounds.size > 0 && [...bounds], digest };
  return ownLabel(
    Object.entries(parts).flatMap(([name, part]) => (part ? element(name, {}, JSON.stringify(part)) : [])),
  );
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
  const empty = 'No count of tokens, so written as empty';
  const varies = 'Other tools see multiplicity 1 where it varies';
  const places = model.places
    .filter(({ fluid }) => !fluid)
    .map((place) => ({ ...place, initial: count(place.initial, 0, empty, place.name) }));
  const names = new Map([...places, ...model.transitions].map(({ id, name }) => [id, name]));
  const ends = ({ place, transition }: Arc): string => `${names.get(place)} – ${names.get(transition)}`;
  const arcs = model.arcs
    .filter(({ place }) => names.has(place))
    .map((arc) => ({ ...arc, multiplicity: count(arc.multiplicity, 1, varies, ends(arc)) }))
    .filter(({ multiplicity }) => multiplicity !== '0');
  return { ...model, places, arcs };
}

/** Of all that a net says of its behaviour, to tell whether another tool has changed it. */
export function digestOf(net: Tag): string {
  const describe = ({ name, content, children }: Tag): string => {
    const parts = children.filter((inner) => inner.name !== 'graphics' && !isOwnLabel(inner)).map(describe);
    return JSON.stringify([name, Object.entries(content).sort()]) + `(${parts.join()})`;
  };
  return digest(
    net.children
      .filter((part) => part.name !== 'name' && !isOwnLabel(part))
      .map(describe)
      .join(),
  );
}

function structureOf({ places, transitions, arcs }: Model): string {
  const names = new Map([...places, ...transitions].map(({ id, name }) => [id, tidyName(name)]));
  const facts = [
    ...places.map(({ id, initial }) => [names.get(id), initial]),
    ...transitions.map(({ id }) => [names.get(id)]),
    ...arcs.map((arc) => [arc.kind, names.get(arc.place), names.get(arc.transition), arc.multiplicity]),
  ];
  return String(facts.map((fact) => JSON.stringify(fact)).sort());
}

/** Of the transitions whose timing was written for other tools to see. */
function hasSameTiming(stored: Model, read: Model): boolean {
  const constant = constantsOf(stored);
  const labelOf = (transition: Transition): string | undefined =>
    JSON.stringify(stochasticLabel({ ...transition, priority: '0' }, constant));
  const labels = new Map(read.transitions.map((transition) => [transition.name, labelOf(transition)]));
  return stored.transitions.every(
    (transition) =>
      !stochasticLabel(transition, constant) || labelOf(transition) === labels.get(tidyName(transition.name)),
  );
}

function notesOnMoves(written: Model, read: Model): Notes {
  const notes = new Notes();
  const positions = new Map([...read.places, ...read.transitions].map(({ name, position }) => [name, position]));
  for (const { name, position } of [...written.places, ...written.transitions])
    if (distance(position, positions.get(tidyName(name))!) > 1) notes.add('Put back where SPN Studio drew them', name);
  return notes;
}

/** Takes the model that we stored in the file, unless another tool has since changed the net around it. */
export function restoreOwnModel(net: Tag, read: ForeignNet): ForeignNet {
  const stored = net.children.find(isOwnLabel);
  if (!stored) return read;
  try {
    // Version 1 of the label holds the text itself.
    const model = parseModel((child(stored, 'model') ?? stored).text);
    const summary = child(stored, 'digest');
    const found = withFoundValues(model, JSON.parse(child(stored, 'values')?.text ?? '{}'));
    const written = summary ? found : unfoldedModel(found);
    const bounds = new Map<number, number>(JSON.parse(child(stored, 'bounds')?.text ?? '[]'));
    const plain = translateDrawing(summary ? written : withComplements(plainNet(written), bounds), MARGIN);
    const isUnchanged = summary
      ? JSON.parse(summary.text) === digestOf(net)
      : structureOf(plain) === structureOf(read.model) && hasSameTiming(written, read.model);
    if (isUnchanged)
      return { model, notes: notesOnMoves(plain, read.model), nets: read.nets, unplaced: new Set(), fitted: true };
    read.notes.warn(
      'The net was changed after SPN Studio wrote it, so the parameters, guards and measures stored with it are dropped',
    );
  } catch (error) {
    read.notes.warn("Dropped SPN Studio's own data", describeError(error).message.replace(/\.$/, ''));
  }
  return read;
}
