import { ModelError } from '../../lang/model-error.ts';
import { describeDiagnostic, detailsOf, diagnose, type Diagnostic } from '../../model/diagnostics.ts';
import { evaluateParameters } from '../../model/parameters.ts';
import type { Submodel } from '../../model/schema.ts';
import { netOfModel, type ModelNet, type ModelValues } from './from-model.ts';

const ERRORS_IN_A_MESSAGE = 5;

/** The net of a drawn model that has no C code, and so needs no compiler. Throws if the model has errors. */
export function definePlainNet(model: Submodel, set: Record<string, number> = {}, keepsAllColours?: boolean): ModelNet {
  return netOfModel(model, { ...checkedValues(model, set, diagnose(model, undefined, set)), keepsAllColours });
}

/** The parameters' values, if the diagnostics hold no error. */
export function checkedValues(model: Submodel, set: Record<string, number>, diagnostics: Diagnostic[]): ModelValues {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw errorOf(errors);
  const warnings = diagnostics.filter(({ span, source, unused }) => span ?? source ?? unused).map(describeDiagnostic);
  return { parameters: evaluateParameters(model.parameters, set), given: new Set(Object.keys(set)), warnings };
}

function errorOf(errors: Diagnostic[]): ModelError {
  const lines = errors.slice(0, ERRORS_IN_A_MESSAGE).map(describeDiagnostic);
  if (errors.length > lines.length) lines.push(`There are ${errors.length - lines.length} more errors.`);
  return new ModelError(lines.join('\n'), detailsOf(errors[0]));
}
