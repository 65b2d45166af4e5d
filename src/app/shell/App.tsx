import { Tooltip } from 'radix-ui';
import type { ReactElement } from 'react';
import { DropTarget } from '../storage/DropTarget.tsx';
import { SaveFailures } from '../storage/SaveStatus.tsx';
import { Dialogs } from './Dialogs.tsx';
import { Header } from './Header.tsx';
import { StatusLine } from './StatusLine.tsx';
import { Toasts } from './Toasts.tsx';
import { Workspace } from './Workspace.tsx';

export function App(): ReactElement {
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className="app">
        <Header />
        <SaveFailures />
        <Workspace />
        <StatusLine />
      </div>
      <Dialogs />
      <Toasts />
      <DropTarget />
    </Tooltip.Provider>
  );
}
