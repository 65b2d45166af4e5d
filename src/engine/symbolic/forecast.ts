import type { CompiledNet } from '../net/definition.ts';
import { BudgetError, describeGrowth, formatCount, limitPassed, RAISE_BUDGET, type Budget } from '../reach/budget.ts';
import type { MarkingStore } from '../reach/marking-store.ts';
import { roughly, SymbolicExplorer } from './explorer.ts';
import { EMPTY } from './forest.ts';
import { Declined } from './meter.ts';
import type { ReachableSet } from './reachable-set.ts';

/** An explicit search that ends within this work, a fraction of a second, is left alone. */
const FIRST_STEPS = 2e6;
/** So is one that costs less than stating a large net's rule and invariants, by the place or transition. */
const SETUP_STEPS = 3000;
const SHARE_OF_WORK = 1 / 6;
/** A search for one marking goes on even then, but the diagram is the more likely to end. */
const SHARE_PAST_BUDGET = 4;
const SHARE_OF_MEMORY = 1 / 4;
/** The logarithms that count the markings found so far are rounded. */
const ROUNDING = 1e-3;

/** The budget is not yet used up, but a count of the markings shows that it would be. */
export class TooManyMarkingsError extends BudgetError {}

export interface NetSize {
  markings: bigint;
  tangible: bigint;
  arcs: bigint;
}

/** About what an explicit search has cost, in the steps of a diagram. */
export function explicitSteps({ definition: { places, transitions } }: CompiledNet, store: MarkingStore): number {
  return store.size * (4 + (places.length + transitions.length) / 20);
}

/** Counts the markings on decision diagrams beside an explicit search, with a small share of that search's work. */
export class SizeForecast {
  /** While it is at work. */
  explorer?: SymbolicExplorer;
  /** Once it is complete. */
  set?: ReachableSet;
  /** Once the set is complete, unless the net raises an error in some marking. */
  size?: NetSize;
  /** Whether the invariants are known to bound every place. */
  isBounded = false;
  private readonly net: CompiledNet;
  private readonly budget: Budget;
  private readonly hasImmediates: boolean;
  private isOver = false;
  private magnitude = 0;

  constructor(net: CompiledNet, budget: Budget) {
    this.net = net;
    this.budget = budget;
    this.hasImmediates = net.definition.transitions.some(({ distribution }) => distribution === 'immediate');
  }

  /** To be called as the search's store grows. It changes the net's current marking. */
  keepUp(store: MarkingStore): void {
    const spent = explicitSteps(this.net, store);
    const { places, transitions } = this.net.definition;
    if (this.isOver || spent < FIRST_STEPS + SETUP_STEPS * (places.length + transitions.length)) return;
    try {
      const maxMegabytes = this.budget.maxMegabytes * SHARE_OF_MEMORY;
      const explorer = (this.explorer ??= new SymbolicExplorer(this.net, { maxMegabytes }));
      this.isBounded = explorer.isBounded;
      const share = this.isPastBudget(store) ? SHARE_PAST_BUDGET : SHARE_OF_WORK;
      while (!this.set && explorer.steps < share * spent) {
        this.set = explorer.advance();
        this.magnitude = explorer.magnitude - ROUNDING;
      }
      if (!this.set) return;
      const { set } = this;
      this.size = set.within(explorer.steps + FIRST_STEPS, () => {
        if (set.faulty({ skipAssertion: true }) !== EMPTY) return undefined;
        const arcs = set.firings().reduce((sum, count) => sum + count, 0n);
        return { markings: set.count(), tangible: set.count(set.tangible), arcs };
      });
    } catch (error) {
      if (!(error instanceof Declined)) throw error;
    }
    [this.isOver, this.explorer] = [true, undefined];
  }

  /** Whether the search is sure to pass its budget. With `tangibleOnly`, it keeps no vanishing markings. */
  isPastBudget(store: MarkingStore, tangibleOnly = false): boolean {
    return this.limitPassed(store, tangibleOnly) !== undefined;
  }

  /** The error for a search that `isPastBudget`. */
  overrun(store: MarkingStore, tangibleOnly = false): TooManyMarkingsError {
    const { size } = this;
    const isSome = tangibleOnly && this.hasImmediates;
    const count = size ? formatCount(isSome ? size.tangible : size.markings) : `over ${roughly(this.magnitude)}`;
    const fact = `the net has ${count} ${isSome ? 'tangible ' : ''}markings`;
    const growth = size || this.isBounded ? undefined : describeGrowth(this.net.definition, store);
    const remedy = growth ? `${growth.cause} Bound the net, simulate it` : 'Simulate it, make it smaller';
    return new TooManyMarkingsError(
      `Exploration would pass the budget of ${this.limitPassed(store, tangibleOnly)}: ${fact}. ${remedy}, or ${RAISE_BUDGET}.`,
      { element: growth?.element },
    );
  }

  private limitPassed(store: MarkingStore, tangibleOnly: boolean): string | undefined {
    const { size, budget } = this;
    if (tangibleOnly && this.hasImmediates) return limitPassed(budget, store, Number(size?.tangible ?? 0), 0);
    return limitPassed(budget, store, Number(size?.markings ?? 10 ** this.magnitude), Number(size?.arcs ?? 0));
  }
}
