import type { CompiledNet } from '../engine/net/definition.ts';
import type { Term } from '../engine/net/term.ts';
import { BudgetError, toCount, type Budget, type Count } from '../engine/reach/budget.ts';
import { Explorer } from '../engine/reach/explore.ts';
import { traceTo } from '../engine/reach/trace.ts';
import { explicitSteps, SizeForecast } from '../engine/symbolic/forecast.ts';
import { EMPTY } from '../engine/symbolic/forest.ts';
import { Declined } from '../engine/symbolic/meter.ts';
import type { ReachableSet } from '../engine/symbolic/reachable-set.ts';
import { ModelError } from '../lang/model-error.ts';
import type { OnProgress } from '../model/report.ts';
import { errorIn, exploreSymbolically, FEW_STEPS, MOST_STEPS, wayTo, whyNoDiagram } from './symbolic-search.ts';
import { finishInSlices } from './yielding.ts';

/** A breadth-first search has this much work, a second or two, to find a shortest way that a diagram knows of. */
const STEPS_FOR_A_SHORTEST_WAY = 1e7;

interface Way {
  trace?: number[];
  mayBeLonger?: boolean;
  markings: Count;
}

/** From the net's initial marking, by a breadth-first search or by a decision diagram, whichever can tell. */
export async function findWay(
  net: CompiledNet,
  goal: Term | 'dead',
  budget: Budget,
  onProgress?: OnProgress,
): Promise<Way> {
  const forecast = new SizeForecast(net, budget);
  try {
    return await findWayExplicitly(net, goal, budget, forecast, onProgress);
  } catch (error) {
    if (!(error instanceof BudgetError)) throw error;
    try {
      const steps = forecast.isBounded ? MOST_STEPS : FEW_STEPS;
      const set = await exploreSymbolically(net, { ...budget, onProgress }, steps, forecast);
      return set.within(MOST_STEPS, () => findWayIn(net, set, goal));
    } catch (reason) {
      if (!(reason instanceof Declined)) throw reason;
      error.message += ` ${whyNoDiagram(reason)}`;
      throw error;
    }
  }
}

async function findWayExplicitly(
  net: CompiledNet,
  stopWhen: Term | 'dead',
  { maxMarkings, maxMegabytes }: Budget,
  forecast: SizeForecast,
  onProgress?: OnProgress,
): Promise<Way> {
  const explorer = new Explorer(net, { maxMarkings, maxMegabytes, skipAssertion: true, stopWhen });
  let [way, isAsked]: [Way | undefined, boolean] = [undefined, false];
  const isEnough = (): boolean => {
    const { set } = forecast;
    if (set && forecast.size && !isAsked) {
      isAsked = true;
      try {
        way = set.within(FEW_STEPS, () => findWayIn(net, set, stopWhen));
      } catch (reason) {
        if (!(reason instanceof Declined || reason instanceof ModelError)) throw reason;
      }
    }
    const hasTried = explicitSteps(net, explorer.store) > STEPS_FOR_A_SHORTEST_WAY;
    return way !== undefined && (!way.trace || (hasTried && forecast.isPastBudget(explorer.store)));
  };
  await finishInSlices(explorer, forecast, isEnough, onProgress);
  if (way && !explorer.done) return way;
  const { found, store } = explorer;
  return { trace: found < 0 ? undefined : traceTo(explorer.graph({ consume: true }), found), markings: store.size };
}

/** Throws `Declined`, or the error in some marking. */
function findWayIn(net: CompiledNet, set: ReachableSet, goal: Term | 'dead'): Way {
  const { holds, fails } = goal === 'dead' ? { holds: set.dead, fails: EMPTY } : set.where(goal);
  if (fails !== EMPTY) throw errorIn(net, set, fails, () => net.compile(goal as Term)());
  const faulty = set.faulty({ skipAssertion: true });
  if (faulty !== EMPTY) throw errorIn(net, set, faulty, () => undefined);
  const markings = toCount(set.count());
  return holds === EMPTY ? { markings } : { trace: wayTo(net, set, holds), mayBeLonger: true, markings };
}
