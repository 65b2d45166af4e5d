import { MemoryFolder } from '../../cspl/host.ts';
import { describeError, ModelError } from '../../lang/model-error.ts';
import { unknownNameMessage } from '../../lang/nearest.ts';
import type { Report, Result } from '../../model/report.ts';
import { labelsOf, variablesOf } from '../../model/study-references.ts';
import type { Mission, Study, Variable } from '../../model/study-schema.ts';
import { mergeSettings } from '../../solvers/settings.ts';
import type { RunContext, RunRequest } from '../run/request.ts';
import { run } from '../run/run.ts';
import type { SolvedPoint, StudyRequest } from '../study-result.ts';
import type { DesignPoint } from './design.ts';

export type PointRequest = StudyRequest<Exclude<Study, Mission>>;

export interface PointJob {
  request: PointRequest;
  /** Points that differ in time alone. */
  unit: DesignPoint[];
}

export interface PointOutput {
  points: SolvedPoint[];
  /** The files that a program looked for and that were not sent with it. */
  absent: string[];
}

/** A point never starts from another's solution, so that its digits do not depend on who ran what before it. */
export async function runJob(job: PointJob): Promise<PointOutput> {
  const absent = new Set<string>();
  const folder = Object.assign(new MemoryFolder(), { read: (name: string): undefined => void absent.add(name) });
  const points = await solvePoints(job, { host: { folder } });
  return { points, absent: [...absent] };
}

/** A program may read the folder of `context`. What it writes and prints is dropped, so points cannot affect each other. */
export async function solvePoints(
  { request, unit }: PointJob,
  { host, ...shared }: RunContext,
): Promise<SolvedPoint[]> {
  const context = { ...shared, host: { folder: new MemoryFolder([], host?.folder) } };
  const variables = variablesOf(request.study);
  const timeAxis = variables.findIndex(({ kind }) => kind === 'time');
  const allTimes = timeAxis < 0 ? undefined : unit.map(({ values }) => values[timeAxis]);
  const times = allTimes && [...new Set(allTimes)].filter((time) => time >= 0).sort((a, b) => a - b);
  const running = times?.length === 0 ? undefined : runAt(studyRun(request, times), variables, unit[0], context);
  let resultsAt: ReturnType<typeof byTime> | undefined;
  const solve = async (point: DesignPoint): Promise<SolvedPoint> => {
    const time: number | undefined = point.values[timeAxis];
    if (!running || time < 0)
      throw new ModelError(`A time cannot be negative, but is ${time}.`, { code: 'invalid-option' });
    const report = await running;
    const current = time === undefined ? report.results : (resultsAt ??= byTime(report.results))(time);
    return { ...point, results: selectResults(report, current, request.study), notes: pointNotes(report) };
  };
  return Promise.all(unit.map((point) => solve(point).catch((error: unknown) => failedPoint(point, error))));
}

/** The chances of a net's ends differ from point to point, so one sentence stands for them all. */
function pointNotes({ notes, closedClasses }: Report): string[] {
  const general = 'At some points the net ends in a deadlock, or in one of several closed classes. Run one to see how.';
  return notes.flatMap((note) => (note !== closedClasses?.message ? note : closedClasses.time === null ? general : []));
}

export function failedPoint(point: DesignPoint, error: unknown): SolvedPoint {
  return { ...point, results: [], notes: [], fault: describeError(error) };
}

/** One run, with the parameters and inputs that a point gives to the variables. */
export function runAt(
  request: RunRequest,
  variables: Variable[],
  { values }: DesignPoint,
  context: RunContext,
): Promise<Report> {
  const set = { ...request.set };
  let inputs = request.inputs?.slice();
  for (const [index, variable] of variables.entries()) {
    if (variable.kind === 'parameter') set[variable.name] = values[index];
    if (variable.kind === 'input') (inputs ??= [])[variable.position - 1] = String(values[index]);
  }
  return run({ ...request, set, inputs }, context);
}

/** The study's engine and time come between the model's settings and the caller's. */
function studyRun({ study, inputs = [], ...request }: PointRequest, times?: number[]): RunRequest {
  const time = times ? String(times.at(-1)) : study.time.trim();
  const ofStudy = {
    ...(study.engine !== 'model' && { engine: study.engine }),
    ...(time !== '' && { time, steadyState: false }),
  };
  // A program may compute with the derivatives that it asks for.
  const sensitivity = request.model.program ? undefined : false;
  // The caller's time has acted already if it is the base of a tornado, and each point then has its own.
  const isBase =
    study.kind === 'influence' &&
    study.design === 'tornado' &&
    study.axes.some(({ variable, base }) => variable.kind === 'time' && base === undefined);
  const overrides = mergeSettings(ofStudy, request.overrides, { steps: 1, sensitivity, ...(isBase && { time }) });
  return { ...request, overrides, inputs, times };
}

/** Gives, in their order, the results at a time and those that have none, without a search through all of a long curve. */
function byTime(results: Result[]): (time: number) => Result[] {
  const indices = new Map<number | null, number[]>();
  results.forEach(({ time }, at) => indices.get(time)?.push(at) ?? indices.set(time, [at]));
  return (time) =>
    [time, null]
      .flatMap((key) => indices.get(key) ?? [])
      .sort((a, b) => a - b)
      .map((at) => results[at]);
}

function selectResults({ results, omitted, exitCode = 0 }: Report, current: Result[], study: Study): Result[] {
  const measures = labelsOf(study);
  if (exitCode !== 0 && results.every(({ status }) => status !== 'notConverged'))
    throw new ModelError(`The program ended with exit code ${exitCode}.`, { code: 'program-error' });
  if (current.length === 0)
    throw new ModelError('The run gave no measures. A program gives them with pr_expected, pr_value and their like.', {
      code: 'no-result',
    });
  if (measures.length === 0) return current;
  return measures.flatMap((label) => {
    const matches = current.filter((result) => result.label === label);
    if (matches.length > 0) return matches;
    const labels = current.map((result) => result.label);
    const why = omitted?.find((one) => one.label === label)?.reason ?? unknownNameMessage('result', label, labels);
    throw new ModelError(`The run gave no value of "${label}". ${why}`, { code: 'no-result' });
  });
}
