import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { OutputChunk } from '../../../workers/progress.ts';
import type { ErrorReport } from '../../lang/model-error.ts';
import type { Progress, Report } from '../../model/report.ts';
import type { Model } from '../../model/schema.ts';
import { fingerprint } from '../../study/fingerprint.ts';
import { useModel } from './document-store.ts';

/** `asking`: a program waits for the answer to `question`. */
export type RunStatus = 'idle' | 'running' | 'asking' | 'done' | 'stopped' | 'failed';

export type { OutputChunk };

export interface RunState {
  status: RunStatus;
  /** A live run is about to replace the results: a quick one that started by itself, after an edit or at opening. */
  live: boolean;
  progress?: Progress;
  /** The latest results. A simulation updates them while it runs, and they stay when it is stopped. */
  report?: Report;
  /** The `fingerprint` of the model that gave `report`. */
  reportOf?: string;
  error?: ErrorReport;
  /** What a program printed, and the files that it wrote. */
  output: OutputChunk[];
  files: { name: string; text: string }[];
  question?: { prompt: string };
}

export const NO_RUN: RunState = { status: 'idle', live: false, output: [], files: [] };

/** Changed only through run-actions.ts. */
export const useRunStore = create<RunState>(() => NO_RUN);

/** The last `limit` characters of the output, after a note if there were more. */
export function endOfOutput(chunks: OutputChunk[], limit: number, note: string): OutputChunk[] {
  const kept: OutputChunk[] = [];
  let room = limit;
  for (const { stream, text } of chunks.toReversed()) {
    if (room > 0) kept.push({ stream, text: text.slice(-room) });
    room -= text.length;
  }
  if (room < 0) kept.push({ stream: 'stderr', text: `${note}\n` });
  return kept.reverse();
}

/** Whether the report is older than the last edit that bears on it. During a live run it does not count as stale. */
export function isStale(
  { report, reportOf, live }: Pick<RunState, 'report' | 'reportOf' | 'live'>,
  model: Model,
): boolean {
  return report !== undefined && !live && reportOf !== fingerprint(model);
}

export function useIsStale(): boolean {
  const state = useRunStore(useShallow(({ report, reportOf, live }) => ({ report, reportOf, live })));
  return useModel((model) => isStale(state, model));
}
