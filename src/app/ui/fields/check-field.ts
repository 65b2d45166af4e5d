import { isIdentifier } from '../../../lang/expression/syntax.ts';
import {
  checkExpression,
  namesOf,
  type ExpressionProblem,
  type FieldSite,
  type Names,
} from '../../../model/check-expression.ts';
import type { ExpressionScope } from '../../../model/expressions.ts';
import type { Submodel } from '../../../model/schema.ts';

export interface FieldProblem extends ExpressionProblem {
  /** The undefined parameter that the text names. */
  missingParameter?: string;
  /** The undeclared variable in a tuple, with the class of its component. */
  missingVariable?: { name: string; domain: string };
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

const problemsOfClass = (id: string, names: Names): ExpressionProblem[] =>
  names
    .colours()
    .errors.flatMap(({ owner, message, span }) =>
      owner.id === id && span ? { severity: 'error', message, span } : [],
    );

/** The first thing wrong with a text, an error before a warning. */
export function checkField(
  text: string,
  scope: ExpressionScope,
  model: Submodel,
  functions: Names['functions'],
  site?: FieldSite,
): FieldProblem | undefined {
  if (text.trim() === '') return { severity: 'error', message: 'This needs a value.', span: { start: 0, end: 0 } };
  const names = cachedNames(model, functions);
  const problems =
    site?.owner.kind === 'colourClass'
      ? problemsOfClass(site.owner.id, names)
      : checkExpression(text, scope, names, site);
  const problem = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  if (!problem) return undefined;
  const word = text.slice(problem.span.start, problem.span.end);
  if (
    site?.multisetOf &&
    scope === 'marking' &&
    problem.message.startsWith(`There is no colour or variable "${word}"`)
  ) {
    const components = /<([^<>[\]]*)$/.exec(text.slice(0, problem.span.start))?.[1].split(',');
    const within = components && names.colours().domains.get(site.multisetOf)?.[components.length - 1];
    if (within) return { ...problem, missingVariable: { name: word, domain: within.name } };
  }
  const isMissing = isIdentifier(word) && problem.message.startsWith(`There is no parameter "${word}"`);
  return isMissing ? { ...problem, missingParameter: word } : problem;
}
