// Which colours each place can ever hold, and which bindings each transition has: the least fixed point in which a
// binding whose guard may hold, and whose inputs can all be held, makes its outputs held. It takes no account of counts,
// inhibitors or time, so it can only keep too much. All copies of a subnet get the same colours and bindings.
import { parseMultiset, type MultisetTerm } from '../../lang/expression/multiset.ts';
import { ExpressionError, parseExpression } from '../../lang/expression/parse.ts';
import { nodesOf, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { LIMITS, pastLimit } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import { ColourLowering, joined, RUNS } from '../../model/colour-expressions.ts';
import { ColourTable, type Domain } from '../../model/colours.ts';
import type { Copy, CopyTree } from '../../model/copies.ts';
import { ownerDescriber } from '../../model/diagnostics.ts';
import { expressionFields, expressionsIn, type FieldOwner } from '../../model/expressions.ts';
import { ColourEvaluator, coloursOf, conjunctsOf, positionsOf, type Multiset } from '../../model/multisets.ts';
import type { Arc, Submodel } from '../../model/schema.ts';
import { BindingSearch, TupleIndex, type Pattern } from './binding-search.ts';

/** The plans of a search grow as the square of its patterns. Other inputs are tested once a binding is whole. */
const MOST_PATTERNS = 32;

export interface ColouredPlace {
  id: string;
  domain: Domain;
  initial: Multiset;
  /** By the key of each tuple that it can hold, its number among them. They are in the order of their keys. */
  held: Map<number, number>;
  copies: number;
  arrived: TupleIndex;
  /** By key, the bindings that lack that tuple. */
  waiting: Map<number, Candidate[]>;
}

interface ColouredArc {
  arc: Arc;
  /** How many copies of the place it reaches, from each copy of the transition. */
  reach: number[];
  place?: ColouredPlace;
  terms: MultisetTerm[];
}

export interface ColouredTransition {
  name: string;
  variables: string[];
  domain: Domain;
  /** The positions of the variables' colours, in rising order. With no variables there is one binding. */
  bindings: number[][];
  /** The part of the guard that the binding does not decide. */
  guard?: ExpressionNode;
  arcs: ColouredArc[];
  copies: number;
  candidates: number;
}

/** A binding that the search has found, with the tuples that it is not yet known to get. */
interface Candidate {
  transition: ColouredTransition;
  binding: number[];
  lacking?: [ColouredPlace, number][];
}

export class ColourUnfolding {
  /** By id. */
  readonly places = new Map<string, ColouredPlace>();
  readonly transitions = new Map<string, ColouredTransition>();
  readonly table: ColourTable;
  readonly evaluator: ColourEvaluator;
  /** The expressions whose values went into the shape of the net. */
  readonly shaping: ExpressionNode[];
  private readonly model: Submodel;
  private readonly arcs = new Map<Arc, ColouredArc>();
  private readonly arrivals = new Map<TupleIndex, ((tuple: number[]) => void)[]>();
  private readonly newTuples: [ColouredPlace, number][] = [];
  private readonly open: Candidate[] = [];
  private candidates = 0;
  private size = 0;

  /** `ends` are those of each arc, from `CopyTree.ends`. With `keepsAll`, every place is taken to hold every colour. */
  constructor(
    model: Submodel,
    parameters: ReadonlyMap<string, number>,
    tree: CopyTree,
    ends: Copy[][][],
    keepsAll: boolean,
  ) {
    const called = new Set(model.code.match(/\w+(?=\s*\()/g));
    this.model = model;
    this.table = new ColourTable(model, parameters);
    this.evaluator = new ColourEvaluator(this.table, parameters, (callee) => called.has(callee));
    this.shaping = [...this.table.bounds];
    for (const { id, name, subnet, initial } of model.places) {
      const domain = this.table.domains.get(name);
      if (!domain) continue;
      this.within({ kind: 'place', id }, () => {
        const place: ColouredPlace = {
          id,
          domain,
          initial: this.evaluator.multiset(this.multiset(initial, domain), domain),
          held: new Map(),
          copies: tree.frame(subnet).copies.length,
          arrived: new TupleIndex(domain),
          waiting: new Map(),
        };
        this.places.set(id, place);
        const all = keepsAll ? domain.reduce((size, { colours }) => size * colours.length, 1) : 0;
        for (let key = 0; key < all; key++) this.hold(place, key);
        for (const key of place.initial.keys()) this.hold(place, key);
      });
    }
    const arcsOf = new Map(model.transitions.map(({ id }): [string, ColouredArc[]] => [id, []]));
    model.arcs.forEach((arc, at) => {
      const place = this.places.get(arc.place);
      const terms = place ? this.multiset(arc.multiplicity, place.domain) : [];
      this.arcs.set(arc, { arc, place, terms, reach: ends[at].map(({ length }) => length) });
      arcsOf.get(arc.transition)!.push(this.arcs.get(arc)!);
    });
    const mentioned = namesByTransition(model);
    for (const { id, name, subnet, guard } of model.transitions) {
      const variables = [...this.table.variables.keys()].filter((variable) => mentioned.get(id)!.has(variable));
      const domain = variables.map((variable) => this.table.variables.get(variable)!);
      const copies = tree.frame(subnet).copies.length;
      this.addTransition(
        id,
        { name, variables, domain, bindings: [], arcs: arcsOf.get(id)!, copies, candidates: 0 },
        guard,
      );
    }
    this.findFixedPoint();
  }

  lowered(expression: ExpressionNode, hasVariables = true): ExpressionNode {
    return new ColourLowering(this.table, hasVariables).expression(expression);
  }

  /** Gives the evaluator this binding. */
  bind({ variables }: ColouredTransition, binding: readonly number[]): void {
    variables.forEach((variable, at) => this.evaluator.values.set(variable, binding[at]));
  }

  /** Of an arc at a coloured place, under the present binding. */
  carried(arc: Arc): Multiset {
    const { place, terms } = this.arcs.get(arc)!;
    return this.within({ kind: 'arc', id: arc.id }, () => this.evaluator.multiset(terms, place!.domain));
  }

  private multiset(text: string, domain: Domain): MultisetTerm[] {
    const terms = new ColourLowering(this.table, true).multiset(parseMultiset(text), domain);
    for (const { count, guard, filter } of terms)
      this.shaping.push(count!, ...conjunctsOf(guard), ...conjunctsOf(filter));
    return terms;
  }

  private addTransition(id: string, transition: ColouredTransition, guard: string): void {
    const { evaluator } = this;
    const { variables, domain, arcs } = transition;
    const conjuncts = guard.trim() === '' ? [] : conjunctsOf(this.lowered(parseExpression(guard)));
    const tests = conjuncts.filter((test) => evaluator.isStatic(test) && evaluator.readsVariables(test));
    const rest = conjuncts.filter((test) => !tests.includes(test));
    if (rest.length > 0) transition.guard = rest.reduce((left, right) => joined(left, '&&', right));
    this.transitions.set(id, transition);
    this.shaping.push(...tests);
    const found = (): void => {
      this.open.push({ transition, binding: variables.map((variable) => evaluator.values.get(variable)!) });
      transition.candidates++;
      if (variables.length > 0 && ++this.candidates > LIMITS.bindings.most) throw this.tooLarge(pastLimit('bindings'));
    };
    const patterns = arcs.filter(isNeeded).flatMap((arc) => this.patternsOf(arc));
    const sizes = new Map(variables.map((variable, at) => [variable, domain[at].colours.length]));
    const search = new BindingSearch(evaluator, sizes, patterns.slice(0, MOST_PATTERNS), tests, found);
    for (const { place, arrive } of search.arrivals) {
      const step = (tuple: number[]): void => this.searching(transition, () => arrive(tuple));
      if (!this.arrivals.get(place)?.push(step)) this.arrivals.set(place, [step]);
    }
    this.searching(transition, search.start);
  }

  /** Of the terms that nothing can cancel, one tuple each. */
  private patternsOf({ place, terms }: ColouredArc): Pattern[] {
    const { evaluator } = this;
    const member = (node: ExpressionNode): ExpressionNode | undefined => {
      if (node.kind === 'call' && node.name === RUNS)
        return evaluator.value(node.args[0]) < evaluator.value(node.args[1]) ? node.args[0] : undefined;
      if (node.kind === 'binary' && node.operator === '+') return member(node.right);
      return node.kind === 'conditional' || (node.kind === 'binary' && node.operator === '-') ? undefined : node;
    };
    return terms.slice(terms.findLastIndex(({ sign }) => sign < 0) + 1).flatMap(({ count, guard, tuple, filter }) => {
      const isFixed = !guard && !filter && evaluator.isStatic(count!) && !evaluator.readsVariables(count!);
      const components = tuple.flatMap((component) => member(component) ?? []);
      const binds = components.length === tuple.length && components.some((one) => evaluator.readsVariables(one));
      return isFixed && binds && evaluator.value(count!) > 0 ? { place: place!.arrived, components } : [];
    });
  }

  /** Searches as far as it can before it works out any arc, so that too many bindings show early. */
  private findFixedPoint(): void {
    while (this.newTuples.length + this.open.length > 0) {
      for (const [place, key] of this.newTuples.splice(0)) {
        const tuple = positionsOf(key, place.domain);
        place.arrived.add(tuple);
        for (const arrive of this.arrivals.get(place.arrived) ?? []) arrive(tuple);
      }
      for (const candidate of this.open.splice(0)) this.tryToFire(candidate);
    }
    for (const place of this.places.values())
      place.held = new Map(Array.from(Float64Array.from(place.held.keys()).sort(), (key, at) => [key, at]));
    for (const { variables, bindings } of this.transitions.values()) {
      if (variables.length === 0) bindings[0] = [];
      bindings.sort((a, b) => a.reduce((order, position, at) => order || position - b[at], 0));
    }
  }

  private tryToFire(candidate: Candidate): void {
    const { transition, binding } = candidate;
    this.bind(transition, binding);
    const lacking = (candidate.lacking ??= transition.arcs.filter(isNeeded).flatMap(({ arc, place }) => {
      const needed = [...this.carried(arc)].filter(
        ([key, amount]) => typeof amount === 'number' && !place!.held.has(key),
      );
      return needed.map(([key]): [ColouredPlace, number] => [place!, key]);
    }));
    for (; lacking.length > 0; lacking.pop()) {
      const [{ held, waiting }, key] = lacking.at(-1)!;
      if (!held.has(key)) return void (waiting.get(key)?.push(candidate) ?? waiting.set(key, [candidate]));
    }
    transition.bindings.push(binding);
    this.size += transition.copies;
    for (const { arc, place, reach } of transition.arcs) {
      const tuples = place && this.carried(arc);
      this.size += (tuples?.size ?? 1) * reach.reduce((sum, ends) => sum + ends, 0);
      if (this.size > LIMITS.unfolded.most) throw this.tooLarge(pastLimit('unfolded'), transition);
      if (tuples && arc.kind === 'output') for (const key of tuples.keys()) this.hold(place, key);
    }
  }

  private hold(place: ColouredPlace, key: number): void {
    if (place.held.has(key)) return;
    place.held.set(key, 0);
    this.newTuples.push([place, key]);
    for (const candidate of place.waiting.get(key) ?? []) this.open.push(candidate);
    this.size += Math.max(1, place.copies);
    if (this.size <= LIMITS.unfolded.most) return;
    const { subject, element } = ownerDescriber(this.model)({ kind: 'place', id: place.id });
    const message = `${subject}: ${pastLimit('unfolded')} Its domain has ${sizeOf(place.domain)} colours.`;
    throw new ModelError(message, { code: 'limit-exceeded', element });
  }

  private searching(transition: ColouredTransition, step: () => void): void {
    try {
      step();
    } catch (error) {
      throw error instanceof ExpressionError ? this.tooLarge(error.message, transition) : error;
    }
  }

  private within<Result>(owner: FieldOwner, compute: () => Result): Result {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const transition = this.transitions.get(this.model.arcs.find(({ id }) => id === owner.id)?.transition ?? '');
      if (transition && error.code === 'limit-exceeded') throw this.tooLarge(error.message, transition);
      const { variables = [], domain = [] } = transition ?? {};
      const positions = variables.map((name) => this.evaluator.values.get(name)!);
      const binding = coloursOf(positions, domain).map((colour, at) => `, ${variables[at]} = ${colour}`);
      const { subject, element } = ownerDescriber(this.model)(owner);
      throw new ModelError(`${subject}${binding.join('')}: ${error.message}`, { code: error.code, element });
    }
  }

  /** Unless it is given a transition, it names the one with the most bindings so far. */
  private tooLarge(limit: string, given?: ColouredTransition): ModelError {
    const { name, variables, domain } =
      given ?? [...this.transitions.values()].reduce((most, one) => (one.candidates > most.candidates ? one : most));
    const count = `It has ${sizeOf(domain)} bindings of ${variables.join(', ')}, before guards and inputs rule any out.`;
    const message = `Transition "${name}": ${limit}${variables.length > 0 ? ` ${count}` : ''}`;
    return new ModelError(message, { code: 'limit-exceeded', element: name });
  }
}

/** An arc into a subnet that has no copies takes nothing. */
const isNeeded = ({ arc, place, reach }: ColouredArc): boolean => !!place && arc.kind === 'input' && !reach.includes(0);

const sizeOf = (domain: Domain): string =>
  domain.reduce((size, { colours }) => size * BigInt(colours.length), 1n).toLocaleString('en');

/** By the id of each transition, the names in its fields and in those of its arcs. */
function namesByTransition(model: Submodel): Map<string, Set<string>> {
  const names = new Map(model.transitions.map(({ id }) => [id, new Set<string>()]));
  const ofArcs = new Map(model.arcs.map(({ id, transition }) => [id, names.get(transition)]));
  for (const field of expressionFields(model)) {
    const { kind, id } = field.owner;
    const found = kind === 'transition' ? names.get(id) : kind === 'arc' && ofArcs.get(id);
    if (!found || !field.active) continue;
    for (const expression of expressionsIn(field))
      for (const node of nodesOf(expression)) if (node.kind === 'name') found.add(node.name);
  }
  return names;
}
