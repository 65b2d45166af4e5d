import { COLOUR_CALLS, isColourCall } from '../lang/expression/colour-calls.ts';
import type { Doubt } from '../lang/expression/commas.ts';
import { constantValue, evaluate } from '../lang/expression/evaluate.ts';
import { CONSTANTS, isMathFunction, MATH_FUNCTIONS } from '../lang/expression/maths.ts';
import { asMeasureOperator, operatorAdvice, type MeasureOperator } from '../lang/expression/measure-operators.ts';
import { expressionsOf, parseMultiset } from '../lang/expression/multiset.ts';
import { attempt } from '../lang/expression/numbers.ts';
import { ExpressionError, parseExpression } from '../lang/expression/parse.ts';
import { printReference } from '../lang/expression/print.ts';
import { asSubnetCall, isSubnetFunction, SUBNET_FUNCTIONS } from '../lang/expression/subnet-calls.ts';
import { childrenOf, nodesOf, type ExpressionNode, type Span } from '../lang/expression/syntax.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import { ColourLowering } from './colour-expressions.ts';
import { ColourTable, splitColouredName } from './colours.ts';
import { outsideSubnetMessage } from './copies.ts';
import type { ExpressionField, ExpressionScope } from './expressions.ts';
import { TIME, type TimingKind } from './distributions.ts';
import { expandDensity, parseDensity } from './expolynomial.ts';
import { conditionOf, isAnalysisTime, TRUTH_VALUES } from './measure-lines.ts';
import { tryEvaluateParameters } from './parameters.ts';
import type { Submodel, Subnet } from './schema.ts';
import { splitCopyName, subnetPath } from './subnets.ts';

type NodeOf<Kind> = Extract<ExpressionNode, { kind: Kind }>;

/** The name of a call that stands for a multiset, and holds its lowered counts, guards and filters. */
const MULTISET = '<>';

export interface ExpressionProblem {
  severity: 'error' | 'warning';
  message: string;
  span: Span;
}

/** What a model's expressions may refer to. */
export interface Names {
  parameters: Set<string>;
  values: () => ReadonlyMap<string, number>;
  /** The classes, their colours and subclasses, the variables, and the domains of places. */
  colours: () => ColourTable;
  subnets: Subnet[];
  places: Map<string, { name: string; fluid: boolean; subnet?: string }>;
  transitions: Map<string, { name: string; law: TimingKind; subnet?: string }>;
  /** The standard measures' labels too. */
  measures: Set<string>;
  hasCondition: (label: string) => boolean;
  /** How many arguments each C function takes. Undefined while that is not known, when any call passes. */
  functions?: ReadonlyMap<string, number>;
}

export function namesOf(
  model: Submodel,
  functions?: ReadonlyMap<string, number>,
  given?: ReadonlyMap<string, number>,
): Names {
  const values = (): ReadonlyMap<string, number> => given ?? tryEvaluateParameters(model.parameters).values;
  let colours: ColourTable | undefined;
  const standard = [
    ...model.places.flatMap(({ name }) => [`mean(${name})`, `nonempty(${name})`]),
    ...model.transitions.flatMap(({ name }) => [`enabled(${name})`, `throughput(${name})`]),
  ];
  return {
    parameters: new Set(model.parameters.map(({ name }) => name)),
    values,
    colours: () => (colours ??= new ColourTable(model, model.colourClasses.length > 0 ? values() : new Map())),
    subnets: model.subnets,
    places: new Map(model.places.map((place) => [place.name, place])),
    transitions: new Map(model.transitions.map((transition) => [transition.name, transition])),
    measures: new Set([...model.measures.map(({ label }) => label), ...standard]),
    hasCondition: (label) => model.measures.some((measure) => measure.label === label && conditionOf(measure)),
    functions: model.code.trim() === '' ? new Map() : functions,
  };
}

/** Where a field is read. */
export type FieldSite = Pick<ExpressionField, 'owner' | 'subnet' | 'multisetOf'>;

/** What is wrong with a field's text. Blank text has no problems here. Without a site, any index or variable passes. */
export function checkExpression(
  text: string,
  scope: ExpressionScope,
  names: Names,
  site?: FieldSite,
): ExpressionProblem[] {
  if (text.trim() === '') return [];
  if (scope === 'density') return checkDensity(text, names, site);
  if (site?.multisetOf !== undefined) return checkMultiset(text, scope, names, site);
  return checkParsed(() => readWithWarnings(text), scope, names, site);
}

function loweringFor(scope: ExpressionScope, names: Names, site?: FieldSite): ColourLowering {
  const hasVariables = scope === 'marking' && ['transition', 'arc'].includes(site?.owner.kind ?? 'arc');
  return new ColourLowering(names.colours(), hasVariables);
}

function checkMultiset(text: string, scope: ExpressionScope, names: Names, site: FieldSite): ExpressionProblem[] {
  const read = (): ReturnType<typeof readWithWarnings> => {
    const warnings: Doubt[] = [];
    const terms = parseMultiset(text, { onDoubt: (doubt) => warnings.push(doubt) });
    const domain = names.colours().errors.length === 0 && names.colours().domains.get(site.multisetOf!);
    const lowered = domain ? loweringFor(scope, names, site).multiset(terms, domain) : [];
    for (const { count } of lowered) {
      const value = (count!.kind === 'number' ? count!.value : constantValue(count!, names.values())) ?? 0;
      if (!Number.isInteger(value) || value < 0)
        throw new ExpressionError(`A count must be a whole number, 0 or more, but is ${value}.`, count!);
    }
    const args = lowered.flatMap((term) => expressionsOf({ ...term, tuple: [] }));
    return { expression: { kind: 'call', name: MULTISET, args, start: 0, end: 0 }, warnings };
  };
  return checkParsed(read, scope, names, site);
}

function checkDensity(text: string, names: Names, site?: FieldSite): ExpressionProblem[] {
  const read = (): ReturnType<typeof readWithWarnings> => {
    const expression = parseDensity(text);
    expandDensity(expression);
    const time = nodesOf(expression).find((node) => node.kind === 'name' && node.name === TIME);
    const message = `In a density, ${TIME} is the time, and not the parameter of that name.`;
    const isHidden = time && names.parameters.has(TIME);
    return { expression, warnings: isHidden ? [{ message, span: { start: time.start, end: time.end } }] : [] };
  };
  return checkParsed(read, 'marking', { ...names, parameters: new Set([...names.parameters, TIME]) }, site);
}

function checkParsed(
  read: () => ReturnType<typeof readWithWarnings>,
  scope: ExpressionScope,
  names: Names,
  site?: FieldSite,
): ExpressionProblem[] {
  try {
    const { expression, warnings } = read();
    const colours = names.colours();
    // Until the declarations are mended, no name can be judged.
    if (colours.errors.length > 0) return [];
    const isMultiset = expression.kind === 'call' && expression.name === MULTISET;
    const readsColours = !isMultiset && scope !== 'constant';
    const whole = readsColours ? loweringFor(scope, names, site).expression(expression) : expression;
    const errors: ExpressionProblem[] = [];
    const report = (node: ExpressionNode, message?: string): void => {
      const span = {
        start: node.start,
        end: node.kind === 'call' ? node.start + node.name.replace('{}', '').length : node.end,
      };
      if (message) errors.push({ severity: 'error', message, span });
    };
    const visitOperands = (operator: MeasureOperator): void => {
      const { letter, operand, during, by, after } = operator;
      if (letter === 'X' && operand.kind === 'reference') return report(operand, throughputError(operand.name, names));
      const times = isAnalysisTime(operator, (name) => names.parameters.has(name)) ? [] : [after, by];
      for (const part of [during, operand]) if (part) visit(part, [], 'marking');
      for (const time of times) if (time) visit(time, [], 'constant');
      if (by) report(by, timesError(operator, names));
    };
    const visit = (node: ExpressionNode, indexed: Subnet[], within: ExpressionScope): void => {
      const operator = within === 'measures' && asMeasureOperator(node);
      if (operator) return visitOperands(operator);
      const isInBraces = scope === 'measures' && within === 'marking';
      if (isInBraces && node.kind === 'name' && TRUTH_VALUES.has(node.name)) return;
      const isPosition = node.kind === 'name' && (colours.variables.has(node.name) || node.name.startsWith('@'));
      if (isPosition && (isMultiset || readsColours)) return;
      if (node.kind === 'call' && node.name === COLOUR_CALLS.tokens) return visit(node.args[0], indexed, within);
      if (node.kind === 'reference' && node.to === 'condition')
        return report(node, conditionError(node.name, isInBraces, names));
      if (node.kind !== 'call' || !meansSubnet(node, names)) {
        const message = errorIn(node, within, names);
        report(node, message);
        if (!message || node.kind !== 'call' || !operatorAdvice(node.name))
          for (const child of childrenOf(node)) visit(child, indexed, within);
        return;
      }
      const maySum =
        within === 'marking' || (within === 'constant' && ['place', 'arc'].includes(site?.owner.kind ?? 'arc'));
      const call = asSubnetCall(node);
      if (!call) return report(node, subnetCallAdvice(node.name));
      const subnet = names.subnets.find(({ name }) => name === call.subnet.name);
      const known = names.subnets.map(({ name }) => name);
      if (!subnet) report(call.subnet, unknownNameMessage('subnet', call.subnet.name, known));
      else if (!call.body) report(node, indexed.includes(subnet) ? undefined : outsideSubnetMessage(subnet.name));
      else if (maySum) visit(call.body, [...indexed, ...subnetPath(names, subnet.id)], within);
      else report(node, `This field cannot use ${node.name}, which goes over the copies of a subnet.`);
    };
    for (const part of isMultiset ? expression.args : [whole])
      visit(part, site ? subnetPath(names, site.subnet) : names.subnets, scope);
    return errors.length > 0 ? errors : warnings.map((warning) => ({ severity: 'warning', ...warning }));
  } catch (error) {
    if (error instanceof ExpressionError) return [{ severity: 'error', message: error.message, span: error.span }];
    throw error;
  }
}

function throughputError(name: string, names: Names): string | undefined {
  const transition = names.transitions.get(name);
  if (transition) return transition.law === 'flow' ? `"${name}" only flows, and never fires.` : undefined;
  const drawn = findNode(name, names.transitions, names);
  if (drawn?.law === 'exponential') return undefined;
  return drawn
    ? 'X takes one copy or binding only of an exponential transition.'
    : unknownNameMessage('transition', name, names.transitions.keys());
}

function timesError({ by, after }: MeasureOperator, names: Names): string | undefined {
  const [from, to] = [after, by].map((time) => (time ? constantValue(time, names.values()) : 0));
  if (from === undefined || to === undefined || (from >= 0 && to >= from && (to < Infinity || from === 0)))
    return undefined;
  return after
    ? `The times of an until must be finite, and rise from 0 or more, but are ${from} and ${to}.`
    : `The time of an until must not be negative, but is ${to}.`;
}

function conditionError(label: string, isInBraces: boolean, names: Names): string | undefined {
  if (!isInBraces) return `This belongs in a measure's braces, as in P{!${printReference('condition', label)}}.`;
  if (!names.measures.has(label)) return unknownNameMessage('measure', label, names.measures);
  return names.hasCondition(label) ? undefined : `The measure "${label}" is not P{…} of a condition of its own.`;
}

/** An expression, and where it may not mean what it seems to. */
export function readWithWarnings(text: string): { expression: ExpressionNode; warnings: Doubt[] } {
  const warnings: Doubt[] = [];
  const expression = parseExpression(text, { onDoubt: (doubt) => warnings.push(doubt) });
  for (const node of nodesOf(expression)) {
    const message = pitfallIn(node);
    if (message) warnings.push({ message, span: { start: node.start, end: node.end } });
  }
  return { expression, warnings };
}

/** A C function of the model keeps its name. While those are not known, the first argument decides. */
function meansSubnet({ name, args: [first] }: NodeOf<'call'>, { functions, subnets }: Names): boolean {
  if (!isSubnetFunction(name)) return false;
  return functions
    ? !functions.has(name)
    : subnets.some((subnet) => first?.kind === 'name' && first.name === subnet.name);
}

function subnetCallAdvice(name: string): string {
  if (name === 'index') return 'index takes the name of a subnet, as in index(server).';
  return `${name} takes the name of a subnet and an expression to read in each copy, as in ${name}(server, #up${name === 'sum' ? '' : ' > 0'}).`;
}

/** By its drawn name, or that of one of its copies, colours or bindings. Only unfolding shows whether there is such a copy. */
function findNode<Node extends { name: string; subnet?: string }>(
  name: string,
  nodes: Map<string, Node>,
  names: Names,
): Node | undefined {
  const coloured = nodes.has(name) ? undefined : splitColouredName(name);
  if (coloured) {
    const { stem, colours, variables } = coloured;
    const node = splitColouredName(stem) ? undefined : findNode(stem, nodes, names);
    const table = names.colours();
    const isPlace = node && 'fluid' in node;
    const domain = isPlace
      ? !variables && table.domains.get(node.name)
      : variables?.map((one) => table.variables.get(one));
    const fits =
      domain && domain.length === colours.length && colours.every((one, at) => domain[at]?.positions.has(one));
    return fits ? node : undefined;
  }
  const copy = splitCopyName(name).find(
    ({ drawn, indices }) => nodes.has(drawn) && subnetPath(names, nodes.get(drawn)!.subnet).length === indices.length,
  );
  return nodes.get(name) ?? (copy && nodes.get(copy.drawn));
}

function errorIn(node: ExpressionNode, scope: ExpressionScope, names: Names): string | undefined {
  if (node.kind === 'reference') return referenceError(node, scope, names);
  if (isColourCall(node) || (node.kind === 'name' && names.colours().variables.has(node.name)))
    return 'This field cannot read colours.';
  if (node.kind === 'call') return callError(node, scope, names);
  if (node.kind === 'binary' && node.operator === '^') return exclusiveOrError(node, names);
  if (node.kind !== 'name' || names.parameters.has(node.name) || CONSTANTS.has(node.name)) return undefined;
  if (names.places.has(node.name))
    return `"${node.name}" is a place. Write ${printReference(names.places.get(node.name)?.fluid ? 'fmark' : 'mark', node.name)} for what it holds.`;
  if (names.subnets.some(({ name }) => name === node.name))
    return `"${node.name}" is a subnet. Only index, sum, count, all and any take one, as their first argument.`;
  if (names.colours().classes.has(node.name)) return `"${node.name}" is a class of colours, and has no value.`;
  if (names.functions?.has(node.name)) return `"${node.name}" is a function. Write ${node.name}() to call it.`;
  return unknownNameMessage('parameter', node.name, names.parameters);
}

/** As in C, a fraction has no exclusive or. Whoever wrote one meant a power. */
function exclusiveOrError({ left, right }: NodeOf<'binary'>, names: Names): string | undefined {
  const scope = { parameters: names.values() };
  const values = [left, right].map((side) => attempt(() => evaluate(side, scope)));
  const hasFraction = values.some((value) => typeof value === 'number' && Number.isFinite(value) && value % 1 !== 0);
  return hasFraction ? '^ is exclusive or, which takes whole numbers. For a power, write pow(a, b).' : undefined;
}

function referenceError({ to, name }: NodeOf<'reference'>, scope: ExpressionScope, names: Names): string | undefined {
  if (to === 'measure') {
    if (scope !== 'measures') return 'Only a measure can read other measures, and only outside its braces.';
    return names.measures.has(name) ? undefined : unknownNameMessage('measure', name, names.measures);
  }
  if (scope === 'constant') return 'This field cannot depend on the marking: use numbers and parameters.';
  if (scope === 'measures') return 'Here the marking is read inside braces, as in E{#jobs} or P{#jobs > 0}.';
  if (to === 'mark' || to === 'fmark') {
    const place = findNode(name, names.places, names);
    if (!place) return unknownNameMessage('place', name, names.places.keys());
    if (place.fluid === (to === 'fmark')) return undefined;
    return `"${name}" is a ${place.fluid ? 'fluid' : 'discrete'} place. Write ${printReference(place.fluid ? 'fmark' : 'mark', name)}.`;
  }
  const transition = findNode(name, names.transitions, names);
  if (!transition) return unknownNameMessage('transition', name, names.transitions.keys());
  return to === 'rate' && transition.law !== 'exponential'
    ? `"${name}" is not exponential, so it has no rate.`
    : undefined;
}

function callError({ name, args }: NodeOf<'call'>, scope: ExpressionScope, { functions }: Names): string | undefined {
  const own = scope === 'marking' ? functions?.get(name) : undefined;
  const arity = own ?? (isMathFunction(name) ? MATH_FUNCTIONS[name].arity : undefined);
  if (arity === Infinity) return args.length >= 2 ? undefined : `${name} takes two arguments or more.`;
  if (arity === args.length) return undefined;
  if (arity !== undefined) return `${name} takes ${arity} argument${arity === 1 ? '' : 's'}, not ${args.length}.`;
  const advice = functions || scope !== 'marking' || name.endsWith('{}') ? operatorAdvice(name) : undefined;
  if (advice && !functions?.has(name)) return advice;
  const builtIn = [
    ...Object.keys(MATH_FUNCTIONS),
    'mark',
    'fmark',
    'enabled',
    'rate',
    ...Object.keys(SUBNET_FUNCTIONS),
  ];
  if (scope === 'marking') return functions && unknownNameMessage('function', name, [...functions.keys(), ...builtIn]);
  if (functions?.has(name)) return 'This field cannot call C functions: use numbers, parameters and maths functions.';
  return unknownNameMessage('maths function', name, Object.keys(MATH_FUNCTIONS));
}

function pitfallIn(node: ExpressionNode): string | undefined {
  if (node.kind !== 'binary') return undefined;
  if (node.operator === '^') return '^ is exclusive or, as in C. For a power, write pow(a, b).';
  const orders = (side: ExpressionNode): boolean =>
    side.kind === 'binary' && ['<', '<=', '>', '>='].includes(side.operator);
  return orders(node) && orders(node.left)
    ? 'a < b < c compares 0 or 1 with c, as in C. Write a < b && b < c.'
    : undefined;
}
