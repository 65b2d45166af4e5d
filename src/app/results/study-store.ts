import { create } from 'zustand';
import type { FaultReport } from '../../lang/fault.ts';
import type { Progress } from '../../model/report.ts';
import type { Study } from '../../model/study-schema.ts';
import { studyFingerprint } from '../../study/fingerprint.ts';
import type { StudyResult } from '../../study/study-result.ts';
import { getModel, useDocumentStore, useModel } from '../shell/document-store.ts';
import { EngineClient } from './engine-client.ts';

export interface StudyRun {
  /** Points stream in while it runs, and stay when it is stopped. */
  result: StudyResult;
  /** The `studyFingerprint` of what was run. */
  resultOf: string;
  stopped?: boolean;
  fault?: FaultReport;
}

interface StudyState {
  /** By the study's id. */
  runs: ReadonlyMap<string, StudyRun>;
  selected?: string;
  running?: string;
  progress?: Progress;
}

export const useStudyStore = create<StudyState>(() => ({ runs: new Map() }));

const { getState: get, setState: set } = useStudyStore;

// Its own worker, so that sliders and Run still answer while a study runs.
const engine = new EngineClient();

function update(id: string, changes: Partial<StudyRun>): void {
  set({ runs: new Map(get().runs).set(id, { ...get().runs.get(id)!, ...changes }) });
}

export function selectStudy(id: string): void {
  set({ selected: id });
}

/** Takes a result as that of the open model. */
export function adoptResult(result: StudyResult): void {
  const { study } = result;
  const run = { result, resultOf: studyFingerprint(getModel(), study) };
  set({ runs: new Map(get().runs).set(study.id, run), selected: study.id });
}

export async function startStudy(study: Study): Promise<void> {
  stopStudy();
  const model = getModel();
  adoptResult({ study, points: [] });
  set({ running: study.id, progress: undefined });
  const ending = await engine.call(
    (remote, listener) => remote.study({ model, study, inputs: model.program?.inputs }, listener),
    ({ progress, points }) => {
      if (progress) set({ progress });
      if (points.length === 0) return;
      const all = get().runs.get(study.id)!.result.points.concat(points);
      update(study.id, { result: { study, points: all.sort((a, b) => a.index - b.index) } });
    },
  );
  if (!ending) return;
  if (ending.kind === 'done') update(study.id, { result: ending.value });
  else if (ending.kind !== 'asking') update(study.id, { fault: ending.fault });
  set({ running: undefined, progress: undefined });
}

export function stopStudy(): void {
  const { running } = get();
  if (running === undefined) return;
  engine.stop();
  update(running, { stopped: true });
  set({ running: undefined, progress: undefined });
}

export function useIsStudyStale(id: string | undefined): boolean {
  const current = useModel((model) => {
    const study = model.studies.find((candidate) => candidate.id === id);
    return study && studyFingerprint(model, study);
  });
  return useStudyStore(({ runs }) => id !== undefined && runs.has(id) && runs.get(id)!.resultOf !== current);
}

useDocumentStore.subscribe(({ documentKey }, before) => {
  if (documentKey === before.documentKey) return;
  stopStudy();
  set({ runs: new Map() }, true);
});
