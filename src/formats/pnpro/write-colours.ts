import { ALL, COLOUR_CALLS } from '../../lang/expression/colour-calls.ts';
import { parseColourClass, type ClassPart } from '../../lang/expression/colour-class.ts';
import type { MultisetTerm } from '../../lang/expression/multiset.ts';
import { parseExpression } from '../../lang/expression/parse.ts';
import { printExpression } from '../../lang/expression/print.ts';
import type { ExpressionNode } from '../../lang/expression/syntax.ts';
import { replaceNodes } from '../../lang/expression/templates.ts';
import { ModelError } from '../../lang/model-error.ts';
import { ColourLowering } from '../../model/colour-expressions.ts';
import type { Domain } from '../../model/colours.ts';
import { ColourEvaluator, coloursOf, positionsOf } from '../../model/multisets.ts';
import type { Arc, Model, Place, Transition } from '../../model/schema.ts';
import { binary, call, named, number, reference } from '../expression-builders.ts';
import { attempt } from '../foreign/attempt.ts';
import { FoldedNet } from '../foreign/folded-net.ts';
import { toIdentifier, uniqueNames } from '../foreign/names.ts';
import type { Notes } from '../foreign/notes.ts';
import type { Attributes } from '../xml/write.ts';
import { writeExpression, type GreatSpnNames } from './write-expression.ts';

const MOST_SUMMED = 200;

/** The colours of a net in GreatSPN's words. Its methods throw a `ModelError` that says what GreatSPN cannot say. */
export class ColourWriter {
  readonly net: FoldedNet;
  /** GreatSPN's name for each class, subclass, colour and variable. */
  readonly names = new Map<string, string>([[ALL, ALL]]);
  private readonly parts = new Map<string, ClassPart[]>();
  /** GreatSPN has no domain without a name. By their classes, joined by stars. */
  private readonly products = new Map<string, string>();

  constructor(model: Model, reserved: readonly string[], notes: Notes) {
    this.net = new FoldedNet(model);
    const { classes, simpleClasses, variables, domains } = this.net.table;
    const inner = simpleClasses.flatMap(({ name, colours, subclasses }) => {
      const { parts } = parseColourClass(model.colourClasses.find((one) => one.name === name)!.definition) as {
        parts: ClassPart[];
      };
      this.parts.set(name, parts);
      if ([...subclasses.values()].some(({ length }) => length > 2))
        throw new ModelError(`a subclass of ${name} has several parts`);
      return [...colours, ...subclasses.keys()];
    });
    const all = [...classes.keys(), ...variables.keys(), ...inner];
    if (new Set(all).size < all.length) throw new ModelError('colours or subclasses share their names');
    const parts = [...this.parts.values()].flat();
    if (parts.some((part) => 'prefix' in part && toIdentifier(part.prefix.name) !== part.prefix.name))
      throw new ModelError("a range's colours have names that GreatSPN does not allow");
    const listed = new Set(parts.flatMap((part) => ('colours' in part ? part.colours.map(({ name }) => name) : [])));
    const ranged = new Set(simpleClasses.flatMap(({ colours }) => colours.filter((name) => !listed.has(name))));
    const free = all.filter((name) => !ranged.has(name));
    const written = uniqueNames(free.map(toIdentifier), [...reserved, ...ranged]);
    for (const name of ranged) this.names.set(name, name);
    free.forEach((name, at) => {
      this.names.set(name, written[at]);
      if (written[at] !== name) notes.add('Renamed', `${name} → ${written[at]}`);
    });
    for (const [name, domain] of classes)
      if (domain.length > 1 && !this.products.has(this.factors(domain)))
        this.products.set(this.factors(domain), this.names.get(name)!);
      else if (domain.length === 1 && domain[0].name !== name) this.names.set(name, this.factors(domain));
    for (const domain of domains.values()) {
      const key = this.factors(domain);
      if (domain.length === 1 || this.products.has(key)) continue;
      const [name] = uniqueNames([key.replaceAll(' * ', 'x')], [...reserved, ...this.names.values()]);
      this.products.set(key, name);
      this.names.set(key, name);
    }
  }

  /** The name of each element, and its attributes. `bound` writes an end of a range. */
  declarations(bound: (node: ExpressionNode, where: string) => string): [string, Attributes][] {
    const { simpleClasses, variables } = this.net.table;
    const nameOf = ({ name }: { name: string }): string => this.names.get(name)!;
    const classes = simpleClasses.map((one) => {
      const parts = this.parts.get(one.name)!.map((part) => {
        const end = (node: ExpressionNode): string => bound(node, `the size of ${one.name}`);
        if ('prefix' in part && this.net.valueOf(part.to)! < this.net.valueOf(part.from)!)
          throw new ModelError(`a range of ${one.name} has no colours`);
        const colours =
          'colours' in part
            ? `{${part.colours.map(nameOf).join(', ')}}`
            : `${part.prefix.name}{${end(part.from)}..${end(part.to)}}`;
        return part.subclass ? `${colours} is ${nameOf(part.subclass)}` : colours;
      });
      return { name: nameOf(one), definition: (one.isCircular ? 'circular ' : '') + parts.join(' + ') };
    });
    const products = [...this.products].map(([definition, name]) => ({ name, definition }));
    return [
      ...[...classes, ...products].map((attributes): [string, Attributes] => ['color-class', attributes]),
      ...[...variables].map(([name, of]): [string, Attributes] => [
        'color-var',
        { name: nameOf({ name }), domain: nameOf(of) },
      ]),
    ];
  }

  domainOf({ name }: Place): string | undefined {
    const domain = this.net.table.domains.get(name);
    return domain && (this.products.get(this.factors(domain)) ?? this.factors(domain));
  }

  /** The sum of the multisets, which is blank if they are empty. */
  multiset(texts: string[], place: Place, vocabulary: GreatSpnNames, transition?: Transition): string {
    const domain = this.net.table.domains.get(place.name)!;
    const terms = texts
      .flatMap((text) => this.net.terms(text, domain, transition, true))
      .toSorted((a, b) => b.sign - a.sign);
    const write = ({ count, guard, tuple, filter }: MultisetTerm): string => {
      if (count?.kind === 'reference' && tuple.length === 0) return `#${vocabulary.places.get(count.name)!.name}`;
      const times = count ? writeExpression(count, 'integer', vocabulary).replace(/^(?!\w+$).+/, '($&)') : '';
      const [before, after] = [guard, filter].map((test) =>
        test ? `[${writeExpression(test, 'truth', vocabulary)}]` : '',
      );
      return `${times}${before}<${tuple.map((node) => writeExpression(node, 'integer', vocabulary)).join(', ')}>${after}`;
    };
    return terms.map((term, at) => (at === 0 ? '' : term.sign > 0 ? ' + ' : ' - ') + write(term)).join('');
  }

  /** GreatSPN finds a transition's variables on its arcs and in its guard, and gives a binding only to a rate. */
  checkTiming(transition: Transition, arcs: Arc[]): void {
    const { name, law, guard, weight, priority, servers } = transition;
    const known = this.net.variablesIn(guard, ...arcs.map(({ multiplicity }) => multiplicity));
    const reads = this.net.variablesIn(...Object.values(transition.arguments));
    if (this.net.variablesIn(weight, priority, servers).length > 0 || (law !== 'exponential' && reads.length > 0))
      throw new ModelError(`more than a rate depends on colours in ${name}`);
    if (reads.some((variable) => !known.includes(variable)))
      throw new ModelError(`only the rate of ${name} reads one of its variables`);
  }

  /** A reward over the places of GreatSPN's unfolding, which are called `queue_gold` and so on. */
  unfolded(reward: string, vocabulary: GreatSpnNames): { reward: string; names: GreatSpnNames } | undefined {
    const { table, values } = this.net;
    const places = new Map(vocabulary.places);
    const total = (node: ExpressionNode): ExpressionNode | undefined => {
      const [place, ...keys] = node.kind === 'call' && node.name === COLOUR_CALLS.tokens ? node.args : [];
      if (place?.kind !== 'reference') return undefined;
      if (keys.length > MOST_SUMMED) throw new ModelError('it is too long');
      const domain = table.domains.get(place.name)!;
      const parts = keys.map((key) => {
        const colours = coloursOf(positionsOf(Number(printExpression(key)), domain), domain);
        const name = [vocabulary.places.get(place.name)!.name, ...colours.map((one) => this.names.get(one))].join('_');
        places.set(`\0${name}`, { name, integer: true });
        return reference('mark', `\0${name}`);
      });
      return parts.length > 0 ? parts.reduce((a, b) => binary('+', a, b)) : number(0);
    };
    const everyColour = (node: ExpressionNode): ExpressionNode | undefined => {
      if (node.kind === 'call' && node.name === COLOUR_CALLS.tokens) return node;
      const domain = node.kind === 'reference' && node.to === 'mark' && table.domains.get(node.name);
      return domain ? call(COLOUR_CALLS.tokens, node, ...domain.map(() => named(ALL))) : undefined;
    };
    const written = attempt(() => {
      const lowered = new ColourLowering(table, false).expression(replaceNodes(parseExpression(reward), everyColour));
      return printExpression(replaceNodes(new ColourEvaluator(table, values).bound(lowered), total));
    });
    return typeof written === 'string' ? { reward: written, names: { ...vocabulary, places } } : undefined;
  }

  private factors(domain: Domain): string {
    return domain.map(({ name }) => this.names.get(name)).join(' * ');
  }
}
