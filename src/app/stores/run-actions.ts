import type { InputRequest } from '../../../workers/input.ts';
import type { ProgressUpdate } from '../../../workers/progress.ts';
import { describeError, type ErrorReport } from '../../lang/model-error.ts';
import type { Report } from '../../model/report.ts';
import type { Model } from '../../model/schema.ts';
import { fingerprint, shapeFingerprint } from '../../study/fingerprint.ts';
import type { RunRequest } from '../../study/run/request.ts';
import { AUTOMATIC_RUN, mostResults, withinBudget, withinTimeLimit } from './automatic-runs.ts';
import { allowRunning, change, getModel, keepPerSubmodel, useDocumentStore, waitReason } from './document-store.ts';
import { endOfOutput, isStale, NO_RUN, useRunStore, type OutputChunk, type RunState } from './run-store.ts';
import { fieldRefusal } from './unread-fields.ts';
import { engineClient } from './workers.ts';
import { showDockTab, useWorkspaceStore } from './workspace-store.ts';

/** A model that was solved this fast is solved again in a live run whenever a parameter changes. */
const LIVE_SECONDS = 2;
/** After this long, a live run is shown like any other run, with its Stop button. */
const SLOW_RUN_MS = 600;
const MAX_OUTPUT = 2_000_000;

const engine = engineClient();
const { getState: get, setState: set } = useRunStore;

type RunOutcome = Report | InputRequest | { error: ErrorReport };

interface KeptRun {
  state: RunState;
  shape?: string;
}

/** Stops the run that is under way. */
let controller: AbortController | undefined;
/** The shape of the model when it was last found to be small. */
let liveShape: string | undefined;

export async function runModel(): Promise<void> {
  const { dockTab } = useWorkspaceStore.getState();
  const showsRuns = ['results', 'plots', 'simulation', 'console'].includes(dockTab);
  showDockTab(showsRuns ? dockTab : 'results');
  allowRunning();
  const model = getModel();
  const name = model.program?.main.replace(/\.[^.]*$/, '');
  set({ ...NO_RUN, status: 'running', progress: undefined, error: undefined, question: undefined });
  const outcome = await solve({ model, name, inputs: model.program?.inputs }, (update) => showUpdate(update, model));
  if (!outcome) return;
  finish(outcome, model);
  solveAgainIfLive(model);
}

/** A simulation keeps what it has gathered. */
export function stopRun(): void {
  if (!controller && get().status !== 'asking') return;
  abortRun();
  liveShape = undefined;
  set({ status: 'stopped', live: false, progress: undefined, question: undefined });
}

export function answerQuestion(answer: string): void {
  change('Answer an input', (draft) => void draft.program?.inputs.push(answer));
  void runModel();
}

/** Takes a report from elsewhere as that of the open model. */
export function adoptReport(report: Report): void {
  abortRun();
  set({ ...NO_RUN, status: 'done', report, reportOf: fingerprint(getModel()) }, true);
}

export function clearOutput(): void {
  set({ output: [] });
}

/** Solves a small model when it is opened, and again whenever a parameter changes. The result unsubscribes. */
export function followDocument(): () => void {
  const leave = (): KeptRun => {
    const shape = liveShape;
    const { status, live } = get();
    stopRun();
    return { state: { ...get(), ...(live && { status }) }, shape };
  };
  const enter = (kept?: KeptRun): void => {
    liveShape = kept?.shape;
    set(kept?.state ?? NO_RUN, true);
    const model = getModel();
    const isDue = !get().report || (liveShape !== undefined && isStale(get(), model));
    if (isDue && mayRunLive(model)) void runLive(model, !get().report);
  };
  abortRun();
  enter();
  const subscriptions = [
    keepPerSubmodel(leave, enter),
    useDocumentStore.subscribe(({ model, documentKey }, before) => {
      if (documentKey === before.documentKey && model.parameters !== before.model.parameters && !controller)
        solveAgainIfLive(before.model);
    }),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}

/** Starts a live run if only parameters have changed since `solved`. Values that came and went meanwhile are skipped. */
function solveAgainIfLive(solved: Model): void {
  const model = getModel();
  if (fingerprint(model) !== fingerprint(solved) && shapeFingerprint(model) === liveShape && mayRunLive(model))
    void runLive(model, false);
  else if (get().live) set({ live: false });
}

function mayRunLive(model: Model): boolean {
  return (
    !waitReason() &&
    model.places.length > 0 &&
    !model.program &&
    model.analysis.engine !== 'simulation' &&
    mostResults(model) <= AUTOMATIC_RUN.results
  );
}

async function runLive(model: Model, opening: boolean): Promise<void> {
  const before = get().status;
  set({ live: true });
  const timer = setTimeout(() => get().live && set({ status: 'running', live: false }), SLOW_RUN_MS);
  const solving = solve({ model: withinBudget(model) }, ({ progress, files }) =>
    set({ ...(progress && { progress }), ...(files && { files }) }),
  );
  const outcome = await withinTimeLimit(solving, () => {
    stopRun();
    set({ status: 'idle' });
  });
  clearTimeout(timer);
  if (!outcome) return;
  // Exceeding the live limits is no error of the model, and a model that was just opened may be unfinished.
  if ('error' in outcome && (opening || outcome.error.code === 'limit-exceeded'))
    set({ status: before === 'failed' ? 'idle' : before, progress: undefined, error: undefined });
  else finish(outcome, model);
  solveAgainIfLive(model);
}

/** Stops any run that is under way first. The result is undefined if this run is itself stopped. */
async function solve(
  request: RunRequest,
  onProgress: (update: ProgressUpdate) => void,
): Promise<RunOutcome | undefined> {
  abortRun();
  const refusal = fieldRefusal();
  if (refusal) return { error: refusal };
  const { signal } = (controller = new AbortController());
  const outcome = await engine
    .call('run', [request], { signal, onProgress })
    .catch((error: unknown) => ({ error: describeError(error) }));
  if (signal.aborted) return undefined;
  controller = undefined;
  return outcome;
}

function abortRun(): void {
  controller?.abort();
  controller = undefined;
}

function showUpdate({ progress, partial, files, output }: ProgressUpdate, model: Model): void {
  set({
    ...(progress && { progress }),
    ...(files && { files }),
    ...(partial && { report: partial, reportOf: fingerprint(model) }),
    ...(output.length > 0 && { output: appendOutput(get().output, output) }),
  });
}

/** Only the end is kept, so that endless output cannot fill the memory. */
function appendOutput(earlier: OutputChunk[], later: OutputChunk[]): OutputChunk[] {
  const chunks = [...earlier];
  for (const chunk of later) {
    const last = chunks.at(-1);
    if (last?.stream === chunk.stream) chunks[chunks.length - 1] = { ...last, text: last.text + chunk.text };
    else chunks.push(chunk);
  }
  return endOfOutput(chunks, MAX_OUTPUT, '(Earlier output was too long to keep.)');
}

function finish(outcome: RunOutcome, model: Model): void {
  const common = { progress: undefined, error: undefined };
  if ('error' in outcome) {
    set({ ...common, status: 'failed', error: outcome.error });
    if (!get().live) showDockTab('results');
  } else if ('prompt' in outcome) {
    set({ ...common, status: 'asking', question: outcome, files: [] });
    showDockTab('console');
  } else {
    const report = outcome;
    const isSmall =
      report.engine === 'numeric' && report.tangible! <= AUTOMATIC_RUN.markings && report.seconds <= LIVE_SECONDS;
    liveShape = isSmall && !model.program ? shapeFingerprint(model) : undefined;
    set({ ...common, status: 'done', report, reportOf: fingerprint(model) });
    if (report.results.length === 0 && model.program) showDockTab('console');
  }
}
