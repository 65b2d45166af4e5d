import { click, drag, field, newNet, node, rim, spot, typeInPlace } from './drawing.ts';
import { expect, openApp, openTab, run, showView, test } from './helpers.ts';
import { addMeasure, curvesOf, valueOf } from './results.ts';

test('docs/tutorial.md works step by step', async ({ page }) => {
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const rename = async (name: string) => {
    await page.keyboard.press('F2');
    await typeInPlace(page, name);
  };
  const bothDown = (2 * 0.01 ** 2) / (1 + 2 * 0.01 + 2 * 0.01 ** 2);
  await openApp(page);

  await test.step('Draw the net', async () => {
    await newNet(page);
    await click(page, await spot(page, -150, 0), { clickCount: 2 });
    await rename('up');
    await page.keyboard.type('2');
    await page.keyboard.press('Enter');
    for (const [from, name, dx, dy] of [
      ['up', 'fail', 0, -80],
      ['fail', 'down', 150, 0],
      ['down', 'repair', 0, 80],
    ] as const) {
      await drag(page, await rim(page, from), await spot(page, dx, dy));
      await rename(name);
    }
    await drag(page, await rim(page, 'repair'), 'up');
  });

  await test.step('Give it rates', async () => {
    for (const [transition, rate, parameter, value] of [
      ['fail', '#up * lambda', 'lambda', '0.001'],
      ['repair', 'mu', 'mu', '0.1'],
    ]) {
      await click(page, transition);
      await field(page, 'Rate').selectText();
      await page.keyboard.type(rate);
      await button('Add it').click();
      await page.getByRole('textbox', { name: `Value of ${parameter}` }).fill(value);
    }
  });

  await test.step('Ask a question', async () => {
    await openTab(page, 'Measures');
    await addMeasure(page, 'Probability', 'both down');
    await expect(page.getByText('The probability that up is empty.')).toBeVisible();
    await run(page);
    await expect.poll(() => valueOf(page, 'both down')).toBeCloseTo(bothDown, 12);
    await openTab(page, 'Parameters');
    await page.getByRole('slider', { name: 'mu slider' }).press('End');
    await expect.poll(() => valueOf(page, 'both down')).toBeLessThan(bothDown / 2);
    await page.keyboard.press('Control+z');
    await expect.poll(() => valueOf(page, 'both down')).toBeCloseTo(bothDown, 12);
  });

  await test.step('See it over time', async () => {
    await openTab(page, 'Analysis');
    await page.getByLabel('Up to time').fill('100');
    await page.getByRole('checkbox', { name: 'Sensitivity to each parameter' }).check();
    await run(page);
    await openTab(page, 'Plots');
    await expect.poll(async () => (await curvesOf(page))[0]?.y[60] / bothDown).toBeCloseTo(1, 1);
    await openTab(page, 'Results');
    await page.getByRole('radio', { name: 'Sensitivity' }).click();
    await expect(page.getByText(/^[-−]1\.98/)).toBeVisible();
  });

  await test.step('Sweep a parameter', async () => {
    await openTab(page, 'Studies');
    await button('Sweep').click();
    await button('Start study').click();
    await expect.poll(async () => (await curvesOf(page))[0]?.y.at(-1)).toBeGreaterThan(10 * bothDown);
  });

  await test.step('Step through it', async () => {
    await expect(node(page, 'fail')).toBeVisible();
    await showView(page, 'Debugger');
    const fail = page
      .getByRole('region', { name: 'Net', exact: true })
      .getByRole('button', { name: /^Transition fail/ });
    for (const marking of ['M1', 'M2']) {
      await fail.click();
      await expect(page.getByRole('status', { name: 'Marking', exact: true })).toContainText(marking);
    }
    await expect(page.getByText('"up" is empty.')).toBeVisible();
  });

  await test.step('Make sixty of it', async () => {
    await showView(page, 'Drawing');
    await click(page, await spot(page, -300, 100));
    await page.keyboard.press('Control+a');
    await page.keyboard.press('Control+g');
    await typeInPlace(page, '30');
    await rename('pair');
    await openTab(page, 'Measures');
    await page.getByRole('textbox', { name: 'Expression of both down' }).fill('P{any(pair, #up == 0)}');
    await run(page);
    await openTab(page, 'Results');
    await expect(page.getByText('496 states stand for 210 trillion markings')).toBeVisible();
    await expect.poll(() => valueOf(page, 'both down')).toBeCloseTo(1 - (1 - bothDown) ** 30, 9);
    const badge = (text: string) => page.locator('.net-badge').getByText(text, { exact: true });
    await expect(badge('59.4')).toBeVisible();
    await page.getByRole('radio', { name: 'Per copy' }).click();
    await expect(badge('1.98')).toBeVisible();

    await showView(page, 'Debugger');
    await page.getByLabel('Index of pair').fill('17');
    await expect(page.getByText('"down[17]" is empty.')).toBeVisible();
    await page
      .getByRole('region', { name: 'Net', exact: true })
      .getByRole('button', { name: /^Transition fail/ })
      .click();
    await expect(page.getByRole('status', { name: 'Marking', exact: true })).toContainText('down[17]');
  });

  await test.step('Take it with you', async () => {
    await showView(page, 'Code');
    await expect(page.locator('.view-lines')).toContainText('#include "user.h"');
  });
});
