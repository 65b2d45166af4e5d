import { compileProgram, type CompiledProgram } from '../cspl/compile-program.ts';
import { completeHost, MemoryFolder, withInputs, withProjectFiles } from '../cspl/host.ts';
import { ProgramRun, type RunSettings } from '../cspl/program-run.ts';
import { printMeasure } from '../cspl/solve/measure-functions.ts';
import { nameTable, resolveExpression } from '../engine/net/resolve.ts';
import { sourceIn } from '../formats/program-source.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { Fault } from '../lang/fault.ts';
import type { Report } from '../model/report.ts';
import { analysisSchema, type Model } from '../model/schema.ts';
import type { RunContext, RunRequest } from './request.ts';
import { reportTimes } from './times.ts';

const MAY_SIMULATE = /\b(IOP_SIMULATION|system|popen)\b/;

/** Runs a CSPL program. Its results are the measures that it prints, in order. */
export async function runProgram(request: RunRequest, context: RunContext = {}): Promise<Report> {
  const started = performance.now();
  const program = request.model.program!;
  const inputs = request.inputs ?? program.inputs;
  const blank = inputs.findIndex((input) => input.trim() === '');
  if (blank >= 0) throw new Fault(`Input ${blank + 1} is blank. It needs a value.`);
  const memory = context.host?.folder ? undefined : new MemoryFolder();
  const folder = withProjectFiles(context.host?.folder ?? memory!, program.files);
  const source = sourceIn(program, folder);
  const compiled = compileProgram(source);
  const run = new ProgramRun(source, compiled, {
    ...(await settingsOf(request.model, compiled)),
    host: withInputs(completeHost({ ...context.host, folder }), inputs),
    name: request.name,
    set: request.set,
    onProgress: context.onProgress,
  });
  const report = (): Report => ({ ...run.report(), seconds: (performance.now() - started) / 1000 });

  try {
    run.execute(() => addMeasures(run, request));
    await run.simulation?.settleWith(
      async (problem, work, onOutcome) => {
        const { runSimulation } = await import('./simulation/run-simulation.ts');
        const { pool, onProgress } = context;
        return runSimulation(problem, { kind: 'program', program: work }, { pool, onProgress, onOutcome });
      },
      () => context.onPartial?.(report()),
    );
  } catch (error) {
    run.close(error);
    throw error;
  }
  run.close();
  return { ...report(), ...(memory && { files: memory.written() }) };
}

/** The analysis settings that are not at their defaults, as after a flag, outweigh the program's own options. */
async function settingsOf({ analysis }: Model, { files }: CompiledProgram): Promise<Omit<RunSettings, 'host'>> {
  const defaults = analysisSchema.parse({});
  const { length: _length, warmUp: _warmUp, ...simulation } = changed(analysis.simulation, defaults.simulation);
  const simulate = analysis.engine === 'simulation';
  const maySimulate = simulate || files.some(({ text }) => MAY_SIMULATE.test(text));
  return {
    numeric: changed(analysis.numeric, defaults.numeric),
    simulation,
    simulate,
    sensitivity: analysis.sensitivity,
    Simulation: maySimulate ? (await import('../cspl/solve/simulation-solver.ts')).SimulationSolver : undefined,
  };
}

function changed<Settings extends object>(settings: Settings, defaults: Settings): Partial<Settings> {
  const differs = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(defaults[key as keyof Settings]);
  return Object.fromEntries(Object.entries(settings).filter(differs)) as Partial<Settings>;
}

/** Measures added from outside, as by `--measure`, follow the program's own: at `--time`, or else at its last solve. */
function addMeasures(run: ProgramRun, request: RunRequest): void {
  const { measures } = request.model;
  const times = reportTimes(request, new Map());
  if (measures.length === 0) {
    if (times.length > 0)
      run.journal.note('A program chooses its own times. The time that was given is for added measures.');
    return;
  }
  const names = nameTable(run.defineNet().definition);
  const print = (): void => {
    for (const { label, kind, reward } of measures) {
      if (kind !== 'expected' && kind !== 'cumulative' && kind !== 'timeAveraged')
        throw new Fault(`The measure "${label}" cannot be added to a program. Ask for it in ac_final.`);
      printMeasure(run, label, { kind, reward: resolveExpression(parseExpression(reward), names) });
    }
  };
  if (times.length === 0) print();
  for (const time of times) {
    run.solver().solve(time);
    print();
  }
}
