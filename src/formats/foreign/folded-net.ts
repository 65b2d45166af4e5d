// What the writers of coloured nets share. Where a format cannot say something, they throw, and write the unfolded net.
import { COLOUR_CALLS } from '../../lang/expression/colour-calls.ts';
import { expressionsOf, parseMultiset, type MultisetTerm } from '../../lang/expression/multiset.ts';
import { parseExpression } from '../../lang/expression/parse.ts';
import { nodesOf, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { tokenizeLeniently } from '../../lang/expression/tokenize.ts';
import { ModelError } from '../../lang/model-error.ts';
import { ColourLowering } from '../../model/colour-expressions.ts';
import { ColourTable, type Domain } from '../../model/colours.ts';
import { ColourEvaluator, conjunctsOf, type Multiset } from '../../model/multisets.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import type { Model, Transition } from '../../model/schema.ts';
import { binary, call, named } from '../expression-builders.ts';
import { UNFOLDED_COLOURS } from '../unfolded.ts';

/** A difference is tried in at most so many bindings, and a tuple is multiplied out into at most so many. */
const MOST_TRIED = 100_000;

export const unfoldedBecause = (why: ModelError): string =>
  `${UNFOLDED_COLOURS}, since ${why.message.replace(/\.$/, '')}`;

export class FoldedNet {
  readonly table: ColourTable;
  readonly values: ReadonlyMap<string, number>;
  private readonly lowering: ColourLowering;

  constructor(model: Model) {
    if (model.subnets.length > 0) throw new ModelError('the net has subnets too');
    this.values = tryEvaluateParameters(model.parameters).values;
    this.table = new ColourTable(model, this.values);
    this.lowering = new ColourLowering(this.table, true);
    if (this.table.errors.length > 0) throw new ModelError(this.table.errors[0].message);
    const empty = this.table.simpleClasses.find(({ colours }) => colours.length === 0);
    if (empty) throw new ModelError(`the class ${empty.name} has no colours`);
  }

  private variablesOf(nodes: ExpressionNode[]): string[] {
    const names = nodes.flatMap((node) => nodesOf(node)).flatMap((node) => (node.kind === 'name' ? node.name : []));
    return [...new Set(names)].filter((name) => this.table.variables.has(name));
  }

  /** Goes by words, so that it takes any field: an expression, a multiset or a density. */
  variablesIn(...texts: string[]): string[] {
    const tokens = texts.flatMap((text) => tokenizeLeniently(text));
    const names = tokens.flatMap(({ kind, text }, at) => (kind === 'name' && tokens[at - 1]?.text !== '#' ? text : []));
    return names.filter((name) => this.table.variables.has(name));
  }

  /** Undefined unless the parameters decide it. */
  valueOf(node: ExpressionNode): number | undefined {
    const [lowered, evaluator] = [this.lowering.expression(node), new ColourEvaluator(this.table, this.values)];
    return evaluator.isStatic(lowered) && !evaluator.readsVariables(lowered) ? evaluator.value(lowered) : undefined;
  }

  /**
   * The multiset as terms to add and then terms to take away, with no sums inside their tuples. Other tools have no
   * difference that stops at zero, so it throws if one does. `keepsSets` leaves components such as `All - x` whole.
   */
  terms(text: string, domain: Domain, transition?: Transition, keepsSets = false): MultisetTerm[] {
    const given = parseMultiset(text);
    this.lowering.multiset(given, domain);
    const terms = given.flatMap((term) => multipliedOut(term, domain, keepsSets)).toSorted((a, b) => b.sign - a.sign);
    if (terms.some(({ sign }) => sign < 0) && !this.neverStops(given, terms, domain, transition?.guard.trim() || '1'))
      throw new ModelError(`the difference in ${text.slice(0, 60)} may stop at zero`);
    return terms;
  }

  private neverStops(given: MultisetTerm[], terms: MultisetTerm[], domain: Domain, guard: string): boolean {
    const evaluator = new ColourEvaluator(this.table, this.values);
    const variables = this.variablesOf(given.flatMap(expressionsOf));
    const tests = conjunctsOf(this.lowering.expression(parseExpression(guard))).filter(
      (test) => evaluator.isStatic(test) && this.variablesOf([test]).every((name) => variables.includes(name)),
    );
    const sizes = variables.map((name) => this.table.variables.get(name)!.colours.length);
    if (sizes.reduce((product, size) => product * size, 1) > MOST_TRIED) return false;
    const signed = (sign: number): MultisetTerm[] =>
      terms.flatMap((one) => (one.sign === sign ? { ...one, sign: 1 } : []));
    const lowered = [given, signed(1), signed(-1)].map((part) => this.lowering.multiset(part, domain));
    const holds = (bound: number): boolean => {
      if (bound < variables.length)
        return Array.from({ length: sizes[bound] }).every(
          (_, at) => evaluator.values.set(variables[bound], at) && holds(bound + 1),
        );
      if (tests.some((test) => evaluator.value(test) === 0)) return true;
      const [whole, added, taken] = lowered.map((part) => evaluator.multiset(part, domain));
      const count = (bag: Multiset, key: number): number => Number(bag.get(key) ?? 0);
      return [...taken.keys()].every((key) => count(whole, key) === count(added, key) - count(taken, key));
    };
    return holds(0);
  }
}

const subclassOf = (node: ExpressionNode): ExpressionNode | undefined =>
  node.kind === 'call' && node.name === COLOUR_CALLS.subclass ? node.args[0] : undefined;

/** `Subclass[x]` becomes a guarded tuple for each subclass, since GreatSPN's editor finds only the first one rightly. */
function multipliedOut(term: MultisetTerm, domain: Domain, keepsSets: boolean): MultisetTerm[] {
  const isSet = (node: ExpressionNode): boolean =>
    node.kind === 'binary' ? node.operator === '-' && isSet(node.left) && isSet(node.right) : !subclassOf(node);
  const parts = (node: ExpressionNode): [MultisetTerm['sign'], ExpressionNode][] =>
    node.kind !== 'binary' || (keepsSets && isSet(node))
      ? [[1, node]]
      : [...parts(node.left), [node.operator === '+' ? 1 : -1, node.right]];
  return term.tuple.reduce<MultisetTerm[]>(
    (heads, component, at) => {
      const choices = parts(component);
      if (heads.length * choices.length > MOST_TRIED) throw new ModelError('a tuple has too many parts');
      return heads.flatMap((head) =>
        choices.flatMap(([sign, node]): MultisetTerm | MultisetTerm[] => {
          const next: MultisetTerm = { ...head, sign: sign === head.sign ? 1 : -1, tuple: [...head.tuple, node] };
          const colour = subclassOf(node);
          if (!colour) return next;
          return Array.from(domain[at].subclasses.keys(), (name) => {
            const test = call(COLOUR_CALLS.isIn, colour, named(name));
            const guard = head.guard ? binary('&&', head.guard, test) : test;
            return { ...next, guard, tuple: [...head.tuple, named(name)] };
          });
        }),
      );
    },
    [{ ...term, tuple: [] }],
  );
}
