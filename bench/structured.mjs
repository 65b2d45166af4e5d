// A chain that no matrix could hold. The rows of the other parts that are solved from a diagram stay in those parts.
import { solveInBrowser } from './solver.mjs';
import { compileBaseline, timed } from './support.mjs';

export async function measure(bench) {
  const native = timed(compileBaseline(), ['5']).seconds;
  const newPage = async () => {
    const page = await bench.newPage();
    page.setDefaultTimeout(100_000 * native);
    return page;
  };
  const { seconds, megabytes } = await solveInBrowser({ ...bench, newPage }, 8);
  return [
    { work: 'Kanban with 8 cards in Chromium: 133,865,325 markings', value: seconds, unit: 's' },
    { work: 'The same, against the baseline with 5 cards', value: seconds / native, unit: '×', target: 'at most 40' },
    { work: 'Its memory', value: megabytes, unit: 'MB', target: 'at most 3500' },
  ];
}
