import { current, isDraft } from 'immer';
import type { Annotation } from '../drawing-schema.ts';
import type { Arc, Parameter, Place, StoredMeasure, Submodel, Subnet, Transition } from '../schema.ts';

export type Element =
  | { kind: 'place'; item: Place }
  | { kind: 'transition'; item: Transition }
  | { kind: 'arc'; item: Arc }
  | { kind: 'subnet'; item: Subnet }
  | { kind: 'annotation'; item: Annotation }
  | { kind: 'parameter'; item: Parameter }
  | { kind: 'measure'; item: StoredMeasure };

type ElementKind = Element['kind'];

export const LIST_OF = {
  place: 'places',
  transition: 'transitions',
  arc: 'arcs',
  subnet: 'subnets',
  annotation: 'annotations',
  parameter: 'parameters',
  measure: 'measures',
} as const satisfies Record<ElementKind, keyof Submodel>;

/** Every list whose items have ids, other than studies and plots. */
export const LISTS = [...Object.values(LIST_OF), 'colourClasses', 'colourVariables'] as const;

export const ELEMENT_KINDS = Object.keys(LIST_OF) as ElementKind[];

/** A draft's present state, for reading. Reading through a draft would make a proxy of every element. */
export function plain<Value>(value: Value): Value {
  return isDraft(value) ? (current(value as object) as Value) : value;
}

/** The items that pass a test, as drafts if the list is one. */
export function pick<Item>(list: Item[], test: (item: Item) => boolean): Item[] {
  const picked: Item[] = [];
  plain(list).forEach((item, index) => test(item) && picked.push(list[index]));
  return picked;
}

export function byId<Item extends { id: string }>(list: Item[], id: string): Item | undefined {
  return list[plain(list).findIndex((item) => item.id === id)];
}

export function findElement(model: Submodel, id: string): Element | undefined {
  for (const kind of ELEMENT_KINDS) {
    const item = byId<Element['item']>(model[LIST_OF[kind]], id);
    if (item) return { kind, item } as Element;
  }
  return undefined;
}

/** A class of colours or a variable. */
export function findDeclaration(model: Submodel, id: string): { name: string } | undefined {
  return byId(model.colourClasses, id) ?? byId(model.colourVariables, id);
}

/** The ids of everything on the canvas. */
export function drawnIds({ places, transitions, arcs, subnets, annotations }: Submodel): string[] {
  return [...places, ...transitions, ...arcs, ...subnets, ...annotations].map(({ id }) => id);
}

/** Gives ids that nothing in the model has, a new one at each call. */
export function idMaker(draft: Submodel): () => string {
  const model = plain(draft);
  let last = 0;
  for (const list of [...LISTS.map((key) => model[key]), model.studies, model.plots]) {
    for (const { id } of list) if (/^e\d{1,15}$/.test(id)) last = Math.max(last, Number(id.slice(1)));
  }
  return () => `e${++last}`;
}

export const freshId = (model: Submodel): string => idMaker(model)();

/** The ids of the nodes at which an arc starts and ends. */
export function endsOf({ kind, place, transition }: Arc): [tail: string, head: string] {
  return kind === 'output' ? [transition, place] : [place, transition];
}

/** What an element is called in lists: its name, or `p0 → t1` for an arc. */
export function titleOf(model: Submodel, { kind, item }: Element): string {
  if (kind === 'measure') return item.label;
  if (kind === 'annotation') return item.text.trim().split('\n')[0] || (item.kind === 'note' ? 'Note' : 'Frame');
  if (kind !== 'arc') return item.name;
  const [place, transition] = [byId(model.places, item.place)?.name, byId(model.transitions, item.transition)?.name];
  return arcTitle(item, place ?? '?', transition ?? '?');
}

export function arcTitle({ kind }: Arc, place: string, transition: string): string {
  if (kind === 'output') return `${transition} → ${place}`;
  return `${place} ${kind === 'input' ? '→' : '⊸'} ${transition}`;
}
