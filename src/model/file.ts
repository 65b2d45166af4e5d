import type * as z from 'zod';
import { ModelError } from '../lang/model-error.ts';
import { migrate, type StoredModel } from './migrations.ts';
import { FORMAT, FORMAT_VERSION, modelSchema, type Model, type Submodel } from './schema.ts';
import { subnetInsideItself } from './subnets.ts';

const LINE_WIDTH = 240;

const unreadable = (message: string): ModelError => new ModelError(message, { code: 'unreadable-file' });
const damaged = (cause: string): ModelError => unreadable(`The file is damaged: ${cause}.`);

/** Reads the text of a `.spn.json` file. Nothing that it cannot read is dropped: it refuses instead. */
export function parseModel(text: string): Model {
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    if (text.trim() === '') throw damaged('it is empty');
    throw damaged(`it is not valid JSON (${(error as Error).message.replace(/\s+/g, ' ')})`);
  }
  return restoreModel(stored);
}

/** Validates and migrates what `storeModel` gave, in this release or an earlier one. */
export function restoreModel(stored: unknown): Model {
  const { format, formatVersion, ...content } = (stored ?? {}) as StoredModel;
  if (format !== FORMAT) throw unreadable(`This is not an SPN Studio model: it lacks "format": "${FORMAT}".`);
  if (typeof formatVersion !== 'number' || !Number.isInteger(formatVersion) || formatVersion < 1)
    throw damaged('its "formatVersion" is not a positive whole number');
  if (formatVersion > FORMAT_VERSION)
    throw unreadable(
      `This model was saved by a newer SPN Studio (format ${formatVersion}; this one reads up to ${FORMAT_VERSION}). Update SPN Studio to open it.`,
    );

  const parsed = modelSchema.safeParse(migrate(content, formatVersion));
  if (!parsed.success) throw damaged(parsed.error.issues.slice(0, 3).map(describeIssue).join('; '));
  for (const model of [parsed.data, ...parsed.data.submodels.map((submodel) => submodel.model)]) checkIds(model);
  return parsed.data;
}

/**
 * The model as versioned plain data. Every field is written, so that a later change of a default cannot alter it,
 * except that a model without subnets or colours does not mention them.
 */
export function storeModel(model: Model): StoredModel {
  const whole = modelSchema.parse(model);
  const parts: Partial<Submodel>[] = [whole, ...whole.submodels.map((submodel) => submodel.model)];
  for (const part of parts)
    for (const key of ['subnets', 'colourClasses', 'colourVariables'] as const)
      if (part[key]?.length === 0) delete part[key];
  return { format: FORMAT, formatVersion: FORMAT_VERSION, ...whole };
}

/** Keys come in the schema's order, and a small element takes one line, so that files diff well. */
export function serializeModel(model: Model): string {
  return `${writeJson(storeModel(model), '')}\n`;
}

function writeJson(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    const items = value.map((item) => writeJson(item, inner));
    const isShort = items.length === 0 || (indent.length > 2 && items.join().length < LINE_WIDTH / 2);
    return isShort ? `[${items.join(', ')}]` : `[\n${inner}${items.join(`,\n${inner}`)}\n${indent}]`;
  }
  const entries = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}: ${writeJson(item, inner)}`);
  const line = `{${entries.join(', ')}}`;
  return line.length <= LINE_WIDTH && !line.includes('\n')
    ? line
    : `{\n${inner}${entries.join(`,\n${inner}`)}\n${indent}}`;
}

function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const where = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return where === '' ? message : `at ${where.slice(1)}, ${message}`;
}

function checkIds(model: Submodel): void {
  const { subnets, places, transitions, arcs, annotations, parameters, measures } = model;
  const drawn = [...subnets, ...places, ...transitions, ...arcs, ...annotations];
  for (const elements of [drawn, parameters, measures, [...model.colourClasses, ...model.colourVariables]]) {
    const seen = new Set<string>();
    for (const { id } of elements) {
      if (seen.has(id)) throw damaged(`two elements have the id "${id}"`);
      seen.add(id);
    }
  }
  const idsOf = (elements: { id: string }[]): Set<string> => new Set(elements.map(({ id }) => id));
  const ids = { subnet: idsOf(subnets), place: idsOf(places), transition: idsOf(transitions) };
  const check = (user: string, kind: keyof typeof ids, id?: string): void => {
    if (id !== undefined && !ids[kind].has(id))
      throw damaged(`${user} refers to the ${kind} "${id}", which is not there`);
  };
  for (const arc of arcs) {
    check(`arc "${arc.id}"`, 'place', arc.place);
    check(`arc "${arc.id}"`, 'transition', arc.transition);
  }
  for (const { name, affected } of transitions)
    for (const { by } of affected) check(`transition "${name}"`, 'transition', by);
  for (const { name, subnet } of places) check(`place "${name}"`, 'subnet', subnet);
  for (const { name, subnet } of transitions) check(`transition "${name}"`, 'subnet', subnet);
  for (const { name, parent } of subnets) check(`subnet "${name}"`, 'subnet', parent);
  const circular = subnetInsideItself(subnets);
  if (circular) throw damaged(`subnet "${circular.name}" lies inside itself`);
}
