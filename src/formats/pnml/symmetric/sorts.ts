// The declarations of a symmetric net (ISO/IEC 15909-2), as classes of colours and variables over them.
import { checkLimit } from '../../../lang/limits.ts';
import { ModelError } from '../../../lang/model-error.ts';
import type { Model } from '../../../model/schema.ts';
import { COLOUR_KEYWORDS, printColours } from '../../foreign/colours.ts';
import { toParameterName } from '../../foreign/names.ts';
import { accountFor, children, type Tag } from '../../xml/read.ts';

export interface Class {
  name: string;
  colours: string[];
  circular: boolean;
  /** Of a range of integers, its first. */
  start?: number;
  /** By colour, from the first partition of the class. */
  subclasses?: string[];
}

/** Products are flattened, and the sort `dot` has no class at all. */
export type Sort = Class[];

export interface Colour {
  of: Class;
  at: number;
}

export interface Partition {
  base: Class;
  /** Where the partition is itself a sort, its elements are the colours of this class. */
  sort: () => Class;
  elements: Element[];
}

export interface Element {
  partition: Partition;
  members: number[];
  subclass?: string;
}

export function unsupported(tag: Tag | undefined, what: string): ModelError {
  if (!tag) return new ModelError(`The file is damaged: a ${what} is missing, or is given as text alone.`);
  return new ModelError(`The ${what} <${tag.name}> is not supported: only the finite sorts of symmetric nets are.`);
}

export const undeclared = (id: string | undefined): ModelError =>
  new ModelError(`The file is damaged: "${id}" is used, and not declared.`);

export class Sorts {
  readonly colours = new Map<string, Colour>();
  readonly elements = new Map<string, Element>();
  readonly partitions = new Map<string, Partition>();
  readonly operators = new Map<string, Tag>();
  /** A variable of a product is one variable for each class. */
  readonly variables = new Map<string, { name: string; of: Class }[]>();
  private readonly declared = new Map<string, Tag>();
  private readonly sorts = new Map<Tag, Sort | undefined>();
  private readonly classes: Class[] = [];
  private readonly products = new Map<Sort, string>();
  /** Each name, with the last number that was added to it. */
  private readonly taken = new Map(COLOUR_KEYWORDS.map((word) => [word, 1]));
  private size = 0;
  private truth?: Class;

  constructor(declarations: Tag[]) {
    for (const tag of declarations) this.declared.set(tag.attributes.id ?? '', tag);
    const named = (name: string): Tag[] => declarations.filter((tag) => tag.name === name);
    for (const tag of named('namedsort')) this.declaredSort(tag);
    for (const tag of named('partition')) this.partition(tag);
    for (const tag of named('namedoperator')) this.operators.set(tag.attributes.id ?? '', tag);
    for (const tag of named('variabledecl')) {
      const sort = this.sort(tag.children[0]);
      const nameAt = (at: number): string => labelOf(tag) + (sort.length > 1 ? `_${at + 1}` : '');
      this.variables.set(
        tag.attributes.id ?? '',
        sort.map((of, at) => ({ of, name: this.claim(nameAt(at)) })),
      );
    }
    // One that is of another kind is refused where it is used.
    accountFor(declarations);
  }

  get boolean(): Class {
    return (this.truth ??= this.addClass('Bool', ['no', 'yes']));
  }

  /** `name` is for a class that the sort itself defines. */
  sort(tag: Tag | undefined, name?: string): Sort {
    switch (tag?.name) {
      case 'dot':
        return [];
      case 'bool':
        return [this.boolean];
      case 'usersort': {
        const declaration = this.declared.get(tag.attributes.declaration ?? '');
        if (!declaration) throw undeclared(tag.attributes.declaration);
        return declaration.name === 'partition' ? [this.partition(declaration).sort()] : this.declaredSort(declaration);
      }
      case 'productsort': {
        const sort = tag.children.flatMap((part) => this.sort(part));
        checkLimit('expressionDepth', sort.length);
        if (name !== undefined && sort.length > 1) this.products.set(sort, this.claim(name));
        return sort;
      }
      case 'finiteintrange':
        return [this.range(tag, name)];
      case 'finiteenumeration':
      case 'cyclicenumeration': {
        const constants = children(tag, 'feconstant');
        const known = this.colours.get(constants[0]?.attributes.id ?? '');
        if (known && name === undefined) return [known.of];
        const of = this.addClass(name ?? 'Colours', constants.map(labelOf));
        of.circular = tag.name === 'cyclicenumeration';
        constants.forEach(({ attributes }, at) => this.colours.set(attributes.id ?? '', { of, at }));
        return [of];
      }
      default:
        throw unsupported(tag, 'sort');
    }
  }

  /** As a place's domain. */
  nameOf(sort: Sort): string {
    return this.products.get(sort) ?? sort.map(({ name }) => name).join(' * ');
  }

  /** Once every term has been read, since a term may need a class of its own, or need one to be circular. */
  declareIn(model: Model): void {
    const classes = this.classes.map(({ name, colours, circular, subclasses }) => ({
      name,
      definition: (circular ? 'circular ' : '') + printColours(colours, subclasses),
    }));
    for (const [sort, name] of this.products) classes.push({ name, definition: this.nameOf([...sort]) });
    model.colourClasses = classes.map((one, at) => ({ id: `c${at + 1}`, ...one }));
    const variables = [...this.variables.values()].flat();
    model.colourVariables = variables.map(({ name, of }, at) => ({ id: `x${at + 1}`, name, domain: of.name }));
  }

  private declaredSort(tag: Tag): Sort {
    if (tag.name !== 'namedsort') throw unsupported(tag, 'sort');
    if (!this.sorts.has(tag)) this.sorts.set(tag, undefined).set(tag, this.sort(tag.children[0], labelOf(tag)));
    const sort = this.sorts.get(tag);
    if (!sort) throw new ModelError(`The file is damaged: the sort "${labelOf(tag)}" is defined by itself.`);
    return sort;
  }

  private range(tag: Tag, name?: string): Class {
    const [start, end] = [Number(tag.attributes.start), Number(tag.attributes.end)];
    if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end))
      throw new ModelError('The file is damaged: a <finiteintrange> lacks a whole start or end.');
    const length = Math.max(0, end - start + 1);
    const same = this.classes.find((other) => other.start === start && other.colours.length === length);
    if (same && name === undefined) return same;
    checkLimit('colours', length);
    const labels = Array.from({ length }, (_, at) => String(start + at));
    return Object.assign(this.addClass(name ?? 'Range', labels), { start });
  }

  private partition(tag: Tag): Partition {
    const known = this.partitions.get(tag.attributes.id ?? '');
    if (known) return known;
    const parts = children(tag, 'partitionelement');
    const over = tag.children.find((part) => !parts.includes(part));
    const isPartition = this.declared.get(over?.attributes.declaration ?? '')?.name === 'partition';
    const [base, ...more] = isPartition ? [] : this.sort(over);
    if (!base || more.length > 0)
      throw new ModelError(`The partition "${labelOf(tag)}" is not of an enumeration or a range, as it must be here.`);
    let own: Class | undefined;
    const sort = (): Class => (own ??= this.addClass(labelOf(tag), parts.map(labelOf)));
    const partition: Partition = { base, sort, elements: [] };
    const subclasses: string[] | undefined = base.subclasses ? undefined : (base.subclasses = []);
    for (const part of parts) {
      const members = part.children.map((member) => this.member(member, base));
      const subclass = subclasses && members.length > 0 ? this.claim(labelOf(part)) : undefined;
      if (subclass) for (const at of members) subclasses![at] = subclass;
      partition.elements.push({ partition, members, subclass });
      this.elements.set(part.attributes.id ?? '', partition.elements.at(-1)!);
    }
    const all = partition.elements.flatMap(({ members }) => members);
    if (new Set(all).size < all.length)
      throw new ModelError(`The file is damaged: the partition "${labelOf(tag)}" has a colour twice.`);
    this.partitions.set(tag.attributes.id ?? '', partition);
    return partition;
  }

  private member({ name, attributes }: Tag, base: Class): number {
    const colour = this.colours.get(attributes.declaration ?? '');
    const at = name === 'finiteintrangeconstant' ? Number(attributes.value) - base.start! : (colour?.at ?? NaN);
    if (base.colours[at] === undefined || (colour && colour.of !== base))
      throw new ModelError(`The file is damaged: a partition of ${base.name} holds what is no colour of it.`);
    return at;
  }

  /** A colour that is called by a number gets the name of its class before it. */
  private addClass(label: string, labels: string[]): Class {
    checkLimit('unfolded', (this.size += labels.length));
    if (labels.length === 0) throw new ModelError(`The sort "${label}" has no colours.`);
    const name = this.claim(label);
    const prefix = name.replace(/\d$/, '$&_');
    const colours = labels.map((one) => this.claim(/^-?\d+$/.test(one) ? prefix + one.replace('-', '_minus') : one));
    this.classes.push({ name, colours, circular: false });
    return this.classes.at(-1)!;
  }

  private claim(label: string): string {
    const wanted = toParameterName(label);
    let name = wanted;
    while (this.taken.has(name)) name = `${wanted}_${this.taken.set(wanted, this.taken.get(wanted)! + 1).get(wanted)}`;
    this.taken.set(name, 1);
    return name;
  }
}

const labelOf = ({ attributes }: Tag): string => attributes.name?.trim() || attributes.id || 'unnamed';
