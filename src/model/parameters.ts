import { evaluate } from '../lang/expression/evaluate.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { nodesOf } from '../lang/expression/syntax.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameError } from '../lang/nearest.ts';
import type { ColourClass, Parameter, Subnet } from './schema.ts';

const NAMES_IN_A_CYCLE = 20;

/** Yields each parameter that has to be evaluated before it can go on. */
type Evaluation = Iterator<Parameter, void>;

interface ParameterValues {
  /** Of the parameters that have a value, each after those that it reads. */
  values: Map<string, number>;
  /** Why each of the others has none. One that only depends on such a parameter is in neither map. */
  errors: Map<string, string>;
  firstError?: ModelError;
}

/** Whether sliders and sweeps give it whole values only: it is declared so, or it is a count or a bound of colours. */
export function takesWholeSteps(
  { name, integer }: Parameter,
  subnets: readonly Subnet[],
  colourClasses: readonly ColourClass[] = [],
): boolean {
  const isBound = ({ definition }: ColourClass): boolean =>
    definition.split(/\.\.|[{}]/).some((bound) => bound.replace(/[-+]\s*\d+\s*$/, '').trim() === name);
  return integer || subnets.some(({ count }) => count.trim() === name) || colourClasses.some(isBound);
}

/** Evaluates parameters in the order of their dependencies. `set` replaces their formulas with values. */
export function tryEvaluateParameters(
  parameters: readonly Parameter[],
  set: Record<string, number> = {},
): ParameterValues {
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const values = new Map<string, number>();
  const errors = new Map<string, string>();
  const seen = new Set<string>();
  let firstError: ModelError | undefined;
  // A depth-first search with a stack of its own, since a chain of parameters can be longer than the call stack.
  const stack: Evaluation[] = [];
  const open = new Set<string>();

  function* compute({ name, value: source }: Parameter): Generator<Parameter, number | undefined> {
    if (Object.hasOwn(set, name)) return set[name];
    if (source.trim() === '')
      throw new ModelError(`It has no value. Give it one, or pass --set ${name}=VALUE on the command line.`, {
        code: 'missing-input',
      });
    const expression = parseExpression(source);
    const needed = nodesOf(expression).flatMap((node) => (node.kind === 'name' && byName.get(node.name)) || []);
    const circular = needed.find((other) => open.has(other.name));
    if (circular) throw new ModelError(`It depends on itself: ${cycleText([...open], circular.name)}.`);
    yield* needed;
    return needed.every((other) => values.has(other.name)) ? evaluate(expression, { parameters: values }) : undefined;
  }

  function* visit(parameter: Parameter): Evaluation {
    const { name } = parameter;
    if (seen.has(name)) return;
    seen.add(name);
    open.add(name);
    try {
      const value = yield* compute(parameter);
      if (Number.isNaN(value)) throw new ModelError('Its value is not a number.');
      if (value !== undefined && parameter.integer && !Number.isInteger(value))
        throw new ModelError(`It must be a whole number, but is ${value}.`);
      if (value !== undefined) values.set(name, value);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      errors.set(name, error.message);
      firstError ??= new ModelError(`Parameter "${name}": ${error.message}`, { ...error.details, element: name });
    }
    open.delete(name);
  }

  for (stack.push(parameters.values()); stack.length > 0;) {
    const next = stack.at(-1)!.next();
    if (next.done) stack.pop();
    else stack.push(visit(next.value));
  }
  return { values, errors, firstError };
}

function cycleText(path: string[], first: string): string {
  const names = path.slice(path.indexOf(first));
  if (names.length > NAMES_IN_A_CYCLE) names.splice(NAMES_IN_A_CYCLE, Infinity, '…');
  return [...names, first].join(' → ');
}

/** Every parameter's value, in the order of declaration, or the first error. */
export function evaluateParameters(
  parameters: readonly Parameter[],
  set: Record<string, number> = {},
): Map<string, number> {
  const names = parameters.map(({ name }) => name);
  const unknown = Object.keys(set).find((name) => !names.includes(name));
  if (unknown !== undefined) throw unknownNameError('parameter', unknown, names);
  const { values, firstError } = tryEvaluateParameters(parameters, set);
  if (firstError) throw firstError;
  return new Map(names.map((name) => [name, values.get(name) ?? NaN]));
}
