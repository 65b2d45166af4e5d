import type { MarkovAnalysis } from '../engine/markov/analysis.ts';
import type { CompiledNet } from '../engine/net/compiled-net.ts';
import { rerate } from '../engine/reach/rerate.ts';
import type { StateSpace } from '../engine/reach/state-space.ts';
import type { Model } from '../model/schema.ts';

// Holding on to a larger analysis would cost more memory than its reuse saves time.
const MAX_STATES_KEPT = 200_000;

/** The last graph and steady state, for a run of the same net with other parameter values. */
export interface SolutionCache {
  last?: { shape: string; space: StateSpace; warmStart?: Float64Array };
}

export function recall(
  cache: SolutionCache | undefined,
  model: Model,
  net: CompiledNet,
): { space?: StateSpace; warmStart?: Float64Array } {
  const last = cache?.last;
  const space = last && last.shape === shapeOf(model) ? rerate(last.space, net) : undefined;
  return { space, warmStart: space && last?.warmStart };
}

export function remember(cache: SolutionCache | undefined, model: Model, analysis: MarkovAnalysis): void {
  if (!cache) return;
  const { space } = analysis;
  cache.last =
    space.chain.size > MAX_STATES_KEPT ? undefined : { shape: shapeOf(model), space, warmStart: analysis.warmStart() };
}

/** All that decides the graph, apart from the values of parameters. */
function shapeOf({ parameters, places, transitions, arcs, haltWhen, assertion, code, analysis }: Model): string {
  const declared = parameters.map(({ name, integer }) => [name, integer]);
  const drawnOnly = new Set(['position', 'labelOffset', 'points', 'rotation']);
  const parts = [declared, places, transitions, arcs, haltWhen, assertion, code, analysis.numeric];
  return JSON.stringify(parts, (key, value: unknown) => (drawnOnly.has(key) ? undefined : value));
}
