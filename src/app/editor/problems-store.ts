import { useDeferredValue } from 'react';
import { create } from 'zustand';
import { type Diagnostic, type Names, diagnose } from '../../model/diagnostics.ts';
import type { Model } from '../../model/schema.ts';
import { useModel } from '../shell/document-store.ts';

interface CodeState {
  /** The functions of the code section. Undefined until it has been checked. */
  functions?: Names['functions'];
  diagnostics: Diagnostic[];
}

export const useCodeStore = create<CodeState>(() => ({ diagnostics: [] }));

let last: { model: Model; code: CodeState; problems: Diagnostic[] } | undefined;

function problemsOf(model: Model, code: CodeState): Diagnostic[] {
  if (last?.model === model && last.code === code) return last.problems;
  const all = [...(model.program ? [] : diagnose(model, code.functions)), ...code.diagnostics];
  const problems = all.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  // An unchanged list keeps its identity, so that moving a node redraws nothing that shows problems.
  const isSame = last && JSON.stringify(last.problems) === JSON.stringify(problems);
  last = { model, code, problems: isSame ? last!.problems : problems };
  return last.problems;
}

/** Everything wrong with the open model, errors first. It may lag an edit by a moment, so that typing stays quick. */
export function useProblems(): Diagnostic[] {
  return problemsOf(useDeferredValue(useModel((model) => model)), useCodeStore());
}
