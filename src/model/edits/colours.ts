// Edits of classes of colours and of variables. `remove` and `breakageOf` take their ids as they do any other.
import { isIdentifier } from '../../lang/expression/syntax.ts';
import { hasColours, isColoured, isReservedForColours, type SimpleClass } from '../colours.ts';
import type { Submodel } from '../schema.ts';
import { byId, freshId, plain } from './elements.ts';
import { colourTableOf, freshName, namesBeside, unusedName } from './names.ts';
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

/** The variables that each transition or its arcs mention, by its id. */
function variablesByTransition(model: Submodel): Map<string, Set<string>> {
  const declared = new Set(model.colourVariables.map(({ name }) => name));
  const transitionOf = new Map(model.arcs.map(({ id, transition }) => [id, transition]));
  const found = new Map(model.transitions.map(({ id }) => [id, new Set<string>()]));
  for (const { kind, name, owner } of usesIn(model))
    if (kind === 'parameter' && declared.has(name)) found.get(transitionOf.get(owner.id) ?? owner.id)?.add(name);
  return found;
}

/** The names of the places that have a domain, and of the transitions that have variables. */
export function colouredNodes(model: Submodel): Set<string> {
  if (!hasColours(model)) return new Set();
  const variables = variablesByTransition(model);
  const nodes = [...model.places.filter(isColoured), ...model.transitions.filter(({ id }) => variables.get(id)!.size)];
  return new Set(nodes.map(({ name }) => name));
}

/** By id, the colours of each place and the bindings of each transition, before the unfolding rules any out. */
export function mostColours(model: Submodel): Map<string, number> {
  const { domains, variables } = colourTableOf(model);
  const sizeOf = (classes: readonly SimpleClass[] = []): number =>
    classes.reduce((product, { colours }) => product * colours.length, 1);
  const sizes = new Map(model.places.map(({ id, name }) => [id, sizeOf(domains.get(name))]));
  for (const [id, names] of variablesByTransition(model))
    sizes.set(id, sizeOf([...names].flatMap((name) => variables.get(name) ?? [])));
  return sizes;
}
