import { COLOUR_CALLS, isColourCall } from './colour-calls.ts';
import { asMeasureOperator, type MeasureOperator } from './measure-operators.ts';
import { tryParseExpression } from './parse.ts';
import { asSubnetCall, isSubnetFunction } from './subnet-calls.ts';
import { isIdentifier, nodesOf, PRECEDENCE, type ExpressionNode, type ReferenceKind } from './syntax.ts';
import { tokenizeLeniently, type Token } from './tokenize.ts';

const UNARY_PRECEDENCE = 11;

export function quoteName(name: string): string {
  return `"${name.replace(/["\\]/g, '\\$&')}"`;
}

/** A name as it follows `#`, or stands for a subnet: in quotes, unless it is an identifier. */
export const printName = (name: string): string => (isIdentifier(name) ? name : quoteName(name));

/** `#p`, `#"a place"` or `rate("t")`. */
export function printReference(to: ReferenceKind, name: string): string {
  return to === 'mark' ? `#${printName(name)}` : `${to}(${quoteName(name)})`;
}

/** Text that parses to the same tree, with no more brackets than it needs. */
export function printExpression(expression: ExpressionNode, lowest = 0): string {
  const bracket = (text: string, precedence: number): string => (precedence < lowest ? `(${text})` : text);
  switch (expression.kind) {
    case 'number': {
      const { value } = expression;
      return bracket(String(value).replace('Infinity', 'INFINITY'), value < 0 ? UNARY_PRECEDENCE : Infinity);
    }
    case 'name':
      return expression.name;
    case 'reference':
      return printReference(expression.to, expression.name);
    case 'unary':
      return bracket(expression.operator + printExpression(expression.operand, UNARY_PRECEDENCE + 1), UNARY_PRECEDENCE);
    case 'binary': {
      const { left, operator, right } = expression;
      const level = PRECEDENCE[operator];
      let [first, second] = [printExpression(left, level), printExpression(right, level + 1)];
      // Brackets keep an exclusive or from being read as a power.
      if (operator === '^' && /(?<![\w.])(10|\d+[.e][\de+-]+)$/.test(first)) first = `(${first})`;
      if (operator === '^' && /^(-|\d+[.e])/.test(second)) second = `(${second})`;
      return bracket(`${first} ${operator} ${second}`, level);
    }
    case 'conditional': {
      const { test, yes, no } = expression;
      return bracket(`${printExpression(test, 1)} ? ${printExpression(yes)} : ${printExpression(no)}`, 0);
    }
    case 'call': {
      if (isColourCall(expression))
        return bracket(
          printColourCall(expression),
          expression.name === COLOUR_CALLS.isIn ? PRECEDENCE['=='] : Infinity,
        );
      const operator = asMeasureOperator(expression);
      if (operator) return `${operator.letter}{${printOperands(operator)}}`;
      const subnet = asSubnetCall(expression)?.subnet;
      const args = expression.args.map((argument) =>
        argument === subnet && !isIdentifier(subnet.name) ? quoteName(subnet.name) : printExpression(argument),
      );
      return `${expression.name}(${args.join(', ')})`;
    }
  }
}

function printColourCall({ name, args }: Extract<ExpressionNode, { kind: 'call' }>): string {
  const [first, ...rest] = args.map((argument) => printExpression(argument));
  if (name === COLOUR_CALLS.isIn) return `${first} in ${rest[0]}`;
  if (rest.length > 0) return `${first}[${rest.join(', ')}]`;
  return name.endsWith('[]') ? `${name.slice(0, -1)}${first}]` : first + name;
}

function printOperands({ letter, operand, during, by, after }: MeasureOperator): string {
  if (letter === 'X' && operand.kind === 'reference') return printName(operand.name);
  const goal = printExpression(operand);
  if (!during) return goal;
  const start = `${printExpression(during)} U`;
  if (!by) return `${start} ${goal}`;
  if (after) return `${start}[${printExpression(after)}, ${printExpression(by)}] ${goal}`;
  // A sign or a digit would go on with the time.
  return `${start}<=${printExpression(by, PRECEDENCE['+'])} ${/^[-\d]/.test(goal) ? `(${goal})` : goal}`;
}

export type NameKind = 'parameter' | 'subnet' | 'place' | 'transition' | 'measure';

export const REFERENCE_TARGETS: Record<ReferenceKind, Exclude<NameKind, 'subnet'>> = {
  mark: 'place',
  fmark: 'place',
  enabled: 'transition',
  rate: 'transition',
  measure: 'measure',
  condition: 'measure',
};

/**
 * Rewrites names and leaves the rest of the text as it was typed. It works on tokens, so a half-typed field follows too.
 * `isOwn` says whether the model's C code has taken the name of a function such as `sum`.
 */
export function renameInExpression(
  source: string,
  rename: (kind: NameKind, name: string) => string | undefined,
  isOwn: (callee: string) => boolean = () => false,
): string {
  const tokens = tokenizeLeniently(source);
  // Only the grammar tells the U of an until from a parameter, and `U<=t (b)` from a call.
  const tree = tokens.some(({ kind, text }) => kind === 'symbol' && text === '{') && tryParseExpression(source);
  const names = tree && new Set(nodesOf(tree).flatMap(({ kind, start }) => (kind === 'name' ? start : [])));
  return tokens.reduceRight((text, token, at) => {
    const kind = kindOfName(tokens, at, isOwn, names ? names.has(token.start) : undefined);
    const name = kind && rename(kind, token.text);
    if (name === undefined || name === token.text) return text;
    const quoted = kind !== 'parameter' && (token.kind === 'string' || !isIdentifier(name));
    return text.slice(0, token.start) + (quoted ? quoteName(name) : name) + text.slice(token.end);
  }, source);
}

function kindOfName(
  tokens: Token[],
  at: number,
  isOwn: (callee: string) => boolean,
  isValue?: boolean,
): NameKind | undefined {
  const { kind } = tokens[at];
  if (kind !== 'name' && kind !== 'string') return undefined;
  const isSymbol = (offset: number, text: string): boolean =>
    tokens[at + offset]?.kind === 'symbol' && tokens[at + offset].text === text;
  const callee = isSymbol(-1, '(') ? tokens[at - 2]?.text : undefined;
  if (isSymbol(-1, '#') || callee === 'fcondition') return 'place';
  if (isSymbol(-1, '{') && tokens[at - 2]?.text === 'X') return 'transition';
  if (callee && Object.hasOwn(REFERENCE_TARGETS, callee) && (callee !== 'condition' || kind === 'string'))
    return REFERENCE_TARGETS[callee as ReferenceKind];
  if (callee && isSubnetFunction(callee) && !isSymbol(1, '(') && !isOwn(callee)) return 'subnet';
  return (isValue ?? (kind === 'name' && !isSymbol(1, '(') && !isSymbol(1, '{'))) ? 'parameter' : undefined;
}
