// The pages of a GreatSPN project that are nets: those that are drawn, and those that are made from other pages.
import { checkLimit } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import type { Notes } from '../foreign/notes.ts';
import { child, children, peek, type Tag } from '../xml/read.ts';
import { changed, merge, nameOf, type Group, type Merging, type Net } from './merge.ts';
import { mergingByTag } from './tags.ts';

/** Before this version, an arc's `mult` was called `multiplicity`. */
const SHORT_NAMES_VERSION = 120;

const isNetPage = ({ name }: Tag): boolean => /^(gspn|multinet|algebra2?|unfolding)$/.test(name);

const BY_NAME: Merging = {
  joinsGuards: false,
  groups: (all) => {
    const groups = new Map<string, Group>();
    for (const member of all) {
      const name = nameOf(member.tag);
      if (!groups.has(name)) groups.set(name, { name, members: [] });
      groups.get(name)!.members.push(member);
    }
    return [...groups.values()];
  },
};

export class Pages {
  readonly all: Tag[];
  /** NaN if the project does not give one. */
  private readonly version: number;
  private readonly notes: Notes;
  private size = 0;

  constructor(project: Tag, notes: Notes) {
    this.all = project.children.filter(isNetPage);
    this.version = Number(project.attributes.version);
    this.notes = notes;
  }

  /** The pages that one is made from, at any depth. */
  partsOf(page: Tag): Tag[] {
    const parts = new Set([page]);
    for (const part of parts)
      for (const { name, content } of part.children) {
        const found = name === 'subnet' && this.named(content.netname);
        if (found) parts.add(found);
      }
    return [...parts].slice(1);
  }

  netOf(page: Tag, outer: Tag[] = []): Net {
    const name = nameOf(page);
    if (outer.includes(page)) throw new ModelError(`The file is damaged: the page "${name}" is made from itself.`);
    checkLimit('subnetDepth', outer.length);
    if (page.name === 'gspn') return this.counted(this.drawn(page));
    const subnets = children(page, 'subnet');
    const operands = subnets.flatMap((subnet) => {
      const { netname, replicas = '1' } = subnet.attributes;
      const part = this.named(netname);
      if (!part) throw new ModelError(`The page "${name}" is made from "${netname}", which is no net of the project.`);
      const count = page.name === 'multinet' ? Number(replicas) : 1;
      if (!Number.isInteger(count) || count < 1)
        throw new ModelError(`The page "${name}" has "${replicas}" replicas of "${netname}", which is not a count.`);
      if (count > 1)
        this.notes.warn('As in GreatSPN, replicas merge too, which multiplies their tokens and their arcs', netname);
      const net = assigned(this.netOf(part, [...outer, page]), subnet);
      this.counted(net, count - 1);
      return Array.from({ length: count }, () => net);
    });
    if (operands.length === 0) throw new ModelError(`The page "${name}" is made from no net.`);
    const net = page.name === 'unfolding' ? operands[0] : this.composed(page, operands);
    if (page.name === 'unfolding')
      this.notes.add('The net of an unfolding page stays folded, and is unfolded for each run', name);
    const bindings = new Map(
      children(child(page, 'bindings-list'), 'binding').map(({ attributes }) => [
        attributes.variable,
        attributes.value,
      ]),
    );
    const bound = (tag: Tag): Tag => {
      const value = tag.name === 'template' && bindings.get(nameOf(tag))?.trim();
      return value ? changed(tag, { 'last-binding': value }) : tag;
    };
    return { ...net, name, nodes: net.nodes.map(bound) };
  }

  private composed(page: Tag, operands: Net[]): Net {
    const subnets = children(page, 'subnet');
    const rules = subnets.map(({ attributes }) => attributes['rewrite-rules'] ?? '');
    const isUnfolded = (part: Tag): boolean => part.name === 'unfolding';
    const parts = this.partsOf(page);
    for (const unfolding of parts.filter(isUnfolded)) this.checkStaysApart(unfolding, page, operands);
    const merging = page.name === 'multinet' ? BY_NAME : mergingByTag(page, rules);
    return this.counted(merge(nameOf(page), operands, merging, this.notes));
  }

  /** An unfolded net is read folded, so its nodes, which GreatSPN calls `p_c1` and so on, cannot be merged. */
  private checkStaysApart(unfolding: Tag, page: Tag, operands: Net[]): void {
    const isNode = ({ name }: Tag): boolean => name === 'place' || name === 'transition';
    const drawn = this.partsOf(unfolding).flatMap((part) => child(part, 'nodes')?.children.filter(isNode) ?? []);
    const names = [...new Set(operands)].flatMap(({ nodes }) => nodes.filter(isNode).map(nameOf));
    const [own, isTagged] = [new Set(drawn.map(nameOf)), page.name !== 'multinet'];
    const meets = (tag: Tag): boolean =>
      isTagged
        ? !!tag.content['superposition-tags']?.trim()
        : names.filter((name) => name === nameOf(tag) || (!own.has(name) && name.startsWith(`${nameOf(tag)}_`)))
            .length > 1;
    const met = drawn.find(meets);
    if (met || operands.length > new Set(operands).size)
      throw new ModelError(
        `The page "${nameOf(page)}" merges nodes of the unfolding "${nameOf(unfolding)}", which is not supported. In GreatSPN, make a net of that page, and import it.`,
      );
  }

  private drawn(page: Tag): Net {
    const [isOld, isNew] = [this.version < SHORT_NAMES_VERSION, this.version >= SHORT_NAMES_VERSION];
    const arcs = children(child(page, 'edges'), 'arc').map((tag) => {
      const { kind = tag.attributes.type ?? '' } = tag.attributes;
      const mult = (!isOld && tag.attributes.mult?.trim()) || (!isNew && tag.attributes.multiplicity?.trim()) || '1';
      return peek(() => changed(tag, { kind, mult }));
    });
    return { name: nameOf(page), nodes: child(page, 'nodes')?.children ?? [], arcs };
  }

  private named(name: string | undefined): Tag | undefined {
    return this.all.find(({ content }) => content.name === name);
  }

  private counted(net: Net, times = 1): Net {
    checkLimit('unfolded', (this.size += times * (net.nodes.length + net.arcs.length + 1)));
    return net;
  }
}

/** A template that the page assigns becomes a constant. */
function assigned(net: Net, subnet: Tag): Net {
  const values = new Map(
    children(subnet, 'assignments').map(({ attributes }) => [attributes.varname, attributes.value]),
  );
  const nodes = net.nodes.map((tag) => {
    const value = tag.name === 'template' && values.get(nameOf(tag))?.trim();
    if (!value) return tag;
    return changed(tag, { consttype: tag.attributes.type, value, 'last-binding': undefined }, [], 'constant');
  });
  return { ...net, nodes };
}
