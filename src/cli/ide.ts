import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { ISOLATION_HEADERS } from '../../workers/isolation.ts';
import { ModelError } from '../lang/model-error.ts';

// Browser storage belongs to the address, so the same port must serve the app each time.
const DEFAULT_PORT = 4750;
const LOOPBACK = '127.0.0.1';
const HEADERS = new Map([['Cache-Control', 'no-cache'], ...ISOLATION_HEADERS]);

export interface IdeOptions {
  port?: number;
  open: boolean;
}

/** Serves the built app on loopback until the process is ended. */
export async function ideCommand({ port = DEFAULT_PORT, open }: IdeOptions): Promise<number> {
  const folder = join(dirname(fileURLToPath(import.meta.url)), '..', 'app');
  if (!existsSync(join(folder, 'index.html'))) throw new ModelError('The app has not been built. Run `npm run build`.');
  const serve = sirv(folder, { etag: true, setHeaders: (response) => response.setHeaders(HEADERS) });
  const server = createServer((request, response) => {
    // HTTP lets a server answer with the whole file. The app asks for no part of one, and sirv throws on a bad range.
    delete request.headers.range;
    serve(request, response);
  });
  await listen(server, port);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`SPN Studio is at ${url} (Ctrl+C stops it)\n`);
  if (open) openBrowser(url);
  return 0;
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const inUse = `Port ${port} is in use. If SPN Studio is running already, open http://${LOOPBACK}:${port}/. Otherwise choose another with --port.`;
      reject(new ModelError(code === 'EADDRINUSE' ? inUse : `Cannot serve on port ${port}: ${message}`));
    });
    server.listen(port, LOOPBACK, resolve);
  });
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write('No browser could be started. Open that address yourself.\n'))
    .unref();
}
