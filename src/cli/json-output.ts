// What each command prints with --json. The published JSON Schemas are generated from these types, and `printJson`
// takes no other, so the two cannot drift apart.

import type { ErrorReport } from '../lang/model-error.ts';
import type { FittedDistributions } from '../library/fit.ts';
import type { Check, Count, Reachability, Structure } from '../library/net-types.ts';
import type { SavedStudy } from '../library/types.ts';
import type { Importance } from '../model/diagram/results.ts';
import type { Report, Result } from '../model/report.ts';
import type { Ranking } from '../report/ranking.ts';
import type { Verdict } from '../study/optimum/verdict.ts';
import type { TargetSolution } from '../study/study-result.ts';

export type RunOutput = Report;

export interface StudyOutput extends Ranking {
  kind: SavedStudy['kind'];
  variables: string[];
  points: {
    /** By the name of each variable. */
    values: Record<string, number>;
    phase?: string;
    results: Result[];
    /** Why there are no results. */
    fault?: string;
    verdict?: Verdict;
  }[];
  solution?: TargetSolution;
  percentiles?: { header: string[]; rows: (string | number | null)[][] };
  /** The position in `points`, from 0, of the best design that meets the limits. */
  best?: number;
  /** The positions of the designs on the Pareto front of the objective and the first limit's measure. */
  front?: number[];
  notes: string[];
}

/** Without a study, the report of one run. */
export type SweepOutput = StudyOutput | Report;
export type MergeOutput = SweepOutput;

export interface GraphOutput extends Omit<Reachability, 'deadlock' | 'structure'> {
  /** The transitions that fire on a way to a dead marking. */
  deadlock?: string[];
  /** Set if that way comes from a decision diagram. Otherwise it is a shortest one. */
  mayBeLonger?: boolean;
  structure?: Structure;
}

/** The graph could not be completed. */
export interface UnexploredOutput extends Pick<Check, 'unbounded' | 'structure'> {
  fault?: ErrorReport;
}

export type FindOutput =
  | { found: true; trace: string[]; mayBeLonger?: boolean; marking: Record<string, number> }
  | { found: false; markings: Count };

export type ReachOutput = GraphOutput | FindOutput | UnexploredOutput;

export type CheckOutput = Omit<Check, 'notes'>;

export interface ConvertOutput {
  output: string;
  /** The files that were written beside it. */
  files: string[];
  notes: string[];
}

export type ImportanceOutput = Importance;

export type FitOutput = FittedDistributions;

export type JsonOutput =
  RunOutput | SweepOutput | ReachOutput | CheckOutput | ConvertOutput | ImportanceOutput | FitOutput;
