import { readFileSync } from 'node:fs';
import { CATALOG } from '../src/app/gallery/catalog.ts';
import { axeViolations, expect, openApp, openTab, test, titleField } from './helpers.ts';
import { curvesOf, evidenceOf, resultRow, valueOf } from './results.ts';

const modelOf = (name: string) => JSON.parse(readFileSync(`examples/${name}.spn.json`, 'utf8'));

const zoomOf = async (page) => parseInt(await page.locator('.canvas-zoom').textContent());

async function openGallery(page) {
  await page.getByRole('banner').getByRole('button', { name: 'Examples' }).click();
  return page.getByRole('dialog', { name: 'Examples' });
}

test('every example opens readable, runs by itself, and shows its results and its plot', async ({ page }) => {
  test.setTimeout(600_000);
  await openApp(page);
  for (const { name } of CATALOG) {
    await test.step(name, async () => {
      const { title, measures, plots, places, transitions } = modelOf(name);
      // A search by role would work through every shape of the cards' pictures.
      await openGallery(page);
      await page.locator('.example-title').getByText(title, { exact: true }).click();
      await expect(titleField(page)).toHaveValue(title);
      await openTab(page, 'Results');
      await expect(page.getByRole('banner').getByRole('button', { name: 'Run', exact: true })).toBeVisible({
        timeout: 120_000,
      });
      await expect(evidenceOf(page)).toContainText(': converged', { timeout: 120_000 });
      await expect(resultRow(page, measures[0].label).locator('.badge')).toBeHidden();
      expect(await valueOf(page, measures[0].label)).toBeGreaterThan(0);
      expect(await zoomOf(page)).toBeGreaterThanOrEqual(places.length + transitions.length > 16 ? 62 : 35);
      if (plots.every(({ study }) => study)) return;
      await openTab(page, 'Plots');
      await expect.poll(async () => (await curvesOf(page))[0]?.y.length).toBeGreaterThan(1);
    });
  }
});

test('the gallery is searched and filtered, and a card leads to its CSPL', async ({ page }) => {
  await openApp(page);
  const gallery = await openGallery(page);
  const titles = gallery.getByRole('list', { name: 'Examples' }).getByRole('heading');
  await expect(titles).toHaveCount(CATALOG.length);
  expect(await axeViolations(page)).toEqual([]);

  await gallery.getByLabel('Technique').selectOption('Rare events');
  await gallery.getByLabel('Field').selectOption('Hybrid systems');
  await expect(titles).toHaveText(['Dual tank']);
  await gallery.getByRole('searchbox').fill('FORKS deadlock');
  await gallery.getByRole('button', { name: 'Show all' }).click();
  await gallery.getByRole('searchbox').fill('FORKS deadlock');
  await expect(titles).toHaveText(['Dining philosophers', 'Philosophers as one seat times n']);

  await gallery.getByRole('button', { name: 'CSPL of Dining philosophers' }).click();
  await expect(page.locator('.view-lines')).toContainText('#include "user.h"');
});
