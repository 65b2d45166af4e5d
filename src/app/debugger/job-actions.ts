import type { Marking } from '../../debugger/marking.ts';
import type { GameRun } from '../../debugger/token-game.ts';
import type { Goal, SearchResult } from '../../debugger/search.ts';
import { counted } from '../../debugger/text.ts';
import { formatCount } from '../../engine/reach/budget.ts';
import type { ErrorReport } from '../../lang/model-error.ts';
import { showCopiesOf } from './copy-actions.ts';
import { get, set, type JobOutcome } from './store.ts';
import { extend, enqueue, lookUpFacts, reportFailure, show } from './step-actions.ts';
import { callOn, DebugWorker, workers } from './workers.ts';

/** Runs long work in a worker of its own, so that the user can go on stepping, and stopping it loses nothing else. */
export async function runJob(stage: string, work: (worker: DebugWorker) => Promise<unknown>): Promise<void> {
  if (!workers.session) return;
  get().job?.stop();
  const worker = new DebugWorker(workers.session.source, ({ progress }) => {
    if (progress && isCurrent()) set({ job: { progress, stop } });
  });
  const stop = (): void => worker.stop();
  const isCurrent = (): boolean => get().job?.stop === stop;
  set({ job: { progress: { stage, detail: '' }, stop }, playing: false, outcome: undefined });
  await work(worker).catch(reportFailure);
  if (worker !== workers.analyzer) worker.stop();
  if (isCurrent()) set({ job: undefined });
}

export function stopJob(): void {
  const { job } = get();
  if (!job) return;
  job.stop();
  const { detail } = job.progress;
  set({ job: undefined, outcome: { tone: 'neutral', message: detail ? `Stopped at ${detail}.` : 'Stopped.' } });
}

/** The explored graph goes with its worker, so after a crash the panels offer to explore again. */
export function adoptAsAnalyzer(worker: DebugWorker): void {
  workers.analyzer?.stop();
  workers.analyzer = worker;
  worker.onCrash = ({ message }) => {
    workers.analyzer = undefined;
    set({ overview: undefined, solved: undefined, whyUnexplored: message });
  };
}

/** Explores the whole graph, and then lets its worker take over as the analyzer. */
export function exploreAll({ solve }: { solve: boolean }): Promise<void> {
  return runJob('Exploring', async (worker) => {
    const overview = await worker.call('analyse', false);
    const solved = solve && overview.graph ? await worker.call('solve') : undefined;
    adoptAsAnalyzer(worker);
    set({ overview, solved });
    // The job must end here, since stopping it from now on would stop the analyzer.
    lookUpFacts(true).catch(reportFailure);
  });
}

export function find(goal: Goal, fromHere = get().fromHere): Promise<void> {
  const { trace, cursor, net } = get();
  const prefix = fromHere ? trace.slice(0, cursor + 1) : [{ marking: net?.initial as Marking }];
  const { marking, time } = prefix[prefix.length - 1];
  return runJob('Searching', async (worker) => {
    const result = await worker.call('search', marking, goal);
    const steps = result.steps?.map((step) => ({ ...step, time }));
    if (steps) await enqueue(() => show(prefix.concat(steps), prefix.length - 1 + steps.length));
    set({
      outcome: { ...searchOutcome(goal, result, fromHere), replayFrom: steps?.length ? prefix.length - 1 : undefined },
    });
  });
}

function searchOutcome(goal: Goal, result: SearchResult, fromHere: boolean): JobOutcome {
  const { steps, error: fault, markings, mayBeLonger } = result;
  if (fault) return { tone: 'danger', message: `The search ended at an error. ${fault.message}` };
  const wanted = {
    deadlock: 'a deadlock',
    assertion: 'a failed assertion',
    marking: 'this marking',
    condition: `a marking where ${goal.kind === 'condition' ? goal.text : ''} holds`,
  }[goal.kind];
  const origin = fromHere ? 'here' : 'the initial marking';
  if (!steps)
    return {
      tone: 'success',
      message: `There is no path from ${origin} to ${wanted}: ${counted(markings, 'marking')} searched in all.`,
    };
  if (steps.length === 0) return { tone: 'accent', message: `No firing is needed to reach ${wanted}.` };
  const length = counted(steps.length, 'firing');
  const message = mayBeLonger
    ? `This path to ${wanted} takes ${length}. It comes from a decision diagram, so there may be a shorter one.`
    : `The shortest path to ${wanted} takes ${length}.`;
  return { tone: 'accent', message };
}

export function runUntil(condition: string): Promise<void> {
  const { trace, cursor, timed } = get();
  return runJob('Running', async (worker) => {
    const run = await worker.call('runUntil', trace[cursor], condition, timed);
    const [first, ...rest] = run.positions;
    // Where the early moves are not kept, the trace shows a jump.
    const positions =
      run.moves > run.positions.length ? [{ marking: first.marking, time: first.time }, ...rest] : run.positions;
    await enqueue(() => {
      set({ trace, cursor });
      return extend(positions);
    });
    set({ outcome: runOutcome(condition, run) });
  });
}

function runOutcome(condition: string, { moves, ending }: GameRun): JobOutcome {
  const after = `after ${counted(moves, 'move')}`;
  if (ending === 'held') return { tone: 'accent', message: `${condition} holds ${after}.` };
  if (ending === 'fault') return { tone: 'danger', message: `The assertion fails ${after}.` };
  if (ending === 'dead')
    return { tone: 'warning', message: `The net is dead ${after}, and ${condition} has not come to hold.` };
  return {
    tone: 'warning',
    message: `${condition} did not hold in ${formatCount(moves)} moves. A search can tell whether it ever does.`,
  };
}

/** Goes to an error's marking along its trace, or straight there if it has none that fits the net. */
export function showError(error: ErrorReport): Promise<unknown> {
  set({ playing: false });
  return enqueue(async () => {
    const steps = await callOn('session', 'stepsTo', error);
    const { places, initial } = get().net ?? { places: [], initial: [] };
    const fits = error.marking?.length === places.length;
    const path = steps ?? (fits ? [{ marking: error.marking as Marking }] : []);
    await show([{ marking: initial }, ...path], path.length);
    if (error.element !== undefined) void showCopiesOf([error.element]);
    const caveat = !steps && error.trace ? ' That sequence cannot be replayed on the net as it stands.' : '';
    const levels = !steps && places.some(({ fluid }) => fluid) ? ' Only its tokens are shown, not its fluid.' : '';
    set({
      outcome: { tone: 'danger', message: error.message + caveat + levels, replayFrom: steps?.length ? 0 : undefined },
    });
  });
}

/** Replays a firing sequence, given by name, from the initial marking. */
export function showSequence(names: string[], message: string): Promise<unknown> {
  set({ playing: false });
  return enqueue(async () => {
    const steps = await callOn('session', 'replay', names);
    await show([{ marking: get().net?.initial as Marking }, ...steps], steps.length);
    set({ outcome: { tone: 'warning', message, replayFrom: 0 } });
  });
}
