// GreatSPN's classes, variables and multisets, in our notation, which is nearly the same.
import { ModelError } from '../../lang/model-error.ts';
import { isColoured } from '../../model/colours.ts';
import { attempt } from '../foreign/attempt.ts';
import { COLOUR_KEYWORDS } from '../foreign/colours.ts';
import { FoldedNet } from '../foreign/folded-net.ts';
import { toParameterName, uniqueNames } from '../foreign/names.ts';
import type { ImportBuilder } from '../foreign/net-builder.ts';
import {
  call,
  parseFormula,
  parseMultiset,
  rewrite,
  somePart,
  type Dialect,
  type Formula,
} from './parse-expression.ts';
import { ExpressionReader } from './read-expression.ts';

/** By name, as the file has them. */
export interface Declarations {
  classes: Map<string, string>;
  variables: Map<string, string>;
  multisets: Map<string, string>;
}

interface Term {
  minus: boolean;
  text: string;
}

const PART = /(\w*)\s*\{([^{}]*)\}(?:\s*is\s+(\w+))?/g;
const MAX_TERMS = 200_000;

type Call<Name = string> = Extract<Formula, { kind: 'call' }> & { name: Name };

const isCall = <Name extends string>(formula: Formula, name: Name): formula is Call<Name> =>
  formula.kind === 'call' && formula.name === name;

export class ColourReader {
  readonly expressions: ExpressionReader;
  readonly dialect: Dialect;
  private readonly builder: ImportBuilder;
  private readonly declared: Declarations;
  /** Ours, by the file's. */
  private readonly names = new Map<string, string>();
  private readonly prefixes = new Map<string, string>();
  /** The names that stand for several colours. */
  private readonly sets = new Set(['All']);
  private readonly domains = new Map<string, string>();
  private readonly differences = new Set<string>();
  private terms = 0;

  /** The builder has its parameters already. */
  constructor(builder: ImportBuilder, declared: Declarations, dialect: Dialect = {}) {
    this.builder = builder;
    this.declared = declared;
    const colours = {
      isMultiset: (name: string): boolean => declared.multisets.has(name) || this.domains.has(name),
      isConstant: (name: string): boolean => builder.parameters.has(name),
    };
    this.dialect = declared.classes.size > 0 ? { ...dialect, colours } : dialect;
    this.expressions = new ExpressionReader(builder, { colourName: (name) => this.nameOf(name) });
    this.declare();
  }

  /** `key` is the place's name in the file. */
  setDomain(key: string, domain: string): void {
    this.domains.set(key, domain);
    this.builder.places.get(key)!.domain = this.product(domain);
  }

  parse(text: string): Formula {
    return rewrite(parseFormula(text, this.dialect), (part) => this.plain(part, []));
  }

  readsVariable(text: string): boolean {
    return (text.match(/\w+/g) ?? []).some((word) => this.declared.variables.has(word));
  }

  /** What cannot be translated stays as it is written, where the model's checks will point at it. */
  multiset(written: string, place: string, where: string): string {
    const terms = attempt(() =>
      this.termsOf(parseMultiset(written, this.dialect), this.classesOf(this.domains.get(place)!)),
    );
    if (terms instanceof ModelError) {
      this.builder.notes.warn('Left as the file has it, for you to rewrite', `${where} (${terms.message})`);
      return written;
    }
    // A difference stops at zero here, and does not in GreatSPN, so what is added goes first.
    const [added, taken] = [false, true].map((minus) =>
      terms.flatMap((term) => (term.minus === minus ? term.text : [])),
    );
    const text = [added.join(' + ') || '0', ...taken].join(' - ');
    if (taken.length > 0) this.differences.add(text);
    return text;
  }

  /** Once the net is whole, warns of each multiset that may take away more than it has. */
  checkDifferences(): void {
    const { model, notes } = this.builder;
    const transitions = new Map(model.transitions.map((transition) => [transition.id, transition]));
    const suspects = model.places.filter(isColoured).flatMap((place) => {
      const arcs = model.arcs.filter((arc) => arc.place === place.id);
      return [
        { place, text: place.initial, transition: undefined },
        ...arcs.map((arc) => ({ place, text: arc.multiplicity, transition: transitions.get(arc.transition) })),
      ].filter(({ text }) => this.differences.has(text));
    });
    if (suspects.length === 0) return;
    const net = attempt(() => new FoldedNet(model));
    for (const { place, text, transition } of suspects)
      if (
        net instanceof ModelError ||
        attempt(() => net.terms(text, net.table.domains.get(place.name)!, transition, true)) instanceof ModelError
      )
        notes.warn(
          'A difference that takes away more than there is stops at zero here, and is negative in GreatSPN. That may happen at',
          transition ? `the arc between ${place.name} and ${transition.name}` : `the marking of ${place.name}`,
        );
  }

  private declare(): void {
    const { builder, declared } = this;
    const { model, notes } = builder;
    const reserved = [...COLOUR_KEYWORDS, ...model.parameters.map(({ name }) => name)];
    const own = [...new Set([...declared.classes.keys(), ...declared.variables.keys()])];
    const ours = uniqueNames(own.map(toParameterName), reserved);
    const taken = new Set([...reserved, ...ours]);
    const renamed = (name: string, to: string): string => {
      if (to !== name) notes.add('Renamed, since names must differ', `${name} → ${to}`);
      return to;
    };
    own.forEach((name, at) => this.names.set(name, renamed(name, ours[at])));
    // In GreatSPN, the name of a class, a variable or a constant hides a colour or a subclass.
    const free = (name: string): string => {
      const to = renamed(name, taken.has(name) ? uniqueNames([name], taken)[0] : name);
      if (!this.names.has(name)) this.names.set(name, to);
      return to;
    };
    const hiding = [
      ...taken,
      ...[...declared.classes.values()].flatMap((text) => text.match(/(?<=\bis\s+)\w+/g) ?? []),
    ];
    const range = (prefix: string, bounds: string[]): string => {
      const [from, to] = bounds.map((bound) => builder.parameters.get(bound)?.name ?? bound);
      const isHidden = (stem: string): boolean =>
        hiding.some((name) => {
          const number = name.startsWith(stem) && /^\d+$/.test(name.slice(stem.length)) && +name.slice(stem.length);
          return number !== false && !(number < Number(from) || number > Number(to));
        });
      let stem = prefix;
      while (isHidden(stem)) stem += '_';
      if (stem !== prefix) this.prefixes.set(prefix, renamed(prefix, stem));
      return `${stem}{${from}..${to}}`;
    };
    for (const [name, written] of declared.classes) {
      const [, keywords, parts] = /^\s*((?:(?:circular|ordered|unordered|enum|agent)\b\s*)*)([^]*?)\s*$/.exec(written)!;
      this.sets.add(name);
      const translated = parts.replace(PART, (_, prefix: string, inside: string, subclass?: string) => {
        const items = inside.split(inside.includes('..') ? '..' : ',').map((item) => item.trim());
        if (subclass) this.sets.add(subclass);
        const colours = inside.includes('..')
          ? range(prefix || `${name}_`, items)
          : `${prefix}{${items.map(free).join(', ')}}`;
        return subclass ? `${colours} is ${free(subclass)}` : colours;
      });
      const ring = /\b(circular|ordered)\b/.test(keywords) ? 'circular ' : '';
      const definition = parts.includes('{') ? ring + translated : this.product(parts);
      model.colourClasses.push({ id: `c${model.colourClasses.length + 1}`, name: this.nameOf(name), definition });
    }
    for (const [name, domain] of declared.variables) {
      const id = `x${model.colourVariables.length + 1}`;
      model.colourVariables.push({ id, name: this.nameOf(name), domain: this.product(domain) });
    }
  }

  private nameOf(name: string): string {
    const [, prefix = '', number] = /^(.*?)(\d+)$/.exec(name) ?? [];
    return this.names.get(name) ?? (this.prefixes.has(prefix) ? this.prefixes.get(prefix) + number : name);
  }

  private product(text: string): string {
    return text
      .split('*')
      .map((name) => this.nameOf(name.trim()))
      .join(' * ');
  }

  private classesOf(domain: string): string[] {
    const definition = this.declared.classes.get(domain) ?? domain;
    return (definition.includes('*') ? definition : domain).split('*').map((name) => name.trim());
  }

  /** Rewrites what our expressions say in another way. `classes` are those of the tuple that a filter tests. */
  private plain(part: Formula, classes: string[]): Formula | undefined {
    if (isCall(part, 'Card')) return this.cardinality(part.args[0]);
    if (isCall(part, 'in') && part.args[1].kind === 'name' && !this.sets.has(part.args[1].name))
      return call('==', ...part.args.map((arg) => rewrite(arg, (inner) => this.plain(inner, classes))));
    if (isCall(part, '@')) {
      const [within, index] = part.args.map((arg) => (arg.kind === 'number' ? arg.text : arg.name));
      const at = classes.flatMap((name, position) => (within === '' || name === within ? position : []))[+index];
      if (at === undefined) throw new ModelError(`the tuple has no @${within}[${index}]`);
      return call('@', { kind: 'number', text: String(at) });
    }
    if (part.kind !== 'place' || this.builder.places.has(part.name)) return undefined;
    // The measures of an unfolding page name its places as GreatSPN does: `queue_gold`.
    for (const [place, domain] of this.domains) {
      const [rest, { length }] = [part.name.slice(place.length + 1), this.classesOf(domain)];
      const colours = length === 1 ? [rest] : rest.split('_');
      if (part.name.startsWith(`${place}_`) && colours.length === length)
        return call('#[]', { kind: 'place', name: place }, ...colours.map((name): Formula => ({ kind: 'name', name })));
    }
    return undefined;
  }

  private cardinality(multiset: Formula): Formula {
    if (multiset.kind === 'place') return multiset;
    if (isCall(multiset, 'sum'))
      return multiset.args.map((arg) => this.cardinality(arg)).reduce((a, b) => call('+', a, b));
    if (isCall(multiset, 'tuple')) {
      const [count, guard, filter, ...components] = multiset.args;
      const isOne = (one: Formula): boolean => one.kind === 'name' && this.declared.variables.has(one.name);
      if (!isGiven(guard) && !isGiven(filter) && components.every(isOne))
        return rewrite(count, (part) => this.plain(part, []));
    }
    throw new ModelError('Card is read only of places, and of tuples of variables');
  }

  private termsOf(formula: Formula, classes: string[], constants: string[] = []): Term[] {
    if (++this.terms > MAX_TERMS) throw new ModelError('it is too long');
    if (formula.kind === 'name') {
      if (constants.includes(formula.name) || constants.length > 100)
        throw new ModelError(`${formula.name} is defined by itself`);
      this.builder.notes.add('Constants that are multisets are written out wherever they are used', formula.name);
      const value = parseMultiset(this.declared.multisets.get(formula.name) ?? '', this.dialect);
      return this.termsOf(value, classes, [...constants, formula.name]);
    }
    const text = (part: Formula): string =>
      this.expressions.text(
        rewrite(part, (inner) => this.plain(inner, classes)),
        'integer',
      );
    if (formula.kind !== 'call') return [{ minus: false, text: text(formula) }];
    if (formula.name !== 'tuple') {
      const terms = formula.args.flatMap((arg) => this.termsOf(arg, classes, constants));
      return formula.name === 'sum' ? terms : terms.map((term) => ({ ...term, minus: !term.minus }));
    }
    const [count, guard, filter, ...components] = formula.args;
    const { classes: declared, variables } = this.declared;
    const mayRepeat = (part: Formula): boolean =>
      part.kind === 'name' && (part.name === 'All' || declared.has(part.name) || variables.has(part.name));
    if (components.some((one) => somePart(one, (part) => isCall(part, '+')) && somePart(one, mayRepeat)))
      this.builder.notes.warn(
        "In a sum within a tuple, a colour that comes twice counts twice, as for GreatSPN's solvers and not for its editor",
        `<${components.map(text).join(', ')}>`,
      );
    const times = text(count)
      .replace(/^1$/, '')
      .replace(/^(?![#\w.]*$).+/, '($&)');
    const [before, after] = [guard, filter].map((test) => (isGiven(test) ? `[${text(test)}]` : ''));
    // Brackets keep `#p[..]` from being read as some of the tokens of p.
    const factor = before !== '' && times.startsWith('#') ? `(${times})` : times;
    return [{ minus: false, text: `${factor}${before}<${components.map(text).join(', ')}>${after}` }];
  }
}

const isGiven = (test: Formula): boolean => test.kind !== 'name' || test.name !== 'True';
