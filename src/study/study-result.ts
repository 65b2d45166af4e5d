import type { FaultReport } from '../lang/fault.ts';
import type { Result } from '../model/report.ts';
import type { Study } from '../model/study-schema.ts';
import type { RunContext, RunRequest } from './request.ts';

export interface StudyRequest<Kind extends Study = Study> extends RunRequest {
  study: Kind;
}

export interface StudyContext extends RunContext {
  /** Called with points as they finish, in any order. */
  onPoints?: (points: Point[]) => void;
}

/** The measures at one setting of a study's variables. A mission's one variable is time. */
export interface Point {
  index: number;
  values: number[];
  /** Of a mission: the phase's name. */
  phase?: string;
  results: Result[];
  notes: string[];
  /** Why there are no results. */
  fault?: FaultReport;
}

/** What a target search found. */
export interface Solution {
  /** Absent when the target is not met in the range. */
  value?: number;
  /** In a sentence. */
  message: string;
}

/** Plain data, so that it can cross threads and be saved. */
export interface StudyResult {
  study: Study;
  /** In order of index. Fewer than `total` if the study was stopped or is still running. */
  points: Point[];
  /** Absent when it is not known beforehand. */
  total?: number;
  solution?: Solution;
}

/** The points' notes, each once. */
export function notesOf({ points }: StudyResult): string[] {
  return [...new Set(points.flatMap((point) => point.notes))];
}
