// Installs what is missing, builds, and serves the app. Arguments go to `spn ide`.
import { ensureInstalled, run } from './shell.mjs';

ensureInstalled();
run('npm run build');
process.argv.splice(2, 0, 'ide');
await import('../dist/node/spn.js');
