import type { Page } from '@playwright/test';
import { heldBack, inStep, kanban, openQueue, overflowingProgram, retrying, tank } from './debugger-nets.ts';
import {
  axeViolations,
  currentModel,
  downloadOf,
  expect,
  importFiles,
  letItRun,
  openApp,
  openExample,
  openModel,
  run,
  showView,
  test,
  titleField,
} from './helpers.ts';

const status = (page: Page, name: string) => page.getByRole('status', { name, exact: true });
const marking = (page: Page) => status(page, 'Marking');
const activity = (page: Page) => status(page, 'Activity');
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) =>
  page.getByRole('tablist', { name: 'Net analysis' }).getByRole('tab', { name });
const graph = (page: Page) => page.getByRole('application', { name: /^Reachability graph/ });
const onNet = (page: Page, id: string) =>
  page.getByRole('region', { name: 'Net', exact: true }).locator(`.net-node[data-id="${id}"]`);

const exported = (page: Page, item: RegExp) =>
  downloadOf(page, async () => {
    await button(page, 'Export the graph').click();
    await page.getByRole('menuitem', { name: item }).click();
  });

async function debug(page: Page, model) {
  await openApp(page);
  await (typeof model === 'string' ? openExample(page, model) : openModel(page, model));
  await showView(page, 'Debugger');
  await expect(graph(page)).toBeVisible();
}

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test("steps through Molloy's graph by keyboard, and never edits the model", async ({ page }) => {
  await debug(page, 'molloy');
  const before = await currentModel(page);
  await expect(marking(page)).toHaveText('M0 tangible p0 P = 0.4497');
  await graph(page).focus();
  await press(page, 'ArrowRight');
  await expect(marking(page)).toContainText('M1 tangible p1, p2');
  await expect(status(page, 'Chosen arc')).toHaveText('Arc 1 of 2: t1 · 3, to M2');
  await press(page, 'ArrowDown', 'ArrowRight');
  await expect(marking(page)).toContainText('M3 tangible p1, p4');
  await press(page, 'ArrowRight');
  await expect(marking(page)).toContainText('M4 tangible p3, p4');
  await press(page, 'ArrowLeft', 'ArrowLeft');
  await expect(marking(page)).toContainText('M1');
  await press(page, 'ArrowRight');
  await expect(marking(page)).toContainText('M3');
  await expect(page.getByRole('list', { name: 'Trace' }).getByRole('button')).toHaveText(['start', 't0', 't2', 't1']);

  await onNet(page, 't1').click();
  await expect(marking(page)).toContainText('M4');
  await tab(page, 'Structure').click();
  await expect(page.getByRole('list', { name: 'Place invariants' }).getByRole('button')).toHaveText([
    'p0 + p1 + p3 = 1',
    'p0 + p2 + p4 = 1',
  ]);
  await tab(page, 'Markings').click();
  await button(page, 'Probability').click();
  const first = page.getByRole('table', { name: 'Markings' }).getByRole('row').nth(1);
  await expect(first).toContainText('0.4497');
  await first.click();
  await expect(marking(page)).toContainText('M0');

  const { width, height } = await graph(page).boundingBox();
  await graph(page).click({ position: { x: width - 90, y: height / 2 + 15 } });
  await expect(marking(page)).toContainText('M4');
  expect(await axeViolations(page)).toEqual([]);
  expect(await currentModel(page)).toEqual(before);
});

test("finds and replays the dining philosophers' deadlock", async ({ page }) => {
  await debug(page, 'philosophers');
  await button(page, 'Find a deadlock').click();
  await expect(activity(page)).toContainText('The shortest path to a deadlock takes 5 firings.');
  await expect(marking(page)).toContainText('absorbing waits1, waits2, waits3, waits4, waits5');
  const pane = page.getByRole('region', { name: 'Graph', exact: true });
  await expect(pane).toContainText('6 of 82 markings');
  await expect(pane.getByRole('img', { name: 'Overview of the graph' }).locator('polyline')).toBeAttached();
  expect((await exported(page, /shown.*dot/)).text.match(/->.*penwidth/g)).toHaveLength(5);
  await pane.getByRole('radio', { name: 'Classes' }).click();
  await pane.getByLabel('Colour the markings').selectOption('condition');
  await pane.getByLabel('Colour where').fill('#waits1 && #waits2 && #waits3 && #waits4');
  // The fifth thinks or waits, since the first holds the fork between them.
  await expect(pane).toContainText('It holds in 2 of 82');
  const { text } = await exported(page, /svg/);
  for (const label of ['81 markings', 'transient', 'in some markings']) expect(text).toContain(`>${label}</text>`);

  const size = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(graph(page)).toBeInViewport({ ratio: 0.99 });
  await page.getByRole('radio', { name: 'Net', exact: true }).click();
  await expect(graph(page)).toBeHidden();
  await page.setViewportSize(size);
  await button(page, 'Replay').click();
  await expect(marking(page)).toContainText('tangible');
  await expect(page.locator('.net-travelling-token').first()).toBeAttached();
  await expect(marking(page)).toContainText('absorbing');
  await tab(page, 'Summary').click();
  await expect(page.getByText('no: the net can deadlock')).toBeVisible();
});

test('explains a transition that is held back by each of the four causes', async ({ page }) => {
  await debug(page, heldBack);
  const causes = {
    batch: '"jobs" holds 2 tokens, and the input arc needs 3.',
    refill: '"jobs" holds 2 tokens, and the inhibitor arc allows less than 2.',
    admit: 'The guard #jobs < K is false: #jobs = 2, K = 2.',
    polite: '"urgent" outranks it, with priority 2 against 1.',
  };
  for (const [name, cause] of Object.entries(causes)) {
    await onNet(page, name).click();
    await expect(page.getByRole('list', { name: 'Transitions' }).getByRole('button', { pressed: true })).toContainText(
      cause,
    );
  }
});

test("jumps from a program's failed assertion to its trace", async ({ page }) => {
  await openApp(page);
  await importFiles(page, { 'queue.c': overflowingProgram });
  await expect(titleField(page)).toHaveValue('queue');
  await showView(page, 'Debugger');
  await letItRun(page);
  await page.getByRole('textbox', { name: 'Largest legal queue' }).fill('5');
  await press(page, 'Enter');
  await button(page, 'Find a failed assertion').click();
  await expect(marking(page)).toContainText('queue:6');

  await showView(page, 'Code');
  await run(page);
  await page.getByRole('textbox', { name: /Largest legal queue/ }).fill('2');
  await press(page, 'Enter');
  await button(page, 'Open the trace').click();
  await expect(marking(page)).toContainText('queue:3');
  await expect(page.getByRole('list', { name: 'Trace' }).getByRole('button')).toHaveText([
    'start',
    'arrive',
    'arrive',
    'arrive',
  ]);
  await expect(page.getByRole('region', { name: 'Current marking' })).toContainText('The assertion fails');
  await onNet(page, 't1').click();
  await expect(marking(page)).toContainText('queue:2');
});

test('a huge graph is counted, its search reports progress, and the place survives a stop and an edit', async ({
  page,
}) => {
  await debug(page, kanban(6));
  await button(page, /^Fire enter/).click();
  await button(page, /^Fire ok1/).click();
  await tab(page, 'Summary').click();
  await expect(page.locator('.debugger-facts')).toContainText(/11,261,376.*115,708,992/);
  await tab(page, 'Find').click();
  await page.getByRole('textbox', { name: 'Condition' }).fill('#done1 + #done2 + #done3 + #done4 == 24');
  await button(page, 'Shortest path').click();
  await expect(activity(page)).toContainText(/Exploring: [\d,]+ (of [\d,]+ )?markings/);
  await activity(page).getByRole('button', { name: 'Stop' }).click();
  await expect(activity(page)).toContainText('Stopped at');
  await button(page, /^Fire fork/).click();
  await expect(page.getByText('Step 3 of 3')).toBeVisible();

  await page.getByRole('button', { name: 'Side panel' }).click();
  await page.getByRole('slider', { name: /cards/ }).press('Home');
  await expect(page.getByRole('region', { name: 'Graph', exact: true })).toContainText('160 markings');
  await expect(page.getByText('Step 3 of 3')).toBeVisible();
});

/** From now on, a worker that is asked to replay a trace never answers, and may crash. It does so as a net opens. */
const interceptReplay = (page: Page, { crash }) =>
  page.evaluate((crash) => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, transfer) {
      if (message.argumentList?.[1]?.value !== 'replay') return post.call(this, message, transfer);
      document.body.dataset.replaying = 'true';
      if (crash) this.dispatchEvent(new ErrorEvent('error', { message: 'out of memory' }));
    };
  }, crash);

test('a worker that crashes while the net opens is reported', async ({ page }) => {
  await openApp(page);
  await interceptReplay(page, { crash: true });
  await showView(page, 'Debugger');
  await expect(page.getByText(/A worker stopped unexpectedly.*out of memory\)/)).toBeVisible();
});

test('a worker that crashes while idle is reported, and the net opens again with its trace', async ({ page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    const asked: Record<string, Worker> = {};
    Worker.prototype.postMessage = function (message, transfer) {
      asked[message.argumentList?.[1]?.value] = this;
      post.call(this, message, transfer);
    };
    const crash = (method: string) => asked[method].dispatchEvent(new ErrorEvent('error', { message: 'no memory' }));
    Object.assign(window, { crash });
  });
  await debug(page, 'molloy');
  await expect(marking(page)).toContainText('P = 0.4497');
  await onNet(page, 't0').click();
  await expect(marking(page)).toContainText('M1');
  await page.evaluate('crash("view")');
  await expect(page.getByText(/A worker stopped unexpectedly.*no memory\)/)).toBeVisible();
  await button(page, 'Try again').click();
  await expect(marking(page)).toContainText(/M1.*P = /);

  await page.evaluate('crash("analyse")');
  await onNet(page, 't2').click();
  await expect(marking(page)).toContainText('p1, p4');
  await tab(page, 'Summary').click();
  await expect(page.getByText(/A worker stopped unexpectedly/)).toBeVisible();
  await button(page, 'Explore all').click();
  await expect(page.locator('.debugger-facts')).toBeVisible();
});

test('Ctrl+Z steps back in the token game, and leaves the last edit alone', async ({ page }) => {
  await openApp(page);
  await openExample(page, 'molloy');
  await titleField(page).fill('Edited');
  await showView(page, 'Debugger');
  await onNet(page, 't0').click();
  await expect(page.getByText('Step 1 of 1')).toBeVisible();
  await press(page, 'Control+z', 'Control+z');
  await expect(page.getByText('Step 0 of 1')).toBeVisible();
  await press(page, 'Control+Shift+z', 'Control+Shift+z');
  await expect(page.getByText('Step 1 of 1')).toBeVisible();
  await expect(titleField(page)).toHaveValue('Edited');
});

test('the old net cannot be searched while the edited one opens', async ({ page }) => {
  await debug(page, kanban(7));
  await interceptReplay(page, { crash: false });
  await button(page, 'Side panel').click();
  await page.getByRole('slider', { name: /cards/ }).press('ArrowLeft');
  await expect(page.locator('body')).toHaveAttribute('data-replaying');
  await button(page, 'Find a deadlock').click();
  await expect(activity(page)).toBeEmpty();
});

test('steps through an unbounded net, runs until a condition holds, and pauses at a watch', async ({ page }) => {
  await debug(page, openQueue);
  await page.getByRole('textbox', { name: 'Condition' }).fill('#queue == 6');
  await button(page, 'Run until').click();
  await expect(marking(page)).toContainText('queue:6');
  await tab(page, 'Watch').click();
  await page.getByRole('textbox', { name: 'Expression to watch' }).fill('#queue < 5');
  await press(page, 'Enter');
  await page.getByLabel('Pause when true').check();
  await page.getByRole('slider', { name: 'Speed' }).fill('5');
  await button(page, 'Play').click();
  await expect(activity(page)).toContainText('Paused: #queue < 5 holds.');
  await expect(marking(page)).toContainText('queue:4');
  await tab(page, 'Summary').click();
  await expect(page.getByText('each round of arrive adds tokens to "queue"')).toBeVisible();
});

test('plays a fluid net with a clock', async ({ page }) => {
  await debug(page, tank);
  await page.getByRole('slider', { name: 'Speed' }).fill('3');
  await button(page, 'Play').click();
  await expect(activity(page)).toContainText('Nothing can happen any more');
  await expect(page.getByRole('timer')).toHaveText('2.0000');
  await expect(marking(page)).toContainText('shut, tank:6');
});

test('hides vanishing markings, exports the graph, and opens it again beside its net', async ({ page }) => {
  await debug(page, retrying);
  await button(page, 'More graph options').click();
  await page.getByRole('menuitemcheckbox', { name: 'Hide vanishing' }).click();
  await expect(status(page, 'Chosen arc')).toHaveText('Arc 1 of 2: go… · 4, to M1');
  expect((await exported(page, /svg/)).text).toContain('>again · 2</text>');
  expect((await exported(page, /Whole.*dot/)).text).toContain('m0 -> m1 [label="go 6"]');
  await importFiles(page, { 'retry.rg': (await exported(page, /\.rg/)).text });
  await expect(button(page, 'Close retry.rg')).toBeVisible();
  await onNet(page, 'go').click();
  await expect(marking(page)).toHaveText('V1 loop x');
});

test('lists the signed invariants of a net that has no others', async ({ page }) => {
  await debug(page, inStep);
  await tab(page, 'Structure').click();
  await expect(page.getByText('None whose weights are all positive.')).toBeVisible();
  const signed = page.getByRole('list', { name: 'Signed place invariants (a basis)' }).getByRole('button');
  await expect(signed).toHaveText(['a − b = 0']);
  await signed.click();
  await expect(page.getByRole('region', { name: 'Net', exact: true })).toContainText('×−1');
});
