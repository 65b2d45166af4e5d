import type { FigureAxis, Series } from '../formats/figure/figure.ts';
import type { Model } from '../model/schema.ts';
import type { Plot, Study } from '../model/study-schema.ts';
import type { StudyResult } from '../study/study-result.ts';
import { reliableValues } from '../study/uncertainty/summary.ts';
import { variableName, variableUnit } from '../study/variables.ts';
import { spansDecades, valueLabel, yAxesFor } from './axes.ts';
import { columnsOf, pointVariables, withUnit, type MeasureColumn } from './columns.ts';
import {
  chooseMeasures,
  finite,
  leadingMeasures,
  measuresByAxis,
  seriesOf,
  valuesLabel,
  type FigureContent,
  type FigureData,
} from './figures.ts';
import { rankingFigure } from './ranking.ts';
import { tradeOffFigure } from './trade-off.ts';

export function studyPlotKinds(study: Study): Plot['kind'][] {
  return study.kind === 'sweep' && study.axes.length > 1 ? ['curves', 'heatmap'] : ['curves'];
}

export function studyFigureData(model: Model, result: StudyResult, plot: Plot): FigureData {
  const { study, points } = result;
  if (study.kind === 'optimum') return tradeOffFigure(study, points, plot.measures.at(-1));
  const columns = columnsOf(points);
  const available = columns.map(({ header }) => header);
  if (study.kind === 'influence' && columns.length > 0) {
    const [column] = chooseMeasures(columns, [...plot.measures.slice(-1), ...study.measures]);
    return { ...rankingFigure(study, points, column), available, chosen: [column.header] };
  }
  const isHeatmap = plot.kind === 'heatmap' && studyPlotKinds(study).includes('heatmap');
  const single = study.kind === 'uncertainty' || study.kind === 'target' || pointVariables(result).length > 1;
  const wanted = plot.measures.length === 0 && single ? study.measures.slice(0, 1) : plot.measures;
  const chosen = chooseMeasures(columns, wanted, single ? 1 : undefined).slice(0, isHeatmap ? 1 : undefined);
  if (study.kind === 'uncertainty' || (isHeatmap && chosen.length > 0)) {
    const content = isHeatmap ? heatmapOf(model, result, chosen[0]) : empiricalDistributions(chosen);
    return { ...content, available, chosen: chosen.map(({ header }) => header) };
  }
  const groups = measuresByAxis(chosen, plot, study.kind !== 'mission');
  const headers = (some: MeasureColumn[]): string[] => some.map(({ header }) => header);
  const leading = single ? headers(chosen) : leadingMeasures(columns, wanted);
  return { ...curvesOf(model, result, groups), available, chosen: headers(groups.flat()), leading };
}

function axisOf(model: Model, result: StudyResult, index: number): FigureAxis {
  const { study, points } = result;
  const variable = pointVariables(result)[index];
  const scale = study.kind === 'sweep' ? study.axes[index].values.scale : 'listed';
  const log = scale === 'listed' ? spansDecades(points.map(({ values }) => values[index])) : scale === 'logarithmic';
  return { label: withUnit(variableName(variable), variableUnit(variable, model)), log };
}

/** A curve for each measure and each combination of the variables after the first. */
function curvesOf(model: Model, result: StudyResult, groups: MeasureColumn[][]): FigureContent {
  const { study, points } = result;
  const chosen = groups.flat();
  const yAxisOf = (label: string): number =>
    Math.max(
      0,
      groups.findIndex((group) => group.some(({ header }) => header === label)),
    );
  const others = pointVariables(result).slice(1).map(variableName);
  const families = new Map<string, number[]>();
  points.forEach(({ values }, row) => {
    const key = values.slice(1).join();
    if (!families.get(key)?.push(row)) families.set(key, [row]);
  });
  const series = chosen.flatMap(({ header, results }) =>
    [...families.values()].map((rows): Series => {
      const fixed = valuesLabel(others, points[rows[0]].values.slice(1));
      const name = fixed === '' ? header : chosen.length === 1 ? fixed : `${header}, ${fixed}`;
      const column = rows.map((row) => results[row]);
      const curve = seriesOf(name, column, (index) => points[rows[index]].values[0]);
      return {
        ...curve,
        axis: yAxisOf(header),
        style: study.kind !== 'mission' && rows.length <= 40 ? 'points' : 'line',
      };
    }),
  );
  if (study.kind === 'target' && series.length > 0) {
    const [x, y] = [
      [study.from, study.to],
      [study.target, study.target],
    ];
    series.push({ name: 'target', x, y, dashed: true, axis: yAxisOf(study.measures[0]) });
  }
  return { x: axisOf(model, result, 0), ...yAxesFor(groups, study.kind !== 'mission'), series };
}

/** Of the first two variables, with any others at their first values. A point that did not converge is a gap. */
function heatmapOf(model: Model, result: StudyResult, { header, sample, results }: MeasureColumn): FigureContent {
  const { points } = result;
  const [x, y] = [0, 1].map((axis) => [...new Set(points.map(({ values }) => values[axis]))].sort((a, b) => a - b));
  const rest = points[0].values.slice(2);
  const z = y.map(() => x.map((): number | null => null));
  points.forEach(({ values }, row) => {
    if (values.slice(2).join() === rest.join() && results[row]?.status !== 'notConverged')
      z[y.indexOf(values[1])][x.indexOf(values[0])] = finite(results[row]?.value);
  });
  const fixed = valuesLabel(pointVariables(result).slice(2).map(variableName), rest);
  // On an even scale, all but the largest of such values would have one colour.
  const log = spansDecades(z.flat());
  const shown = log ? z.map((row) => row.map((value) => value && Math.log10(value))) : z;
  const label = `${log ? 'log10 of ' : ''}${withUnit(header, sample.unit)}${fixed && `, ${fixed}`}`;
  return { x: axisOf(model, result, 0), y: axisOf(model, result, 1), series: [], heatmap: { label, x, y, z: shown } };
}

function empiricalDistributions(chosen: MeasureColumn[]): FigureContent {
  const series = chosen.map(({ header, results }): Series => {
    const values = reliableValues(results);
    const x = values.filter(Number.isFinite);
    return { name: header, x, y: x.map((_, index) => (index + 1) / values.length), style: 'steps' };
  });
  const log = spansDecades(series.flatMap(({ x }) => x));
  return { x: { label: valueLabel(chosen), log }, y: { label: 'cumulative probability' }, series };
}
