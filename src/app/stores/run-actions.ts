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

/** A model that was solved this fast is solved again in a live run after every edit. */
const LIVE_SECONDS = 2;
/** An edit of anything but a parameter's value waits this long for the next keystroke. */
const TYPING_PAUSE_MS = 250;
/** After this long, a live run is shown like any other run, with its Stop button. */
const SLOW_RUN_MS = 600;
const MAX_OUTPUT = 2_000_000;

const engine = engineClient();
const { getState: get, setState: set } = useRunStore;

type RunOutcome = Report | InputRequest | { error: ErrorReport };

interface KeptRun {
  state: RunState;
  isQuick: boolean;
}

/** Stops the run that is under way. */
let controller: AbortController | undefined;
/** No run has shown the model to be slow, large or simulated, so its results follow every edit. */
let isQuick = true;
/** The live run that waits for a pause in the edits. */
let pending: ReturnType<typeof setTimeout> | undefined;

export async function runModel(): Promise<void> {
  const { dockTab } = useWorkspaceStore.getState();
  const showsRuns = ['results', 'plots', 'simulation', 'console'].includes(dockTab);
  showDockTab(showsRuns ? dockTab : 'results');
  allowRunning();
  const model = getModel();
  const name = model.program?.main.replace(/\.[^.]*$/, '');
  set({ ...NO_RUN, status: 'running', progress: undefined, error: undefined, question: undefined });
  const started = performance.now();
  const outcome = await solve({ model, name, inputs: model.program?.inputs }, (update) => showUpdate(update, model));
  if (!outcome) return;
  // A run that failed says nothing of the model's size, unless it took long.
  if (performance.now() - started > 1000 * LIVE_SECONDS && 'error' in outcome) isQuick = false;
  finish(outcome, model, true);
  followEdits(model);
}

/** A simulation keeps what it has gathered. */
export function stopRun(): void {
  if (!controller && get().status !== 'asking') return;
  abortRun();
  isQuick = false;
  set({ status: 'stopped', live: false, progress: undefined, question: undefined });
}

export function answerQuestion(answer: string): void {
  change('Answer an input', (draft) => void draft.program?.inputs.push(answer));
  void runModel();
}

/** Takes a report from elsewhere as that of the open model. */
export function adoptReport(report: Report): void {
  abortRun();
  isQuick = false;
  set({ ...NO_RUN, status: 'done', report, reportOf: fingerprint(getModel()) }, true);
}

export function clearOutput(): void {
  set({ output: [] });
}

/** Solves a small model when it is opened, and again after every edit that bears on its results. The result unsubscribes. */
export function followDocument(): () => void {
  const leave = (): KeptRun => {
    const wasQuick = isQuick;
    const { status, live } = get();
    stopRun();
    return { state: { ...get(), ...(live && { status, live: false }) }, isQuick: wasQuick };
  };
  const enter = (kept?: KeptRun): void => {
    abortRun();
    isQuick = kept?.isQuick ?? true;
    set(kept?.state ?? NO_RUN, true);
    const model = getModel();
    const isDue = !get().report || (isQuick && isStale(get(), model));
    if (!isDue || !mayRunLive(model)) return;
    set({ live: true });
    void runLive(model, get().report !== undefined);
  };
  enter();
  const subscriptions = [
    keepPerSubmodel(leave, enter),
    useDocumentStore.subscribe(({ model, documentKey }, before) => {
      if (documentKey === before.documentKey && model !== before.model && !controller) followEdits(before.model);
    }),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}

/** Starts a live run if the model has changed since `last`. Edits that came and went meanwhile are skipped. */
function followEdits(last: Model): void {
  const model = getModel();
  const hasChanged = fingerprint(model) !== fingerprint(last);
  if (!hasChanged && pending) return;
  cancelPending();
  if (!hasChanged || !isQuick || !mayRunLive(model)) return void (get().live && set({ live: false }));
  // Results that were stale before this edit stay marked so until a run succeeds.
  const wasCurrent = get().report !== undefined && !isStale(get(), last);
  set({ live: wasCurrent });
  // A fingerprint begins with that of the shape, so this holds if only parameters' values differ from those solved.
  if (get().reportOf?.startsWith(shapeFingerprint(model))) void runLive(model, true);
  else pending = setTimeout(() => void runLive(getModel(), false), TYPING_PAUSE_MS);
}

function cancelPending(): void {
  clearTimeout(pending);
  pending = undefined;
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

/** A net that is being drawn is often unfinished, so its errors are shown only if a value alone has changed. */
async function runLive(model: Model, showsErrors: boolean): Promise<void> {
  const { status, error } = get();
  const started = performance.now();
  const solving = solve({ model: withinBudget(model) }, ({ progress, files }) =>
    set({ ...(progress && { progress }), ...(files && { files }) }),
  );
  const own = controller;
  const timer = setTimeout(() => controller === own && set({ status: 'running', live: false }), SLOW_RUN_MS);
  const outcome = await withinTimeLimit(solving, () => {
    stopRun();
    set({ status: 'idle' });
  });
  clearTimeout(timer);
  if (!outcome) return;
  // Exceeding the live limits is no error of the model.
  if ('error' in outcome && (!showsErrors || outcome.error.code === 'limit-exceeded')) {
    if (performance.now() - started > 1000 * LIVE_SECONDS) isQuick = false;
    set({ status, error, live: false, progress: undefined });
  } else finish(outcome, model, false);
  followEdits(model);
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
  cancelPending();
  controller?.abort();
  controller = undefined;
}

function showUpdate({ progress, partial, files, output }: ProgressUpdate, model: Model): void {
  set({
    ...(progress && { progress: { notice: get().progress?.notice, ...progress } }),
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

function finish(outcome: RunOutcome, model: Model, wasAsked: boolean): void {
  const common = { progress: undefined, error: undefined };
  if ('error' in outcome) {
    set({ ...common, status: 'failed', error: outcome.error });
    if (wasAsked) showDockTab('results');
  } else if ('prompt' in outcome) {
    set({ ...common, status: 'asking', question: outcome, files: [] });
    showDockTab('console');
  } else {
    const report = outcome;
    isQuick =
      report.engine === 'numeric' && report.tangible! <= AUTOMATIC_RUN.markings && report.seconds <= LIVE_SECONDS;
    set({ ...common, status: 'done', report, reportOf: fingerprint(model) });
    if (report.results.length === 0 && model.program) showDockTab('console');
  }
}
