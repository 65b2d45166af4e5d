import { MATH_FUNCTIONS, type MathFunction } from '../../../lang/expression/maths.ts';
import type { NetDefinition } from '../../net/definition.ts';
import { binary, constant, mapSubterms, type Term } from '../../net/term.ts';
import { rateTerms, readsLevel, THINNED } from '../kernel/roles.ts';
import type { Schedule } from '../kernel/schedule.ts';
import type { Setup } from '../kernel/setup.ts';
import { withSlopeApart } from './affine.ts';
import { Readings } from './readings.ts';

const COMPARISONS = new Set(['<', '<=', '>', '>=', '==', '!=']);
const EXTREMES = new Set<MathFunction>(['min', 'max', 'fmin', 'fmax']);
/** Functions that jump at whole numbers plus this offset. */
const STAIRCASES: Partial<Record<MathFunction, number>> = { floor: 0, ceil: 0, trunc: 0, round: 0.5 };

/** An expression that reads a level. One that belongs to a transition is defined only where that is in play. */
interface Watch {
  evaluate: () => number;
  /** Evaluated while `flags[index]` is `wanted`. */
  flags: Int32Array;
  index: number;
  wanted: number;
}

/**
 * Evaluates every expression that reads a level, and records the comparisons that they make on the way: those of
 * terms through rewritten copies, and those of C code through the net's hook. Kinks and jumps count as comparisons.
 */
export class Observer {
  private readonly setup: Setup;
  private readonly definition: NetDefinition;
  private readonly watches: Watch[] = [];
  private readings = new Readings();
  private readonly compare = (left: number, right: number): number => this.readings.compared(left, right);

  constructor(setup: Setup, { tracker, tally, wiring }: Schedule) {
    this.setup = setup;
    const definition = (this.definition = setup.net.definition);
    definition.transitions.forEach(({ priority, flows }, t) => {
      this.watch(this.concessionTerm(t), tracker.unmet, t, 0);
      this.watch(priority, tracker.unmet, t, 0);
      if (wiring.roles[t] === THINNED)
        for (const term of rateTerms(definition, t, setup.biased)) this.watch(term, tally.enabled, t, 1);
      for (const term of flows.map(withSlopeApart).flatMap(({ rate, slope }) => (slope ? [rate, slope] : [rate])))
        this.watch(
          this.reporting(term, (value) => this.readings.held(value, t)),
          tally.enabled,
          t,
          1,
        );
    });
    const conditions = [
      definition.haltWhen,
      definition.assertion,
      ...(setup.biased ? definition.resampleWhen : []),
      ...setup.watched,
    ];
    for (const term of conditions) if (term) this.watch(this.truthOf(term));
    for (const term of setup.rewards) this.watch(term);
    for (const landmarks of setup.landmarks)
      this.watch(
        this.reporting(landmarks.term, (value) => {
          for (const landmark of landmarks.values) this.compare(value, landmark);
        }),
      );
  }

  /** Takes the readings at the net's current levels. */
  read(into: Readings): void {
    into.length = 0;
    if (this.watches.length === 0) return;
    this.readings = into;
    this.definition.observeComparisons?.(this.compare);
    try {
      for (const { evaluate, flags, index, wanted } of this.watches) if (flags[index] === wanted) evaluate();
    } finally {
      this.definition.observeComparisons?.(undefined);
    }
  }

  private watch(term: Term, flags: Int32Array = new Int32Array(1), index = 0, wanted = 0): void {
    if (readsLevel(this.definition, [term]))
      this.watches.push({ evaluate: this.setup.net.compile(this.rewrite(term)), flags, index, wanted });
  }

  /** Evaluates the guard and, where it holds, compares each variable arc with its place. */
  private concessionTerm(t: number): Term {
    const { guard, inputs, inhibitors } = this.definition.transitions[t];
    const arcs = [...inputs.filter(({ place }) => !this.definition.places[place].fluid), ...inhibitors];
    const compared = arcs.reduce((sum, { place, multiplicity }) => {
      const held: Term = { kind: this.definition.places[place].fluid ? 'level' : 'tokens', place };
      return binary('+', sum, binary('>=', held, multiplicity));
    }, constant(0));
    return guard ? { kind: 'conditional', test: this.truthOf(guard), yes: compared, no: constant(0) } : compared;
  }

  /** Comparing the result too catches a change that no comparison announced, as from a cast in C. */
  private truthOf(term: Term): Term {
    return binary('!=', term, constant(0));
  }

  private reporting(term: Term, report: (value: number) => void): Term {
    return native([term], (value) => {
      report(value);
      return value;
    });
  }

  private rewrite(term: Term): Term {
    if (!readsLevel(this.definition, [term])) return term;
    const copy = mapSubterms(term, (subterm) => this.rewrite(subterm));
    if (copy.kind === 'binary' && COMPARISONS.has(copy.operator))
      return binary(copy.operator, native([copy.left, copy.right], this.compare), constant(0));
    if (copy.kind !== 'math') return copy;
    const { apply } = MATH_FUNCTIONS[copy.name];
    const offset = STAIRCASES[copy.name];
    if (EXTREMES.has(copy.name))
      return copy.args.reduce((soFar, next) =>
        native([soFar, next], (a, b) => {
          this.compare(a, b);
          return apply(a, b);
        }),
      );
    if (copy.name === 'abs' || copy.name === 'fabs')
      return { ...copy, args: [this.reporting(copy.args[0], (value) => this.compare(value, 0))] };
    if (offset === undefined) return copy;
    return { ...copy, args: [this.reporting(copy.args[0], (value) => this.compareWithStairs(value, offset))] };
  }

  /** Records the stair, and the steps on either side of it so that a level lands on them exactly. */
  private compareWithStairs(value: number, offset: number): void {
    const below = Math.floor(value - offset) + offset;
    this.readings.held(below);
    this.compare(value, below);
    this.compare(value, below + 1);
  }
}

function native(args: Term[], call: (...args: number[]) => number): Term {
  return { kind: 'native', native: { name: 'observed', call, reads: { places: [], transitions: [] } }, args };
}
