import type { Page } from '@playwright/test';
import type { Model, ModelInput } from '../src/model/schema.ts';
import {
  addArc,
  addNode,
  canvas,
  centre,
  click,
  drag,
  field,
  inspector,
  midway,
  newNet,
  node,
  rim,
  setValue,
  spot,
  typeInPlace,
} from './drawing.ts';
import {
  axeViolations,
  chooseMenu,
  currentModel,
  downloadOf,
  expect,
  openApp,
  openModel,
  openTab,
  test,
  waitUntilSaved,
} from './helpers.ts';

const at = (x: number, y: number) => ({ position: { x, y } });

const QUEUE: ModelInput = {
  parameters: [{ id: 'lambda', name: 'lambda', value: '2' }],
  places: [
    { id: 'queue', name: 'queue', ...at(140, 0) },
    { id: 'spare', name: 'spare', initial: '1', ...at(140, 160) },
  ],
  transitions: [
    { id: 'arrive', name: 'arrive', arguments: { rate: 'lambda' }, guard: '#queue < 4', ...at(0, 0) },
    { id: 'serve', name: 'serve', arguments: { rate: '3' }, ...at(280, 0) },
  ],
  arcs: [
    { id: 'in', kind: 'output', place: 'queue', transition: 'arrive' },
    { id: 'out', kind: 'input', place: 'queue', transition: 'serve' },
  ],
};

/** At actual size, so that a pixel of the window is one of the drawing. */
async function openQueue(page: Page, more: ModelInput = {}) {
  await openApp(page);
  await openModel(page, { ...QUEUE, ...more });
  await expect(node(page, 'spare')).toBeVisible();
  await canvas(page).press('Shift+0');
  await expect(page.getByRole('button', { name: /^Zoom: 100%/ })).toBeVisible();
}

async function beside(page: Page, name: string, dx: number, dy: number) {
  const { x, y } = await centre(page, name);
  return { x: x + dx, y: y + dy };
}

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

function arcsOf({ places, transitions, arcs }: Model) {
  const names = new Map([...places, ...transitions].map(({ id, name }) => [id, name]));
  return arcs.map(
    ({ kind, place, transition }) =>
      `${names.get(place)} ${{ input: '>', output: '<', inhibitor: 'o' }[kind]} ${names.get(transition)}`,
  );
}

const positionsOf = ({ places, transitions }: Model) =>
  Object.fromEntries([...places, ...transitions].map(({ name, position: { x, y } }) => [name, [x, y]]));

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

  await page.getByRole('button', { name: 'Run', exact: true }).click();
  const row = (label: string) => page.getByRole('row').filter({ has: page.getByText(label, { exact: true }) });
  await expect(row('mean(p0)')).toContainText('0.449729486023');
  await expect(row('throughput(t3)')).toContainText('0.90081154193');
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

test('nodes are moved, boxed, aligned and copied, each in one undo step', async ({ page }) => {
  await openQueue(page);
  const start = positionsOf(await currentModel(page));
  await drag(page, 'spare', await beside(page, 'spare', 63, -22), () =>
    expect(page.getByRole('contentinfo')).toContainText('Esc cancels'),
  );
  await expect(field(page, 'Position x')).toHaveValue('200');
  await expect(field(page, 'Position y')).toHaveValue('140');
  await drag(page, 'spare', await beside(page, 'spare', 100, 0), () => press(page, 'Escape'));
  await expect(field(page, 'Position x')).toHaveValue('200');

  await drag(page, await beside(page, 'arrive', -60, 60), await beside(page, 'queue', 0, -10));
  await expect(inspector(page).getByRole('heading', { name: '3 elements' })).toBeVisible();
  await press(page, 'ArrowUp', 'ArrowUp', 'Shift+ArrowLeft');
  await page.keyboard.down('Shift');
  await click(page, 'serve');
  await page.keyboard.up('Shift');
  await inspector(page).getByRole('button', { name: 'Align top' }).click();
  await page.keyboard.down('Alt');
  await drag(page, 'queue', await beside(page, 'queue', 0, -100));
  await page.keyboard.up('Alt');
  const model = await currentModel(page);
  expect(positionsOf(model)).toMatchObject({
    arrive: [-1, -20],
    queue: [139, -20],
    serve: [280, -20],
    spare: [200, 140],
    queue2: [140, -120],
  });
  expect(model.transitions[2].guard).toBe('#queue2 < 4');

  await canvas(page).focus();
  await press(page, ...Array<string>(4).fill('Control+z'));
  expect(positionsOf(await currentModel(page))).toEqual(start);
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeDisabled();
});

test('arcs are bent, smoothed, reconnected and reversed; labels, notes and frames move', async ({ page }) => {
  await openQueue(page);
  const middle = await midway(page, 'queue', 'serve');
  await drag(page, middle, { x: middle.x, y: middle.y + 60 });
  await expect(field(page, 'Bend 1 y')).toHaveValue('60');
  await press(page, 's');
  await expect(inspector(page).getByRole('checkbox', { name: 'Smooth' })).toBeChecked();
  const tail = (await page.locator('.canvas-handle[data-part="end"]').first().boundingBox())!;
  await drag(page, { x: tail.x + 4, y: tail.y + 4 }, 'spare');
  await press(page, 'x', '2', 'Enter');
  await addArc(page, 'queue', 'serve', 'inhibitor');

  await click(page, 'serve', { button: 'right' });
  await page.getByRole('menuitem', { name: 'Rotate 45°' }).click();
  const label = (await canvas(page).getByText('spare', { exact: true }).boundingBox())!;
  await drag(page, { x: label.x + 9, y: label.y + 7 }, { x: label.x - 50, y: label.y + 40 });
  await press(page, 'f');
  await drag(page, await beside(page, 'spare', -120, -60), await beside(page, 'spare', 60, 50));
  await typeInPlace(page, 'Stock');
  await drag(page, await beside(page, 'spare', -60, 50), await beside(page, 'spare', -80, 50));
  await press(page, 'n');
  await click(page, await beside(page, 'serve', 40, 80));
  await typeInPlace(page, 'Only when idle');

  const model = await currentModel(page);
  expect(arcsOf(model)).toEqual(['queue < arrive', 'spare < serve', 'queue o serve']);
  expect(model.arcs[1]).toMatchObject({ smooth: true, multiplicity: '2', points: [{ x: 210, y: 60 }] });
  expect(model.transitions[1].rotation).toBe(45);
  expect(model.places[1].position).toEqual({ x: 120, y: 160 });
  expect(model.places[1].labelOffset!.x).toBeLessThan(-50);
  expect(model.annotations).toMatchObject([
    { kind: 'frame', text: 'Stock', width: 180, position: { x: 0, y: 100 } },
    { kind: 'note', text: 'Only when idle' },
  ]);
});

test('a net is drawn and edited with the keyboard alone', async ({ page }) => {
  await openApp(page);
  await press(page, 'Alt+n');
  await expect(page.getByText('Double-click to add a place', { exact: true })).toBeVisible();
  await press(page, 'p', 'Enter', 'Escape', '+', '+', 'F2');
  await page.keyboard.type('up');
  await press(page, 'Enter', 'Control+ArrowRight', 'Enter');
  await page.keyboard.type('#u');
  await press(page, 'Enter');
  await page.keyboard.type(' / 10');
  await press(page, 'Enter', 'Control+ArrowDown', 'Control+ArrowLeft', 'c');
  await page.keyboard.type('up');
  await press(page, 'Enter', 'Control+f');
  await page.keyboard.type('/ 10');
  await press(page, 'Enter', 'Alt+ArrowDown', 'u', '[', 'Enter', '7', 'Escape', 'ContextMenu');
  await expect(page.getByRole('menuitem', { name: 'Add a token' })).toBeVisible();
  await press(page, 'Escape');

  const model = await currentModel(page);
  expect(arcsOf(model)).toEqual(['up > t0', 'p0 < t0', 'p0 > t1', 'up < t1']);
  expect(model.places).toMatchObject([{ name: 'up', initial: '2' }, { fluid: true }]);
  expect(model.transitions[0].arguments.rate).toBe('#up / 10');
});

test('fields underline faults, a rename follows, and a delete shows what it breaks', async ({ page }) => {
  await openQueue(page, { code: 'double load() { return mark("queue"); }' });
  await click(page, 'serve');
  await field(page, 'Rate').fill('2 * lamda');
  await expect(inspector(page).locator('mark')).toHaveText('lamda');
  await expect(field(page, 'Rate')).toHaveAccessibleDescription(/Did you mean "lambda"/);
  await field(page, 'Rate').fill('mu * load(1)');
  await inspector(page).getByRole('button', { name: 'Add it' }).click();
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
  await openTab(page, 'Outline');
  await click(page, 'serve');
  await expect(page.getByRole('row', { selected: true })).toContainText('serve');
  await expect(page.getByRole('option', { name: 'transition serve' })).toHaveAttribute('aria-selected', 'true');
  await page.getByRole('gridcell', { name: 'arrive', exact: true }).dblclick();
  await page.keyboard.type('come');
  await press(page, 'Tab', 'ArrowRight', 'ArrowDown');
  await page.keyboard.type('25');
  await press(page, 'Enter');
  await expect(node(page, 'come')).toBeVisible();
  await expect(field(page, 'Rate')).toHaveValue('25');
  await page.getByRole('option', { name: 'place queue' }).click();
  await press(page, 'ArrowDown');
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

test('the view pans, zooms and fits without changing the net', async ({ page }) => {
  await openQueue(page);
  const start = await centre(page, 'queue');
  await page.keyboard.down('Space');
  await drag(page, 'queue', { x: start.x + 50, y: start.y + 30 });
  await page.keyboard.up('Space');
  await page.mouse.wheel(0, 100);
  await expect
    .poll(() => centre(page, 'queue'))
    .toEqual({ x: expect.closeTo(start.x + 50), y: expect.closeTo(start.y - 70) });
  await press(page, 'Control+-', 'm');
  await expect(page.getByRole('button', { name: /^Zoom: 80%/ })).toBeVisible();
  await page.getByRole('img', { name: 'Minimap' }).click({ position: { x: 20, y: 52 } });
  await expect.poll(async () => (await centre(page, 'queue')).x).toBeGreaterThan((await spot(page, 100, 0)).x);
  await press(page, 'Shift+1');
  await expect(page.getByRole('button', { name: /^Zoom: 125%/ })).toBeVisible();
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeDisabled();
});
