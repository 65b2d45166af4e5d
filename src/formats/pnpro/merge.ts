// Joins the nets of a composition page, after Algebra.java and Algebra2.java in github.com/greatspn/SOURCES.
import { ModelError } from '../../lang/model-error.ts';
import { uniqueNames } from '../foreign/names.ts';
import type { Notes } from '../foreign/notes.ts';
import { numberIn, peek, Tag, TEXT } from '../xml/read.ts';

/** The content of a `<gspn>`, or of a page that is made from others. */
export interface Net {
  name: string;
  /** Declarations and text boxes among them. */
  nodes: Tag[];
  arcs: Tag[];
}

export interface Member {
  tag: Tag;
  operand: number;
}

/** The places or transitions that become one node of the joined net. */
export interface Group {
  name: string;
  members: Member[];
  tags?: string;
}

export type NodeKind = 'place' | 'transition';

export interface Merging {
  /** `all` holds the operands' nodes of one kind, in order. */
  groups(all: Member[], kind: NodeKind): Group[];
  joinsGuards: boolean;
}

/** What the first of merged elements decides, with its default. */
const DECIDED: Partial<Record<string, Record<string, string>>> = {
  place: { type: 'DISCRETE' },
  transition: { type: 'EXP', delay: '1', weight: '1', priority: '1', nservers: 'Infinite', guard: 'True' },
  constant: { consttype: '', domain: '', value: '' },
  template: { type: '' },
  'color-class': { definition: '' },
  'color-var': { domain: '' },
};
const GAP = 3;
const WORD = /[A-Za-z_]\w*/g;

export const nameOf = (tag: Tag): string => tag.attributes.name ?? '';
const isNode = ({ name }: Tag): boolean => name === 'place' || name === 'transition';

/** A changed copy. What is read of it counts as read of the original. */
export function changed(tag: Tag, changes: Tag['content'], children = tag.children, name = tag.name): Tag {
  const copy = new Tag(name, { ...tag.content, ...changes }, children);
  copy.read = tag.read ??= new Set();
  for (const key of Object.keys(changes)) tag.record(key);
  return copy;
}

export function merge(name: string, given: Net[], merging: Merging, notes: Notes): Net {
  const operands = sideBySide(given);
  const members = operands.flatMap(({ nodes }, operand) => nodes.map((tag) => ({ tag, operand })));
  const declarations = new Map<string, Tag>();
  for (const { tag } of members.filter(({ tag }) => !isNode(tag) && tag.name !== 'text-box')) {
    const first = declarations.get(nameOf(tag));
    if (first) compare(first, tag, notes);
    else declarations.set(nameOf(tag), tag);
  }
  const groups = (['place', 'transition'] as const).flatMap((kind) =>
    merging.groups(
      members.filter(({ tag }) => tag.name === kind),
      kind,
    ),
  );
  const nodes = groups.map((group) => mergedNode(group, merging.joinsGuards, notes));
  const arcs = mergedArcs(operands, groups, declarations, notes);
  const boxes = members.flatMap(({ tag }) => (tag.name === 'text-box' ? tag : []));
  return { name, nodes: [...declarations.values(), ...nodes, ...boxes], arcs };
}

/** Each operand stands in a frame, to the right of the one before. */
function sideBySide(operands: Net[]): Net[] {
  let left = 0;
  return operands.map((net, at) => {
    const [xs, ys] = ['x', 'y'].map((axis) => net.nodes.filter(isNode).flatMap((tag) => numberIn(tag, axis) ?? []));
    if (xs.length === 0 || ys.length === 0) return net;
    const [[x, width], [y, height]] = [xs, ys].map((all) => {
      const [least, most] = [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b)));
      return [least - GAP, most - least + 2 * GAP + 2];
    });
    const shift = (tag: Tag): Tag => {
      const from = numberIn(tag, 'x');
      return changed(tag, from === undefined ? {} : { x: String(from - x + left) }, tag.children.map(shift));
    };
    const box = { x: String(left), y: String(y), width: String(width), height: String(height), [TEXT]: net.name };
    const isReplica = operands[at - 1] === net;
    const nodes = net.nodes.filter((tag) => !isReplica || tag.name !== 'text-box').map(shift);
    const moved = { ...net, nodes, arcs: net.arcs.map(shift) };
    if (isReplica) return moved;
    left += width + GAP;
    return { ...moved, nodes: [...nodes, new Tag('text-box', box, [])] };
  });
}

/** Warns of what `other` loses to `first`. */
function compare(first: Tag, other: Tag, notes: Notes, skip = ''): void {
  const differs = ([key, fallback]: [string, string]): boolean => {
    const [a, b] = [first, other].map((tag) => tag.attributes[key]?.replace(/\s/g, '') || fallback);
    return key !== skip && a !== b && !(Number(a) === Number(b));
  };
  const keys = Object.entries(DECIDED[first.name] ?? {}).filter(differs);
  const what = first.name === other.name ? keys.map(([key]) => key).join(', ') : 'kind';
  if (what !== '')
    notes.warn(
      'They differ among the composed nets, and as in GreatSPN the first counts',
      `${nameOf(first)} (${what})`,
    );
  other.record('last-binding');
}

function mergedNode({ name, members, tags }: Group, joinsGuards: boolean, notes: Notes): Tag {
  const [first, ...others] = members.map(({ tag }) => tag);
  const given = (key: string): string[] => members.flatMap(({ tag }) => tag.attributes[key]?.trim() || []);
  for (const other of others) {
    compare(first, other, notes, joinsGuards ? 'guard' : '');
    if ((first.attributes.domain?.trim() ?? '') !== (other.attributes.domain?.trim() ?? ''))
      throw new ModelError(`The places that are merged into "${name}" have different colour domains.`);
  }
  const changes: Record<string, string | undefined> = { name };
  if (tags !== undefined) changes['superposition-tags'] = tags;
  if (others.length > 0 && first.name === 'place') changes.marking = sumOf(given('marking'));
  if (others.length > 0 && first.name === 'transition' && joinsGuards) {
    const guards = given('guard').filter((guard) => guard !== 'True');
    changes.guard = guards.map((guard) => `(${guard})`).join(' && ') || 'True';
  }
  // The originals may stay, so a node of several tags stands between them.
  if (tags !== undefined && others.length > 0)
    for (const axis of ['x', 'y']) {
      const mean = given(axis).reduce((sum, value) => sum + Number(value), 0) / members.length;
      changes[axis] = String(mean);
    }
  return changed(first, changes);
}

const sumOf = (terms: string[]): string =>
  terms.length > 1 && terms.every((term) => /^\d+$/.test(term))
    ? String(terms.reduce((sum, term) => sum + Number(term), 0))
    : terms.map((term) => (/^[-w]/.test(term) && terms.length > 1 ? `(${term})` : term)).join(' + ');

/** An arc goes to every node that each of its ends became, and those that come to join the same nodes add up. */
function mergedArcs(operands: Net[], groups: Group[], declarations: Map<string, Tag>, notes: Notes): Tag[] {
  const became = new Map<string, Group[]>();
  for (const group of groups)
    for (const { tag, operand } of group.members) {
      const key = `${operand} ${tag.name} ${nameOf(tag)}`;
      became.set(key, [...(became.get(key) ?? []), group]);
    }
  const joined = new Map<string, { place: Group; transition: Group; arcs: Member[] }>();
  const wordsAt = new Map<Group, Map<string, number>>();
  operands.forEach(({ nodes, arcs }, operand) => {
    const names = new Set(nodes.filter(isNode).map(nameOf));
    for (const tag of arcs) {
      const { head = '', tail = '', kind = '', mult = '' } = tag.attributes;
      if (!names.has(head) || !names.has(tail))
        throw new ModelError(`The file is damaged: the arc ${tail} → ${head} does not join a place and a transition.`);
      const [p, t] = kind === 'OUTPUT' ? [head, tail] : [tail, head];
      for (const transition of became.get(`${operand} transition ${t}`) ?? []) {
        const words = wordsAt.get(transition) ?? new Map<string, number>();
        for (const word of mult.match(WORD) ?? []) if (!words.has(word)) words.set(word, operand);
        wordsAt.set(transition, words);
        for (const place of became.get(`${operand} place ${p}`) ?? []) {
          const key = JSON.stringify([kind, place.name, transition.name]);
          joined.set(key, { place, transition, arcs: [...(joined.get(key)?.arcs ?? []), { tag, operand }] });
        }
      }
    }
  });

  const twins = new Map<string, string>();
  /** GreatSPN renames a later net's variables only on the arcs that it adds to others. */
  const twinOf = (variable: string, transition: Group): string => {
    if (!twins.has(variable)) {
      const taken = [...declarations.keys(), ...groups.map(({ name }) => name)];
      const [name] = uniqueNames([`${variable}_0`], taken);
      twins.set(variable, name);
      declarations.set(name, changed(declarations.get(variable)!, { name }));
    }
    const remark = 'As in GreatSPN, where coloured arcs were added up, the later ones got variables of their own';
    notes.warn(remark, transition.name);
    return twins.get(variable)!;
  };
  return [...joined.values()].map(({ place, transition, arcs }) => {
    const terms = arcs.map(({ tag, operand }, at) =>
      (tag.attributes.mult?.trim() || '1').replace(WORD, (word) => {
        const clashes = declarations.get(word)?.name === 'color-var' && wordsAt.get(transition)!.get(word)! < operand;
        return at > 0 && clashes ? twinOf(word, transition) : word;
      }),
    );
    const [{ tag, operand }] = arcs;
    const ends = [place, transition];
    const [tail, head] = (tag.attributes.kind === 'OUTPUT' ? ends.toReversed() : ends).map(({ name }) => name);
    const keepsEnds = ends.every(({ members, tags }) =>
      tags === undefined ? members[0].operand === operand : members.length === 1,
    );
    return peek(() => changed(tag, { head, tail, mult: sumOf(terms) }, keepsEnds ? tag.children : []));
  });
}
