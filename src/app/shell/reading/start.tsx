import { Unlink } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ReactElement } from 'react';
import { describeError } from '../../../lang/model-error.ts';
import { commands } from '../../results/commands.ts';
import { registerCommands } from '../../stores/commands.ts';
import { openModel } from '../../stores/document-store.ts';
import { inFileWorker } from '../../stores/file-worker.ts';
import { EmptyState } from '../../ui/index.ts';
import { bindShortcuts } from '../keyboard.ts';
import { Toasts } from '../Toasts.tsx';
import { ReadingView } from './ReadingView.tsx';

/**
 * Opens a link's model to be read, and gives the page. Saving is never started, so reading needs no storage and leaves
 * the library alone. The model's C code waits for Run, as that of any link does.
 */
export async function startReading(packed: string): Promise<ReactElement> {
  addEventListener('hashchange', () => location.reload());
  try {
    openModel(await inFileWorker('Opening the link', 'unpackModel', packed));
  } catch (error) {
    return (
      <main className="app">
        <EmptyState icon={Unlink} title="This model cannot be shown">
          <p role="alert">{describeError(error).message}</p>
        </EmptyState>
      </main>
    );
  }
  registerCommands(commands);
  bindShortcuts();
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <ReadingView packed={packed} />
      <Toasts />
    </Tooltip.Provider>
  );
}
