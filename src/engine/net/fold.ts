import { BINARY_OPERATORS, MATH_FUNCTIONS, UNARY_OPERATORS } from '../../lang/expression/maths.ts';
import type { ParameterDefinition } from './definition.ts';
import { constant, mapSubterms, subterms, type Term } from './term.ts';

/** Puts in the parameters' values and works out whatever no longer depends on the marking. */
export function fold(term: Term, parameters: readonly ParameterDefinition[]): Term {
  if (term.kind === 'parameter') return constant(parameters[term.index].value);
  const folded = mapSubterms(term, (subterm) => fold(subterm, parameters));
  if (folded.kind === 'conditional' && folded.test.kind === 'constant')
    return folded.test.value === 0 ? folded.no : folded.yes;
  const operands = subterms(folded);
  const values = operands.flatMap((operand) => (operand.kind === 'constant' ? [operand.value] : []));
  if (values.length < operands.length) return folded;
  switch (folded.kind) {
    case 'unary':
      return constant(UNARY_OPERATORS[folded.operator](values[0]));
    case 'binary':
      return constant(BINARY_OPERATORS[folded.operator](values[0], values[1]));
    case 'math':
      return constant(MATH_FUNCTIONS[folded.name].apply(...values));
    default:
      return folded;
  }
}

/** The term's value, if no marking can change it. */
export function constantOf(term: Term, parameters: readonly ParameterDefinition[]): number | undefined {
  const folded = fold(term, parameters);
  return folded.kind === 'constant' ? folded.value : undefined;
}
