import { constantValue } from '../lang/expression/evaluate.ts';
import { tryParseExpression } from '../lang/expression/parse.ts';
import { isIdentifier, nodesOf, type Span } from '../lang/expression/syntax.ts';
import type { ErrorDetails } from '../lang/model-error.ts';
import { checkCopies } from './check-copies.ts';
import { checkDistribution } from './check-distribution.ts';
import { checkExpression, namesOf, type Names } from './check-expression.ts';
import { hasColours, isColoured, splitColouredName } from './colours.ts';
import { expressionFields, type ExpressionField, type FieldOwner } from './expressions.ts';
import { isFormula, soleOperator } from './measure-lines.ts';
import { tryEvaluateParameters } from './parameters.ts';
import type { Submodel } from './schema.ts';
import { withoutIndices } from './subnets.ts';
import { unusedFields } from './unused-fields.ts';

export { checkExpression, namesOf, type Names };

export interface Diagnostic {
  severity: 'error' | 'warning';
  owner: FieldOwner;
  /** The element in words: `Transition "serve"`. */
  subject: string;
  /** The name of the subnet, place, transition, parameter or measure; for an arc, of its transition. */
  element?: string;
  field?: string;
  message: string;
  /** Within the field's text. */
  span?: Span;
  /** Within the code section. */
  source?: ErrorDetails['source'];
  isPastLimit?: boolean;
  /** The field has no effect. If it is clearable, `clearUnusedField` restores its default. */
  unused?: { isClearable: boolean };
}

type OwnerDescription = Pick<Diagnostic, 'subject' | 'element'>;
type Finding = Omit<Diagnostic, keyof OwnerDescription>;

/** One line: `Transition "serve", rate: There is no parameter "mue".` */
export function describeDiagnostic({ subject, field, message }: Diagnostic): string {
  return `${subject}${field ? `, ${field}` : ''}: ${message}`;
}

/** A warning has no code. */
export function detailsOf({ severity, element, source, span, isPastLimit }: Partial<Diagnostic>): ErrorDetails {
  const code = source
    ? 'compile-error'
    : span
      ? 'invalid-expression'
      : isPastLimit
        ? 'limit-exceeded'
        : 'invalid-model';
  return { code: severity === 'error' ? code : undefined, element, source };
}

/** All that can be seen to be wrong without running the model, errors first. `set` replaces parameters' values. */
export function diagnose(
  model: Submodel,
  functions?: Names['functions'],
  set: Record<string, number> = {},
): Diagnostic[] {
  const { values, errors } = tryEvaluateParameters(model.parameters, set);
  const names = namesOf(model, functions, values);
  const fluid = new Set(model.places.filter((place) => place.fluid).map(({ id }) => id));
  const fluidOwners = new Set([...fluid, ...model.arcs.filter(({ place }) => fluid.has(place)).map(({ id }) => id)]);

  const findings = expressionFields(model)
    .filter(({ active }) => active)
    .flatMap((field) => checkField(field, names, values, fluidOwners.has(field.owner.id)));
  for (const { id, name } of model.parameters) {
    const message = errors.get(name);
    const reported = (): boolean => findings.some(({ owner }) => owner.kind === 'parameter' && owner.id === id);
    if (message && !reported())
      findings.push({ severity: 'error', owner: { kind: 'parameter', id }, field: 'value', message });
  }
  findings.push(
    ...names.colours().errors.map((error): Finding => ({ severity: 'error', ...error })),
    ...checkDistributions(model, values),
    ...checkNames(model),
    ...checkColouredNames(model),
    ...checkMeasureOrder(model),
    ...checkStructure(model, fluid),
  );
  if (!findings.some(({ severity }) => severity === 'error'))
    for (const error of checkCopies(model, values)) findings.push({ severity: 'error', ...error });
  for (const { clear, ...found } of unusedFields(model))
    findings.push({ severity: 'warning', ...found, unused: { isClearable: clear !== undefined } });

  const describeOwner = ownerDescriber(model);
  const diagnostics = findings.map((finding) => ({ ...finding, ...describeOwner(finding.owner) }));
  return diagnostics.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
}

function checkField(
  { owner, subnet, field, text, scope, optional, multisetOf }: ExpressionField,
  names: Names,
  values: Map<string, number>,
  fluid: boolean,
): Finding[] {
  if (text.trim() === '') return optional ? [] : [{ severity: 'error', owner, field, message: 'This needs a value.' }];
  const problems = checkExpression(text, scope, names, { owner, subnet, multisetOf });
  if (problems.length > 0) return problems.map((problem) => ({ ...problem, owner, field }));
  const value = scope === 'density' || multisetOf !== undefined ? undefined : constantValue(text, values);
  const message = value === undefined || owner.kind === 'parameter' ? undefined : valueError(field, value, fluid);
  return message ? [{ severity: 'error', owner, field, message, span: { start: 0, end: text.length } }] : [];
}

function valueError(field: string, value: number, fluid: boolean): string | undefined {
  if (Number.isNaN(value)) return 'This is not a number (NaN).';
  const counts = field === 'initial tokens' || (field === 'multiplicity' && !fluid);
  if (counts && !(Number.isInteger(value) && value >= 0))
    return `This must be a whole number, 0 or more, but is ${value}.`;
  if (field === 'servers' && !(value >= 0 && Math.floor(value) === value))
    return `This must be a whole number or INFINITY, but is ${value}.`;
  const isAmount = ['initial level', 'time', 'delay', 'weight', 'rate'].includes(field);
  if (value < 0 && (isAmount || field === 'bound')) return `This must not be negative, but is ${value}.`;
  return value === Infinity && isAmount ? 'This must be finite.' : undefined;
}

function checkDistributions({ transitions }: Submodel, values: Map<string, number>): Finding[] {
  return transitions.flatMap((transition) =>
    [transition, ...(transition.sampling ? [transition.sampling] : [])].flatMap((timing, isSampling) =>
      checkDistribution(timing, values).map(({ argument, ...problem }): Finding => {
        const field = isSampling ? `sampling ${argument}` : argument;
        return { ...problem, owner: { kind: 'transition', id: transition.id }, field };
      }),
    ),
  );
}

function checkNames({ subnets, places, transitions, parameters, measures }: Submodel): Finding[] {
  const named = (kind: FieldOwner['kind'], elements: { id: string; name: string }[]) =>
    elements.map(({ id, name }) => ({ owner: { kind, id }, name }));
  const labels = measures.map(({ id, label }) => ({ id, name: label }));
  const nodes = [...named('place', places), ...named('transition', transitions), ...named('subnet', subnets)];
  const spaces = [nodes, named('parameter', parameters), named('measure', labels)];
  return spaces.flatMap((space) => {
    const taken = new Map<string, string>();
    return space.flatMap(({ owner, name }): Finding[] => {
      const message = nameError(owner.kind, name, taken.get(name));
      taken.set(name, owner.kind);
      return message ? [{ severity: 'error', owner, field: 'name', message }] : [];
    });
  });
}

function checkColouredNames(model: Submodel): Finding[] {
  if (!hasColours(model)) return [];
  return (['place', 'transition'] as const).flatMap((kind) => {
    const nodes = kind === 'place' ? model.places.filter(isColoured) : model.transitions;
    return model[`${kind}s`].flatMap(({ id, name }): Finding[] => {
      const { stem, variables } = splitColouredName(name) ?? {};
      const other =
        stem && (kind === 'place') === !variables && nodes.find((node) => node.name === withoutIndices(stem));
      const message = other && `The ${variables ? 'bindings' : 'colours'} of "${other.name}" have names of this form.`;
      return message ? [{ severity: 'error', owner: { kind, id }, field: 'name', message }] : [];
    });
  });
}

function nameError(kind: FieldOwner['kind'], name: string, takenBy?: string): string | undefined {
  if (name.trim() === '') return 'It needs a name.';
  if (takenBy) return `Another ${takenBy} has this name.`;
  return kind === 'parameter' && !isIdentifier(name)
    ? 'Use letters, digits and _, and do not start with a digit.'
    : undefined;
}

function checkMeasureOrder({ measures }: Submodel): Finding[] {
  const derived = measures.filter((one) => isFormula(one) && !soleOperator(tryParseExpression(one.reward)));
  const formulas = new Set(derived.map(({ label }) => label));
  return measures.flatMap(({ id, kind, reward }, index) => {
    const formula = isFormula({ kind, reward }) ? tryParseExpression(reward) : undefined;
    const later = formula ? measures.slice(index).flatMap(({ label }) => (formulas.has(label) ? label : [])) : [];
    return (formula ? nodesOf(formula) : []).flatMap((node): Finding[] => {
      if (node.kind !== 'reference' || node.to !== 'measure' || !later.includes(node.name)) return [];
      const message = `The derived measure "${node.name}" must come before this one.`;
      const span = { start: node.start, end: node.end };
      const field = kind === 'derived' ? 'formula' : 'reward';
      return [{ severity: 'error', owner: { kind: 'measure', id }, field, message, span }];
    });
  });
}

function checkStructure({ places, transitions, arcs, program }: Submodel, fluid: Set<string>): Finding[] {
  if (program) return [];
  const joined = new Set(arcs.flatMap(({ place, transition }) => [place, transition]));
  const disabling = arcs.filter(({ kind, place }) => kind === 'inhibitor' || (kind === 'input' && !fluid.has(place)));
  const canBeDisabled = new Set(disabling.map(({ transition }) => transition));
  const findings: Finding[] = [];
  const warn = (owner: FieldOwner, message: string): void =>
    void findings.push({ severity: 'warning', owner, message });
  for (const { id } of places) if (!joined.has(id)) warn({ kind: 'place', id }, 'No arc joins it to the net.');
  for (const { id, law, guard } of transitions) {
    if (!joined.has(id)) warn({ kind: 'transition', id }, 'No arc joins it to the net.');
    else if (law === 'immediate' && !canBeDisabled.has(id) && guard.trim() === '')
      warn({ kind: 'transition', id }, 'It is immediate and nothing disables it, so time would stand still.');
  }
  return findings;
}

export function ownerDescriber(model: Submodel): (owner: FieldOwner) => OwnerDescription {
  const nodes = new Map([...model.subnets, ...model.places, ...model.transitions].map(({ id, name }) => [id, name]));
  const subjectOf = (kind: string, element = ''): OwnerDescription => ({ subject: `${kind} "${element}"`, element });
  return ({ kind, id }) => {
    const find = <Element extends { id: string }>(elements: Element[]): Element | undefined =>
      elements.find((element) => element.id === id);
    switch (kind) {
      case 'subnet':
        return subjectOf('Subnet', nodes.get(id));
      case 'place':
        return subjectOf('Place', nodes.get(id));
      case 'transition':
        return subjectOf('Transition', nodes.get(id));
      case 'parameter':
        return subjectOf('Parameter', find(model.parameters)?.name);
      case 'colourClass':
        return subjectOf('Class', find(model.colourClasses)?.name);
      case 'colourVariable':
        return subjectOf('Variable', find(model.colourVariables)?.name);
      case 'measure':
        return subjectOf('Measure', find(model.measures)?.label);
      case 'study':
        return { subject: `Study "${find(model.studies)?.title}"` };
      case 'arc': {
        const arc = find(model.arcs);
        const [place, transition] = [nodes.get(arc?.place ?? ''), nodes.get(arc?.transition ?? '')];
        const [from, to] = arc?.kind === 'output' ? [transition, place] : [place, transition];
        return { subject: `Arc from "${from}" to "${to}"`, element: transition };
      }
      default:
        return { subject: kind === 'model' ? 'Model' : 'Analysis' };
    }
  };
}
