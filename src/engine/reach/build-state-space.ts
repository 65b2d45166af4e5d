import { ModelError } from '../../lang/model-error.ts';
import type { OnProgress } from '../../model/report.ts';
import type { NumericSettings } from '../../model/schema.ts';
import type { CompiledNet } from '../net/definition.ts';
import { TooManyMarkingsError } from '../symbolic/forecast.ts';
import { BudgetError, budgetOf, formatCount, UnboundedError, type Budget } from './budget.ts';
import { VanishingElimination, numberTangible } from './vanishing-elimination.ts';
import { exploreGraph, Explorer } from './explore.ts';
import type { Graph } from './graph.ts';
import { OnTheFlyExplorer } from './on-the-fly.ts';
import { watchSize } from './size-watch.ts';
import { StateSpace, type SpaceParts } from './state-space.ts';
import type { Symmetry } from './symmetry.ts';
import { watchForUnboundedness, type Watch } from './unbounded-watch.ts';

// Up to this many arcs, a graph with no vanishing markings is kept too, for derivatives and new rates.
const ARCS_ALWAYS_KEPT = 400_000;

interface StateSpaceOptions extends Partial<Budget & Pick<NumericSettings, 'elimination' | 'restartRate'>> {
  onProgress?: OnProgress;
  /** No proof to the contrary is then sought, and no count. Both would trust what the net's native functions claim to read. */
  isBounded?: boolean;
  symmetry?: Symmetry;
}

type Common = Pick<SpaceParts, 'net' | 'budget' | 'restartRate' | 'zeroRate' | 'symmetry'>;

/**
 * Explores a net and eliminates its vanishing markings. `auto` does that after the graph, which is faster, and starts
 * again on the fly if it was vanishing markings that used up the budget. `never` keeps the graph as `afterGraph` does.
 */
export function buildStateSpace(net: CompiledNet, options: StateSpaceOptions = {}): StateSpace {
  const { elimination = 'auto', restartRate = 0, symmetry, isBounded } = options;
  const common: Common = { net, restartRate, symmetry, budget: budgetOf(options) };
  // A diagram counts ordinary markings, which say little of how many classes of them there are.
  const size = isBounded || symmetry ? undefined : watchSize(net, common.budget, options.onProgress);
  const { onProgress } = size ?? options;
  const watch = (): Watch => {
    const watches = [isBounded ? undefined : watchForUnboundedness(net), size?.watch];
    return (store) => watches.forEach((one) => one?.(store));
  };
  const hasImmediates = net.definition.transitions.some(({ distribution }) => distribution === 'immediate');
  if (elimination === 'onTheFly' && hasImmediates) return onTheFly(common, watch(), onProgress);

  const explorer = new Explorer(net, { ...common.budget, onProgress, symmetry });
  try {
    explorer.finish(watch());
  } catch (error) {
    if (error instanceof UnboundedError || error instanceof TooManyMarkingsError) throw error;
    const mostlyVanishing = explorer.vanishingCount > explorer.log.rows / 2;
    if (error instanceof BudgetError && elimination === 'auto' && mostlyVanishing)
      return onTheFly(common, watch(), onProgress);
    throw error;
  }
  const { store, log, labels, zeroRate } = explorer;
  onProgress?.({
    stage: 'Building the chain',
    detail: `${formatCount(store.size)} markings, ${formatCount(log.arcs)} arcs`,
  });
  if (log.arcs <= ARCS_ALWAYS_KEPT || explorer.vanishingCount > 0 || restartRate > 0)
    return spaceOfGraph(explorer.graph({ consume: true }), { ...common, zeroRate });

  store.dropIndex();
  const chain = log.toChain(labels.values.subarray(0, labels.size));
  const initial = new Float64Array(chain.size).fill(1, 0, 1);
  const dead = Uint32Array.from(explorer.dead);
  return new StateSpace({ ...common, zeroRate, chain, initial, dead, markings: store, initialIsVanishing: false });
}

export function spaceOfGraph(graph: Graph, common: Common): StateSpace {
  const { net, markings } = graph;
  const elimination = new VanishingElimination(graph, numberTangible(graph), common.restartRate);
  const loop = elimination.order.loops.at(0);
  if (loop) markings.read(loop.members[0], net.tokens);
  const vanishingLoop = loop && Array.from(net.tokens);
  const tangible = elimination.eliminate();
  const initialIsVanishing = graph.vanishing[0] === 1;
  return new StateSpace({ ...common, ...tangible, markings, elimination, vanishingLoop, initialIsVanishing });
}

function onTheFly(common: Common, watch?: Watch, onProgress?: OnProgress): StateSpace {
  const explorer = new OnTheFlyExplorer(common.net, common.budget, common.restartRate, watch, common.symmetry);
  try {
    const eliminated = explorer.run(onProgress);
    const { store, zeroRate, initialIsVanishing, vanishingLoop } = explorer;
    return new StateSpace({ ...common, ...eliminated, markings: store, zeroRate, initialIsVanishing, vanishingLoop });
  } catch (error) {
    if (error instanceof ModelError && !(error instanceof BudgetError)) throwWithTrace(common);
    throw error;
  }
}

/** The way to an error is known only in the whole graph, so this meets it again there, if the budget allows. */
function throwWithTrace(common: Common): void {
  try {
    spaceOfGraph(exploreGraph(common.net, { ...common.budget, symmetry: common.symmetry }), common);
  } catch (error) {
    if (!(error instanceof BudgetError)) throw error;
  }
}
