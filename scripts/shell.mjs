import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

/** Runs a command, and ends the process if it fails. */
export function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the dependencies if they are missing or older than the lock file. */
export function ensureInstalled() {
  const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) run('npm ci --ignore-scripts');
}
