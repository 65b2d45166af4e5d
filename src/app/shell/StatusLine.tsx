import type { ReactElement } from 'react';
import { CommandButton } from './CommandButton.tsx';
import { useModel } from './document-store.ts';
import { useWorkspaceStore } from './workspace-store.ts';

function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function StatusLine(): ReactElement {
  const status = useWorkspaceStore((state) => state.status);
  const size = useModel(({ program, places, transitions, arcs }) =>
    program
      ? `CSPL program, ${count(program.files.length, 'file')}`
      : [count(places.length, 'place'), count(transitions.length, 'transition'), count(arcs.length, 'arc')].join(', '),
  );
  return (
    <footer className="status-line" data-region tabIndex={-1}>
      <CommandButton command="view.side" side="top" />
      <span className="grow truncate">{status}</span>
      <span className="tabular">{size}</span>
      <CommandButton command="view.inspector" side="top" />
    </footer>
  );
}
