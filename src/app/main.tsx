import './ui/ui.css';
import './shell/shell.css';
import './shell/small-screens.css';
import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { followWindow } from './shell/arrangement.ts';
import { installCommands } from './shell/install-commands.ts';
import { keepOffline } from './shell/offline.ts';
import { packedInAddress } from './storage/links.ts';
import { openFirstModel } from './storage/start.ts';

async function startEditing(): Promise<ReactElement> {
  installCommands();
  followWindow();
  addEventListener('hashchange', () => packedInAddress('read') !== undefined && location.reload());
  await openFirstModel().catch(reportError);
  keepOffline();
  return <App />;
}

async function start(): Promise<void> {
  const packed = packedInAddress('read');
  const page = packed === undefined ? startEditing() : (await import('./shell/reading/start.tsx')).startReading(packed);
  createRoot(document.getElementById('root')!).render(await page);
}

void start();
