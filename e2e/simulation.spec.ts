import type { Page } from '@playwright/test';
import { addArc, addNode, centre, click, field, inspector, newNet } from './drawing.ts';
import {
  axeViolations,
  chooseMenu,
  currentModel,
  expect,
  openApp,
  openExample,
  openModel,
  openTab,
  run,
  test,
} from './helpers.ts';
import { evidenceOf, resultRow, unit, valueOf } from './results.ts';

const rowOf = (page: Page, name: string) => page.getByRole('row').filter({ hasText: name }).first();

/** The curves of a plot, as plotly holds them. */
async function curvesIn(page: Page, region: string) {
  const plot = page.getByRole('region', { name: region }).locator('.js-plotly-plot');
  await expect(plot).toBeVisible();
  return plot.evaluate(
    (element) => (element as unknown as { data: { name: string; x: number[]; y: number[] }[] }).data,
  );
}

test('a fluid net is drawn and simulated', async ({ page }) => {
  await openApp(page);
  await newNet(page);
  await addNode(page, 'fluid', 'tank', 0, 0);
  await field(page, 'Bound').fill('4');
  await addNode(page, 'timed', 'fill', -160, 0);
  await field(page, 'Distribution').selectOption('flow');
  await addArc(page, 'fill', 'tank');
  await addNode(page, 'timed', 'drain', 160, 0);
  await field(page, 'Distribution').selectOption('flow');
  await addArc(page, 'tank', 'drain');
  await field(page, 'Flow').fill('fmark("tank") / 5');

  await openTab(page, 'Analysis');
  await page.getByLabel('Up to time').fill('5');
  await page.getByRole('checkbox', { name: 'Steady state' }).uncheck();
  await run(page);
  // The level is 5 (1 - exp(-t/5)), until it meets its bound at t = 5 log 5.
  await expect(rowOf(page, 'tank')).toContainText('3.1606');
  await openTab(page, 'Simulation');
  const [{ x, y }] = await curvesIn(page, 'Sample path');
  expect(x.at(-1)).toBe(5);
  x.forEach((time, at) => expect(y[at]).toBeCloseTo(5 * -Math.expm1(-time / 5), 9));
  await page.getByLabel('Length of the path').fill('20');
  await expect.poll(async () => (await curvesIn(page, 'Sample path'))[0].y.at(-1)).toBe(4);
  const [longer] = await curvesIn(page, 'Sample path');
  expect(longer.x[longer.y.indexOf(4)]).toBeCloseTo(5 * Math.log(5), 9);
});

test("the inspector shows a distribution's density and mean as they are typed, and keeps its policies", async ({
  page,
}) => {
  await openApp(page);
  await newNet(page);
  await addNode(page, 'timed', 'other', 120, 0);
  await addNode(page, 'timed', 'work', 0, 0);
  await field(page, 'Distribution').selectOption('weibull');
  await field(page, 'Shape').fill('0.5');
  await field(page, 'Scale').fill('4');
  await expect(inspector(page)).toContainText('Mean 8');
  await field(page, 'Given by').selectOption('Shape alpha and rate lambda');
  await expect(field(page, 'Rate lambda')).toHaveValue('0.5');
  await field(page, 'Rate lambda').fill('1');
  await expect(inspector(page).getByRole('img', { name: 'Density of the firing time' })).toBeVisible();
  await expect(inspector(page)).toContainText('Mean 2');
  await field(page, 'Rate lambda').fill('-1');
  await expect(inspector(page)).toContainText('This distribution needs alpha and lambda above 0.');
  await field(page, 'Rate lambda').fill('2');
  await field(page, 'Policy').selectOption('prs');
  await page.getByRole('button', { name: 'Add a transition that affects this clock' }).click();

  await openTab(page, 'Analysis');
  await page.getByRole('radio', { name: 'Simulation' }).click();
  await page.getByLabel('Simulation method').selectOption('importance');
  await click(page, 'work');
  await field(page, 'Draw from').selectOption('exponential');
  await field(page, 'Sampling: Rate').fill('7');
  expect(await axeViolations(page)).toEqual([]);
  const [other, work] = (await currentModel(page)).transitions;
  expect(work).toMatchObject({
    law: 'weibull',
    arguments: { alpha: '0.5', lambda: '2' },
    policy: 'prs',
    affected: [{ by: other.id, policy: 'prd' }],
    sampling: { law: 'exponential', arguments: { rate: '7' } },
  });
});

test('measured times are dropped or pasted on a transition, and a fit or the times are taken', async ({ page }) => {
  await openApp(page);
  await newNet(page);
  await addNode(page, 'timed', 'fail', 0, 0);
  await addNode(page, 'timed', 'repair', 120, 0);
  const transfer = `const data = new DataTransfer();`;
  const { x, y } = await centre(page, 'fail');
  await page.evaluate(`{ ${transfer}
    data.items.add(new File(['Hours;Flag\\r\\n1,5;1\\r\\n4;1\\r\\n6,5;0\\r\\n'], 'lives.csv'));
    const drop = new DragEvent('drop', { dataTransfer: data, bubbles: true, cancelable: true, clientX: ${x}, clientY: ${y} });
    document.elementFromPoint(${x}, ${y}).dispatchEvent(drop); }`);
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('button', { name: 'Those with "0"' }).click();
  await expect(dialog).toContainText('3 times, 1 censored');
  await dialog.getByRole('radio', { name: 'Exponential' }).check();
  await dialog.getByRole('button', { name: 'Use Exponential' }).click();
  await expect(field(page, 'Mean time')).toHaveValue('6');

  await click(page, 'repair');
  await expect(field(page, 'Rate')).toBeVisible();
  await page.evaluate(`{ ${transfer}
    data.setData('text/plain', '1\\n2\\n6\\n');
    document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData: data, bubbles: true })); }`);
  await dialog.getByRole('radio', { name: 'Empirical' }).check();
  await dialog.getByRole('button', { name: 'Use Empirical' }).click();
  await expect(field(page, 'Times')).toHaveValue('1, 2, 6');
  await expect(inspector(page)).toContainText('Mean 3');
});

test('estimates stream into the convergence plot, and Stop keeps them', async ({ page }) => {
  await openApp(page);
  await openModel(page, {
    places: [{ id: 'p', name: 'jobs' }],
    transitions: [
      { id: 'a', name: 'arrive', arguments: { rate: '0.5' }, position: { x: -100, y: 0 } },
      { id: 's', name: 'serve', law: 'uniform', arguments: { low: '0', high: '2' }, position: { x: 100, y: 0 } },
    ],
    arcs: [
      { id: 'in', kind: 'output', place: 'p', transition: 'a' },
      { id: 'out', kind: 'input', place: 'p', transition: 's' },
    ],
    measures: [{ id: 'm', label: 'waiting', reward: '#jobs' }],
    analysis: { engine: 'simulation', simulation: { relativeError: 1e-6, maxEvents: 1e12 } },
  });
  await openTab(page, 'Simulation');
  // The plotting library loads before the workers take every core.
  await curvesIn(page, 'Sample path');
  await run(page);
  const estimates = async () => (await curvesIn(page, 'Convergence')).findLast(({ name }) => name === 'waiting')!.y;
  await expect.poll(async () => (await estimates()).length, { timeout: 30_000 }).toBeGreaterThan(8);
  await chooseMenu(page, 'Run', 'Stop');
  expect((await estimates()).at(-1)).toBeCloseTo(5 / 6, 1);
  expect(await axeViolations(page)).toEqual([]);
  await openTab(page, 'Results');
  await expect(rowOf(page, 'waiting')).toContainText('0.8');
  await expect(evidenceOf(page)).toContainText('stopped early');
});

test('a mixed run tells its numeric results from its simulated ones', async ({ page }) => {
  await openApp(page);
  const model = unit({ analysis: { time: '0.25', steps: 1, steadyState: true } });
  Object.assign(model.transitions![1], { law: 'uniform', arguments: { low: '0.25', high: '0.75' }, policy: 'pri' });
  // No numeric method takes the window, and none but the first takes PRI.
  model.measures!.push({ id: 'window', label: 'window', reward: 'P{1 U[0.1,0.2] #down}' });
  await openModel(page, model);
  await openTab(page, 'Analysis');
  await expect(page.getByRole('heading', { name: 'Numeric solution' })).toBeVisible();
  await expect(page.getByLabel('Simulation method')).toBeVisible();
  await run(page);
  await expect(evidenceOf(page)).toContainText('Numeric and simulated');
  // A mean up time of 1 and a mean repair of 0.5.
  await expect.poll(() => valueOf(page, 'available')).toBeCloseTo(2 / 3, 9);
  await expect(resultRow(page, 'available')).not.toContainText('±');
  await page.getByRole('radio', { name: 'Over time' }).click();
  await expect(resultRow(page, 'available')).toContainText('±');
  await expect(evidenceOf(page)).toContainText('Independent replications');
  // No repair can have ended yet.
  await expect.poll(() => valueOf(page, 'available')).toBeCloseTo(Math.exp(-0.25), 1);
  await openTab(page, 'Simulation');
  expect((await curvesIn(page, 'Convergence')).at(-1)!.y.at(-1)).toBeCloseTo(Math.exp(-0.25), 1);
});

test('the reactor stays between 510 and 550 degrees', async ({ page }) => {
  await openApp(page);
  await openExample(page, 'reactor');
  await openTab(page, 'Simulation');
  const [{ y }] = await curvesIn(page, 'Sample path');
  expect([Math.min(...y), Math.max(...y)]).toEqual([510, 550]);
});
