import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';
import type { Transition } from '../../model/schema.ts';
import { stemOf } from '../conversion.ts';
import { attempt } from '../foreign/attempt.ts';
import { chooseNet } from '../foreign/choose-net.ts';
import { addMeasure } from '../foreign/measures.ts';
import { barRotation, ImportBuilder, type ForeignNet } from '../foreign/net-builder.ts';
import { leaveBlank } from '../foreign/timing.ts';
import { accountFor, child, children, numberIn, pointOf, someTag, type Tag } from '../xml/read.ts';
import { addGreatSpnArc } from './arcs.ts';
import { halfSize, UNIT } from './conventions.ts';
import { nameOf, type Net } from './merge.ts';
import { Pages } from './pages.ts';
import { ColourReader, type Declarations } from './read-colours.ts';
import type { Domain, ExpressionReader } from './read-expression.ts';

const ARC_KINDS = ['input', 'output', 'inhibitor'] as const;

// prettier-ignore
const LABELS = [
  'label', 'delay', 'priority', 'weight', 'nservers', 'guard', 'mult', 'multiplicity', 'partition', 'superpos', 'domain',
];
// prettier-ignore
const HARMLESS = [
  ...LABELS.flatMap((label) => [`@${label}-x`, `@${label}-y`, `@${label}-k`]), 'text-box', 'measures', '@x', '@y',
  '@width', '@height', '@rotation', '@magnets', '@head-magnet', '@tail-magnet', '@broken', '@text-size', '@alt-name-fn',
  '@shown-as', '@zoom', '@view-rates', '@view-guards', '@view-priorities', '@view-names', '@view-superpos-tags',
  '@show-timed-cmd', '@show-color-cmd', '@show-fluid-cmd', 'project@name', '@partition',
  // They act only on a page that composes nets.
  '@superposition-tags',
  // How such a page lays its nets out.
  'offset-list', '@alignment', '@align-dx', '@align-dy', '@use-broken-edges', 'bindings-list',
];

/** Reads one net of a GreatSPN project, which is a drawn page or one that is made from others. */
export function readPnpro(project: Tag, fileName: string, wanted?: string): ForeignNet {
  const builder = new ImportBuilder();
  const pages = new Pages(project, builder.notes);
  const candidates = pages.all.map((net) => ({
    net,
    name: nameOf(net) || stemOf(fileName),
    parts: pages.partsOf(net),
  }));
  const measuresOf = (page: Tag): Tag[] =>
    children(project, 'measures').filter(({ attributes }) => attributes['gspn-name'] === nameOf(page));
  const first = pages.all.find((page) => page.name === 'gspn');
  const { net, name, nets } = chooseNet(candidates, wanted, builder.notes, first);
  // The measures of single colours belong to an unfolding of the net.
  const isUnfolding = ({ net: page, parts }: (typeof candidates)[number]): boolean =>
    page.name === 'unfolding' && parts[0] === net && !someTag(page, (tag) => tag.name === 'assignments');
  const measures = [net, ...candidates.filter(isUnfolding).map((unfolding) => unfolding.net)].flatMap(measuresOf);
  new NetReader(builder, pages.netOf(net)).read(measures);

  for (const { parts, net: page, name: composed } of candidates)
    if (page.name !== 'unfolding' && net.name === 'gspn' && parts.includes(net))
      builder.notes.warn(
        'One net was read by itself. To have it composed with others, choose one of these pages as the net',
        composed,
      );
  for (const page of project.children) {
    if (page.name === 'dta') builder.notes.add('Dropped the automata', nameOf(page));
    else if (page.name === 'resource-list') builder.notes.add('Dropped the pictures and logs that the project holds');
    else continue;
    accountFor([page]);
  }
  if (measures.some((page) => someTag(page, (tag) => tag.name === 'result-table')))
    builder.notes.add('Dropped the stored results');
  const asksForTime = ({ content }: Tag): boolean => content['sol-time'] === 'TRANSIENT';
  if (measures.some((page) => someTag(page, asksForTime)))
    builder.notes.warn('A measures page asks for a transient solution, so give the analysis its time');
  return { ...builder.finish((candidates.length === 1 && nameOf(project)) || name, nets), harmless: HARMLESS };
}

const hasDomain = ({ attributes }: Tag): boolean => !!attributes.domain?.trim();

function pixelsOf(tag: Tag, offset: Point = { x: 0, y: 0 }): Point | undefined {
  const point = pointOf(tag);
  return point && { x: (point.x + offset.x) * UNIT, y: (point.y + offset.y) * UNIT };
}

class NetReader {
  private readonly builder: ImportBuilder;
  private readonly net: Net;
  private readonly colours: ColourReader;
  private readonly expressions: ExpressionReader;
  private readonly measuresRead = new Set<string>();

  /** Declares every name. */
  constructor(builder: ImportBuilder, net: Net) {
    this.builder = builder;
    this.net = net;
    this.addNodes([...this.named('place'), ...this.named('transition')]);
    const isInteger = ({ attributes }: Tag): boolean => (attributes.consttype ?? attributes.type) === 'INTEGER';
    builder.addParameters(this.parameters().map((tag) => ({ name: nameOf(tag), integer: isInteger(tag) })));
    this.colours = new ColourReader(builder, this.declarations());
    this.expressions = this.colours.expressions;
  }

  read(measures: Tag[]): void {
    const { builder } = this;
    for (const tag of this.named('place')) {
      builder.places.get(nameOf(tag))!.fluid = tag.attributes.type === 'CONTINUOUS';
      if (hasDomain(tag)) this.colours.setDomain(nameOf(tag), tag.attributes.domain!.trim());
    }
    this.readParameters(measures);
    for (const tag of this.named('place')) {
      const [name, marking] = [nameOf(tag), tag.attributes.marking?.trim()];
      if (marking) builder.places.get(name)!.initial = this.tokens(marking, name, `the marking of ${name}`);
    }
    for (const tag of this.named('transition')) this.readTransition(tag, builder.transitions.get(nameOf(tag))!);
    for (const tag of this.net.arcs) this.readArc(tag);
    this.colours.checkDifferences();
    for (const tag of this.named('text-box')) this.readTextBox(tag);
    for (const tag of measures.flatMap((page) => children(child(page, 'formulas'), 'formula'))) this.readMeasure(tag);
  }

  /** Those of a net that uses no colours are left out, since they may be unfinished. */
  private declarations(): Declarations {
    const [classes, variables] = [this.named('color-class'), this.named('color-var')];
    const multisets = this.named('constant').filter(hasDomain);
    const names = new Set(variables.map(nameOf));
    const readsVariable = ({ content: { guard, delay, weight, priority, nservers, mult } }: Tag): boolean =>
      [guard, delay, weight, priority, nservers, mult]
        .join()
        .split(/[^\w#]+/)
        .some((word) => names.has(word));
    const isUsed =
      this.named('place').some(hasDomain) || [...this.named('transition'), ...this.net.arcs].some(readsVariable);
    const unused = isUsed ? [] : [...classes, ...variables, ...multisets];
    for (const tag of unused) this.builder.notes.add('Dropped the unused declarations', nameOf(tag));
    accountFor([...unused, ...multisets]);
    const byName = (tags: Tag[], key: string): Map<string, string> =>
      new Map(isUsed ? tags.map((tag) => [nameOf(tag), tag.attributes[key]?.trim() ?? '']) : []);
    return {
      classes: byName(classes, 'definition'),
      variables: byName(variables, 'domain'),
      multisets: byName(multisets, 'value'),
    };
  }

  private named(name: string): Tag[] {
    return this.net.nodes.filter((tag) => tag.name === name);
  }

  private parameters(): Tag[] {
    return [...this.named('template'), ...this.named('constant')].filter((tag) => !hasDomain(tag));
  }

  private addNodes(tags: Tag[]): void {
    const seen = new Set<string>();
    const nodes = tags.map((tag) => {
      const [name, isPlace] = [nameOf(tag), tag.name === 'place'];
      if (seen.has(`${tag.name} ${name}`))
        throw new ModelError(`The file is damaged: two ${tag.name}s are called "${name}".`);
      seen.add(`${tag.name} ${name}`);
      const position = pixelsOf(tag, halfSize(isPlace ? '' : (tag.attributes.type ?? 'EXP')));
      return { kind: isPlace ? 'place' : 'transition', key: name, name, position } as const;
    });
    this.builder.addNodes(nodes);
  }

  private readParameters(measures: Tag[]): void {
    const { builder } = this;
    const assignments = measures.flatMap((page) => children(child(page, 'assignments'), 'assignment'));
    for (const tag of this.parameters()) {
      const parameter = builder.parameters.get(nameOf(tag))!;
      const value = tag.name === 'constant' ? (tag.attributes.value ?? '') : this.binding(tag, assignments);
      if (value.trim() === '') builder.notes.add('The file has no value for these, so give them one', parameter.name);
      else parameter.value = this.translate(value, parameter.integer ? 'integer' : 'real', parameter.name);
    }
  }

  /** A template's value: the one last used in the editor, or else the first that a measures page assigns. */
  private binding(template: Tag, assignments: Tag[]): string {
    const name = nameOf(template);
    const assigned = assignments
      .filter(({ attributes }) => attributes.varname === name)
      .map(({ attributes: given }) => {
        const byModel = { RANGE: given['range-from'], MULTIPLE_VALUES: given['multiple-vals']?.split(',')[0] };
        const model = given['bind-model'];
        return (model === 'RANGE' || model === 'MULTIPLE_VALUES' ? byModel[model] : given['single-val'])?.trim();
      })
      .find(Boolean);
    const value = template.attributes['last-binding']?.trim() || assigned || '';
    const other = assigned && assigned !== value ? ` (a measures page has ${assigned})` : '';
    if (other !== '') this.builder.notes.warn('Templates took their last bindings', `${name} = ${value}${other}`);
    else if (value !== '') this.builder.notes.add('Templates became parameters', `${name} = ${value}`);
    return value;
  }

  private readTransition(tag: Tag, transition: Transition): void {
    const { type = 'EXP', guard = 'True' } = tag.attributes;
    transition.rotation = barRotation(((numberIn(tag, 'rotation') ?? 0) * 180) / Math.PI);
    if (guard.trim() !== 'True') transition.guard = this.field(tag, 'guard', '', 'real');
    if (type === 'EXP') {
      transition.arguments = { rate: this.field(tag, 'delay', '1', 'real') };
      transition.servers = this.servers(tag, transition);
    } else if (type === 'IMM') {
      const [weight, priority] = [this.field(tag, 'weight', '1', 'real'), this.field(tag, 'priority', '1', 'integer')];
      Object.assign(transition, { law: 'immediate', arguments: {}, weight, priority });
    } else if (type === 'CONT') {
      Object.assign(transition, { law: 'flow', arguments: {} });
      this.builder.notes.warn("Continuous transitions move fluid at their arcs' multiplicities", transition.name);
    } else if (type === 'GEN' || type === 'DET') this.readDensity(tag.attributes.delay ?? 'I[1.0]', transition);
    else throw new ModelError(`The transition "${transition.name}" has the type "${type}", which is not supported.`);
  }

  /** GreatSPN hands its solvers one server unless the rate is a bare number or a real constant: GreatSpnFormat.java. */
  private servers(tag: Tag, { name }: Transition): string {
    const { parameters, notes } = this.builder;
    const servers = this.field(tag, 'nservers', 'INFINITY', 'integer');
    const delay = tag.attributes.delay?.trim() || '1';
    if (this.colours.readsVariable(delay) && !delay.includes('#')) {
      const remark = "Their rates depend on colours, so each binding keeps its servers, as in GreatSPN's unfolding";
      if (servers !== '1') notes.warn(remark, name);
    } else if (!Number.isFinite(Number(delay)) && parameters.get(delay)?.integer !== false) {
      if (servers !== '1') notes.warn("Given one server, as GreatSPN's solvers do where a rate is an expression", name);
      return '1';
    }
    if (servers === '0') {
      notes.warn("Given infinitely many servers, which is what 0 means to GreatSPN's solvers", name);
      return 'INFINITY';
    }
    if (!/^(\d+|INFINITY)$/.test(servers))
      notes.warn("Their servers are as written, though GreatSPN's solvers take one unless they get a number", name);
    return servers;
  }

  private readDensity(density: string, transition: Transition): void {
    const timing = attempt(() => this.expressions.distribution(this.colours.parse(density)));
    if (timing instanceof ModelError) return leaveBlank(transition, density, this.builder.notes, timing.message);
    Object.assign(transition, timing);
  }

  private readArc(tag: Tag): void {
    const { head = '', tail = '', kind: given = '', mult = '1' } = tag.attributes;
    if (head === '' || tail === '') {
      accountFor([tag]);
      return this.builder.notes.warn('Dropped arcs with a loose end at', head || tail);
    }
    const arc = `arc ${tail} → ${head}`;
    const kind = ARC_KINDS.find((known) => known.toUpperCase() === given);
    if (!kind) throw new ModelError(`The ${arc} is of the kind "${given}", which is not supported.`);
    const place = this.builder.places.get(kind === 'output' ? head : tail);
    const transition = this.builder.transitions.get(kind === 'output' ? tail : head);
    if (!place || !transition)
      throw new ModelError(`The file is damaged: the ${kind} ${arc} does not join a place and a transition.`);
    const multiplicity = this.tokens(mult, kind === 'output' ? head : tail, `the ${arc}`);
    addGreatSpnArc(this.builder, kind, place, transition, {
      multiplicity,
      impulse: place.fluid && kind !== 'inhibitor' && transition.law !== 'flow',
      points: children(tag, 'point').flatMap((point) => pixelsOf(point) ?? []),
    });
  }

  private readTextBox(tag: Tag): void {
    const [width, height] = ['width', 'height'].map((side) => (numberIn(tag, side) ?? 4) * UNIT);
    const position = pixelsOf(tag) ?? { x: 0, y: 0 };
    const encloses = ({ position: { x, y } }: { position: Point }): boolean =>
      x > position.x && x < position.x + width && y > position.y && y < position.y + height;
    const { places, transitions } = this.builder.model;
    const isFrame = tag.text === '' || height > 4 * UNIT || places.some(encloses) || transitions.some(encloses);
    this.builder.addAnnotation({ kind: isFrame ? 'frame' : 'note', text: tag.text, position, width, height });
  }

  private readMeasure({ attributes: { language, expr = '', comment = '' } }: Tag): void {
    if (expr.trim() === '') return;
    if (language !== 'PERFORMANCE_INDEX')
      return this.builder.notes.add('Dropped the formulas', expr.trim().slice(0, 60));
    const label = comment.trim() || expr.trim();
    // Several pages often repeat a measure.
    const key = JSON.stringify([label, expr.trim()]);
    if (this.measuresRead.has(key)) return;
    this.measuresRead.add(key);
    addMeasure(this.builder, this.expressions, label, () => this.colours.parse(expr));
  }

  /** A marking or a multiplicity at the place. */
  private tokens(written: string, key: string, where: string): string {
    const { domain, fluid } = this.builder.places.get(key)!;
    return domain
      ? this.colours.multiset(written, key, where)
      : this.translate(written, fluid ? 'real' : 'integer', where);
  }

  private field(tag: Tag, attribute: string, fallback: string, domain: Domain): string {
    const written = tag.attributes[attribute]?.trim();
    return written ? this.translate(written, domain, `the ${attribute} of ${nameOf(tag)}`) : fallback;
  }

  private translate(written: string, domain: Domain, where: string): string {
    return this.expressions.field(written, (text) => this.colours.parse(text), domain, where);
  }
}
