import type { SimpleClass } from '../colours.ts';
import type { Submodel } from '../schema.ts';
import { byId, plain } from './elements.ts';
import { colourTableOf } from './names.ts';
import { rewriteReferences } from './references.ts';

/** After a class's definition was changed from `former`, what named a colour that is gone names the new one in its position. */
export function followColours(draft: Submodel, id: string, former: string): void {
  const model = plain(draft);
  const colourClasses = model.colourClasses.map((one) => (one.id === id ? { ...one, definition: former } : one));
  const tables = [{ ...model, colourClasses }, model].map(colourTableOf);
  const name = byId(model.colourClasses, id)?.name;
  const [before, after] = tables.map(({ simpleClasses }) => simpleClasses.find((one) => one.name === name));
  if (!before || !after || tables.some(({ errors }) => errors.length > 0)) return;
  const [known, kept] = tables.map(({ names }) => new Set(names));
  const renamed = new Map<string, string>();
  for (const namesIn of [
    ({ colours }: SimpleClass) => colours,
    ({ subclasses }: SimpleClass) => [...subclasses.keys()],
  ]) {
    const [old, fresh] = [before, after].map(namesIn);
    if (old.length === fresh.length)
      old.forEach((one, at) => kept.has(one) || known.has(fresh[at]) || renamed.set(one, fresh[at]));
  }
  if (renamed.size > 0)
    rewriteReferences(draft, (kind, used) => (kind === 'parameter' ? renamed.get(used) : undefined), true);
}
