import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import {
  chooseMenu,
  currentModel,
  downloadOf,
  expect,
  fillStorage,
  importFiles,
  openApp,
  openTab,
  openModel,
  run,
  test,
  titleField,
  tryAgainWithRoom,
  waitUntilSaved,
} from './helpers.ts';
import { valueOf } from './results.ts';

const notesField = (page: Page) => page.getByRole('textbox', { name: 'Notes' });

async function libraryTitles(page: Page) {
  await chooseMenu(page, 'File', 'My models');
  await expect(page.locator('.stored-title').first()).toBeVisible();
  const titles = await page.locator('.stored-title').allTextContents();
  await page.keyboard.press('Escape');
  return titles.sort();
}

test('a reload in the middle of typing loses nothing, and an earlier version comes back', async ({ page }) => {
  await openApp(page);
  const original = await titleField(page).inputValue();
  await waitUntilSaved(page);
  // With no timer firing, only the closing page itself can save the edit.
  await page.evaluate(() => Object.assign(window, { setTimeout: () => 0 }));
  await titleField(page).fill('Half typed');
  await page.reload();
  await expect(titleField(page)).toHaveValue('Half typed');

  await chooseMenu(page, 'File', 'Earlier versions');
  await page.getByRole('button', { name: 'As opened' }).click();
  await page.getByRole('button', { name: 'Restore this version' }).click();
  await expect(titleField(page)).toHaveValue(original);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(titleField(page)).toHaveValue('Half typed');
});

test('two tabs follow each other, and keep both edits when they cross', async ({ page, context }) => {
  await openApp(page);
  await waitUntilSaved(page);
  const other = await context.newPage();
  await other.addInitScript(() => {
    const deafen = () => channels.forEach((channel) => (channel.onmessage = null));
    const channels: BroadcastChannel[] = [];
    class Recorded extends BroadcastChannel {
      index = channels.push(this);
    }
    Object.assign(window, { BroadcastChannel: Recorded, deafen });
  });
  await openApp(other);
  await titleField(page).fill('Shared');
  await expect(titleField(other)).toHaveValue('Shared');

  // As if the second tab's edit came before the news of the first's.
  await other.evaluate('deafen()');
  for (const tab of [page, other]) await openTab(tab, 'Model');
  await notesField(page).fill('from the first tab');
  await waitUntilSaved(page);
  await notesField(other).fill('from the second tab');
  await expect(other.getByText('Both are kept')).toBeVisible();
  await waitUntilSaved(other);
  await Promise.all([page.reload(), other.reload()]);
  for (const tab of [page, other]) await openTab(tab, 'Model');
  await expect(notesField(page)).toHaveValue('from the first tab');
  await expect(notesField(other)).toHaveValue('from the second tab');
  expect(await libraryTitles(page)).toEqual(['Shared', 'Shared (copy)']);
});

test('a full disk is shown, with a download, until a save succeeds', async ({ page }) => {
  await fillStorage(page, './');
  await titleField(page).fill('Precious');
  const warning = page.getByRole('alert').filter({ hasText: 'Precious' });
  await expect(warning).toContainText('storage is full');
  await chooseMenu(page, 'File', 'New net');
  const saved = await downloadOf(page, () => warning.getByRole('button', { name: 'Download' }).click());
  expect(JSON.parse(saved.text)).toMatchObject({ title: 'Precious', places: { length: 2 } });

  await tryAgainWithRoom(page);
  await waitUntilSaved(page);
  expect(await libraryTitles(page)).toEqual(['Precious', 'Untitled net']);
});

test('with no database at all the app works, warns, and still survives a reload', async ({ page }) => {
  await page.addInitScript(() => Object.defineProperty(window, 'indexedDB', { value: undefined }));
  page.on('dialog', (dialog) => void dialog.accept());
  await openApp(page);
  await titleField(page).fill('Private');
  await expect(page.getByRole('alert')).toContainText('“Private” is not being saved');
  await page.reload();
  await expect(titleField(page)).toHaveValue('Private');
});

test("a link opens as a copy beside the visitor's own work, and a deleted model comes back", async ({ page }) => {
  await openApp(page);
  await titleField(page).fill('Sent');
  await chooseMenu(page, 'File', 'Share a link');
  const field = page.getByRole('textbox', { name: 'Link to edit' });
  await expect(field).toHaveValue(/#model=1\./);
  const link = await field.inputValue();
  const reading = await page.getByRole('textbox', { name: 'Link to read' }).inputValue();
  await page.keyboard.press('Escape');
  await titleField(page).fill('Mine');

  // Reading adds nothing to the library.
  await page.goto(reading);
  await page.getByRole('slider', { name: 'b slider' }).press('ArrowLeft');
  await expect(page.getByRole('heading', { name: 'Sent' })).toBeVisible();
  await page.goto('about:blank');
  await openApp(page, link);
  await expect(titleField(page)).toHaveValue('Sent');
  expect(page.url()).not.toContain('#');
  await page.goto(link.slice(0, -40));
  await expect(page.getByRole('alert')).toContainText('damaged or cut short');
  expect(await libraryTitles(page)).toEqual(['Mine', 'Sent']);

  await chooseMenu(page, 'File', 'My models');
  await page.getByRole('button', { name: 'Delete Mine' }).click();
  await page.getByRole('radio', { name: 'Trash' }).click();
  await page.getByRole('button', { name: /^Mine/ }).click();
  await expect(titleField(page)).toHaveValue('Mine');
});

test('Save writes the file that was opened, but not over a change made on disk', async ({ page }) => {
  // The browser's private file system stands in for the disk, since a test cannot answer the system's picker.
  await page.addInitScript(() => {
    const handle = async () => (await navigator.storage.getDirectory()).getFileHandle('a.spn.json', { create: true });
    const writeTitle = async (title: string) => {
      const stream = await (await handle()).createWritable();
      await stream.write(JSON.stringify({ format: 'spn-studio', formatVersion: 1, title }));
      await stream.close();
    };
    const readTitle = async () => JSON.parse(await (await (await handle()).getFile()).text()).title;
    Object.assign(window, { showOpenFilePicker: async () => [await handle()], writeTitle, readTitle });
  });
  await openApp(page);
  await page.evaluate('writeTitle("On disk")');
  await page.keyboard.press('Control+o');
  await expect(titleField(page)).toHaveValue('On disk');
  await titleField(page).fill('Edited');
  await page.keyboard.press('Control+s');
  await expect(page.getByText('Saved a.spn.json')).toBeVisible();
  expect(await page.evaluate('readTitle()')).toBe('Edited');

  await page.evaluate('writeTitle("Changed elsewhere")');
  await page.keyboard.press('Control+s');
  await expect(page.getByRole('alert')).toContainText('has changed on disk');
  expect(await page.evaluate('readTitle()')).toBe('Changed elsewhere');
});

test('dropped and imported files open, list what was assumed, and export again', async ({ page }) => {
  await openApp(page);
  const pnml = '<pnml><net><place id="p"/><transition id="t"/><arc source="p" target="t"/></net></pnml>';
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.pnml'));
    return transfer;
  }, pnml);
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('dialog', { name: 'Imported dropped.pnml' })).toContainText(
    'every transition has rate 1',
  );
  await page.keyboard.press('Enter');
  await expect(page.locator('.net-node')).toHaveCount(2);
  const exported = await downloadOf(page, () => chooseMenu(page, 'File', 'Export', 'GreatSPN'));
  expect([exported.name, exported.text]).toEqual(['dropped.PNPRO', expect.stringContaining('kind="INPUT"')]);
  await page.keyboard.press('Escape');
  const archive = await downloadOf(page, () => chooseMenu(page, 'File', 'Export', 'PRISM model'));
  expect(Object.keys(unzipSync(archive.bytes))).toEqual(['dropped.prism', 'dropped.props']);
  await expect(page.getByRole('dialog', { name: 'Exported dropped-prism.zip' })).toContainText('prism dropped.prism');
  await page.keyboard.press('Escape');

  await importFiles(page, { 'broken.spn.json': '{"format":' });
  await expect(page.getByRole('alert')).toContainText('broken.spn.json could not be opened. The file is damaged');
  await expect(titleField(page)).toHaveValue('dropped');

  const net = (name: string, nodes: string) => `<gspn name="${name}"><nodes>${nodes}</nodes></gspn>`;
  const nets =
    net('Other', '<place name="a"/>') +
    net('Plain', '<place name="a" marking="N"/><template name="N" type="INTEGER"/>');
  await importFiles(page, { 'two.PNPRO': `<project>${nets}</project>` });
  await expect(page.getByRole('dialog')).toContainText('Read the net "Other"');
  await page.getByRole('button', { name: 'Open another net' }).click();
  await page.getByRole('menuitem', { name: 'Plain' }).click();
  await page.getByRole('dialog').getByLabel('Value of N').fill('4');
  await page.getByRole('button', { name: 'Done' }).click();
  expect((await currentModel(page)).parameters).toMatchObject([{ name: 'N', value: '4' }]);

  const def = '|256\n%\n|tokens 1 1 : E{#p};\n|\n';
  await importFiles(page, { 'old.def': def });
  await expect(page.getByRole('alert').last()).toContainText('Open it together with old.net');
  await importFiles(page, { 'old.def': def, 'old.net': '|0|\n|\nf 0 1 0 0 0 0 0\np 3 1 1 1 1 0\n' });
  await expect(titleField(page)).toHaveValue('old');
  expect((await currentModel(page)).measures).toMatchObject([{ label: 'tokens' }]);

  await importFiles(page, { 'rates.h': '#define RATE 2', 'queue.c': '#include "rates.h"\nvoid net() {}' });
  await expect(page.getByRole('contentinfo')).toContainText('CSPL program, 2 files');
});

test('automatic layout is one undo step', async ({ page }) => {
  await openApp(page);
  await openModel(page, {
    places: [{ id: 'p', name: 'p' }],
    transitions: [{ id: 't', name: 't', arguments: { rate: '1' } }],
    arcs: [{ id: 'a', kind: 'input', place: 'p', transition: 't' }],
  });
  const undo = page.getByRole('button', { name: 'Undo' });
  await chooseMenu(page, 'Arrange', 'Lay out automatically');
  await expect(undo).toBeEnabled();
  const { places, transitions } = await currentModel(page);
  expect(transitions[0].position.x).toBeGreaterThan(places[0].position.x + 40);
  await undo.click();
  await expect(undo).toBeDisabled();
});

test("an import's reading can be changed, and its warnings stand above the results until they are dismissed", async ({
  page,
}) => {
  const timed = (id: string, value: number) =>
    `<transition id="${id}"><toolspecific tool="StochasticPetriNet"><property key="distributionType">EXPONENTIAL</property>
    <property key="distributionParameters">${value}</property></toolspecific></transition>`;
  const arcs = ['up fail', 'fail down', 'down fix', 'fix up'].map((ends) =>
    ends.replace(/(.*) (.*)/, '<arc source="$1" target="$2"/>'),
  );
  const places =
    '<place id="up"><initialMarking><text>1</text></initialMarking></place><place id="down"><ttl/></place>';
  await openApp(page);
  await importFiles(page, {
    'unit.pnml': `<pnml><net>${places + timed('fail', 4) + timed('fix', 1) + arcs.join('')}</net></pnml>`,
  });
  await expect(page.getByRole('dialog')).toContainText('read as PM4Py means it');
  await page.getByRole('button', { name: 'Read it as ProM does' }).click();
  await expect(page.getByRole('dialog')).toContainText('read as ProM means it');
  await page.getByRole('button', { name: 'Done' }).click();

  await run(page);
  await expect.poll(() => valueOf(page, 'mean(up)')).toBeCloseTo(0.8, 6);
  const results = page.locator('.results-panel');
  await expect(results).toContainText("On import: The file's <ttl> was not used");
  await results.getByRole('button', { name: 'Dismiss' }).click();
  await expect(results).not.toContainText(/On import|Stale/);
  expect((await currentModel(page)).importWarnings).toEqual([]);
});
