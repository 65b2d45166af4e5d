import type { ReactElement } from 'react';
import { ProgressLine } from '../results/ProgressLine.tsx';
import { useRunStore } from '../results/run-store.ts';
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
      <RunProgress />
      <span className="tabular">{size}</span>
      <SaveStatus />
      <CommandButton command="view.inspector" side="top" />
    </footer>
  );
}

function RunProgress(): ReactElement | false {
  const isRunning = useRunStore((state) => state.status === 'running');
  const progress = useRunStore((state) => state.progress);
  return isRunning && <ProgressLine progress={progress} />;
}
