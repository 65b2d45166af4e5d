// Edits of classes of colours and of variables. `remove` and `breakageOf` take their ids as they do any other.
import { isIdentifier } from '../../lang/expression/syntax.ts';
import { namesOf } from '../check-expression.ts';
import { isReservedForColours, type SimpleClass } from '../colours.ts';
import type { Submodel } from '../schema.ts';
import { byId, freshId, plain } from './elements.ts';
import { freshName, namesBeside, unusedName } from './names.ts';
import { rewriteReferences } from './references.ts';

/** Returns its id. */
export function addColourClass(draft: Submodel, wanted = 'C', definition?: string): string {
  const [id, name] = [freshId(draft), freshName(draft, 'parameter', wanted)];
  const taken = namesBeside(draft, 'parameter').add(name);
  let prefix = name.toLowerCase();
  while ([1, 2].some((number) => taken.has(prefix + number))) prefix += '_';
  draft.colourClasses.push({ id, name, definition: definition ?? `${prefix}{1..2}` });
  return id;
}

/** Returns its id. Without a domain, it ranges over the last class that is no product. */
export function addColourVariable(draft: Submodel, wanted = 'x', domain?: string): string {
  const { colourClasses, subnets } = plain(draft);
  const taken = new Set([...namesBeside(draft, 'parameter'), ...subnets.map(({ name }) => name)]);
  const last = colourClasses.findLast(({ definition }) => definition.includes('{'));
  const id = freshId(draft);
  draft.colourVariables.push({ id, name: unusedName(wanted, taken), domain: domain ?? last?.name ?? '' });
  return id;
}

/** Why a class or a variable cannot take a name, if it cannot. */
export function colourNameProblem(model: Submodel, id: string, name: string): string | undefined {
  const variable = byId(model.colourVariables, id);
  if (name === (variable ?? byId(model.colourClasses, id))?.name) return undefined;
  if (!isIdentifier(name)) return 'Use letters, digits and _, and do not start with a digit.';
  if (isReservedForColours(name)) return `"${name}" is a reserved word.`;
  const isTaken =
    namesBeside(model, 'parameter').has(name) || (variable && model.subnets.some((one) => one.name === name));
  return isTaken ? `The name "${name}" is already in use.` : undefined;
}

/** Renames a class or a variable, and whatever refers to it. If `colourNameProblem` objects, the result is false. */
export function renameColourDeclaration(draft: Submodel, id: string, name: string): boolean {
  const declared = byId(draft.colourVariables, id) ?? byId(draft.colourClasses, id);
  if (!declared || colourNameProblem(draft, id, name) !== undefined) return false;
  const old = declared.name;
  declared.name = name;
  rewriteReferences(draft, (kind, used) => (kind === 'parameter' && used === old ? name : undefined), true);
  return true;
}

/** After a class's definition was changed from `former`, what named a colour that is gone names the new one in its position. */
export function followColours(draft: Submodel, id: string, former: string): void {
  const model = plain(draft);
  const colourClasses = model.colourClasses.map((one) => (one.id === id ? { ...one, definition: former } : one));
  const tables = [{ ...model, colourClasses }, model].map((one) => namesOf(one).colours());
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
