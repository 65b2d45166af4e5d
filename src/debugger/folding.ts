// From the flat net back to its drawing, which shows one copy of each subnet at a time.
import type { DrawnNode, Unfolding } from '../engine/net/definition.ts';
import { withoutIndices } from '../model/subnets.ts';

/** The index of the copy that is shown, by the name of its subnet. An absent one is 0. */
export type CopyChoice = ReadonlyMap<string, number>;

/** Copies are known by their number in `Unfolding.copies`. */
export interface ShownSubnet {
  /** The copies inside the shown copy of the parent. */
  siblings: number[];
  /** Undefined where there is none. */
  copy?: number;
}

/** By subnet. An index past the last copy stands for the last. */
export function shownSubnets({ subnets, copies }: Unfolding, choice: CopyChoice): ShownSubnet[] {
  const shown: ShownSubnet[] = [];
  const of = (subnet: number): ShownSubnet => {
    if (subnet < 0) return { siblings: [0], copy: 0 };
    if (shown[subnet]) return shown[subnet];
    const { name, parent, first, count } = subnets[subnet];
    const holder = of(parent).copy;
    const siblings = Array.from({ length: count }, (_, at) => first + at).filter((at) => copies[at].parent === holder);
    return (shown[subnet] = { siblings, copy: siblings[choice.get(name) ?? 0] ?? siblings.at(-1) });
  };
  return subnets.map((_, subnet) => of(subnet));
}

/** The flat indices of the places and transitions that are shown, with all their colours and bindings. */
export function shownNodes(unfolding: Unfolding, choice: CopyChoice): Record<'places' | 'transitions', number[]> {
  const shown = shownSubnets(unfolding, choice);
  const flat = ({ subnet, first, count }: DrawnNode): number[] => {
    const [{ copy }, all] =
      subnet < 0 ? [{ copy: 0 }, { first: 0, count: 1 }] : [shown[subnet], unfolding.subnets[subnet]];
    const width = count / all.count;
    return copy === undefined ? [] : Array.from({ length: width }, (_, at) => first + (copy - all.first) * width + at);
  };
  return { places: unfolding.places.flatMap(flat), transitions: unfolding.transitions.flatMap(flat) };
}

/** The choice, changed so that it shows this copy. */
export function showingCopy({ subnets, copies }: Unfolding, choice: CopyChoice, copy: number): CopyChoice {
  const changed = new Map(choice);
  for (let at = copy; at > 0; at = copies[at].parent) changed.set(subnets[copies[at].subnet].name, copies[at].index);
  return changed;
}

/** `x = gold`, for each variable of a flat transition. */
export function bindingOf({ transitions, transitionOrigins }: Unfolding, transition: number): Map<string, string> {
  const { drawn, colours = [] } = transitionOrigins[transition];
  return new Map(transitions[drawn].colouredBy?.map((variable, at) => [variable, `${variable} = ${colours[at]}`]));
}

/** The copies that hold one of these flat transitions, at any depth. */
export function copiesHolding({ copies, transitionOrigins }: Unfolding, transitions: readonly number[]): Set<number> {
  const holding = new Set<number>();
  for (const t of transitions) for (let at = transitionOrigins[t].copy; at > 0; at = copies[at].parent) holding.add(at);
  return holding;
}

/** How many copies each place and transition in a subnet has, by its drawn name. */
export type CopyCounts = Record<string, number>;

export function copyCounts({ places, transitions }: Unfolding): CopyCounts {
  const replicated = [...places, ...transitions].filter(({ subnet }) => subnet >= 0);
  return Object.fromEntries(replicated.map(({ name, count }) => [name, count]));
}

/** A name that is not of a copy stays as it is. */
export function drawnName(name: string, counts: CopyCounts = {}): string {
  const stem = withoutIndices(name);
  return Object.hasOwn(counts, stem) ? stem : name;
}

/** Where all the copies of a node are among the items, and have the same `keyOf`, one item named `up[*]` stands for them. */
export function foldCopies<Item extends { name: string }>(
  items: Item[],
  counts: CopyCounts | undefined,
  keyOf: (item: Item) => unknown = () => '',
): Item[] {
  if (!counts) return items;
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify([drawnName(item.name, counts), keyOf(item)]);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()].flatMap((group) => {
    const name = drawnName(group[0].name, counts);
    return group.length > 1 && group.length === counts[name] ? { ...group[0], name: `${name}[*]` } : group;
  });
}

export function foldNames(names: string[], counts: CopyCounts | undefined): string[] {
  return foldCopies(
    names.map((name) => ({ name })),
    counts,
  ).map(({ name }) => name);
}
