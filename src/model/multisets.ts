// The values of lowered multisets and expressions under a binding. A tuple is known by its key: its positions as the
// digits of one number, the first the most significant.
import { COLOUR_CALLS } from '../lang/expression/colour-calls.ts';
import { evaluate } from '../lang/expression/evaluate.ts';
import { isMathFunction } from '../lang/expression/maths.ts';
import { parseMultiset, type MultisetTerm } from '../lang/expression/multiset.ts';
import { ExpressionError } from '../lang/expression/parse.ts';
import { childrenOf, type ExpressionNode, type Span } from '../lang/expression/syntax.ts';
import { numberNode, replaceNodes } from '../lang/expression/templates.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';
import { ColourLowering, joined, memberName, RUNS } from './colour-expressions.ts';
import type { ColourTable, Domain } from './colours.ts';
import type { Place } from './schema.ts';
import { withoutIndices } from './subnets.ts';

/** A number above 0, or a bound expression if it depends on the marking, on the copy of a subnet or on C code. */
export type Amount = number | ExpressionNode;

/** By key. */
export type Multiset = Map<number, Amount>;

export const keyOf = (positions: readonly number[], domain: Domain): number =>
  positions.reduce((key, position, at) => key * domain[at].colours.length + position, 0);

export function positionsOf(key: number, domain: Domain): number[] {
  const positions = domain.map(() => 0);
  for (let at = domain.length - 1, rest = key; at >= 0; at--) {
    positions[at] = rest % domain[at].colours.length;
    rest = (rest - positions[at]) / domain[at].colours.length;
  }
  return positions;
}

export const coloursOf = (positions: readonly number[], domain: Domain): string[] =>
  positions.map((position, at) => domain[at].colours[position]);

export const conjunctsOf = (node?: ExpressionNode): ExpressionNode[] =>
  node?.kind === 'binary' && node.operator === '&&' ? [node.left, node.right].flatMap(conjunctsOf) : node ? [node] : [];

/** What an expression reads, as bits. */
const [VARIABLES, MEMBER, PARAMETERS, MORE] = [1, 2, 4, 8];

const asNode = (amount: Amount): ExpressionNode => (typeof amount === 'number' ? numberNode(amount) : amount);

/** A difference stops at zero. */
function addTo<Value extends Amount>(bag: Map<number, Value>, key: number, amount: Value, sign: number): void {
  const before = bag.get(key);
  if (before === undefined) return void (sign > 0 && bag.set(key, amount));
  if (typeof before === 'number' && typeof amount === 'number') {
    const after = before + sign * amount;
    return void (after > 0 ? bag.set(key, after as Value) : bag.delete(key));
  }
  const [left, right] = [asNode(before), asNode(amount)];
  const result = joined(left, sign > 0 ? '+' : '-', right);
  bag.set(key, (sign > 0 ? result : provided(joined(left, '>', right), result)) as Value);
}

function provided(test: ExpressionNode, yes: ExpressionNode): ExpressionNode {
  return { kind: 'conditional', test, yes, no: numberNode(0), start: 0, end: 0 };
}

export class ColourEvaluator {
  /** Of the parameters, and of the variables in the present binding, which the caller sets. */
  readonly values: Map<string, number>;
  private readonly table: ColourTable;
  private readonly isOwn: (callee: string) => boolean;
  private readonly known = new WeakMap<ExpressionNode, number>();
  private tried = 0;

  /** `isOwn` says whether C code may have taken the name of a maths function. */
  constructor(table: ColourTable, parameters: ReadonlyMap<string, number>, isOwn = (_: string): boolean => false) {
    this.table = table;
    this.values = new Map(parameters);
    this.isOwn = isOwn;
  }

  /** Whether the binding and the parameters decide its value. */
  isStatic(node: ExpressionNode): boolean {
    return !(this.reads(node) & MORE);
  }

  readsVariables(node: ExpressionNode): boolean {
    return !!(this.reads(node) & VARIABLES);
  }

  value(node: ExpressionNode): number {
    return evaluate(node, { parameters: this.values });
  }

  /** Counts work towards the limit. */
  spend(tries: number, span: Span = { start: 0, end: 0 }): void {
    this.tried += tries;
    if (this.tried > LIMITS.triedColours.most)
      throw new ExpressionError(pastLimit('triedColours'), span, 'limit-exceeded');
  }

  /** Puts in the binding, and keeps the parameters. In `#p[…]`, the keys of the tuples take the components' place. */
  bound(expression: ExpressionNode): ExpressionNode {
    const isDecided = (node: ExpressionNode): boolean => this.reads(node) > 0 && this.reads(node) < PARAMETERS;
    return replaceNodes(expression, (node) => {
      if (isDecided(node)) return numberNode(this.value(node));
      if (node.kind === 'conditional' && isDecided(node.test))
        return this.bound(this.value(node.test) === 0 ? node.no : node.yes);
      if (node.kind !== 'call' || node.name !== COLOUR_CALLS.tokens) return undefined;
      const [place, ...tuple] = node.args;
      const { name } = place as Extract<ExpressionNode, { kind: 'reference' }>;
      const domain = this.table.domains.get(name) ?? this.table.domains.get(withoutIndices(name))!;
      const args = [place];
      this.eachTuple(tuple, domain, (key, times) => {
        for (let time = 0; time < times; time++) args.push(numberNode(key));
      });
      return { ...node, args };
    });
  }

  multiset(terms: MultisetTerm[], domain: Domain): Multiset {
    const bag: Multiset = new Map();
    for (const term of terms) {
      const { sign, count, guard, tuple, filter } = term;
      if (guard && this.isStatic(guard) && this.value(guard) === 0) continue;
      const varies = filter !== undefined || !!(this.reads(count!) & MEMBER);
      let amount = varies ? 0 : this.amount(term);
      if (!varies && amount === 0) continue;
      this.eachTuple(tuple, domain, (key, times) => {
        if (varies) {
          positionsOf(key, domain).forEach((position, at) => this.values.set(memberName(at), position));
          amount = this.amount(term);
        }
        if (typeof amount !== 'number')
          addTo(bag, key, times > 1 ? joined(numberNode(times), '*', amount) : amount, sign);
        else if (amount > 0) addTo(bag, key, amount * times, sign);
      });
    }
    return bag;
  }

  private amount({ count, guard, filter }: MultisetTerm): Amount {
    const open: ExpressionNode[] = [];
    for (const test of guard || filter ? [...conjunctsOf(guard), ...conjunctsOf(filter)] : [])
      if (!this.isStatic(test)) open.push(test);
      else if (this.value(test) === 0) return 0;
    if (open.length > 0 || !this.isStatic(count!))
      return this.bound(open.reduceRight((yes, test) => provided(test, yes), count!));
    const value = this.value(count!);
    if (Number.isInteger(value) && value >= 0) return value;
    throw new ExpressionError(`A count must be a whole number, 0 or more, but is ${value}.`, count!);
  }

  private eachTuple(tuple: ExpressionNode[], domain: Domain, visit: (key: number, times: number) => void): void {
    const components = tuple.map((component) => this.component(component));
    const size = components.reduce((product, component) => product * component.size, 1);
    this.spend(size);
    const extend = (at: number, key: number, times: number): void => {
      if (at === domain.length) return visit(key, times);
      for (const [position, more] of components[at])
        extend(at + 1, key * domain[at].colours.length + position, times * more);
    };
    if (size > 0) extend(0, 0, 1);
  }

  /** How often it holds each position. */
  private component(node: ExpressionNode): Map<number, number> {
    if (node.kind === 'conditional') return this.component(this.value(node.test) === 0 ? node.no : node.yes);
    if (node.kind === 'binary' && node.operator !== '%') {
      const bag = this.component(node.left);
      for (const [position, times] of this.component(node.right))
        addTo(bag, position, times, node.operator === '+' ? 1 : -1);
      return bag;
    }
    const bag = new Map<number, number>();
    if (node.kind !== 'call' || node.name !== RUNS) return bag.set(this.value(node), 1);
    const ends = node.args.map((end) => this.value(end));
    for (let run = 0; run < ends.length; run += 2)
      for (let position = ends[run]; position < ends[run + 1]; position++) bag.set(position, 1);
    this.spend(bag.size);
    return bag;
  }

  private reads(node: ExpressionNode): number {
    let bits = this.known.get(node);
    if (bits !== undefined) return bits;
    bits = childrenOf(node).reduce((found, child) => found | this.reads(child), 0);
    if (node.kind === 'name')
      bits = this.table.variables.has(node.name) ? VARIABLES : node.name.startsWith('@') ? MEMBER : PARAMETERS;
    const isOpaque = node.kind === 'call' && (!isMathFunction(node.name) || this.isOwn(node.name));
    if (isOpaque || node.kind === 'reference') bits |= MORE;
    this.known.set(node, bits);
    return bits;
  }
}

/**
 * The initial tokens of a coloured place, in the order of its domain. A count is NaN if it depends on the copy of a
 * subnet. Undefined if the field has an error, or if it has more than `most` colours.
 */
export function initialTokens(
  { name, initial }: Place,
  table: ColourTable,
  parameters: ReadonlyMap<string, number>,
  most = 10_000,
): { colours: string[]; count: number }[] | undefined {
  const domain = table.domains.get(name);
  const evaluator = new ColourEvaluator(table, parameters);
  try {
    evaluator.spend(Math.max(0, LIMITS.triedColours.most - 3 * most));
    const bag =
      domain && evaluator.multiset(new ColourLowering(table, false).multiset(parseMultiset(initial), domain), domain);
    if (!bag || bag.size > most) return undefined;
    return [...bag]
      .sort(([a], [b]) => a - b)
      .map(([key, count]) => ({
        colours: coloursOf(positionsOf(key, domain), domain),
        count: typeof count === 'number' ? count : NaN,
      }));
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}
