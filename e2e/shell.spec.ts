import type { Page } from '@playwright/test';
import { axeViolations, chooseMenu, expect, openApp, openTab, showView, test, titleField } from './helpers.ts';

test.use({ viewport: { width: 1280, height: 720 } });

test('the palette, undo, panels and help answer to the keyboard alone', async ({ page }) => {
  await openApp(page);
  const palette = async (query: string) => {
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox', { name: 'Search commands' }).fill(query);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  await palette('dark');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await palette('serve');
  await expect(page.locator('.inspector').getByLabel('Name', { exact: true })).toHaveValue('serve');

  await page.locator('.net-node').first().click();
  await chooseMenu(page, 'View', 'Fit the net');
  await expect(page.getByRole('region', { name: 'Drawing view' }).locator(':focus')).toBeAttached();

  const title = await titleField(page).inputValue();
  await titleField(page).pressSequentially('typed ');
  await page.keyboard.press('F6');
  const side = page.getByRole('region', { name: 'Side panel' });
  await expect(side).toBeFocused();
  await page.keyboard.press('Control+z');
  await expect(titleField(page)).toHaveValue(title);

  const { width } = (await side.boundingBox())!;
  await page.getByRole('separator', { name: 'Resize: Panels' }).press('ArrowRight');
  await page.reload();
  await expect(side).toHaveCSS('width', `${width + 24}px`);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

  await titleField(page).press('F1');
  const help = page.getByRole('region', { name: 'Help' });
  await expect(help.getByRole('heading', { name: 'Saving and sharing' })).toBeInViewport();
  await help.getByRole('searchbox').fill('woped subprocess');
  await page.keyboard.press('Enter');
  await expect(help.getByRole('heading', { name: 'PNML' })).toBeInViewport();
  await page.keyboard.press('Escape');
  await expect(titleField(page)).toBeFocused();
});

async function switchTheme(page: Page, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme });
  await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
  await expect(page.locator(colorScheme === 'dark' ? '.monaco-editor.vs' : '.monaco-editor.vs-dark')).toHaveCount(0);
}

/** The rules are run once, and contrast in each theme. */
async function audit(page: Page, where: string, within?: string) {
  await page.waitForFunction(() => !document.querySelector('.tab-panel:empty, .workspace-view:empty'));
  await switchTheme(page, 'light');
  expect.soft(await axeViolations(page, undefined, within), `${where}, light`).toEqual([]);
  await switchTheme(page, 'dark');
  expect.soft(await axeViolations(page, ['color-contrast'], within), `${where}, dark`).toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${where} fits`)
    .toBe(true);
}

test('axe finds nothing serious in any view, panel or dialog, in either theme', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await openApp(page);
  await expect(page.getByRole('row', { name: /mean\(jobs\)/ })).toBeAttached();
  await audit(page, 'first screen');
  await page.locator('.net-node').last().click();
  const tabs = [
    ['Measures', 'Plots'],
    ['Analysis', 'Studies'],
    ['Outline', 'Simulation'],
    ['Elements'],
    ['Problems'],
    ['Console'],
  ];
  for (const names of tabs) {
    for (const name of names) await openTab(page, name);
    await audit(page, names.join(' and '), names.length > 1 ? '.pane' : '.dock');
  }
  await showView(page, 'Code');
  await expect(page.locator('.monaco-editor .view-line').first()).toBeVisible();
  await audit(page, 'code', '.workspace-view');
  await showView(page, 'Debugger');
  await expect(page.getByRole('region', { name: 'Debugger view' }).locator('canvas').first()).toBeVisible();
  await page.keyboard.press('F1');
  await expect(page.getByRole('searchbox', { name: 'Search the help' })).toBeVisible();
  await audit(page, 'debugger and help');

  const dialogs = [
    ['File', 'My models'],
    ['File', 'Examples'],
    ['File', 'Earlier versions'],
    ['File', 'Share'],
    ['Help', 'Command palette'],
    ['Help', 'Keyboard'],
  ];
  for (const [menu, item] of dialogs) {
    await chooseMenu(page, menu, item);
    await expect(page.getByRole('dialog')).toBeVisible();
    if (item === 'Share') await expect(page.getByRole('button', { name: 'Copy: Link to read' })).toBeEnabled();
    await audit(page, item, '.dialog');
    await page.keyboard.press('Escape');
  }
  await chooseMenu(page, 'File');
  await audit(page, 'a menu', '.menu');
});
