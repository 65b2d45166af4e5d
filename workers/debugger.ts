import type { ErrorReport } from '../src/lang/model-error.ts';
import type { Model } from '../src/model/schema.ts';
import type { MarkingFacts, MarkingOrder, MarkingRow } from '../src/debugger/marking-index.ts';
import { drawNet } from '../src/debugger/draw-net.ts';
import { graphFileText, type GraphFormat } from '../src/debugger/graph-file.ts';
import { mapGraph, type GraphMap, type MapRequest } from '../src/debugger/graph-map.ts';
import type { Firing, Marking } from '../src/debugger/marking.ts';
import type { GamePosition, GameRun, Move } from '../src/debugger/token-game.ts';
import type { Subgraph } from '../src/debugger/subgraph.ts';
import { search, type Goal, type SearchResult } from '../src/debugger/search.ts';
import {
  summarizeNet,
  DebugSession,
  type MarkingView,
  type NetSummary,
  type ViewRequest,
} from '../src/debugger/session.ts';
import { loadNetSource, type LoadedNet, type NetSource } from '../src/debugger/loaded-net.ts';
import { ReachabilityAnalyzer, type Overview, type ProbabilityStatus } from '../src/debugger/reachability-analyzer.ts';
import type { SymbolicFindings } from '../src/debugger/set-findings.ts';
import { keepMessagesFromElk } from './browser.ts';
import { unlessInputNeeded, type InputRequest } from './input.ts';
import type { ProgressReporter } from './progress.ts';
import { serve } from './serve.ts';

keepMessagesFromElk();

let loaded: LoadedNet;
let session: DebugSession;
let analyzer: ReachabilityAnalyzer;

const service = ({ onProgress }: ProgressReporter) => ({
  open: (source: NetSource): Promise<NetSummary | InputRequest> =>
    unlessInputNeeded(async (input) => {
      loaded = await loadNetSource(source, { input });
      session = new DebugSession(loaded, crypto.getRandomValues(new Uint32Array(1))[0]);
      analyzer = new ReachabilityAnalyzer(loaded);
      return summarizeNet(loaded.net.definition);
    }),

  async draw(): Promise<Model> {
    const { layOut } = await import('../src/formats/layout/index.ts');
    return layOut(drawNet(loaded.net.definition));
  },

  view: (request: ViewRequest): MarkingView => session.view(request),
  wholeGraph: (hideVanishing: boolean): Subgraph | undefined => session.wholeGraph(hideVanishing),
  move: (from: GamePosition, timed: boolean): Move | undefined => session.game.move(from, timed),
  settle: (from: GamePosition, timed: boolean): GamePosition[] => session.game.settle(from, timed),
  fire: (from: GamePosition, transitions: number[]): GamePosition[] => session.game.fire(from, transitions),
  successor: (marking: Marking, transition: number): Marking => session.successor(marking, transition),
  replay: (names: string[]): Firing[] => session.replay(names),
  stepsTo: (error: ErrorReport): Firing[] | undefined => session.stepsTo(error),

  runUntil: (from: GamePosition, condition: string, timed: boolean): Promise<GameRun> =>
    session.game.runUntil(from, condition, timed, onProgress),
  search: (from: Marking, goal: Goal): Promise<SearchResult> => search(loaded, from, goal, onProgress),
  analyse: (firstOnly: boolean): Promise<Overview> => analyzer.analyse({ firstOnly, pastAssertion: true, onProgress }),
  count: (): Promise<SymbolicFindings | undefined> => analyzer.countQuickly(),
  solve: (): Promise<ProbabilityStatus> => analyzer.solve(onProgress),

  facts: (markings: Marking[]): (MarkingFacts | undefined)[] =>
    markings.map((marking) => analyzer.index.factsOf(marking)),
  map: (request: MapRequest): GraphMap => mapGraph(loaded, analyzer.index, request),
  markingAt: (index: number): Marking => analyzer.index.rowAt(index).marking,
  rows: (ordering: MarkingOrder, offset: number, count: number): MarkingRow[] =>
    analyzer.index.rows(ordering, offset, count),
  graphFile: (format: GraphFormat): Blob =>
    new Blob(Array.from(graphFileText(analyzer.index, format), (text) => new Blob([text]))),
});

export type DebugService = ReturnType<typeof service>;

serve(service);
