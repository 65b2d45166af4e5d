import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkClose, importFile, ROOT, timedSpn } from './support.mjs';

const KANBAN = join(ROOT, 'examples/kanban.spn.json');
const CARDS = 5;
const MARKINGS = 2_546_432;
const FARTHEST = `#done1 + #done2 + #done3 + #done4 == ${4 * CARDS}`;
const STEPS = 100;

async function openKanban(page, url, cards) {
  const model = JSON.parse(readFileSync(KANBAN, 'utf8'));
  model.parameters.find(({ name }) => name === 'cards').value = String(cards);
  model.title = `Kanban with ${cards} cards`;
  await page.goto(url);
  await importFile(page, 'kanban.spn.json', model);
  await page.waitForFunction((title) => document.title.includes(title), model.title);
  await page.getByRole('banner').getByRole('radio', { name: 'Debugger' }).click();
  await page.getByRole('status', { name: 'Marking', exact: true }).getByText('M0').waitFor();
}

/** From the key to the frame that shows the next marking, on a walk that takes a different arc each time. */
function timeSteps(page) {
  return page.evaluate(async (steps) => {
    const canvas = document.querySelector('.debugger-canvas');
    const count = document.querySelector('.debugger-count');
    const press = (key) => canvas.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true }));
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const times = [];
    for (let step = 0; step < steps; step++) {
      for (let arc = 0; arc < step % 5; arc++) press('ArrowDown');
      await new Promise((resolve) => setTimeout(resolve, 60));
      const start = performance.now();
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => resolve(observer.disconnect()));
        observer.observe(count, { characterData: true, childList: true, subtree: true });
        press('ArrowRight');
      });
      await frame();
      times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
  }, STEPS);
}

/** From the press of Stop to the end of the search's worker. */
async function timeStop(page) {
  const started = page.waitForEvent('worker');
  // A decision diagram shows at once that there is no deadlock, but the shortest way to this marking takes a search.
  await page.getByRole('textbox', { name: 'Condition' }).fill(FARTHEST);
  await page.getByRole('button', { name: 'Shortest path' }).click();
  const closed = (await started).waitForEvent('close');
  const activity = page.getByRole('status', { name: 'Activity' });
  await activity.getByText(/Exploring: [\d,]+ .*markings/).waitFor();
  const start = performance.now();
  await activity.getByRole('button', { name: 'Stop' }).click();
  await Promise.all([closed, activity.getByText('Stopped at').waitFor()]);
  return performance.now() - start;
}

function timeReach(spn) {
  const { seconds, report } = timedSpn(spn, 'reach', KANBAN, '--set', `cards=${CARDS}`);
  checkClose('The number of markings', report.markings, MARKINGS, 0);
  return seconds;
}

export async function measure({ page, url, spn }) {
  await openKanban(page, url, CARDS);
  const times = await timeSteps(page);
  const net = `Kanban with ${CARDS} cards`;
  return [
    { work: `Debugger step, ${net}: median`, value: times[STEPS / 2], unit: 'ms', target: 'at most 50' },
    { work: `Debugger step, ${net}: 95th percentile`, value: times[0.95 * STEPS], unit: 'ms', target: 'at most 50' },
    { work: `Stop a search, ${net}`, value: await timeStop(page), unit: 'ms', target: 'at most 1000' },
    {
      work: `spn reach, ${net}, structure and liveness included`,
      value: timeReach(spn),
      unit: 's',
      target: 'at most 60',
    },
  ];
}
