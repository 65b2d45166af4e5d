import { ExpressionFault, parseExpression } from '../../../lang/expression/parse.ts';
import type { Span } from '../../../lang/expression/syntax.ts';
import type { ExpressionScope } from '../../../model/expressions.ts';
import type { Submodel } from '../../../model/schema.ts';

export interface FieldProblem {
  severity: 'error' | 'warning';
  message: string;
  span: Span;
  /** A parameter that would put it right. */
  missingParameter?: string;
}

export function checkField(text: string, _scope: ExpressionScope, _model: Submodel): FieldProblem | undefined {
  try {
    parseExpression(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    return { severity: 'error', message: error.message, span: error.span };
  }
}
