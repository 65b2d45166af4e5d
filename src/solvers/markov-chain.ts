// Answers queries from the explicit state space: a CTMC, with phases expanded, or a Markov regenerative process.

import type { MarkovAnalysis, MarkovSolution, NumericEstimate, StandardMeasures } from '../engine/markov/analysis.ts';
import { applicabilityOf, generalClocks, InapplicableError, mayCostTooMuch } from '../engine/markov/applicability.ts';
import { compileNet } from '../engine/net/compile.ts';
import type { NetDefinition } from '../engine/net/definition.ts';
import { NoDerivativeError } from '../engine/net/differentiate.ts';
import { binary, constant } from '../engine/net/term.ts';
import {
  kindOf,
  type Query,
  type Reach,
  type RewardKind,
  type RewardQuery,
  type StandardQuery,
} from '../engine/query.ts';
import { BudgetError, formatCount, toCount } from '../engine/reach/budget.ts';
import { countMarkings } from '../engine/reach/class-sizes.ts';
import { symmetryOf } from '../engine/reach/subnet-symmetry.ts';
import { ModelError } from '../lang/model-error.ts';
import type { ClosedClasses } from '../model/report.ts';
import { judgeCancellation } from './result.ts';
import type { Lumping } from './lumping.ts';
import { recall, remember, type Reuse } from './solution-cache.ts';
import type { Answer, Answers, PreparedSolver, Solver, SolverSummary } from './solver.ts';
import { LAST_TIME_ALONE } from './standard-queries.ts';

// The standard measures take a pass over all states at each time, so a larger curve has them at its end alone.
export const MAX_STATE_PASSES = 2e7;

/** In automatic mode, a net with general clocks and more markings is left to the simulator, which needs no bound. */
const MAX_GENERAL_MARKINGS = 50_000;

/** How each kind is computed. A kind that is missing goes to another solver. */
const METHODS: Partial<Record<Query['kind'], Method>> = {
  expected: atEachTime,
  cumulative: atEachTime,
  timeAveraged: atEachTime,
  accumulated: ({ analysis }, { reward, until }) => [analysis.accumulated(reward, until)],
  holdingTime: ({ analysis, usesEmbeddedChain }, { reward }) => [
    (usesEmbeddedChain ? analysis.embedded() : analysis).holdingTimes(reward).holds,
  ],
  reach: firstPassage,
  until: firstPassage,
};

/** Gives an estimate for each of the rising times, from `solver.analysis` or `solver.solutionAt(time)`. */
type Method = (solver: MarkovChainSolver, query: RewardQuery, times: number[]) => NumericEstimate[];

function atEachTime(solver: MarkovChainSolver, { reward, kind }: RewardQuery, times: number[]): NumericEstimate[] {
  return times.map((time) => solver.solutionAt(time).measure(reward, kind as RewardKind));
}

function firstPassage({ analysis }: MarkovChainSolver, query: RewardQuery, times: number[]): NumericEstimate[] {
  const { reward, level = 1, isComplement, until, after } = query as RewardQuery & Reach;
  return analysis.reach(binary('>=', reward, constant(level)), times, isComplement, until, after);
}

const isPointwise = ({ kind }: Query): boolean => kind === 'standard' || METHODS[kind] === atEachTime;

export const MARKOV_CHAIN = {
  engine: 'numeric',
  whyNot({ definition }) {
    const { obstacle } = applicabilityOf(definition);
    return ({ kind }) => {
      if (kind !== 'standard' && !METHODS[kind]) return `A measure of the kind "${kind}" has no numeric method.`;
      return obstacle;
    };
  },
  async load() {
    const { analyse } = await import('../engine/markov/analysis.ts');
    return (problem, { onProgress, reuse, allowance }) => {
      const { definition, settings, startWeight, derivativesBy = [], timeGrowth, lumping } = problem;
      const net = compileNet(definition);
      const symmetry = lumping?.subnets.length ? symmetryOf(definition.unfolding!, lumping.subnets) : undefined;
      const hasAlternative = settings.engine === 'auto';
      const mayDecline = hasAlternative && mayCostTooMuch(definition, settings.time.trim() !== '');
      const maxMarkings = Math.min(settings.numeric.maxMarkings, mayDecline ? MAX_GENERAL_MARKINGS : Infinity);
      const numeric = { ...settings.numeric, maxMarkings };
      const options = {
        settings: numeric,
        onProgress,
        timeGrowth,
        symmetry,
        hasAlternative,
        allowance,
        ...recall(reuse, net, symmetry),
      };
      let analysis: MarkovAnalysis;
      try {
        analysis = withLumpingNotes(lumping, () => analyse(net, options));
      } catch (error) {
        throw mayDecline ? asRefusal(error, definition, maxMarkings) : error;
      }
      const solver = new MarkovChainSolver(analysis, reuse, lumping?.subnets);
      if (startWeight) analysis.startFrom(startWeight, settings.start.fromSteadyState);
      solver.differentiateBy(derivativesBy);
      return solver;
    };
  },
} satisfies Solver;

/** Exploration ignores the delays, so with several clocks it may meet a fault in a marking that their timing rules out. */
function asRefusal(error: unknown, definition: NetDefinition, maxMarkings: number): unknown {
  if (error instanceof BudgetError)
    return new InapplicableError(
      `The Markov regenerative process would need over ${formatCount(maxMarkings)} markings.`,
    );
  const mayBeRuledOut = error instanceof ModelError && error.details.marking && generalClocks(definition).length > 1;
  return mayBeRuledOut ? new InapplicableError(error.message, { ...error.details, code: 'no-method' }) : error;
}

/** What prevents lumping is also the likely cause of a state space that is too large. */
function withLumpingNotes(
  { notes }: Lumping = { subnets: [], notes: [] },
  analyse: () => MarkovAnalysis,
): MarkovAnalysis {
  try {
    const analysis = analyse();
    analysis.notes.push(...notes);
    return analysis;
  } catch (error) {
    if (error instanceof BudgetError) error.message = [error.message, ...notes].join(' ');
    throw error;
  }
}

export class MarkovChainSolver implements PreparedSolver {
  readonly analysis: MarkovAnalysis;
  /** Whether a holding time also ends in a vanishing marking, as it does in SPNP's DTMC. */
  usesEmbeddedChain = false;
  private readonly reuse?: Reuse;
  private readonly lumped: SolverSummary['lumped'];
  /** It answers the queries at its time, even if the start has been changed since. */
  private solution?: MarkovSolution;
  /** One pass over the states gives all the standard measures of a time. */
  private table?: StandardMeasures & Pick<StandardQuery, 'time' | 'over'>;
  private parameters: number[] = [];
  private closedClasses?: ClosedClasses;
  /** The places whose token distribution was too long to keep. */
  private readonly undistributed = new Set<string>();

  constructor(analysis: MarkovAnalysis, reuse?: Reuse, lumpedSubnets: string[] = []) {
    this.analysis = analysis;
    this.reuse = reuse;
    if (lumpedSubnets.length === 0) return;
    this.lumped = { subnets: lumpedSubnets, markings: toCount(countMarkings(analysis.space)) };
  }

  get summary(): SolverSummary {
    const { chain, vanishing } = this.analysis.space;
    const { closedClasses, lumped } = this;
    const arcs = chain.start[chain.size];
    return {
      engine: 'numeric',
      tangible: chain.size,
      ...(lumped && { lumped }),
      vanishing,
      arcs,
      ...(closedClasses && { closedClasses }),
    };
  }

  differentiateBy(parameters: number[]): void {
    this.parameters = parameters;
    this.table = undefined;
    this.droppingDerivatives(() => {
      this.analysis.differentiateBy(this.parameters);
      this.solution &&= this.analysis.at(this.solution.time);
    });
  }

  solveAt(time: number): MarkovSolution {
    return (this.solution = this.analysis.at(time));
  }

  solutionAt(time: number): MarkovSolution {
    return this.solution?.time === time ? this.solution : this.solveAt(time);
  }

  solve(queries: Query[]): Answers {
    return this.droppingDerivatives(() => this.solveAll(queries));
  }

  /** A parameter that turns out to have no derivative is left out, with a note, and the work is done again. */
  private droppingDerivatives<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof NoDerivativeError) || !this.parameters.includes(error.parameter)) throw error;
      this.analysis.notes.push(error.message);
      this.differentiateBy(this.parameters.filter((parameter) => parameter !== error.parameter));
      return this.droppingDerivatives(work);
    }
  }

  private solveAll(queries: Query[]): Answers {
    const { analysis } = this;
    const ordered = queries.toSorted((a, b) => (a.time === b.time ? 0 : a.time - b.time));
    const pointwise = ordered.filter(isPointwise);
    const transient = pointwise.filter(({ time }) => time < Infinity);
    const times = [...new Set(transient.map(({ time }) => time))];
    const isLarge = analysis.space.chain.size * (times.length - 1) > MAX_STATE_PASSES;
    const omitted = new Map<string, string>();

    analysis.expectTimes(times);
    const found = new Map(isLarge ? this.largeCurves(curvesIn(transient), times) : []);
    // Going time by time lets one pass of the transient solution serve all of these.
    for (const query of pointwise) {
      if (query.kind !== 'standard') found.set(query, found.get(query) ?? this.answer([query])[0]);
      else if (!isLarge || !query.isInnerPoint) {
        const isRate =
          query.measure === 'throughput' &&
          (query.over === 'expected' || query.time === 0) &&
          query.over !== 'cumulative';
        const whyNot = isRate && query.count > 0 ? analysis.whyNoRate(query.first, query.time) : undefined;
        if (!whyNot) found.set(query, this.standard(query));
        else if (!query.isInnerPoint) omitted.set(query.label!, whyNot);
      }
    }
    const last = pointwise.findLast((query) => query.time < Infinity || kindOf(query) !== 'cumulative');
    if (last && this.closedClasses?.time !== null) this.closedClasses = analysis.closedClasses(last.time);
    for (const curve of curvesIn(ordered.filter((query) => !isPointwise(query))))
      this.answer(curve).forEach((answer, at) => found.set(curve[at], answer));

    this.table = undefined;
    remember(this.reuse, analysis);
    const notes = [...analysis.notes, ...(isLarge ? [`On a chain this large, ${LAST_TIME_ALONE}`] : [])];
    if (this.undistributed.size > 0) notes.push(noDistributionNote([...this.undistributed]));
    const { summary } = this;
    if (omitted.size > 0) summary.omitted = Array.from(omitted, ([label, reason]) => ({ label, reason }));
    return { answers: queries.map((query) => found.get(query)), notes, summary };
  }

  /** Follows the rewards through the times without keeping a probability vector for each. */
  private largeCurves(curves: RewardQuery[][], times: number[]): [Query, Answer][] {
    const requests = curves.map(([{ reward, kind }]) => ({ reward, kind: kind as RewardKind }));
    const estimates = this.analysis.curves(requests, times);
    const position = new Map(times.map((time, at) => [time, at]));
    return curves.flatMap((curve, index) =>
      curve.map((query): [Query, Answer] => [query, this.named(query, estimates[index][position.get(query.time)!])]),
    );
  }

  private standard(query: StandardQuery): Answer {
    const { time, over, measure, drawn, isInnerPoint } = query;
    if (this.table?.time !== time || this.table.over !== over)
      this.table = { time, over, ...this.solutionAt(time).standard(over) };
    const { places, transitions } = drawn === undefined ? this.table : this.table.totals!;
    const element = drawn ?? query.first;
    if (measure === 'enabled' || measure === 'throughput') return this.named(query, transitions[element][measure]);
    const answer = this.named(query, places[element][measure]);
    if (measure !== 'mean' || isInnerPoint) return answer;
    const { distribution } = places[element];
    if (!distribution) this.undistributed.add(query.name);
    return { ...answer, distribution: distribution ?? [] };
  }

  private answer(curve: RewardQuery[]): Answer[] {
    const times = curve.map(({ time }) => time);
    const [{ kind, label }] = curve;
    try {
      return METHODS[kind]!(this, curve[0], times).map((estimate, at) => this.named(curve[at], estimate));
    } catch (error) {
      if (!label || !(error instanceof ModelError) || !error.details.marking || error.details.element) throw error;
      throw new ModelError(`Measure "${label}": ${error.message}`, { ...error.details, element: label });
    }
  }

  private named(query: Query, { derivatives, ...found }: NumericEstimate): Answer {
    const { space, timeGrowth, precision } = this.analysis;
    // Gains and losses may cancel in a reward. The error says by how much, and the status changes past half the digits.
    const answer = judgeCancellation(found, Math.sqrt(precision));
    if (!derivatives) return answer;
    const integral = kindOf(query) === 'cumulative' && query.time < Infinity ? found.value : 0;
    const named = this.parameters.map((parameter, at) => [
      space.net.definition.parameters[parameter].name,
      derivatives[at] + (timeGrowth[parameter] ?? 0) * integral,
    ]);
    return { ...answer, derivatives: Object.fromEntries(named) };
  }
}

export function noDistributionNote([first, ...others]: string[]): string {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return `No token distribution is given for "${first}"${more}: there are too many tokens. The other measures are whole.`;
}

/** Groups the queries that differ in their time alone. */
export function curvesIn(queries: Query[]): RewardQuery[][] {
  const curves: RewardQuery[][] = [];
  for (const query of queries) {
    if (query.kind === 'standard') continue;
    const continues = (curve: RewardQuery[]): boolean =>
      (['label', 'kind', 'reward', 'until', 'level'] as const).every((key) => curve[0][key] === query[key]) &&
      curve.at(-1)!.time < query.time;
    if (!curves.find(continues)?.push(query)) curves.push([query]);
  }
  return curves;
}
