import { toleranceFor } from '../engine/markov/solver-context.ts';
import { compileNet } from '../engine/net/compile.ts';
import { elementsOf, kindOf, type Query, type RewardKind, type RewardQuery } from '../engine/query.ts';
import { asDeclined } from '../engine/symbolic/meter.ts';
import { StructuredAnalysis } from '../engine/symbolic/solve/analysis.ts';
import { ModelError } from '../lang/model-error.ts';
import { DEFAULT_BUDGET } from '../model/schema.ts';
import { MAX_STATE_PASSES, noDistributionNote } from './markov-chain.ts';
import { judgeCancellation } from './result.ts';
import { NotNeededError } from './solver.ts';
import type { Answer, Answers, PreparedSolver, Problem, SolveOptions, SolverSummary } from './solver.ts';
import { LAST_TIME_ALONE } from './standard-queries.ts';

/** Up to so many times are solved one after another, and so have the standard measures too. */
const MOST_TIMES = 4;
const KINDS: string[] = ['expected', 'cumulative', 'timeAveraged'] satisfies RewardKind[];

/** Wherever the explicit engine can do what it cannot, it throws `NotNeededError`. */
export class StructuredSolver implements PreparedSolver {
  readonly wholeStates: number;
  readonly summary: SolverSummary;
  private readonly analysis: StructuredAnalysis;
  private readonly tolerance: number;
  private readonly notes: string[];

  /** `isForced` takes even a net for which the method does not pay. */
  constructor({ definition, settings: { numeric }, lumping }: Problem, { onProgress }: SolveOptions, isForced = false) {
    this.tolerance = toleranceFor(numeric.precision);
    const context = { settings: numeric, tolerance: this.tolerance, onProgress, note: (): void => {} };
    // The budget of markings is there for exploration, so it holds here only if it has been lowered.
    const mostMarkings = numeric.maxMarkings < DEFAULT_BUDGET.maxMarkings ? numeric.maxMarkings : Infinity;
    try {
      this.analysis = new StructuredAnalysis(compileNet(definition), context, { mostMarkings, isForced });
    } catch (error) {
      if (!(error instanceof ModelError)) asDeclined(error);
      throw new NotNeededError();
    }
    const { states, arcs } = this.analysis.blocks;
    this.notes = [...this.analysis.notes, ...(lumping?.notes ?? [])];
    this.wholeStates = states;
    this.summary = { engine: 'numeric', tangible: states, vanishing: 0, arcs };
  }

  solve(queries: Query[]): Answers {
    const { analysis, summary } = this;
    const declined = new Map<Query, string>();
    for (const query of queries) {
      const reason = this.whyNot(query);
      if (reason) declined.set(query, reason);
    }
    const times = [...new Set(queries.map(({ time }) => time))].sort((a, b) => a - b).filter((time) => time < Infinity);
    const hasLongRun = queries.some(({ time }) => time === Infinity);
    const isInner = ({ time }: Query): boolean => times.length > MOST_TIMES && time < times.at(-1)!;
    const isLeftOut = (query: Query): boolean => isInner(query) && query.kind === 'standard' && !!query.isInnerPoint;
    // The explicit engine gives a curve of standard measures if it is short enough.
    const losesCurves = this.wholeStates * (times.length - 1) <= MAX_STATE_PASSES && queries.some(isLeftOut);
    if (analysis.hasFallback && (declined.size > 0 || losesCurves || (hasLongRun && !analysis.converges)))
      throw new NotNeededError();
    if (declined.size > 0) return { answers: [], notes: [], summary, declined };

    const found = new Map<Query, Answer>();
    const inner = queries.filter((query): query is RewardQuery => isInner(query) && query.kind !== 'standard');
    const rest = queries.filter((query) => !isInner(query) || (query.kind === 'standard' && !isLeftOut(query)));
    const undistributed = new Set<string>();
    try {
      if (inner.length > 0) analysis.curves(inner, times).forEach((one, at) => found.set(inner[at], this.judged(one)));
    } catch (error) {
      // Alone, the measure whose reward has the error is named.
      for (const query of inner) this.answer({ ...query, time: 0 }, undistributed);
      throw error;
    }
    for (const query of rest.sort((a, b) => (a.time === b.time ? 0 : a.time - b.time)))
      found.set(query, this.answer(query, undistributed));
    const notes = [...this.notes];
    if (queries.some(isLeftOut)) notes.push(`On a chain this large, ${LAST_TIME_ALONE}`);
    if (undistributed.size > 0) notes.push(noDistributionNote([...undistributed]));
    return { answers: queries.map((query) => found.get(query)), notes, summary };
  }

  private whyNot(query: Query): string | undefined {
    const kind = kindOf(query);
    if (KINDS.includes(kind) && (kind !== 'cumulative' || query.time < Infinity))
      return this.analysis.whyNotAt(query.time);
    return 'The chain is too large to be stored, and its decision diagram gives only means at a time, up to a time or in the long run.';
  }

  private judged(answer: Answer): Answer {
    return judgeCancellation(answer, Math.sqrt(this.tolerance));
  }

  private answer(query: Query, undistributed: Set<string>): Answer {
    const measures = this.analysis.at(query.time, kindOf(query) as RewardKind);
    try {
      if (query.kind !== 'standard') return this.judged(measures.mean(query.reward));
      const answer = measures.standard(query);
      if (query.measure !== 'mean' || query.isInnerPoint) return answer;
      const distribution = measures.distribution(elementsOf(query));
      if (!distribution) undistributed.add(query.name);
      return { ...answer, distribution: distribution ?? [] };
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      // The explicit engine also gives the firings that lead to the error.
      if (this.analysis.hasFallback) throw new NotNeededError();
      const { label } = query;
      if (!label || error.details.element) throw error;
      throw new ModelError(`Measure "${label}": ${error.message}`, { ...error.details, element: label });
    }
  }
}
