import { tryParseExpression } from './parse.ts';
import { isIdentifier, nodesOf, PRECEDENCE, type Expression, type ReferenceKind } from './syntax.ts';

const UNARY_PRECEDENCE = 11;

export function quoteName(name: string): string {
  return `"${name.replace(/["\\]/g, '\\$&')}"`;
}

/** `#p`, `#"a place"` or `rate("t")`. */
export function printReference(to: ReferenceKind, name: string): string {
  return to === 'mark' ? `#${isIdentifier(name) ? name : quoteName(name)}` : `${to}(${quoteName(name)})`;
}

/** Text that parses to the same tree, with no more brackets than it needs. */
export function printExpression(expression: Expression, lowest = 0): string {
  const bracket = (text: string, precedence: number): string => (precedence < lowest ? `(${text})` : text);
  switch (expression.kind) {
    case 'number':
      return bracket(
        String(expression.value).replace('Infinity', 'INFINITY'),
        expression.value < 0 ? UNARY_PRECEDENCE : Infinity,
      );
    case 'name':
      return expression.name;
    case 'reference':
      return printReference(expression.to, expression.name);
    case 'unary':
      return bracket(expression.operator + printExpression(expression.operand, UNARY_PRECEDENCE + 1), UNARY_PRECEDENCE);
    case 'binary': {
      const { left, operator, right } = expression;
      const precedence = PRECEDENCE[operator];
      return bracket(
        `${printExpression(left, precedence)} ${operator} ${printExpression(right, precedence + 1)}`,
        precedence,
      );
    }
    case 'conditional': {
      const { test, yes, no } = expression;
      return bracket(`${printExpression(test, 1)} ? ${printExpression(yes)} : ${printExpression(no)}`, 0);
    }
    case 'call':
      return `${expression.name}(${expression.args.map((argument) => printExpression(argument)).join(', ')})`;
  }
}

export type NameKind = 'parameter' | 'place' | 'transition' | 'measure';

export const REFERENCE_TARGETS: Record<ReferenceKind, NameKind> = {
  mark: 'place',
  fmark: 'place',
  enabled: 'transition',
  rate: 'transition',
  measure: 'measure',
};

/** Rewrites names and leaves the rest of the text as it was typed. Text that does not parse is left alone. */
export function renameInExpression(
  source: string,
  rename: (kind: NameKind, name: string) => string | undefined,
): string {
  const expression = tryParseExpression(source);
  if (!expression) return source;
  const named = nodesOf(expression).filter((node) => node.kind === 'name' || node.kind === 'reference');
  let text = source;
  for (const node of named.sort((a, b) => b.start - a.start)) {
    const name = rename(node.kind === 'name' ? 'parameter' : REFERENCE_TARGETS[node.to], node.name);
    if (name === undefined || name === node.name) continue;
    const quoted = node.kind === 'reference' && (source[node.start] === '"' || !isIdentifier(name));
    text = text.slice(0, node.start) + (quoted ? quoteName(name) : name) + text.slice(node.end);
  }
  return text;
}
