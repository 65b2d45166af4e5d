// Parses the expression in a field, by recursive descent with precedence climbing. Every binary operator associates
// to the left, at C's level. See Theodore Norvell, "Parsing Expressions by Recursive Descent" (1999).

import { LIMITS, pastLimit } from '../limits.ts';
import { COLOUR_CALLS } from './colour-calls.ts';
import { commaAdvice, doubtfulCommas, type Doubt } from './commas.ts';
import { isMathFunction } from './maths.ts';
import { isOperatorLetter, MEASURE_OPERATORS, operatorAdvice, operatorName } from './measure-operators.ts';
import { isPower } from './powers.ts';
import { isSubnetFunction } from './subnet-calls.ts';
import {
  heightOf,
  PRECEDENCE,
  type BinaryOperator,
  type Comparison,
  type ExpressionNode,
  type ReferenceKind,
  type Span,
} from './syntax.ts';
import { ExpressionError, tokenize, type Token } from './tokenize.ts';

export { ExpressionError };

const REFERENCES = new Set<string>(['mark', 'fmark', 'enabled', 'rate', 'measure'] satisfies ReferenceKind[]);
const RELATIONS = new Map<string, Comparison>([
  ['F_EQ', '=='],
  ['F_NQ', '!='],
  ['F_GT', '>'],
  ['F_LT', '<'],
  ['F_GE', '>='],
  ['F_LQ', '<='],
  ['F_LE', '<='],
]);
// Every walk over a tree is recursive, so its height is limited here, once.
const MAX_HEIGHT = LIMITS.expressionDepth.most;
/** A chain of operators lies above its first operand, so a tree can be higher than the parser has gone. */
const MAX_TREE_HEIGHT = 2 * MAX_HEIGHT;
/** The arguments of a call lie on the call stack, so a longer `min` or `max` is taken in groups. */
const GROUP = 1000;

export interface ParseOptions {
  /** The text is to be one number, so every `^` is a power and every `%` a percentage. */
  isNumber?: boolean;
  onDoubt?: (doubt: Doubt) => void;
}

/** Throws an `ExpressionError` that says where the text goes wrong. */
export function parseExpression(source: string, options: ParseOptions = {}): ExpressionNode {
  return new Parser(tokenize(source), options).whole();
}

/** For callers that leave the reporting of bad syntax to the diagnostics. */
export function tryParseExpression(source: string): ExpressionNode | undefined {
  try {
    return parseExpression(source);
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

function literalValue(node: ExpressionNode): number {
  if (node.kind === 'unary' && node.operator === '-') return -literalValue(node.operand);
  return node.kind === 'number' ? node.value : NaN;
}

const startsValue = ({ kind, text }: Token): boolean => (kind === 'symbol' ? /^[-+(#!~]$/.test(text) : kind !== 'end');

function grouped(name: string, args: ExpressionNode[], span: Span): ExpressionNode {
  if (args.length <= GROUP) return { kind: 'call', name, args, ...span };
  const groups = Math.ceil(args.length / GROUP);
  const part = (at: number): ExpressionNode[] =>
    args.slice(Math.floor((at * args.length) / groups), Math.floor(((at + 1) * args.length) / groups));
  return grouped(
    name,
    Array.from({ length: groups }, (_, at) => grouped(name, part(at), span)),
    span,
  );
}

export class Parser {
  private readonly tokens: Token[];
  private readonly options: ParseOptions;
  private readonly hasPercentage: boolean;
  private at = 0;
  private height = 0;
  /** In `U<=t (b)`, the bracket opens the goal, and no call. */
  private isInTimeBound = false;

  constructor(tokens: Token[], options: ParseOptions) {
    this.tokens = tokens;
    this.options = options;
    this.hasPercentage =
      options.isNumber ??
      tokens.some(({ kind, text }, at) => kind === 'symbol' && text === '%' && !startsValue(tokens[at + 1]));
  }

  whole(): ExpressionNode {
    const expression = this.conditional();
    const next = this.peek();
    if (this.tokens.length > MAX_TREE_HEIGHT && heightOf(expression) > MAX_TREE_HEIGHT)
      throw new ExpressionError(pastLimit('expressionDepth'), expression);
    if (next.kind === 'end') return expression;
    this.refuseComma();
    if (this.sees(')')) throw new ExpressionError('This bracket was never opened.', next);
    throw new ExpressionError(`An operator is missing before "${next.text}".`, next);
  }

  protected conditional(): ExpressionNode {
    const test = this.binary(1);
    if (!this.accept('?')) return test;
    const yes = this.inner();
    this.expect(':');
    const no = this.inner();
    return { kind: 'conditional', test, yes, no, start: test.start, end: no.end };
  }

  protected binary(lowest: number): ExpressionNode {
    const height = this.height;
    let left = this.unary();
    if (lowest <= PRECEDENCE['<']) left = this.membership(left);
    while (this.peek().kind === 'symbol' && PRECEDENCE[this.peek().text as BinaryOperator] >= lowest) {
      const operator = this.take().text as BinaryOperator;
      this.descend();
      const right = this.binary(PRECEDENCE[operator] + 1);
      left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
    }
    this.height = height;
    return left;
  }

  private unary(): ExpressionNode {
    const { start } = this.peek();
    const next = (): ExpressionNode => this.nested(() => this.unary());
    if (this.accept('+') || this.acceptCast('double') || this.acceptCast('float')) return next();
    if (this.acceptCast('int')) {
      const operand = next();
      return { kind: 'call', name: 'trunc', args: [operand], start, end: operand.end };
    }
    for (const operator of ['-', '!', '~'] as const) {
      if (!this.accept(operator)) continue;
      const operand = next();
      return { kind: 'unary', operator, operand, start, end: operand.end };
    }
    return this.power();
  }

  private power(): ExpressionNode {
    const base = this.primary();
    if (!this.sees('^') || !(this.options.isNumber || isPower(this.tokens, this.at))) return base;
    this.at++;
    const exponent = this.nested(() => this.unary());
    const span = { start: base.start, end: exponent.end };
    if (base.kind === 'number' && base.value === 10) {
      // Math.pow(10, -5) is not quite 1e-5.
      const decimal = Number(`1e${literalValue(exponent)}`);
      if (Number.isFinite(decimal)) return { kind: 'number', value: decimal, ...span };
      const message = 'This ^ is read as a power. Write pow(10, x), or (10) ^ x for exclusive or.';
      if (exponent.kind !== 'number' && exponent.kind !== 'unary') this.options.onDoubt?.({ message, span });
    }
    return { kind: 'call', name: 'pow', args: [base, exponent], ...span };
  }

  /** `%` after a number is a percentage unless a value follows it. Before a sign, as in `7%-2`, it could be either. */
  private number({ text, start, end }: Token): ExpressionNode {
    const value = Number(text);
    const [percent, next, after] = [this.peek(), this.peek(1), this.peek(2)];
    let isPercentage = !startsValue(next);
    if (this.sees('%') && (this.sees('-', 1) || this.sees('+', 1))) {
      const [touchesNumber, isSign] = [percent.start === end, next.end === after.start];
      isPercentage = this.hasPercentage || (touchesNumber && !isSign);
      const message = `This % is read as a remainder. Write ${text} % ${next.text}x for that, or ${text}% ${next.text} x for a percentage.`;
      if (!isPercentage && touchesNumber === isSign)
        this.options.onDoubt?.({ message, span: { start, end: percent.end } });
    }
    if (!isPercentage || !this.accept('%')) return { kind: 'number', value, start, end };
    return { kind: 'number', value: Number((value / 100).toPrecision(15)), start, end: percent.end };
  }

  private primary(): ExpressionNode {
    if (!this.accept('(')) return this.unbracketed();
    const inner = this.inner();
    this.expect(')');
    return inner;
  }

  private unbracketed(): ExpressionNode {
    if (this.accept('#')) {
      const place = this.reference('mark');
      return this.accept('[') ? this.colourCall('tokens', place, [place, ...this.components(']')]) : place;
    }
    if (this.sees('@') || this.seesShift()) return this.colour();
    const token = this.take();
    const { start, end, text } = token;
    if (token.kind === 'number') return this.number(token);
    if (token.kind === 'name') {
      if (this.accept('{')) return this.measureOperator(token);
      if (text === 'CN' && this.accept('[')) return this.colourCall('number', token, [this.colour(']')]);
      const isCall = (!this.isInTimeBound || isMathFunction(text)) && this.accept('(');
      return isCall ? this.call(token) : { kind: 'name', name: text, start, end };
    }
    if (token.kind === 'string')
      throw new ExpressionError('A name in quotes belongs in mark, fmark, enabled, rate or measure.', token);
    if (token.kind === 'end') throw new ExpressionError('A value is missing at the end.', token);
    if (text === '<' && this.at <= 2 && this.tokens.at(-2)!.text === '>')
      throw new ExpressionError('A tuple needs a place that has a domain of colours.', token);
    throw new ExpressionError(`A value is missing before "${text}".`, token);
  }

  /** `a++b` is a sum, so signs shift a colour only if no value follows them. */
  private seesShift(): boolean {
    let ahead = 1;
    while (this.seesPair(ahead)) ahead += 2;
    return this.peek().kind === 'name' && ahead > 1 && (!startsValue(this.peek(ahead)) || this.seesIn(ahead));
  }

  private seesPair(ahead: number): boolean {
    const isPair = ['+', '-'].some((sign) => this.sees(sign, ahead) && this.sees(sign, ahead + 1));
    return isPair && this.peek(ahead).end === this.peek(ahead + 1).start;
  }

  private seesIn(ahead: number): boolean {
    const at = ahead + Number(this.sees('!', ahead));
    return this.peek(at).kind === 'name' && this.peek(at).text === 'in' && this.peek(at + 1).kind === 'name';
  }

  private membership(colour: ExpressionNode): ExpressionNode {
    if (!this.seesIn(0)) return colour;
    const isNegated = this.accept('!');
    this.at++;
    const operand = this.colourCall('isIn', colour, [colour, this.colours()]);
    return isNegated ? { kind: 'unary', operator: '!', operand, start: operand.start, end: operand.end } : operand;
  }

  /** A name or a member of a filter, with its successors and predecessors, and then the closing symbol if one is given. */
  private colour(closing?: string): ExpressionNode {
    const { kind, text, start, end } = this.peek();
    let colour: ExpressionNode = { kind: 'name', name: text, start, end };
    if (this.accept('@')) {
      const value = this.accept('[') ? Number([this.take(), this.expect(']')][0].text) : 0;
      colour = this.colourCall('member', colour, [{ kind: 'number', value, start, end }]);
    } else if (this.take().kind !== 'name') {
      const advice = kind === 'number' && this.sees('#', -4) ? ' One copy of a place is written #"up[2]".' : '';
      throw new ExpressionError(`A colour is missing here.${advice}`, colour);
    }
    const height = this.height;
    while (this.seesPair(0)) {
      this.descend();
      this.at += 2;
      colour = this.colourCall(this.sees('+', -1) ? 'successor' : 'predecessor', colour, [colour]);
    }
    this.height = height;
    if (closing) this.expect(closing);
    return colour;
  }

  /** As `colour`, or `Subclass[x]`. */
  private colours(): ExpressionNode {
    const first = this.colour();
    const isSubclass = first.kind === 'name' && first.name === 'Subclass' && this.accept('[');
    return isSubclass ? this.colourCall('subclass', first, [this.colour(']')]) : first;
  }

  protected components(closing: string): ExpressionNode[] {
    const [components, height]: [ExpressionNode[], number] = [[], this.height];
    do {
      let left = this.colours();
      while (this.sees('+') || this.sees('-')) {
        this.descend();
        const [operator, right] = [this.take().text as BinaryOperator, this.colours()];
        left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
      }
      this.height = height;
      components.push(left);
    } while (this.accept(','));
    this.expect(closing);
    return components;
  }

  /** It ends with the token that was taken last. */
  private colourCall(name: keyof typeof COLOUR_CALLS, { start }: Span, args: ExpressionNode[]): ExpressionNode {
    return { kind: 'call', name: COLOUR_CALLS[name], args, start, end: this.peek(-1).end };
  }

  private measureOperator(token: Token): ExpressionNode {
    const { text: letter, start } = token;
    if (!isOperatorLetter(letter))
      throw new ExpressionError(`Only ${Object.keys(MEASURE_OPERATORS).join(', ')} take curly brackets.`, token);
    if (letter === 'X' && !this.sees('}', 1))
      throw new ExpressionError(`X takes the name of a transition, as in ${MEASURE_OPERATORS.X}.`, this.peek());
    const first = letter === 'X' ? this.reference('enabled') : this.inner();
    if (this.seesUntil() && letter !== 'P') throw new ExpressionError('Only P takes an until.', this.peek());
    const args = this.seesUntil() ? this.until(first) : [first];
    return { kind: 'call', name: operatorName(letter), args, start, end: this.expect('}').end };
  }

  private seesUntil(): boolean {
    return this.peek().kind === 'name' && this.peek().text === 'U';
  }

  /** The operands in the order that `asMeasureOperator` reads them. */
  private until(during: ExpressionNode): ExpressionNode[] {
    const next = (): ExpressionNode => this.inner();
    const times: ExpressionNode[] = [];
    this.at++;
    if (this.accept('<=')) {
      this.isInTimeBound = true;
      times.push(this.binary(PRECEDENCE['+']));
      this.isInTimeBound = false;
    } else if (this.accept('[')) {
      times.push(next());
      this.expect(',');
      times.unshift(next());
      this.expect(']');
    } else if (['<', '>', '>=', '=='].some((symbol) => this.sees(symbol)))
      throw new ExpressionError('An until is written U, U<=t or U[t1,t2].', this.peek());
    return [next(), during, ...times];
  }

  private call(callee: Token): ExpressionNode {
    const { text: name, start } = callee;
    if (name === 'fcondition') return this.fluidCondition(start);
    // A C function may be called `condition`, but a field cannot pass it a string.
    if (REFERENCES.has(name) || (name === 'condition' && this.peek().kind === 'string')) {
      const reference = this.reference(name as ReferenceKind);
      this.expect(')');
      return reference;
    }
    const args: ExpressionNode[] = [];
    const commas: number[] = [];
    if (!this.sees(')')) {
      do args.push((args.length === 0 && this.quotedSubnet(name)) || this.inner());
      while (this.accept(',') && commas.push(this.at - 1));
    }
    if (this.seesUntil() && isOperatorLetter(name)) throw new ExpressionError(operatorAdvice(name)!, callee);
    const span = { start, end: this.expect(')').end };
    if (name === 'min' || name === 'max') {
      // Any other function has a fixed number of arguments, which shows a comma too many.
      const [doubt] = args.length > 2 ? doubtfulCommas(this.tokens, commas) : [];
      if (doubt)
        this.options.onDoubt?.({
          ...doubt,
          message: `${name} is given ${args.length} arguments here. ${doubt.message}`,
        });
      return grouped(name, args, span);
    }
    if (args.length > LIMITS.callArguments.most)
      throw new ExpressionError(pastLimit('callArguments', args.length), span);
    return { kind: 'call', name, args, ...span };
  }

  /** A subnet's name may be any text, and is then written in quotes. */
  private quotedSubnet(callee: string): ExpressionNode | undefined {
    if (!isSubnetFunction(callee) || this.peek().kind !== 'string') return undefined;
    const { text: name, start, end } = this.take();
    return { kind: 'name', name, start, end };
  }

  private fluidCondition(start: number): ExpressionNode {
    const left = this.reference('fmark');
    this.expect(',');
    const relation = this.take();
    const operator = RELATIONS.get(relation.text);
    if (!operator) throw new ExpressionError(`Expected one of ${[...RELATIONS.keys()].join(', ')}.`, relation);
    this.expect(',');
    const right = this.inner();
    return { kind: 'binary', operator, left, right, start, end: this.expect(')').end };
  }

  private reference(to: ReferenceKind): ExpressionNode {
    const token = this.take();
    if (token.kind !== 'name' && token.kind !== 'string') throw new ExpressionError('A name is missing here.', token);
    return { kind: 'reference', to, name: token.text, start: token.start, end: token.end };
  }

  /** As `nested`, with one frame less on the call stack, which must hold the deepest expression that is allowed. */
  private inner(): ExpressionNode {
    this.descend();
    const expression = this.conditional();
    this.height--;
    return expression;
  }

  private nested(parse: () => ExpressionNode): ExpressionNode {
    this.descend();
    const expression = parse();
    this.height--;
    return expression;
  }

  private descend(): void {
    if (++this.height > MAX_HEIGHT) throw new ExpressionError(pastLimit('expressionDepth'), this.peek());
  }

  private acceptCast(type: string): boolean {
    const found = this.sees('(') && this.peek(1).kind === 'name' && this.peek(1).text === type && this.sees(')', 2);
    if (found) this.at += 3;
    return found;
  }

  protected peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  private take(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  protected sees(symbol: string, ahead = 0): boolean {
    return this.peek(ahead).kind === 'symbol' && this.peek(ahead).text === symbol;
  }

  protected accept(symbol: string): boolean {
    const found = this.sees(symbol);
    if (found) this.at++;
    return found;
  }

  private refuseComma(): void {
    if (!this.sees(',')) return;
    const [before, after] = [this.peek(-1), this.peek(1)];
    const advice = before.kind === 'number' && after.kind === 'number' ? commaAdvice(before.text, after.text) : '';
    throw new ExpressionError(advice || 'A comma is out of place here. Decimals take a point.', this.peek());
  }

  protected expect(symbol: string): Token {
    if (symbol !== ',') this.refuseComma();
    if (!this.sees(symbol)) throw new ExpressionError(`Expected "${symbol}".`, this.peek());
    return this.take();
  }
}
