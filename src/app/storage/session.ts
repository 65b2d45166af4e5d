import { create } from 'zustand';
import { describeError } from '../../lang/model-error.ts';
import { parseModel } from '../../model/file.ts';
import type { Model } from '../../model/schema.ts';
import {
  changeRoot,
  codeOf,
  distrust,
  getRoot,
  newKey,
  openModel,
  replaceRoot,
  useDocumentStore,
} from '../stores/document-store.ts';
import { toast } from '../stores/workspace-store.ts';
import { contentOf, copyOf } from './content.ts';
import type { FileLink } from './database.ts';
import { amendEntry, loadModel, RECOVERED, saveModel, type SaveRequest } from './library.ts';
import { loadLastGood } from './recovery.ts';
import { dropRescuedStash, dropStash, stash } from './stash.ts';

/** A save follows an edit by at most this long, even while the edits go on. */
const DELAY_MS = 400;
/** Saving a large net takes a frame or two, which would show in a drag. */
const DRAG_DELAY_MS = 5000;
const OPEN_KEY = 'spn-studio.v1.open';

/** An open model and its place in the library. */
export interface EditingSession {
  key: string;
  /** The revision that `model` was edited from, or 0 before the first save. */
  revision: number;
  model: Model;
  trusted: boolean;
  saved?: Model;
  /** The model as it came from a file, a link or an example. */
  opened?: Model;
  /** The stash of a closed page that `model` came from. It is kept until the edits are stored elsewhere. */
  rescued?: SaveRequest;
  /** `model` is an earlier version that stands in for a damaged one, and is not saved yet. */
  isRecovered?: boolean;
  file?: FileLink;
  /** Why the last save failed. */
  failure?: string;
}

export interface SaveState {
  /** Whether the open model has edits on their way to the library. */
  pending: boolean;
  /** Models whose save failed. They are held here, even after another is opened, until a save succeeds. */
  failed: EditingSession[];
}

export const useSaveState = create<SaveState>(() => ({ pending: false, failed: [] }));

const writer = newKey();
const unsaved = new Set<EditingSession>();
let current: EditingSession = { key: '', revision: 0, model: getRoot(), trusted: true };
/** The session that the next opened model belongs to, when it comes from the library. */
let resuming: EditingSession | undefined;
/** Made when saving starts, since a browser may refuse it to a frame that has no storage. */
let channel: BroadcastChannel | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let isDragging = false;
let queue: Promise<unknown> = Promise.resolve();

export function currentSession(): Readonly<EditingSession> {
  return current;
}

/** The key of the model that this tab had open before it was reloaded. */
export function lastOpenKey(): string | undefined {
  try {
    return sessionStorage.getItem(OPEN_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

function rememberOpenKey(): void {
  try {
    sessionStorage.setItem(OPEN_KEY, current.key);
  } catch {
    // A reload then opens the latest model.
  }
}

/** Work on the library is queued, so that each step sees the outcome of the last. */
function enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

function publish(): void {
  useSaveState.setState({ pending: unsaved.has(current), failed: [...unsaved].filter(({ failure }) => failure) });
}

function requestOf(
  { key, revision: base, model, trusted, isRecovered }: EditingSession,
  label = base === 0 ? 'As opened' : isRecovered ? RECOVERED : undefined,
): SaveRequest {
  return { key, base, writer, content: contentOf(model), label, trusted };
}

function causeOf(error: unknown): string {
  if (error instanceof DOMException && error.name === 'QuotaExceededError') return "The browser's storage is full.";
  return `The browser refused to store it (${describeError(error).message.replace(/\.$/, '')}).`;
}

function dropRescued(session: EditingSession): void {
  if (session.rescued) dropRescuedStash(session.rescued);
  session.rescued = undefined;
}

async function save(session: EditingSession, label?: string): Promise<void> {
  const { model, trusted } = session;
  try {
    const revision = await saveModel(requestOf(session, label));
    // A stash that was made during this save holds later edits.
    if (revision === 'conflict' || session.model === model) dropStash({ key: session.key, writer });
    if (revision === 'conflict') return save(fork(session), label);
    Object.assign(session, { revision, saved: model, failure: undefined, isRecovered: false });
    dropRescued(session);
    if (session.model === model && session.trusted === trusted) unsaved.delete(session);
    channel?.postMessage(session.key);
    // There is now work to lose, so the browser is asked not to clear it when the disk runs low.
    if (revision === 2) navigator.storage?.persist().catch(() => {});
  } catch (error) {
    session.failure = causeOf(error);
  }
  publish();
}

/** Both tabs changed the model at once. The other's save stands, and this one goes on in a copy. */
function fork(session: EditingSession): EditingSession {
  const title = `${session.model.title} (copy)`;
  Object.assign(session, { key: newKey(), revision: 0, file: undefined });
  if (session === current) {
    changeRoot('Continue in a copy', (draft) => void (draft.title = title));
    rememberOpenKey();
  } else session.model = { ...session.model, title };
  toast(`Another tab changed this model at the same time. Both are kept: yours is now “${title}”.`, {
    tone: 'warning',
    lasting: true,
  });
  return session;
}

/** Saves every edit now. With a `label`, the open model is kept as a version that later edits do not replace. */
export function saveNow(label?: string): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  const labelled = label === undefined ? undefined : current;
  return enqueue(async () => {
    for (const session of new Set([...unsaved, ...(labelled ? [labelled] : [])]))
      await save(session, session === labelled ? label : undefined);
  });
}

function saveSoon(): void {
  timer ??= setTimeout(() => void saveNow(), isDragging ? DRAG_DELAY_MS : DELAY_MS);
}

function endDrag(): void {
  isDragging = false;
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  saveSoon();
}

/** Gives up on a model that could not be saved and is no longer open. */
export function discard(session: EditingSession): void {
  unsaved.delete(session);
  dropStash({ key: session.key, writer });
  dropRescued(session);
  publish();
}

/** Takes over the edits that a closed page could not save, and goes on trying to. */
export function holdRescued(request: SaveRequest): void {
  const { key, base, content, trusted = false } = request;
  const failure = 'The library has not taken them.';
  // Two pages may have left edits of one model, and the one would be saved over the other.
  const own = [...unsaved].some((session) => session.key === key)
    ? { key: newKey(), revision: 0, model: copyOf(content, 'recovered') }
    : { key, revision: base, model: parseModel(content.text) };
  unsaved.add({ ...own, trusted, rescued: request, failure });
}

/** The models that have edits which the library lacks. */
export function unsavedSessions(): EditingSession[] {
  return [...unsaved];
}

export async function linkFile(file: FileLink | undefined, session: EditingSession = current): Promise<void> {
  session.file = file;
  await saveNow();
  // Where the link cannot be stored, it lasts for this visit.
  await amendEntry(session.key, { file }).catch(() => {});
}

/** False if the model cannot be opened, which the user is told. */
export async function openEntry(key: string): Promise<boolean> {
  await saveNow();
  const held = [...unsaved].find((session) => session.key === key);
  if (held) {
    resume(held);
    return true;
  }
  const found = await loadLastGood(key);
  if (!found) return false;
  const { entry, model, isEarlier } = found;
  // An earlier version is saved again as the newest. The damaged one stays among the versions.
  const state = isEarlier ? { trusted: false, isRecovered: true } : { trusted: entry.trusted ?? false, saved: model };
  resume({ key, revision: entry.revision, model, file: entry.file, ...state });
  return true;
}

export function resume(session: EditingSession): void {
  resuming = session;
  openModel(session.model, { trusted: session.trusted });
}

/** Takes up what another tab saved, unless there are edits here: the next save then finds the conflict. */
function loadOtherTabsSave(): Promise<void> {
  return enqueue(async () => {
    const session = current;
    const found = await loadModel(session.key);
    if (!found || session !== current || unsaved.has(session) || found.entry.revision === session.revision) return;
    if (found.label === RECOVERED && found.entry.revision === session.revision + 1) {
      // The other tab could not read the version that is whole here, and went back to an earlier one.
      session.revision = found.entry.revision;
      unsaved.add(session);
      return void saveNow();
    }
    const model = parseModel(found.text);
    if (!found.entry.trusted) distrust(codeOf(model));
    replaceRoot('Edit in another tab', model);
    Object.assign(session, { revision: found.entry.revision, saved: session.model, file: found.entry.file });
    unsaved.delete(session);
    publish();
  }).catch(() => {});
}

/** The browser asks before leaving only if some edit could not be stored safely. */
function leave(event: Event): void {
  // Some fields hand over their text only when they lose the focus.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  const stashed = [...unsaved].map((session) => {
    const isStashed = stash(requestOf(session));
    if (isStashed) dropRescued(session);
    return isStashed && !session.failure;
  });
  void saveNow();
  if (stashed.includes(false)) event.preventDefault();
}

export function startAutosave(): void {
  useDocumentStore.subscribe(({ root: model, rootKey, trusted }, before) => {
    const isOpened = rootKey !== before.rootKey;
    if (isOpened) {
      // A model that was never edited is not worth a warning once it is closed.
      if (current.failure && current.revision === 0 && current.model === current.opened) unsaved.delete(current);
      current = resuming ?? { key: rootKey, revision: 0, model, opened: model, trusted };
      resuming = undefined;
      rememberOpenKey();
    } else if (model === before.root && trusted === before.trusted) return;
    Object.assign(current, { model, trusted });
    if (model !== current.saved || (!isOpened && trusted !== before.trusted)) unsaved.add(current);
    if (isOpened) void saveNow();
    else saveSoon();
    publish();
  });
  channel = new BroadcastChannel('spn-studio.v1.saves');
  channel.onmessage = ({ data: key }) => key === current.key && loadOtherTabsSave();
  document.addEventListener('visibilitychange', () => (document.hidden ? saveNow() : loadOtherTabsSave()));
  addEventListener('pointerdown', () => (isDragging = true), { capture: true });
  for (const type of ['pointerup', 'pointercancel', 'contextmenu']) addEventListener(type, endDrag, { capture: true });
  addEventListener('beforeunload', leave);
  addEventListener('pagehide', leave);
}
