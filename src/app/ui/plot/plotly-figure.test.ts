import { expect, it } from 'vitest';
import { plotlyData, plotlyLayout } from './plotly-figure.ts';

it('leaves plotly no markup to read in any label', () => {
  const label = '<a href="x">%{y}</a>&amp;$x$';
  const figure = { title: label, x: { label }, y: { label }, series: [{ name: label, x: [1], y: [1] }] };
  const { uirevision: _, ...layout } = plotlyLayout(figure, {}, 800, 500);
  const heatmap = plotlyData({ ...figure, heatmap: { label, x: [], y: [], z: [] } });
  expect(JSON.stringify([plotlyData(figure), heatmap, layout])).not.toMatch(/<a|%\{y\}<\/a|&amp;|\$x/);
});
