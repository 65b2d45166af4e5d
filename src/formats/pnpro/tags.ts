// Which nodes GreatSPN's algebra pages merge, after ChoiceFunction.java and Algebra2.java in github.com/greatspn/SOURCES.
import { checkLimit } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import { child, children, type Tag } from '../xml/read.ts';
import { nameOf, type Group, type Member, type Merging, type NodeKind } from './merge.ts';

/** By tag, its multiplicity: `2a` is 2, and the complement `a?` is -1. */
type Tags = Map<string, number>;

interface Tagged {
  name: string;
  members: Member[];
  tags: Tags;
}

function parseTags(text: string): [string, number][] {
  return text.split('|').flatMap((written): [string, number][] => {
    const [, count, name, complement] = /^(\d*)\s*\*?\s*([^]*?)(\??)$/.exec(written.trim())!;
    return name === '' ? [] : [[name, Number(count || 1) * (complement ? -1 : 1)]];
  });
}

const printTags = (tags: Tags): string =>
  [...tags].map(([name, count]) => `${Math.abs(count)}${name}${count < 0 ? '?' : ''}`).join('|');

function sumOf(entries: [string, number][]): Tags {
  const tags: Tags = new Map();
  for (const [name, count] of entries) tags.set(name, (tags.get(name) ?? 0) + count);
  return new Map([...tags].filter(([, count]) => count !== 0));
}

/** `rules` are such as `enter -> exit?, a? -> b`. */
function rewritten(node: Tag, rules: string): Tags {
  const pairs = rules.split(',').map((rule) => rule.split('->').flatMap(parseTags));
  return sumOf(
    parseTags(node.content['superposition-tags'] ?? '').map(([name, count]) => {
      const rule = pairs.findLast(([from, to]) => to && from[0] === name && from[1] * count > 0);
      return rule ? [rule[1][0], Math.abs(count) * rule[1][1]] : [name, count];
    }),
  );
}

/** `rules` has the rewriting rules of each operand. */
export function mergingByTag(page: Tag, rules: string[]): Merging {
  const isOld = page.name === 'algebra';
  const { policy = 'NONE', restriction, 'avoid-single-net-synch': avoids } = page.attributes;
  const refuse = (why: string): never => {
    throw new ModelError(
      `The page "${nameOf(page)}" ${why}, which is not supported. In GreatSPN, make a net of that page, and import it.`,
    );
  };

  const groups = (all: Member[], kind: NodeKind): Group[] => {
    const selected = children(child(page, `${kind}-tags`), 'tag').map(nameOf);
    const counted = ({ tags }: Tagged): string[] => selected.filter((tag) => tags.has(tag));
    const taken = new Set<string>();
    const claim = (stem: string): string => {
      let name = stem;
      for (let number = 0; taken.has(name); number++) name = `${stem}_${number}`;
      taken.add(name);
      return name;
    };
    const originals = all.map((member): Tagged => {
      const tags = rewritten(member.tag, rules[member.operand]);
      return { name: nameOf(member.tag), members: [member], tags };
    });
    const kept = isOld ? originals.filter((one) => counted(one).length === 0) : originals;
    for (const one of kept) one.name = claim(one.name);
    const operandOf = (one: Tagged): number => one.members[0].operand;
    const join = (parts: Tagged[], name: string, tags = parts.flatMap((part) => [...part.tags])): Tagged => ({
      name: claim(name),
      members: parts.flatMap(({ members }) => members),
      tags: sumOf(tags),
    });
    const plus = (parts: Tagged[]): string => parts.map(({ name }) => name).join('_plus_');
    const tagged = originals.filter((one) => counted(one).length > 0);
    checkLimit('unfolded', tagged.length ** 2);
    const pairs = tagged.flatMap((a, at) => tagged.slice(at + 1).map((b) => [a, b]));

    let merged: Tagged[] = [];
    if (isOld)
      merged = pairs
        .filter(([a, b]) => operandOf(a) !== operandOf(b) && counted(a).some((tag) => b.tags.has(tag)))
        .map(([a, b]) => {
          const names = new Set([...a.tags.keys(), ...b.tags.keys()]);
          const tags = [...names].map((name): [string, number] => [name, 1]);
          return join([a, b], `${a.name}_${b.name}`, tags);
        });
    else if (policy === 'BINARY_PARALLEL')
      merged = selected.flatMap((tag) => {
        const choices = rules.map((_, operand) =>
          tagged.filter((one) => operandOf(one) === operand && one.tags.has(tag)),
        );
        const count = choices.reduce((product, { length }) => product * length, 1);
        checkLimit('unfolded', count);
        if (count === 0) return [];
        return choices
          .reduce<Tagged[][]>((sets, next) => sets.flatMap((set) => next.map((one) => [...set, one])), [[]])
          .map((set) => {
            const others = set.flatMap((one) => [...one.tags]).filter(([name]) => !selected.includes(name));
            const tags = others.map(([name, count]): [string, number] => [name, Math.abs(count)]);
            return join(set, `${tag}_${plus(set)}`, [...tags, [tag, 1]]);
          });
      });
    else if (/^UNARY_CONJUGATED_(ALL|MINIMAL)$/.test(policy)) {
      // With one tag each, the Hilbert basis that GreatSPN computes is just the pairs of a tag and its complement.
      const many = tagged.find((one) => counted(one).length > 1 || Math.abs(one.tags.get(counted(one)[0])!) > 1);
      if (many) refuse(`merges the ${kind} "${many.name}" by several conjugate tags at once`);
      merged = pairs
        .filter(([a, b]) => a.tags.get(counted(a)[0]) === -(b.tags.get(counted(a)[0]) ?? 0))
        .filter(([a, b]) => avoids !== 'true' || operandOf(a) !== operandOf(b))
        .map((pair) => join(pair, plus(pair)));
    } else if (policy !== 'NONE') refuse(`has the policy "${policy}"`);

    const staying = kept.filter((one) => restriction !== 'true' || counted(one).length === 0);
    return [...staying, ...merged].map((one) => ({ ...one, tags: printTags(one.tags) }));
  };
  return { groups, joinsGuards: !isOld };
}
