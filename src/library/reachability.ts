// What `spn reach` and the library say of a net's markings, by name.

import type { ProgramHost } from '../cspl/host.ts';
import { loadNetSource, type LoadedNet, type NetSource } from '../debugger/loaded-net.ts';
import { replay, type Marking } from '../debugger/marking.ts';
import { ReachabilityAnalyzer, type Overview } from '../debugger/reachability-analyzer.ts';
import { search, transitionIndices, type Goal } from '../debugger/search.ts';
import type { SymbolicFindings } from '../debugger/set-findings.ts';
import { structureFindings } from '../debugger/structure-findings.ts';
import { analyseStructure } from '../engine/structure/structure.ts';
import { ModelError } from '../lang/model-error.ts';
import type { OnProgress } from '../model/report.ts';
import { mergeSettings } from '../solvers/settings.ts';
import type { Reachability, SearchOutcome, Structure } from './net-types.ts';

export async function loadNet(source: NetSource, host?: Partial<ProgramHost>): Promise<LoadedNet> {
  const loaded = await loadNetSource(source, host);
  if ('file' in source) return loaded;
  return { ...loaded, settings: mergeSettings(source.model.analysis, source.overrides).numeric };
}

export function structureOf({ net: { definition } }: LoadedNet): Structure {
  return structureFindings(definition, analyseStructure(definition));
}

/** What is known of all the markings, by either method. Throws why they are not all known, if they are not. */
export function completeFindings(
  { net }: LoadedNet,
  analyzer: ReachabilityAnalyzer,
  { graph, symbolic, unbounded, fault }: Overview,
): SymbolicFindings {
  if (symbolic) return symbolic;
  if (graph) {
    const { nearestClasses: _, ...findings } = graph;
    return { ...findings, deadlock: analyzer.index.wayToDeadlock(), notes: [] };
  }
  const fluid = net.definition.places.find((place) => place.fluid);
  if (fluid)
    throw new ModelError(
      `"${fluid.name}" holds fluid, so the net has no reachability graph. \`spn check\` gives its structure.`,
      { code: 'no-method', element: fluid.name },
    );
  const message = [fault?.message, unbounded?.message].filter(Boolean).join(' ');
  const { message: _, ...details } = fault ?? { message, code: 'limit-exceeded' };
  throw new ModelError(message, details);
}

export async function reachabilityOf(loaded: LoadedNet, onProgress?: OnProgress): Promise<Reachability> {
  const { net, graph: walk } = loaded;
  const analyzer = new ReachabilityAnalyzer(loaded);
  const overview = await analyzer.analyse({ onProgress });
  const { deadlock: trace, mayBeLonger, ...findings } = completeFindings(loaded, analyzer, overview);
  const end = trace && (replay(net, walk.initial, transitionIndices(net, trace)).at(-1)?.marking ?? walk.initial);
  const deadlock = end && { trace, ...(mayBeLonger && { mayBeLonger }), tokens: byName(loaded, end) };
  return { ...findings, deadlock, structure: overview.structure! };
}

/** `condition` is an expression, or the word `deadlock`. */
export async function findMarking(
  loaded: LoadedNet,
  condition: string,
  onProgress?: OnProgress,
): Promise<SearchOutcome> {
  const { net, graph: walk } = loaded;
  const goal: Goal = condition.trim() === 'deadlock' ? { kind: 'deadlock' } : { kind: 'condition', text: condition };
  const { steps, error, markings, mayBeLonger } = await search(loaded, walk.initial, goal, onProgress);
  if (!steps) return { found: false, markings };
  const trace = steps.map(({ transition }) => net.definition.transitions[transition].name);
  const marking = steps.at(-1)?.marking ?? walk.initial;
  const tokens = byName(loaded, marking);
  if (!error) return { found: true, trace, ...(mayBeLonger && { mayBeLonger }), tokens };
  const { message, ...details } = error;
  throw new ModelError(message, { ...details, trace, marking, tokens });
}

function byName({ net }: LoadedNet, marking: Marking): Record<string, number> {
  return Object.fromEntries(net.definition.places.map(({ name }, place) => [name, marking[place]]));
}
