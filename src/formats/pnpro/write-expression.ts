import { COLOUR_CALLS } from '../../lang/expression/colour-calls.ts';
import { CONSTANTS } from '../../lang/expression/maths.ts';
import { parseExpression } from '../../lang/expression/parse.ts';
import { PRECEDENCE, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { ModelError } from '../../lang/model-error.ts';
import { number } from '../expression-builders.ts';
import { ROUNDINGS, SHARED_FUNCTIONS } from './conventions.ts';

/** GreatSPN keeps these apart, where for us all are numbers. */
export type Sort = 'integer' | 'real' | 'truth';

/** By our names: what GreatSPN is to call each, and whether it holds a whole number. */
export interface GreatSpnNames {
  parameters: ReadonlyMap<string, { name: string; integer: boolean }>;
  places: ReadonlyMap<string, { name: string; integer: boolean; isColoured?: boolean }>;
  /** Classes, subclasses, colours and variables. */
  colours?: ReadonlyMap<string, string>;
}

interface Written {
  text: string;
  sort: Sort;
  precedence: number;
  isColour?: boolean;
}

const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  // The editor's grammar has no Log, though some of the solvers' have.
  ...[...SHARED_FUNCTIONS].filter(([theirs]) => theirs !== 'Log').map(([theirs, ours]) => [ours, theirs] as const),
  ...Object.entries({ fabs: 'Abs', fmin: 'Min', fmax: 'Max' }),
]);
const KEEP_INTEGERS = ['Min', 'Max', 'Mod', 'Abs'];

const atom = (text: string, sort: Sort): Written => ({ text, sort, precedence: Infinity });
const colour = (text: string): Written => ({ ...atom(text, 'integer'), isColour: true });
const inside = ({ text, precedence }: Written, lowest: number): string => (precedence < lowest ? `(${text})` : text);
const asReal = (whole: Written): Written =>
  atom(/^\d+$/.test(whole.text) ? `${whole.text}.0` : `(1.0 * ${inside(whole, Infinity)})`, 'real');
const widest = (parts: Written[]): Sort => (parts.every(({ sort }) => sort === 'integer') ? 'integer' : 'real');

/** GreatSPN's numbers need a digit on each side of the point, and a point before an exponent. */
export function writeNumber(value: number): string {
  return String(value).replace(/^(-?\d+)e/, '$1.0e');
}

/** An expression in GreatSPN's language, or a `ModelError` that says what it lacks. */
export function writeExpression(source: string | ExpressionNode, sort: Sort, names: GreatSpnNames): string {
  const asNumber = (expression: ExpressionNode): Written => {
    const written = write(expression);
    return written.sort === 'truth' ? atom(`If[${written.text}, 1, 0]`, 'integer') : written;
  };
  const asTruth = (expression: ExpressionNode): Written => {
    const written = write(expression);
    if (written.sort === 'truth') return written;
    return { text: `${written.text} != 0`, sort: 'truth', precedence: PRECEDENCE['!='] };
  };

  function write(expression: ExpressionNode): Written {
    switch (expression.kind) {
      case 'number':
        return atom(writeNumber(expression.value), /^\d+$/.test(String(expression.value)) ? 'integer' : 'real');
      case 'name':
        return named(expression.name);
      case 'reference': {
        const place = expression.to.endsWith('mark') ? names.places.get(expression.name) : undefined;
        if (!place) throw new ModelError(`it uses ${expression.to}("${expression.name}")`);
        return atom(place.isColoured ? `Card[#${place.name}]` : `#${place.name}`, place.integer ? 'integer' : 'real');
      }
      case 'unary': {
        if (expression.operator === '~') throw new ModelError('it uses ~');
        const operand = (expression.operator === '!' ? asTruth : asNumber)(expression.operand);
        // GreatSPN's minus binds more loosely than a sum, so it is always bracketed.
        return atom(`(${expression.operator}${inside(operand, Infinity)})`, operand.sort);
      }
      case 'binary':
        return binary(expression);
      case 'conditional': {
        const [yes, no] = [asNumber(expression.yes), asNumber(expression.no)];
        return atom(`If[${asTruth(expression.test).text}, ${yes.text}, ${no.text}]`, widest([yes, no]));
      }
      case 'call':
        return call(expression.name, expression.args.map(asNumber));
    }
  }

  function named(name: string): Written {
    const parameter = names.parameters.get(name);
    if (parameter) return atom(parameter.name, parameter.integer ? 'integer' : 'real');
    if (names.colours?.has(name)) return colour(names.colours.get(name)!);
    const value = CONSTANTS.get(name);
    if (value === undefined || value === Infinity) throw new ModelError(`it uses ${name}`);
    return write(number(value));
  }

  function binary({ operator, left, right }: Extract<ExpressionNode, { kind: 'binary' }>): Written {
    if (['&', '|', '^', '<<', '>>'].includes(operator)) throw new ModelError(`it uses ${operator}`);
    const operands = [left, right].map(operator === '&&' || operator === '||' ? asTruth : asNumber);
    if (operator === '%') return call('fmod', operands);
    const precedence = PRECEDENCE[operator];
    // The editor refuses to compare the colours of a circular class by their order.
    if (precedence === PRECEDENCE['<'] && operands[0].isColour)
      operands.forEach(({ text }, at) => (operands[at] = atom(`CN[${text}]`, 'integer')));
    // Two integers would be divided as in C.
    if (operator === '/' && widest(operands) === 'integer') operands[1] = asReal(operands[1]);
    const sort = '+-*/'.includes(operator) ? widest(operands) : 'truth';
    // The editor joins neighbouring integers first, whatever the operators: to it, `x * n + 1` is `x * (n + 1)`.
    const [lowest, lowestRight] = sort === 'real' ? [Infinity, Infinity] : [precedence, precedence + 1];
    return { text: `${inside(operands[0], lowest)} ${operator} ${inside(operands[1], lowestRight)}`, precedence, sort };
  }

  function call(ours: string, args: Written[]): Written {
    const [first, ...rest] = args;
    if (ours === 'trunc' && first)
      return atom(`If[${first.text} < 0, Ceil[${first.text}], Floor[${first.text}]]`, 'integer');
    if (ours === COLOUR_CALLS.successor || ours === COLOUR_CALLS.predecessor) return colour(first.text + ours);
    if (ours === COLOUR_CALLS.member) return colour(`@[${first.text}]`);
    if (ours === COLOUR_CALLS.number) return atom(`CN[${first.text}]`, 'integer');
    if (ours === COLOUR_CALLS.isIn)
      return { text: `${first.text} in ${rest[0].text}`, sort: 'truth', precedence: PRECEDENCE['=='] };
    if (ours === COLOUR_CALLS.tokens) throw new ModelError('it counts the tokens of some colours');
    const name = FUNCTIONS.get(ours);
    if (!name) throw new ModelError(`it calls ${ours}()`);
    if (args.length > 2) return call(ours, [first, call(ours, rest)]);
    // The editor would drop the fraction of a power of integers.
    if (name === 'Pow' && widest(args) === 'integer') return call(ours, [asReal(first), ...rest]);
    const sort = ROUNDINGS.includes(name) ? 'integer' : KEEP_INTEGERS.includes(name) ? widest(args) : 'real';
    return atom(`${name}[${args.map(({ text }) => text).join(', ')}]`, sort);
  }

  const written = (sort === 'truth' ? asTruth : asNumber)(
    typeof source === 'string' ? parseExpression(source) : source,
  );
  return sort === 'integer' && written.sort === 'real' ? `Round[${written.text}]` : written.text;
}
