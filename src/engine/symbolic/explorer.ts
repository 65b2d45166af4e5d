// Builds the reachable set under several orders of the places in turn, with more work in each round. A score cannot
// tell a good order for certain, but the markings that each has found so far can, so those ahead get the most.
import type { OnProgress } from '../../model/report.ts';
import type { CompiledNet } from '../net/definition.ts';
import { budgetOf, formatCount } from '../reach/budget.ts';
import { Events } from './events.ts';
import { EMPTY } from './forest.ts';
import { DomainTooLarge } from './levels.ts';
import { asDeclined, Declined, Meter } from './meter.ts';
import { OrderCandidates } from './order/candidates.ts';
import { shapeOf, type NetShape } from './order/net-shape.ts';
import { ReachableSet, type DiagramOptions } from './reachable-set.ts';
import { RuleTerms } from './rule-terms.ts';
import { Saturation } from './saturation.ts';

/** What the leading order gets in the first round. */
const FIRST_STEPS = 3e5;
const GROWTH = 2;
/** Each is tried both ways up. */
const NEW_ORDERS = 2;
const MOST_KEPT = 8;

export const NO_SMALL_DIAGRAM = 'no order of the places that was tried gives a small diagram';

export interface SymbolicOptions extends DiagramOptions {
  /** The places from the root down, in place of the automatic order. */
  order?: readonly number[];
}

interface Attempt {
  order: readonly number[];
  meter: Meter;
  saturation?: Saturation;
  magnitude: number;
}

/** Throws `Declined` if about so many steps do not find the set, or if the net raises an error in one of its markings. */
export function buildReachableSet(net: CompiledNet, mostSteps: number, options?: SymbolicOptions): ReachableSet {
  const explorer = new SymbolicExplorer(net, options);
  while (explorer.steps < mostSteps) {
    const set = explorer.advance(mostSteps - explorer.steps);
    if (!set) continue;
    if (set.within(mostSteps, () => set.faulty()) === EMPTY) return set;
    throw new Declined('a reachable marking has an error');
  }
  throw new Declined(NO_SMALL_DIAGRAM);
}

/** Its constructor and `advance` throw `Declined` when there is no hope. */
export class SymbolicExplorer {
  /** The work so far, under all orders. */
  steps = 0;
  /** The decimal logarithm of a number of markings that are known to be reachable. */
  magnitude = 0;
  private readonly rule: RuleTerms;
  private readonly shape: NetShape;
  private onProgress?: OnProgress;
  private mostBytes = 0;
  private readonly candidates?: OrderCandidates;
  private attempts: Attempt[] = [];
  /** What is left of this round. */
  private turns: { attempt: Attempt; steps: number }[] = [];
  private round = 0;
  /** Why the last order was given up. */
  private failure?: Declined;

  constructor(net: CompiledNet, options: SymbolicOptions = {}) {
    this.adopt(options);
    try {
      this.rule = new RuleTerms(net);
      this.shape = shapeOf(this.rule);
    } catch (error) {
      throw asDeclined(error);
    }
    if (options.order) this.attempts.push(this.attemptWith(options.order));
    else this.candidates = new OrderCandidates(this.shape);
  }

  /** Sets the budget of memory for the work to come, and who hears of its progress. */
  adopt(options: DiagramOptions): void {
    this.mostBytes = budgetOf(options).maxMegabytes * 1e6;
    this.onProgress = options.onProgress;
  }

  /** Whether the invariants and inhibitor arcs prove that. */
  get isBounded(): boolean {
    return !this.shape.bounds.includes(Infinity);
  }

  /** Gives one order its turn, of no more than `mostSteps`. Gives the set if that completes it, with no limit on work. */
  advance(mostSteps = Infinity): ReachableSet | undefined {
    if (this.turns.length === 0) this.planRound();
    const { attempt, steps } = this.turns.shift()!;
    const { meter } = attempt;
    const before = meter.steps;
    this.makeRoomFor(attempt);
    this.rule.net.attach();
    try {
      attempt.saturation ??= new Saturation(new Events(this.rule, attempt.order, this.shape.bounds, meter), meter);
      meter.grant(Math.min(steps, mostSteps));
      if (attempt.saturation.advance()) {
        [this.attempts, meter.mostBytes] = [[], this.mostBytes];
        meter.grant(Infinity);
        return new ReachableSet(attempt.saturation);
      }
      attempt.magnitude = attempt.saturation.magnitudeSoFar();
      this.magnitude = Math.max(this.magnitude, attempt.magnitude);
    } catch (error) {
      this.failure = asDeclined(error);
      if (error instanceof DomainTooLarge) throw error;
      this.drop(attempt);
    } finally {
      this.steps += meter.steps - before;
    }
    return undefined;
  }

  private planRound(): void {
    const steps = FIRST_STEPS * GROWTH ** this.round++;
    const ranked = this.attempts.sort((a, b) => b.magnitude - a.magnitude).slice(0, MOST_KEPT);
    if (this.failure && ranked.length === 0) throw this.failure;
    const orders = this.candidates?.next(NEW_ORDERS) ?? [];
    this.steps += this.candidates?.stepsPerRound ?? 0;
    const fresh = [...orders, ...orders.map((order) => order.toReversed())].map((order) => this.attemptWith(order));
    this.attempts = [...ranked, ...fresh];
    this.turns = [
      ...ranked.map((attempt, rank) => ({ attempt, steps: steps / (rank + 1) ** 1.75 })),
      ...fresh.map((attempt) => ({ attempt, steps: Math.max(FIRST_STEPS, steps / 16) })),
    ];
  }

  private attemptWith(order: readonly number[]): Attempt {
    const report = (): void =>
      this.onProgress?.({
        stage: 'Building a decision diagram',
        detail: this.magnitude > 0 ? `over ${roughly(this.magnitude)} markings` : 'the first markings',
      });
    return { order, meter: new Meter(this.mostBytes, report), magnitude: 0 };
  }

  /** Gives up the orders that are furthest behind, until this one could triple its memory. */
  private makeRoomFor(attempt: Attempt): void {
    const others = this.attempts.filter((other) => other !== attempt).sort((a, b) => b.magnitude - a.magnitude);
    let free = others.reduce((left, { meter }) => left - meter.bytes, this.mostBytes);
    while (free < 3 * attempt.meter.bytes && others.at(-1) && others.at(-1)!.magnitude <= attempt.magnitude) {
      free += others.at(-1)!.meter.bytes;
      this.drop(others.pop()!);
    }
    attempt.meter.mostBytes = free;
  }

  private drop(attempt: Attempt): void {
    this.attempts = this.attempts.filter((other) => other !== attempt);
    this.turns = this.turns.filter((turn) => turn.attempt !== attempt);
  }
}

/** The number with this decimal logarithm, rounded down to two digits. */
export function roughly(magnitude: number): string {
  const exponent = Math.floor(magnitude);
  if (exponent < 12)
    return formatCount(Math.floor(Math.floor(10 ** (magnitude - exponent + 1)) * 10 ** (exponent - 1)));
  return `${(Math.floor(10 ** (magnitude - exponent + 1)) / 10).toFixed(1)}e${exponent}`;
}
