// Edits of classes of colours and of variables. `remove` and `breakageOf` take their ids as they do any other.
import { isIdentifier } from '../../lang/expression/syntax.ts';
import { hasColours, isColoured, isReservedForColours } from '../colours.ts';
import type { Submodel } from '../schema.ts';
import { byId, freshId, plain } from './elements.ts';
import { freshName, namesBeside, unusedName } from './names.ts';
import { rewriteReferences, usesIn } from './references.ts';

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

/** The names of the places that have a domain, and of the transitions that have variables. */
export function colouredNodes(model: Submodel): Set<string> {
  if (!hasColours(model)) return new Set();
  const variables = new Set(model.colourVariables.map(({ name }) => name));
  const readers = new Set(
    usesIn(model).flatMap(({ kind, name, owner }) => (kind === 'parameter' && variables.has(name) ? owner.id : [])),
  );
  for (const { id, transition } of model.arcs) if (readers.has(id)) readers.add(transition);
  return new Set(
    [...model.places.filter(isColoured), ...model.transitions.filter(({ id }) => readers.has(id))].map(
      ({ name }) => name,
    ),
  );
}
