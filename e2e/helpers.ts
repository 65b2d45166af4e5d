import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { deflateRawSync } from 'node:zlib';
import { test as base, expect, type Page } from '@playwright/test';
import type { Model, ModelInput } from '../src/model/schema.ts';

export { expect };

/** Fails a test in which the page throws or logs an error. Storing the app for offline use is left to its own test. */
export const test = base.extend<{ pageErrors: string[] }>({
  serviceWorkers: 'block',
  pageErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on('weberror', (error) => errors.push(error.error().message));
      context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export const titleField = (page: Page) => page.getByRole('textbox', { name: 'Model title' });

export async function openApp(page: Page, url = './') {
  await page.goto(url);
  await expect(titleField(page)).toBeVisible();
}

/** Clicks through the menu bar: `chooseMenu(page, 'File', 'Export', 'PNML')`. An item goes by the start of its label. */
export async function chooseMenu(page: Page, menu: string, ...items: string[]) {
  await page.getByRole('menubar').getByRole('menuitem', { name: menu, exact: true }).click();
  for (const item of items) {
    const start = new RegExp(`^${item.replace(/[^\w ]/g, '\\$&')}`);
    await page.locator('[role="menu"] [role^="menuitem"]').filter({ hasText: start }).last().click();
  }
}

/** These have no tab while they have nothing to say. */
const QUIET_PANELS = ['Simulation', 'Elements', 'Problems', 'Console'];

export async function openTab(page: Page, name: string) {
  if (QUIET_PANELS.includes(name)) return chooseMenu(page, 'View', 'Go to panel', name);
  const label = new RegExp(`^${name}`);
  await page.locator('.tabs-list .tab').filter({ hasText: label }).first().click();
}

export async function showView(page: Page, name: 'Drawing' | 'Code' | 'Debugger') {
  await page.getByRole('banner').getByRole('radio', { name }).click();
}

/** Opens files, given by their names and contents, through File > Import. */
export async function importFiles(page: Page, files: Record<string, string | Buffer>) {
  const chooser = page.waitForEvent('filechooser');
  await chooseMenu(page, 'File', 'Import');
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: '', buffer: Buffer.from(content) }));
  await (await chooser).setFiles(chosen);
}

export async function openModel(page: Page, model: ModelInput) {
  const stored = { format: 'spn-studio', formatVersion: 1, title: 'Test net', ...model };
  await importFiles(page, { 'model.spn.json': JSON.stringify(stored) });
  await expect(titleField(page)).toHaveValue(stored.title);
}

export function linkTo(model: ModelInput) {
  const stored = { format: 'spn-studio', formatVersion: 1, title: 'Linked net', ...model };
  return `./#model=1.${deflateRawSync(JSON.stringify(stored)).toString('base64url')}`;
}

export async function openExample(page: Page, name: string) {
  await openModel(page, JSON.parse(readFileSync(`examples/${name}.spn.json`, 'utf8')));
}

export async function downloadOf(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

/** The open model, as File > Export gives it. */
export async function currentModel(page: Page): Promise<Model> {
  return JSON.parse((await downloadOf(page, () => chooseMenu(page, 'File', 'Export', 'SPN Studio model'))).text);
}

/** By the shortcut, since the button turns into Stop at any moment if a run that nobody asked for is slow. */
export const run = (page: Page) => page.locator('.run-button').press('Control+Enter');

/** Allows the C code of a model that came from a link or a file. */
export const letItRun = (page: Page) => page.getByRole('button', { name: 'Let it run' }).click();

export async function waitUntilSaved(page: Page) {
  await expect(page.getByRole('button', { name: 'Saved in this browser' })).toBeVisible();
}

/** Opens a model and saves it. The storage is then full, until `localStorage.full` is deleted. */
export async function fillStorage(page: Page, url = linkTo({ title: 'Saved' })) {
  await page.context().addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value) {
      if (localStorage.full) throw new DOMException('', 'QuotaExceededError');
      return put.call(this, value);
    };
  });
  await openApp(page, url);
  await waitUntilSaved(page);
  await page.evaluate('localStorage.full = true');
}

/** Room comes with the click itself. Any sooner, and a pending save could succeed and take the button away. */
export async function tryAgainWithRoom(page: Page) {
  await page.evaluate(() => addEventListener('click', () => delete localStorage.full, { capture: true, once: true }));
  await page.getByRole('button', { name: 'Try again', exact: true }).first().click();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** The serious and critical violations that axe finds on the page as it stands, each in one line. */
export async function axeViolations(page: Page, rules?: string[], within = 'html'): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  return page.evaluate(
    async ({ runOnly, selector }) => {
      const { axe } = window as unknown as { axe: typeof import('axe-core') };
      const { violations } = await axe.run(selector, { runOnly, preload: false, resultTypes: ['violations'] });
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
    },
    { runOnly: rules, selector: within },
  );
}
