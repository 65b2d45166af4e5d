import type { Figure } from '../formats/figure/figure.ts';
import type { Model } from '../model/schema.ts';
import { plotSchema, type Plot, type Study } from '../model/study-schema.ts';
import { isStudyResult, type Outcome } from '../study/study-result.ts';
import { studyName } from '../study/saved-studies.ts';
import { finishFigure, type FigureData } from './figures.ts';
import { runPlotKinds, runFigureData } from './run-figures.ts';
import { studyFigureData, studyPlotKinds } from './study-figures.ts';

const RUN_PLOT_NAMES: Record<Plot['kind'], string> = {
  curves: 'Measures over time',
  tokens: 'Token distribution',
  convergence: 'Fixed-point convergence',
  heatmap: 'Heatmap',
};

export function plotName(plot: Plot, study?: Study): string {
  if (plot.title.trim() !== '') return plot.title;
  if (!study) return RUN_PLOT_NAMES[plot.kind];
  return plot.kind === 'heatmap' ? `${studyName(study)}: heatmap` : studyName(study);
}

/** The plots saved for the outcome, and a default one of each kind that has none. */
export function plotsOf(model: Model, outcome: Outcome): Plot[] {
  const study = isStudyResult(outcome) ? outcome.study.id : undefined;
  const kinds = isStudyResult(outcome) ? studyPlotKinds(outcome.study) : runPlotKinds(outcome);
  const saved = model.plots.filter((plot) => plot.study === study && kinds.includes(plot.kind));
  const missing = kinds.filter((kind) => !saved.some((plot) => plot.kind === kind));
  return [...saved, ...missing.map((kind) => defaultPlot(kind, study))];
}

// A default plot keeps its identity, so that a screen need not draw it again.
const defaultPlots = new Map<string, Plot>();

function defaultPlot(kind: Plot['kind'], study?: string): Plot {
  const id = `${study ?? ''}/${kind}`;
  if (!defaultPlots.has(id)) defaultPlots.set(id, plotSchema.parse({ id, study, kind }));
  return defaultPlots.get(id)!;
}

export function figureDataOf(model: Model, outcome: Outcome, plot: Plot): FigureData {
  return isStudyResult(outcome) ? studyFigureData(model, outcome, plot) : runFigureData(model, outcome, plot);
}

export function figureOf(model: Model, outcome: Outcome, plot: Plot): Figure {
  return finishFigure(figureDataOf(model, outcome, plot), plot);
}

/** The figure for a data file: its leading curves, the pinned ones and then the rest, whichever axes they are on. */
export function indexedFigureOf(model: Model, outcome: Outcome, plot: Plot): Figure {
  const data = figureDataOf(model, outcome, plot);
  const figure = finishFigure(data, plot);
  if (!data.leading) return figure;
  const { series } = figureOf(model, outcome, { ...plot, measures: data.leading, oneAxis: true });
  const names = new Set(series.filter(({ dashed }) => !dashed).map(({ name }) => name));
  return { ...figure, series: [...series, ...data.series.filter(({ name, dashed }) => !dashed && !names.has(name))] };
}
