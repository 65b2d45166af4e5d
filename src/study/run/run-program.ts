import { compileProgram } from '../../cspl/compile-program.ts';
import { completeHost, MemoryFolder, withInputs, withProjectFiles } from '../../cspl/host.ts';
import { ProgramRun } from '../../cspl/program-run.ts';
import { sourceIn } from '../../formats/program-source.ts';
import { ModelError } from '../../lang/model-error.ts';
import { DISTRIBUTIONS, type DistributionDescription } from '../../model/distributions.ts';
import type { Report } from '../../model/report.ts';
import { loadSolver } from '../../solvers/choice.ts';
import { changedSettings, mergeSettings } from '../../solvers/settings.ts';
import { SIMULATION } from '../../solvers/simulation.ts';
import { STRUCTURED } from '../../solvers/structured.ts';
import { SUPPLEMENTARY_VARIABLES } from '../../solvers/supplementary.ts';
import { addMeasures } from './added-measures.ts';
import type { RunContext, RunRequest } from './request.ts';
import { simulationWorkers } from './simulation-workers.ts';
import { withUnusedSettings } from './unused-settings.ts';

/** A program cannot wait for the simulator to load, and most never need it. `system` and `popen` run other programs. */
const MAY_SIMULATE = /\b(IOP_SIMULATION|system|popen)\b/;
const PREFIXES = Object.values<DistributionDescription>(DISTRIBUTIONS).flatMap(({ cspl }) =>
  cspl && cspl !== 'rate' ? cspl : [],
);
const MAY_HAVE_CLOCKS = new RegExp(`\\b((${PREFIXES.join('|')})(val|dep|fun)|affected|system|popen)\\b`);

/** Runs a CSPL program. Its results are the measures that it prints, in order. */
export async function runProgram(request: RunRequest, context: RunContext = {}): Promise<Report> {
  const started = performance.now();
  const program = request.model.program!;
  const inputs = request.inputs ?? program.inputs;
  const blank = inputs.findIndex((input) => input.trim() === '');
  if (blank >= 0) throw new ModelError(`Input ${blank + 1} is blank. It needs a value.`, { code: 'missing-input' });
  const memory = context.host?.folder ? undefined : new MemoryFolder();
  const folder = withProjectFiles(context.host?.folder ?? memory!, program.files);
  const source = sourceIn(program, folder);
  const compiled = compileProgram(source);
  const overrides = mergeSettings(changedSettings(request.model.analysis), request.overrides);
  if (overrides.engine === 'simulation' || compiled.files.some(({ text }) => MAY_SIMULATE.test(text)))
    await loadSolver(SIMULATION);
  if (compiled.files.some(({ text }) => MAY_HAVE_CLOCKS.test(text))) await loadSolver(SUPPLEMENTARY_VARIABLES);
  await loadSolver(STRUCTURED);

  const host = withInputs(completeHost({ ...context.host, folder }), inputs);
  let answered = 0;
  const input: typeof host.input = (prompt, type) => {
    answered++;
    return host.input(prompt, type);
  };
  const { name, set } = request;
  const run = new ProgramRun(source, compiled, {
    host: { ...host, input },
    name,
    set,
    overrides,
    onProgress: context.onProgress,
  });
  const report = (): Report => ({ ...run.report(), seconds: (performance.now() - started) / 1000 });

  try {
    run.execute(() => addMeasures(run, request));
    if (answered < inputs.length && !run.exitCode)
      run.log.note(`The program read ${answered} of the ${inputs.length} inputs that it was given.`);
    await run.queries.batches.settleAsync(
      (batch, selection) => simulationWorkers(context.pool, { program: batch }, selection),
      () => context.onPartial?.(report()),
    );
  } catch (error) {
    run.close(error);
    throw error;
  }
  run.close();
  const finished = withUnusedSettings(report(), request, run.options.settings());
  return { ...finished, ...(memory && { files: memory.written() }) };
}
