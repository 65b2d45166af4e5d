import { checkLimit } from '../../lang/limits.ts';
import type { NetDefinition } from '../../engine/net/definition.ts';
import type { ModelNet } from '../../engine/net/from-model.ts';
import { definePlainNet } from '../../engine/net/plain-net.ts';
import type { Query, RewardQuery } from '../../engine/query.ts';
import { distinctionsOf } from '../../model/distinctions.ts';
import { importNotes } from '../../model/import-warnings.ts';
import { MEASURE_KINDS } from '../../model/measure-kinds.ts';
import { lowerMeasures, type LoweredMeasure } from '../../model/measure-notation.ts';
import { unitsOf } from '../../model/result-units.ts';
import type { OmittedMeasure, Report, Result } from '../../model/report.ts';
import type { AnalysisSettings } from '../../model/schema.ts';
import { isLongRunMethod } from '../../model/simulation-settings.ts';
import { lumpingOf, type Lumping } from '../../solvers/lumping.ts';
import type { Answers, Problem, Shortfalls } from '../../solvers/solver.ts';
import { LAST_TIME_ALONE, standardQueries } from '../../solvers/standard-queries.ts';
import { complemented, deriveResults, isComplement } from './derived.ts';
import { labelsReadBy, shortfallsOf, withImpreciseFormulasMarked } from './formula-precision.ts';
import { complementsOf, labelledResult, queryOf, timelessLabels } from './measure-queries.ts';
import type { RunRequest } from './request.ts';
import { differentiableParameters } from './sensitivity.ts';
import { reportTimes } from './times.ts';

/** More results than this would fill the memory. */
const MAX_STANDARD_RESULTS = 2e6;

export async function drawingProblem(request: RunRequest, keepsAllColours?: boolean): Promise<DrawingProblem> {
  const { model, set } = request;
  // Only a model that has code needs the C compiler.
  const define = model.code.trim() === '' ? definePlainNet : (await import('../../cspl/model-net.ts')).defineModelNet;
  return new DrawingProblem(request, define(model, set, keepsAllColours));
}

/** A drawn model as a problem: it turns the model's measures into queries, and the answers into a report. */
export class DrawingProblem implements Problem {
  readonly definition: NetDefinition;
  readonly settings: AnalysisSettings;
  readonly startWeight: Problem['startWeight'];
  readonly derivativesBy: number[];
  readonly timeGrowth: number[];
  readonly lumping: Lumping;
  readonly mayDecompose = true;
  readonly asksForRuns: boolean;
  private readonly request: RunRequest;
  private readonly net: ModelNet;
  private readonly measures: LoweredMeasure[];
  /** The labels of the measures that do not follow the time of the analysis. */
  private readonly timeless: Set<string | undefined>;
  private readonly derivativeNotes: string[];
  private readonly notes = new Set<string>();

  constructor(request: RunRequest, net: ModelNet) {
    const { model } = request;
    const { start, sensitivity } = model.analysis;
    const measures = lowerMeasures(model);
    const {
      parameters = [],
      timeGrowth = [],
      notes = [],
    } = sensitivity ? differentiableParameters(request, measures, net) : {};
    this.measures = measures;
    this.timeless = timelessLabels(measures);
    this.request = request;
    this.net = net;
    this.definition = net.definition;
    this.settings = model.analysis;
    this.startWeight = start.weight.trim() === '' ? undefined : net.term(start.weight);
    this.derivativesBy = parameters;
    this.timeGrowth = timeGrowth;
    this.lumping = lumpingOf(net.definition, distinctionsOf(model, net.functions));
    this.asksForRuns = Boolean(request.overrides?.simulation?.runs);
    this.derivativeNotes = notes;
    for (const warning of net.warnings) this.notes.add(warning);
  }

  /**
   * The curves, and then what has no time. Stored shards depend on this order. Two settings count only in a run that
   * `simulates`, or may: its length stands in for a missing time, and its standard measures may be averages.
   */
  queries(simulates: boolean): Query[] {
    const { definition, settings } = this;
    const { length, method, cumulative } = settings.simulation;
    const time = settings.time.trim() || (simulates && !isLongRunMethod(method) ? length : '');
    const times = reportTimes(this.request, this.net.parameters, time);
    const hasSteadyState = settings.steadyState || times.length === 0;
    const isInner = (at: number): boolean => at !== times.at(-1);

    const measures = this.measures.filter(({ needsTime }) => !needsTime || times.length > 0);
    const asked = measures.flatMap((measure) => queryOf(measure, this.net) ?? []);
    const own = simulates ? asked : [...asked, ...complementsOf(asked, complemented(measures))];
    const curves = own.filter(({ label }) => !this.timeless.has(label));
    checkLimit('results', curves.length * times.length);
    const isInLongRun = ({ kind, label }: RewardQuery): boolean =>
      this.timeless.has(label) || (MEASURE_KINDS[kind].time === 'instant' ? hasSteadyState : times.length === 0);
    const over = simulates && cumulative ? 'timeAveraged' : 'expected';
    const { places, transitions } = this.request.model;
    const isLarge = 2 * (places.length + transitions.length) * times.length > MAX_STANDARD_RESULTS;
    const { byCopy } = settings;
    if (byCopy) checkLimit('results', 4 * (definition.places.length + definition.transitions.length));
    if (isLarge) this.notes.add(`On a net this large, ${LAST_TIME_ALONE}`);
    for (const { kind, label } of own)
      if (simulates && kind === 'cumulative' && times.length === 0)
        this.notes.add(`"${label}" is cumulative and the analysis has no time, so it is taken over all time.`);
    if (
      over !== 'expected' &&
      times.length > 0 &&
      this.request.model.measures.some(({ reward }) => /\bX\s*\{/.test(reward))
    )
      this.notes.add('The standard measures are averaged over time, so X{} is the average up to each time.');
    return [
      ...curves.flatMap((query) => times.map((at) => ({ ...query, time: at, incidental: isInner(at) }))),
      ...(isLarge ? times.slice(-1) : times).flatMap((at) =>
        standardQueries(
          definition,
          { time: at, over, incidental: isInner(at), isInnerPoint: isInner(at) },
          byCopy && !isInner(at),
        ),
      ),
      ...own.filter(isInLongRun),
      ...(hasSteadyState ? standardQueries(definition, { time: Infinity, over: 'expected' }, byCopy) : []),
    ];
  }

  /** Tells a simulation how much further to go for the model's formulas, if it has any. */
  shortfalls(queries: Query[]): Shortfalls | undefined {
    const { measures } = this;
    if (!measures.some(({ kind }) => kind === 'derived')) return undefined;
    return (soFar) => {
      const { results } = this.unjudgedReport(queries, soFar, 0);
      const isThen = ({ time, label }: Query, formula: Result): boolean =>
        time === (formula.time ?? Infinity) || this.timeless.has(label);
      return shortfallsOf(results, measures, this.settings.simulation, queries, isThen);
    };
  }

  report(queries: Query[], answers: Answers, started: number): Report {
    const report = this.unjudgedReport(queries, answers, started);
    return { ...report, results: withImpreciseFormulasMarked(report.results, this.settings.simulation) };
  }

  private unjudgedReport(queries: Query[], { answers, notes, summary }: Answers, started: number): Report {
    const { measures } = this;
    const byLabel = new Map(measures.map((measure) => [measure.label, measure]));
    const answered = queries.flatMap((query, at) => {
      const answer = answers[at];
      return answer ? { query, answer } : [];
    });
    if (summary.engine === 'numeric') answered.sort((a, b) => byTime(a.query, b.query));
    const results = answered.map(({ query, answer }) => labelledResult(query, answer, this.timeless));
    const derived = deriveResults(measures, this.definition, results, this.settings.numeric.precision);
    const omitted = [...(summary.omitted ?? []), ...omittedMeasures(measures, queries, derived, summary.omitted)];
    const isReported = ({ label }: Result): boolean =>
      byLabel.has(label) ? !byLabel.get(label)!.isPart : !isComplement(label);
    return {
      ...summary,
      ...(omitted.length > 0 && { omitted }),
      parameters: Object.fromEntries(this.net.parameters),
      results: [...results.filter(isReported), ...derived].map(unitsOf(measures, this.settings.timeUnit)),
      distributions: answered.flatMap(({ query, answer: { distribution } }, at) =>
        distribution && query.kind === 'standard' && !query.isInnerPoint && !query.copy
          ? { place: query.name, time: results[at].time, probabilities: distribution }
          : [],
      ),
      notes: [
        ...new Set([
          ...importNotes(this.request.model),
          ...(summary.closedClasses ? [summary.closedClasses.message] : []),
          ...notes,
          ...(summary.tangible === undefined ? [] : this.derivativeNotes),
          ...this.notes,
        ]),
      ],
      seconds: (performance.now() - started) / 1000,
    };
  }
}

function omittedMeasures(
  measures: LoweredMeasure[],
  queries: Query[],
  derived: Result[],
  bySolver: OmittedMeasure[] = [],
): OmittedMeasure[] {
  const given = new Set([...queries, ...derived].map(({ label }) => label));
  const missing = measures.filter(({ label }) => !given.has(label));
  const reasonOf = (label: string): string => {
    const read = labelsReadBy(label, measures);
    if (missing.some((measure) => measure.needsTime && read.has(measure.label)))
      return 'In U<=t, t is the time of the analysis, and the analysis has none. Give it one.';
    return (
      bySolver.find((omitted) => read.has(omitted.label))?.reason ??
      'There is no time at which all the measures that it reads have a value and give it one.'
    );
  };
  return missing.flatMap(({ label, isPart }) => (isPart ? [] : { label, reason: reasonOf(label) }));
}

/** A numeric report goes time by time, then gives the curves of first passages, and ends with the long run. */
function byTime(a: Query, b: Query): number {
  const rank = ({ kind, time }: Query): number =>
    (kind === 'reach' || kind === 'until') && time < Infinity ? Number.MAX_VALUE : time;
  return rank(a) === rank(b) ? 0 : rank(a) - rank(b);
}
