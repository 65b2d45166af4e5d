import { ELIMINATIONS, RUN_METHODS, STEADY_METHODS, TRANSIENT_METHODS } from '../../../cspl/program-options.ts';
import type { OptionName } from '../../../cspl/spnp/options.ts';
import { applicabilityOf, mayCostTooMuch } from '../../../engine/markov/applicability.ts';
import type { NetDefinition } from '../../../engine/net/definition.ts';
import type { ExpressionNode } from '../../../lang/expression/syntax.ts';
import {
  isLongRunMethod,
  simulationSettingsSchema,
  type SimulationMethod,
} from '../../../model/simulation-settings.ts';
import { number } from '../../expression-builders.ts';
import { isBlank, optional, statement, type ProgramWriter } from './program.ts';

/** How the program is to solve the net. */
export interface SolutionPlan {
  simulates: boolean;
  /** The horizon of transient measures. */
  time?: ExpressionNode;
  steadyState: boolean;
}

export function planOf({ model, notes }: ProgramWriter, definition: NetDefinition): SolutionPlan {
  const { engine, simulation, steadyState } = model.analysis;
  const hasTime = !isBlank(model.analysis.time);
  // A program cannot fall back on a simulation, as the automatic engine does.
  const mayNeedSimulation = engine === 'auto' && mayCostTooMuch(definition, hasTime);
  const simulates = engine === 'simulation' || mayNeedSimulation || !!applicabilityOf(definition).obstacle;
  const isMarkovian = model.transitions.every(({ law }) => law === 'exponential' || law === 'immediate');
  if (!simulates && !isMarkovian)
    notes.add(
      'SPN Studio solves this net numerically. SPNP can only simulate distributions other than the exponential, so set IOP_SIMULATION there.',
    );
  const lengthIsTime = simulates && !hasTime && !isLongRunMethod(simulation.method);
  const time = optional(lengthIsTime ? simulation.length : model.analysis.time);
  return { simulates, time, steadyState: steadyState || !time };
}

function setOption(name: OptionName, value: string | number | boolean): string {
  const written = typeof value === 'boolean' ? `VAL_${value ? 'YES' : 'NO'}` : value;
  return statement(name.startsWith('FOP') ? 'fopt' : 'iopt', name, written);
}

function setChoice<Meaning>(name: OptionName, meanings: Partial<Record<string, Meaning>>, meaning: Meaning): string[] {
  return Object.entries(meanings).flatMap(([value, other]) => (other === meaning ? setOption(name, value) : []));
}

export function numericOptions(writer: ProgramWriter, sensitive: boolean): string[] {
  const { steadyMethod, transientMethod, steadyStateDetection, elimination, precision, maxIterations, restartRate } =
    writer.model.analysis.numeric;
  return [
    setOption('FOP_PRECISION', writer.real(number(precision))),
    ...setChoice('IOP_SSMETHOD', STEADY_METHODS, steadyMethod),
    ...setChoice('IOP_TSMETHOD', TRANSIENT_METHODS, transientMethod),
    ...setChoice('IOP_ELIMINATION', ELIMINATIONS, elimination),
    ...(steadyStateDetection ? [] : [setOption('IOP_SSDETECT', false)]),
    ...(maxIterations === undefined ? [] : [setOption('IOP_ITERATIONS', writer.integer(number(maxIterations)))]),
    ...(restartRate === 0 ? [] : [setOption('FOP_ABS_RET_M0', writer.real(number(restartRate)))]),
    ...(sensitive ? [setOption('IOP_SENSITIVITY', true)] : []),
    // A drawing allows all of these, and SPNP stops at some of them unless it is told.
    setOption('IOP_OK_ABSMARK', true),
    setOption('IOP_OK_VANLOOP', true),
  ];
}

const OVER_TIME: Partial<Record<SimulationMethod, SimulationMethod>> = {
  batches: 'replications',
  regenerative: 'replications',
  thinningBatches: 'thinning',
  regenerativeImportance: 'importance',
};

/** In SPNP the method decides whether measures are taken at a time or in the long run. */
export function methodOptions(writer: ProgramWriter, time: ExpressionNode | undefined, replacesTime = false): string[] {
  const { method, length } = writer.model.analysis.simulation;
  if (time)
    return [
      ...setChoice('IOP_SIM_RUNMETHOD', RUN_METHODS, OVER_TIME[method] ?? method),
      setOption('FOP_SIM_LENGTH', writer.real(time)),
    ];
  const longRun = method === 'replications' ? 'batches' : method === 'thinning' ? 'thinningBatches' : method;
  const batch = isLongRunMethod(method) ? optional(length) : undefined;
  if (!batch && !longRun.startsWith('regenerative'))
    writer.notes.add('SPN Studio finds the length of a batch by itself. SPNP needs one in FOP_SIM_LENGTH.');
  const lengthOption = batch || replacesTime ? [setOption('FOP_SIM_LENGTH', writer.real(batch ?? number(0)))] : [];
  return [...setChoice('IOP_SIM_RUNMETHOD', RUN_METHODS, longRun), ...lengthOption];
}

export function simulationOptions(writer: ProgramWriter, { time }: SolutionPlan): string[] {
  const settings = writer.model.analysis.simulation;
  const defaults = simulationSettingsSchema.parse({});
  const real = (value: number): string => writer.real(number(value));
  const changed = (name: OptionName, key: 'fluidEpsilon' | 'timeEpsilon'): string[] =>
    settings[key] === defaults[key] ? [] : [setOption(name, real(settings[key]))];
  if (!isBlank(settings.warmUp)) writer.notes.add('SPNP has no option for the warm-up, so it is left out.');
  return [
    setOption('IOP_SIMULATION', true),
    ...methodOptions(writer, time),
    setOption('IOP_SIM_RUNS', writer.integer(number(settings.runs))),
    ...(settings.runs === 0 ? [setOption('FOP_SIM_ERROR', real(settings.relativeError))] : []),
    setOption('FOP_SIM_CONFIDENCE', real(settings.confidence)),
    setOption('IOP_SIM_SEED', settings.seed | 0),
    setOption('IOP_SIM_CUMULATIVE', settings.cumulative),
    ...changed('FOP_FLUID_EPSILON', 'fluidEpsilon'),
    ...changed('FOP_TIME_EPSILON', 'timeEpsilon'),
    ...(settings.method === 'restart' || settings.method === 'splitting' ? splittingOptions(writer) : []),
  ];
}

function splittingOptions(writer: ProgramWriter): string[] {
  const { method, presimulate, presimulationRuns, thresholds, thresholdCount, levelsDown, finishRetrials } =
    writer.model.analysis.simulation;
  const given = [
    setOption('IOP_SPLIT_NUMBER', thresholds.length || thresholdCount),
    ...thresholds.map((level, index) => `FOP_SPLIT_THRESHOLDS[${index + 1}] = ${writer.real(number(level))};`),
  ];
  return [
    setOption('IOP_SPLIT_PRESIM', presimulate),
    ...(presimulate ? [setOption('IOP_SPLIT_PRESIM_RUNS', presimulationRuns)] : given),
    method === 'restart'
      ? setOption('IOP_SPLIT_RESTART_FINISH', finishRetrials)
      : setOption('IOP_SPLIT_LEVEL_DOWN', levelsDown),
  ];
}
