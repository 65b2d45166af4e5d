import type { Page } from '@playwright/test';
import {
  axeViolations,
  chooseMenu,
  downloadOf,
  expect,
  openApp,
  openExample,
  openModel,
  openTab,
  run,
  showView,
  test,
} from './helpers.ts';
import { addMeasure, curvesOf, evidenceOf, exportAs, resultRow, resultValue, unit, valueOf } from './results.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test.beforeEach(({ page }) => openApp(page));

test('the table, the plot and the canvas follow a slider', async ({ page }) => {
  await openModel(page, unit({ analysis: { time: '50', steps: 10 } }));
  await expect.poll(() => valueOf(page, 'available')).toBe(0.8);
  await button(page, 'Show the plot beside the table').click();

  const slider = (await page.getByRole('slider', { name: 'fail slider' }).boundingBox())!;
  await page.mouse.move(slider.x + slider.width / 2, slider.y + slider.height / 2);
  await page.mouse.down();
  for (const share of [0.7, 0.9]) {
    await page.mouse.move(slider.x + slider.width * share, slider.y + slider.height / 2, { steps: 4 });
    const fail = Number(await page.getByRole('textbox', { name: 'Value of fail' }).inputValue());
    expect(fail).toBeGreaterThan(2);
    const exact = 4 / (4 + fail);
    await expect.poll(() => valueOf(page, 'available')).toBeCloseTo(exact, 10);
    await expect.poll(async () => (await curvesOf(page))[0]?.y.at(-1)).toBeCloseTo(exact, 7);
    await expect(page.getByRole('region', { name: 'Drawing view' })).toContainText(
      String(Number(exact.toPrecision(3))),
    );
  }
  await page.mouse.up();

  await page.keyboard.press('Control+z');
  await expect.poll(() => valueOf(page, 'available')).toBe(0.8);
});

test('one condition gives the measures of dependability, in the unit of time', async ({ page }) => {
  await openModel(page, unit());
  await openTab(page, 'Measures');
  await button(page, 'Add measure').click();
  await page.getByRole('button', { name: /^Availability/ }).click();
  await page.getByRole('textbox', { name: 'The system is up when' }).fill('#up > 0');
  await page.getByRole('combobox', { name: 'Unit of time' }).fill('h');
  await button(page, 'Add').click();
  await run(page);
  await expect(resultRow(page, 'downtime a year')).toContainText('min (73 days)');
  await expect(resultRow(page, 'MTTR')).toContainText('h (15 min)');

  await page.getByRole('textbox', { name: 'Expression of availability' }).fill('P{#down > 0}');
  await run(page);
  await expect.poll(() => valueOf(page, 'MTTR')).toBeCloseTo(1, 8);
});

test('a quick model follows a new measure, is stale while that has an error, and sensitivities are ranked', async ({
  page,
}) => {
  await openModel(page, unit());
  await expect(evidenceOf(page)).toContainText('converged');
  await openTab(page, 'Measures');
  await addMeasure(page, 'Mean time until', 'life');
  await page.getByRole('textbox', { name: 'Expression of life' }).fill('T(#down > 0)');
  await expect(page.getByRole('group', { name: 'life' })).toContainText('T takes curly brackets');
  await expect(page.getByText('The model has changed since')).toBeVisible();
  await page.getByRole('textbox', { name: 'Expression of life' }).fill('T{#down > 0}');
  await expect(page.getByText('The mean time until down has a token.')).toBeVisible();
  await expect.poll(() => valueOf(page, 'life')).toBe(1);
  expect(await axeViolations(page)).toEqual([]);

  await openTab(page, 'Analysis');
  await page.getByRole('checkbox', { name: 'Sensitivity to each parameter' }).check();
  await expect(page.getByText('The model has changed since')).toBeHidden();
  await page.getByRole('radio', { name: 'Sensitivity' }).click();
  await page.getByRole('combobox', { name: 'Measure' }).selectOption({ index: 1 });
  await expect(page.getByRole('table', { name: 'Sensitivities' }).locator('tbody tr')).toHaveText([
    'fail1-1-1',
    'mend400',
  ]);
  expect(await axeViolations(page)).toEqual([]);
});

test('an error leads to its element and its trace', async ({ page }) => {
  await openModel(page, unit());
  await expect(resultRow(page, 'available')).toBeVisible();
  const model = unit({ title: 'Faulty' });
  model.transitions![1].arguments = { rate: '#up - 1' };
  await openModel(page, model);
  await run(page);
  await expect(page.getByRole('alert').filter({ hasText: 'mends' })).toContainText('-1');
  await button(page, 'Show mends').click();
  await expect(page.getByRole('textbox', { name: /^rate/i })).toHaveValue('#up - 1');
  await button(page, 'Open the trace').click();
  await expect(page.getByRole('region', { name: 'Debugger view' })).toBeVisible();
});

test('Stop ends a large solution, and keeps the estimates of a simulation', async ({ page }) => {
  await openExample(page, 'kanban');
  await page.getByRole('textbox', { name: 'Value of cards' }).fill('6');
  await run(page);
  await expect(page.locator('.progress-line').first()).toContainText(/\d{3},\d{3} markings/);
  await button(page, 'Stop').click();
  await expect(button(page, 'Run')).toBeVisible({ timeout: 1000 });

  await openModel(
    page,
    unit({ analysis: { engine: 'simulation', time: '5', steadyState: false, simulation: { runs: 1e12 } } }),
  );
  await run(page);
  await expect(evidenceOf(page)).toContainText('so far');
  await button(page, 'Stop').click();
  await expect(evidenceOf(page)).toContainText('stopped early');
  expect(Math.abs((await valueOf(page, 'available')) - 0.8)).toBeLessThan(0.15);
  await openTab(page, 'Plots');
  await expect.poll(async () => (await curvesOf(page)).map(({ fill }) => fill)).toContain('tonexty');
});

test('a fixed point that does not exist is unmistakable', async ({ page }) => {
  const model = unit({ measures: [{ id: 'next', label: 'next', kind: 'derived', reward: 'fail + 1' }] });
  model.parameters![0].source = { measure: 'next' };
  await openModel(page, model);
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('alert').filter({ hasText: 'did not converge' })).toBeVisible();
  await expect(resultRow(page, 'mean(up)')).toContainText('not converged');
  await openTab(page, 'Plots');
  await expect(page.locator('.plot .legend')).toContainText('NOT CONVERGED');
});

test('a pinned curve goes to another model, and labels stay text in every export', async ({ page }) => {
  const label = '=<b>up</b> & %{y}';
  await openModel(page, unit({ measures: [{ id: 'm', label, reward: '#up' }], analysis: { time: '2', steps: 4 } }));
  await openTab(page, 'Plots');
  await expect(page.locator('.plot .legend')).toHaveText(label);
  await button(page, 'Pin and compare').click();
  await page.getByRole('textbox', { name: 'Name of the pin' }).fill('before');
  await button(page, 'Pin these curves').click();
  await page.keyboard.press('Escape');

  await openExample(page, 'molloy');
  await button(page, 'Pin and compare').click();
  await page.getByRole('checkbox', { name: `${label}, before` }).check();
  await page.keyboard.press('Escape');
  await expect(page.locator('.plot .legend')).toContainText(`${label}, before`);

  expect((await exportAs(page, 'Plot as SVG')).text).toContain('=&#60;b&#62;up&#60;/b&#62; &#38; %{y}, before');
  expect((await exportAs(page, 'Plot as PDF')).text).toMatch(/^%PDF.*FontFile2/s);
  expect((await exportAs(page, 'Plot as PNG')).bytes.readUInt32BE(16)).toBe(2400);
  expect((await exportAs(page, 'Plot data as CSV')).text).toContain(`"'${label}, before",0,1`);
  expect((await exportAs(page, 'Plot data for gnuplot')).text).toMatch(/before\n0 1\n/);
  const report = await downloadOf(page, () => chooseMenu(page, 'Run', 'Export report'));
  expect(report.text).toContain('>0.449729<');
  expect(report.text).not.toContain('<b>');
});

test('a deadlock is named above the table and opens in the debugger, and an unused setting can be cleared', async ({
  page,
}) => {
  await openExample(page, 'philosophers');
  await expect(page.getByText('ended in a deadlock with chance 0.9799')).toBeVisible();

  await page.getByRole('button', { name: 'Show in the debugger' }).click();
  await expect(page.getByRole('banner').getByRole('radio', { name: 'Debugger' })).toBeChecked();
  await expect(page.getByRole('main').getByText('ended in a deadlock with chance 0.9799').first()).toBeVisible();

  const model = unit();
  Object.assign(model.transitions![0], { law: 'uniform', arguments: { low: '0', high: '2' } });
  Object.assign(model.transitions![1], { weight: '3' });
  await showView(page, 'Drawing');
  await openModel(page, {
    ...model,
    analysis: { engine: 'simulation', time: '1', steadyState: false, simulation: { runs: 100 } },
  });
  await run(page);
  await expect(page.getByText(/^Not given: .*throughput\(fails\)/)).toBeVisible();

  await openTab(page, 'Problems');
  await page.getByRole('button', { name: /has no effect/ }).click();
  await expect(
    page.getByRole('textbox', { name: 'Weight' }).or(page.getByRole('combobox', { name: 'Weight' })),
  ).toHaveValue('3');

  await page.getByRole('button', { name: /^Clear the weight/ }).click();
  await expect(page.getByText('No problems')).toBeVisible();
});

test('a CSV file with a Greek label begins with the mark that a spreadsheet needs', async ({ page }) => {
  const measures = [{ id: 'm', label: 'λ', reward: '#up' }];
  await openModel(page, unit({ measures, analysis: { time: '2', steps: 4 } }));
  await openTab(page, 'Plots');
  await expect(page.locator('.plot .legend')).toHaveText('λ');
  expect((await exportAs(page, 'Plot data as CSV')).text).toMatch(/^\uFEFF.*λ/s);
});

test('a number that has too little room loses digits, and a click or a copy gives them all', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const fail = '1.874478521234567890123456e-8';
  const model = unit({
    measures: [{ id: 'm', label: 'lost', reward: 'P{#down}' }],
    studies: [
      {
        id: 's',
        kind: 'sweep',
        axes: [{ variable: { kind: 'parameter', name: 'mend' }, values: { scale: 'listed', list: [1] } }],
      },
    ],
  });
  model.parameters = [
    { id: 'fail', name: 'fail', value: fail },
    { id: 'mend', name: 'mend', value: '1' },
  ];
  await openModel(page, model);
  await expect(resultValue(page, 'lost')).toHaveText('1.87448e-8');
  const field = page.getByRole('textbox', { name: 'Value of fail' });
  await expect(field.locator('+ * > .fitted')).toHaveAttribute('data-short', /^1\.87\d*e-8$/);
  await expect(field).toHaveValue(fail);

  await resultValue(page, 'lost').click();
  await button(page, 'Copy').click();
  await expect.poll(async () => Number(await clipboard()) / (+fail / (1 + +fail))).toBeCloseTo(1, 13);
  await page.keyboard.press('Escape');
  await button(page, 'Export results').click();
  await page.getByRole('menuitem', { name: 'Copy measures as LaTeX' }).click();
  await expect.poll(clipboard).toContain('lost & $1.87448\\times10^{-8}$');

  await openTab(page, 'Studies');
  await button(page, 'Start study').click();
  await page.getByRole('radio', { name: 'Table' }).click();
  const number = page.getByRole('table', { name: 'Points' }).locator('[name="lost"] > .fitted');
  for (const side of ['right', 'left']) {
    // The table's edge is put a third of the way into the number.
    const isInSight = await number.evaluate(async (span, edge) => {
      const scroller = span.closest<HTMLElement>('.table-scroll')!;
      scroller.style.width = '90px';
      const [own, room] = [span, scroller].map((element) => element.getBoundingClientRect());
      scroller.scrollLeft +=
        edge === 'right' ? own.right - own.width / 3 - room.right : own.left + own.width / 3 - room.left;
      const wanted = edge === 'right' ? '0' : 'auto';
      while (!span.dataset.short || span.style.getPropertyValue('--short-left') !== wanted)
        await new Promise(requestAnimationFrame);
      return parseFloat(getComputedStyle(span, '::after').width) <= (2 * own.width) / 3 + 1;
    }, side);
    expect(isInSight).toBe(true);
    await expect(number).toHaveAttribute('data-short', /^1\.(9|87)e-8$/);
  }
});
