import './ui/ui.css';
import './shell/shell.css';
import './shell/small-screens.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { followWindow } from './shell/arrangement.ts';
import { installCommands } from './shell/install-commands.ts';
import { keepOffline } from './shell/offline.ts';
import { openFirstModel } from './storage/start.ts';

installCommands();
followWindow();
void openFirstModel().finally(() => {
  createRoot(document.getElementById('root')!).render(<App />);
  keepOffline();
});
