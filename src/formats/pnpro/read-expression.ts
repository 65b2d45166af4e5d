import { COLOUR_CALLS } from '../../lang/expression/colour-calls.ts';
import { printExpression } from '../../lang/expression/print.ts';
import { PRECEDENCE, type BinaryOperator, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { ModelError } from '../../lang/model-error.ts';
import { argumentNames } from '../../model/distributions.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import { binary, call, conditional, named, number, reference, unary } from '../expression-builders.ts';
import { attempt } from '../foreign/attempt.ts';
import type { ImportBuilder } from '../foreign/net-builder.ts';
import { readDensity } from '../foreign/pieces.ts';
import { timed, type Timing } from '../foreign/timing.ts';
import { DENSITIES, ROUNDINGS, SHARED_FUNCTIONS } from './conventions.ts';
import type { Formula } from './parse-expression.ts';

/** Where GreatSPN wants an integer, it divides as C does. */
export type Domain = 'integer' | 'real';

const CONSTANTS = new Map(Object.entries({ True: 'TRUE', False: 'FALSE', Infinite: 'INFINITY' }));
/** Their arguments are integers if they all can be, wherever they stand. */
const TAKE_INTEGERS = ['==', '!=', '<', '<=', '>', '>=', 'E{}'];
const KEEP_INTEGERS = ['+', '-', '*', '/', 'negate', 'Fract', 'Min', 'Max', 'Mod', 'Pow', 'Abs'];
const OF_COLOURS = new Map<string, string>([
  ['++', COLOUR_CALLS.successor],
  ['--', COLOUR_CALLS.predecessor],
  ['in', COLOUR_CALLS.isIn],
  ['CN', COLOUR_CALLS.number],
  ['Subclass', COLOUR_CALLS.subclass],
  ['@', COLOUR_CALLS.member],
  ['#[]', COLOUR_CALLS.tokens],
]);

/** Turns GreatSPN's expressions into ours. What has no equal here is a `ModelError` that says why. */
export class ExpressionReader {
  private readonly builder: ImportBuilder;
  private readonly hasIntegers: boolean;
  /** Our name for a class, a colour or a variable. */
  private readonly colourName: (name: string) => string;

  /** TimeNET and ORIS have no integers in this sense: they never drop the fraction of a quotient. */
  constructor(builder: ImportBuilder, { hasIntegers = true, colourName = (name: string) => name } = {}) {
    this.colourName = colourName;
    this.builder = builder;
    this.hasIntegers = hasIntegers;
  }

  text(formula: Formula, domain: Domain): string {
    return printExpression(this.read(formula, domain));
  }

  /** What cannot be translated stays as it is written, where the model's checks will point at it. */
  field(written: string, parse: (text: string) => Formula, domain: Domain, where: string): string {
    const text = attempt(() => this.text(parse(written), domain));
    if (typeof text === 'string') return text;
    this.builder.notes.warn('Left as the file has it, for you to rewrite', `${where} (${text.message})`);
    return written;
  }

  /** The distribution of a general transition, whose `delay` is a density. */
  distribution(density: Formula): Timing {
    const given = density.kind === 'call' ? density : undefined;
    // A bare number or constant is no density, and stands for a fixed delay.
    if (density.kind === 'number' || (density.kind === 'name' && this.builder.parameters.has(density.name)))
      return timed('deterministic', this.text(density, 'real'));
    const known = DENSITIES.find(({ name, args }) => name === given?.name && args.length === given.args.length);
    if (!given || !known) return this.density(density);
    const nodes = Object.fromEntries(known.args.map((name, at) => [name, this.read(given.args[at], 'real')]));
    if (known.law === 'triangular') nodes.mode = binary('/', binary('+', nodes.low, nodes.high), number(2));
    const fields = argumentNames(known.law).map((name) => [name, printExpression(nodes[name])]);
    return { law: known.law, arguments: Object.fromEntries(fields) };
  }

  /** A formula in `x`, with windows `R[from, to]` and impulses `I[time]`. */
  density(formula: Formula, normalises = false): Timing {
    const { values: parameters } = tryEvaluateParameters(this.builder.model.parameters);
    return readDensity(formula, { text: (part) => this.text(part, 'real'), parameters, normalises });
  }

  private read(formula: Formula, domain: Domain): ExpressionNode {
    if (formula.kind === 'number') return number(Number(formula.text));
    if (formula.kind === 'call') return this.call(formula.name, formula.args, domain);
    const { name } = formula;
    if (formula.kind === 'name')
      return named(this.builder.parameters.get(name)?.name ?? CONSTANTS.get(name) ?? this.colourName(name));
    if (formula.kind === 'measure') return reference('measure', name);
    const place = this.builder.places.get(name);
    return reference(place?.fluid ? 'fmark' : 'mark', place?.name ?? name);
  }

  private call(name: string, formulas: Formula[], domain: Domain): ExpressionNode {
    if (name === 'X{}') return this.throughput(formulas[0]);
    const integral = this.hasIntegers && formulas.every((formula) => this.isInteger(formula));
    const inner = TAKE_INTEGERS.includes(name)
      ? integral
        ? 'integer'
        : 'real'
      : ROUNDINGS.includes(name)
        ? 'real'
        : domain;
    const args = formulas.map((formula) => this.read(formula, inner));
    const [a, b, c] = args;
    const shared = SHARED_FUNCTIONS.get(name) ?? OF_COLOURS.get(name);
    if (shared) return call(shared, ...args);
    if ((name === '/' || name === 'Fract') && args.length === 2)
      return integral && domain === 'integer' ? call('trunc', binary('/', a, b)) : binary('/', a, b);
    if (Object.hasOwn(PRECEDENCE, name)) return binary(name as BinaryOperator, a, b);
    if (name === 'If' && args.length === 3) return conditional(a, b, c);
    if (name === '!' || name === 'negate') return unary(name === '!' ? '!' : '-', a);
    if (name === '->') return binary('||', unary('!', a), b);
    if (name === '<->') return binary('==', unary('!', a), unary('!', b));
    if (name === 'P{}' || (name === 'E{}' && (!this.hasIntegers || this.isInteger(formulas[0])))) return a;
    throw new ModelError(`${name} has no equal here`);
  }

  private throughput(formula: Formula): ExpressionNode {
    const transition = formula.kind === 'name' ? this.builder.transitions.get(formula.name) : undefined;
    if (transition?.law !== 'exponential') throw new ModelError('X{} is read only for an exponential transition');
    return reference('rate', transition.name);
  }

  private isInteger(formula: Formula): boolean {
    if (formula.kind === 'number') return /^\d+$/.test(formula.text);
    if (formula.kind === 'name') return this.builder.parameters.get(formula.name)?.integer ?? false;
    if (formula.kind !== 'call') return formula.kind === 'place' && !this.builder.places.get(formula.name)?.fluid;
    const { name, args } = formula;
    const operands = name === 'If' ? args.slice(1) : KEEP_INTEGERS.includes(name) ? args : undefined;
    return (
      [...ROUNDINGS, 'CN', '#[]'].includes(name) || (operands?.every((operand) => this.isInteger(operand)) ?? false)
    );
  }
}
