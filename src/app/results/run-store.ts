import { create } from 'zustand';
import type { FaultReport } from '../../lang/fault.ts';
import type { Progress, Report } from '../../model/report.ts';

/** `asking`: a program waits for the answer to `question`. */
export type RunStatus = 'idle' | 'running' | 'asking' | 'done' | 'stopped' | 'failed';

export interface OutputChunk {
  stream: 'stdout' | 'stderr';
  text: string;
}

export interface RunState {
  status: RunStatus;
  /** The run was started by a slider or by opening the model, not by Run. */
  live: boolean;
  progress?: Progress;
  /** The latest results. A simulation's stream in while it runs, and stay when it is stopped. */
  report?: Report;
  /** The `fingerprint` of the model that `report` is of. */
  reportOf?: string;
  /** A simulation's estimates as they came in, each measure at its last time only. */
  history: Report[];
  fault?: FaultReport;
  /** What a program printed, and the files that it wrote. */
  output: OutputChunk[];
  files: { name: string; text: string }[];
  question?: { prompt: string };
}

export const NO_RUN: RunState = { status: 'idle', live: false, history: [], output: [], files: [] };

/** Changed only through run-actions.ts. */
export const useRunStore = create<RunState>(() => NO_RUN);
