// The labels of a symmetric net (ISO/IEC 15909-2). They keep to the terms that the Model Checking Contest's nets have.
import { ALL, COLOUR_CALLS } from '../../../lang/expression/colour-calls.ts';
import { parseExpression } from '../../../lang/expression/parse.ts';
import { printExpression } from '../../../lang/expression/print.ts';
import type { ExpressionNode } from '../../../lang/expression/syntax.ts';
import { ModelError } from '../../../lang/model-error.ts';
import type { Domain, SimpleClass } from '../../../model/colours.ts';
import { initialTokens } from '../../../model/multisets.ts';
import type { Arc, Model, Place, Transition } from '../../../model/schema.ts';
import { named } from '../../expression-builders.ts';
import { attempt } from '../../foreign/attempt.ts';
import { FoldedNet } from '../../foreign/folded-net.ts';
import { toIdentifier } from '../../foreign/names.ts';
import { element, type Markup } from '../../xml/write.ts';

export interface SymmetricLabels {
  declaration: Markup;
  /** By the id of each node and arc. An arc that carries nothing has no entry. */
  labels: Map<string, Markup[]>;
}

// prettier-ignore
const OPERATORS: Partial<Record<string, string>> = {
  '==': 'equality', '!=': 'inequality', '<': 'lessthan', '<=': 'lessthanorequal', '>': 'greaterthan',
  '>=': 'greaterthanorequal',
};
const SHIFTS: Partial<Record<string, string>> = {
  [COLOUR_CALLS.successor]: 'successor',
  [COLOUR_CALLS.predecessor]: 'predecessor',
};
const MOST_LISTED = 200_000;

const apply = (name: string, operands: Markup[]): Markup =>
  element(
    name,
    {},
    operands.map((operand) => element('subterm', {}, [operand])),
  );
const joined = (name: string, operands: Markup[]): Markup =>
  operands.length === 1 ? operands[0] : apply(name, operands);
const label = (name: string, text: string, term: Markup): Markup =>
  element(name, {}, [element('text', {}, text), element('structure', {}, [term])]);

function times(count: number, term: Markup): Markup {
  const number = element('numberconstant', { value: count }, [element(count > 0 ? 'positive' : 'natural')]);
  return apply('numberof', [number, term]);
}

/** Throws a `ModelError` that says what the format cannot say of the net. */
export function symmetricLabels(model: Model): SymmetricLabels {
  return new LabelWriter(model).write();
}

class LabelWriter {
  private readonly model: Model;
  private readonly net: FoldedNet;
  /** By the names of their classes, joined by spaces. */
  private readonly sorts = new Map<string, Markup>();
  private readonly ids = new Map<string, string>();

  constructor(model: Model) {
    this.model = model;
    this.net = new FoldedNet(model);
  }

  write(): SymmetricLabels {
    const { places, transitions, arcs } = this.model;
    const { classes, variables } = this.net.table;
    const isProduct = ([, domain]: [string, Domain]): number => Number(domain.length > 1);
    for (const [name, domain] of [...classes].sort((a, b) => isProduct(a) - isProduct(b))) this.sort(domain, name);
    const nodes = new Map([...places, ...transitions].map((node) => [node.id, node]));
    const labels = new Map([
      ...places.map((place) => [place.id, this.place(place)] as const),
      ...transitions.map((transition) => [transition.id, this.transition(transition)] as const),
    ]);
    for (const arc of arcs) {
      const inscription = this.arc(arc, nodes.get(arc.place) as Place, nodes.get(arc.transition) as Transition);
      if (inscription) labels.set(arc.id, [inscription]);
    }
    const declared = [...variables].map(([name, of]) =>
      element('variabledecl', { id: this.id('variable', name), name }, [this.sort([of])]),
    );
    const declarations = element('declarations', {}, [...this.sorts.values(), ...declared]);
    return { labels, declaration: element('declaration', {}, [element('structure', {}, [declarations])]) };
  }

  /** No id of a node has a point. */
  private id(...words: string[]): string {
    const key = words.join(' ');
    const isPlain = words.every((word) => word === toIdentifier(word));
    if (!this.ids.has(key)) this.ids.set(key, isPlain ? words.join('.') : `${words[0]}.${this.ids.size}`);
    return this.ids.get(key)!;
  }

  /** Declares it when it is first used. */
  private sort(domain: Domain, name = domain.map((one) => one.name).join('_') || 'Dot'): Markup {
    const names = domain.map((one) => one.name);
    const [key, id] = [names.join(' '), names.length > 0 ? this.id('sort', ...names) : 'plain.dot'];
    if (!this.sorts.has(key)) {
      const [first] = domain;
      const constants = (): Markup[] =>
        first.colours.map((colour) =>
          element('feconstant', { id: this.id('colour', first.name, colour), name: colour }),
        );
      const sort =
        domain.length === 1
          ? element(first.isCircular ? 'cyclicenumeration' : 'finiteenumeration', {}, constants())
          : element(
              first ? 'productsort' : 'dot',
              {},
              domain.map((one) => this.sort([one])),
            );
      this.sorts.set(key, element('namedsort', { id, name: domain.length === 1 ? key : name }, [sort]));
    }
    return element('usersort', { declaration: id });
  }

  private place(place: Place): Markup[] {
    if (place.fluid) throw new ModelError(`${place.name} holds fluid`);
    const domain = this.net.table.domains.get(place.name) ?? [];
    const type = label('type', place.domain?.trim() || 'Dot', this.sort(domain));
    const tokens = attempt(() => this.multiset(place.initial, domain));
    const term = tokens instanceof ModelError ? this.listed(place, domain, tokens) : tokens;
    return term ? [type, label('hlinitialMarking', place.initial, term)] : [type];
  }

  private listed(place: Place, domain: Domain, failure: ModelError): Markup | undefined {
    const tokens = initialTokens(place, this.net.table, this.net.values, MOST_LISTED);
    if (!tokens || tokens.some(({ count }) => !Number.isInteger(count))) throw failure;
    const terms = tokens.map(({ count, colours }) =>
      times(
        count,
        joined(
          'tuple',
          colours.map((colour, at) => this.colour(named(colour), domain[at])),
        ),
      ),
    );
    return terms.length > 0 ? joined('add', terms) : undefined;
  }

  private transition({ name, guard, weight, priority, servers, arguments: given }: Transition): Markup[] {
    if (this.net.variablesIn(weight, priority, servers, ...Object.values(given)).length > 0)
      throw new ModelError(`the timing of ${name} depends on colours`);
    return guard.trim() === '' ? [] : [label('condition', guard, this.condition(parseExpression(guard)))];
  }

  private arc({ kind, multiplicity }: Arc, place: Place, transition: Transition): Markup | undefined {
    if (kind === 'inhibitor') throw new ModelError('symmetric nets have no inhibitor arcs');
    const term = this.multiset(multiplicity, this.net.table.domains.get(place.name) ?? [], transition);
    return term && label('hlinscription', multiplicity, term);
  }

  private multiset(text: string, domain: Domain, transition?: Transition): Markup | undefined {
    const refusal = new ModelError(`symmetric nets cannot say ${text.slice(0, 60)}`);
    const countOf = (node?: ExpressionNode): number => {
      const count = node ? this.net.valueOf(node) : 1;
      if (count === undefined || !Number.isInteger(count) || count < 0) throw refusal;
      return count;
    };
    if (domain.length === 0) {
      const count = countOf(parseExpression(text));
      return count > 0 ? times(count, element('dotconstant')) : undefined;
    }
    const [added, taken]: Markup[][] = [[], []];
    for (const { sign, count, guard, tuple, filter } of this.net.terms(text, domain, transition)) {
      if (guard || filter || tuple.length === 0) throw refusal;
      const choices = tuple.map((node, at) => this.members(node, domain[at]));
      if (choices.reduce((size, { length }) => size * length, 1) > MOST_LISTED) throw refusal;
      const tuples = choices.reduce<Markup[][]>(
        (heads, next) => heads.flatMap((head) => next.map((one) => [...head, one])),
        [[]],
      );
      const number = countOf(count);
      for (const components of tuples) (sign > 0 ? added : taken).push(times(number, joined('tuple', components)));
    }
    if (added.length === 0) return undefined;
    return taken.length === 0 ? joined('add', added) : apply('subtract', [joined('add', added), joined('add', taken)]);
  }

  /** Few tools read partitions, so a subclass is listed. */
  private members(node: ExpressionNode, of: SimpleClass): Markup[] {
    const name = node.kind === 'name' ? node.name : '';
    if (of.subclasses.has(name)) return coloursIn(name, of).map((colour) => this.colour(named(colour), of));
    return [name === ALL || name === of.name ? element('all', {}, [this.sort([of])]) : this.colour(node, of)];
  }

  private colour(node: ExpressionNode, of: SimpleClass): Markup {
    if (node.kind === 'call') return apply(SHIFTS[node.name]!, [this.colour(node.args[0], of)]);
    const name = printExpression(node);
    return this.net.table.variables.has(name)
      ? element('variable', { refvariable: this.id('variable', name) })
      : element('useroperator', { declaration: this.id('colour', of.name, name) });
  }

  private condition(node: ExpressionNode): Markup {
    const value = this.net.valueOf(node);
    if (value !== undefined) return element('booleanconstant', { value: String(value !== 0) });
    if (node.kind === 'unary' && node.operator === '!') return apply('not', [this.condition(node.operand)]);
    if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
      const flat = (part: ExpressionNode): ExpressionNode[] =>
        part.kind === 'binary' && part.operator === node.operator ? [part.left, part.right].flatMap(flat) : [part];
      return apply(
        node.operator === '&&' ? 'and' : 'or',
        flat(node).map((part) => this.condition(part)),
      );
    }
    const classOf = (part: ExpressionNode): SimpleClass | undefined =>
      part.kind === 'call' && SHIFTS[part.name]
        ? classOf(part.args[0])
        : part.kind === 'name'
          ? this.net.table.variables.get(part.name)
          : undefined;
    if (node.kind === 'binary' && OPERATORS[node.operator]) {
      const of = classOf(node.left) ?? classOf(node.right);
      if (of) return apply(OPERATORS[node.operator]!, [this.colour(node.left, of), this.colour(node.right, of)]);
    }
    if (node.kind === 'call' && node.name === COLOUR_CALLS.isIn && node.args[1].kind === 'name') {
      const [colour, of] = [node.args[0], classOf(node.args[0])!];
      const tests = coloursIn(printExpression(node.args[1]), of).map((member) =>
        apply('equality', [this.colour(colour, of), this.colour(named(member), of)]),
      );
      if (tests.length > 0) return joined('or', tests);
    }
    throw new ModelError(`symmetric nets cannot say ${printExpression(node).slice(0, 60)}`);
  }
}

function coloursIn(subclass: string, { colours, subclasses }: SimpleClass): string[] {
  const runs = subclasses.get(subclass) ?? [0, colours.length];
  return runs.flatMap((end, at) => (at % 2 ? colours.slice(runs[at - 1], end) : []));
}
