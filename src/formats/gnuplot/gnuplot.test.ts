import { expect, it } from 'vitest';
import { figureToGnuplot } from './index.ts';

const axes = { title: 'two\nlines', x: { label: 't' }, y: { label: 'k' } };
const data = (figure) => figureToGnuplot(figure).replace(/^#.*\n/gm, '');

it('puts two blank lines between curves, and labels in comments alone', () => {
  const series = [
    { name: 'a\r\n1 2', x: [1, 2], y: [3, null] },
    { name: 'b', x: [1], y: [2], low: [1], high: [3] },
  ];
  expect(data({ ...axes, series })).toBe('1 3\n2 NaN\n\n\n1 2 1 3\n');
});

it("puts one blank line between a heatmap's rows", () => {
  const heatmap = {
    label: 'z',
    x: [1, 2],
    y: [5, 6],
    z: [
      [1, 2],
      [3, 4],
    ],
  };
  expect(data({ ...axes, series: [], heatmap })).toBe('1 5 1\n2 5 2\n\n1 6 3\n2 6 4\n');
});
