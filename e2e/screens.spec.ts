import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { canvas, click, field } from './drawing.ts';
import { chooseMenu, expect, linkTo, openApp, test, titleField, waitUntilSaved } from './helpers.ts';

test('the net, Run and the values are in sight on a phone, a tablet, a zoomed window and a laptop', async ({
  page,
}) => {
  const measure = () =>
    page.evaluate(() => {
      const boxes = (selector: string) =>
        [...document.querySelectorAll(selector)].map((e) => e.getBoundingClientRect());
      const [view] = boxes('.canvas');
      const bars = boxes('.canvas-tools, .canvas-footer > *');
      const isOutside = (a: DOMRect, b: DOMRect) =>
        a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
      const meets = (a: DOMRect, b: DOMRect) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      return {
        share: (view.width * view.height) / (innerWidth * innerHeight),
        scrollsSideways: document.documentElement.scrollWidth > innerWidth,
        hidden: boxes('.net-node').filter((node) => isOutside(node, view) || bars.some((bar) => meets(node, bar)))
          .length,
      };
    });
  await openApp(page);
  for (const [width, height, share] of [
    [390, 844, 0.45],
    [820, 1180, 0.6],
    [911, 430, 0.5],
    [1366, 768, 0.6],
  ])
    await test.step(`${width} by ${height}`, async () => {
      await page.setViewportSize({ width, height });
      await expect(page.locator('.run-button')).toBeInViewport({ ratio: 1 });
      await expect(
        page
          .getByRole('region', { name: 'Dock' })
          .getByText(/^4\.47756/)
          .first(),
      ).toBeInViewport({ ratio: 0.99 });
      await expect.poll(measure).toMatchObject({ scrollsSideways: false, hidden: 0 });
      await expect.poll(async () => (await measure()).share).toBeGreaterThanOrEqual(share);

      const before = await canvas(page).boundingBox();
      await click(page, 'serve');
      await expect(field(page, 'Name')).toBeInViewport();
      expect(await canvas(page).boundingBox()).toEqual(before);
      await page.keyboard.press('Escape');
      await expect(field(page, 'Name')).toBeHidden();
    });
  await expect(page.getByRole('slider', { name: 'lambda slider' })).toBeInViewport();

  await page.getByRole('button', { name: 'Start your own' }).click();
  await expect(titleField(page)).toHaveValue('Untitled net');
  expect((await measure()).share).toBeGreaterThanOrEqual(0.6);
});

test('a link is read in a frame that has no storage, with its code waiting, and opens as a copy to edit', async ({
  page,
  context,
}) => {
  const queue = JSON.parse(readFileSync('examples/mmmb.spn.json', 'utf8'));
  await openApp(page, linkTo({ ...queue, title: 'A "queue" <b>', code: 'int unused() { return 1; }' }));
  await waitUntilSaved(page);
  await chooseMenu(page, 'File', 'Share a link');
  const snippet = page.getByRole('textbox', { name: 'Embed in a page' });
  await expect(snippet).toHaveValue(/^<iframe .*#read=1\./);
  const body = await snippet.inputValue();

  await context.addInitScript(() => {
    const get = () => {
      throw new DOMException('Storage is blocked.', 'SecurityError');
    };
    if (self !== top)
      for (const name of ['localStorage', 'sessionStorage', 'indexedDB', 'BroadcastChannel'])
        Object.defineProperty(self, name, { get });
  });
  const course = createServer((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(body));
  await new Promise<void>((listening) => course.listen(0, '127.0.0.1', listening));
  await page.goto(`http://127.0.0.1:${(course.address() as AddressInfo).port}/`);
  course.unref();
  const frame = page.frameLocator('iframe');
  const results = frame.getByRole('region', { name: 'Results' });
  await expect(frame.getByRole('heading', { name: 'A "queue" <b>' })).toBeVisible();
  await expect(results).toContainText('C code from a link or a file');
  await results.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(results).toContainText('4.47756');
  await frame.getByRole('slider', { name: 'b slider' }).press('ArrowLeft');
  await expect(results).not.toContainText('4.47756');

  const [editor] = await Promise.all([
    context.waitForEvent('page'),
    frame.getByRole('link', { name: 'Edit a copy' }).click(),
  ]);
  await expect(editor.getByLabel('Value of b', { exact: true })).toHaveValue('11');
  await expect(editor.getByRole('region', { name: 'Dock' })).toContainText('C code from a link or a file');
});
