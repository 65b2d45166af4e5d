import { ListChecks, Pin, Settings2 } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { Figure } from '../../../formats/figure/figure.ts';
import type { Plot as SavedPlot } from '../../../model/study-schema.ts';
import { finishFigure, type FigureData } from '../../../report/figures.ts';
import { plotName, figureDataOf, indexedFigureOf } from '../../../report/plots.ts';
import { isStudyResult, type Outcome } from '../../../study/study-result.ts';
import { getModel, useModel } from '../../stores/document-store.ts';
import { LabelPicker } from '../fields/LabelPicker.tsx';
import { IconButton, Popover, type MenuItem } from '../index.ts';
import { exportReport } from '../outcome/exports.ts';
import { applyDesign } from './apply-design.ts';
import { Comparison } from './Comparison.tsx';
import { editPlot } from './edit-plot.ts';
import { ExportMenu } from './ExportMenu.tsx';
import { Plot } from './Plot.tsx';
import { PlotSettings } from './PlotSettings.tsx';

interface PlotProps {
  plot: SavedPlot;
  outcome: Outcome;
}

function useFigure({ plot, outcome }: PlotProps): { data: FigureData; figure: Figure } {
  // Of the model, a figure takes only its units.
  const units = useModel(({ analysis, parameters }) =>
    [analysis.timeUnit, ...parameters.map(({ unit }) => unit)].join(),
  );
  return useMemo(() => {
    const data = figureDataOf(getModel(), outcome, plot);
    return { data, figure: finishFigure(data, plot), units };
  }, [plot, outcome, units]);
}

export function OutcomePlot(props: PlotProps): ReactElement {
  const { outcome } = props;
  const onPick = useMemo(
    () =>
      isStudyResult(outcome) && outcome.study.kind === 'optimum'
        ? (index: number) => applyDesign(outcome, index)
        : undefined,
    [outcome],
  );
  return <Plot figure={useFigure(props).figure} onPick={onPick} />;
}

interface PlotToolsProps extends PlotProps {
  /** These go at the top of the export menu. */
  exports?: MenuItem[];
  /** The plot is not in sight, so there is nothing to adjust. */
  exportOnly?: boolean;
}

/** A plot's buttons, for a toolbar. */
export function PlotTools({ exports = [], exportOnly, ...props }: PlotToolsProps): ReactElement {
  const { plot, outcome } = props;
  const { data, figure } = useFigure(props);
  const name = plotName(plot, isStudyResult(outcome) ? outcome.study : undefined);
  const showsOne = figure.heatmap || figure.y.categories || data.series.some(({ designs }) => designs);
  const choose = (labels: string[]): void => editPlot(plot, { measures: showsOne ? labels.slice(-1) : labels });
  const noun = plot.kind === 'tokens' ? 'Places' : 'Measures';
  return (
    <div className="plot-tools">
      {!exportOnly && data.available.length > 0 && (
        <Popover
          label={`${noun} to plot`}
          align="end"
          trigger={<IconButton icon={ListChecks} label={`${noun} to plot`} />}
        >
          <LabelPicker available={data.available} chosen={data.chosen} onChange={choose} />
        </Popover>
      )}
      {!exportOnly && !figure.heatmap && !figure.y.categories && (
        <Popover label="Pin and compare" align="end" trigger={<IconButton icon={Pin} label="Pin and compare" />}>
          <Comparison plot={plot} series={data.series.filter(({ style }) => style !== 'marks' && style !== 'ring')} />
        </Popover>
      )}
      {!exportOnly && (
        <Popover label="Plot settings" align="end" trigger={<IconButton icon={Settings2} label="Plot settings" />}>
          <PlotSettings plot={plot} name={name} data={data} figure={figure} />
        </Popover>
      )}
      <ExportMenu
        name={name}
        figure={figure}
        indexed={() => indexedFigureOf(getModel(), outcome, plot)}
        onStyle={(style) => editPlot(plot, style)}
        before={exports}
        after={['separator', { label: 'Printable report (HTML)', onSelect: exportReport }]}
      />
    </div>
  );
}
