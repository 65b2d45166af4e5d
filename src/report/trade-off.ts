import type { FigureAxis, Series } from '../formats/figure/figure.ts';
import { extent } from '../formats/figure/scale.ts';
import type { Optimum } from '../model/study-schema.ts';
import { bestOf, judge, paretoFront, type Verdict } from '../study/optimum/verdict.ts';
import { isReliable, resultNamed, type SolvedPoint, type StudyResult } from '../study/study-result.ts';
import { variableName } from '../study/variables.ts';
import { spansDecades } from './axes.ts';
import { withUnit } from './columns.ts';
import { valuesLabel, type FigureData } from './figures.ts';

export interface Designs {
  /** By position in the list of points, as are the other two. */
  verdicts: Verdict[];
  /** Absent if no design is feasible. */
  best?: number;
  /** The Pareto front of the objective and the first limit's measure. */
  front: number[];
}

export function designsOf({ study, points }: StudyResult): Designs | undefined {
  if (study.kind !== 'optimum') return undefined;
  const designs = points.map((point) => judge(study, point));
  const best = bestOf(designs);
  const rows = new Map(points.map((point, row) => [point, row]));
  return {
    verdicts: designs.map(({ verdict }) => verdict),
    best: best?.verdict === 'feasible' ? rows.get(best.point) : undefined,
    front: paretoFront(study, points).map((point) => rows.get(point)!),
  };
}

/** A limit's measure against the objective or, if there are no limits, the objective against the first variable. */
export function tradeOffFigure(study: Optimum, points: SolvedPoint[], wanted?: string): FigureData {
  const limit = study.limits.find(({ measure }) => measure === wanted) ?? study.limits.at(0);
  const names = study.axes.map(({ variable }) => variableName(variable));
  const valueOf = (point: SolvedPoint, label: string): number => {
    const result = resultNamed(point, label);
    return isReliable(result) ? result.value : NaN;
  };
  const xOf = (point: SolvedPoint): number => (limit ? valueOf(point, study.objective) : point.values[0]);
  const yOf = (point: SolvedPoint): number => valueOf(point, limit?.measure ?? study.objective);
  const marks = (name: string, all: SolvedPoint[], look: Partial<Series>): Series => {
    const shown = all.filter((point) => Number.isFinite(xOf(point) + yOf(point)));
    const designs = shown.map(({ index, values }) => ({ index, label: valuesLabel(names, values) }));
    return { name, style: 'marks', x: shown.map(xOf), y: shown.map(yOf), designs, ...look };
  };
  const axis = (label: string, values: number[]): FigureAxis => ({
    label: withUnit(label, points.map((point) => resultNamed(point, label)).find(Boolean)?.unit),
    log: spansDecades(values),
  });

  const designs = points.map((point) => judge(study, point));
  const those = (verdict: Verdict): SolvedPoint[] =>
    designs.filter((design) => design.verdict === verdict).map(({ point }) => point);
  const best = bestOf(designs);
  const bound = limit ? [limit.bound, limit.bound] : [];
  const series: Series[] = [
    marks('infeasible', those('infeasible'), { colour: '#9aa1ad' }),
    marks('undecided', those('undecided'), { colour: '#e0801f' }),
    marks('feasible', those('feasible'), { colour: '#1f9e77' }),
    { name: 'limit', x: limit ? extent(points.map(xOf)) : [], y: bound, dashed: true, colour: '#8d6bd1' },
    marks('Pareto front', paretoFront(study, points, limit), { style: 'steps', colour: '#3b74d9' }),
    marks('best', best?.verdict === 'feasible' ? [best.point] : [], { style: 'ring', colour: '#d1495b' }),
  ];
  return {
    x: limit ? axis(study.objective, points.map(xOf)) : { label: names[0], log: spansDecades(points.map(xOf)) },
    y: axis(limit?.measure ?? study.objective, points.map(yOf)),
    series: series.filter(({ x }) => x.length > 0),
    available: [...new Set(study.limits.map(({ measure }) => measure))],
    chosen: limit ? [limit.measure] : [],
  };
}
