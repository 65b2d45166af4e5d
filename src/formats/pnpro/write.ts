import { printExpression } from '../../lang/expression/print.ts';
import { ModelError } from '../../lang/model-error.ts';
import { hasColours, isColoured } from '../../model/colours.ts';
import type { Point } from '../../model/drawing-schema.ts';
import { inEngineForm } from '../../model/distribution-arguments.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import { timingLabel } from '../../model/distributions.ts';
import { lowerMeasures, type LoweredMeasure } from '../../model/measure-notation.ts';
import type { Arc, Model, Parameter, Place, Transition } from '../../model/schema.ts';
import type { Exported, WriteOptions } from '../conversion.ts';
import { attempt } from '../foreign/attempt.ts';
import { constantsOf, withFoundValues } from '../foreign/constants.ts';
import { enablingDegree, UNLIMITED } from '../foreign/enabling-degree.ts';
import { unfoldedBecause } from '../foreign/folded-net.ts';
import { changesBehaviour, partsBeyondTheNet } from '../foreign/losses.ts';
import { toIdentifier, unfoldedIdentifier, uniqueNames } from '../foreign/names.ts';
import { Notes } from '../foreign/notes.ts';
import { translateDrawing } from '../layout/transform.ts';
import { UNFOLDED, unfoldedModel } from '../unfolded.ts';
import { element, writeXml, type Attributes, type Markup } from '../xml/write.ts';
import { DENSITIES, halfSize, SHARED_FUNCTIONS, UNIT } from './conventions.ts';
import { ColourWriter } from './write-colours.ts';
import { writeDensity } from './write-density.ts';
import { writeExpression, writeNumber, type GreatSpnNames, type Sort } from './write-expression.ts';

// prettier-ignore
const KEYWORDS = [
  ...SHARED_FUNCTIONS.keys(), 'True', 'False', 'Infinite', 'If', 'when', 'ever', 'Fract', 'Factorial', 'Binomial',
  'Card', 'CN', 'All', 'Subclass', 'Call', 'Act', 'is', 'in', 'enum', 'agent', 'ordered', 'unordered', 'circular',
  'FromList', 'FromTable', 'FromTimeTable', 'FBA', 'clock', 'PROB_TA', 'ID', 'INT', 'REAL', 'STRING_LITERAL', 'WHITESPACES',
  'A', 'E', 'F', 'G', 'I', 'S', 'U', 'X', 'AF', 'AG', 'AX', 'EF', 'EG', 'EX', 'en', 'bounds', 'deadlock', 'ndeadlock',
  'initial', 'possibly', 'impossibly', 'invariantly', 'has_deadlock', 'quasi_liveness', 'stable_marking', 'liveness',
  'onesafe', 'Uniform', 'Triangular', 'Erlang', 'TruncatedExp', 'Pareto',
];

/** Stands for what GreatSPN cannot say, so that the net shows an error there and cannot be solved as another one. */
const UNTRANSLATED = 'UNTRANSLATED';
const FIXED = 'Fixed at their present values';

export function writePnpro(model: Model, { set, isUnfolded }: WriteOptions): Exported {
  // Declarations stand in a column on the left.
  const left = model.parameters.length > 0 || hasColours(model) ? 12 * UNIT : 3 * UNIT;
  const found = withFoundValues(model, set);
  const write = (net: Model): Exported => {
    const identifier = isUnfolded || net !== found ? unfoldedIdentifier : toIdentifier;
    return new ProjectWriter(translateDrawing(net, left, 3 * UNIT), identifier).write();
  };
  const folded = hasColours(model) ? attempt(() => write(found)) : undefined;
  if (folded && !(folded instanceof ModelError)) return folded;
  const written = write(unfoldedModel(found));
  const reasons = [folded && unfoldedBecause(folded), model.subnets.length > 0 && UNFOLDED];
  return { ...written, notes: [...reasons.flatMap((reason) => (reason ? `${reason}.` : [])), ...written.notes] };
}

const inColumn = (index: number): Attributes => ({ x: 1, y: 2 + 1.5 * index });

function corner({ x, y }: Point, half: Point = { x: 0, y: 0 }): Attributes {
  return { x: Number((x / UNIT - half.x).toFixed(3)), y: Number((y / UNIT - half.y).toFixed(3)) };
}

function measuresPage(net: string, formulas: Markup[]): Markup | false {
  const content = [element('assignments'), element('greatspn'), element('formulas', {}, formulas)];
  return formulas.length > 0 && element('measures', { 'gspn-name': net, name: `Measures of ${net}` }, content);
}

function unfoldingPage(name: string, netname: string): Markup {
  const offsets = [0, 3, 0, 3].map((dx) => element('offset', { dx, dy: 3 - dx }));
  const content = [element('bindings-list'), element('offset-list', {}, offsets), element('subnet', { netname })];
  return element('unfolding', { name }, content);
}

class ProjectWriter {
  private readonly model: Model;
  private readonly notes = new Notes();
  /** GreatSPN has one name space, of identifiers. */
  private readonly names: Map<Place | Transition | Parameter, string>;
  private readonly colours?: ColourWriter;
  /** The ids of the coloured places. */
  private readonly coloured: Set<string>;
  private readonly vocabulary: GreatSpnNames;
  private readonly constant: (text: string) => number | undefined;
  /** Added to priorities, since GreatSPN's start at 1. */
  private readonly offset: number;

  constructor(model: Model, identifier: (name: string) => string) {
    this.model = model;
    this.constant = constantsOf(model);
    this.coloured = new Set(model.places.filter(isColoured).map(({ id }) => id));
    const named = [...model.places, ...model.transitions, ...model.parameters];
    const wanted = named.map(({ name }) => identifier(name));
    const hasDensities = model.transitions.some(({ law }) => !['exponential', 'immediate', 'flow'].includes(law));
    const reserved = hasDensities ? [...KEYWORDS, 'x', 'R'] : KEYWORDS;
    this.colours = hasColours(model) ? new ColourWriter(model, reserved, this.notes) : undefined;
    const names = uniqueNames(wanted, [...reserved, ...(this.colours?.names.values() ?? [])]);
    this.names = new Map(named.map((item, index) => [item, names[index]]));
    for (const [{ name }, written] of this.names)
      if (written !== name) this.notes.add('Renamed', `${name} → ${written}`);
    const entry = (item: Place | Parameter, integer: boolean) =>
      [item.name, { name: this.names.get(item)!, integer, isColoured: 'initial' in item && isColoured(item) }] as const;
    this.vocabulary = {
      places: new Map(model.places.map((place) => entry(place, !place.fluid))),
      parameters: new Map(model.parameters.map((parameter) => entry(parameter, parameter.integer))),
      colours: this.colours?.names,
    };
    const immediates = model.transitions.filter(({ law }) => law === 'immediate');
    this.offset = immediates.reduce((offset, { priority }) => Math.max(offset, 1 - (this.constant(priority) ?? 0)), 0);
  }

  write(): Exported {
    const { title, places, transitions, parameters, annotations, measures } = this.model;
    const declarations = this.colours?.declarations((end, where) =>
      this.literal(printExpression(end), 'integer', where, true),
    );
    const nodes = [
      ...(declarations ?? []).map(([kind, attributes], index) =>
        element(kind, { ...attributes, ...inColumn(parameters.length + index) }),
      ),
      ...places.map((place) => this.place(place)),
      ...transitions.map((transition) => this.transition(transition)),
      ...parameters.map((parameter, index) => this.parameter(parameter, index)),
      ...annotations.map(({ text, position, width, height }, index) => {
        const look = { 'border-color': '#808080', 'fill-color': 'none', 'text-color': '#000000' };
        const size = { width: width / UNIT, height: height / UNIT };
        return element('text-box', { name: `__textBox${index}`, ...look, ...size, ...corner(position) }, text);
      }),
    ];
    const nodeById = new Map([...places, ...transitions].map((node) => [node.id, node]));
    const edges = this.distinctArcs().flatMap(
      (arc) => this.arc(arc, nodeById.get(arc.place) as Place, nodeById.get(arc.transition) as Transition) ?? [],
    );
    const lowered = lowerMeasures({ measures, parameters }).filter(({ isPart }) => !isPart);
    const [formulas, byColour]: Markup[][] = [[], []];
    for (const measure of lowered) {
      const folded = this.formula(measure, this.vocabulary);
      const unfolded = !folded && this.colours?.unfolded(measure.reward, this.vocabulary);
      const formula =
        folded ?? (unfolded ? this.formula({ ...measure, reward: unfolded.reward }, unfolded.names) : undefined);
      if (formula) (folded ? formulas : byColour).push(formula);
      else this.notes.add('Dropped the measures', measure.label);
    }
    const name = title.trim() || 'Net';
    const project = element('project', { name, version: 121 }, [
      element('gspn', { name }, [element('nodes', {}, nodes), element('edges', {}, edges)]),
      measuresPage(name, formulas),
      byColour.length > 0 && unfoldingPage(`${name} unfolded`, name),
      measuresPage(`${name} unfolded`, byColour),
    ]);
    for (const part of partsBeyondTheNet(this.model))
      this.notes.add(changesBehaviour(part) ? 'Dropped, so results may differ' : 'Dropped', part);
    return { text: writeXml(project), notes: this.notes.list() };
  }

  private place(place: Place): Markup {
    const { fluid, initial, bound, thresholds, position } = place;
    if (fluid && (bound.trim() !== '' || thresholds.length > 0))
      this.notes.add('Dropped the bounds and thresholds of', place.name);
    const domain = this.colours?.domainOf(place);
    const marking = domain
      ? this.colours!.multiset([initial], place, this.vocabulary) || '0'
      : this.literal(initial, fluid ? 'real' : 'integer', `the marking of ${place.name}`, true);
    const attributes = {
      domain,
      marking: marking === '0' ? undefined : marking,
      type: fluid ? 'CONTINUOUS' : undefined,
    };
    return element('place', { name: this.names.get(place), ...attributes, ...corner(position, halfSize('')) });
  }

  private transition(transition: Transition): Markup {
    const { name, guard, rotation, position } = transition;
    this.colours?.checkTiming(transition, this.arcsAt(transition));
    const timing = this.timing(transition);
    return element('transition', {
      name: this.names.get(transition),
      ...timing,
      guard: guard.trim() === '' ? undefined : this.expression(guard, 'truth', `the guard of ${name}`),
      rotation: rotation === 0 ? undefined : (rotation * Math.PI) / 180,
      ...corner(position, halfSize(timing.type)),
    });
  }

  private timing(transition: Transition): Attributes & { type: string } {
    const { name, law, weight, priority } = transition;
    const given = inEngineForm(transition).arguments;
    const real = (text = ''): string => this.expression(text, 'real', `the timing of ${name}`);
    if (law === 'flow') return { type: 'CONT' };
    if (law === 'exponential') return { type: 'EXP', ...this.rateAndServers(transition) };
    if (law === 'immediate') {
      const isNumber = /^-?\d+$/.test(priority.trim());
      const shifted = isNumber ? String(Number(priority) + this.offset) : `(${priority}) + ${this.offset}`;
      return {
        type: 'IMM',
        weight: real(weight),
        priority: this.literal(shifted, 'integer', `the priority of ${name}`),
      };
    }
    if (this.constant(transition.servers) !== 1)
      this.notes.add('They have one server there, as they are not exponential, so results will differ', name);
    const density = DENSITIES.find((known) => known.law === law);
    if (density && (law !== 'triangular' || this.constant(`2 * (${given.mode}) == (${given.low}) + (${given.high})`)))
      return { type: 'GEN', delay: `${density.name}[${density.args.map((key) => real(given[key])).join(', ')}]` };
    const written = writeDensity(transition, tryEvaluateParameters(this.model.parameters).values);
    if (written) {
      this.notes.add('Their distributions are written as densities, with any parameters at their present values', name);
      return { type: 'GEN', delay: written };
    }
    const remark = `GreatSPN lacks their distributions, so these are written as ${UNTRANSLATED}`;
    this.notes.add(remark, `${name} (${timingLabel(law)})`);
    return { type: 'GEN', delay: UNTRANSLATED };
  }

  /** GreatSPN's solvers heed the servers only if they are a number, and the rate is a number or a real constant. */
  private rateAndServers(transition: Transition): Attributes {
    const [rate = '', servers] = [inEngineForm(transition).arguments.rate, transition.servers.trim()];
    const where = `the timing of ${transition.name}`;
    const isAtColours = ({ kind, place }: Arc): boolean => kind === 'input' && this.coloured.has(place);
    if (this.colours && servers !== '1' && this.arcsAt(transition).some(isAtColours))
      return this.serversByBinding(transition, rate);
    const degree = servers === '1' ? '1' : enablingDegree(this.model, transition);
    const isBare = Number.isFinite(Number(rate)) || this.vocabulary.parameters.get(rate.trim())?.integer === false;
    const isPlain = isBare && /^([1-9]\d*|INFINITY)$/.test(servers) && !degree.includes('?');
    if (degree === '1' || isPlain) {
      const nservers = degree === '1' ? 1 : servers.replace('INFINITY', 'Infinite');
      return { delay: this.expression(rate, 'real', where), nservers };
    }
    const busy = this.constant(`(${servers}) == INFINITY`) ? degree : `min(${servers}, ${degree})`;
    this.notes.add('Their busy servers are written into their rates, as the solvers there need', transition.name);
    return { delay: this.expression(`(${rate}) * ${busy}`, 'real', where), nservers: 1 };
  }

  /** No expression there can count a binding's busy servers, so its rate must be a number once the binding is known. */
  private serversByBinding({ name, servers }: Transition, rate: string): Attributes {
    const where = `the timing of ${name}`;
    const isEndless = this.constant(`(${servers}) == INFINITY`);
    const nservers = isEndless ? 'Infinite' : this.literal(servers, 'integer', where);
    const [delay, value] = [this.expression(rate, 'real', where), this.constant(rate)];
    if (delay.includes('#') || !/^([1-9]\d*|Infinite)$/.test(nservers))
      throw new ModelError(`${name} has several servers, and its timing depends on the marking`);
    if (value === undefined)
      this.notes.add("Their rates depend on colours, so solve GreatSPN's unfolding of the net", name);
    const isBare = Number.isFinite(Number(rate)) || this.vocabulary.parameters.get(rate.trim())?.integer === false;
    if (isBare || value === undefined) return { delay, nservers };
    this.notes.add(FIXED, where);
    return { delay: writeNumber(value), nservers };
  }

  private arcsAt({ id }: Transition): Arc[] {
    return this.model.arcs.filter((arc) => arc.transition === id);
  }

  /** For a field in which GreatSPN's solvers take a number, perhaps a constant's name, and no other expression. */
  private literal(source: string, sort: Sort, where: string, takesName = false): string {
    const [written, value] = [this.expression(source, sort, where), this.constant(source)];
    if (Number.isFinite(Number(written)) || (takesName && /^\w+$/.test(written))) return written;
    const remark = value === undefined ? "GreatSPN's solvers need a number for" : FIXED;
    this.notes.add(remark, where);
    return value === undefined ? written : writeNumber(value);
  }

  /** GreatSPN's constants are plain numbers, and a template is one whose value is asked for. */
  private parameter(parameter: Parameter, index: number): Markup {
    const common = { name: this.names.get(parameter), ...inColumn(index) };
    const type = parameter.integer ? 'INTEGER' : 'REAL';
    const value = this.constant(parameter.name);
    if (value === undefined) return element('template', { ...common, type });
    if (Number.isNaN(Number(parameter.value)) || parameter.source) this.notes.add(FIXED, parameter.name);
    return element('constant', { ...common, consttype: type, value: writeNumber(value) });
  }

  /** There, parallel arcs do not add up, and an inhibitor arc of multiplicity 0 always inhibits. */
  private distinctArcs(): Arc[] {
    const fluid = new Set(this.model.places.filter((place) => place.fluid).map(({ id }) => id));
    const merged = new Map<string, Arc>();
    for (const arc of this.model.arcs) {
      const key = JSON.stringify(fluid.has(arc.place) ? arc.id : [arc.kind, arc.place, arc.transition]);
      const earlier = merged.get(key);
      merged.set(
        key,
        earlier ? { ...earlier, multiplicity: `(${earlier.multiplicity}) + (${arc.multiplicity})` } : arc,
      );
    }
    return [...merged.values()].flatMap((arc) => {
      const { kind, place, multiplicity } = arc;
      if (kind !== 'inhibitor' || fluid.has(place) || this.coloured.has(place)) return arc;
      const value = this.constant(multiplicity);
      if (value !== undefined) return value === 0 ? [] : arc;
      return { ...arc, multiplicity: `(${multiplicity}) > 0 ? (${multiplicity}) : ${UNLIMITED}` };
    });
  }

  private arc(
    { kind, multiplicity, points, impulse, slope }: Arc,
    place: Place,
    transition: Transition,
  ): Markup | undefined {
    const ends = [this.names.get(place), this.names.get(transition)];
    const [tail, head] = kind === 'output' ? ends.reverse() : ends;
    const where = `the arc ${tail} → ${head}`;
    const flows = place.fluid && kind !== 'inhibitor' && !impulse;
    const isLinear = flows && slope.trim() !== '';
    const amount = isLinear ? `(${slope}) * fmark(${JSON.stringify(place.name)}) + (${multiplicity})` : multiplicity;
    const parallel = (): string[] =>
      this.arcsAt(transition).flatMap((arc) => (arc.kind === kind && arc.place === place.id ? arc.multiplicity : []));
    const mult = isColoured(place)
      ? this.colours!.multiset(parallel(), place, this.vocabulary, transition)
      : flows && transition.law !== 'flow'
        ? this.untranslated(where, 'only a continuous transition can carry a flow')
        : this.expression(amount, place.fluid ? 'real' : 'integer', where);
    if (mult === '') return undefined;
    const bends = points.map((point) => element('point', corner(point)));
    return element('arc', { head, tail, kind: kind.toUpperCase(), mult: mult === '1' ? undefined : mult }, bends);
  }

  /** GreatSPN takes the mean of whole numbers only. */
  private formula({ label, kind, reward }: LoweredMeasure, names: GreatSpnNames): Markup | undefined {
    const written = (sort: Sort): string | ModelError => attempt(() => writeExpression(reward, sort, names));
    const [whole, real, truth] = [written('integer'), written('real'), written('truth')];
    if (kind !== 'expected' || typeof whole !== 'string' || whole !== real) return undefined;
    const expr = whole === `If[${truth}, 1, 0]` ? `P{ ${truth} }` : `E{ ${whole} }`;
    return element('formula', { comment: label, expr, language: 'PERFORMANCE_INDEX' });
  }

  private expression(source: string, sort: Sort, where: string): string {
    const written = attempt(() => writeExpression(source, sort, this.vocabulary));
    if (typeof written === 'string') return written;
    const value = sort === 'truth' ? undefined : this.constant(source);
    if (value === undefined) return this.untranslated(where, written.message.replace(/\.$/, ''));
    this.notes.add(FIXED, where);
    return writeNumber(value);
  }

  private untranslated(where: string, cause: string): string {
    if (this.colours) throw new ModelError(`GreatSPN cannot express ${where} with them (${cause})`);
    this.notes.add(`GreatSPN cannot express these, so they are written as ${UNTRANSLATED}`, `${where} (${cause})`);
    return UNTRANSLATED;
  }
}
