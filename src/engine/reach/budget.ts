import { ModelError, type ErrorDetails } from '../../lang/model-error.ts';
import { DEFAULT_BUDGET } from '../../model/schema.ts';
import type { NetDefinition } from '../net/definition.ts';
import type { MarkingStore } from './marking-store.ts';

const BYTES_PER_ARC = 5;
// Its hash slots, its row, and its share of a solver's vectors.
const BYTES_PER_MARKING_BESIDE_KEY = 60;
const PLACES_NAMED = 8;

export interface Budget {
  maxMarkings: number;
  maxMegabytes: number;
}

export function budgetOf(given: Partial<Budget>): Budget {
  const { maxMarkings = DEFAULT_BUDGET.maxMarkings, maxMegabytes = DEFAULT_BUDGET.maxMegabytes } = given;
  return { maxMarkings, maxMegabytes };
}

export class BudgetError extends ModelError {
  constructor(message: string, details?: ErrorDetails) {
    super(message, { code: 'limit-exceeded', ...details });
  }
}

export const RAISE_BUDGET = 'raise the budget (in the analysis settings, or with --max-markings and --max-memory)';

type Packing = Pick<MarkingStore, 'layout'>;

/** The memory for so many markings like those of the store. */
export function bytesOf(store: Packing, markings: number, arcs: number): number {
  return arcs * BYTES_PER_ARC + markings * (4 * store.layout.words + BYTES_PER_MARKING_BESIDE_KEY);
}

/** In words, the limit that so many markings and arcs pass, if any. */
export function limitPassed(budget: Budget, store: Packing, markings: number, arcs: number): string | undefined {
  if (markings > budget.maxMarkings) return `${formatCount(budget.maxMarkings)} markings`;
  if (bytesOf(store, markings, arcs) > budget.maxMegabytes * 1e6) return `${formatCount(budget.maxMegabytes)} MB`;
  return undefined;
}

/** No budget would be enough. */
export class UnboundedError extends BudgetError {}

export function checkBudget(definition: NetDefinition, store: MarkingStore, arcs: number, budget: Budget): void {
  const limit = limitPassed(budget, store, store.size, arcs);
  if (!limit) return;
  const size = store.size > budget.maxMarkings ? '' : `, with ${formatCount(store.size)} markings`;
  const { cause, element } = describeGrowth(definition, store);
  const remedy = `Bound the net, simulate it, or ${RAISE_BUDGET}.`;
  throw new BudgetError(`Exploration stopped at the budget of ${limit}${size}. ${cause} ${remedy}`, { element });
}

/** A sentence on whether the search looks endless, and the place that grows the most. */
export function describeGrowth({ places }: NetDefinition, store: MarkingStore): { cause: string; element?: string } {
  const growing = growingPlaces(store);
  const named = growing
    .slice(0, PLACES_NAMED)
    .map(({ place, tokens }) => `"${places[place].name}" (${formatCount(tokens)} tokens so far)`);
  const exceedsStart = growing[0]?.tokens > places.reduce((total, { initial }) => total + initial, 0);
  const cause =
    growing.length === 0
      ? 'No place is still growing, so the net may be bounded but large.'
      : `The net may be ${exceedsStart ? 'unbounded' : 'bounded but large'}: ${named.join(', ')} ${growing.length === 1 ? 'keeps' : 'keep'} growing.`;
  return { cause, element: places[growing[0]?.place]?.name };
}

/** The places that hold more tokens somewhere than anywhere in the first tenth of a breadth-first search. */
function growingPlaces(store: MarkingStore): { place: number; tokens: number }[] {
  const early = store.mostTokens(Math.ceil(store.size / 10));
  return store
    .mostTokens()
    .map((tokens, place) => ({ place, tokens }))
    .filter(({ place, tokens }) => tokens > Math.max(1, early[place]))
    .sort((a, b) => b.tokens - a.tokens);
}

/** Past 2^53 it is a string of digits, which JSON keeps exact. */
export type Count = number | string;

export const toCount = (count: bigint): Count => (count > Number.MAX_SAFE_INTEGER ? String(count) : Number(count));

/** Groups digits in threes. `toLocaleString` would load locale data, which costs more than a small solve. */
export function formatCount(count: Count | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
