import type { ReactElement } from 'react';
import { rangeProblem, yAxesOf, type Figure, type FigureAxis } from '../../../formats/figure/figure.ts';
import type { Plot } from '../../../model/study-schema.ts';
import { axisSettings, withAxisSettings, type AxisSettings } from '../../../report/axes.ts';
import type { FigureData } from '../../../report/figures.ts';
import { useModel } from '../../stores/document-store.ts';
import { showDockTab } from '../../stores/workspace-store.ts';
import { Button, Checkbox, Field, FieldGroup, NumberInput, TextInput } from '../index.ts';
import { duplicatePlot, editPlot, removePlot } from './edit-plot.ts';

interface PlotSettingsProps {
  plot: Plot;
  name: string;
  data: FigureData;
  figure: Figure;
}

export function PlotSettings({ plot, name, data, figure }: PlotSettingsProps): ReactElement {
  const isSaved = useModel(({ plots }) => plots.some(({ id }) => id === plot.id));
  const automatic = yAxesOf(data);
  const toggle = (label: string, key: 'grid' | 'legend' | 'crosshair' | 'oneAxis'): ReactElement => (
    <Checkbox label={label} checked={!!plot[key]} onChange={(value) => editPlot(plot, { [key]: value })} />
  );
  return (
    <div className="stack plot-settings">
      <Field label="Title" inline>
        <TextInput value={plot.title} placeholder={name} onChange={(title) => editPlot(plot, { title })} />
      </Field>
      <FieldGroup name={`Settings of the plot "${name}"`} show={() => showDockTab('plots')}>
        <AxisFields plot={plot} axis="x" name="x" automatic={data.x} drawn={figure.x} />
        {yAxesOf(figure).map((drawn, axis) => (
          <AxisFields
            key={axis}
            plot={plot}
            axis={axis}
            name={axis > 0 ? `y${axis + 1}` : 'y'}
            automatic={automatic[axis]}
            drawn={drawn}
          />
        ))}
      </FieldGroup>
      {!figure.heatmap && (
        <div className="field-pair">
          {toggle('Grid', 'grid')}
          {toggle('Legend', 'legend')}
          {toggle('Crosshair', 'crosshair')}
          {(plot.oneAxis || automatic.length > 1) && toggle('One y axis', 'oneAxis')}
        </div>
      )}
      <div className="row">
        <Button onClick={() => duplicatePlot(plot, name)}>Duplicate</Button>
        <Button variant="danger" disabled={!isSaved} onClick={() => removePlot(plot)}>
          Remove from the model
        </Button>
      </div>
    </div>
  );
}

interface AxisFieldsProps {
  plot: Plot;
  axis: 'x' | number;
  name: string;
  automatic: FigureAxis;
  drawn: FigureAxis;
}

function AxisFields({ plot, axis, name, automatic, drawn }: AxisFieldsProps): ReactElement {
  const settings = axisSettings(plot, axis);
  const edit = (changes: AxisSettings): void =>
    editPlot(plot, withAxisSettings(plot, axis, changes), `${name} ${Object.keys(changes).join()}`);
  const end = (key: 'min' | 'max', word: string): ReactElement => (
    <NumberInput
      aria-label={`${name} ${word}`}
      placeholder={word}
      value={settings[key]}
      onChange={(value) => edit({ [key]: value })}
      onClear={() => edit({ [key]: undefined })}
    />
  );
  const problem = rangeProblem(drawn);
  return (
    <>
      <Field label={`${name} axis`} inline>
        <TextInput value={settings.label ?? ''} placeholder={automatic.label} onChange={(label) => edit({ label })} />
      </Field>
      {!drawn.categories && (
        <div className="axis-range">
          {end('min', 'from')}
          {end('max', 'to')}
          <Checkbox label={`Logarithmic ${name}`} checked={!!drawn.log} onChange={(log) => edit({ log })} />
          {problem && <p className="field-note error">{problem}</p>}
        </div>
      )}
    </>
  );
}
