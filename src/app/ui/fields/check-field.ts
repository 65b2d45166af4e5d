import { isIdentifier } from '../../../lang/expression/syntax.ts';
import { checkExpression, namesOf, type ExpressionProblem, type Names } from '../../../model/check-expression.ts';
import type { ExpressionScope } from '../../../model/expressions.ts';
import type { Submodel } from '../../../model/schema.ts';

export interface FieldProblem extends ExpressionProblem {
  /** The undefined parameter that the text names. */
  missingParameter?: string;
}

const known = new WeakMap<Submodel, { functions: Names['functions']; names: Names }>();

/** Every field on the screen asks for these at every edit. */
function cachedNames(model: Submodel, functions: Names['functions']): Names {
  const entry = known.get(model);
  if (entry && entry.functions === functions) return entry.names;
  const names = namesOf(model, functions);
  known.set(model, { functions, names });
  return names;
}

/** The first thing wrong with a text, an error before a warning. */
export function checkField(
  text: string,
  scope: ExpressionScope,
  model: Submodel,
  functions: Names['functions'],
): FieldProblem | undefined {
  if (text.trim() === '') return { severity: 'error', message: 'This needs a value.', span: { start: 0, end: 0 } };
  const problems = checkExpression(text, scope, cachedNames(model, functions));
  const problem = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  if (!problem) return undefined;
  const word = text.slice(problem.span.start, problem.span.end);
  const isMissing = isIdentifier(word) && problem.message.startsWith(`There is no parameter "${word}"`);
  return isMissing ? { ...problem, missingParameter: word } : problem;
}
