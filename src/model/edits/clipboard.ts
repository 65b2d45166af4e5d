import { NAME } from '../../lang/expression/syntax.ts';
import { findNames } from '../../lang/c/names.ts';
import { isMathFunction } from '../../lang/expression/maths.ts';
import type { Point } from '../drawing-schema.ts';
import { expressionFields } from '../expressions.ts';
import { createModel, type Model, type Submodel } from '../schema.ts';
import { move, withContents } from './arrange.ts';
import { LISTS, drawnIds, idMaker, plain } from './elements.ts';
import { outermost } from './membership.ts';
import { namesBeside, unusedName } from './names.ts';
import { rewriteReferences, usesIn } from './references.ts';

const CALLED = new RegExp(String.raw`${NAME}(?=\s*\((?!\s*"))`, 'gu');

const DECLARATIONS = ['parameters', 'colourClasses', 'colourVariables'] as const;

/** Leaves the parameters, classes and variables that a model's elements read, directly or through others. */
function keepNeededDeclarations(model: Submodel): void {
  const declared = DECLARATIONS.flatMap((list): { id: string; name: string }[] => model[list]);
  const ownerKinds = ['parameter', 'colourClass', 'colourVariable'];
  const uses = usesIn(model).filter(({ kind }) => kind === 'parameter');
  const needed = new Set(uses.filter(({ owner }) => !ownerKinds.includes(owner.kind)).map(({ name }) => name));
  for (const name of needed) {
    const id = declared.find((one) => one.name === name)?.id;
    for (const use of uses) if (use.owner.id === id) needed.add(use.name);
  }
  for (const list of DECLARATIONS) Object.assign(model, { [list]: model[list].filter(({ name }) => needed.has(name)) });
}

/** Whether an expression of the model calls a function that the code mentions. */
function callsInto(model: Submodel, code: string): boolean {
  const mentioned = new Set(findNames(code).map(({ name }) => name));
  const called = expressionFields(model).flatMap(({ text }) => text.match(CALLED) ?? []);
  return called.some((name) => mentioned.has(name) && !isMathFunction(name));
}

/** As `copy`, but each element still names its subnet, chosen or not. */
function extract(model: Submodel, ids: readonly string[]): Model {
  const chosen = new Set(withContents(model, ids));
  const isChosen = ({ id }: { id: string }): boolean => chosen.has(id);
  const part = createModel({
    title: model.title,
    parameters: model.parameters,
    colourClasses: model.colourClasses,
    colourVariables: model.colourVariables,
    subnets: model.subnets.filter(isChosen),
    places: model.places.filter(isChosen),
    transitions: model.transitions.filter(isChosen),
    arcs: model.arcs.filter(({ place, transition }) => chosen.has(place) && chosen.has(transition)),
    annotations: model.annotations.filter(isChosen),
  });
  for (const transition of part.transitions)
    transition.affected = transition.affected.filter(({ by }) => chosen.has(by));
  if (callsInto(part, model.code)) part.code = model.code;
  keepNeededDeclarations(part);
  return part;
}

/** A model of the chosen elements alone, with the arcs between them, and the parameters and code that they need. */
export function copy(model: Submodel, ids: readonly string[]): Model {
  const part = extract(model, ids);
  const copied = new Set<string | undefined>(part.subnets.map(({ id }) => id));
  for (const node of [...part.places, ...part.transitions]) if (!copied.has(node.subnet)) delete node.subnet;
  for (const subnet of part.subnets) if (!copied.has(subnet.parent)) delete subnet.parent;
  return part;
}

function giveFreshIds(part: Submodel, nextId: () => string): void {
  const fresh = new Map<string, string>();
  for (const item of [...part.places, ...part.transitions, ...part.arcs, ...part.subnets, ...part.annotations]) {
    const id = nextId();
    fresh.set(item.id, id);
    item.id = id;
  }
  for (const item of [...part.parameters, ...part.colourClasses, ...part.colourVariables, ...part.measures])
    item.id = nextId();
  const follow = (id: string): string => fresh.get(id) ?? id;
  for (const arc of part.arcs) Object.assign(arc, { place: follow(arc.place), transition: follow(arc.transition) });
  for (const entry of part.transitions.flatMap(({ affected }) => affected)) entry.by = follow(entry.by);
  for (const node of [...part.places, ...part.transitions])
    if (node.subnet !== undefined) node.subnet = follow(node.subnet);
  for (const subnet of part.subnets) if (subnet.parent !== undefined) subnet.parent = follow(subnet.parent);
}

/** Only names that clash are changed. References among the pasted elements follow. */
function giveFreshNames(part: Submodel, inUse: ReadonlySet<string>): void {
  // A new name must not capture a reference to something that was not copied.
  const mentioned = usesIn(part).flatMap(({ kind, name }) => (kind === 'parameter' ? [] : name));
  const taken = new Set([...inUse, ...namesBeside(part, 'place'), ...mentioned]);
  const fresh = new Map<string, string>();
  for (const node of [...part.places, ...part.transitions, ...part.subnets].filter(({ name }) => inUse.has(name))) {
    const name = unusedName(node.name, taken);
    taken.add(name);
    fresh.set(node.name, name);
    node.name = name;
  }
  rewriteReferences(part, (kind, name) => (kind === 'parameter' || kind === 'measure' ? undefined : fresh.get(name)));
}

/** A declaration whose name means another kind of thing here, or a variable of another class, takes a new name. */
function renameClashes(part: Submodel, draft: Submodel, known: ReadonlySet<string>): void {
  const taken = new Set([...known, ...namesBeside(part, 'parameter')]);
  // Classes come before the variables, whose domains follow them.
  for (const list of DECLARATIONS)
    for (const brought of part[list].filter(({ name }) => known.has(name))) {
      const own: { name: string; domain?: string }[] = draft[list];
      const { name: old, domain }: (typeof own)[number] = brought;
      if (own.some((one) => one.name === old && one.domain?.trim() === domain?.trim())) continue;
      taken.add((brought.name = unusedName(old, taken)));
      rewriteReferences(
        part,
        (kind, name) => (kind === 'parameter' && name === old ? brought.name : undefined),
        list !== 'parameters',
      );
    }
}

/**
 * Adds a part, which it uses up, moved by `offset`, with any declarations that the model lacks, and the code if it has
 * none. Returns the new ids, without those inside a new subnet.
 */
export function addPart(draft: Submodel, part: Submodel, offset: Point): string[] {
  const known = namesBeside(draft, 'parameter');
  renameClashes(part, draft, known);
  for (const list of DECLARATIONS) Object.assign(part, { [list]: part[list].filter(({ name }) => !known.has(name)) });
  giveFreshIds(part, idMaker(draft));
  giveFreshNames(part, namesBeside(draft, 'place'));
  move(part, drawnIds(part), offset);
  for (const list of LISTS) {
    for (const item of part[list]) (draft[list] as unknown[]).push(item);
  }
  if (draft.code.trim() === '') draft.code = part.code;
  const outer = new Set(outermost(part, drawnIds(part)));
  for (const { id, place, transition } of part.arcs) if (!outer.has(place) && !outer.has(transition)) outer.delete(id);
  return [...outer];
}

/** What a paste brings. The measures that feed a parameter stay behind. */
export function pastedPart(copied: Submodel): Model {
  const parameters = copied.parameters.map(({ source: _, ...parameter }) => parameter);
  return copy({ ...copied, parameters }, drawnIds(copied));
}

export function paste(draft: Submodel, copied: Submodel, offset: Point): string[] {
  return addPart(draft, pastedPart(copied), offset);
}

/** The copies are in the same subnets as their originals. */
export function duplicate(draft: Submodel, ids: readonly string[], offset: Point): string[] {
  return addPart(draft, extract(plain(draft), ids), offset);
}
