// From the arguments that were typed to those of the engine, and to those of another form.
import { constantValue } from '../lang/expression/evaluate.ts';
import { attempt } from '../lang/expression/numbers.ts';
import { parseExpression, tryParseExpression } from '../lang/expression/parse.ts';
import { printExpression } from '../lang/expression/print.ts';
import type { ExpressionNode } from '../lang/expression/syntax.ts';
import { fillTemplate, matchTemplates, numberNode, type Bindings } from '../lang/expression/templates.ts';
import { ModelError } from '../lang/model-error.ts';
import { formOf, formsOf, piecesOf, typedArguments, type Form, type Timing } from './distribution-forms.ts';
import { expandPiece } from './expolynomial.ts';
import { readStoredTimes, signedTimes } from './measured-times.ts';

const bind = (names: readonly string[], nodes: ExpressionNode[]): Bindings =>
  Object.fromEntries(names.map((name, at) => [name, nodes[at]]));

/** Of every argument of the form. Any value serves for an optional one that was left out. */
function textsOf(timing: Timing): string[] {
  const typed = new Map(typedArguments(timing));
  return formOf(timing).arguments.map((name) => typed.get(name) ?? '1');
}

/**
 * Throws a `ModelError` for an argument that the diagnostics would refuse. With `isGuarded`, a typed value that is out
 * of range always gives one that the engine refuses, whatever marking or parameter it comes from.
 */
export function engineArguments(timing: Timing, isGuarded = false): ExpressionNode[] {
  if (timing.law === 'expolynomial') return piecesOf(timing.arguments).flatMap(({ piece }) => expandPiece(piece));
  if (timing.law === 'empirical') return signedTimes(readStoredTimes(timing.arguments.times ?? '')).map(numberNode);
  const { arguments: names, conversion } = formOf(timing);
  const typed = textsOf(timing).map((text) => parseExpression(text));
  if (!conversion) return typed;
  const bindings = bind(names, typed);
  const { to, signLost } = conversion;
  // Unlike a comparison, this keeps the argument smooth for derivatives.
  if (isGuarded && signLost) bindings[signLost] = fillTemplate('x + 0 * sqrt(x)', { x: bindings[signLost] });
  return to.map((template) => fillTemplate(template, bindings));
}

/** The values of the engine's arguments. Undefined if one depends on the marking or is not valid. */
export function engineValues(timing: Timing, parameters: ReadonlyMap<string, number>): number[] | undefined {
  const nodes = attempt(() => engineArguments(timing, true));
  const values = nodes instanceof ModelError ? [undefined] : nodes.map((node) => constantValue(node, parameters));
  return values.includes(undefined) ? undefined : (values as number[]);
}

/** The timing in the engine's own form, for a format that knows no other. Faulty arguments become blank. */
export function inEngineForm(timing: Timing): Timing {
  if (!formOf(timing).conversion) return timing;
  const nodes = attempt(() => engineArguments(timing));
  const text = (at: number): string => (nodes instanceof ModelError ? '' : printExpression(nodes[at]));
  const entries = formsOf(timing.law)[0].arguments.map((name, at) => [name, text(at)]);
  return { law: timing.law, arguments: Object.fromEntries(entries) };
}

/**
 * The arguments that give the same distribution in another form, or undefined if one cannot be read. Plain numbers stay
 * plain numbers, to 12 digits, and a formula that came from switching is undone by switching back.
 */
export function inForm(timing: Timing, form: Form): Timing['arguments'] | undefined {
  const texts = textsOf(timing).map((text) => text.trim());
  if (texts.every((text) => text === '')) return Object.fromEntries(form.arguments.map((name) => [name, '']));
  if (!texts.every(tryParseExpression)) return undefined;
  const [present, own] = [formOf(timing), formsOf(timing.law)[0]];
  const typed = texts.map((text) => parseExpression(text));
  let nodes = typed;
  if (present.conversion) nodes = convert(nodes, present, own, present.conversion.to, present.conversion.from);
  if (form.conversion) nodes = convert(nodes, own, form, form.conversion.from, form.conversion.to);
  const write = (node: ExpressionNode, name: string): string => {
    if (typed.includes(node)) return texts[typed.indexOf(node)];
    const value = constantValue(node, new Map()) ?? NaN;
    // A logarithm has no relative precision near 0.
    if (name === 'mu' && Math.abs(value) < 1e-10) return '0';
    return printExpression(Number.isNaN(value) ? node : numberNode(rounded(value)));
  };
  return Object.fromEntries(form.arguments.map((name, at) => [name, write(nodes[at], name)]));
}

function convert(
  nodes: ExpressionNode[],
  source: Form,
  target: Form,
  forward: readonly string[],
  backward: readonly string[],
): ExpressionNode[] {
  const undone = matchTemplates(backward, nodes);
  if (undone) return target.arguments.map((name) => undone[name]);
  return forward.map((template) => fillTemplate(template, bind(source.arguments, nodes)));
}

/** A short number that an earlier switch has rounded comes back as it was. */
function rounded(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.abs(short - value) <= 1e-10 * Math.abs(value) ? short : Number(value.toPrecision(12));
}
