import type { Data, Layout, LayoutAxis } from 'plotly.js';
import {
  HEAT_COLOURS,
  hasLegend,
  panelColumns,
  rangeProblem,
  rowThicknesses,
  seriesColour,
  yAxesOf,
  type Figure,
  type FigureAxis,
  type Heatmap,
  type Series,
} from '../../../formats/figure/figure.ts';
import { digitsToRead } from '../../../formats/figure/number.ts';
import { createScale } from '../../../formats/figure/scale.ts';
import { typeset } from '../../../formats/figure/typeset.ts';
import { textWidth, wrap } from '../../../model/geometry/text.ts';

export interface PlotTheme {
  text: string;
  grid: string;
  font: string;
}

/** In pixels: the least size of a panel with its labels, and the gaps between panels. */
const PANEL = { width: 225, height: 72, across: 96, down: 18 };
const MARGIN = { t: 10, r: 16, b: 36, l: 48 };
const LEGEND_ABOVE = { orientation: 'h', x: 0, y: 1, yanchor: 'bottom' } as const;

/** Plotly reads tags and entities in every label, and `%{...}` in the text of a tooltip. */
function labelOf(label: string): string {
  const escape = (text: string): string => text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
  return typeset(label)
    .map(({ text, script }) => (script ? `<${script}>${escape(text)}</${script}>` : escape(text)))
    .join('');
}

/** A tooltip's field for one of these values, with the digits that tell each from 1. */
function fieldOf(name: string, values: (number | null)[], digits: number): string {
  return `%{${name}:.${values.reduce((most: number, value) => digitsToRead(value ?? 0, most), digits)}~g}`;
}

/** Plotly's axes are x, x2, x3… */
const suffixOf = (axis = 0): string => (axis > 0 ? String(axis + 1) : '');
const onAxes = ({ axis }: Series): object => ({ xaxis: `x${suffixOf(axis)}`, yaxis: `y${suffixOf(axis)}` });

export function plotlyData(figure: Figure): Data[] {
  if (figure.heatmap) return [heatmapTrace(figure.heatmap)];
  if (figure.y.categories) return figure.series.map(rowsTrace);
  return [...figure.series.flatMap(bandTraces), ...figure.series.map(seriesTrace)];
}

/** It is higher than the room given if its panels need that. */
export function plotlyLayout(figure: Figure, theme: PlotTheme, width: number, room: number): Partial<Layout> {
  const crosshair = figure.crosshair !== false && !figure.heatmap;
  const font = { family: theme.font, color: theme.text, size: 12 };
  const axis = ({ label, log }: FigureAxis, length?: number): Partial<LayoutAxis> => ({
    title: {
      text: (length ? linesOf(label, font.size, length) : [label]).map(labelOf).join('<br>'),
      standoff: 6,
      font,
    },
    ticks: 'outside',
    ticklen: 4,
    tickcolor: theme.grid,
    type: log ? 'log' : 'linear',
    exponentformat: 'power',
    automargin: true,
    showgrid: figure.grid !== false && !figure.heatmap,
    gridcolor: theme.grid,
    linecolor: theme.grid,
    showline: true,
    zeroline: false,
    showspikes: crosshair,
    spikemode: 'across',
    spikethickness: -1,
    spikedash: 'dot',
    spikecolor: theme.text,
  });
  const axes = yAxesOf(figure);
  const columns = panelColumns(axes.length, width, room, PANEL.width);
  const rows = Math.ceil(axes.length / columns);
  const height = rows > 1 ? Math.max(room, rows * PANEL.height + 80) : room;
  const xs = figure.heatmap?.x ?? figure.series.flatMap(({ x }) => x);
  const panels = axes.flatMap((y, index) => {
    const suffix = suffixOf(index);
    const ys = figure.heatmap?.y ?? figure.series.flatMap((one) => ((one.axis ?? 0) === index ? one.y : []));
    const across = domainOf(index % columns, columns, PANEL.across / (width - MARGIN.l - MARGIN.r));
    const up = domainOf(rows - 1 - Math.floor(index / columns), rows, PANEL.down / (height - 80));
    const isAbove = index + columns < axes.length;
    const xAxis = {
      ...axis(figure.x),
      ...scaleOf(figure.x, xs),
      ...wholeTicks(figure),
      ...(columns > 1 && { nticks: Math.round(width / columns / 70) + 1 }),
      domain: across,
      anchor: `y${suffix}`,
    };
    return [
      [
        `xaxis${suffix}`,
        { ...xAxis, ...(index > 0 && { matches: 'x' }), ...(isAbove && { title: {}, showticklabels: false }) },
      ],
      [
        `yaxis${suffix}`,
        { ...axis(y, (height - 40) / rows), ...scaleOf(y, ys), ...categoryTicks(y), domain: up, anchor: `x${suffix}` },
      ],
    ];
  });
  // Beside narrow panels, the legend would take the room that the curves need, as it would above low ones.
  const isNarrow = height > 170 && width / columns < Math.max(560, height / 0.7 / rows);
  return {
    ...Object.fromEntries(panels),
    ...(figure.y.categories && { barmode: 'overlay' }),
    width,
    height,
    showlegend: hasLegend(figure),
    hovermode: 'closest',
    font,
    legend: { tracegroupgap: 0, ...(isNarrow && LEGEND_ABOVE) },
    paper_bgcolor: 'rgba(0,0,0,0)',
    plot_bgcolor: 'rgba(0,0,0,0)',
    margin: { ...MARGIN },
    // Keeps the user's zoom and hidden curves while the numbers change.
    uirevision: JSON.stringify([figure.x, axes]),
  };
}

/** No word is broken, however short the axis. */
function linesOf(label: string, size: number, length: number): string[] {
  const words = label.split(' ').map((word) => textWidth(word, size) + 1);
  return wrap(label, size, Math.max(length, ...words), 3);
}

function domainOf(index: number, count: number, gap: number): number[] {
  const pitch = (1 + gap) / count;
  return [index * pitch, Math.min(1, (index + 1) * pitch - gap)];
}

/** The range that the user set, and ticks that are written in full: never a bare 2 or 5 between powers of ten. */
function scaleOf(axis: FigureAxis, values: (number | null)[]): object {
  const isSet = (axis.min ?? axis.max) !== undefined && !rangeProblem(axis);
  const { low, high } = createScale(
    values.filter((value) => value !== null),
    axis,
    6,
    !isSet,
  );
  return {
    ...(axis.log && { minorloglabels: high >= 100 * low ? 'none' : 'complete' }),
    ...(isSet && { range: axis.log ? [low, high].map(Math.log10) : [low, high], autorange: false }),
  };
}

function wholeTicks({ series }: Figure): Partial<LayoutAxis> {
  const few = series.length > 0 && series.every(({ style, x }) => style === 'bars' && x.length <= 12);
  return few && series.every(({ x }) => x.every(Number.isInteger)) && series[0].x[0] === 0 ? { dtick: 1 } : {};
}

function categoryTicks({ categories }: FigureAxis): Partial<LayoutAxis> {
  if (!categories) return {};
  const [tickvals, ticktext] = [[...categories.keys()], categories.map(labelOf)];
  return { tickvals, ticktext, range: [categories.length - 0.5, -0.5], showgrid: false, showspikes: false };
}

function rowsTrace({ name, x, y, base = 0, noise }: Series, index: number, all: Series[]): Data {
  return {
    type: 'bar',
    orientation: 'h',
    name: labelOf(name),
    base,
    x: x.map((end) => end - base),
    y,
    customdata: x,
    width: rowThicknesses(all, index),
    marker: { color: seriesColour(index) },
    error_x: { type: 'constant', value: noise ?? 0, visible: !!noise, color: '#8b93a1' },
    hovertemplate: `<b>${fieldOf('customdata', x, 8)}</b><extra>%{fullData.name}</extra>`,
  } as Data;
}

function seriesTrace(series: Series, index: number): Data {
  const color = series.colour ?? seriesColour(index);
  const [x, y] = [fieldOf('x', series.x, 6), fieldOf('y', series.y, 8)];
  const common = {
    ...onAxes(series),
    name: labelOf(series.name),
    x: series.x,
    y: series.y,
    legendgroup: String(index),
    hovertemplate: `${x}, <b>${y}</b><extra>%{fullData.name}</extra>`,
    hoverlabel: { namelength: -1 },
    ...(series.designs && {
      customdata: series.designs.map((design) => design.index),
      text: series.designs.map(({ label }) => labelOf(label)),
      hovertemplate: `<b>%{text}</b><br>${x}, ${y}<br>Click to apply<extra></extra>`,
    }),
  };
  if (series.style === 'marks') return { ...common, type: 'scatter', mode: 'markers', marker: { color, size: 7 } };
  if (series.style === 'ring') {
    const marker = { color, size: 15, symbol: 'circle-open', line: { width: 2 } };
    return { ...common, type: 'scatter', mode: 'markers', marker } as Data;
  }
  if (series.style === 'bars') return { ...common, type: 'bar', marker: { color } };
  return {
    ...common,
    type: 'scatter',
    mode: series.style === 'points' || series.x.length === 1 ? 'lines+markers' : 'lines',
    line: {
      color,
      width: 2,
      dash: series.dashed ? 'dash' : 'solid',
      shape: series.style === 'steps' ? 'hv' : 'linear',
    },
    marker: { color, size: 6 },
  };
}

function bandTraces(series: Series, index: number): Data[] {
  const { x, low, high } = series;
  if (!low || !high) return [];
  const edge: Data = {
    ...onAxes(series),
    type: 'scatter',
    mode: 'lines',
    line: { width: 0 },
    hoverinfo: 'skip',
    showlegend: false,
    legendgroup: String(index),
  };
  return [
    { ...edge, x, y: low },
    { ...edge, x, y: high, fill: 'tonexty', fillcolor: `${seriesColour(index)}33` },
  ];
}

function heatmapTrace({ label, x, y, z }: Heatmap): Data {
  return {
    type: 'heatmap',
    x,
    y,
    z,
    colorscale: HEAT_COLOURS.map((colour, index): [number, string] => [index / (HEAT_COLOURS.length - 1), colour]),
    colorbar: {
      title: { text: labelOf(label), side: 'right', font: { size: 12 } },
      thickness: 14,
      outlinewidth: 0,
      exponentformat: 'power',
    },
    hovertemplate: `${fieldOf('x', x, 6)}, ${fieldOf('y', y, 6)}: <b>${fieldOf('z', z.flat(), 8)}</b><extra></extra>`,
  };
}
