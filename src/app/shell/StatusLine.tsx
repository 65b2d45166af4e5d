import type { ReactElement } from 'react';
import { summaryOf } from '../storage/content.ts';
import { SaveStatus } from '../storage/SaveStatus.tsx';
import { CommandButton } from './CommandButton.tsx';
import { useModel } from './document-store.ts';
import { useWorkspaceStore } from './workspace-store.ts';

export function StatusLine(): ReactElement {
  const status = useWorkspaceStore((state) => state.status);
  const size = useModel(summaryOf);
  return (
    <footer className="status-line" data-region tabIndex={-1}>
      <CommandButton command="view.side" side="top" />
      <span className="grow truncate">{status}</span>
      <span className="tabular">{size}</span>
      <SaveStatus />
      <CommandButton command="view.inspector" side="top" />
    </footer>
  );
}
