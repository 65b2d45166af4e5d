import { KEYWORDS } from '../../lang/c/lexer.ts';
import { findNames } from '../../lang/c/names.ts';
import { CONSTANTS } from '../../lang/expression/maths.ts';
import type { NameKind } from '../../lang/expression/print.ts';
import { isIdentifier } from '../../lang/expression/syntax.ts';
import { ColourTable, hasColours } from '../colours.ts';
import { TIME } from '../distributions.ts';
import { expressionFields } from '../expressions.ts';
import { ANALYSIS_TIME } from '../measure-lines.ts';
import { tryEvaluateParameters } from '../parameters.ts';
import type { Submodel } from '../schema.ts';
import { renameInStudies } from '../study-references.ts';
import { findElement, plain, type Element } from './elements.ts';
import { rewriteReferences, usesIn } from './references.ts';

type NamedElement = Extract<Element, { kind: NameKind }>;

export function findNamed(model: Submodel, id: string): NamedElement | undefined {
  const element = findElement(model, id);
  return element?.kind === 'arc' || element?.kind === 'annotation' ? undefined : element;
}

export const nameOf = ({ kind, item }: NamedElement): string => (kind === 'measure' ? item.label : item.name);

export const colourTableOf = (model: Submodel): ColourTable =>
  new ColourTable(model, tryEvaluateParameters(model.parameters).values);

/**
 * The names with which one of this kind must not clash. Places, transitions and subnets share theirs, and parameters
 * share theirs with classes, colours and variables.
 */
export function namesBeside(draft: Submodel, kind: NameKind): Set<string> {
  const model = plain(draft);
  if (kind === 'measure') return new Set(model.measures.map(({ label }) => label));
  if (kind === 'parameter' && hasColours(model)) return new Set(colourTableOf(model).names);
  const named = kind === 'parameter' ? model.parameters : [...model.places, ...model.transitions, ...model.subnets];
  return new Set(named.map(({ name }) => name));
}

/** `wanted` if it is free, or else with the next free number at its end: `queue2`, `p07`. */
export function unusedName(wanted: string, taken: ReadonlySet<string>): string {
  const digits = /\d{1,9}$/.exec(wanted)?.[0] ?? '';
  const stem = wanted.slice(0, wanted.length - digits.length);
  let name = wanted;
  for (let n = Number(digits || 1) + 1; taken.has(name); n++) name = stem + String(n).padStart(digits.length, '0');
  return name;
}

/** A name for a new element. It avoids names that expressions still mention, so that none changes meaning unseen. */
export function freshName(model: Submodel, kind: NameKind, wanted: string): string {
  const taken = namesBeside(model, kind);
  for (const use of usesIn(model)) if (use.kind === kind) taken.add(use.name);
  return unusedName(wanted, taken);
}

/** Why an element cannot take a name, if it cannot. */
export function nameProblem(model: Submodel, id: string, name: string): string | undefined {
  const element = findNamed(model, id);
  if (!element) return 'This has no name to change.';
  if (name === nameOf(element)) return undefined;
  if (name.trim() === '') return 'A name cannot be blank.';
  if (namesBeside(model, element.kind).has(name)) return `The name "${name}" is already in use.`;
  if (element.kind !== 'parameter') return undefined;
  if (!isIdentifier(name)) return 'Use letters, digits and _, and do not start with a digit.';
  if (CONSTANTS.has(name)) return `"${name}" is a built-in constant.`;
  if (name === TIME && expressionFields(plain(model)).some(({ scope }) => scope === 'density'))
    return `"${name}" is the time in this model's densities.`;
  if (
    name === ANALYSIS_TIME &&
    usesIn(model).some((use) => use.owner.kind === 'measure' && use.kind === 'parameter' && use.name === name)
  )
    return `"${name}" is the time of the analysis in this model's measures.`;
  if (KEYWORDS.has(name)) return `"${name}" is a keyword of C.`;
  const inCode = new Set(findNames(model.code).flatMap((token) => (token.kind === 'identifier' ? token.name : [])));
  return inCode.has(name) && inCode.has(element.item.name) ? `The code section already uses "${name}".` : undefined;
}

/**
 * Renames a place, transition, subnet, parameter or measure, and whatever refers to it. If `nameProblem` objects, nothing
 * changes and the result is false.
 */
export function rename(draft: Submodel, id: string, name: string): boolean {
  const element = findNamed(draft, id);
  if (!element || nameProblem(draft, id, name) !== undefined) return false;
  const old = nameOf(element);
  if (old === name) return true;
  if (element.kind === 'measure') element.item.label = name;
  else element.item.name = name;
  rewriteReferences(draft, (kind, used) => (kind === element.kind && used === old ? name : undefined));
  renameInStudies(draft, element.kind, old, name);
  return true;
}
