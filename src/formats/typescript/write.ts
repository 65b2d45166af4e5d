import { typedArguments } from '../../model/distribution-forms.ts';
import { isTimed } from '../../model/distributions.ts';
import { MEASURE_KINDS } from '../../model/measure-kinds.ts';
import {
  analysisSchema,
  type AnalysisSettings,
  type Arc,
  type Model,
  type Program,
  type Submodel,
  type Transition,
} from '../../model/schema.ts';
import type { Exported } from '../conversion.ts';
import { toIdentifier, uniqueNames } from '../foreign/names.ts';
import { listOf } from '../foreign/notes.ts';
import { literal, type Literal } from './literal.ts';

type Fields = Record<string, Literal>;

const INDENT = '  ';
const SOLVE = `for (const { label, time, value, status } of solution.results) {
  const remark = status === 'converged' ? '' : \` (\${status})\`;
  console.log(\`\${label}\${time === null ? '' : \` at \${time}\`} = \${value}\${remark}\`);
}
for (const note of solution.notes) console.warn(note);`;

/** A module that builds the model through the package's library, runs it and prints its results. */
export function writeTypeScript(model: Model): Exported {
  const capitalised = (name: string): string =>
    toIdentifier(name).replace(/(?:^|_+)(.)/g, (_, letter: string) => letter.toUpperCase());
  const wanted = model.submodels.map(({ name }) => `build${capitalised(name)}`);
  const builders = uniqueNames(wanted, ['buildModel']);
  const additions = model.submodels.map(({ name }, at) => `model.submodel(${literal(name, '')}, ${builders[at]}());`);
  const inputs = model.program?.inputs.length ? literal({ inputs: model.program.inputs }, '') : '';
  const sections = [
    "import { Model, type Solution } from 'spn-studio';",
    ...model.submodels.map((submodel, index) => builder(builders[index], submodel.model, [])),
    `export ${builder('buildModel', model, additions)}`,
    `export const solution: Solution = await buildModel().run(${inputs});`,
    SOLVE,
  ];
  const hasStudies = model.studies.length + model.plots.length > 0;
  const notes = hasStudies ? ['Studies and plots are left out. The method sweep runs a parameter sweep.'] : [];
  if (model.program && model.measures.length > 0)
    notes.push(
      `The measures that were added to the program are left out: ${listOf(model.measures.map(({ label }) => label))}.`,
    );
  return { text: `${sections.join('\n\n')}\n`, notes };
}

function builder(name: string, model: Submodel, additions: string[]): string {
  const groups = model.program
    ? [[`return ${programCall(model.program, model.analysis)};`]]
    : [...statements(model), additions, ['return model;']];
  const body = groups.filter((group) => group.length > 0).map((group) => group.map((line) => INDENT + line).join('\n'));
  return `function ${name}(): Model {\n${body.join('\n\n')}\n}`;
}

function programCall({ main, files }: Program, analysis: AnalysisSettings): string {
  const others = files.filter(({ name }) => name !== main).map(({ name, text }) => [name, text]);
  const options = {
    name: main.replace(/\.\w+$/, ''),
    files: orNothing(Object.fromEntries(others)),
    analysis: analysisOptions(analysis),
  };
  return call('Model.fromCspl', files.find(({ name }) => name === main)?.text ?? '', options);
}

/** Arguments at the end that say nothing are left out. */
function call(callee: string, ...args: Literal[]): string {
  const given = args.slice(0, args.findLastIndex((argument) => argument !== undefined) + 1);
  let list = '';
  for (const argument of given) list += (list && ', ') + literal(argument, INDENT, callee.length + list.length + 8);
  return `${callee}(${list})`;
}

function orNothing<Parts extends Fields | Literal[]>(parts: Parts): Parts | undefined {
  return Object.values(parts).some((part) => part !== undefined) ? parts : undefined;
}

const unless = <Value extends Literal>(value: Value, usual: Value): Value | undefined =>
  value === usual ? undefined : value;

/** A plain number is written as one. Undefined for a blank field, and for the usual value. */
function expression(text: string, usual = ''): Literal {
  const trimmed = text.trim();
  if (trimmed === '' || trimmed === usual) return undefined;
  if (trimmed === 'INFINITY') return Infinity;
  return /^-?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(trimmed) ? Number(trimmed) : trimmed;
}

const expressions = (texts: string[]): Literal =>
  orNothing(texts.map((text) => expression(text)).filter((one) => one !== undefined));

function statements(model: Submodel): string[][] {
  const { title, notes, code, haltWhen, assertion, resampleWhen, analysis } = model;
  const options = {
    title,
    notes: unless(notes, ''),
    importWarnings: orNothing(model.importWarnings),
    code: code.trim() === '' ? undefined : code,
    haltWhen: expression(haltWhen),
    assertion: expression(assertion),
    resampleWhen: expressions(resampleWhen),
    analysis: analysisOptions(analysis),
  };
  const add = (method: string, ...args: Literal[]): string => `${call(`model.${method}`, ...args)};`;
  const names = new Map([...model.subnets, ...model.places, ...model.transitions].map(({ id, name }) => [id, name]));
  const arcs = new Map(model.transitions.map(({ id }): [string, Arc[]] => [id, []]));
  for (const arc of model.arcs) arcs.get(arc.transition)?.push(arc);
  return [
    [`const model = ${call('new Model', options)};`],
    model.parameters.map(({ name, value, integer, unit, description, source }) => {
      const bindings = source?.set?.map((binding) => [binding.name, expression(binding.value)]) ?? [];
      const more = {
        integer: unless(integer, false),
        unit: unless(unit, ''),
        description: unless(description, ''),
        source: source && { ...source, set: orNothing(Object.fromEntries(bindings)) },
      };
      return add('parameter', name, expression(value) ?? '', orNothing(more));
    }),
    [
      ...model.colourClasses.map(({ name, definition }) => add('colourClass', name, definition)),
      ...model.colourVariables.map(({ name, domain }) => add('colourVariable', name, domain)),
    ],
    model.subnets.map(({ name, count, parent }) =>
      add('subnet', name, expression(count) ?? '', orNothing({ parent: parent && names.get(parent) })),
    ),
    model.places.map(({ name, subnet, domain, initial, fluid, bound, thresholds, description }) => {
      const more = orNothing({
        subnet: subnet && names.get(subnet),
        domain: domain?.trim() || undefined,
        ...(fluid && { fluid, bound: expression(bound), thresholds: expressions(thresholds) }),
        description: unless(description, ''),
      });
      return add('place', name, expression(initial, more ? '' : '0'), more);
    }),
    model.transitions.map((transition) =>
      add('transition', transition.name, transitionOptions(transition, arcs.get(transition.id) ?? [], names)),
    ),
    model.measures.map((measure) => {
      const { label, kind, reward, unit } = measure;
      const { takes } = MEASURE_KINDS[kind];
      const second = takes && { [takes]: expression(measure[takes]) };
      const more = { kind: unless(kind, 'expected'), ...second, unit: unless(unit, '') };
      return add('measure', label, expression(reward) ?? '', orNothing(more));
    }),
  ];
}

function timing({ law, arguments: values, weight }: Pick<Transition, 'law' | 'arguments' | 'weight'>): Fields {
  const given = typedArguments({ law, arguments: values }).map(([name, text]) => [
    name,
    law === 'empirical' ? text : (expression(text) ?? ''),
  ]);
  return {
    law: unless(law, 'exponential'),
    ...Object.fromEntries(given),
    weight: law === 'flow' ? undefined : expression(weight, '1'),
  };
}

function transitionOptions(transition: Transition, arcs: Arc[], names: Map<string, string>): Fields {
  const { law, servers, guard, priority, policy, affected, sampling, description } = transition;
  return {
    subnet: transition.subnet && names.get(transition.subnet),
    ...timing(transition),
    servers: isTimed(law) ? expression(servers, '1') : undefined,
    priority: law === 'flow' ? undefined : expression(priority, '0'),
    guard: expression(guard),
    inputs: arcOptions('input', arcs, names),
    outputs: arcOptions('output', arcs, names),
    inhibitors: arcOptions('inhibitor', arcs, names),
    policy: unless(policy, 'prd'),
    affected: orNothing(Object.fromEntries(affected.map((effect) => [names.get(effect.by), effect.policy]))),
    sampling: sampling && timing(sampling),
    description: unless(description, ''),
  };
}

/** The shortest of the three forms that holds them all. */
function arcOptions(kind: Arc['kind'], all: Arc[], names: Map<string, string>): Literal {
  const arcs = all.filter((arc) => arc.kind === kind);
  const full = arcs.map(({ place, multiplicity, index = '', impulse, slope }) => ({
    place: names.get(place),
    multiplicity: expression(multiplicity, '1'),
    index: expression(index),
    impulse: unless(impulse, false),
    slope: expression(slope),
  }));
  const isPlain = ({ index, impulse, slope }: (typeof full)[number]): boolean =>
    (index ?? impulse ?? slope) === undefined;
  const distinct = new Set(arcs.map(({ place }) => place)).size === arcs.length;
  if (distinct && full.every(isPlain) && full.some(({ multiplicity }) => multiplicity !== undefined))
    return Object.fromEntries(full.map(({ place, multiplicity }) => [place, multiplicity ?? 1]));
  return orNothing(full.map((arc) => (isPlain(arc) && arc.multiplicity === undefined ? arc.place : arc)));
}

/** The settings that are not at their defaults. */
function analysisOptions(analysis: AnalysisSettings): Literal {
  const { time, start, numeric, simulation, ...rest } = analysis;
  const defaults = analysisSchema.parse({});
  const changed = <Settings extends Fields>(settings: Settings, usual: Settings): Fields =>
    Object.fromEntries(
      Object.entries(settings).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(usual[key])),
    );
  const weight = expression(start.weight);
  return orNothing({
    time: expression(time),
    ...changed(rest, defaults),
    start: weight === undefined ? undefined : { weight, fromSteadyState: unless(start.fromSteadyState, false) },
    numeric: orNothing(changed(numeric, defaults.numeric)),
    simulation: orNothing({
      ...changed(simulation, defaults.simulation),
      length: expression(simulation.length),
      warmUp: expression(simulation.warmUp),
    }),
  });
}
