import type { MeasureKind } from '../model/measure-kinds.ts';
import type { StandardMeasure } from '../model/report.ts';
import type { Term } from './net/term.ts';

/** A reward at an instant, its integral from 0, or that integral divided by the time. */
export type RewardKind = 'expected' | 'cumulative' | 'timeAveraged';

/**
 * One number that is asked of a net. Drawings, programs, the library and the studies all ask in this form, and every
 * solver answers it. `MEASURE_KINDS` says what each kind means. A program's queries hold pointers to its C functions
 * in place of terms until they reach a solver.
 */
export type Query<Reward = Term> = RewardQuery<Reward> | StandardQuery;

interface QueryBase {
  /** Infinity is the long run, and is also the time of a kind that has none. */
  time: number;
  /** Of its result. An error in its reward names it. */
  label?: string;
  /** A simulation does not wait for it to become precise. */
  incidental?: boolean;
}

/** A first passage. It is an `until` if it fails once the query's `until` holds, or if it has a time `after`. */
export interface Reach {
  kind: 'reach' | 'until';
  level: number;
  /** The level counts only from this time on. */
  after?: number;
  /** Only until the net returns to its first tangible marking, as SPNP's `splitting` means under `VAL_SPLIT`. */
  beforeReturn?: boolean;
  /** The chance of not having reached it. Only the Markov chain solver is asked for that. */
  isComplement?: boolean;
}

export type RewardQuery<Reward = Term> = QueryBase & { reward: Reward; until?: Reward } & (
    Reach | { kind: Exclude<MeasureKind, 'reach' | 'until' | 'derived'>; level?: number }
  );

/**
 * A standard measure of a place or transition. In a subnet it is the sum of the measures of the copies, so `nonempty`
 * and `enabled` are then mean numbers of copies.
 */
export interface StandardQuery extends QueryBase {
  kind: 'standard';
  measure: StandardMeasure;
  /** It is summed over the `count` flat places or transitions from `first` on. There may be none. */
  first: number;
  count: number;
  /** As drawn. */
  name: string;
  /** Of a total over all copies: the index of the drawn place or transition. */
  drawn?: number;
  /** Of the measure of one copy: its indices. */
  copy?: number[];
  /** Of the measure of one colour or binding, which has a `copy` too. */
  colours?: string[];
  over: RewardKind;
  /** It lies before the end of a curve, and a solver may leave it out if the net is large. */
  isInnerPoint?: boolean;
}

/** The flat places or transitions that the measure is summed over. */
export const elementsOf = ({ first, count }: StandardQuery): number[] =>
  Array.from({ length: count }, (_, at) => first + at);

export const hasOwnMeasures = (queries: Query[]): boolean => queries.some(({ kind }) => kind !== 'standard');

/** The kind of the query's result. */
export const kindOf = (query: Query<unknown>): MeasureKind =>
  query.kind === 'standard' ? query.over : query.kind === 'until' ? 'reach' : query.kind;
