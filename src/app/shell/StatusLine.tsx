import type { ReactElement } from 'react';
import { summaryOf } from '../storage/content.ts';
import { SaveStatus } from '../storage/SaveStatus.tsx';
import { useModel } from '../stores/document-store.ts';
import { useRunStore } from '../stores/run-store.ts';
import { useWorkspaceStore } from '../stores/workspace-store.ts';
import { CommandButton, ProgressLine } from '../ui/index.ts';

export function StatusLine(): ReactElement {
  const status = useWorkspaceStore((state) => state.status);
  const hasInspectorPane = useWorkspaceStore(({ arrangement }) => arrangement === 'around');
  const size = useModel(summaryOf);
  return (
    <footer className="status-line" data-region tabIndex={-1}>
      <CommandButton command="view.side" side="top" />
      <span className="grow truncate">{status}</span>
      <RunProgress />
      <span className="tabular">{size}</span>
      <SaveStatus />
      {hasInspectorPane && <CommandButton command="view.inspector" side="top" />}
    </footer>
  );
}

function RunProgress(): ReactElement | false {
  const isRunning = useRunStore((state) => state.status === 'running');
  const progress = useRunStore((state) => state.progress);
  return isRunning && <ProgressLine progress={progress} />;
}
