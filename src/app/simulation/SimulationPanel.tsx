import { Activity, Dices, TrendingDown } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { ExportStyle } from '../../formats/figure/figure.ts';
import { useModel, useWaitReason } from '../stores/document-store.ts';
import { fieldRefusal, useUnreadFields } from '../stores/unread-fields.ts';
import { showDockTab } from '../stores/workspace-store.ts';
import { useIsStale } from '../stores/run-store.ts';
import { LabelPicker } from '../ui/fields/LabelPicker.tsx';
import {
  Badge,
  Button,
  EmptyState,
  FieldGroup,
  IconButton,
  nameOptions,
  Notice,
  NumberInput,
  Popover,
  Select,
} from '../ui/index.ts';
import { ErrorNotice } from '../ui/outcome/Notices.tsx';
import { SourcesNotice } from '../ui/outcome/SourcesNotice.tsx';
import { Waiting } from '../ui/outcome/Waiting.tsx';
import { ExportMenu } from '../ui/plot/ExportMenu.tsx';
import { Plot } from '../ui/plot/Plot.tsx';
import { useConvergenceStore } from './convergence-store.ts';
import { convergenceFigure, pathFigure, placesWorthShowing } from './figures.ts';
import { useSamplePath } from './use-sample-path.ts';
import './simulation.css';

export function SimulationPanel(): ReactElement {
  const hasNet = useModel((model) => model.places.length > 0 || model.program !== undefined);
  const waiting = useWaitReason();
  if (!hasNet)
    return (
      <EmptyState icon={Activity} title="Nothing to simulate yet">
        Draw a net or open an example, and a path through it appears here.
      </EmptyState>
    );
  if (waiting) return <Waiting reason={waiting} />;
  return (
    <div className="panel-container">
      <div className="simulation-panel" data-help="simulation#watching-a-run">
        <PathView />
        <Convergence />
      </div>
    </div>
  );
}

function PathView(): ReactElement {
  const timeUnit = useModel((model) => model.analysis.timeUnit);
  const [length, setLength] = useState<number>();
  const [number, setNumber] = useState(0);
  const [picked, setPicked] = useState<string[]>([]);
  const [style, setStyle] = useState<ExportStyle>({});
  const { value: path, error } = useSamplePath({ length, number });
  const refusal = fieldRefusal(useUnreadFields());
  const shown = useMemo(() => {
    const present = picked.filter((name) => path?.places.some((place) => place.name === name));
    return path && present.length === 0 ? placesWorthShowing(path) : present;
  }, [path, picked]);
  const figure = useMemo(() => path && pathFigure(path, shown, timeUnit), [path, shown, timeUnit]);
  return (
    <section aria-label="Sample path">
      <div className="toolbar">
        <h2 className="section-title grow truncate">Sample path</h2>
        {path?.isCutShort && <Badge tone="warning">First events only</Badge>}
        <Popover trigger={<Button disabled={!path}>Places</Button>} label="Places in the sample path">
          <LabelPicker available={path?.places.map(({ name }) => name) ?? []} chosen={shown} onChange={setPicked} />
        </Popover>
        <FieldGroup name="Simulation" show={() => showDockTab('simulation')}>
          <NumberInput
            className="path-length"
            aria-label="Length of the path"
            placeholder="length"
            value={length}
            min={Number.MIN_VALUE}
            onChange={setLength}
            onClear={() => setLength(undefined)}
          />
        </FieldGroup>
        <IconButton icon={Dices} label="Another path" onClick={() => setNumber(number + 1)} />
        <ExportMenu
          label="Export the path"
          name="sample path"
          figure={figure && { ...figure, ...style }}
          onStyle={(changes) => setStyle({ ...style, ...changes })}
        />
      </div>
      <SourcesNotice />
      {refusal ? <ErrorNotice error={refusal} /> : error && <Notice tone="warning">{error}</Notice>}
      {figure && !refusal && <Plot figure={figure} />}
    </section>
  );
}

function Convergence(): ReactElement {
  const checkpoints = useConvergenceStore((state) => state.checkpoints);
  const isStale = useIsStale();
  const [picked, setPicked] = useState('');
  const results = [...(checkpoints.at(-1)?.values() ?? [])];
  const result =
    results.find(({ label }) => label === picked) ?? results.find(({ standard }) => !standard) ?? results[0];
  const label = result?.label ?? '';
  return (
    <section aria-label="Convergence">
      <div className="toolbar">
        <h2 className="section-title grow truncate">Convergence</h2>
        {result && isStale && <Badge tone="warning">Stale</Badge>}
        {result && (
          <Select
            aria-label="Measure to follow"
            value={label}
            options={nameOptions(
              results.map((each) => each.label),
              label,
            )}
            onChange={setPicked}
          />
        )}
      </div>
      {result ? (
        <Plot figure={convergenceFigure(checkpoints, label)} />
      ) : (
        <EmptyState icon={TrendingDown} title="No simulation has run">
          Run one to watch its intervals narrow. The engine is chosen under Analysis.
        </EmptyState>
      )}
    </section>
  );
}
