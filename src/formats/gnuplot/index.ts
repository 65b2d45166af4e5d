import type { Figure, Heatmap, Series } from '../figure/figure.ts';

/** A gnuplot data file: one `index` a curve, or the grid of a heatmap. Labels appear only in comments. */
export function figureToGnuplot(figure: Figure): string {
  const { title, x, y, otherAxes = [], series, heatmap } = figure;
  const head = [
    title,
    `x: ${x.label}`,
    `y: ${[y, ...otherAxes].map(({ label }) => label).join('; ')}`,
    ...(y.categories ?? []).map((name, row) => `y = ${row}: ${name}`),
  ].filter((line) => line !== '');
  const usage = heatmap
    ? [`z: ${heatmap.label}`, "set view map; splot 'FILE' with pm3d"]
    : [`plot for [i=0:${series.length - 1}] 'FILE' index i with lines`];
  const body = heatmap ? writeGrid(heatmap) : series.map(writeSeries).join('\n\n');
  return `${[...head, ...usage].map(comment).join('')}${body}`;
}

function comment(text: string): string {
  return `# ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}\n`;
}

function writeRow(values: (number | null)[]): string {
  return `${values.map((value) => value ?? NaN).join(' ')}\n`;
}

function writeSeries({ name, x, y, low, high }: Series, index: number): string {
  const rows = x.map((at, i) => writeRow(low && high ? [at, y[i], low[i], high[i]] : [at, y[i]]));
  return comment(`index ${index}: ${name}${low ? ' (x y low high)' : ''}`) + rows.join('');
}

function writeGrid({ x, y, z }: Heatmap): string {
  return y.map((row, j) => x.map((column, i) => writeRow([column, row, z[j][i]])).join('')).join('\n');
}
