import { MEASURE_KINDS } from '../../model/measure-kinds.ts';
import { lowerMeasures } from '../../model/measure-notation.ts';
import type { Report } from '../../model/report.ts';
import type { AnalysisSettings } from '../../model/schema.ts';
import { isLongRunMethod, usesImportanceSampling } from '../../model/simulation-settings.ts';
import { changedSettings, mergeSettings, noEffect } from '../../solvers/settings.ts';
import type { RunRequest } from './request.ts';

const SPLITTING = ['presimulate', 'presimulationRuns', 'thresholds', 'thresholdCount', 'levelsDown', 'finishRetrials'];
/** A budget acts even on a run that stays within it, and each solver has its own note on a restart rate. */
const NEVER_NOTED = ['maxMarkings', 'maxMegabytes', 'restartRate'];

export function namesIn(settings: object = {}): string[] {
  return Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : name));
}

/** The report, with a note for the settings of the model and the caller that found nothing to act on. `settings` are the merged ones. */
export function withUnusedSettings(
  report: Report,
  { model, times, overrides = {} }: RunRequest,
  settings: AnalysisSettings,
): Report {
  const { steps = 1, time } = overrides;
  const { numeric, simulation, start } = mergeSettings(changedSettings(model.analysis), overrides);
  const { method, runs, presimulate } = settings.simulation;
  const simulated = report.engine === 'simulation';
  const hasTimes = report.results.some((result) => result.time !== null);
  const hasLongRun = report.results.some((result) => result.time === null);
  const hasBatches = hasLongRun && !method.startsWith('regenerative');
  // A program's `splitting` looks as far as the length of a simulation, whichever solver answers it.
  const lengthIsHorizon = model.program && report.results.some(({ kind }) => kind === 'reach');
  const lengthIsUnused = !model.program && !isLongRunMethod(method) && (times || settings.time.trim() !== '');

  // A caller that gives a precision to both solvers means whichever is used.
  const eitherPrecision = numeric?.precision !== undefined && simulation?.relativeError !== undefined;
  const excused = [
    ...NEVER_NOTED,
    ...(eitherPrecision ? ['precision', 'relativeError', !runs && 'runs'] : []),
    (lengthIsHorizon || (!model.program && hasTimes && !times && !settings.time.trim())) && 'length',
    report.results.some(({ standard, kind }) => standard && kind === 'timeAveraged') && 'cumulative',
  ];
  const [ofNumeric, ofSimulation] = [numeric, simulation].map((group) =>
    namesIn(group).filter((name) => !excused.includes(name)),
  );
  const among = (...names: string[]): string[] =>
    simulated ? namesIn(simulation).filter((name) => names.includes(name)) : [];
  const amongNumeric = (...names: string[]): string[] =>
    report.tangible === undefined ? [] : ofNumeric.filter((name) => names.includes(name));
  const sampled = model.transitions.filter(({ sampling }) => sampling).map(({ name }) => `the sampling of "${name}"`);
  const ofImportance = [...sampled, ...(model.resampleWhen.some((text) => text.trim()) ? ['resampleWhen'] : [])];
  const isDrawing = !model.program;
  const ofTimes = namesIn({ time: Number(time) === times?.at(-1) ? undefined : time, steps: steps > 1 || undefined });

  const rules: [isUnused: unknown, why: string, names: string[]][] = [
    [!simulated, 'The model itself was not simulated', ofSimulation],
    [report.tangible === undefined, 'The model itself was not solved numerically', ofNumeric],
    [
      method !== 'restart' && method !== 'splitting',
      'The method is neither splitting nor RESTART',
      among(...SPLITTING),
    ],
    [method === 'restart', 'The method is not splitting', among('levelsDown')],
    [method === 'splitting', 'The method is not RESTART', among('finishRetrials')],
    [
      isDrawing && (method === 'restart' || method === 'splitting'),
      presimulate ? 'A pre-simulation finds the thresholds' : 'There is no pre-simulation',
      presimulate ? among('thresholds', 'thresholdCount') : among('presimulationRuns'),
    ],
    [
      isDrawing && !hasLongRun && isLongRunMethod(method) && !usesImportanceSampling(method),
      'No result is taken in the long run',
      among('method'),
    ],
    [
      isDrawing && !hasLongRun && !settings.start.fromSteadyState,
      'No result is taken in the long run',
      amongNumeric('steadyMethod'),
    ],
    [!simulated || !usesImportanceSampling(method), 'There was no importance sampling', ofImportance],
    [isDrawing && !model.places.some(({ fluid }) => fluid), 'The net has no fluid place', among('fluidEpsilon')],
    [
      isDrawing &&
        !model.places.some(({ fluid }) => fluid) &&
        model.transitions.every(({ law }) => law === 'exponential' || law === 'immediate'),
      'Exponential times never tie',
      among('timeEpsilon'),
    ],
    [
      isDrawing && !hasTimes,
      'No result is taken at a time',
      [...among('cumulative'), ...amongNumeric('transientMethod', 'steadyStateDetection')],
    ],
    [
      isDrawing && !model.transitions.some(({ law }) => law === 'immediate'),
      'The net has no immediate transition',
      amongNumeric('elimination'),
    ],
    [
      isDrawing &&
        !hasTimes &&
        !report.closedClasses &&
        !lowerMeasures(model).some(({ kind }) => MEASURE_KINDS[kind].fromStart),
      'No result depends on the start',
      start?.weight ? ['weight'] : [],
    ],
    [settings.byCopy && model.subnets.length + model.colourClasses.length === 0, 'The net has no subnet', ['byCopy']],
    [!hasBatches, 'No measure was found by batch means', among('warmUp')],
    [runs > 0, 'The number of runs is fixed', among('relativeError')],
    [lengthIsUnused, 'The analysis has a time of its own', among('length')],
    [times, 'A list of times was given', ofTimes],
    [!times && !hasTimes && steps > 1, 'No result is taken at a time', ['steps']],
    [start?.fromSteadyState && !settings.start.weight.trim(), 'The start has no weight', ['fromSteadyState']],
  ];
  const notes = rules.flatMap(([isUnused, why, names]) => (isUnused ? noEffect(why, names) : []));
  return { ...report, notes: [...report.notes, ...notes] };
}
