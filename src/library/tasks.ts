// The library's long work. Each task takes and gives plain data, so that it can be done on a worker thread, and loads
// its code when it is first needed.

import { withDepthNamed } from '../lang/limits.ts';
import type { LoadedNet } from '../debugger/loaded-net.ts';
import type { ReadOptions } from '../formats/conversion.ts';
import type { Model as Document } from '../model/schema.ts';
import type { DiagramKind } from '../model/diagram/captions.ts';
import type { DiagramRequest } from '../study/importance/importance.ts';
import type { RunContext, RunRequest } from '../study/run/request.ts';
import type { StudyRequest } from '../study/study-result.ts';
import { withValues } from './document.ts';
import type { CallOptions, NetOptions } from './types.ts';

const reachability = (): Promise<typeof import('./reachability.ts')> => import('./reachability.ts');
const load = async (request: RunRequest, { host }: RunContext): Promise<LoadedNet> =>
  (await reachability()).loadNet(request, host);

const tasks = {
  open: async ({ fileName, bytes, ...options }: ReadOptions & { fileName: string; bytes: Uint8Array }) =>
    (await import('../formats/index.ts')).readModel(fileName, bytes, options),

  async export({
    fileName,
    model,
    layOut,
    unfolded,
  }: {
    fileName: string;
    model: Document;
    layOut: boolean;
    unfolded?: boolean;
  }) {
    const drawn = layOut ? await (await import('../formats/layout/index.ts')).layOut(model) : model;
    return (await import('../study/export-model.ts')).exportModel(fileName, drawn, unfolded);
  },

  run: async (request: RunRequest, context: RunContext) => (await import('../study/run/run.ts')).run(request, context),

  sweep: async ({ vary, ...request }: RunRequest & { vary: Record<string, readonly number[]> }, context: RunContext) =>
    (await import('../study/sweep/run-points.ts')).sweepReports(request, vary, context),

  study: async (request: StudyRequest, context: RunContext) =>
    (await import('../study/run-study.ts')).runStudy(request, context),

  importance: async (request: DiagramRequest, context: RunContext) =>
    (await import('../study/importance/importance.ts')).importance(request, context),

  cutSets: async (request: DiagramRequest, context: RunContext) =>
    (await import('../study/importance/importance.ts')).cutSets(request, context),

  diagram: async (
    { fileName, kind, ...request }: DiagramRequest & { fileName: string; kind: DiagramKind },
    context: RunContext,
  ) => (await import('../study/importance/export-diagram.ts')).exportDiagram(fileName, kind, request, context),

  async elements(request: RunRequest, context: RunContext) {
    const { declaredBy, elementsOf } = await import('./elements.ts');
    const { model, set } = request;
    if (!model.program) return elementsOf(withValues(model, set));
    return elementsOf({ ...declaredBy((await load(request, context)).net.definition), measures: model.measures });
  },

  check: async (request: RunRequest, { host }: RunContext) =>
    (await import('./check.ts')).checkNet(request, host, 'Give one with the option "inputs".'),

  structure: async (request: RunRequest, context: RunContext) =>
    (await reachability()).structureOf(await load(request, context)),

  reach: async (request: RunRequest, context: RunContext) =>
    (await reachability()).reachabilityOf(await load(request, context), context.onProgress),

  find: async ({ condition, ...request }: RunRequest & { condition: string }, context: RunContext) =>
    (await reachability()).findMarking(await load(request, context), condition, context.onProgress),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
export type Listeners = Pick<NetOptions, 'onOutput' | 'onProgress'>;

/** Does a task on this thread. */
export function runTask(name: TaskName, input: unknown, { onOutput, onProgress }: Listeners): Promise<unknown> {
  const host = onOutput && {
    stdout: (text: string) => onOutput(text, 'stdout'),
    stderr: (text: string) => onOutput(text, 'stderr'),
  };
  return tasks[name](input as never, { onProgress, host }).catch((error: unknown) => {
    throw withDepthNamed(error);
  });
}

/** Does a task on a thread, and ends the thread when the signal is aborted. */
export type ThreadRunner = (
  name: TaskName,
  input: unknown,
  listeners: Listeners,
  signal: AbortSignal,
) => Promise<unknown>;

let findThreadRunner: (() => Promise<ThreadRunner | undefined>) | undefined;

/** The library knows nothing of threads, so the package's entry supplies them. */
export function offerThreads(find: typeof findThreadRunner): void {
  findThreadRunner = find;
}

/** With a signal the task goes to a thread. Where there is none, the signal is checked at each progress report. */
export async function perform<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  { signal, onOutput, onProgress }: CallOptions & Listeners,
): Promise<TaskOutput<Name>> {
  const onThread = signal && (await findThreadRunner?.());
  const checkingSignal: Listeners['onProgress'] = (progress) => {
    onProgress?.(progress);
    signal?.throwIfAborted();
  };
  signal?.throwIfAborted();
  const running = onThread
    ? onThread(name, input, { onOutput, onProgress }, signal)
    : runTask(name, input, { onOutput, onProgress: signal ? checkingSignal : onProgress });
  // The reason may have been caught or wrapped on its way out.
  return (await running.finally(() => signal?.throwIfAborted())) as TaskOutput<Name>;
}
