import {
  addArc,
  canvas,
  centre,
  click,
  drag,
  field,
  inspector,
  midway,
  node,
  spot,
  typeInPlace,
  type Spot,
} from './drawing.ts';
import { QUEUE, arcsOf, beside, openQueue, positionsOf, press } from './editor-queue.ts';
import { currentModel, expect, openApp, openModel, run, test } from './helpers.ts';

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
  await expect(page.getByRole('option', { name: /^#up/ })).toBeVisible();
  await press(page, 'Enter');
  await page.keyboard.type(' / 10');
  await press(page, 'Enter', 'Control+ArrowDown', 'Control+ArrowLeft', 'Escape', 'c');
  await expect(page.getByPlaceholder(/^Join /)).toBeFocused();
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

test('handles, fields and menus work in turn, and a drag past the edge scrolls', async ({ page }) => {
  const bent = { ...QUEUE.arcs![1], points: [{ x: 210, y: -60 }] };
  await openQueue(page, { arcs: [bent], annotations: [{ id: 'note', kind: 'note', position: { x: 240, y: 100 } }] });
  await click(page, await beside(page, 'queue', 35, -30));
  await click(page, await beside(page, 'queue', 70, -60), { clickCount: 2 });
  await click(page, await beside(page, 'spare', 150, -20));
  await drag(page, await beside(page, 'spare', 260, 20), await beside(page, 'spare', 220, 40));
  await click(page, 'serve');
  await press(page, 'F2', 'Tab', '5', 'Tab', '2', 'Enter');
  await click(page, 'spare', { button: 'right' });
  await page.getByRole('menuitem', { name: 'Copy' }).click();
  await click(page, await beside(page, 'arrive', 0, 160), { button: 'right' });
  await page.getByRole('menuitem', { name: 'Paste' }).click();
  await expect(node(page, 'spare2')).toBeVisible();

  const edge = (await canvas(page).boundingBox())!;
  const { x } = await centre(page, 'serve');
  await drag(page, 'arrive', { x: edge.x - 30, y: edge.y + 200 }, () =>
    expect.poll(async () => (await centre(page, 'serve')).x).toBeGreaterThan(x + 40),
  );
  const model = await currentModel(page);
  expect(model.arcs[0].points).toEqual([]);
  expect(model.annotations[0]).toMatchObject({ width: 120, height: 100 });
  expect(model.transitions[1]).toMatchObject({ arguments: { rate: '5' }, servers: '2' });
  expect(positionsOf(model).spare2).toEqual([0, 160]);
});

test('no handle takes a drag from a node, typing names a new node, and no badge is cut', async ({ page }) => {
  await openQueue(page, { arcs: [] });
  await press(page, 'Control+-', 'Control+-', 'i');
  await click(page, await beside(page, 'spare', 90, 0));
  await press(page, 't', 'Backspace', 'Backspace');
  await page.keyboard.type('free');
  await press(page, 'Enter');
  await expect(page.getByRole('button', { name: 'Immediate transition tool' })).toHaveAttribute('aria-pressed', 'true');
  await press(page, 'p');
  await click(page, await beside(page, 'spare', -90, 0));
  await press(page, 'a');
  const ring = ['spare', 'free', 'queue', 'serve', 'spare'];
  for (const [i, to] of ring.slice(1).entries()) await drag(page, ring[i], to);
  await drag(page, 'p0', 'arrive');
  await press(page, 'v');
  await drag(page, 'arrive', await beside(page, 'arrive', 0, -64));
  await press(page, 'Control+ArrowLeft', 'n', 'Enter', 'Control+ArrowDown');
  await page.keyboard.type('Rush_2');
  await press(page, 'Enter');
  const model = await currentModel(page);
  expect(arcsOf(model).join(', ')).toBe(
    'spare > free, queue < free, queue > serve, spare < serve, p0 > arrive, n < arrive, n > Rush_2',
  );
  expect([positionsOf(model).arrive, model.annotations]).toEqual([[0, -100], []]);

  // So wide a net opens in part. Fitted, it fills the canvas from side to side.
  const places = [0, 5000].map((x, i) => ({ id: `p${i}`, name: `p${i}`, initial: '1', position: { x, y: 0 } }));
  await openModel(page, { title: 'Wide', places, transitions: [], arcs: [] });
  await expect(page.getByRole('button', { name: /^Zoom: 80%/ })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Minimap' })).toBeVisible();
  await run(page);
  await canvas(page).press('Shift+1');
  await expect(page.getByRole('img', { name: 'Minimap' })).toBeHidden();
  await expect(page.locator('.net-badge')).toHaveCount(2);
  const [edge, badge] = [await canvas(page).boundingBox(), await page.locator('.net-badge').first().boundingBox()];
  await canvas(page).hover();
  await page.mouse.wheel(Math.round(badge!.x + badge!.width / 2 - edge!.x), 0);
  await expect(page.locator('.net-badge')).toHaveCount(1);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });
  test('a finger moves a node, and pans elsewhere', async ({ page, context }) => {
    await openQueue(page);
    const session = await context.newCDPSession(page);
    const swipe = async ({ x, y }: Spot) => {
      await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
      for (const dx of [30, 60])
        await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x: x + dx, y }] });
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    const start = await centre(page, 'queue');
    await swipe(await centre(page, 'spare'));
    await expect(field(page, 'Position x')).toHaveValue('200');
    await swipe(await beside(page, 'arrive', 0, 120));
    await expect.poll(async () => (await centre(page, 'queue')).x).toBeCloseTo(start.x + 60);
  });
});
