import { digest } from '../lang/digest.ts';
import type { Model, Place, Subnet } from '../model/schema.ts';
import type { Study } from '../model/study-schema.ts';

const COSMETIC = new Set([
  'position',
  'labelOffset',
  'rotation',
  'points',
  'smooth',
  'slider',
  'description',
  'title',
  'version',
  'reference',
  'notes',
  'importWarnings',
  'studies',
  'plots',
  'annotations',
  'display',
]);

// An edit keeps the identity of the parts that it leaves alone, so each is written once.
const written = new WeakMap<object, string>();

function meaningOf(key: string, value: unknown): unknown {
  if (typeof value === 'object' && value !== null && 'position' in value) {
    // Undo puts a deleted key back last, so that is where these always go.
    const { subnet, domain, ...rest } = value as Place;
    return { ...rest, subnet, domain };
  }
  if (key !== 'subnets' || !Array.isArray(value)) return COSMETIC.has(key) ? undefined : value;
  // Stored results of models without subnets keep their fingerprints.
  return value.length > 0 ? value.map(({ id, name, count, parent }: Subnet) => [id, name, count, parent]) : undefined;
}

function write(part: unknown): string {
  if (typeof part !== 'object' || part === null) return JSON.stringify(part) ?? '';
  const text = written.get(part) ?? digest(JSON.stringify(part, meaningOf));
  if (Object.isFrozen(part)) written.set(part, text);
  return text;
}

/** Changes with anything that bears on a model's results, other than the values of its parameters. */
export function shapeFingerprint(model: Model): string {
  const parameters = model.parameters.map((parameter) => ({ ...parameter, value: '' }));
  const [colourClasses, colourVariables] = [model.colourClasses, model.colourVariables].map((list) =>
    list.length > 0 ? list : undefined,
  );
  const parts = { ...model, parameters, colourClasses, colourVariables, subnets: meaningOf('subnets', model.subnets) };
  const meaningful = Object.entries(parts).filter(([key, part]) => !COSMETIC.has(key) && part !== undefined);
  return digest(
    meaningful
      .map(([key, part]) => key + write(part))
      .sort()
      .join(),
  );
}

/** Changes with anything that bears on a model's results. Moving a node or writing a note does not change it. */
export function fingerprint(model: Model): string {
  return shapeFingerprint(model) + write(model.parameters);
}

export function studyFingerprint(model: Model, study: Study): string {
  return fingerprint(model) + digest(JSON.stringify({ ...study, title: '' }));
}
