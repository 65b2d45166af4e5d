// What `spn check` and the library find without solving: errors in the text, the structure, and the first markings.

import type { ProgramHost } from '../cspl/host.ts';
import { drawnName, foldCopies } from '../debugger/folding.ts';
import { programSource, type NetSource } from '../debugger/loaded-net.ts';
import { ReachabilityAnalyzer, type Overview } from '../debugger/reachability-analyzer.ts';
import type { NetDefinition } from '../engine/net/definition.ts';
import { describeError, ModelError } from '../lang/model-error.ts';
import { describeDiagnostic, detailsOf } from '../model/diagnostics.ts';
import { diagnoseSources } from '../study/compose/diagnose.ts';
import type { Check, Diagnostic } from './net-types.ts';
import { loadNet } from './reachability.ts';

class MissingInput extends Error {}

/** `remedy` tells how to give a program the inputs that it lacks. */
export async function checkNet(
  source: NetSource,
  host: Partial<ProgramHost> | undefined,
  remedy: string,
): Promise<Check> {
  const diagnostics = await staticDiagnostics(source, host);
  const count = (severity: Diagnostic['severity']): number =>
    diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
  const notes: string[] = [];
  let overview: Overview | undefined;
  try {
    if (count('error') === 0) {
      const loaded = await loadNet(source, requiringInputs(host));
      overview = await new ReachabilityAnalyzer(loaded).analyse({ firstOnly: true });
      diagnostics.push(...diagnosticsIn(overview), ...withoutBindings(loaded.net.definition));
    }
  } catch (error) {
    if (error instanceof MissingInput) notes.push(`${error.message} ${remedy}`);
    else if (error instanceof ModelError) diagnostics.push({ severity: 'error', ...describeError(error) });
    else throw error;
  }
  const { unbounded, structure } = overview ?? {};
  return { errors: count('error'), warnings: count('warning'), diagnostics, unbounded, structure, notes };
}

/** A program that is given no answers has no net to examine, but that is no error in the program. */
function requiringInputs(host?: Partial<ProgramHost>): Partial<ProgramHost> {
  const input = (prompt: string): string | undefined => {
    const answer = host?.input?.(prompt);
    if (answer !== undefined || prompt === '') return answer;
    throw new MissingInput(`The net was not built, since "${prompt}" has no answer.`);
  };
  return { ...host, input };
}

async function staticDiagnostics(source: NetSource, host?: Partial<ProgramHost>): Promise<Diagnostic[]> {
  if ('file' in source) return [];
  const { model, set = {} } = source;
  if (!model.program) {
    const diagnostics = (await import('../cspl/model-net.ts')).checkModel(model, set);
    // A value that is set replaces the source.
    const parameters = model.parameters.map((one) =>
      Object.hasOwn(set, one.name) ? { ...one, source: undefined } : one,
    );
    return [...diagnostics, ...diagnoseSources({ ...model, parameters })].map((diagnostic) => ({
      severity: diagnostic.severity,
      message: describeDiagnostic(diagnostic),
      ...detailsOf(diagnostic),
    }));
  }
  const { compileProgram } = await import('../cspl/compile-program.ts');
  const { diagnostics } = compileProgram(await programSource(model.program, host)).compilation;
  return diagnostics.map(({ severity, message, file, line, column }) => ({
    severity,
    message,
    ...detailsOf({ severity, source: { file, line, column } }),
  }));
}

/** The unfolded net has nothing of these transitions, so its structure cannot show that they never fire. */
function withoutBindings({ unfolding }: NetDefinition): Diagnostic[] {
  const { transitions = [], subnets = [] } = unfolding ?? {};
  return transitions
    .filter(({ count, subnet }) => count === 0 && subnets[subnet]?.count !== 0)
    .map(({ name }) => ({
      severity: 'warning',
      message: `Transition "${name}" never fires: no binding passes its guard with colours that its inputs can hold.`,
      element: name,
    }));
}

/** What the structure and the first markings show to be wrong. */
function diagnosticsIn({ structure, unbounded, fault }: Overview): Diagnostic[] {
  const found = (structure?.neverFiring ?? []).map((entry) => ({ ...entry, name: entry.transition }));
  const idle = foldCopies(found, structure?.copies).map(({ name, transition, reason }): Diagnostic => ({
    severity: 'warning',
    message: `Transition "${name}" never fires: ${reason}.`,
    element: drawnName(transition, structure?.copies),
  }));
  const growth: Diagnostic[] = unbounded
    ? [{ severity: 'warning', message: unbounded.message, element: unbounded.places[0] }]
    : [];
  return [...(fault?.trace ? [{ severity: 'error' as const, ...fault }] : []), ...growth, ...idle];
}
