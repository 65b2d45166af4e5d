import type { MeasureKind } from './measure-kinds.ts';

export type StandardMeasure = 'mean' | 'nonempty' | 'enabled' | 'throughput';

/** The largest relative error with which an approximation counts as an answer. */
export const APPROXIMATE_ERROR = 1e-3;

/** How a number was found, and how far to trust it. */
export interface Evidence {
  method: string;
  /**
   * `stopped`: a simulation ended before it was settled, at the user's word or because it did not wait for it.
   * `unobserved`: never seen to vary. If it was always 0, the interval is an upper bound.
   */
  status: 'converged' | 'notConverged' | 'stopped' | 'unobserved' | 'infinite';
  /** It has converged to `APPROXIMATE_ERROR`, or to a negligible `absoluteError`, but not to the precision. */
  isApproximate?: true;
  /** Sweeps or steps; replications, batches or cycles in a simulation. */
  iterations?: number;
  /** The estimated relative error. In a simulation, the interval's relative half-width. */
  error?: number;
  /** Of a value so small that only this bound on its error holds, and not the relative one. */
  absoluteError?: number;
  /** Why the value is infinite, or why the method changed. */
  note?: string;
}

/** Results with one label and several times are a curve. */
export interface Result extends Evidence {
  /** Standard measures are labelled mean(p), nonempty(p), enabled(t) and throughput(t). */
  label: string;
  kind: MeasureKind;
  /** Null in steady state, and for measures that have no time. */
  time: number | null;
  value: number;
  /**
   * Of a standard measure: which one, and the drawn name of its place or transition. In a subnet, it is either the total
   * over this many `copies`, or that of the one `copy` with these indices, which `analysis.byCopy` asks for. Colours
   * and bindings count as copies, and the measure of one has its `colours` too.
   */
  standard?: { measure: StandardMeasure; element: string; copies?: number; copy?: number[]; colours?: string[] };
  interval?: [number, number];
  /** The result is numeric. Its interval spans its error, and is no confidence interval. */
  isErrorBound?: true;
  derivatives?: Record<string, number>;
  unit?: string;
}

/** The status that is shown. Programs know no status of an approximation, since they test for `converged`. */
export type Verdict = Evidence['status'] | 'approximate';

export function verdictOf({ status, isApproximate }: Evidence): Verdict {
  return status === 'converged' && isApproximate ? 'approximate' : status;
}

/** The digits of a result that are worth printing, of at most `most`. An approximation keeps one doubtful digit. */
export function digitsOf({ isApproximate, error }: Evidence, most: number): number {
  return isApproximate && error ? Math.max(1, Math.min(most, Math.ceil(-Math.log10(error)))) : most;
}

/** Whether the result is of a reward that a simulation saw at one value alone, which is not 0. */
export function neverVaried({ status, value }: Evidence & { value?: number }): boolean {
  return status === 'unobserved' && Boolean(value);
}

/** The mean over the copies, of a result that is their total. */
export function valuePerCopy({ value, standard }: Result): number {
  return value / (standard?.copies || 1);
}

export interface TokenDistribution {
  place: string;
  time: number | null;
  /** By the number of tokens. Of a place in a subnet, by the total over its copies. */
  probabilities: number[];
}

/** Given if the net ends in a deadlock, or in one of several closed classes of markings. */
export interface ClosedClasses {
  /** Null for the long run. A run with no long-run measure tells only of the deadlocks reached by its last time. */
  time: number | null;
  count: number;
  /** The chance of ending in a marking in which nothing can fire. */
  deadlock: number;
  /** It is also among the notes. */
  message: string;
  /** The likeliest deadlock, or else a marking of the likeliest class: tokens by place index, and the way there. */
  marking: number[];
  trace?: string[];
}

/** A measure that was asked for and has no result. */
export interface OmittedMeasure {
  label: string;
  reason: string;
}

/** What a run gives. Plain data, so that it can cross threads and be saved. */
export interface Report {
  engine: 'numeric' | 'simulation';
  /** The states that were solved, after any lumping. */
  tangible?: number;
  /** The subnets whose copies were lumped, and the tangible markings that the states stand for: past 2^53, as digits. */
  lumped?: { subnets: string[]; markings: number | string };
  /** The independent parts that were solved apart, and the states of the smallest and of the largest. */
  parts?: { count: number; leastStates: number; mostStates: number };
  vanishing?: number;
  /** Of the Markov chain. */
  arcs?: number;
  /** Of a simulation's intervals. */
  confidence?: number;
  events?: number;
  parameters: Record<string, number>;
  results: Result[];
  omitted?: OmittedMeasure[];
  closedClasses?: ClosedClasses;
  distributions: TokenDistribution[];
  /** Warnings and remarks, each a sentence. */
  notes: string[];
  /** The files that a CSPL program wrote, when its folder is in memory. */
  files?: { name: string; text: string }[];
  exitCode?: number;
  /** Of a composed model's cycles. `values` are by iteration, then by parameter. */
  fixedPoints?: { parameters: string[]; values: number[][]; changes: number[]; converged: boolean }[];
  seconds: number;
}

export interface Progress {
  /** For example "Exploring". */
  stage: string;
  /** For example "1,200,000 markings". */
  detail: string;
  /** From 0 to 1, when the end is in sight. */
  fraction?: number;
  /** Sentences on what lies ahead, such as how many markings there are. They hold for the rest of the run. */
  notice?: string;
}

/** Engines may call this often; whoever passes it on to a screen or another thread thins the calls out. */
export type OnProgress = (progress: Progress) => void;
