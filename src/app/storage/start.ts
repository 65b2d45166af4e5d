import { describeError } from '../../lang/model-error.ts';
import { parseModel } from '../../model/file.ts';
import { openModel, useDocumentStore } from '../stores/document-store.ts';
import { inFileWorker } from '../stores/file-worker.ts';
import { openDialog, toast, toastError, useWorkspaceStore } from '../stores/workspace-store.ts';
import { detectCrash } from './crash.ts';
import { emptyTrash, listEntries } from './library.ts';
import { packedInAddress } from './links.ts';
import { saveStashes, stashes } from './stash.ts';
import { holdRescued, lastOpenKey, openEntry, resume, startAutosave, unsavedSessions } from './session.ts';

/** A browser may leave a request for its database unanswered, and the app must start all the same. */
const DATABASE_TIMEOUT_MS = 8000;

/** Opens the model that a link carries, or else the one last worked on, or else an example. */
export async function openFirstModel(): Promise<void> {
  startAutosave();
  addEventListener('hashchange', () => void openLink());
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, DATABASE_TIMEOUT_MS));
  const [key, crashed] = await Promise.all([
    Promise.race([keyToResume().catch(() => undefined), timeout]),
    Promise.race([detectCrash(), timeout]),
  ]);
  for (const request of stashes()) holdRescued(request);
  if (!(await openLink()) && !(await reopen(key))) {
    const { default: example } = await import('../../../examples/mmmb.spn.json?raw');
    openModel(parseModel(example), { trusted: true });
    useWorkspaceStore.setState({ isFirstVisit: true });
  }
  if (crashed) useDocumentStore.setState({ afterCrash: true });
}

async function keyToResume(): Promise<string | undefined> {
  const copies = await saveStashes();
  const last = lastOpenKey();
  const entries = await listEntries();
  emptyTrash().catch(() => {});
  if (last !== undefined && copies.has(last)) return copies.get(last);
  const isLast = ({ key }: { key: string }): boolean => key === last;
  const kept = entries.filter(({ deleted }) => !deleted);
  if (last !== undefined && !kept.some(isLast) && !stashes().some(isLast)) {
    const where = entries.some(isLast) ? 'in the trash' : 'no longer in the library';
    toast(`The model that this tab had open is ${where}.`, { tone: 'warning', lasting: true });
  }
  return (kept.find(isLast) ?? kept.at(0))?.key;
}

/** Edits that were rescued are newer than the library's, and need no database to open. */
async function reopen(key: string | undefined): Promise<boolean> {
  try {
    const last = lastOpenKey();
    const rescued = unsavedSessions().findLast((session) => last === undefined || session.key === last);
    if (!rescued) return key !== undefined && (await openEntry(key));
    resume(rescued);
    return true;
  } catch (error) {
    const action = { label: 'My models', run: () => openDialog('library') };
    toast(`Your last model could not be opened. It is still in the library. ${describeError(error).message}`, {
      tone: 'danger',
      action,
    });
    return false;
  }
}

/** A link's model becomes a new entry of the library, and is removed from the address so that a reload keeps its edits. */
async function openLink(): Promise<boolean> {
  const packed = packedInAddress('edit');
  if (packed === undefined) return false;
  try {
    openModel(await inFileWorker('Opening the link', 'unpackModel', packed));
    const action = { label: 'My models', run: () => openDialog('library') };
    toast('This is your own copy of the shared model. Your other models are unchanged.', { action });
    return true;
  } catch (error) {
    toastError(error);
    return false;
  } finally {
    history.replaceState(null, '', location.pathname + location.search);
  }
}
