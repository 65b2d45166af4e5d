import type { NetDefinition } from '../../engine/net/definition.ts';
import { expandedClocks } from '../../engine/markov/non-exponential/clock-configurations.ts';
import type { Query } from '../../engine/query.ts';
import { tryParseExpression } from '../../lang/expression/parse.ts';
import { nodesOf } from '../../lang/expression/syntax.ts';
import { checkLimit } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import { MEASURE_KINDS } from '../../model/measure-kinds.ts';
import { evaluateParameters } from '../../model/parameters.ts';
import type { Report, Result } from '../../model/report.ts';
import { lowerMeasures, type LoweredMeasure } from '../../model/measure-notation.ts';
import type { Model } from '../../model/schema.ts';
import { unitsOf } from '../../model/result-units.ts';
import type { Mission, Phase } from '../../model/study-schema.ts';
import type { Lumping } from '../../solvers/lumping.ts';
import { MARKOV_CHAIN } from '../../solvers/markov-chain.ts';
import type { Answers, Shortfalls } from '../../solvers/solver.ts';
import { evaluateConstant, noEffect } from '../../solvers/settings.ts';
import { findSubmodel } from '../compose/instances.ts';
import { evaluateBindings } from '../compose/bindings.ts';
import { drawingProblem, type DrawingProblem } from '../run/drawing-problem.ts';
import { applyOverrides } from '../run/request.ts';
import { complemented, complementLabel, deriveResults, isComplement } from '../run/derived.ts';
import { shortfallsOf, withImpreciseFormulasMarked } from '../run/formula-precision.ts';
import { namesIn } from '../run/unused-settings.ts';
import { run } from '../run/run.ts';
import type { StudyContext, SolvedPoint, StudyRequest, StudyResult } from '../study-result.ts';
import { commonLumping } from './common-lumping.ts';
import { solveFromStart } from './joined-phases.ts';
import { handOver, startingFrom, type Handover } from './start-from.ts';

/** All that one phase passes to the next. */
interface MissionState {
  time: number;
  handover?: Handover;
  /** By label: the integral of each cumulative or time-averaged reward so far. */
  integrals: Map<string, number>;
  /** The largest relative error of each phase so far, added up. */
  error: number;
  notConverged: boolean;
}

interface PreparedPhase {
  model: Model;
  measures: LoweredMeasure[];
  duration: number;
  problem: DrawingProblem;
}

/** Solves the phases in turn. Times, integrals and averages run from the start of the mission. */
export async function runMission(given: StudyRequest<Mission>, context: StudyContext): Promise<StudyResult> {
  const request = applyOverrides(given);
  const { study, model } = request;
  if (study.phases.length === 0) throw new ModelError('The mission has no phases.');
  checkLimit('points', study.phases.length * study.steps);
  const parameters = evaluateParameters(model.parameters, await withSources(model, request.set ?? {}, context));
  const state: MissionState = { time: 0, integrals: new Map(), error: 0, notConverged: false };
  const points: SolvedPoint[] = [];

  const phases: PreparedPhase[] = [];
  for (const [index, phase] of study.phases.entries())
    phases.push(await preparePhase(request, phase, parameters, index > 0, context).catch(failIn(phase, index)));
  const isMarkov = phases.every(({ problem }) => isMarkingEnough(problem.definition));
  const lumpings = commonLumping(
    phases.map(({ problem }) => problem),
    ['places'],
  );
  const solve = async (index: number): Promise<Omit<SolvedPoint, 'index'>[]> => {
    const { problem, measures } = phases[index];
    const queries = problem.queries(false);
    const pointsFrom = (answers: Answers, moved: MissionState): Omit<SolvedPoint, 'index'>[] =>
      pointsOf(request, phases[index], phases[index - 1], problem.report(queries, answers, performance.now()), moved);
    if (isMarkov)
      return pointsFrom(await solveFromHandover(phases[index], lumpings[index], queries, state, context), state);
    // A solution from the start has the earlier phases in its integrals and its errors already.
    Object.assign(state, { integrals: new Map(), error: 0, notConverged: false });
    const { simulation } = problem.settings;
    const shortfalls: Shortfalls = (soFar) => {
      const results = pointsFrom(soFar, structuredClone(state)).at(-1)!.results;
      return shortfallsOf(results, measures, simulation, queries, ({ incidental }) => !incidental);
    };
    const hasFormulas = measures.some(({ kind }) => kind === 'derived');
    const upToHere = phases.slice(0, index + 1);
    const answers = await solveFromStart(upToHere, queries, hasFormulas ? shortfalls : undefined, context.onProgress);
    const solved = pointsFrom(answers, state);
    const last = solved.at(-1)!;
    return solved.with(-1, { ...last, results: withImpreciseFormulasMarked(last.results, simulation) });
  };

  for (const [index, phase] of study.phases.entries()) {
    const name = nameOf(phase, index);
    context.onProgress?.({ stage: 'Solving phases', detail: name, fraction: index / study.phases.length });
    const solved = await solve(index).catch(failIn(phase, index));
    const numbered = solved.map((point, offset) => ({ ...point, index: points.length + offset, phase: name }));
    for (const point of numbered) points.push(point);
    context.onPoints?.(numbered);
  }
  return { study, points, total: points.length };
}

/** Whether a marking is all that one phase has to hand to the next. */
function isMarkingEnough(definition: NetDefinition): boolean {
  return expandedClocks(definition).length === 0 && !definition.places.some(({ fluid }) => fluid);
}

const nameOf = ({ name }: Phase, index: number): string => name.trim() || `Phase ${index + 1}`;

function failIn(phase: Phase, index: number): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(`${nameOf(phase, index)}: ${error.message}`, {
      code: error.code,
      ...(phase.model === undefined && { element: error.details.element }),
    });
  };
}

/** `set` with the values of the parameters that come from measures. */
async function withSources(model: Model, set: Record<string, number>, { pool }: StudyContext): Promise<typeof set> {
  const sourced = model.parameters.filter(({ source, name }) => source && !Object.hasOwn(set, name));
  if (sourced.length === 0) return set;
  const { parameters, results } = await run({ model, set }, { pool });
  const notConverged = results.find(({ status }) => status === 'notConverged');
  if (notConverged) throw new ModelError(`The parameters' values could not be found. ${notConverged.note ?? ''}`);
  return { ...set, ...Object.fromEntries(sourced.map(({ name }) => [name, parameters[name]])) };
}

async function preparePhase(
  { study, model: main, set: given, overrides }: StudyRequest<Mission>,
  phase: Phase,
  parameters: Map<string, number>,
  continued: boolean,
  context: StudyContext,
): Promise<PreparedPhase> {
  const drawn = phase.model === undefined ? main : { ...findSubmodel(main, phase.model), submodels: main.submodels };
  const { model } = applyOverrides({ model: drawn, overrides });
  if (model.program) throw new ModelError('A phase needs a drawn net. A CSPL program links its phases with loadprob.');
  const duration = evaluateConstant(phase.duration, parameters, 'Its duration');
  if (!(duration >= 0 && duration < Infinity))
    throw new ModelError(`Its duration must be finite and not negative, but is ${duration}.`);
  const bound = { ...(phase.model === undefined && given), ...evaluateBindings(phase.set, parameters, 'In its list') };
  const set = await withSources(model, bound, context);

  const measures = withComplements(missionMeasures(lowerMeasures(model)));
  // A place may be handed colours that its own phase would never give it.
  const problem = await drawingProblem(
    { model: phaseModel(model, measures, duration, study.steps, continued), set },
    true,
  );
  return { model, measures, duration, problem };
}

async function solveFromHandover(
  { duration, problem }: PreparedPhase,
  lumping: Lumping,
  queries: Query[],
  state: MissionState,
  context: StudyContext,
): Promise<Answers> {
  const { handover } = state;
  const { definition } = problem;
  // The next phase needs the probability of every marking, which only the explicit chain has.
  const prepare = await MARKOV_CHAIN.load();
  const started = handover ? startingFrom(definition, handover) : definition;
  const solver = prepare({ ...problem, definition: started, lumping }, { onProgress: context.onProgress });
  const answers = solver.solve(queries);
  const { values } = solver.solutionAt(duration).vector();
  state.handover = handOver(solver.analysis.space, values, definition.places.length);
  return answers;
}

function pointsOf(
  { study, overrides = {} }: StudyRequest<Mission>,
  { model, measures, problem: { definition } }: PreparedPhase,
  previous: PreparedPhase | undefined,
  report: Report,
  state: MissionState,
): Omit<SolvedPoint, 'index'>[] {
  const isSimulated = report.engine === 'simulation';
  const { engine, time, sensitivity, simulation } = overrides;
  const unused = namesIn({
    engine: (engine === 'simulation' && !isSimulated) || undefined,
    time,
    sensitivity: sensitivity || undefined,
    ...(!isSimulated && simulation),
  });
  const notes = [
    // Its time is that of the phase, and its deadlocks may go on in the next.
    ...report.notes.filter((note) => note !== report.closedClasses?.message),
    ...phaseNotes(model, definition, measures, previous?.problem.definition),
    ...noEffect(
      `This mission is ${isSimulated ? 'simulated' : 'solved numerically'}, over the durations of its phases`,
      unused.filter((name) => !overrides.numeric?.precision || !['relativeError', 'runs'].includes(name)),
    ),
  ];
  const parts = new Set(measures.flatMap(({ label, isPart }) => (isPart ? label : [])));
  return continueMission(report.results, measures, state).map(({ time, results }) => {
    const all = [
      ...results.filter(({ label }) => !isComplement(label) && !parts.has(label)),
      ...deriveResults(measures, definition, results, model.analysis.numeric.precision).filter(
        (result) => result.time !== null,
      ),
    ].map(unitsOf(measures, model.analysis.timeUnit));
    const ordered = all.toSorted((a, b) => Number(!!a.standard) - Number(!!b.standard));
    const wanted =
      study.measures.length === 0
        ? ordered
        : study.measures.flatMap((label) => all.filter((result) => result.label === label));
    return { values: [time], results: wanted, notes };
  });
}

/** Those that have a meaning from one phase to the next. */
function missionMeasures(measures: LoweredMeasure[]): LoweredMeasure[] {
  const kept: LoweredMeasure[] = [];
  for (const measure of measures) {
    const formula = measure.kind === 'derived' ? tryParseExpression(measure.reward) : undefined;
    const needs = (formula ? nodesOf(formula) : []).flatMap((node) => (node.kind === 'reference' ? node.name : []));
    const lacking = needs.some((label) => measures.some((other) => other.label === label && !kept.includes(other)));
    if (!lacking && MEASURE_KINDS[measure.kind].spansPhases) kept.push(measure);
  }
  return kept;
}

/** With a measure for each `1 - measure(label)` in a formula, since that too must span the phases. */
function withComplements(measures: LoweredMeasure[]): LoweredMeasure[] {
  const labels = complemented(measures.filter(({ reward }) => tryParseExpression(reward)));
  const complements = measures
    .filter(({ kind, label }) => (kind === 'expected' || kind === 'timeAveraged') && labels.includes(label))
    .filter(({ reward }) => tryParseExpression(reward))
    .map(({ id, label, reward, ...rest }) => ({
      ...rest,
      id: complementLabel(id),
      label: complementLabel(label),
      reward: `1 - (${reward})`,
    }));
  return [...measures, ...complements];
}

/** An average is solved as its integral, and formulas wait until the integrals of earlier phases have been added. */
function phaseModel(
  model: Model,
  measures: LoweredMeasure[],
  duration: number,
  steps: number,
  continued: boolean,
): Model {
  const start = continued ? { weight: '', fromSteadyState: false } : model.analysis.start;
  return {
    ...model,
    measures: measures.flatMap(({ id, label, kind, reward, until, level, unit }) =>
      kind === 'derived'
        ? []
        : { id, label, kind: kind === 'expected' ? kind : 'cumulative', reward, until, level, unit },
    ),
    analysis: { ...model.analysis, time: String(duration), steps, steadyState: false, sensitivity: false, start },
  };
}

/** Turns a phase's results into the mission's, by time, and moves `state` to the end of the phase. */
function continueMission(
  results: Result[],
  measures: LoweredMeasure[],
  state: MissionState,
): { time: number; results: Result[] }[] {
  const averaged = new Set(measures.filter(({ kind }) => kind === 'timeAveraged').map(({ label }) => label));
  const before = { ...state, integrals: new Map(state.integrals) };
  const moments = new Map<number, Result[]>();
  for (const result of results) {
    const time = Number((before.time + result.time!).toPrecision(15));
    const carried: Result = { ...result, time, error: (result.error ?? 0) + before.error };
    if (before.notConverged)
      Object.assign(carried, { status: 'notConverged', note: 'An earlier phase did not converge.' });
    if (result.kind === 'cumulative') {
      carried.value += before.integrals.get(result.label) ?? 0;
      state.integrals.set(result.label, carried.value);
    }
    if (averaged.has(result.label)) {
      Object.assign(carried, { kind: 'timeAveraged', value: carried.value / time });
      if (result.interval) carried.interval = [result.interval[0] / time, result.interval[1] / time];
    }
    if (!moments.has(time)) moments.set(time, []);
    if (time > 0 || !averaged.has(result.label)) moments.get(time)!.push(carried);
  }
  const ordered = [...moments].sort(([a], [b]) => a - b).map(([time, found]) => ({ time, results: found }));
  const last = ordered.at(-1)!;
  state.time = last.time;
  state.error = Math.max(...last.results.map(({ error = 0 }) => error));
  state.notConverged = last.results.some(({ status }) => status === 'notConverged');
  return ordered;
}

function phaseNotes(
  model: Model,
  { places }: NetDefinition,
  measures: LoweredMeasure[],
  previous?: NetDefinition,
): string[] {
  const leftOut = model.measures
    .map(({ label }) => label)
    .filter((label) => !measures.some((kept) => kept.label === label));
  const kept = new Set(places.map(({ name }) => name));
  const dropped = previous?.places.map(({ name }) => name).filter((name) => !kept.has(name)) ?? [];
  return [
    leftOut.length > 0 &&
      `Only rewards at a time, their integrals and formulas of those span phases, so these are left out: ${leftOut.join(', ')}.`,
    dropped.length > 0 &&
      `The net "${model.title}" lacks places of the phase before, whose tokens are dropped: ${dropped.join(', ')}.`,
  ].filter((note) => typeof note === 'string');
}
