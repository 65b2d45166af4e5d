import type { CompiledNet } from '../engine/net/definition.ts';
import { budgetOf } from '../engine/reach/budget.ts';
import { Explorer, type ExploreOptions } from '../engine/reach/explore.ts';
import type { Graph } from '../engine/reach/graph.ts';
import { findWitness, type Witness } from '../engine/structure/unbounded.ts';
import { SizeForecast, TooManyMarkingsError } from '../engine/symbolic/forecast.ts';
import { ModelError } from '../lang/model-error.ts';
import { finishInSlices } from './yielding.ts';

/** About so many markings are explored first, which takes a fraction of a second. */
const FIRST_MARKINGS = 30_000;
/** A net of many copies finds thousands of long markings from each one, so it stops at this many counts of tokens. */
const FIRST_TOKEN_COUNTS = 1e8;

interface Exploration {
  /** Incomplete if only the first markings were asked for, the net is proved unbounded, or there is an error. */
  graph: Graph;
  witness?: Witness;
  /** What ended the exploration. */
  error?: ModelError;
  /** What was done towards a diagram, where the budget ended it. */
  forecast?: SizeForecast;
}

interface ExplorationOptions extends ExploreOptions {
  firstOnly?: boolean;
}

/**
 * Explores a net, but gives up at once where its first markings prove it unbounded, or a count shows that it would pass
 * the budget. `bounds` are the structural ones.
 */
export async function exploreUnlessUnbounded(
  net: CompiledNet,
  bounds: readonly number[],
  options: ExplorationOptions = {},
): Promise<Exploration> {
  const explorer = new Explorer(net, options);
  const forecast = new SizeForecast(net, budgetOf(options));
  let witness: Witness | undefined;
  try {
    if (!exploreFirst(explorer, net.tokens.length)) {
      const graph = explorer.graph();
      witness = findWitness(graph, bounds);
      if (options.firstOnly || (witness && !witness.doubt)) return { graph, witness };
      await finishInSlices(explorer, forecast, () => forecast.isPastBudget(explorer.store), options.onProgress);
      if (!explorer.done) throw forecast.overrun(explorer.store);
    }
    return { graph: explorer.graph({ consume: true }) };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const graph = explorer.graph({ consume: true });
    if (!(error instanceof TooManyMarkingsError)) witness ??= findWitness(graph, bounds);
    return { graph, error, witness, forecast };
  }
}

/** Says whether that was all. */
function exploreFirst(explorer: Explorer, places: number): boolean {
  while (explorer.log.rows < FIRST_MARKINGS && explorer.store.size * places < FIRST_TOKEN_COUNTS)
    if (explorer.advance(1)) return true;
  return false;
}
