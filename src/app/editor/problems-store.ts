import { useDeferredValue } from 'react';
import { diagnose, type Diagnostic } from '../../model/diagnostics.ts';
import type { Model } from '../../model/schema.ts';
import { diagnoseSources } from '../../study/compose/diagnose.ts';
import { functionsOf, useCodeCheck, type CodeCheck } from '../stores/check-store.ts';
import { useModel } from '../stores/document-store.ts';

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

function problemsOf(model: Model, check: CodeCheck): Diagnostic[] {
  if (last?.model === model && last.check === check) return last.problems;
  const all = [
    ...(model.program ? [] : diagnose(model, functionsOf(check))),
    ...diagnoseSources(model),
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
  return problemsOf(useDeferredValue(useModel()), useCodeCheck());
}

/** For the frame of the workspace, which must not fail with the check. Its failure is one more problem to look at. */
export function useHasProblems(): boolean {
  const [model, check] = [useDeferredValue(useModel()), useCodeCheck()];
  try {
    return problemsOf(model, check).length > 0;
  } catch {
    return true;
  }
}
