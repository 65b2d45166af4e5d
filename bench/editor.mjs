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

/** Drags a node round a circle with the real mouse, and counts the frames in which it has moved. */
async function framesPerSecond(page, node) {
  const { x, y, width, height } = await node.boundingBox();
  const [cx, cy] = [x + width / 2, y + height / 2];
  await page.mouse.move(cx, cy);
  await page.mouse.down();
  await page.mouse.move(cx + 120, cy);
  const counter = await node.evaluateHandle((element) => {
    const count = { frames: 0, running: true, start: performance.now() };
    let last = '';
    const tick = () => {
      if (element.innerHTML !== last) count.frames++;
      last = element.innerHTML;
      if (count.running) requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
    return count;
  });
  // A mouse reports at its own pace, and does not wait for the page.
  const moves = [];
  const start = performance.now();
  while (performance.now() - start < (DRAG_FRAMES * 1000) / 60) {
    const angle = (performance.now() - start) / 110;
    moves.push(page.mouse.move(cx + 120 * Math.cos(angle), cy + 120 * Math.sin(angle)));
    await new Promise((resolve) => setTimeout(resolve, 8));
  }
  await Promise.all(moves);
  const rate = await counter.evaluate((count) => {
    count.running = false;
    return (1000 * count.frames) / (performance.now() - count.start);
  });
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
    { work: 'Open a net of 1,000 nodes and 1,935 arcs', value: seconds, unit: 's', target: 2 },
    { work: 'Drag a node, with all 1,000 in view', value: fitted, unit: 'frames/s', target: 50 },
    { work: 'Drag a node of the 1,000, at actual size', value: close, unit: 'frames/s', target: 50 },
  ];
}
