import { useEffect } from 'react';
import { create } from 'zustand';
import { useDocumentStore } from '../../stores/document-store.ts';
import { toast, useWorkspaceStore } from '../../stores/workspace-store.ts';

export type Checks = typeof import('./checks.ts');

const useLoaded = create<{ checks?: Checks }>(() => ({}));
let loading: Promise<unknown> | undefined;

function load(): void {
  loading ??= import('./checks.ts').then(
    (checks) => useLoaded.setState({ checks }),
    () => toast('The checks for problems could not be loaded. Check the connection, and reload.', { tone: 'danger' }),
  );
}

/**
 * The checks of a model and of its fields, once they have loaded. The example of a first visit is tested to have no
 * problems, so they are not fetched until it is edited or left.
 */
export function useChecks(): Checks | undefined {
  const isFirstVisit = useWorkspaceStore((state) => state.isFirstVisit);
  const isEdited = useDocumentStore(({ past }) => past.length > 0);
  useEffect(() => {
    if (isEdited || !isFirstVisit) load();
  }, [isEdited, isFirstVisit]);
  return useLoaded((state) => state.checks);
}
