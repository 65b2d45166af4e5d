// Reads the two files in which GreatSPN's solvers and its older editor keep a net.
import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';
import type { Arc, Place, Transition } from '../../model/schema.ts';
import { stemOf } from '../conversion.ts';
import { attempt } from '../foreign/attempt.ts';
import { enablingDegree } from '../foreign/enabling-degree.ts';
import { addMeasure } from '../foreign/measures.ts';
import { ImportBuilder, type ForeignNet, type ForeignNode } from '../foreign/net-builder.ts';
import { leaveBlank, timed } from '../foreign/timing.ts';
import { addGreatSpnArc } from '../pnpro/arcs.ts';
import { somePart, type Dialect, type Formula } from '../pnpro/parse-expression.ts';
import { ColourReader } from '../pnpro/read-colours.ts';
import type { Domain } from '../pnpro/read-expression.ts';
import { checkFileSize, decodeText } from '../text/index.ts';
import { declarationsOf, inNewWords } from './colours.ts';
import { NetLines, parseDefinitions, type Definitions, type Line } from './parse.ts';

const DIALECT: Dialect = {
  synonyms: { '&': '&&', and: '&&', '|': '||', or: '||', o: '||', '~': '!', not: '!', '/=': '!=', '<>': '!=' },
};
/** Numbers that the file uses as marks. */
const NO_VALUE = -7134;
const RATE_IN_DEF = -510;
const MARKING_IN_DEF = -10_000;
const GENERAL = 127;
const FIRST_ARC_PARAMETER = 20_000;
const ROTATIONS = [90, 0, 135, 45];
const ARC_KINDS = ['input', 'output', 'inhibitor'] as const;

interface ParameterRecord {
  name: string;
  value: number;
}

interface ArcRecord {
  line: Line;
  kind: Arc['kind'];
  count: number;
  place: number;
  formula: string;
  points: Point[];
}

interface TransitionRecord {
  line: Line;
  node: ForeignNode;
  /** A rate, a weight or a time, or else a formula that stands in the .net file itself. */
  delay: number | string;
  /** 0 is infinitely many. A negative number counts the `loadRates`. */
  servers: number;
  /** The rates at an enabling degree of 2, 3 and so on. */
  loadRates: number[];
  /** 0 if it is exponential, `GENERAL`, or the number of an immediate transition's priority group. */
  group: number;
  rotation: number;
  guard: string;
  arcs: ArcRecord[];
}

export function readNetDef(text: string, def: Uint8Array | undefined, fileName: string): ForeignNet {
  const title = stemOf(fileName);
  if (def) checkFileSize(`${title}.def`, def.length);
  return new NetReader(title, def && decodeText(def)).read(new NetLines(text));
}

/** Tags after a `|` act only when nets are composed. A name that repeats gets a key with a space added. */
function nodeOf(kind: ForeignNode['kind'], word: string, position: Point, keys: Set<string>): ForeignNode {
  const [name] = word.split('|');
  let key = name;
  while (keys.has(key)) key += ' ';
  keys.add(key);
  return { kind, key, name, position };
}

function readTransition(lines: NetLines, line: Line, keys: Set<string>): TransitionRecord {
  const [name, delayWord, servers, group, inputs] = [
    line.word(),
    line.word(),
    line.integer(),
    line.count(),
    line.count(),
  ];
  const [rotation, position] = [ROTATIONS[line.integer()] ?? 0, line.point(), line.point(), line.point()];
  const guard = line.inscription();
  const delay = delayWord === '*' ? lines.next().remainder() : line.number(delayWord);
  const loadRates = lines.records(-servers - 1, (next) => next.number());
  const arcs = ARC_KINDS.flatMap((kind) =>
    lines.records(kind === 'input' ? inputs : lines.next().count(), (arc) => {
      // A minus sign only draws the arc broken.
      const [count, place, bends, formula] = [Math.abs(arc.integer()), arc.count(), arc.count(), arc.inscription()];
      const points = lines.records(bends, (bend) => bend.point());
      return { line: arc, kind, count, place, formula, points: kind === 'output' ? points : points.toReversed() };
    }),
  );
  return {
    line,
    node: nodeOf('transition', name, position, keys),
    delay,
    servers,
    loadRates,
    group,
    rotation,
    guard,
    arcs,
  };
}

class NetReader {
  private readonly builder = new ImportBuilder();
  private colours!: ColourReader;
  private readonly title: string;
  private readonly definitions?: Definitions;
  private markingParameters: ParameterRecord[] = [];
  private rateParameters: ParameterRecord[] = [];
  private priorities: number[] = [];
  private places: Place[] = [];
  private keys: string[] = [];

  constructor(title: string, def?: string) {
    this.title = title;
    this.definitions = def === undefined ? undefined : parseDefinitions(def);
  }

  read(lines: NetLines): ForeignNet {
    const { builder, title } = this;
    const header = lines.next();
    if (header.word() !== 'f') throw header.damaged('does not start with "f"');
    const counts = Array.from({ length: 5 }, () => header.count());
    const [placeKeys, transitionKeys] = [new Set<string>(), new Set<string>()];
    const parameter = (line: Line): ParameterRecord => ({ name: line.word(), value: line.number() });
    this.markingParameters = lines.records(counts[0], parameter);
    const places = lines.records(counts[1], (line) => {
      const [name, marking, position] = [line.word(), line.integer(), line.point(), line.point()];
      const node = nodeOf('place', name, position, placeKeys);
      return { line, node, marking, domain: line.inscription().match(/[^,\s]+/g) ?? [] };
    });
    this.rateParameters = lines.records(counts[2], parameter);
    this.priorities = lines.records(counts[4], (line) => [line.word(), line.point(), line.count()][2] as number);
    const transitions = lines.records(counts[3], (line) => readTransition(lines, line, transitionKeys));
    // The names of the editor's layers may follow.
    if (lines.hasMore) builder.notes.add('Dropped the lines after the last transition');

    builder.addNodes([...places, ...transitions].map(({ node }) => node));
    this.places = [...builder.model.places];
    this.addParameters();
    const arcs = transitions.flatMap(({ node, arcs: own }) =>
      own.map(({ formula, place }) => ({
        text: this.inscription(formula, node.name),
        domain: places[place - 1]?.domain ?? [],
      })),
    );
    const coloured = places.find(({ domain }) => domain.length > 0);
    if (coloured && !this.definitions) throw this.missing('the classes of colours');
    this.colours = new ColourReader(builder, declarationsOf(coloured ? this.definitions!.named : [], arcs), DIALECT);
    this.keys = places.map(({ node }) => node.key);
    for (const { node, domain } of places) if (domain.length > 0) this.colours.setDomain(node.key, domain.join(' * '));
    places.forEach(({ line, marking }, at) => (this.places[at].initial = this.marking(marking, at, line)));
    transitions.forEach((record, at) => this.addTransition(record, at + 1));
    this.colours.checkDifferences();
    this.addMeasures();
    builder.model.notes = lines.comment;
    return builder.finish(title);
  }

  private addParameters(): void {
    const { builder, markingParameters } = this;
    const all = [...markingParameters, ...this.rateParameters];
    const repeated = all.find(({ name }, at) => all.findIndex((other) => other.name === name) < at);
    if (repeated) throw new ModelError(`The file is damaged: two parameters are called "${repeated.name}".`);
    builder.addParameters(all.map(({ name }, at) => ({ name, integer: at < markingParameters.length })));
    for (const { name, value } of all) {
      if (value === NO_VALUE) builder.notes.add('The file has no value for these, so give them one', name);
      else builder.parameters.get(name)!.value = String(value);
    }
  }

  /** A negative number counts the parameters. */
  private value(number: number, parameters: ParameterRecord[], line: Line): string {
    if (number >= 0) return String(number);
    const found = parameters[-number - 1];
    if (!found) throw line.damaged(`refers to parameter ${-number}, which the file does not have`);
    return this.builder.parameters.get(found.name)!.name;
  }

  private marking(number: number, at: number, line: Line): string {
    const { name, domain } = this.places[at];
    if (!domain || number === 0) return this.value(number, this.markingParameters, line);
    const found = this.definitions!.named[MARKING_IN_DEF - number - 1];
    if (found?.kind !== 'm') throw line.damaged(`has a marking that ${this.title}.def does not define`);
    return this.colours.multiset(inNewWords(found.body), this.keys[at], `the marking of ${name}`);
  }

  private addTransition(record: TransitionRecord, index: number): void {
    const { builder } = this;
    const { line, delay, servers, group } = record;
    const transition = builder.transitions.get(record.node.key)!;
    const { name } = transition;
    transition.rotation = record.rotation;
    const guard = this.inscription(record.guard, name).replace(/^\[([^]*)\]$/, '$1');
    if (guard !== '') transition.guard = this.field(guard, 'real', `the guard of ${name}`);
    for (const arc of record.arcs) this.addArc(arc, transition);

    const formula = delay === RATE_IN_DEF ? this.definition(name, ({ rates }) => rates.get(index)) : delay;
    if (group === GENERAL) return this.setGeneral(transition, formula, record);
    const value =
      typeof formula === 'string'
        ? this.field(formula, 'real', `the ${group === 0 ? 'rate' : 'weight'} of ${name}`)
        : this.value(formula, this.rateParameters, line);
    if (group > 0) {
      if (group > this.priorities.length) throw line.damaged(`refers to group ${group}, which the file does not have`);
      if (servers !== 1) builder.notes.warn('The servers of immediate transitions were not used', name);
      Object.assign(transition, timed('immediate'), { weight: value, priority: String(this.priorities[group - 1]) });
    } else if (typeof formula === 'string') {
      transition.arguments = { rate: value };
      if (servers !== 1)
        builder.notes.warn("Given one server, as GreatSPN's solvers do where a rate is an expression", name);
    } else if (servers < 0) {
      const rates = [value, ...record.loadRates.map(String)];
      const degree = enablingDegree(builder.model, transition);
      const cases = rates.slice(0, -1).map((rate, at) => `${degree} == ${at + 1} ? ${rate} : `);
      transition.arguments = { rate: cases.join('') + rates.at(-1) };
    } else
      Object.assign(transition, timed('exponential', value), { servers: servers === 0 ? 'INFINITY' : String(servers) });
  }

  private setGeneral(transition: Transition, delay: string | number, { line, servers }: TransitionRecord): void {
    const { builder } = this;
    if (servers !== 0 && servers !== 1)
      builder.notes.warn('Given one server, since they are not exponential', transition.name);
    if (typeof delay === 'number')
      return void Object.assign(transition, timed('deterministic', this.value(delay, this.rateParameters, line)));
    const timing = attempt(() => this.colours.expressions.distribution(this.parse(delay)));
    if (timing instanceof ModelError) return leaveBlank(transition, delay, builder.notes, timing.message);
    Object.assign(transition, timing);
  }

  private addArc({ line, kind, count, place: number, formula, points }: ArcRecord, transition: Transition): void {
    const place = this.places[number - 1];
    if (!place) throw line.damaged(`refers to place ${number}, which the file does not have`);
    if (count === 0) throw line.damaged('has an arc of multiplicity 0');
    const parameter = this.markingParameters[count - FIRST_ARC_PARAMETER];
    const written = this.inscription(formula, transition.name) || parameter?.name;
    const where = `the arc between ${place.name} and ${transition.name}`;
    if (place.domain && count !== 1) this.builder.notes.warn('The multiplicity beside a multiset was not used', where);
    const multiplicity = !written
      ? String(count)
      : place.domain
        ? this.colours.multiset(inNewWords(written), this.keys[number - 1], where)
        : this.field(written, 'integer', where);
    addGreatSpnArc(this.builder, kind, place, transition, { multiplicity, points });
  }

  /** `@k` stands for an entry of the .def file. */
  private inscription(text: string, owner: string): string {
    return /^@\d+$/.test(text) ? this.definition(owner, ({ named }) => named[Number(text.slice(1)) - 1]?.body) : text;
  }

  private definition(owner: string, find: (definitions: Definitions) => string | undefined): string {
    const file = `${this.title}.def`;
    if (!this.definitions) throw this.missing(`an expression of the transition "${owner}"`);
    const found = find(this.definitions);
    if (!found)
      throw new ModelError(`${file} does not belong to this net: it has no expression for the transition "${owner}".`);
    return found;
  }

  private missing(what: string): ModelError {
    return new ModelError(
      `The file ${this.title}.def is missing, and it holds ${what}. Open the .net and .def files together.`,
    );
  }

  private addMeasures(): void {
    const { builder, definitions } = this;
    if (!definitions)
      return builder.notes.add(
        `The file ${this.title}.def is missing. The net is whole without it, but lacks any measures that it defines`,
      );
    for (const { name, formula } of definitions.measures)
      addMeasure(builder, this.colours.expressions, name, () => {
        // A condition after `/` or `|` restricts the sum to some markings, and the solvers do not divide by its chance.
        const explicit = formula
          .replace(/(?<![A-Za-z_])[pe]\{/g, (start) => start.toUpperCase())
          .replace(/\bE\{\s*(#\w+)\s*[/|](?![=|])([^{}]*[<>=][^{}]*)\}/g, 'E{If[$2, $1, 0]}');
        return this.parse(explicit);
      });
  }

  private parse(text: string): Formula {
    const formula = this.colours.parse(this.colours.dialect.colours ? inNewWords(text) : text);
    if (somePart(formula, (part) => part.kind === 'place' && this.builder.places.has(`${part.name} `)))
      this.builder.notes.warn('Where places share a name, these expressions read the first', text.trim().slice(0, 60));
    return formula;
  }

  private field(written: string, domain: Domain, where: string): string {
    return this.colours.expressions.field(written, (text) => this.parse(text), domain, where);
  }
}
