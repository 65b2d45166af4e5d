import { ModelError } from '../lang/model-error.ts';
import { unknownNameError } from '../lang/nearest.ts';
import { takesWholeSteps } from '../model/parameters.ts';
import type { Model, Submodel } from '../model/schema.ts';
import { labelsOf, variablesOf } from '../model/study-references.ts';
import type { Variable } from '../model/study-schema.ts';
import type { StudyRequest } from './study-result.ts';

export function variableName(variable: Variable): string {
  if (variable.kind === 'input') return `input${variable.position}`;
  return variable.kind === 'time' ? 'time' : variable.name;
}

export function variableUnit(variable: Variable, { parameters, analysis }: Model): string {
  if (variable.kind === 'time') return analysis.timeUnit;
  return parameters.find(({ name }) => variable.kind === 'parameter' && name === variable.name)?.unit ?? '';
}

export function isWhole(variable: Variable, { parameters, subnets, colourClasses }: Model): boolean {
  return (
    variable.kind === 'parameter' &&
    parameters.some(
      (parameter) => parameter.name === variable.name && takesWholeSteps(parameter, subnets, colourClasses),
    )
  );
}

/** The labels of a drawing's results: its own measures, then the standard ones. */
export function measureLabels({ measures, places, transitions }: Submodel): string[] {
  return [
    ...measures.map(({ label }) => label),
    ...places.flatMap(({ name }) => [`mean(${name})`, `nonempty(${name})`]),
    ...transitions.flatMap(({ name }) => [`enabled(${name})`, `throughput(${name})`]),
  ];
}

/** Finds the errors that every point would share. */
export function checkStudy(request: StudyRequest): void {
  const { model, study } = request;
  const variables = variablesOf(study);
  if (study.kind !== 'mission' && variables.length === 0) throw new ModelError('The study has nothing to vary.');
  const names = variables.map((variable) => `${variable.kind} ${variableName(variable)}`);
  const twice = variables.find((_, index) => names.indexOf(names[index]) !== index);
  if (twice) throw new ModelError(`The study varies ${variableName(twice)} twice.`);
  for (const variable of variables) checkVariable(variable, request);
  if (model.program) return;
  const labels = [model, ...(study.kind === 'mission' ? model.submodels.map((entry) => entry.model) : [])].flatMap(
    measureLabels,
  );
  const unknown = labelsOf(study).find((label) => !labels.includes(label));
  if (unknown !== undefined) throw unknownNameError('measure', unknown, labels);
}

function checkVariable(variable: Variable, { model, study, inputs = [] }: StudyRequest): void {
  const names = model.parameters.map(({ name }) => name);
  if (variable.kind === 'parameter' && !model.program && !names.includes(variable.name))
    throw unknownNameError('parameter', variable.name, names);
  if (variable.kind === 'time' && model.program && model.measures.length === 0)
    throw new ModelError(
      'A program chooses its own times. Vary the input that it reads its time from, or add a --measure.',
    );
  if (variable.kind !== 'input') return;
  if (!model.program) throw new ModelError('Only a CSPL program has inputs. Vary a parameter instead.');
  const varied = variablesOf(study).flatMap((other) => (other.kind === 'input' ? [other.position] : []));
  const earlier = varied.filter((position) => position > inputs.length && position < variable.position);
  if (inputs.length + earlier.length < variable.position - 1)
    throw new ModelError(`To vary input ${variable.position}, every input before it needs a value.`, {
      code: 'missing-input',
    });
}
