import { shallow } from 'zustand/shallow';
import type { GraphFile, NetSource } from '../../debugger/loaded-net.ts';
import type { Overview } from '../../debugger/reachability-analyzer.ts';
import type { NetSummary } from '../../debugger/session.ts';
import { describeError, ModelError } from '../../lang/model-error.ts';
import type { Model } from '../../model/schema.ts';
import { AUTOMATIC_RUN, withinBudget, withinTimeLimit } from '../stores/automatic-runs.ts';
import { onModelOpened, waitReason } from '../stores/document-store.ts';
import { isCancellation } from '../stores/workspace-store.ts';
import { adoptAsAnalyzer } from './job-actions.ts';
import { get, NO_NET, set } from './store.ts';
import { enqueue, lookUpFacts, reportFailure, show } from './step-actions.ts';
import { DebugWorker, workers } from './workers.ts';

/** A larger graph is solved only on request. */
const MAX_MARKINGS_TO_SOLVE = 20_000;

const TOO_SLOW = `It was given up after ${AUTOMATIC_RUN.seconds} seconds.`;

/** Stops the worker if work that nobody asked for takes too long. */
function limited<Value>(worker: DebugWorker, work: Promise<Value>): Promise<Value> {
  return withinTimeLimit(work, () => worker.stop(new ModelError(TOO_SLOW, { code: 'limit-exceeded' })));
}

let opened: { model: Model; sourced: Record<string, number>; file?: GraphFile; answers: string[] } | undefined;
/** Settles when the net is shown, or has failed to open. */
let ready = Promise.resolve();

/** Opens the model's net, or the file's graph, unless it is open. After an edit, the trace is replayed as far as it can be. */
export function openNet(model: Model, sourced: Record<string, number>, file?: GraphFile): Promise<void> {
  const isOpen = opened?.model === model && opened.file === file && shallow(opened.sourced, sourced);
  if (isOpen && get().error?.code !== 'worker-crashed') return ready;
  const sameNet = opened !== undefined && !opened.file && !file;
  const answers =
    opened && opened.model.program?.inputs === model.program?.inputs ? opened.answers : (model.program?.inputs ?? []);
  opened = { model, sourced, file, answers };
  if (!model.program) set({ drawing: model });
  return (ready = start(file ? { file } : { model, set: sourced, inputs: answers }, sameNet).catch(reportFailure));
}

/** Answers the prompt of a program, which then runs again from its start. */
export function answer(text: string): void {
  if (!opened) return;
  opened.answers = [...opened.answers, text];
  ready = start({ model: opened.model, set: opened.sourced, inputs: opened.answers }, false).catch(reportFailure);
}

/** Opens the net again, at the user's wish and so with no limit of time. The trace is replayed. */
export function reopenNet(): void {
  if (!opened) return;
  const { model, sourced, file, answers } = opened;
  ready = start(file ? { file } : { model, set: sourced, inputs: answers }, !file, true).catch(reportFailure);
}

async function start(source: NetSource, sameNet: boolean, isAsked = 'file' in source): Promise<void> {
  const fired = sameNet ? firingsSoFar() : undefined;
  stopWorkers();
  const worker = (workers.opening = new DebugWorker(source));
  // The old net is still shown until the new one is ready, so that a parameter's slider does not make it blink.
  set(fired ? { playing: false, job: undefined, error: undefined } : NO_NET);
  worker.onCrash = (crash) => {
    stopWorkers();
    // The net and the trace stay, to be replayed.
    set({ markingView: undefined, playing: false, job: undefined, error: describeError(crash) });
  };

  const net = await (isAsked ? worker.opened : limited(worker, worker.opened)).catch((error: unknown) => {
    if (!isCancellation(error) && workers.opening === worker) set({ ...NO_NET, error: describeError(error) });
  });
  if (!net) return;
  if ('prompt' in net) return set({ ...NO_NET, prompt: net.prompt });
  const steps = await worker.call('replay', fired?.names ?? []);
  await enqueue(async () => {
    if (workers.opening !== worker) return;
    workers.session = worker;
    set({ ...NO_NET, net, ...(!fired && { timed: needsClock(net) }) });
    await show([{ marking: net.initial }, ...steps], Math.min(fired?.cursor ?? 0, steps.length));
  });
  if (workers.session !== worker) return;
  exploreFirstMarkings(source).catch(reportFailure);
  if (opened?.model.program && !waitReason())
    drawProgram({ model: opened.model, inputs: opened.answers }).catch(reportFailure);
}

function stopWorkers(): void {
  get().job?.stop();
  for (const worker of Object.values(workers)) worker?.stop();
  workers.opening = workers.session = workers.analyzer = undefined;
}

function firingsSoFar(): { names: string[]; cursor: number } | undefined {
  const { net, trace, cursor } = get();
  if (!net) return undefined;
  const jump = trace.findIndex(({ transition }, at) => at > 0 && transition === undefined);
  const steps = trace.slice(1, jump < 0 ? undefined : jump);
  return { names: steps.map(({ transition }) => net.transitions[transition as number].name), cursor };
}

function needsClock({ places, transitions }: NetSummary): boolean {
  return (
    places.some(({ fluid }) => fluid) ||
    transitions.some(({ distribution }) => distribution !== 'exponential' && distribution !== 'immediate')
  );
}

async function exploreFirstMarkings(source: NetSource): Promise<void> {
  // The analyzer stops by itself after the first markings.
  const worker = new DebugWorker(
    'file' in source ? source : { ...source, model: withinBudget(source.model, Infinity) },
  );
  adoptAsAnalyzer(worker);
  const explore = async (): Promise<void> => {
    const overview = await worker.call('analyse', true);
    set({ overview });
    const isOpen = overview.explored > 0 && !overview.graph && !overview.fault && !overview.unbounded?.proved;
    if (isOpen && 'model' in source)
      countMarkings(worker.source, overview, source.model.analysis.numeric.maxMarkings).catch(reportFailure);
    await lookUpFacts(true);
    if (!overview.solvable || !overview.graph || overview.graph.markings > MAX_MARKINGS_TO_SOLVE) return;
    set({ solved: await worker.call('solve') });
    await lookUpFacts(true);
  };
  if ('file' in source) return explore();
  await withinTimeLimit(explore(), () => {
    worker.stop();
    set({ overview: undefined, whyUnexplored: TOO_SLOW });
  });
}

/** A decision diagram often counts in a moment what the first look leaves unexplored. */
async function countMarkings(source: NetSource, overview: Overview, maxMarkings: number): Promise<void> {
  const worker = (workers.counter = new DebugWorker(source));
  try {
    const symbolic = await withinTimeLimit(worker.call('count'), () => worker.stop());
    if (!symbolic || get().overview !== overview) return;
    const isPastBudget = Number(symbolic.markings) > maxMarkings;
    set({ overview: { ...overview, symbolic, isPastBudget, unbounded: undefined } });
  } finally {
    worker.stop();
  }
}

/** Laying out a large net is slow, so it has a worker of its own. */
async function drawProgram(source: NetSource): Promise<void> {
  const worker = (workers.layout = new DebugWorker(source));
  try {
    // Beside a graph from a file, the program need not be one that builds.
    const net = await limited(worker, worker.opened).catch(() => undefined);
    if (net && !('prompt' in net)) set({ drawing: await worker.call('draw') });
  } finally {
    worker.stop();
  }
}

// An explored graph may be large, so it is dropped when its model is closed.
onModelOpened(() => {
  stopWorkers();
  opened = undefined;
  set({ ...NO_NET, drawing: undefined, copyChoice: new Map(), watches: [], condition: '' });
  set({ scope: undefined, colouring: 'none', colourCondition: '' });
});
