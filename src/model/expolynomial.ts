// Multiplies out the typed density of an expolynomial. The coefficients stay expressions, so they may read parameters
// and the marking like any other argument.
import { constantValue } from '../lang/expression/evaluate.ts';
import { ExpressionError, parseExpression } from '../lang/expression/parse.ts';
import { printExpression } from '../lang/expression/print.ts';
import { nodesOf, type ExpressionNode } from '../lang/expression/syntax.ts';
import { fillTemplate, numberNode, replaceNodes } from '../lang/expression/templates.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';
import type { Piece } from './distribution-forms.ts';
import { TIME } from './distributions.ts';
import { IMPULSE_POWER } from './piecewise-density.ts';

/** `factor * s^power * exp(-rate * s)`, where s is the time since the origin of the expansion. */
export interface DensityTerm {
  factor: ExpressionNode;
  power: number;
  rate: ExpressionNode;
}

const [ZERO, ONE] = [numberNode(0), numberNode(1)];
const NO_PARAMETERS = new Map<string, number>();
const is = (node: ExpressionNode, value: number): boolean => node.kind === 'number' && node.value === value;
const readsTime = (node: ExpressionNode): boolean => nodesOf(node).some((n) => n.kind === 'name' && n.name === TIME);

function folded(template: string, a: ExpressionNode, b = ZERO): ExpressionNode {
  const node = fillTemplate(template, { a, b });
  return a.kind === 'number' && b.kind === 'number' ? numberNode(constantValue(node, NO_PARAMETERS) ?? NaN) : node;
}

const plus = (a: ExpressionNode, b: ExpressionNode): ExpressionNode =>
  is(a, 0) ? b : is(b, 0) ? a : folded('a + b', a, b);
const times = (a: ExpressionNode, b: ExpressionNode): ExpressionNode =>
  is(a, 1) ? b : is(b, 1) ? a : folded('a * b', a, b);
const constantTerm = (factor: ExpressionNode): DensityTerm => ({ factor, power: 0, rate: ZERO });
const negated = (terms: DensityTerm[]): DensityTerm[] =>
  terms.map((term) => ({ ...term, factor: folded('-a', term.factor) }));

/** Here every `^` is a power. */
export const parseDensity = (text: string): ExpressionNode => parseExpression(text, { isNumber: true });

/** Rewrites each part of a density that does not read the time, as the text of an ordinary field. */
export function rewriteCoefficients(density: string, rewrite: (text: string) => string): string {
  const rewritten = replaceNodes(parseDensity(density), (node) =>
    readsTime(node) ? undefined : parseExpression(rewrite(printExpression(node))),
  );
  return printExpression(rewritten);
}

/** Throws an `ExpressionError` at the part that is no expolynomial. */
export function expandDensity(density: ExpressionNode, origin: ExpressionNode = ZERO): DensityTerm[] {
  const collect = (terms: DensityTerm[]): DensityTerm[] => {
    const alike = new Map<string, DensityTerm>();
    for (const term of terms.filter(({ factor }) => !is(factor, 0))) {
      const key = `${term.power} ${printExpression(term.rate)}`;
      alike.set(key, { ...term, factor: plus(alike.get(key)?.factor ?? ZERO, term.factor) });
    }
    const found = [...alike.values()];
    if (found.some(({ power }) => power > LIMITS.densityPower.most))
      throw new ExpressionError(pastLimit('densityPower'), density, 'limit-exceeded');
    // Coefficients that are expressions can double in size with each product.
    const size = found.reduce((sum, { factor }) => sum + nodesOf(factor).length, 0);
    if (size > LIMITS.densitySize.most) throw new ExpressionError(pastLimit('densitySize'), density, 'limit-exceeded');
    return found;
  };
  const product = (left: DensityTerm[], right: DensityTerm[]): DensityTerm[] =>
    right.reduce<DensityTerm[]>((sum, b) => {
      const row = left.map((a) => ({
        factor: times(a.factor, b.factor),
        power: a.power + b.power,
        rate: plus(a.rate, b.rate),
      }));
      return collect([...sum, ...row]);
    }, []);

  const expand = (node: ExpressionNode): DensityTerm[] => {
    if (!readsTime(node)) {
      const value = constantValue(node, NO_PARAMETERS);
      // A parameter may hide a built-in constant.
      const isPlain = value !== undefined && nodesOf(node).every(({ kind }) => kind !== 'name');
      return [constantTerm(isPlain ? numberNode(value) : node)];
    }
    if (node.kind === 'name') return collect([constantTerm(origin), { factor: ONE, power: 1, rate: ZERO }]);
    if (node.kind === 'unary' && node.operator === '-') return negated(expand(node.operand));
    if (node.kind === 'binary') {
      const { operator, left, right } = node;
      if (operator === '+') return collect([...expand(left), ...expand(right)]);
      if (operator === '-') return collect([...expand(left), ...negated(expand(right))]);
      if (operator === '*') return product(expand(left), expand(right));
      if (operator === '/' && !readsTime(right))
        return expand(left).map((term) => ({ ...term, factor: folded('a / b', term.factor, right) }));
    }
    if (node.kind === 'call' && node.name === 'pow' && node.args.length === 2) return power(node.args[0], node.args[1]);
    if (node.kind === 'call' && node.name === 'exp' && node.args.length === 1) return exponential(node.args[0]);
    throw new ExpressionError('A density is made of sums and products of t, its whole powers and exp(a * t).', node);
  };
  const power = (base: ExpressionNode, exponent: ExpressionNode): DensityTerm[] => {
    const count = constantValue(exponent, NO_PARAMETERS) ?? NaN;
    if (!(Number.isInteger(count) && count >= 0))
      throw new ExpressionError('This power must be a plain whole number, 0 or more.', exponent);
    if (count > LIMITS.densityPower.most)
      throw new ExpressionError(pastLimit('densityPower', count), exponent, 'limit-exceeded');
    const terms = expand(base);
    return Array.from({ length: count }).reduce<DensityTerm[]>((sofar) => product(sofar, terms), [constantTerm(ONE)]);
  };
  const exponential = (exponent: ExpressionNode): DensityTerm[] => {
    const terms = expand(exponent);
    if (terms.some((term) => term.power > 1 || !is(term.rate, 0)))
      throw new ExpressionError('In a density, the exponent must be of the form a * t + b.', exponent);
    const [offset, slope] = [0, 1].map((degree) => terms.find((term) => term.power === degree)?.factor ?? ZERO);
    return [{ factor: folded('exp(a)', offset), power: 0, rate: folded('-a', slope) }];
  };
  return expand(density);
}

/** The engine's arguments for a piece: see `PiecewiseDensity`. Expanding about its start keeps the terms small. */
export function expandPiece(piece: Piece): ExpressionNode[] {
  if ('at' in piece) {
    const at = parseExpression(piece.at);
    return [parseExpression(piece.chance), numberNode(IMPULSE_POWER), ZERO, at, at];
  }
  const [from, to] = [parseExpression(piece.from), parseExpression(piece.to)];
  const terms = expandDensity(parseDensity(piece.density), from);
  return terms.flatMap(({ factor, power, rate }) => [factor, numberNode(power), rate, from, to]);
}
