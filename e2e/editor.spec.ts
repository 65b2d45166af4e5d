import {
  addArc,
  addNode,
  canvas,
  click,
  drag,
  field,
  inspector,
  newNet,
  node,
  rim,
  setValue,
  spot,
  typeInPlace,
} from './drawing.ts';
import { arcsOf, openQueue, press } from './editor-queue.ts';
import {
  axeViolations,
  chooseMenu,
  currentModel,
  downloadOf,
  expect,
  openApp,
  openTab,
  run,
  test,
  waitUntilSaved,
} from './helpers.ts';
import { valueOf } from './results.ts';

test("Molloy's net is drawn from an empty canvas, solved, plotted and kept", async ({ page }) => {
  await openApp(page);
  await newNet(page);
  await click(page, await spot(page, -260, 0), { clickCount: 2 });
  await page.keyboard.type('1');
  await press(page, 'Enter');
  const steps = [
    ['p0', -160, 0],
    ['t0', -60, -70],
    ['t0', -60, 70],
    ['p1', 40, -70],
    ['p2', 40, 70],
    ['t1', 140, -70],
    ['t2', 140, 70],
    ['p3', 40, -160],
    ['p3', 240, 0],
  ] as const;
  for (const [from, dx, dy] of steps) await drag(page, await rim(page, from), await spot(page, dx, dy));
  await addArc(page, 't3', 'p1');
  await addArc(page, 'p4', 't4');
  await press(page, 'a');
  for (const target of ['t4', await spot(page, 240, 160), await spot(page, -260, 160), 'p0']) await click(page, target);
  await press(page, 'Escape');
  for (const [name, rate] of Object.entries({ t1: '3', t2: '7', t3: '9', t4: '5' })) await setValue(page, name, rate);
  await openTab(page, 'Analysis');
  await page.getByLabel('Up to time').fill('2');

  await run(page);
  await expect.poll(() => valueOf(page, 'mean(p0)')).toBeCloseTo(0.449729486023, 11);
  await expect.poll(() => valueOf(page, 'throughput(t3)')).toBeCloseTo(0.90081154193, 10);
  await openTab(page, 'Plots');
  await expect(page.locator('.js-plotly-plot .scatterlayer .js-line').first()).toBeVisible();

  await waitUntilSaved(page);
  await page.reload();
  await expect(canvas(page).getByRole('img', { name: /^(Place|Transition) / })).toHaveCount(10);
  const model = await currentModel(page);
  expect([model.arcs.length, model.arcs.at(-1)!.points.length, model.transitions[3].arguments.rate]).toEqual([
    12,
    2,
    '9',
  ]);
});

test('fields underline errors, a rename follows, and a delete shows what it breaks', async ({ page }) => {
  await openQueue(page, { code: 'double load() { return mark("queue"); }' });
  await click(page, 'serve');
  await field(page, 'Rate').fill('2 * lamda');
  await expect(inspector(page).locator('mark')).toHaveText('lamda');
  await expect(field(page, 'Rate')).toHaveAccessibleDescription(/Did you mean "lambda"/);
  await field(page, 'Rate').fill('mu * load(1)');
  await inspector(page).getByRole('button', { name: 'Add it' }).click();
  await expect(page.getByLabel('Value of mu')).toBeVisible();
  await openTab(page, 'Inspector');
  await expect(field(page, 'Rate')).toHaveAccessibleDescription(/load takes 0 arguments/);
  await field(page, 'Rate').fill('-mu');
  await expect(field(page, 'Rate')).toHaveAccessibleDescription(/must not be negative/);

  await click(page, 'queue', { button: 'right' });
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await page.keyboard.type('serve');
  await expect(page.locator('.canvas-editor')).toContainText('already in use');
  await press(page, 'Control+a');
  await typeInPlace(page, 'line');
  await expect(canvas(page).getByText('[#line < 4]')).toBeVisible();
  expect((await currentModel(page)).code).toContain('mark("line")');

  await click(page, 'line');
  await press(page, 'Delete');
  await expect(page.getByText('Deleting line breaks the guard of arrive and the code section.')).toBeVisible();
  await page.getByRole('button', { name: 'Show problems' }).click();
  await page.getByRole('button', { name: /"arrive", guard/ }).click();
  await expect(field(page, 'Guard')).toBeFocused();
  await expect(field(page, 'Guard')).toHaveValue('#line < 4');
});

test('a part is copied to another tab with its parameters, and a reload in an edit loses nothing', async ({
  page,
  context,
}) => {
  await openQueue(page);
  await press(page, 'Control+a', 'Control+c');
  const other = await context.newPage();
  await openApp(other);
  await newNet(other);
  await click(other, await spot(other, 0, 0));
  await press(other, 'Control+v', 'Control+v');
  const model = await currentModel(other);
  expect(arcsOf(model)).toEqual(['queue < arrive', 'queue > serve', 'queue2 < arrive2', 'queue2 > serve2']);
  expect([model.parameters.length, model.transitions[2].guard]).toEqual([1, '#queue2 < 4']);

  await click(other, 'spare2', { clickCount: 2 });
  await other.keyboard.type('4 * la');
  await other.reload();
  await click(other, 'spare2');
  await expect(field(other, 'Tokens')).toHaveValue('4 * la');
  await field(other, 'Name').fill('store');
  await other.reload();
  await expect(node(other, 'store')).toBeVisible();
});

test('the table and the outline follow the selection and edit the net', async ({ page }) => {
  await openQueue(page);
  await openTab(page, 'Elements');
  await click(page, 'serve');
  await openTab(page, 'Outline');
  await expect(page.getByRole('row', { selected: true })).toContainText('serve');
  await expect(page.getByRole('option', { name: 'transition serve' })).toHaveAttribute('aria-selected', 'true');
  await page.getByRole('gridcell', { name: 'arrive', exact: true }).dblclick();
  await page.keyboard.type('come');
  await press(page, 'Tab', 'ArrowRight', 'ArrowDown');
  await page.keyboard.type('25');
  await press(page, 'Enter');
  await expect(node(page, 'come')).toBeVisible();
  await openTab(page, 'Inspector');
  await expect(field(page, 'Rate')).toHaveValue('25');
  await openTab(page, 'Outline');
  await page.getByRole('option', { name: 'place queue' }).click();
  await press(page, 'ArrowDown');
  await openTab(page, 'Inspector');
  await expect(field(page, 'Name')).toHaveValue('spare');
  await expect(page.getByRole('grid', { name: 'Places' })).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
});

test('fluid is drawn double, hidden attributes show on hover, and the drawing is exported', async ({ page }) => {
  await openQueue(page);
  await addNode(page, 'fluid', 'tank', 140, 100);
  await addArc(page, 'serve', 'tank');
  await expect(canvas(page).locator('.net-arc[data-style="flow"]')).toHaveCount(1);
  await inspector(page).getByRole('radio', { name: 'Impulse' }).click();
  await expect(canvas(page).locator('.net-arc[data-style="flow"]')).toHaveCount(0);

  await click(page, await spot(page, -300, 100));
  await openTab(page, 'Model');
  await inspector(page).getByRole('checkbox', { name: 'Guards' }).uncheck();
  await expect(canvas(page).getByText('[#queue < 4]')).toBeHidden();
  await node(page, 'arrive').hover();
  await expect(page.locator('.canvas-card')).toContainText(/lambda = 2.*#queue < 4/);

  const exported = (item: string) => downloadOf(page, () => chooseMenu(page, 'File', 'Export', item));
  const width = Number(/width="(\d+)"/.exec((await exported('SVG')).text)![1]);
  const { bytes } = await exported('PNG');
  expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual(['PNG', 3 * width]);
  expect((await exported('TikZ')).text).toContain('\\node[fluid place] (tank)');

  await page.emulateMedia({ colorScheme: 'dark' });
  await click(page, 'serve');
  await field(page, 'Guard').pressSequentially('#');
  await expect(page.getByRole('listbox', { name: 'Completions' })).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
});
