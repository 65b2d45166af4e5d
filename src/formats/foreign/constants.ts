import { evaluate } from '../../lang/expression/evaluate.ts';
import { parseExpression } from '../../lang/expression/parse.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import type { Submodel } from '../../model/schema.ts';
import { attempt } from './attempt.ts';

/** Gives the value of an expression that depends on the model's parameters alone, and undefined for any other. */
export function constantsOf(model: Submodel): (text: string) => number | undefined {
  const parameters = tryEvaluateParameters(model.parameters).values;
  return (text) => {
    const value = attempt(() => evaluate(parseExpression(text), { parameters }));
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  };
}
