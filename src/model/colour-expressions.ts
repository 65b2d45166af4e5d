// Checks the colours in an expression or a multiset, and lowers them to numbers: a colour becomes its position in its
// class, and a variable stays a name, whose value is a position.
import { ALL, COLOUR_CALLS, isColourCall } from '../lang/expression/colour-calls.ts';
import type { MultisetTerm } from '../lang/expression/multiset.ts';
import { ExpressionError } from '../lang/expression/parse.ts';
import { printExpression } from '../lang/expression/print.ts';
import { asSubnetCall } from '../lang/expression/subnet-calls.ts';
import { nodesOf, PRECEDENCE, type BinaryOperator, type ExpressionNode } from '../lang/expression/syntax.ts';
import { numberNode, replaceNodes } from '../lang/expression/templates.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import type { ColourTable, Domain, SimpleClass } from './colours.ts';
import { withoutIndices } from './subnets.ts';

/** In a lowered component, a call of this name is a set of colours, by the starts and ends of its runs. */
export const RUNS = '..';

/** In a lowered filter, the name of the member's component. */
export const memberName = (component: number): string => `@${component}`;

const { successor, predecessor, member, isIn, tokens, subclass } = COLOUR_CALLS;

export const joined = (left: ExpressionNode, operator: BinaryOperator, right: ExpressionNode): ExpressionNode => ({
  kind: 'binary',
  operator,
  left,
  right,
  start: left.start,
  end: right.end,
});

const callOf = (name: string, args: ExpressionNode[]): ExpressionNode => ({
  kind: 'call',
  name,
  args,
  start: 0,
  end: 0,
});

const argumentsOf = (node: ExpressionNode, ...names: string[]): ExpressionNode[] | undefined =>
  node.kind === 'call' && names.includes(node.name) ? node.args : undefined;

/** Its methods throw an `ExpressionError` that says where the colours go wrong. */
export class ColourLowering {
  private readonly table: ColourTable;
  private readonly hasVariables: boolean;
  /** While a filter is read. */
  private filtered?: Domain;

  constructor(table: ColourTable, hasVariables: boolean) {
    this.table = table;
    this.hasVariables = hasVariables;
  }

  expression(expression: ExpressionNode): ExpressionNode {
    if (this.table.classes.size === 0 && !nodesOf(expression).some(isColourCall)) return expression;
    return replaceNodes(expression, (node) => this.replacement(node));
  }

  /** Every term has a count. A component is a colour, `RUNS`, a choice between those, or a sum or difference. */
  multiset(terms: MultisetTerm[], domain: Domain): MultisetTerm[] {
    return terms.map((term) => {
      const { count = numberNode(1), guard, tuple, filter } = term;
      if (tuple.length === 0) return this.contents(term, domain);
      const lowered = { count: this.expression(count), guard: guard && this.expression(guard) };
      const components = this.components(tuple, domain);
      this.filtered = domain;
      const kept = filter && this.expression(filter);
      this.filtered = undefined;
      return { ...term, ...lowered, tuple: components, filter: kept };
    });
  }

  /** `#p` is `#p[@[0], @[1]] <All, All>`. */
  private contents(term: MultisetTerm, domain: Domain): MultisetTerm {
    const place = term.count!;
    const own = this.domainOf(place);
    if (own.length !== domain.length || own.some((one, at) => one !== domain[at]))
      throw new ExpressionError(`This place has another domain than ${describe(domain)}.`, place);
    const members = domain.map((_, at): ExpressionNode => ({ kind: 'name', name: memberName(at), start: 0, end: 0 }));
    return { ...term, count: callOf(tokens, [place, ...members]), tuple: domain.map((one) => runsOf(ALL, one)!) };
  }

  private replacement(node: ExpressionNode): ExpressionNode | undefined {
    const subnet = asSubnetCall(node);
    if (subnet && node.kind === 'call')
      return { ...node, args: node.args.map((arg) => (arg === subnet.subnet ? arg : this.expression(arg))) };
    if (node.kind === 'binary' && [PRECEDENCE['=='], PRECEDENCE['<']].includes(PRECEDENCE[node.operator])) {
      if (!this.isColour(node.left) && !this.isColour(node.right)) return undefined;
      const shared = this.classOf([node.left, node.right]);
      return { ...node, left: this.colour(node.left, shared), right: this.colour(node.right, shared) };
    }
    if (this.isColour(node)) {
      this.classOf([node]);
      const text = printExpression(node);
      throw new ExpressionError(`"${text}" is a colour. Compare it, or write CN[${text}] for its number.`, node);
    }
    if (node.kind !== 'call' || !isColourCall(node)) return undefined;
    const [first, ...rest] = node.args;
    if (node.name === tokens) return { ...node, args: [first, ...this.components(rest, this.domainOf(first))] };
    if (node.name === isIn) return this.membership(first, rest[0], this.classOf([first], rest[0]));
    return joined(this.colour(first, this.classOf([first])), '+', numberNode(1));
  }

  private domainOf(place: ExpressionNode): Domain {
    const { name } = place as Extract<ExpressionNode, { kind: 'reference' }>;
    const domain = this.table.domains.get(name) ?? this.table.domains.get(withoutIndices(name));
    if (domain) return domain;
    throw new ExpressionError(unknownNameMessage('coloured place', name, this.table.domains.keys()), place);
  }

  private components(tuple: ExpressionNode[], domain: Domain): ExpressionNode[] {
    if (tuple.length === domain.length) return tuple.map((node, at) => this.component(node, domain[at]));
    const message = `The domain is ${describe(domain)}, so a tuple has ${domain.length} component${domain.length === 1 ? '' : 's'}, not ${tuple.length}.`;
    throw new ExpressionError(message, { start: tuple[0].start, end: tuple.at(-1)!.end });
  }

  private component(node: ExpressionNode, within: SimpleClass): ExpressionNode {
    if (node.kind === 'binary')
      return { ...node, left: this.component(node.left, within), right: this.component(node.right, within) };
    if (!argumentsOf(node, subclass))
      return (node.kind === 'name' && runsOf(node.name, within)) || this.colour(node, within);
    return this.subclassCases(node, within).reduce<ExpressionNode>(
      (no, [test, set]) => ({ kind: 'conditional', test, yes: this.component(set, within), no, start: 0, end: 0 }),
      callOf(RUNS, []),
    );
  }

  /** Of `Subclass[x]`: whether `x` is in each subclass, with that one's name. */
  private subclassCases(node: ExpressionNode, within: SimpleClass): [test: ExpressionNode, set: ExpressionNode][] {
    const covered = [...within.subclasses.values()].flat().reduce((sum, end, at) => sum + (at % 2 ? end : -end), 0);
    if (within.subclasses.size === 0 || covered < within.colours.length)
      throw new ExpressionError(`Subclass needs every colour of "${within.name}" to be in one.`, node);
    return Array.from(within.subclasses.keys(), (name) => {
      const set: ExpressionNode = { kind: 'name', name, start: node.start, end: node.end };
      return [this.membership(argumentsOf(node, subclass)![0], set, within), set];
    });
  }

  private membership(colour: ExpressionNode, set: ExpressionNode, within: SimpleClass): ExpressionNode {
    if (argumentsOf(set, subclass))
      return this.subclassCases(set, within)
        .map(([test, named]) => joined(test, '&&', this.membership(colour, named, within)))
        .reduce((left, right) => joined(left, '||', right));
    const [position, name] = [this.colour(colour, within), printExpression(set)];
    const runs = runsOf(name, within);
    if (!runs) throw new ExpressionError(unknownNameMessage('subclass', name, within.subclasses.keys()), set);
    return argumentsOf(runs, RUNS)!
      .flatMap((end, at, ends) =>
        at % 2 ? joined(joined(position, '>=', ends[at - 1]), '&&', joined(position, '<', end)) : [],
      )
      .reduce((left, right) => joined(left, '||', right));
  }

  private isColour(node: ExpressionNode): boolean {
    return !!argumentsOf(node, successor, predecessor, member) || this.classesOf(node).length > 0;
  }

  private classesOf(node: ExpressionNode): SimpleClass[] {
    const [shifted] = argumentsOf(node, successor, predecessor) ?? [];
    const [component] = argumentsOf(node, member) ?? [];
    if (shifted) return this.classesOf(shifted);
    if (component?.kind === 'number') {
      if (this.filtered?.[component.value]) return [this.filtered[component.value]];
      throw new ExpressionError('@[0] and so on are the components of a tuple, in the filter after it.', node);
    }
    if (node.kind !== 'name') return [];
    const own = this.table.variables.get(node.name);
    return own ? [own] : this.table.simpleClasses.filter(({ positions }) => positions.has(node.name));
  }

  /** Classes may share the names of colours, so the colours and the subclass beside one say which is meant. */
  private classOf(nodes: ExpressionNode[], set?: ExpressionNode): SimpleClass {
    const [first, ...others] = nodes.map((node) => this.classesOf(node)).filter(({ length }) => length > 0);
    if (!first) throw this.noColour(nodes[0]);
    const [found = first[0], rival] = first.filter(
      (one) => others.every((more) => more.includes(one)) && (!set || runsOf(printExpression(set), one)),
    );
    if (!rival) return found;
    throw new ExpressionError(`This may be a colour of "${found.name}" or of "${rival.name}".`, nodes[0]);
  }

  /** A number, a name, or `(name + shift) % size`. */
  private colour(node: ExpressionNode, within: SimpleClass, shift = 0): ExpressionNode {
    const [shifted] = argumentsOf(node, successor, predecessor) ?? [];
    const classes = this.classesOf(node);
    if (classes.length === 0) throw this.noColour(shifted ?? node, within);
    if (!classes.includes(within))
      throw new ExpressionError(`This is a colour of "${classes[0].name}", and not of "${within.name}".`, node);
    if (shifted && !within.isCircular)
      throw new ExpressionError(`Only a circular class has successors. Start "${within.name}" with that word.`, node);
    if (shifted) return this.colour(shifted, within, shift + (argumentsOf(node, successor) ? 1 : -1));
    const { start, end } = node;
    const size = Math.max(1, within.colours.length);
    const offset = ((shift % size) + size) % size;
    const name = node.kind === 'name' ? node.name : memberName(+printExpression(argumentsOf(node, member)![0]));
    if (within.positions.has(name)) return numberNode((within.positions.get(name)! + offset) % size);
    if (node.kind === 'name' && !this.hasVariables)
      throw new ExpressionError(`"${name}" is a variable, which this field cannot read. Name a colour.`, node);
    const position: ExpressionNode = { kind: 'name', name, start, end };
    return offset === 0 ? position : joined(joined(position, '+', numberNode(offset)), '%', numberNode(size));
  }

  private noColour(node: ExpressionNode, within?: SimpleClass): ExpressionError {
    const [shifted] = argumentsOf(node, successor, predecessor) ?? [];
    if (shifted) return this.noColour(shifted, within);
    if (node.kind !== 'name') return new ExpressionError('A colour is needed here. CN[x] is the number of one.', node);
    const variables = [...this.table.variables].flatMap(([name, own]) => (!within || own === within ? name : []));
    const known = [...variables, ...(within?.colours.slice(0, 1000) ?? [])];
    return new ExpressionError(unknownNameMessage('colour or variable', node.name, known), node);
  }
}

const describe = (domain: Domain): string => domain.map(({ name }) => name).join(' * ');

function runsOf(name: string, within: SimpleClass): ExpressionNode | undefined {
  const runs = within.subclasses.get(name) ?? ((name === ALL || name === within.name) && [0, within.colours.length]);
  return runs ? callOf(RUNS, runs.map(numberNode)) : undefined;
}
