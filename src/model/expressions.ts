import { expressionsOf, parseMultiset } from '../lang/expression/multiset.ts';
import { ExpressionError, parseExpression } from '../lang/expression/parse.ts';
import type { ExpressionNode } from '../lang/expression/syntax.ts';
import { isColoured } from './colours.ts';
import { hasIndex } from './copies.ts';
import { argumentKind, formOf, isOptionalArgument, type Timing } from './distribution-forms.ts';
import { isTimed } from './distributions.ts';
import { MEASURE_KINDS } from './measure-kinds.ts';
import { isFormula } from './measure-lines.ts';
import type { Arc, StoredMeasure, Submodel, Transition } from './schema.ts';
import type { Binding, Study } from './study-schema.ts';
import { isWithin } from './subnets.ts';

/** What an expression may read: parameters alone, the marking too, the marking and the time t, or earlier measures. */
export type ExpressionScope = 'constant' | 'marking' | 'density' | 'measures';

export interface FieldOwner {
  kind:
    | 'model'
    | 'parameter'
    | 'colourClass'
    | 'colourVariable'
    | 'subnet'
    | 'place'
    | 'transition'
    | 'arc'
    | 'measure'
    | 'analysis'
    | 'study';
  /** Blank for the model and its analysis. */
  id: string;
}

export interface ExpressionField {
  owner: FieldOwner;
  /** The id of the subnet in each copy of which it is read. */
  subnet?: string;
  /** In words: "rate", "guard", "initial tokens". */
  field: string;
  text: string;
  scope: ExpressionScope;
  /** The name of a coloured place. The text is then a multiset over its domain, and no expression. */
  multisetOf?: string;
  /** Whether it may be blank. */
  optional: boolean;
  /** False for a field that the element keeps but does not use, such as the servers of an immediate transition. */
  active: boolean;
  /** Writes to the model, which should be a draft. */
  write: (text: string) => void;
}

type Traits = Partial<Pick<ExpressionField, 'scope' | 'optional' | 'active' | 'multisetOf'>>;
type Add = <Key extends string | number>(holder: Record<Key, string>, key: Key, field: string, traits?: Traits) => void;

const DEFAULT_TRAITS = { scope: 'marking', optional: false, active: true } as const;
const CONSTANT_OR_BLANK: Traits = { scope: 'constant', optional: true };

/** Every expression in a model, for checks and renames. */
export function expressionFields(model: Submodel): ExpressionField[] {
  const fields: ExpressionField[] = [];
  const of =
    (kind: FieldOwner['kind'], id = '', subnet?: string): Add =>
    (holder, key, field, traits) => {
      const write = (text: string): void => void (holder[key] = text);
      fields.push({ owner: { kind, id }, subnet, field, text: holder[key] ?? '', write, ...DEFAULT_TRAITS, ...traits });
    };

  for (const parameter of model.parameters) {
    const add = of('parameter', parameter.id);
    add(parameter, 'value', 'value', CONSTANT_OR_BLANK);
    addBindings(parameter.source?.set ?? [], add);
  }
  for (const subnet of model.subnets)
    of('subnet', subnet.id, subnet.parent)(subnet, 'count', 'count', { scope: 'constant' });
  const coloured = new Map(model.places.filter(isColoured).map(({ id, name }) => [id, name]));
  for (const place of model.places) {
    const add = of('place', place.id, place.subnet);
    const fluid: Traits = { scope: 'constant', optional: true, active: place.fluid };
    add(place, 'initial', place.fluid ? 'initial level' : 'initial tokens', {
      scope: 'constant',
      multisetOf: coloured.get(place.id),
    });
    add(place, 'bound', 'bound', fluid);
    for (const index of place.thresholds.keys()) add(place.thresholds, index, 'threshold', fluid);
  }
  for (const transition of model.transitions)
    addTransitionFields(transition, of('transition', transition.id, transition.subnet));
  const fluidPlaces = new Set(model.places.filter((place) => place.fluid).map((place) => place.id));
  const subnetOf = new Map([...model.places, ...model.transitions].map(({ id, subnet }) => [id, subnet]));
  for (const arc of model.arcs) {
    const [ofPlace, ofTransition] = [subnetOf.get(arc.place), subnetOf.get(arc.transition)];
    const isOwn = !hasIndex(arc) && isWithin(model, ofTransition, ofPlace);
    const add = of('arc', arc.id, isOwn ? ofTransition : ofPlace);
    if (arc.index !== undefined)
      of('arc', arc.id, ofTransition)(arc as Required<Arc>, 'index', 'index', CONSTANT_OR_BLANK);
    add(arc, 'multiplicity', 'multiplicity', { multisetOf: coloured.get(arc.place) });
    const isFlow = fluidPlaces.has(arc.place) && !arc.impulse && arc.kind !== 'inhibitor';
    add(arc, 'slope', 'slope', { optional: true, active: isFlow });
  }
  for (const measure of model.measures) addMeasureFields(measure, of('measure', measure.id));

  of('model')(model, 'haltWhen', 'halting condition', { optional: true });
  of('model')(model, 'assertion', 'assertion', { optional: true });
  for (const index of model.resampleWhen.keys())
    of('model')(model.resampleWhen, index, 'resampling condition', { optional: true });

  const { analysis } = model;
  of('analysis')(analysis, 'time', 'time', CONSTANT_OR_BLANK);
  of('analysis')(analysis.start, 'weight', 'starting weight', { optional: true });
  of('analysis')(analysis.simulation, 'length', 'simulation length', CONSTANT_OR_BLANK);
  of('analysis')(analysis.simulation, 'warmUp', 'warm-up', CONSTANT_OR_BLANK);
  for (const study of model.studies) addStudyFields(study, of('study', study.id));
  return fields;
}

/** The definitions of classes and the domains. They are no expressions, but hold names as those do. */
export function colourFields(model: Submodel): Pick<ExpressionField, 'owner' | 'field' | 'text' | 'write'>[] {
  const of = <Key extends string>(
    kind: FieldOwner['kind'],
    field: Key,
    items: ({ id: string } & { [_ in Key]?: string })[],
  ) =>
    items.map((item) => ({
      owner: { kind, id: item.id },
      field,
      text: item[field] ?? '',
      write: (text: string): void => void Object.assign(item, { [field]: text }),
    }));
  return [
    ...of('colourClass', 'definition', model.colourClasses),
    ...of('colourVariable', 'domain', model.colourVariables),
    ...of('place', 'domain', model.places.filter(isColoured)),
  ];
}

/** The expressions in a field. One that has bad syntax has none. */
export function expressionsIn({ text, multisetOf }: Pick<ExpressionField, 'text' | 'multisetOf'>): ExpressionNode[] {
  try {
    return multisetOf === undefined ? [parseExpression(text)] : parseMultiset(text).flatMap(expressionsOf);
  } catch (error) {
    if (error instanceof ExpressionError) return [];
    throw error;
  }
}

function addTransitionFields(transition: Transition, add: Add): void {
  const { law, sampling } = transition;
  addArguments(transition, '', add);
  add(transition, 'servers', 'servers', { active: isTimed(law) });
  add(transition, 'weight', 'weight', { active: law !== 'flow' });
  add(transition, 'priority', 'priority', { active: law !== 'flow' });
  add(transition, 'guard', 'guard', { optional: true });
  if (!sampling) return;
  addArguments(sampling, 'sampling ', add);
  add(sampling, 'weight', 'sampling weight');
}

function addArguments(timing: Timing, prefix: string, add: Add): void {
  const [used, values] = [formOf(timing).arguments, timing.arguments];
  for (const name of new Set([...used, ...Object.keys(values)])) {
    const kind = argumentKind(timing.law, name);
    const scope = kind === 'density' ? kind : 'marking';
    const optional = isOptionalArgument(timing, name);
    if (kind !== 'times') add(values, name, prefix + name, { active: used.includes(name), optional, scope });
  }
}

function addMeasureFields(measure: StoredMeasure, add: Add): void {
  const { takes } = MEASURE_KINDS[measure.kind];
  add(measure, 'reward', measure.kind === 'derived' ? 'formula' : 'reward', {
    scope: isFormula(measure) ? 'measures' : 'marking',
  });
  add(measure, 'until', 'condition', { optional: true, active: takes === 'until' });
  add(measure, 'level', 'level', { scope: 'constant', active: takes === 'level' });
}

function addStudyFields(study: Study, add: Add): void {
  if (study.kind !== 'mission') return add(study, 'time', 'time', CONSTANT_OR_BLANK);
  for (const phase of study.phases) {
    add(phase, 'duration', 'duration', { scope: 'constant' });
    addBindings(phase.set, add);
  }
}

function addBindings(bindings: Binding[], add: Add): void {
  for (const binding of bindings) add(binding, 'value', `value of ${binding.name}`, { scope: 'constant' });
}
