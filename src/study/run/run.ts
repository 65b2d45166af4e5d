import { InapplicableError, mayCostTooMuch } from '../../engine/markov/applicability.ts';
import { toleranceFor } from '../../engine/markov/solver-context.ts';
import { withDepthNamed } from '../../lang/limits.ts';
import { ModelError } from '../../lang/model-error.ts';
import type { Report, Result } from '../../model/report.ts';
import type { Model } from '../../model/schema.ts';
import { isLongRunMethod } from '../../model/simulation-settings.ts';
import { SolverChoice } from '../../solvers/choice.ts';
import { mergeSettings } from '../../solvers/settings.ts';
import type { Problem } from '../../solvers/solver.ts';
import { withUnusedSettings } from './unused-settings.ts';
import { drawingProblem } from './drawing-problem.ts';
import { applyOverrides, type RunContext, type RunRequest } from './request.ts';
import { simulationWorkers } from './simulation-workers.ts';

/** Runs any model: a drawing, a program, or one whose parameters come from measures. */
export async function run(given: RunRequest, context: RunContext = {}): Promise<Report> {
  const request = applyOverrides(given);
  if (!request.model.parameters.some(({ source }) => source)) return runAlone(request, context);
  return (await import('../compose/index.ts')).resolveSources(request, context, runAlone);
}

async function runAlone(request: RunRequest, context: RunContext): Promise<Report> {
  if (request.model.program) return (await import('./run-program.ts')).runProgram(request, context);
  try {
    return await runDrawing(request, context);
  } catch (error) {
    if (!(error instanceof InapplicableError) || request.model.analysis.engine !== 'numeric')
      throw withDepthNamed(error);
    const message = `No numeric method applies. ${error.message} Simulate the net instead.`;
    throw new ModelError(message, { ...error.details, code: 'no-method' });
  }
}

async function runDrawing(request: RunRequest, { onProgress, onPartial, pool, cache }: RunContext): Promise<Report> {
  const started = performance.now();
  const { model } = request;
  if (model.places.length === 0) throw new ModelError('The net has no places yet, so there is nothing to solve.');
  const problem = await drawingProblem(request);
  const options = { onProgress, reuse: cache && { cache, shape: shapeOf(model) } };
  const choice = new SolverChoice(problem, options);
  // Whether anything is simulated changes what is asked: see `DrawingProblem.queries`.
  let queries = problem.queries(false);
  const hasTimes = queries.some(({ time }) => time < Infinity);
  const solved = asksAsSimulation(problem, hasTimes) ? undefined : await choice.solveNumerically(queries);
  if (!solved) queries = problem.queries(true);
  const answers =
    solved ??
    (await choice.solveAsync(queries, {
      workersFor: (selection) => simulationWorkers(pool, { request }, selection),
      onPartial: onPartial && ((soFar) => onPartial(problem.report(queries, soFar, started))),
      shortfalls: problem.shortfalls(queries),
    }));
  let report = problem.report(queries, answers, started);
  const precision = finerPrecision(report, problem.settings.numeric.precision);
  if (precision) {
    const settings = mergeSettings(problem.settings, { numeric: { precision } });
    const again = await new SolverChoice({ ...problem, settings }, options).solveAsync(queries);
    const finer = problem.report(queries, again, started);
    if (finer.results.filter(isNotConverged).every(({ kind }) => kind === 'derived')) report = finer;
  }
  return withUnusedSettings(report, request, problem.settings);
}

/** Whether the simulation's settings say what is asked of a net that may be simulated, whichever solver then answers. */
function asksAsSimulation({ definition, settings }: Problem, hasTimes: boolean): boolean {
  const { length, method, cumulative } = settings.simulation;
  const changesQueries = hasTimes ? cumulative : length.trim() !== '' && !isLongRunMethod(method);
  return changesQueries && settings.engine === 'auto' && mayCostTooMuch(definition, hasTimes);
}

const isNotConverged = ({ status }: Result): boolean => status === 'notConverged';

/** Where formulas alone fell short, the precision of their inputs that should mend that, if it may be had. */
function finerPrecision({ engine, results }: Report, precision: number): number | undefined {
  if (results.some(({ isApproximate }) => isApproximate)) return undefined;
  const short = results.filter(
    (result) => isNotConverged(result) || (result.kind === 'derived' && result.error! > precision),
  );
  if (engine !== 'numeric' || short.length === 0 || short.some(({ kind }) => kind !== 'derived')) return undefined;
  const worst = (some: Result[]): number => some.reduce((most, { error = 0 }) => Math.max(most, error), 0);
  const ofInputs = worst(results.filter(({ kind }) => kind !== 'derived'));
  const wanted = toleranceFor((ofInputs * precision) / worst(short) / 4);
  return wanted < ofInputs ? wanted : undefined;
}

/** All that decides the reachability graph, apart from the values of parameters. */
function shapeOf({
  parameters,
  colourClasses,
  colourVariables,
  subnets,
  places,
  transitions,
  arcs,
  haltWhen,
  assertion,
  code,
  analysis,
}: Model): string {
  const declared = parameters.map(({ name, integer }) => [name, integer]);
  const drawnOnly = new Set(['position', 'labelOffset', 'points', 'rotation']);
  const frames = subnets.map(({ id, name, count, parent }) => [id, name, count, parent]);
  const parts = [
    declared,
    colourClasses,
    colourVariables,
    frames,
    places,
    transitions,
    arcs,
    haltWhen,
    assertion,
    code,
    analysis.numeric,
  ];
  return JSON.stringify(parts, (key, value: unknown) => (drawnOnly.has(key) ? undefined : value));
}
