import { InapplicableError } from '../engine/markov/applicability.ts';
import type { NetDefinition } from '../engine/net/definition.ts';
import type { Term } from '../engine/net/term.ts';
import type { Query } from '../engine/query.ts';
import type { UnitResult, WorkUnit } from '../engine/simulate/runner.ts';
import type { WorkAllowance } from '../engine/work-allowance.ts';
import type { Evidence, OnProgress, Report, Result } from '../model/report.ts';
import type { AnalysisSettings } from '../model/schema.ts';
import type { Lumping } from './lumping.ts';
import type { Reuse } from './solution-cache.ts';

/** A net and how it is to be solved. A drawing and a program both become this. */
export interface Problem {
  definition: NetDefinition;
  settings: AnalysisSettings;
  /** Starts in proportion to this weight, as `settings.start` describes, and not in the initial marking. */
  startWeight?: Term;
  /** The indices of the parameters by which answers are to be differentiated. */
  derivativesBy?: number[];
  /** By parameter index, where the times of the queries grow with a parameter: their derivative, divided by the time. */
  timeGrowth?: number[];
  /** The caller has asked for a number of runs, so general clocks are simulated in automatic mode. */
  asksForRuns?: boolean;
  /** No query, and no starting weight, may tell the copies of its subnets apart. */
  lumping?: Lumping;
  /** Whether its independent parts may be solved apart. A program needs the whole chain, for SPNP's files. */
  mayDecompose?: boolean;
}

export interface Answer extends Evidence, Pick<Result, 'value' | 'interval' | 'isErrorBound' | 'derivatives'> {
  /** With the mean tokens of a place: the probability of each number of tokens. */
  distribution?: number[];
}

export type SolverSummary = Pick<
  Report,
  | 'engine'
  | 'tangible'
  | 'lumped'
  | 'parts'
  | 'vanishing'
  | 'arcs'
  | 'confidence'
  | 'events'
  | 'omitted'
  | 'closedClasses'
>;

export interface Answers {
  /** In the order of the queries. A solver may leave out a standard measure that is too costly or that it cannot observe. */
  answers: (Answer | undefined)[];
  notes: string[];
  summary: SolverSummary;
  /** The queries that it found it could not answer, each with the reason. They go to the next solver. */
  declined?: ReadonlyMap<Query, string>;
}

/** By query: how many times too wide its interval is for the formulas that read it, where it is so. */
export type Shortfalls = (soFar: Answers) => (number | undefined)[];

/** Threads that hold the same problem and queries. */
export interface SimulationWorkers {
  size: number;
  run(unit: WorkUnit): Promise<UnitResult>;
}

export interface SolveOptions {
  onProgress?: OnProgress;
  reuse?: Reuse;
  allowance?: WorkAllowance;
}

/** A solver that has taken up one problem. */
export interface PreparedSolver {
  /** The states of the net's whole chain, if the solver knows that without building it. */
  wholeStates?: number;
  /** What it knows of the net, whatever has been asked. */
  readonly summary?: SolverSummary;
  /** Works on this thread and without a pause, as a program that waits for a value needs. */
  solve(queries: Query[]): Answers;
  /** The same answers, for a solver that can use other threads or report what it has so far. */
  solveAsync?(
    queries: Query[],
    workers?: SimulationWorkers,
    onPartial?: (soFar: Answers) => void,
    shortfalls?: Shortfalls,
  ): Promise<Answers>;
}

/** A refusal that needs no mention, since the next solver does as well. */
export class NotNeededError extends InapplicableError {
  constructor() {
    super('');
  }
}

/** It may explore the net, and throws `InapplicableError` if the markings show that the method does not apply. */
export type PrepareSolver = (problem: Problem, options: SolveOptions) => PreparedSolver;

/** One way of answering queries. Its engine is loaded only when it has been chosen. */
export interface Solver {
  engine: Report['engine'];
  /** If it is false, the solver is passed over without a word. */
  suits?(problem: Problem): boolean;
  /** For each query, a sentence that says why the solver cannot answer it, or undefined. It computes nothing. */
  whyNot(problem: Problem): (query: Query) => string | undefined;
  load(): Promise<PrepareSolver>;
}
