import { NOT_CONVERGED, type Series } from '../formats/figure/figure.ts';
import { formatNumber } from '../formats/figure/number.ts';
import type { Report, Result } from '../model/report.ts';
import type { Model } from '../model/schema.ts';
import type { Plot } from '../model/study-schema.ts';
import { yAxesFor } from './axes.ts';
import { inModelOrder } from './standard-rows.ts';
import { withUnit, type MeasureColumn } from './columns.ts';
import { chooseMeasures, finite, leadingMeasures, measuresByAxis, seriesOf, type FigureData } from './figures.ts';

/** The kinds of plot for which a run has something to show. */
export function runPlotKinds(report: Report): Plot['kind'][] {
  const kinds: [Plot['kind'], unknown][] = [
    ['convergence', report.fixedPoints?.length],
    ['curves', timeCurves(report).length],
    ['tokens', report.distributions.length],
  ];
  return kinds.flatMap(([kind, present]) => (present ? kind : []));
}

export function runFigureData(model: Model, report: Report, plot: Plot): FigureData {
  if (plot.kind === 'tokens') return tokenDistributions(report, plot);
  if (plot.kind === 'convergence') return convergenceCurves(report);
  const curves = timeCurves({ ...report, results: inModelOrder(report.results, model) });
  const groups = measuresByAxis(chooseMeasures(curves, plot.measures), plot, false);
  return {
    x: { label: withUnit('time', model.analysis.timeUnit) },
    ...yAxesFor(groups, false),
    series: groups.flatMap((group, axis) =>
      group.map(({ header, results }) => ({ ...seriesOf(header, results, (index) => results[index]!.time!), axis })),
    ),
    available: curves.map(({ header }) => header),
    chosen: groups.flat().map(({ header }) => header),
    leading: leadingMeasures(timeCurves(report), plot.measures),
  };
}

/** Results of one label at several times. A program that goes back in time, as in an outer loop, starts a new curve. */
function timeCurves({ results }: Report): MeasureColumn[] {
  const byLabel = new Map<string, Result[][]>();
  for (const result of results) {
    if (result.time === null) continue;
    const runs = byLabel.get(result.label) ?? [];
    if (runs.length === 0 || runs.at(-1)!.at(-1)!.time! >= result.time) runs.push([]);
    runs.at(-1)!.push(result);
    byLabel.set(result.label, runs);
  }
  return [...byLabel].flatMap(([label, runs]) =>
    runs
      .filter((run) => run.length > 1)
      .map((run, index, kept) => ({
        header: kept.length > 1 ? `${label} #${index + 1}` : label,
        sample: run[0],
        results: run,
      })),
  );
}

function tokenDistributions({ distributions, results }: Report, plot: Plot): FigureData {
  const available = [...new Set(distributions.map(({ place }) => place))];
  const widest = distributions.toSorted((a, b) => b.probabilities.length - a.probabilities.length).slice(0, 1);
  const named = plot.measures.filter((name) => available.includes(name));
  const chosen = named.length > 0 ? named : widest.map(({ place }) => place);
  const series = distributions
    .filter(({ place }) => chosen.includes(place))
    .map(({ place, time, probabilities }): Series => {
      const doubtful = results.some(
        (result) => result.standard && result.time === time && result.status === 'notConverged',
      );
      return {
        name: `${place}${time === null ? '' : ` at t=${formatNumber(time, 6)}`}${doubtful ? NOT_CONVERGED : ''}`,
        x: [...probabilities.keys()],
        y: probabilities,
        style: probabilities.length > 150 ? 'line' : 'bars',
      };
    });
  return { x: { label: 'tokens' }, y: { label: 'probability' }, series, available, chosen };
}

/** Each parameter's relative change from one iteration to the next. */
function convergenceCurves({ fixedPoints = [] }: Report): FigureData {
  const series = fixedPoints.map(({ parameters, changes, converged }): Series => ({
    name: `${parameters.join(', ')}${converged ? '' : NOT_CONVERGED}`,
    x: changes.map((_, index) => index + 1),
    y: changes.map((change) => finite(Math.max(change, Number.EPSILON / 2))),
    style: 'points',
  }));
  return { x: { label: 'iteration' }, y: { label: 'relative change', log: true }, series, available: [], chosen: [] };
}
