// A model's classes of colours and its variables, for given values of its parameters. See docs/colours.md.
import { ALL } from '../lang/expression/colour-calls.ts';
import { parseColourClass, parseDomain, type ClassPart, type Word } from '../lang/expression/colour-class.ts';
import { evaluate } from '../lang/expression/evaluate.ts';
import { CONSTANTS } from '../lang/expression/maths.ts';
import { ExpressionError } from '../lang/expression/parse.ts';
import { isIdentifier, type ExpressionNode, type Span } from '../lang/expression/syntax.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import type { Place, Submodel } from './schema.ts';

/** A class that is no product. A colour is known by its position in it. */
export interface SimpleClass {
  name: string;
  isCircular: boolean;
  colours: string[];
  positions: Map<string, number>;
  /** The runs of positions in each, as starts and ends in turn, the ends excluded. */
  subclasses: Map<string, number[]>;
}

/** The classes of a tuple's components. */
export type Domain = SimpleClass[];

export interface DeclarationError {
  owner: { kind: 'colourClass' | 'colourVariable' | 'place'; id: string };
  field: string;
  message: string;
  span?: Span;
}

type Declarations = Pick<Submodel, 'colourClasses' | 'colourVariables' | 'places' | 'parameters' | 'subnets'>;

export const isColoured = ({ domain = '' }: Pick<Place, 'domain'>): boolean => domain.trim() !== '';

export const hasColours = ({ colourClasses }: Pick<Submodel, 'colourClasses'>): boolean => colourClasses.length > 0;

export const isReservedForColours = (name: string): boolean => [ALL, 'CN', 'in'].includes(name) || CONSTANTS.has(name);

/** The name of one colour of a place, `queue[a,b]`, or of one binding of a transition, `serve[x=a,y=b]`. */
export function colouredName(name: string, colours: readonly string[], variables?: readonly string[]): string {
  return `${name}[${colours.map((colour, at) => (variables ? `${variables[at]}=${colour}` : colour)).join()}]`;
}

/** Undoes `colouredName`. */
export function splitColouredName(name: string): { stem: string; colours: string[]; variables?: string[] } | undefined {
  const [, stem, list] = /^(.*)\[([^[\]]+)\]$/s.exec(name) ?? [];
  const parts = list?.split(',').map((part) => part.split('=').map((word) => word.trim()));
  if (!parts?.every((words) => words.length === parts[0].length && words.length < 3 && words.every(isIdentifier)))
    return undefined;
  const colours = parts.map((words) => words.at(-1)!);
  return { stem, colours, variables: parts[0].length > 1 ? parts.map(([variable]) => variable) : undefined };
}

export class ColourTable {
  readonly classes = new Map<string, Domain>();
  readonly simpleClasses: SimpleClass[] = [];
  /** In the order of their declaration. */
  readonly variables = new Map<string, SimpleClass>();
  /** By the name of each coloured place. */
  readonly domains = new Map<string, Domain>();
  /** The bounds of the ranges. */
  readonly bounds: ExpressionNode[] = [];
  /** While there are any, the table is incomplete. */
  readonly errors: DeclarationError[] = [];
  private readonly products = new Map<string, Word[]>();
  private readonly taken = new Map<string, string>();

  constructor(model: Declarations, values: ReadonlyMap<string, number>) {
    const { colourClasses, colourVariables, places, parameters } = model;
    const each = <Item extends { id: string }>(
      kind: DeclarationError['owner']['kind'],
      items: Item[],
      field: string,
      read: (item: Item) => void,
    ): void => {
      for (const item of items)
        try {
          read(item);
        } catch (error) {
          if (!(error instanceof ExpressionError)) throw error;
          const span = field === 'name' ? undefined : error.span;
          this.errors.push({ owner: { kind, id: item.id }, field, message: error.message, span });
        }
    };
    for (const { name } of parameters) this.taken.set(name, 'parameter');
    each('colourClass', colourClasses, 'name', ({ name }) => this.declare({ name, start: 0, end: 0 }, 'class'));
    each('colourVariable', colourVariables, 'name', ({ name }) => {
      if (model.subnets.some((subnet) => subnet.name === name)) this.taken.set(name, 'subnet');
      this.declare({ name, start: 0, end: 0 }, 'variable');
    });
    each('colourClass', colourClasses, 'definition', ({ name, definition }) => {
      const parsed = parseColourClass(definition);
      if ('factors' in parsed) this.products.set(name, parsed.factors);
      else this.classes.set(name, [this.simpleClass(name, parsed.isCircular, parsed.parts, values)]);
    });
    if (this.errors.length > 0) return;
    each('colourClass', colourClasses, 'definition', ({ name }) => {
      if (this.products.has(name)) this.classes.set(name, this.product(this.products.get(name)!, [name]));
    });
    if (this.errors.length > 0) return;
    each('colourVariable', colourVariables, 'domain', ({ name, domain }) => {
      const [only, more] = this.product(parseDomain(domain));
      const span = { start: 0, end: domain.length };
      if (more) throw new ExpressionError('A variable cannot range over a product. Declare one for each class.', span);
      this.variables.set(name, only);
    });
    each('place', places.filter(isColoured), 'domain', ({ name, domain, fluid }) => {
      if (fluid) throw new ExpressionError('Fluid has no colours.', { start: 0, end: domain!.length });
      this.domains.set(name, this.product(parseDomain(domain!)));
    });
  }

  /** Of the parameters, classes, subclasses, colours and variables, which share one set of names. */
  get names(): Iterable<string> {
    return this.taken.keys();
  }

  private declare({ name, ...span }: Word, kind: string): void {
    const other = this.taken.get(name);
    const isShared = other === kind && (kind === 'colour' || kind === 'subclass');
    if (other && !isShared) throw new ExpressionError(`"${name}" is already the name of a ${other}.`, span);
    if (isReservedForColours(name)) throw new ExpressionError(`"${name}" is a reserved word.`, span);
    if (!isIdentifier(name))
      throw new ExpressionError('Use letters, digits and _, and do not start with a digit.', span);
    this.taken.set(name, kind);
  }

  private simpleClass(
    name: string,
    isCircular: boolean,
    parts: ClassPart[],
    values: ReadonlyMap<string, number>,
  ): SimpleClass {
    const made: SimpleClass = { name, isCircular, colours: [], positions: new Map(), subclasses: new Map() };
    const { colours, positions, subclasses } = made;
    const add = (colour: Word): void => {
      if (positions.has(colour.name)) throw new ExpressionError(`The class has "${colour.name}" twice.`, colour);
      this.declare(colour, 'colour');
      positions.set(colour.name, colours.push(colour.name) - 1);
    };
    const bound = (node: ExpressionNode, least: number): number => {
      const value = evaluate(node, { parameters: values });
      this.bounds.push(node);
      if (Number.isSafeInteger(value) && value >= least) return value;
      throw new ExpressionError(`This bound must be a whole number, ${least} or more, but is ${value}.`, node);
    };
    for (const part of parts) {
      const first = colours.length;
      if ('colours' in part) part.colours.forEach(add);
      else {
        const from = bound(part.from, 0);
        const to = bound(part.to, from - 1);
        const size = first + to - from + 1;
        if (size > LIMITS.colours.most) throw new ExpressionError(pastLimit('colours', size), part.to);
        for (let number = from; number <= to; number++) add({ ...part.prefix, name: part.prefix.name + number });
      }
      if (!part.subclass) continue;
      if (part.subclass.name !== name) this.declare(part.subclass, 'subclass');
      subclasses.set(part.subclass.name, [...(subclasses.get(part.subclass.name) ?? []), first, colours.length]);
    }
    this.simpleClasses.push(made);
    return made;
  }

  private product(factors: Word[], open: string[] = []): Domain {
    const span = { start: factors[0].start, end: factors.at(-1)!.end };
    const domain = factors.flatMap(({ name, ...word }) => {
      const inner = this.products.get(name)?.map((factor) => ({ ...factor, ...word }));
      if (open.includes(name)) throw new ExpressionError(`"${name}" is defined by itself.`, word);
      const found = this.classes.get(name) ?? (inner && this.product(inner, [...open, name]));
      if (found) return found;
      throw new ExpressionError(unknownNameMessage('class', name, [...this.classes.keys()]), word);
    });
    // A tuple is known by one number.
    if (domain.reduce((size, { colours }) => size * Math.max(2, colours.length), 1) > Number.MAX_SAFE_INTEGER)
      throw new ExpressionError('This product has more than 2^53 tuples.', span);
    return domain;
  }
}
