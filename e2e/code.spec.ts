import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import {
  axeViolations,
  chooseMenu,
  currentModel,
  downloadOf,
  expect,
  importFiles,
  letItRun,
  openApp,
  openExample,
  openTab,
  showView,
  test,
} from './helpers.ts';

const conformance = (name: string) => ({ [name]: readFileSync(`test/conformance/${name}`) });
const run = (page: Page) => page.getByRole('banner').getByRole('button', { name: /^Run/ }).click();
const code = (page: Page) => page.locator('.code-view .view-lines');
const row = (page: Page, label: string) => page.getByRole('row').filter({ hasText: label }).first();

async function open(page: Page, files: Record<string, string | Buffer>) {
  await importFiles(page, files);
  await expect(page.getByRole('tab', { name: Object.keys(files)[0] })).toBeVisible();
  await expect(code(page)).toBeVisible();
}

async function typeAtEnd(page: Page, text: string) {
  await code(page).click({ position: { x: 5, y: 5 } });
  await page.keyboard.press('Control+End');
  await page.keyboard.type(text);
}

test.beforeEach(({ page }) => openApp(page));

test('kanban.c asks for its input, and runs again with another', async ({ page }) => {
  await open(page, conformance('kanban.c'));
  await run(page);
  await page.getByRole('form', { name: 'The program asks' }).getByLabel('cards per cell').fill('1');
  await page.keyboard.press('Enter');
  await expect(row(page, 'throughput')).toContainText('0.09258');

  await page.getByLabel('cards per cell').fill('3');
  await page.keyboard.press('Enter');
  await expect(row(page, 'throughput')).toContainText('0.23307');
});

test('old_c.c and queue.c run, and the .out file is shown and downloaded', async ({ page }) => {
  await open(page, conformance('old_c.c'));
  await run(page);
  await expect(row(page, 'disk share')).toContainText('0.96883');

  await open(page, conformance('queue.c'));
  await run(page);
  await expect(row(page, 'busy')).toContainText('0.9493');
  await openTab(page, 'Console');
  await expect(page.locator('.console .view-lines')).toContainText('EXPECTED: jobs = 4.4775639');
  const { text } = await downloadOf(page, () => page.getByRole('button', { name: 'Download queue.out' }).click());
  expect(text).toContain('CUMULATIVE: served by 2.5 = 2.6294991');
  expect(await axeViolations(page)).toEqual([]);
});

test('a program is simulated', async ({ page }) => {
  await open(page, conformance('sim_batches.c'));
  await run(page);
  await expect(page.getByRole('banner').getByRole('button', { name: /^Run/ })).toBeVisible();
  await expect(row(page, 'jobs')).toContainText(/1\.5\d* ±/);
  await expect(page.locator('.evidence-line').first()).toContainText('Batch means');
});

test('an endless loop is stopped, and its output stays text', async ({ page }) => {
  await open(page, { 'loop.c': 'void net() { puts("<b>looping</b>"); for (;;) ; }' });
  await run(page);
  await openTab(page, 'Console');
  await expect(page.getByRole('log', { name: 'Output' })).toHaveText('<b>looping</b>');
  await page.getByRole('banner').getByRole('button', { name: /^Stop/ }).click();

  await chooseMenu(page, 'File', 'New CSPL program');
  await openTab(page, 'Plots');
  await run(page);
  await expect(page.locator('.scatterlayer .trace').first()).toBeVisible();
});

test('the editor completes, explains and checks a program of several files', async ({ page }) => {
  const main = '#include "rates.h"\nvoid net() { char p[9]; sprintf(p, "cell%d", 7); place(p); rateval("t", RATE); }\n';
  await open(page, { 'main.c': main, 'rates.h': '#define RATE 2.0\n' });
  await letItRun(page);
  await code(page).getByText('rateval').hover();
  await expect(page.locator('.monaco-hover').first()).toContainText('Exponential');
  expect(await axeViolations(page)).toEqual([]);

  await typeAtEnd(page, 'double f() { return mark("');
  await expect(page.locator('.parameter-hints-widget')).toContainText('int mark(char *p)');
  await expect(page.getByRole('option', { name: /^cell7/ })).toBeVisible();
  await page.keyboard.press('Enter');
  await page.keyboard.type('") + missing;');
  await expect(page.locator('.code-status')).toContainText(/Line 3: .*missing/);
  await expect(page.locator('.squiggly-error')).toBeVisible();

  await page.getByRole('tab', { name: 'rates.h' }).click();
  await typeAtEnd(page, 'double missing;');
  await expect(page.locator('.code-status')).toHaveText('No problems');
  expect((await currentModel(page)).program?.files.map(({ text }) => text)).toEqual([
    `${main}double f() { return mark("cell7") + missing;}`,
    '#define RATE 2.0\ndouble missing;',
  ]);

  await code(page).click();
  for (const key of ['Escape', 'Tab']) await page.keyboard.press(key);
  await expect(page.locator('.code-editor :focus')).toHaveCount(0);
  await page.getByRole('button', { name: 'Files' }).click();
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await page.getByLabel('File name').fill('other.h');
  await page.keyboard.press('Enter');
  await expect(page.locator('.code-status')).toContainText(/main\.c, line 1: .*rates\.h/);
  await page.locator('.code-status').getByRole('button').first().click();
  await expect(page.getByRole('tab', { name: 'main.c' })).toHaveAttribute('aria-selected', 'true');
});

test('a program becomes a drawing with the same numbers', async ({ page }) => {
  await open(page, conformance('queue.c'));
  await page.getByRole('button', { name: 'Convert to a drawing' }).click();
  await expect(page.getByRole('dialog')).toContainText('C code from a link or a file');
  await letItRun(page);
  await expect(page.getByRole('dialog')).toContainText('1 place, 2 transitions');
  await page.getByRole('button', { name: 'Open the drawing' }).click();
  await expect(page.getByRole('region', { name: 'Drawing view' })).toBeVisible();
  await run(page);
  await expect(row(page, 'busy')).toContainText('0.9493');
});

test('a drawing is shown and exported as CSPL and as TypeScript, and has C functions of its own', async ({ page }) => {
  await openExample(page, 'molloy');
  await showView(page, 'Code');
  await openTab(page, 'C functions');
  await expect(code(page)).toBeVisible();
  await typeAtEnd(page, 'double half(double x) { return x / 2; ');
  await openTab(page, 'As CSPL');
  const exported = (extension: string) =>
    downloadOf(page, () => page.getByRole('button', { name: `Export .${extension}` }).click());
  await expect(code(page)).toContainText('#include');
  expect((await exported('c')).text).toMatch(/double half\(double x\)[^]*void net\(/);
  await openTab(page, 'As TypeScript');
  expect((await exported('ts')).text).toContain('spn-studio');
});
