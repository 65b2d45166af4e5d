import { expect, test } from 'vitest';
import { run } from '../study/run/run.ts';
import { measure, unit } from '../study/testing/models.ts';
import { formatReport } from './result-table.ts';

test('an until, and a formula over one, are not printed as results of the long run', async () => {
  const lines = { share: 'P{#up}', soon: 'P{true U<=2 #down}', safe: '1 - P{true U<=3 #down}' };
  const model = unit({ measures: Object.entries(lines).map(([label, line]) => measure(label, line)) });
  const blocks = formatReport(await run({ model }), model).split('\n\n');
  const headingOf = (label) => blocks.find((block) => block.includes(`  ${label} `)).split('.')[0];
  expect(Object.keys(lines).map(headingOf)).toEqual(['In the long run', 'From the start', 'From the start']);
});
