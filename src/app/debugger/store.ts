import { useMemo } from 'react';
import { create } from 'zustand';
import { shownNodes, type CopyChoice } from '../../debugger/folding.ts';
import type { GraphMap } from '../../debugger/graph-map.ts';
import type { MarkingFacts } from '../../debugger/marking-index.ts';
import type { GamePosition } from '../../debugger/token-game.ts';
import type { Overview, ProbabilityStatus } from '../../debugger/reachability-analyzer.ts';
import type { MarkingView, NetSummary } from '../../debugger/session.ts';
import type { ErrorReport } from '../../lang/model-error.ts';
import type { Progress } from '../../model/report.ts';
import type { Model } from '../../model/schema.ts';
import type { Tone } from '../ui/index.ts';
import type { GraphView } from './graph/graph-view.ts';

export type DebuggerTab = 'find' | 'watch' | 'summary' | 'structure' | 'markings';

export type GraphScope = 'nearby' | 'whole' | 'classes';
export type Colouring = 'none' | 'probability' | 'condition';

export interface Watch {
  text: string;
  /** Play pauses where it holds. */
  pauses: boolean;
}

/** The result of a search or a run, or the error whose trace the user opened. */
export interface JobOutcome {
  tone: Tone;
  message: string;
  /** Where in the trace a replay starts. The graph lights the path from there to the end. */
  replayFrom?: number;
}

/** Elements of the net by name, each with an optional badge. */
export interface Highlight {
  id: string;
  places?: [name: string, badge?: string][];
  transitions?: [name: string, badge?: string][];
}

/** What belongs to one net, and is reset when another is opened. */
export interface NetState {
  net?: NetSummary;
  /** Why the net could not be opened. */
  error?: ErrorReport;
  /** The input that a program waits for. */
  prompt?: string;
  trace: GamePosition[];
  cursor: number;
  /** The next three fields describe `trace[cursor]`. */
  markingView?: MarkingView;
  graph?: GraphView;
  chosenArc?: number;
  /** The transition that the user asked about. */
  asked?: number;
  firing?: { transition: number; key: number; ms: number };
  /** The fluid levels and the time while a move is animated. */
  frame?: GamePosition;
  playing: boolean;
  overview?: Overview;
  /** Why the first exploration gave no overview. */
  whyUnexplored?: string;
  solved?: ProbabilityStatus;
  /** By the key of a marking. */
  facts: ReadonlyMap<string, MarkingFacts>;
  map?: GraphMap;
  job?: { progress: Progress; stop: () => void };
  outcome?: JobOutcome;
  highlight?: Highlight;
}

export interface DebuggerState extends NetState {
  /** The model itself, or a drawing made of a program's net. */
  drawing?: Model;
  copyChoice: CopyChoice;
  /** Each step shows the copy that fired. */
  followsFirings: boolean;
  tab: DebuggerTab;
  tree: boolean;
  /** Until the user chooses, it goes by the size of the graph. */
  scope?: GraphScope;
  colouring: Colouring;
  colourCondition: string;
  hideVanishing: boolean;
  timed: boolean;
  /** Moves per second. */
  speed: number;
  condition: string;
  fromHere: boolean;
  watches: Watch[];
}

export const NO_NET: { [Key in keyof Required<NetState>]: NetState[Key] } = {
  net: undefined,
  error: undefined,
  prompt: undefined,
  trace: [],
  cursor: 0,
  markingView: undefined,
  graph: undefined,
  chosenArc: undefined,
  asked: undefined,
  firing: undefined,
  frame: undefined,
  playing: false,
  overview: undefined,
  whyUnexplored: undefined,
  solved: undefined,
  facts: new Map(),
  map: undefined,
  job: undefined,
  outcome: undefined,
  highlight: undefined,
};

export const useDebugger = create<DebuggerState>(() => ({
  ...NO_NET,
  copyChoice: new Map(),
  followsFirings: true,
  tab: 'find',
  tree: false,
  colouring: 'none',
  colourCondition: '',
  hideVanishing: false,
  timed: false,
  speed: 2,
  condition: '',
  fromHere: false,
  watches: [],
}));

export const { getState: get, setState: set } = useDebugger;

/** For components that are mounted only while a net is open. */
export function useNet(): NetSummary {
  return useDebugger((state) => state.net as NetSummary);
}

/** The flat places and transitions that the drawing shows. Undefined for a net without subnets, which shows them all. */
export function useShownNodes(): ReturnType<typeof shownNodes> | undefined {
  const { unfolding } = useNet();
  const choice = useDebugger((state) => state.copyChoice);
  return useMemo(() => unfolding && shownNodes(unfolding, choice), [unfolding, choice]);
}
