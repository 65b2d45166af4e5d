import { useDeferredValue } from 'react';
import type { Diagnostic } from '../../model/diagnostics.ts';
import type { Model } from '../../model/schema.ts';
import { functionsOf, useCodeCheck, type CodeCheck } from '../stores/check-store.ts';
import { useModel } from '../stores/document-store.ts';
import { useChecks, type Checks } from '../ui/fields/use-checks.ts';

function problemsInCode({ program }: Model, { diagnostics }: CodeCheck): Diagnostic[] {
  return diagnostics.map(({ severity, message, file, line, column }) => ({
    severity,
    message,
    owner: { kind: 'model', id: '' },
    subject: program ? file : 'Code',
    source: { file, line, column },
  }));
}

let last: { model: Model; check: CodeCheck; problems: Diagnostic[] } | undefined;

const NOT_CHECKED: Diagnostic[] = [];

function problemsOf(model: Model, check: CodeCheck, checks: Checks | undefined): Diagnostic[] {
  if (!checks) return NOT_CHECKED;
  if (last?.model === model && last.check === check) return last.problems;
  const all = [
    ...(model.program ? [] : checks.diagnose(model, functionsOf(check))),
    ...checks.diagnoseSources(model),
    ...problemsInCode(model, check),
  ];
  const problems = all.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  // An unchanged list keeps its identity, so that moving a node redraws nothing that shows problems.
  last = {
    model,
    check,
    problems: last && JSON.stringify(last.problems) === JSON.stringify(problems) ? last.problems : problems,
  };
  return last.problems;
}

/** Everything wrong with the open model, errors first. It may lag an edit by a moment, so that typing stays quick. */
export function useProblems(): Diagnostic[] {
  return problemsOf(useDeferredValue(useModel()), useCodeCheck(), useChecks());
}

/** For the frame of the workspace, which must not fail with the check. Its failure is one more problem to look at. */
export function useHasProblems(): boolean {
  const [model, check, checks] = [useDeferredValue(useModel()), useCodeCheck(), useChecks()];
  try {
    return problemsOf(model, check, checks).length > 0;
  } catch {
    return true;
  }
}
