import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { runCommand } from '../stores/commands.ts';
import { useWorkspaceStore } from '../stores/workspace-store.ts';
import { Button, IconButton } from '../ui/index.ts';

const dismiss = (): void => useWorkspaceStore.setState({ isFirstVisit: false });

function choose(command: string): void {
  dismiss();
  runCommand(command);
}

/** What a first visit offers beside the example that it opens on. */
export function Welcome(): ReactElement | false {
  return (
    useWorkspaceStore((state) => state.isFirstVisit) && (
      <div className="welcome" role="group" aria-label="Welcome">
        <span className="grow truncate">This is an example.</span>
        <Button onClick={() => choose('file.new')}>Start your own</Button>
        <Button onClick={() => choose('help.tutorial')}>Tutorial</Button>
        <IconButton icon={X} label="Hide the welcome" onClick={dismiss} />
      </div>
    )
  );
}
