import { expect, it } from 'vitest';
import { figureTable } from './figure-table.ts';
import { tableToCsv } from './index.ts';

it.each([
  [-1.5e-20, '-1.5e-20'],
  [0.1 + 0.2, '0.30000000000000004'],
  [Infinity, 'Infinity'],
  [null, ''],
  ['mean(p)', 'mean(p)'],
  ['a, "b"\nc', '"a, ""b""\nc"'],
  ['=1+1', "'=1+1"],
  ['+x', "'+x"],
  ['-x', "'-x"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['  =1', "'  =1"],
  ['a;=1', `"a;'=1"`],
])('writes %j as %s', (cell, text) => expect(tableToCsv({ header: ['h'], rows: [[cell]] })).toBe(`h\n${text}\n`));

it('gives a row to each point of a figure', () => {
  const axes = { title: '', x: { label: 't' }, y: { label: 'k' } };
  const series = [
    { name: 'a', x: [1], y: [2], low: [1], high: [3] },
    { name: 'b', x: [5], y: [null] },
  ];
  expect(tableToCsv(figureTable({ ...axes, series }))).toBe('curve,t,value,low,high\na,1,2,1,3\nb,5,,,\n');
  const heatmap = { label: 'z', x: [1, 2], y: [7], z: [[3, 4]] };
  expect(tableToCsv(figureTable({ ...axes, series: [], heatmap }))).toBe('t,k,z\n1,7,3\n2,7,4\n');
});
