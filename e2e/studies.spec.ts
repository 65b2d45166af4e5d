import type { Page } from '@playwright/test';
import { axeViolations, currentModel, expect, importFiles, openApp, openModel, openTab, run, test } from './helpers.ts';
import { curvesOf, evidenceOf, exportAs, unit, valueOf } from './results.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test.beforeEach(async ({ page }) => {
  await openApp(page);
  await openModel(page, unit());
});

async function newStudy(page: Page, kind: string) {
  await openTab(page, 'Studies');
  await button(page, kind).click();
}

test('builds a two-parameter sweep and exports its CSV', async ({ page }) => {
  await newStudy(page, 'Sweep');
  const [first, second] = [1, 2].map((axis) => page.getByRole('group', { name: `Axis ${axis}` }));
  await first.getByLabel('Points').fill('3');
  await button(page, 'Vary another').click();
  await second.getByLabel('Spacing').selectOption('Listed');
  await second.getByLabel('Values').fill('2, -1, 5');
  await button(page, 'Start study').click();
  await expect(page.getByRole('alert').filter({ hasText: '3 points failed' })).toBeVisible();
  await expect.poll(async () => (await curvesOf(page)).map(({ y }) => y.length)).toEqual([3, 3, 3]);
  await page.getByRole('radio', { name: 'Heatmap' }).click();
  await expect.poll(async () => (await curvesOf(page))[0].z?.[2][1]).toBeCloseTo(5 / 6, 10);
  await page.getByRole('radio', { name: 'Table' }).click();
  await expect(page.getByRole('table', { name: 'Points' }).getByText('failed', { exact: true })).toHaveCount(3);
  expect(await axeViolations(page)).toEqual([]);

  const [header, ...rows] = (await exportAs(page, 'Table as CSV')).text.trim().split('\n');
  expect(header).toMatch(/^fail,mend,available,mean\(up\),.*,status$/);
  const numbers = rows.filter((row) => row.endsWith(',converged')).map((row) => row.split(',').slice(0, 3).map(Number));
  expect(numbers).toEqual(
    [2, 5].flatMap((mend) => [0.1, 1, 10].map((fail) => [fail, mend, expect.closeTo(mend / (fail + mend), 12)])),
  );
  expect((await currentModel(page)).studies).toMatchObject([
    { kind: 'sweep', axes: [{}, { values: { list: [2, -1, 5] } }] },
  ]);
});

test('finds the best design, and applies the point that is clicked', async ({ page }) => {
  await newStudy(page, 'The best design');
  await page.getByLabel('Find', { exact: true }).selectOption('The greatest');
  await page.getByLabel('Relation').selectOption('at least');
  await page.getByLabel('Such that').selectOption('mean(down)');
  await page.getByLabel('Bound').fill('0.1');
  await page.getByLabel('Halvings').fill('0');
  await page.getByLabel('Spacing').selectOption('Listed');
  await page.getByLabel('Values').fill('0.1, 2, 8');
  await button(page, 'Start study').click();
  await expect(page.getByText(/The greatest available within the limits is 0\.6666667, at fail = 2\./)).toBeVisible();
  // The last mark is the ring around the best design. A layer above the marks takes the pointer.
  await expect(async () => {
    await page.locator('.study-results .scatterlayer .point').last().click({ force: true, timeout: 1000 });
    expect((await currentModel(page)).parameters[0].value).toBe('2');
  }).toPass();
});

test('shows points as they finish, and keeps them when stopped', async ({ page }) => {
  await newStudy(page, 'Sweep');
  await page.getByLabel('Points').fill('100000');
  await button(page, 'Start study').click();
  await page.getByRole('radio', { name: 'Table' }).click();
  await button(page, 'Stop study').click();
  await expect(page.getByText(/stopped after [1-9]/)).toBeVisible();
  await expect(page.getByRole('table', { name: 'Points' }).getByRole('row').nth(1)).toContainText('0.97561');
  await expect(evidenceOf(page)).toContainText('converged');
});

test('finds a target, and percentiles', async ({ page }) => {
  await newStudy(page, 'Target search');
  await page.getByLabel('Find', { exact: true }).selectOption('mend');
  await page.getByLabel('Equals').fill('0.9');
  await button(page, 'Start study').click();
  await expect(page.getByText('available equals 0.9 at mend = 9.')).toBeVisible();

  await button(page, 'New study').click();
  await page.getByRole('menuitem', { name: 'Uncertainty' }).click();
  await page.getByLabel('Samples').fill('40');
  await button(page, 'Start study').click();
  await expect(page.getByRole('table', { name: 'Percentiles' }).getByRole('row').nth(1)).toContainText(
    /^available400\.80/,
  );
  expect(await axeViolations(page)).toEqual([]);
});

test('runs a phased mission', async ({ page }) => {
  await newStudy(page, 'Phased mission');
  const second = page.getByRole('group', { name: 'Phase 2' });
  await second.getByRole('button', { name: 'Set a parameter' }).click();
  await second.getByLabel('Value given to fail').fill('0');
  await button(page, 'Start study').click();
  const down = 0.2 * (1 - Math.exp(-5)) * Math.exp(-4);
  await expect.poll(async () => (await curvesOf(page))[0]?.y.at(-1)).toBeCloseTo(1 - down, 8);
  expect(await axeViolations(page)).toEqual([]);
});

test('takes a parameter from a model in a file', async ({ page }) => {
  await button(page, 'More about mend').click();
  const chooser = page.waitForEvent('filechooser');
  await page.getByLabel('Source', { exact: true }).selectOption('A measure of a model in a file…');
  const buffer = Buffer.from(JSON.stringify({ format: 'spn-studio', formatVersion: 1, ...unit({ title: 'Crew' }) }));
  await (await chooser).setFiles({ name: 'crew.spn.json', mimeType: '', buffer });
  await page.getByRole('combobox', { name: 'Measure' }).selectOption('available');
  await run(page);
  await expect.poll(() => valueOf(page, 'available')).toBeCloseTo(0.8 / 1.8, 10);
});

test('opens merged results', async ({ page }) => {
  const study = {
    id: 's',
    kind: 'sweep',
    axes: [{ variable: { kind: 'time' }, values: { scale: 'listed', list: [1, 2] } }],
  };
  const points = [1, 2].map((time, index) => ({
    index,
    values: [time],
    notes: [],
    results: [{ label: 'available', kind: 'expected', time, value: time / 10, method: 'Made up', status: 'converged' }],
  }));
  const model = { format: 'spn-studio', formatVersion: 1, ...unit(), studies: [study] };
  const file = { format: 'spn-studio-results', formatVersion: 1, model, study: { study, points, total: 2 } };
  await importFiles(page, { 'unit.results.json': JSON.stringify(file) });
  await expect.poll(async () => (await curvesOf(page))[0]?.y).toEqual([0.1, 0.2]);
  await expect(page.getByText('The model has changed since')).toBeHidden();
});

test('a submodel is edited in place, and its parameter shows the value that was used', async ({ page }) => {
  const mend = { id: 'mend', name: 'mend', source: { model: 'crew', measure: 'available' } };
  const submodels = [{ name: 'crew', model: unit() }];
  await openModel(page, unit({ title: 'Main', parameters: [{ id: 'fail', name: 'fail' }, mend], submodels }));
  const used = page.getByRole('note', { name: 'Value of mend' });
  await expect(used).toHaveText('0.8');
  await button(page, 'crew').first().click();
  await page.getByRole('textbox', { name: 'Value of mend' }).fill('3');
  await expect.poll(() => valueOf(page, 'available')).toBe(0.75);
  expect((await currentModel(page)).submodels[0].model.parameters[1].value).toBe('3');
  await button(page, 'Main').click();
  await expect(used).toHaveText('0.75');
  await expect.poll(() => valueOf(page, 'available')).toBeCloseTo(0.75 / 1.75, 7);
  await page.keyboard.press('Control+z');
  await expect(page.getByRole('navigation', { name: 'Breadcrumb' })).toContainText('crew');
  await expect(page.getByRole('textbox', { name: 'Value of mend' })).toHaveValue('4');
});
