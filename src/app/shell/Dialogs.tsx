import { createElement, useEffect, type ComponentType, type ReactElement } from 'react';
import { closeDialog, toast, useWorkspaceStore, type DialogName } from '../stores/workspace-store.ts';
import { lazyPanel } from './ErrorBoundary.tsx';

/** A message stands in for a dialog that failed, since the code of dialogs may be what did not load. */
function Failure({ message }: { message: string }): undefined {
  useEffect(() => {
    closeDialog();
    toast(`This could not be shown. ${message}`, { tone: 'danger' });
  }, [message]);
}

const failed = (message: string): ReactElement => <Failure message={message} />;

const DIALOGS: Record<DialogName, ComponentType> = {
  gallery: lazyPanel('GalleryDialog', () => import('./GalleryDialog.tsx'), failed),
  library: lazyPanel('LibraryDialog', () => import('../storage/LibraryDialog.tsx'), failed),
  versions: lazyPanel('VersionsDialog', () => import('../storage/VersionsDialog.tsx'), failed),
  share: lazyPanel('ShareDialog', () => import('../storage/ShareDialog.tsx'), failed),
  conversion: lazyPanel('ConversionReportDialog', () => import('../storage/ConversionReportDialog.tsx'), failed),
  fit: lazyPanel('FitDialog', () => import('../editor/fit/FitDialog.tsx'), failed),
  unfolded: lazyPanel('UnfoldedDialog', () => import('../editor/unfolded/UnfoldedDialog.tsx'), failed),
  palette: lazyPanel('Palette', () => import('./Palette.tsx'), failed),
  shortcuts: lazyPanel('ShortcutsDialog', () => import('./ShortcutsDialog.tsx'), failed),
};

export function Dialogs(): ReactElement | undefined {
  const name = useWorkspaceStore((state) => state.dialog);
  return name && createElement(DIALOGS[name]);
}
