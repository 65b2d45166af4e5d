import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkClose, compileBaseline, importFile, medians, ROOT, timed, timedSpn } from './support.mjs';

const KANBAN = 'test/conformance/kanban.c';
/** By the number of cards: published values for 4 and 5, the C baseline's for 6, and three digits from a trial in C for 8. */
const THROUGHPUT = { 4: 0.2758897531, 5: 0.3071247593, 6: 0.3301014829, 8: 0.35977 };
const ARCS = { 4: 3_979_850, 5: 24_460_016, 6: 115_708_992 };

/** A rack's power is a chain of two states, and servers are mended as often as they fail. */
function checkRacks({ results }) {
  const valueOf = (wanted) => results.find(({ label }) => label === wanted).value;
  checkClose('The mean number of dark racks', valueOf('mean(dark)'), (6 * 0.001) / 0.501);
  checkClose('The rate of repairs', valueOf('throughput(mend)'), valueOf('throughput(fail)'));
}

/** The most memory that any of the browser's pages has held, in MB. */
async function peakOfPages(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const peakOf = ({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0);
  return (Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf)) * 1024) / 1e6;
}

/** From the press of Run to the result, in a new page. The memory is what the run added to the page's peak. */
export async function solveInBrowser({ newPage, url }, cards) {
  const page = await newPage();
  await page.goto(url);
  await importFile(
    page,
    'kanban.c',
    readFileSync(join(ROOT, KANBAN), 'utf8').replace('input("cards per cell")', cards),
  );
  await page.locator('.view-lines').waitFor();
  await page.waitForTimeout(2000);
  const before = await peakOfPages(page.context().browser());
  const started = performance.now();
  await page.getByRole('banner').getByRole('button', { name: 'Run', exact: true }).click();
  const row = await page.waitForFunction(
    () =>
      [...document.querySelectorAll('table[aria-label=Results] tr')].find(({ textContent }) =>
        textContent.startsWith('throughput'),
      ),
    undefined,
    { polling: 20 },
  );
  const seconds = (performance.now() - started) / 1000;
  checkClose(
    `The throughput with ${cards} cards`,
    Number(await row.evaluate(({ cells }) => cells[1].textContent)),
    THROUGHPUT[cards],
    cards === 8 ? 1e-3 : undefined,
  );
  const megabytes = (await peakOfPages(page.context().browser())) - before;
  await page.close();
  return { seconds, megabytes };
}

export async function measure(bench) {
  const { spn } = bench;
  const baseline = compileBaseline();
  const big = await medians(3, async () => {
    const native = timed(baseline, ['5']);
    const solved = timedSpn(spn, 'run', KANBAN, '--input', '5');
    checkClose('The throughput', solved.report.results[0].value, THROUGHPUT[5]);
    const tandem = timedSpn(spn, 'run', 'test/conformance/tandem.c', '--input', '255');
    checkClose('The tandem queue', tandem.report.results[0].value, 255.828096980419);
    const racks = timedSpn(spn, 'run', 'bench/models/racks.spn.json');
    checkRacks(racks.report);
    const [four, five, six] = [
      await solveInBrowser(bench, 4),
      await solveInBrowser(bench, 5),
      await solveInBrowser(bench, 6),
    ];
    const perArc = (figure) => six[figure] / ARCS[6] / (four[figure] / ARCS[4]);
    return {
      native: native.seconds,
      nativeExploring: Number(/explored in ([\d.]+)/.exec(native.stdout)[1]),
      solved: solved.seconds,
      megabytes: solved.megabytes,
      // No marking is further from the start, so the search explores nearly all of them.
      exploring: timedSpn(spn, 'reach', KANBAN, '--input', '5', '--find', '#done1 + #done2 + #done3 + #done4 == 20')
        .seconds,
      tandem: tandem.seconds,
      racks: racks.seconds,
      browser: five.seconds,
      six: six.seconds,
      sixMegabytes: six.megabytes,
      timePerArc: perArc('seconds'),
      memoryPerArc: perArc('megabytes'),
    };
  });
  const small = await medians(21, () => ({
    node: timed(process.execPath, ['-e', '0']).seconds,
    molloy: timed(process.execPath, [spn, 'run', join(ROOT, 'examples/molloy.spn.json')]).seconds,
  }));

  const ratio = (work, value, limit) => ({ work, value, unit: '×', target: `at most ${limit}` });
  return [
    { work: 'The C baseline on Kanban, 5 cards', value: big.native, unit: 's' },
    { work: '`spn run kanban.c`, 5 cards', value: big.solved, unit: 's' },
    ratio('The same, against the baseline', big.solved / big.native, 0.5),
    { work: 'Its peak memory', value: big.megabytes, unit: 'MB', target: 'at most 450' },
    ratio('In Chromium, against the command line', big.browser / big.solved, 1.3),
    ratio("Exploration alone, against the baseline's", big.exploring / big.nativeExploring, 2),
    { work: 'Kanban with 6 cards in Chromium', value: big.six, unit: 's' },
    { work: 'Its memory', value: big.sixMegabytes, unit: 'MB' },
    ratio('Its time for each arc, against 4 cards', big.timePerArc, 1.5),
    ratio('Its memory for each arc, against 4 cards', big.memoryPerArc, 1.5),
    ratio('`tandem.c`, capacity 255, against the baseline on Kanban', big.tandem / big.native, 0.15),
    ratio('6 racks of 10 servers, lumped, against the baseline on Kanban', big.racks / big.native, 1.5),
    ratio("`spn run` on Molloy's net, against `node -e 0`", small.molloy / small.node, 4),
  ];
}
