import { produce } from 'immer';
import type { NameKind } from '../../lang/expression/print.ts';
import type { Submodel } from '../schema.ts';
import { renameInStudies } from '../study-references.ts';
import { LISTS, pick, plain } from './elements.ts';
import { pinEmptiedFrames, withMembers } from './membership.ts';
import { usesIn, type Use } from './references.ts';

/** The ids with those of what the subnets among them hold, and of the arcs that would be left hanging. */
function withArcs(model: Submodel, ids: Iterable<string>): Set<string> {
  const removed = withMembers(model, ids);
  for (const arc of model.arcs) if (removed.has(arc.place) || removed.has(arc.transition)) removed.add(arc.id);
  return removed;
}

/** Deletes elements of any kind, with their arcs. Expressions that name them stay as they are, to be put right. */
export function remove(draft: Submodel, ids: Iterable<string>): void {
  const before = plain(draft);
  const removed = withArcs(before, ids);
  for (const transition of pick(draft.transitions, ({ affected }) => affected.some(({ by }) => removed.has(by)))) {
    transition.affected = transition.affected.filter(({ by }) => !removed.has(by));
  }
  for (const key of LISTS) {
    const list: { id: string }[] = plain(draft[key]);
    const kept = list.filter(({ id }) => !removed.has(id));
    if (kept.length < list.length) Object.assign(draft, { [key]: kept });
  }
  pinEmptiedFrames(draft, before);
}

/** Studies, plots and sources hold bare names. Whichever a trial rename changes uses the name. */
function usesInStudies(model: Submodel, kind: NameKind, name: string): Use[] {
  const tried = produce(model, (draft) => renameInStudies(draft, kind, name, `${name}'`));
  const changed = <Item>(before: Item[], after: Item[]): Item[] => before.filter((item, i) => item !== after[i]);
  const use = (owner: Use['owner'], field: string): Use => ({ kind, name, owner, field });
  return [
    ...changed(model.studies, tried.studies).map(({ id, title }) => use({ kind: 'study', id }, `study "${title}"`)),
    ...changed(model.plots, tried.plots).map(({ id, title }) => use({ kind: 'study', id }, `plot "${title}"`)),
    ...changed(model.parameters, tried.parameters).map(({ id }) => use({ kind: 'parameter', id }, 'source')),
  ];
}

/** The uses that deleting these elements would leave without a meaning. With `dissolves`, subnets leave what they hold. */
export function breakageOf(model: Submodel, ids: Iterable<string>, dissolves = false): Use[] {
  const removed = dissolves ? new Set(ids) : withArcs(model, ids);
  const gone = (list: { id: string; name: string }[]): Set<string> =>
    new Set(list.filter(({ id }) => removed.has(id)).map(({ name }) => name));
  const names = {
    subnet: gone(model.subnets),
    place: gone(model.places),
    transition: gone(model.transitions),
    parameter: gone(model.parameters),
    measure: gone(model.measures.map(({ id, label }) => ({ id, name: label }))),
  };
  const ofColours = gone([...model.colourClasses, ...model.colourVariables]);
  const inExpressions = usesIn(model).filter(
    ({ kind, name, owner }) =>
      names[kind].has(name) || (kind === 'parameter' && owner.kind !== 'code' && ofColours.has(name)),
  );
  const inStudies = (Object.keys(names) as NameKind[]).flatMap((kind) =>
    [...names[kind]].flatMap((name) => usesInStudies(model, kind, name)),
  );
  return [...inExpressions, ...inStudies].filter(({ owner }) => !removed.has(owner.id));
}
