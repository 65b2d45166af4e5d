const COLUMNS = 40;
const ROWS = 25;
const DRAG_FRAMES = 180;

/** A chequerboard of 500 places and 500 transitions, each joined to its neighbours by 1,935 arcs in all. */
function largeNet() {
  const [places, transitions, arcs] = [[], [], []];
  const idAt = (column, row) => `${(column + row) % 2 === 0 ? 'p' : 't'}${row * COLUMNS + column}`;
  const join = (from, to) => {
    const [kind, place, transition] = from.startsWith('p') ? ['input', from, to] : ['output', to, from];
    arcs.push({ id: `${from}-${to}`, kind, place, transition });
  };
  for (let row = 0; row < ROWS; row++) {
    for (let column = 0; column < COLUMNS; column++) {
      const id = idAt(column, row);
      const node = { id, name: id, position: { x: column * 110, y: row * 110 } };
      if (id.startsWith('p')) places.push({ ...node, initial: String(column % 3) });
      else transitions.push({ ...node, arguments: { rate: `${1 + (row % 5)} * lambda` } });
      if (column > 0) join(idAt(column - 1, row), id);
      if (row > 0) join(idAt(column, row - 1), id);
    }
  }
  const parameters = [{ id: 'lambda', name: 'lambda' }];
  return { format: 'spn-studio', formatVersion: 1, title: 'Large net', parameters, places, transitions, arcs };
}

/** From the choice of the file to the first frame after the one that shows all its nodes. */
async function secondsToOpen(page) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('menubar').getByRole('menuitem', { name: 'File' }).click();
  await page.getByRole('menuitem', { name: /^Import/ }).click();
  const file = { name: 'large.spn.json', mimeType: '', buffer: Buffer.from(JSON.stringify(largeNet())) };
  await chooser;
  const start = performance.now();
  await (await chooser).setFiles(file);
  await page.waitForFunction((count) => document.querySelectorAll('.net-node').length === count, COLUMNS * ROWS);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  return (performance.now() - start) / 1000;
}

/**
 * Drags a node round a circle, and counts the frames in which it has moved. The real mouse starts the drag. The moves
 * then come from within the page, one a frame as a browser gives them, because the driver's arrive in bursts.
 */
async function framesPerSecond(page, node) {
  const { x, y, width, height } = await node.boundingBox();
  const centre = { x: x + width / 2, y: y + height / 2 };
  await page.mouse.move(centre.x, centre.y);
  await page.mouse.down();
  await page.mouse.move(centre.x + 120, centre.y);
  const rate = await node.evaluate(
    async (element, { x, y, count }) => {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      let moved = 0;
      for (let frame = 1; frame <= count; frame++) {
        const before = element.innerHTML;
        const [clientX, clientY] = [x + 120 * Math.cos(frame / 5), y + 120 * Math.sin(frame / 5)];
        const move = new PointerEvent('pointermove', { clientX, clientY, buttons: 1, isPrimary: true, bubbles: true });
        element.dispatchEvent(move);
        await new Promise(requestAnimationFrame);
        if (element.innerHTML !== before) moved++;
      }
      return (1000 * moved) / (performance.now() - start);
    },
    { ...centre, count: DRAG_FRAMES },
  );
  await page.keyboard.press('Escape');
  await page.mouse.up();
  return rate;
}

export async function measure({ page, url }) {
  await page.goto(url);
  await page.waitForSelector('.canvas[data-ready]');
  const seconds = await secondsToOpen(page);
  const node = page.getByRole('img', { name: 'Place p500', exact: true });
  // Autosave and the first live solution are given time to end.
  await page.waitForTimeout(3000);
  const fitted = await framesPerSecond(page, node);
  await page.keyboard.press('Shift+Digit2');
  await page.keyboard.press('Shift+Digit0');
  const close = await framesPerSecond(page, node);
  return [
    { work: 'Open a net of 1,000 nodes and 1,935 arcs', value: seconds, unit: 's', target: 'at most 2' },
    { work: 'Drag a node, with all 1,000 in view', value: fitted, unit: 'frames/s', target: 'at least 50' },
    { work: 'Drag a node of the 1,000, at actual size', value: close, unit: 'frames/s', target: 'at least 50' },
  ];
}
