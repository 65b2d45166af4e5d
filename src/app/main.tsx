import './ui/ui.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { installCommands } from './shell/install-commands.ts';

installCommands();
createRoot(document.getElementById('root')!).render(<App />);
