import type { Submodel } from '../schema.ts';
import { ELEMENT_KINDS, LIST_OF, pick, plain } from './elements.ts';
import { type Use, usesIn } from './references.ts';

/** The ids with those of the arcs that would be left hanging. */
function withArcs(model: Submodel, ids: Iterable<string>): Set<string> {
  const doomed = new Set(ids);
  for (const arc of model.arcs) if (doomed.has(arc.place) || doomed.has(arc.transition)) doomed.add(arc.id);
  return doomed;
}

/** Deletes elements of any kind, with their arcs. Expressions that name them stay as they are, to be put right. */
export function remove(draft: Submodel, ids: Iterable<string>): void {
  const doomed = withArcs(plain(draft), ids);
  for (const transition of pick(draft.transitions, ({ affected }) => affected.some(({ by }) => doomed.has(by)))) {
    transition.affected = transition.affected.filter(({ by }) => !doomed.has(by));
  }
  for (const kind of ELEMENT_KINDS) {
    const list: { id: string }[] = plain(draft[LIST_OF[kind]]);
    const kept = list.filter(({ id }) => !doomed.has(id));
    if (kept.length < list.length) Object.assign(draft, { [LIST_OF[kind]]: kept });
  }
}

/** The uses that deleting these elements would leave without a meaning. */
export function breakageOf(model: Submodel, ids: Iterable<string>): Use[] {
  const doomed = withArcs(model, ids);
  const gone = (list: { id: string; name: string }[]): Set<string> =>
    new Set(list.filter(({ id }) => doomed.has(id)).map(({ name }) => name));
  const names = {
    place: gone(model.places),
    transition: gone(model.transitions),
    parameter: gone(model.parameters),
    measure: gone(model.measures.map(({ id, label }) => ({ id, name: label }))),
  };
  return usesIn(model).filter(({ kind, name, owner }) => names[kind].has(name) && !doomed.has(owner.id));
}
