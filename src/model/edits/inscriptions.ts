// Keeps the initial tokens and the arcs of a place in step with its domain.
import { ALL } from '../../lang/expression/colour-calls.ts';
import { parseMultiset } from '../../lang/expression/multiset.ts';
import { attempt } from '../../lang/expression/numbers.ts';
import { NAME } from '../../lang/expression/syntax.ts';
import { isColoured, type Domain } from '../colours.ts';
import type { Arc, Place, Submodel } from '../schema.ts';
import { addColourVariable } from './colours.ts';
import { byId, pick, plain } from './elements.ts';
import { colourTableOf, namesBeside } from './names.ts';

const NAMES = new RegExp(NAME, 'gu');
const WHOLE_PLACE = new RegExp(`^\\s*#${NAME}\\s*$`, 'u');

/** Empty for a place without colours, and undefined while the declarations have an error. */
function domainOf(draft: Submodel, place: Place): Domain | undefined {
  return isColoured(place) ? colourTableOf({ ...plain(draft), places: [place] }).domains.get(place.name) : [];
}

/** The number of tokens in a field, as a factor. Undefined if it is more than a count, or a sum of counted tuples. */
function countIn(text: string, isMultiset: boolean): string | undefined {
  // All that a place holds is written alike with and without colours.
  if (WHOLE_PLACE.test(text)) return undefined;
  let counts = [text.trim()];
  if (isMultiset) {
    const terms = attempt(() => parseMultiset(text));
    if (terms instanceof Error || terms.some((term) => term.sign < 0 || term.guard || term.filter || !term.tuple[0]))
      return undefined;
    if (terms.some(({ tuple }) => tuple.some(({ kind }) => kind === 'binary'))) return undefined;
    counts = terms.map(
      ({ start, tuple }) => text.slice(start, text.lastIndexOf('<', tuple[0].start)).replace(/[\s*]+$/, '') || '1',
    );
  }
  if (counts.every((count) => /^\d*$/.test(count))) return String(counts.reduce((sum, count) => sum + +count, 0));
  const sum = counts.join(' + ');
  return /^(?:\w+|\([^()]*\))$/.test(sum) ? sum : `(${sum})`;
}

/** Whether a multiset names a whole class or subclass, so that its counts are not its number of tokens. */
const namesSet = (text: string, domain: Domain = []): boolean =>
  (text.match(NAMES) ?? []).some(
    (word) =>
      [ALL, 'Subclass'].includes(word) || domain.some(({ name, subclasses }) => name === word || subclasses.has(word)),
  );

const multisetOf = (count: string, tuple: string[]): string =>
  count === '0' || tuple.length === 0 ? count : `${count === '1' ? '' : count}<${tuple.join(', ')}>`;

/**
 * For each component a variable: one that the transition's other arcs have, or else any of the class, or else a new
 * one. An inhibitor arc brings in none, and so is held back by a token of any colour.
 */
function variablesFor(draft: Submodel, { id, kind, transition }: Arc, domain: Domain): string[] {
  const others = plain(draft.arcs).filter((arc) => arc.transition === transition && arc.id !== id);
  const used = others.flatMap(({ multiplicity }) => multiplicity.match(NAMES) ?? []);
  const tuple: string[] = [];
  for (const { name: own } of domain) {
    const free = draft.colourVariables.flatMap(({ name, domain: its }) =>
      its.trim() === own && !tuple.includes(name) ? name : [],
    );
    let variable = used.find((name) => free.includes(name)) ?? (kind === 'inhibitor' ? ALL : free[0]);
    variable ??= byId(draft.colourVariables, addColourVariable(draft, freeLetter(draft), own))!.name;
    tuple.push(variable);
  }
  return tuple;
}

export function freeLetter(draft: Submodel): string {
  const taken = namesBeside(draft, 'parameter');
  return [...'xyzuvw'].find((letter) => !taken.has(letter)) ?? 'x';
}

const isSame = (a: Domain, b?: Domain): boolean =>
  a.length === b?.length && a.every(({ name }, at) => name === b[at].name);

/** Rewrites the multiplicity of an arc that is new, or was at the place `former`, for the domain of its place. */
export function inscribe(draft: Submodel, arc: Arc, former?: Place): void {
  const domain = domainOf(draft, plain(byId(draft.places, arc.place)!));
  const before = former ? domainOf(draft, former) : [];
  if (!domain || isSame(domain, before)) return;
  if (arc.kind !== 'inhibitor' && namesSet(arc.multiplicity, before)) return;
  const count = countIn(arc.multiplicity, !!former && isColoured(former));
  if (count !== undefined) arc.multiplicity = multisetOf(count, variablesFor(draft, arc, domain));
}

/** A blank domain takes the colours away. Tokens take the first colour. What cannot be rewritten stays, with its error. */
export function setDomain(draft: Submodel, ids: readonly string[], text: string): void {
  for (const place of pick(draft.places, ({ id }) => ids.includes(id))) {
    const former = { ...plain(place) };
    if (text === '') delete place.domain;
    else place.domain = text;
    const [domain, before] = [domainOf(draft, plain(place)), domainOf(draft, former)];
    if (!domain || isSame(domain, before)) continue;
    const count = countIn(place.initial, isColoured(former));
    const isOfEach = domain.length > 0 && /^[^<]*<\s*All[\sAl,]*>\s*$/.test(place.initial);
    const tuple = domain.map(({ colours: [first = ALL] }) => (isOfEach ? ALL : first));
    if (count !== undefined && (isOfEach || !namesSet(place.initial, before))) place.initial = multisetOf(count, tuple);
    for (const arc of pick(draft.arcs, (each) => each.place === place.id)) inscribe(draft, arc, former);
  }
}
