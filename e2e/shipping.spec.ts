import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { LARGE } from './large-net.ts';
import { expect, openApp, openModel, openTab, run, showView, test } from './helpers.ts';

const APP = `${process.env.SPN_DIST ?? 'dist'}/app`;
const BASE = '/tools/spn/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** A plain static host, with the app under a sub-path. It sees the requests of workers too. */
async function serve(headers = {}) {
  const requested: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requested.push(url);
    const file = `${APP}/${url.slice(BASE.length).replace(/\?.*/, '') || 'index.html'}`;
    if (!url.startsWith(BASE) || !existsSync(file)) return void response.writeHead(404).end();
    response
      .writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream', ...headers })
      .end(readFileSync(file));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const stop = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`, requested, stop };
}

const expectSolved = (page: Page) => expect(page.getByRole('row', { name: /mean\(jobs\)/ })).toContainText('4.47756');

test('a first visit shows a solved example within 350 kB of script, and the page cannot evaluate text', async ({
  page,
  pageErrors,
}) => {
  const { url, requested, stop } = await serve();
  await openApp(page, url);
  await expectSolved(page);
  await expect(page.locator('.net-node')).toHaveCount(4);
  await page.waitForLoadState('networkidle');
  stop();
  // What the page itself loads. The solver then loads in its worker, behind a screen that is already in use.
  const scripts = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .map(({ name }) => name)
      .filter((name) => name.endsWith('.js')),
  );
  const sizes = scripts.map((name) => gzipSync(readFileSync(`${APP}/${name.slice(url.length)}`)).length);
  expect(
    sizes.reduce((sum, size) => sum + size),
    scripts.map((name, at) => `${sizes[at]} ${name}`).join('\n'),
  ).toBeLessThanOrEqual(350_000);
  expect(requested.filter((path) => /monaco|plotly|elk/i.test(path))).toEqual([]);
  expect(pageErrors).toEqual([]);

  // The test's own evaluation is exempt from the policy, but a timer's text is not.
  const violation = await page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener('securitypolicyviolation', ({ blockedURI }) => resolve(blockedURI));
        setTimeout('document.title = "evaluated"');
      }),
  );
  expect(violation).toBe('eval');
  pageErrors.length = 0;
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('works under a sub-path, with no other host, and offline after one visit', async ({ page, context }) => {
    const { url, requested, stop } = await serve();
    const elsewhere: string[] = [];
    context.on(
      'request',
      (request) => request.url().startsWith('http') && !request.url().startsWith(url) && elsewhere.push(request.url()),
    );
    await openApp(page, url);
    await expect
      .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state), { timeout: 60_000 })
      .toBe('activated');
    stop();

    // This host sends no headers for shared memory, and the service worker adds them.
    expect(await page.evaluate('crossOriginIsolated')).toBe(false);
    await page.reload();
    await expectSolved(page);
    expect(await page.evaluate('crossOriginIsolated')).toBe(true);
    await openTab(page, 'Plots');
    await expect(page.locator('.js-plotly-plot .trace').first()).toBeVisible();
    await showView(page, 'Code');
    await expect(page.locator('.monaco-editor').first()).toBeVisible();
    await page.keyboard.press('F1');
    await expect(page.getByRole('searchbox', { name: 'Search the help' })).toBeVisible();
    expect([...elsewhere, ...requested.filter((path) => !path.startsWith(BASE))]).toEqual([]);
  });
});

test("under a host's own content security policy, Run says what is wrong and what to do", async ({
  page,
  pageErrors,
}) => {
  const { url, stop } = await serve({ 'content-security-policy': "script-src 'self'" });
  await openApp(page, url);
  await run(page);
  await expect(page.getByRole('alert')).toContainText(/This site's content security policy.*allow 'unsafe-eval'/);
  stop();
  pageErrors.length = 0;
});

test('a large chain is solved in an isolated page that has no SharedArrayBuffer', async ({ page, context }) => {
  await context.route('**/assets/engine-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete self.SharedArrayBuffer;${await response.text()}` });
  });
  await openApp(page);
  expect(await page.evaluate('crossOriginIsolated')).toBe(true);
  await openModel(page, LARGE);
  await run(page);
  await expect(page.getByRole('row', { name: /mean\(up0\)/ })).toContainText('0.75');
});

test('the hint under a field claims no column of the grid, which in WebKit left the field no room', async ({
  page,
}) => {
  await openApp(page);
  await openTab(page, 'Model');
  await expect(page.getByText('A marking in which this holds is absorbing')).toHaveCSS('grid-column-start', 'auto');
});

test('a panel that fails leaves the others working', async ({ page, pageErrors }) => {
  await page.route('**/Outline-*.js', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: 'export function Outline() { throw new Error("Out of order"); }',
    }),
  );
  await openApp(page);
  await openTab(page, 'Outline');
  await expect(page.getByRole('region', { name: 'Side panel' })).toContainText('Out of order');
  await openTab(page, 'Parameters');
  await run(page);
  await expectSolved(page);
  expect(pageErrors.splice(0).filter((error) => !error.includes('Out of order'))).toEqual([]);
});
