import { addPlugins, cleanupOutdatedCaches, precacheAndRoute, type PrecacheEntry } from 'workbox-precaching';
import { ISOLATION_HEADERS } from './isolation.ts';

// The service worker. It stores every file of the app at the first visit, and serves them from then on.

/** The types of a service worker's scope cannot be loaded beside those of the DOM, so this is the part in use. */
declare const self: {
  /** The build writes the list of files here. */
  __WB_MANIFEST: PrecacheEntry[];
  clients: { claim: () => Promise<void> };
  skipWaiting: () => Promise<void>;
};

/** Most static hosts cannot send these headers themselves. */
function isolated(response: Response): Response {
  // The headers of a redirection cannot be read or copied.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of ISOLATION_HEADERS) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

addPlugins([{ handlerWillRespond: async ({ response }) => isolated(response) }]);
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/./] });
cleanupOutdatedCaches();

addEventListener('activate', () => void self.clients.claim());
addEventListener('message', ({ data }) => data?.type === 'SKIP_WAITING' && void self.skipWaiting());
