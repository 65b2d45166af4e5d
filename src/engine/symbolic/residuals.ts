// A path through a diagram gives the places their tokens one level at a time, so a term is evaluated in that way too.
// Its residual is what is left of it once the levels above are known. Equal residuals are one object that remembers
// its successors, so they form an automaton, of which only the states that reachable markings lead to are ever built.
import { BINARY_OPERATORS, COMPARISONS, MATH_FUNCTIONS, UNARY_OPERATORS } from '../../lang/expression/maths.ts';
import type { Comparison } from '../../lang/expression/syntax.ts';
import type { CompiledNet } from '../net/definition.ts';
import { placesRead } from '../net/reads.ts';
import { isCondition, subterms, type Term } from '../net/term.ts';
import type { Levels } from './levels.ts';
import type { Meter } from './meter.ts';
import { spanOf, type Range } from './term-range.ts';

/** The level of a constant, which lies below every place. */
export const NO_LEVEL = 2 ** 30 - 1;
/** What one of these small objects costs, with its key. */
export const OBJECT_BYTES = 320;
export const OBJECT_STEPS = 30;

interface Operator {
  id: number;
  /** Makes the residual from its parts, and simplifies it. */
  build: (parts: Residual[]) => Residual;
}

export interface Residual {
  readonly id: number;
  /** The first level that it reads. */
  readonly level: number;
  /** Of a constant. */
  readonly value: number;
  /** Whether evaluating it may be an error, as in C code. */
  readonly mayFail: boolean;
  /** Present if it is a whole number. Those can be added in any order, and ranges can settle a comparison early. */
  readonly range?: Range;
  /** Absent for a constant and for the tokens of a place. */
  readonly operator?: Operator;
  readonly parts: Residual[];
  /** By the label at its level. */
  readonly next: Residual[];
}

type Traits = Partial<Pick<Residual, 'mayFail' | 'range'>>;

const byLevel = (a: Residual, b: Residual): number => a.level - b.level || a.id - b.id;
const TRUTH: Traits = { range: [0, 1] };
const KEEPS_WHOLE = new Set(['+', '-', '*', 'min', 'max']);

export class Residuals {
  readonly never: Residual;
  readonly always: Residual;
  /** The value of a term whose evaluation is an error. */
  readonly failure: Residual;
  private readonly net: CompiledNet;
  private readonly levels: Levels;
  private readonly meter: Meter;
  private readonly rangeOf: (place: number) => Range;
  private readonly known = new Map<string | number, Residual>();
  private readonly ofTerms = new Map<Term, Residual>();
  private readonly operators = new Map<unknown, Operator>();
  private readonly conjunction = this.operator('and', ([first, rest]) => this.and(first, rest));
  private readonly addition = this.operator('plus', ([left, right]) => this.plus(left, right));

  constructor(net: CompiledNet, levels: Levels, meter: Meter, rangeOf: (place: number) => Range) {
    this.net = net;
    this.levels = levels;
    this.meter = meter;
    this.rangeOf = rangeOf;
    this.never = this.constant(0);
    this.always = this.constant(1);
    this.failure = this.enter('failure', NO_LEVEL, NaN, { mayFail: true });
  }

  constant(value: number): Residual {
    return this.enter(Object.is(value, -0) ? '-0' : value, NO_LEVEL, value, {
      range: Number.isInteger(value) ? [value, value] : undefined,
    });
  }

  /** The term must be folded, and `placesRead` must know its places. */
  of(term: Term): Residual {
    const residual = this.ofTerms.get(term) ?? this.convert(term);
    this.ofTerms.set(term, residual);
    return residual;
  }

  /** What is left once the place at `level` has this label. The residual reads no level above that. */
  after(residual: Residual, level: number, label: number): Residual {
    if (residual.level !== level) return residual;
    return (residual.next[label] ??= residual.operator
      ? residual.operator.build(residual.parts.map((part) => this.after(part, level, label)))
      : this.constant(this.levels.tokens[level][label]));
  }

  /** The condition that the term is not 0, and not an error. */
  holds(term: Term): Residual {
    const residual = this.of(term);
    return isCondition(term) && !residual.mayFail ? residual : this.test('holds', residual);
  }

  /** The condition that the term is an error. */
  fails(term: Term): Residual {
    return this.test('fails', this.of(term));
  }

  equals(residual: Residual, value: number): Residual {
    return this.test('holds', this.strict('==', BINARY_OPERATORS['=='], [residual, this.constant(value)]));
  }

  not(condition: Residual): Residual {
    return this.strict('not', UNARY_OPERATORS['!'], [condition], TRUTH);
  }

  /** Of conditions, which are 0 or 1 and never fail. */
  all(conditions: Residual[]): Residual {
    return conditions.toSorted(byLevel).reduceRight((rest, first) => this.and(first, rest), this.always);
  }

  /** A conjunction is a list by level, so a step changes only its head, and many conjunctions share a tail. */
  and(a: Residual, b: Residual): Residual {
    if (a === this.never || b === this.never) return this.never;
    const heads: Residual[] = [];
    while (a !== this.always && b !== this.always && a !== b) {
      const order = byLevel(this.headOf(a), this.headOf(b));
      heads.push(this.headOf(order < 0 ? a : b));
      if (order <= 0) a = this.tailOf(a);
      if (order >= 0) b = this.tailOf(b);
    }
    const tail = a === this.always ? b : a;
    return heads.reduceRight((rest, head) => this.node(this.conjunction, [head, rest], TRUTH), tail);
  }

  conjunctsOf(condition: Residual): Residual[] {
    const conjuncts: Residual[] = [];
    for (let rest = condition; rest !== this.always; rest = this.tailOf(rest)) conjuncts.push(this.headOf(rest));
    return conjuncts;
  }

  private headOf(list: Residual): Residual {
    return list.operator === this.conjunction ? list.parts[0] : list;
  }

  private tailOf(list: Residual): Residual {
    return list.operator === this.conjunction ? list.parts[1] : this.always;
  }

  private convert(term: Term): Residual {
    if (term.kind === 'constant') return this.constant(term.value);
    if (term.kind === 'tokens') return this.tokensIn(term.place);
    if (term.kind === 'native' && term.native.reads?.transitions.length === 0) {
      const { call, reads } = term.native;
      return this.call(term.native, reads.places, call, term.args);
    }
    const parts = (): Residual[] => subterms(term).map((part) => this.of(part));
    const areWhole = parts().every(({ range }) => range);
    const traits = (name: string): Traits =>
      isCondition(term) ? TRUTH : areWhole && KEEPS_WHOLE.has(name) ? { range: [-Infinity, Infinity] } : {};
    switch (term.kind) {
      case 'unary':
        return this.strict(`unary ${term.operator}`, UNARY_OPERATORS[term.operator], parts(), traits(term.operator));
      case 'binary':
        if (term.operator === '&&' || term.operator === '||') return this.logical(term.operator, subterms(term));
        if (term.operator === '+' && areWhole) return this.addition.build(parts());
        return this.strict(term.operator, BINARY_OPERATORS[term.operator], parts(), traits(term.operator));
      case 'conditional':
        return this.choice(parts());
      case 'math':
        return this.strict(term.name, MATH_FUNCTIONS[term.name].apply, parts(), traits(term.name));
      case 'sum':
        if (!areWhole) return this.strict('sum', (...values) => values.reduce((a, b) => a + b), parts());
        return parts()
          .sort(byLevel)
          .reduceRight((rest, first) => this.plus(first, rest));
      default:
        return this.call(term, [...placesRead(this.net.definition, [term])!], this.net.compile(term), []);
    }
  }

  private tokensIn(place: number): Residual {
    const range = this.rangeOf(place);
    if (range[0] === range[1]) return this.constant(range[0]);
    return this.enter(`#${place}`, this.levels.levelOf[place], NaN, { range });
  }

  /** A function that reads the net's own marking, and is called once all its places and arguments are known. */
  private call(key: unknown, places: number[], call: (...args: number[]) => number, args: Term[]): Residual {
    const apply = (...values: number[]): number | undefined => {
      places.forEach((place, at) => (this.net.tokens[place] = values[at]));
      try {
        return Number(call(...values.slice(places.length)));
      } catch {
        // A condition on the levels below may yet keep the net from evaluating it here.
        return undefined;
      }
    };
    const parts = [...places.map((place) => this.tokensIn(place)), ...args.map((arg) => this.of(arg))];
    return this.strict(key, apply, parts, { mayFail: true });
  }

  private logical(operator: '&&' | '||', terms: Term[]): Residual {
    const [left, right] = terms.map((term) => this.of(term));
    if (left.mayFail || right.mayFail) {
      const second = this.not(this.not(right));
      return this.choice(operator === '&&' ? [left, second, this.never] : [left, this.always, second]);
    }
    if (operator === '&&') return this.and(this.holds(terms[0]), this.holds(terms[1]));
    return this.not(this.and(this.not(left), this.not(right)));
  }

  /** Only the branch that is taken can fail. */
  private choice(parts: Residual[]): Residual {
    const [test, yes, no] = parts;
    if (test.level === NO_LEVEL) return test === this.failure ? test : test.value === 0 ? no : yes;
    if (yes === no && !test.mayFail) return yes;
    const operator = this.operator('?', (next) => this.choice(next));
    return this.node(operator, parts, { range: yes.range && no.range && spanOf([...yes.range, ...no.range]) });
  }

  /** Keeps what is known of a sum as one constant in front, so that the paths with equal partial sums meet. */
  private plus(left: Residual, right: Residual): Residual {
    if (left === this.failure || right === this.failure) return this.failure;
    let known = 0;
    const unknown = [left, right].flatMap((part) => {
      const [first, ...rest] = part.operator === this.addition ? part.parts : [part];
      if (first.level !== NO_LEVEL) return [part];
      known += first.value;
      return rest;
    });
    if (unknown.length === 0) return this.constant(known);
    const rest = unknown.length === 1 ? unknown[0] : this.sumOf(unknown);
    return known === 0 ? rest : this.sumOf([this.constant(known), rest]);
  }

  private sumOf(parts: Residual[]): Residual {
    const [left, right] = parts.map(({ range }) => range!);
    return this.node(this.addition, parts, { range: [left[0] + right[0], left[1] + right[1]] });
  }

  private test(kind: 'holds' | 'fails', residual: Residual): Residual {
    if (kind === 'fails' && !residual.mayFail) return this.never;
    if (residual === this.failure) return kind === 'fails' ? this.always : this.never;
    if (residual.level === NO_LEVEL) return residual.value === 0 ? this.never : this.always;
    const operator = this.operator(kind, ([part]) => this.test(kind, part));
    return this.node(operator, [residual], { ...TRUTH, mayFail: false });
  }

  /** An operator that needs all its operands. `apply` gives undefined for an error. */
  private strict(
    key: unknown,
    apply: (...values: number[]) => number | undefined,
    operands: Residual[],
    traits: Traits = {},
  ): Residual {
    const operator: Operator = this.operator(traits.range ? `whole ${String(key)}` : key, (parts) => {
      if (parts.includes(this.failure)) return this.failure;
      if (parts.some(({ level }) => level !== NO_LEVEL)) {
        const settled = settledComparison(key, parts);
        return settled === undefined ? this.node(operator, parts, traits) : this.constant(settled);
      }
      const value = apply(...parts.map((part) => part.value));
      return value === undefined ? this.failure : this.constant(value);
    });
    return operator.build(operands);
  }

  private operator(key: unknown, build: Operator['build']): Operator {
    if (!this.operators.has(key)) this.operators.set(key, { id: this.operators.size, build });
    return this.operators.get(key)!;
  }

  private node(operator: Operator, parts: Residual[], traits: Traits): Residual {
    let [key, level] = [`${operator.id}`, NO_LEVEL];
    for (const part of parts) [key, level] = [`${key} ${part.id}`, Math.min(level, part.level)];
    const mayFail = traits.mayFail ?? parts.some((part) => part.mayFail);
    return this.enter(key, level, NaN, { ...traits, mayFail }, operator, parts);
  }

  private enter(
    key: string | number,
    level: number,
    value: number,
    { mayFail = false, range }: Traits,
    operator?: Operator,
    parts: Residual[] = [],
  ): Residual {
    this.meter.spend(OBJECT_STEPS + 2 * parts.length);
    const known = this.known.get(key);
    if (known) return known;
    this.meter.allocate(OBJECT_BYTES + 16 * parts.length);
    const residual = { id: this.known.size, level, value, mayFail, range, operator, parts, next: [] };
    this.known.set(key, residual);
    return residual;
  }
}

/** The outcome of a comparison, if it is the same throughout the ranges of its sides. */
function settledComparison(operator: unknown, [left, right]: Residual[]): number | undefined {
  const compare = typeof operator === 'string' ? COMPARISONS[operator as Comparison] : undefined;
  if (!compare || !left.range || !right.range || left.mayFail || right.mayFail) return undefined;
  const [low, high] = [left.range[0] - right.range[1], left.range[1] - right.range[0]];
  const outcomes = [low, high, Math.min(high, Math.max(low, 0))].map((difference) => compare(difference, 0));
  return outcomes.every((outcome) => outcome === outcomes[0]) ? outcomes[0] : undefined;
}
