import type { CompiledNet } from '../engine/net/definition.ts';
import { budgetOf } from '../engine/reach/budget.ts';
import { Explorer, type ExploreOptions } from '../engine/reach/explore.ts';
import type { Graph } from '../engine/reach/graph.ts';
import { findWitness, type Witness } from '../engine/structure/unbounded.ts';
import { SizeForecast } from '../engine/symbolic/forecast.ts';
import type { ReachableSet } from '../engine/symbolic/reachable-set.ts';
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
  /** The diagram of a net that passes the budget, if that is already complete. */
  set?: ReachableSet;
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
  let witness: Witness | undefined;
  try {
    if (!exploreFirst(explorer, net.tokens.length)) {
      const graph = explorer.graph();
      witness = findWitness(graph, bounds);
      if (options.firstOnly || (witness && !witness.doubt)) return { graph, witness };
      const forecast = new SizeForecast(net, budgetOf(options));
      await finishInSlices(explorer, forecast, () => forecast.isPastBudget(explorer.store), options.onProgress);
      const error = explorer.done ? undefined : forecast.overrun(explorer.store);
      if (error) return { graph: explorer.graph({ consume: true }), witness, error, set: forecast.set };
    }
    return { graph: explorer.graph({ consume: true }) };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const graph = explorer.graph({ consume: true });
    return { graph, error, witness: witness ?? findWitness(graph, bounds) };
  }
}

/** Says whether that was all. */
function exploreFirst(explorer: Explorer, places: number): boolean {
  while (explorer.log.rows < FIRST_MARKINGS && explorer.store.size * places < FIRST_TOKEN_COUNTS)
    if (explorer.advance(1)) return true;
  return false;
}
