// The terms of a symmetric net (ISO/IEC 15909-2), as text in our notation.
import { checkLimit } from '../../../lang/limits.ts';
import { ModelError } from '../../../lang/model-error.ts';
import type { Notes } from '../../foreign/notes.ts';
import { child, children, type Tag } from '../../xml/read.ts';
import { undeclared, unsupported, type Class, type Element, type Sort, type Sorts } from './sorts.ts';

/** A term, with the terms that stand for the parameters of the named operators around it. */
interface Term {
  tag: Tag;
  given: ReadonlyMap<string, Term>;
  depth: number;
}

/** One component of a value. */
interface Value {
  of: Class;
  /** Where our notation can name it: a variable, a colour or a successor. */
  text?: string;
  /** An expression for its position in its class, from 1. */
  position: string;
  /** It is this element of a partition. */
  element?: Element;
  /** It is the element of a partition that holds this value. */
  holding?: Value;
  /** It is this constant of a range, which suits every range that has it. */
  integer?: number;
}

/** A set of colours, or all those at a position that is known only in a binding. */
interface Component {
  set: string;
  position?: string;
}

interface Tuple {
  minus: boolean;
  count: string;
  components: Component[];
}

/** Summed from left to right, where a difference stops at zero. */
type Bag = Tuple[];

// prettier-ignore
const COMPARISONS: Partial<Record<string, string>> = {
  equality: '==', inequality: '!=', lessthan: '<', lessthanorequal: '<=', greaterthan: '>', greaterthanorequal: '>=',
  ltp: '<', gtp: '>', lt: '<', leq: '<=', gt: '>', geq: '>=',
};
const ARITHMETIC: Partial<Record<string, string>> = { addition: '+', subtraction: '-', mult: '*', div: '/', mod: '%' };
const LOGIC = ['and', 'or', 'not', 'imply', 'booleanconstant'];
const MAX_OPERATOR_DEPTH = 100;

const isNumber = ({ tag }: Term): boolean => tag.name === 'numberconstant' || Object.hasOwn(ARITHMETIC, tag.name);
const misfit = (sort: Sort): ModelError =>
  new ModelError(`it is not of the sort ${sort.map(({ name }) => name).join(' * ') || 'dot'}`);
const single = (components: Component[], count = '1'): Bag => [{ minus: false, count, components }];
const hasDifference = (bag: Bag): boolean => bag.some(({ minus }) => minus);

export class Terms {
  private readonly sorts: Sorts;
  private readonly notes: Notes;
  /** Named operators and products can multiply the size of a file. */
  private size = 0;

  constructor(sorts: Sorts, notes: Notes) {
    this.notes = notes;
    this.sorts = sorts;
  }

  /** Of the sort `dot`, it is a count. */
  multiset(tag: Tag | undefined, sort: Sort): string {
    const { bag, width } = this.bag(this.term(tag), sort);
    if (width !== sort.length && bag.length > 0) throw misfit(sort);
    return sort.length === 0 ? printCount(bag) : printBag(bag);
  }

  guard(tag: Tag | undefined): string {
    const term = this.term(tag);
    return term.tag.name === 'booleanconstant' && this.condition(term) === '1' ? '' : this.condition(term);
  }

  /** Follows parameters and named operators. */
  private term(tag: Tag | undefined, given: Term['given'] = new Map(), depth = 0): Term {
    if (!tag) throw unsupported(tag, 'term');
    checkLimit('summands', ++this.size);
    const parameter = tag.name === 'variable' && given.get(tag.attributes.refvariable ?? '');
    const operator = tag.name === 'useroperator' && this.sorts.operators.get(tag.attributes.declaration ?? '');
    if (parameter || !operator) return parameter || { tag, given, depth };
    if (depth > MAX_OPERATOR_DEPTH) throw new ModelError(`the operator "${operator.attributes.id}" calls itself`);
    const [names, values] = [
      children(child(operator, 'parameter'), 'variabledecl'),
      this.operands({ tag, given, depth }),
    ];
    if (names.length !== values.length)
      throw new ModelError(`the operator "${operator.attributes.id}" takes ${names.length} operands`);
    const inner = new Map(names.map(({ attributes }, at) => [attributes.id ?? '', values[at]]));
    return this.term(child(operator, 'def')?.children[0], inner, depth + 1);
  }

  private operands({ tag, given, depth }: Term, count?: number): Term[] {
    const found = children(tag, 'subterm').map((subterm) => this.term(subterm.children[0], given, depth));
    if (count !== undefined && found.length !== count) throw new ModelError(`<${tag.name}> takes ${count} operands`);
    return found;
  }

  /** Reads a term that fills the first `width` classes of `sort`. Tools write a value where a multiset belongs. */
  private bag(term: Term, sort: Sort): { bag: Bag; width: number } {
    const { tag } = term;
    switch (tag.name) {
      case 'add':
      case 'subtract': {
        const parts = this.operands(term).map((operand) => this.bag(operand, sort));
        const width = parts[0]?.width ?? sort.length;
        if (parts.some((part) => part.width !== width)) throw misfit(sort);
        const bags = parts.map(({ bag }) => bag);
        if (tag.name === 'add') bags.sort((a, b) => Number(hasDifference(b)) - Number(hasDifference(a)));
        const bag = bags.flatMap((one, at) => (at > 0 && tag.name === 'subtract' ? one.map(opposite) : one));
        return { width, bag: bags.slice(1).some(hasDifference) ? this.withoutBrackets(bag) : bag };
      }
      case 'numberof':
      case 'scalarproduct': {
        const operands = this.operands(term);
        const [counts, parts] = [operands.filter(isNumber), operands.filter((operand) => !isNumber(operand))];
        if (parts.length !== 1) throw new ModelError(`<${tag.name}> takes a number and a term`);
        const { bag, width } = this.bag(parts[0], sort);
        return { width, bag: counts.reduce((all, count) => this.product(single([], this.number(count)), all), bag) };
      }
      case 'tuple':
        return this.operands(term).reduce(
          (before, operand) => {
            const { bag, width } = this.bag(operand, sort.slice(before.width));
            return { bag: this.product(before.bag, asComponent(bag)), width: before.width + width };
          },
          { bag: single([]), width: 0 },
        );
      case 'all':
      case 'empty': {
        const own = this.sorts.sort(tag.children[0]);
        if (own.some((one, at) => !isSame(one, sort[at]))) throw misfit(sort);
        return { width: own.length, bag: tag.name === 'all' ? single(own.map(() => ({ set: 'All' }))) : [] };
      }
      default: {
        const element = this.sorts.elements.get(tag.attributes.declaration ?? '');
        if (element && element.partition.base === sort[0]) return { width: 1, bag: single([{ set: setOf(element) }]) };
        const components = this.values(term).map((value, at): Component => {
          const fitted = sort[at] && fit(value, sort[at]);
          if (!fitted) throw misfit(sort);
          return fitted.text ? { set: fitted.text } : { set: 'All', position: fitted.position };
        });
        return { width: components.length, bag: single(components) };
      }
    }
  }

  private product(left: Bag, right: Bag): Bag {
    checkLimit('summands', (this.size += left.length * right.length));
    const bag = left.flatMap((a) =>
      right.map((b) => ({
        minus: a.minus !== b.minus,
        count: times(a.count, b.count),
        components: [...a.components, ...b.components],
      })),
    );
    return hasDifference(bag) && left.length > 1 && right.length > 1 ? this.withoutBrackets(bag) : bag;
  }

  /** Our multisets have no brackets. It is the same wherever the standard defines the differences. */
  private withoutBrackets(bag: Bag): Bag {
    this.notes.warn(
      'Differences within sums were multiplied out, which matters only if one takes away more tokens than there are',
    );
    return bag.toSorted((a, b) => Number(a.minus) - Number(b.minus));
  }

  private values(term: Term): Value[] {
    const { tag } = term;
    const { declaration = '', refvariable = '', refpartition = '', value } = tag.attributes;
    switch (tag.name) {
      case 'dotconstant':
        return [];
      case 'tuple':
        return this.operands(term).flatMap((operand) => this.values(operand));
      case 'variable': {
        const variables = this.sorts.variables.get(refvariable);
        if (!variables) throw undeclared(refvariable);
        return variables.map(({ name, of }) => named(of, name));
      }
      case 'useroperator': {
        const [colour, element] = [this.sorts.colours.get(declaration), this.sorts.elements.get(declaration)];
        if (colour) return [constant(colour.of, colour.at)];
        // TAPAAL writes the plain token so.
        if (!element && declaration === 'dot') return [];
        if (!element) throw undeclared(declaration);
        const { base, elements } = element.partition;
        return [{ of: base, element, position: String(elements.indexOf(element) + 1) }];
      }
      case 'finiteintrangeconstant': {
        const [of] = this.sorts.sort(child(tag, 'finiteintrange'));
        const found = fit({ of, integer: Number(value), position: '' }, of);
        if (!found) throw new ModelError(`${value} is outside its range`);
        return [found];
      }
      case 'successor':
      case 'predecessor': {
        const { of, text } = this.value(this.operands(term, 1)[0]);
        if (!text) throw unsupported(tag, 'use of');
        // The standard has these for cyclic enumerations alone, and the tools that allow more go round as well.
        of.circular = true;
        return [named(of, text + (tag.name === 'successor' ? '++' : '--'))];
      }
      case 'partitionelementof': {
        const [partition, holding] = [this.sorts.partitions.get(refpartition), this.value(this.operands(term, 1)[0])];
        if (!partition) throw undeclared(refpartition);
        const held = fit(holding, partition.base);
        if (!held) throw misfit([partition.base]);
        const cases = partition.elements.map((element, at) => `${isIn(held, element)} ? ${at + 1} : `);
        return [
          { of: partition.base, element: partition.elements[0], holding: held, position: `(${cases.join('')}0)` },
        ];
      }
      default: {
        if (!LOGIC.includes(tag.name) && !Object.hasOwn(COMPARISONS, tag.name)) throw unsupported(tag, 'term');
        const [of, test] = [this.sorts.boolean, this.condition(term)];
        return [/^[01]$/.test(test) ? constant(of, Number(test)) : { of, position: `(${test} ? 2 : 1)` }];
      }
    }
  }

  private value(term: Term): Value {
    const [value, ...more] = this.values(term);
    if (!value || more.length > 0) throw new ModelError(`<${term.tag.name}> stands where one colour belongs`);
    return value;
  }

  /** `isOperand` puts it in brackets, if it has several parts. */
  private condition(term: Term, isOperand = false): string {
    const { name, attributes } = term.tag;
    const join = (parts: string[], operator: string, none: string): string =>
      isOperand && parts.length > 1 ? `(${parts.join(operator)})` : parts.join(operator) || none;
    const parts = (count?: number): string[] => this.operands(term, count).map((part) => this.condition(part, true));
    if (name === 'booleanconstant') return /^(true|1)$/.test(attributes.value?.trim() ?? '') ? '1' : '0';
    if (name === 'and') return join(parts(), ' && ', '1');
    if (name === 'or') return join(parts(), ' || ', '0');
    if (name === 'not') return `!(${this.condition(this.operands(term, 1)[0])})`;
    if (name === 'imply') {
      const [premise, conclusion] = this.operands(term, 2);
      return join([`!(${this.condition(premise)})`, this.condition(conclusion, true)], ' || ', '');
    }
    if (!Object.hasOwn(COMPARISONS, name)) return compare(this.value(term), '==', constant(this.sorts.boolean, 1));
    const [operator, operands] = [COMPARISONS[name]!, this.operands(term, 2)];
    if (operands.some(isNumber)) return operands.map((operand) => this.number(operand)).join(` ${operator} `);
    const [left, right] = operands.map((operand) => this.values(operand));
    if (left.length !== right.length || (left.length !== 1 && !/^[=!]=$/.test(operator)))
      throw new ModelError(`<${name}> cannot compare these terms`);
    const tests = left.map((value, at) => compare(value, operator, right[at]));
    return operator === '!=' ? join(tests, ' || ', '0') : join(tests, ' && ', '1');
  }

  private number(term: Term): string {
    const { name, attributes } = term.tag;
    if (name === 'numberconstant') {
      if (!/^[+-]?\d+$/.test(attributes.value?.trim() ?? ''))
        throw new ModelError(`"${attributes.value}" is no integer`);
      return String(Number(attributes.value)).replace(/^-.*/, '($&)');
    }
    if (!Object.hasOwn(ARITHMETIC, name)) throw unsupported(term.tag, 'number');
    const [a, b] = this.operands(term, 2).map((operand) => this.number(operand));
    return `${name === 'div' ? 'trunc' : ''}(${a} ${ARITHMETIC[name]} ${b})`;
  }
}

const named = (of: Class, text: string): Value => ({ of, text, position: `CN[${text}]` });
const constant = (of: Class, at: number): Value => ({ of, text: of.colours[at], position: String(at + 1) });

/** To the standard, two ranges with the same ends are one sort, whatever their names. */
function isSame(a: Class, b: Class | undefined): boolean {
  return a === b || (a.start !== undefined && a.start === b?.start && a.colours.length === b.colours.length);
}

/** The value as one of the class, if it can be. */
function fit(value: Value, of: Class): Value | undefined {
  const { integer, element, holding, position } = value;
  if (integer !== undefined)
    return of.colours[integer - of.start!] ? { ...constant(of, integer - of.start!), integer } : undefined;
  if (element) {
    if (element.partition.sort() !== of) return undefined;
    return holding ? { of, position } : constant(of, Number(position) - 1);
  }
  return value.of === of ? value : isSame(value.of, of) ? { of, position } : undefined;
}

const setOf = ({ subclass, members, partition }: Element): string =>
  subclass ?? (members.map((at) => partition.base.colours[at]).join(' + ') || 'All - All');

function isIn(value: Value, { subclass, members, partition }: Element): string {
  if (subclass && value.text && !/^\d+$/.test(value.position)) return `${value.text} in ${subclass}`;
  return `(${members.map((at) => compare(value, '==', constant(partition.base, at))).join(' || ') || '0'})`;
}

function compare(left: Value, operator: string, right: Value): string {
  const isEquality = operator === '==' || operator === '!=';
  for (const [value, { element, holding }] of [
    [left, right],
    [right, left],
  ]) {
    // Some tools compare a colour with the element that may hold it.
    const colour = value.holding ?? (value.element ? undefined : value);
    if (!isEquality || !element || holding || colour?.of !== element.partition.base) continue;
    return operator === '==' ? isIn(colour, element) : `!(${isIn(colour, element)})`;
  }
  const arePartitioned = left.element && left.element.partition === right.element?.partition;
  const of = (left.integer === undefined && !left.element ? left : right).of;
  const [a, b] = arePartitioned ? [left, right] : [fit(left, of), fit(right, of)];
  if (!a || !b) throw new ModelError(`it compares colours of ${left.of.name} and ${right.of.name}`);
  return a.text && b.text ? `${a.text} ${operator} ${b.text}` : `${a.position} ${operator} ${b.position}`;
}

const opposite = (tuple: Tuple): Tuple => ({ ...tuple, minus: !tuple.minus });

/** A sum of single colours goes inside the tuple, as in `<All - x, y>`. */
function asComponent(bag: Bag): Bag {
  const sets = bag.map(({ minus, count, components }, at) => {
    const [first, ...more] = count === '1' ? components : [];
    const isPlain = first && more.length === 0 && !first.position && !first.set.includes(' ');
    return isPlain ? (at === 0 ? '' : minus ? ' - ' : ' + ') + first.set : undefined;
  });
  return sets.length > 1 && !sets.includes(undefined) ? single([{ set: sets.join('') }]) : bag;
}

const times = (a: string, b: string): string => (a === '1' ? b : b === '1' ? a : `(${a} * ${b})`);

function printBag(bag: Bag): string {
  const printTuple = ({ count, components }: Tuple): string => {
    const tests = components.flatMap(({ position }, at) => (position ? `CN[@[${at}]] == ${position}` : []));
    const filter = tests.length > 0 ? `[${tests.join(' && ')}]` : '';
    return `${count === '1' ? '' : count}<${components.map(({ set }) => set).join(', ')}>${filter}`;
  };
  const text = bag.map((tuple) => (tuple.minus ? ' - ' : ' + ') + printTuple(tuple)).join('');
  return text.startsWith(' + ') ? text.slice(3) : `0${text}`;
}

function printCount(bag: Bag): string {
  return bag.reduce((before, { minus, count }) => {
    const sum = Math.max(0, Number(before) + (minus ? -1 : 1) * Number(count));
    if (!Number.isNaN(sum)) return String(sum);
    return minus ? `max(0, ${before} - (${count}))` : before === '0' ? count : `${before} + ${count}`;
  }, '0');
}
