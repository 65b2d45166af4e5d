// Finds the bindings of one transition by joining the tuples of its input arcs with those that the places can hold, and
// by testing each part of its guard as soon as its variables have colours. It is semi-naive evaluation, as of a Datalog
// rule: a binding is found once, when the last tuple that it needs arrives.
import { printExpression } from '../../lang/expression/print.ts';
import { nodesOf, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { LIMITS } from '../../lang/limits.ts';
import type { Domain } from '../../model/colours.ts';
import { keyOf, type ColourEvaluator } from '../../model/multisets.ts';

/** The tuples that have arrived in a place, as positions, with an index for each set of components that is looked up. */
export class TupleIndex {
  readonly domain: Domain;
  private readonly indices = new Map<string, { known: boolean[]; byKey: Map<number, number[][]> }>();

  constructor(domain: Domain) {
    this.domain = domain;
  }

  /** By the key of the tuple whose other components are 0. Ask before any tuple is added. */
  by(known: boolean[]): Map<number, number[][]> {
    if (!this.indices.has(known.join())) this.indices.set(known.join(), { known, byKey: new Map() });
    return this.indices.get(known.join())!.byKey;
  }

  add(tuple: number[]): void {
    for (const { known, byKey } of this.indices.values()) {
      const key = keyOf(
        tuple.map((position, at) => (known[at] ? position : 0)),
        this.domain,
      );
      if (!byKey.get(key)?.push(tuple)) byKey.set(key, [tuple]);
    }
  }
}

/** A tuple that every binding takes from a place. A component is a number, a variable, or `(variable + shift) % size`. */
export interface Pattern {
  place: TupleIndex;
  components: ExpressionNode[];
}

/** It tries at least `least` colours, so one that is bound to pass the limit need not start. */
type Step = (() => void) & { least?: number };

const namesIn = (node: ExpressionNode): string[] =>
  nodesOf(node).flatMap((one) => (one.kind === 'name' ? one.name : []));

export class BindingSearch {
  /** Of a transition without patterns, finds all its bindings. */
  readonly start: Step;
  /** For each pattern, finds the bindings in which it is the tuple that has just been added to its place. */
  readonly arrivals: { place: TupleIndex; arrive: (tuple: number[]) => void }[];
  private readonly evaluator: ColourEvaluator;
  private readonly sizes: ReadonlyMap<string, number>;
  private readonly found: Step;
  private arrived?: number[];

  /** `sizes` are those of the variables' classes. When `found` is called, the evaluator holds the binding. */
  constructor(
    evaluator: ColourEvaluator,
    sizes: ReadonlyMap<string, number>,
    patterns: Pattern[],
    tests: ExpressionNode[],
    found: Step,
  ) {
    [this.evaluator, this.sizes, this.found] = [evaluator, sizes, found];
    const free = [...sizes.keys()];
    this.start = patterns.length === 0 ? this.plan(free, [], tests, []) : () => {};
    this.arrivals = patterns.map((pattern, at) => {
      const { matches, rest } = this.matcher(pattern, free);
      const next = this.plan(rest, patterns.toSpliced(at, 1), tests, patterns.slice(0, at));
      const arrive = (tuple: number[]): void => {
        this.arrived = tuple;
        if (matches(tuple)) next();
      };
      return { place: pattern.place, arrive };
    });
  }

  /** A binding in which the new tuple is also one of the `earlier` patterns has been found through that one. */
  private plan(free: string[], patterns: Pattern[], tests: ExpressionNode[], earlier: Pattern[]): Step {
    const { evaluator } = this;
    const isKnown = (node: ExpressionNode): boolean => !namesIn(node).some((name) => free.includes(name));
    const ready = tests.filter(isKnown);
    if (ready.length > 0) {
      const later = tests.filter((test) => !isKnown(test));
      const next = this.plan(free, patterns, later, earlier);
      return () => ready.every((test) => evaluator.value(test) !== 0) && next();
    }
    if (patterns.length > 0) {
      const shareKnown = ({ components }: Pattern): number => components.filter(isKnown).length / components.length;
      const pattern = patterns.reduce((best, other) => (shareKnown(other) > shareKnown(best) ? other : best));
      const { place, components } = pattern;
      const known = components.map(isKnown);
      const [index, mayBeNew] = [place.by(known), !earlier.includes(pattern)];
      const { matches, rest } = this.matcher(pattern, free);
      const next = this.plan(rest, patterns.toSpliced(patterns.indexOf(pattern), 1), tests, earlier);
      return () => {
        const positions = components.map((component, at) => (known[at] ? evaluator.value(component) : 0));
        for (const tuple of index.get(keyOf(positions, place.domain)) ?? [])
          if ((mayBeNew || tuple !== this.arrived) && matches(tuple)) next();
      };
    }
    if (free.length === 0) return this.found;
    // `y == x++` leaves one colour to try. Otherwise the variables that the guard reads come first.
    const equation = tests
      .flatMap((test) =>
        test.kind === 'binary' && test.operator === '=='
          ? [
              [test.left, test.right],
              [test.right, test.left],
            ]
          : [],
      )
      .map(([side, other]) => ({ ...this.shifted(side), other }))
      .find(({ variable, other }) => variable && free.includes(variable) && isKnown(other));
    const variable = equation?.variable ?? tests.flatMap(namesIn).find((name) => free.includes(name)) ?? free[0];
    const next = this.plan(free.toSpliced(free.indexOf(variable), 1), [], tests, []);
    const size = this.sizes.get(variable)!;
    const least = equation ? 0 : size * (1 + (next.least ?? 0));
    const step = (): void => {
      if (least > LIMITS.triedColours.most) evaluator.spend(least);
      const from = equation ? (evaluator.value(equation.other) + size - equation.shift) % size : 0;
      if (!Number.isInteger(from) || from < 0) return;
      const to = equation ? from + 1 : size;
      evaluator.spend(to - from);
      for (let position = from; position < to; position++) {
        evaluator.values.set(variable, position);
        next();
      }
    };
    return Object.assign(step, { least });
  }

  /** The variable of an expression that is one, or is `(variable + shift) % size`. */
  private shifted(node: ExpressionNode): { variable?: string; shift: number } {
    if (node.kind === 'name') return { variable: node.name, shift: 0 };
    const [variable, shift, size] = /^\((.+) \+ (\d+)\) % (\d+)$/.exec(printExpression(node))?.slice(1) ?? [];
    return this.sizes.get(variable) === Number(size) ? { variable, shift: Number(shift) } : { shift: 0 };
  }

  /** `matches` gives the pattern's free variables the colours that make it the tuple, and says whether any do. */
  private matcher(
    { place, components }: Pattern,
    free: string[],
  ): { matches: (tuple: number[]) => boolean; rest: string[] } {
    const { evaluator } = this;
    const rest = new Set(free);
    const parts = components.map((component, at) => {
      const [{ variable = '', shift }, size] = [this.shifted(component), place.domain[at].colours.length];
      if (!rest.delete(variable)) return (position: number): boolean => evaluator.value(component) === position;
      return (position: number): boolean => !!evaluator.values.set(variable, (position + size - shift) % size);
    });
    const matches = (tuple: number[]): boolean => {
      evaluator.spend(1);
      return parts.every((part, at) => part(tuple[at]));
    };
    return { matches, rest: [...rest] };
  }
}
