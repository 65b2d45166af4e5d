import { ChartLine, Download } from 'lucide-react';
import { lazy, Suspense, useMemo, useState, type ReactElement } from 'react';
import type { Report, Result } from '../../model/report.ts';
import { formatValue } from '../../report/digits.ts';
import { ownOrAll } from '../../report/evidence.ts';
import { inModelOrder } from '../../report/standard-rows.ts';
import { whenOf } from '../../report/words.ts';
import { runCommand } from '../stores/commands.ts';
import { timeChoiceOf, setDisplay, useDisplayStore } from '../stores/display-store.ts';
import { useIsProgram, useModel } from '../stores/document-store.ts';
import { useIsStale, useRunStore } from '../stores/run-store.ts';
import { toastError } from '../stores/workspace-store.ts';
import { IconButton, Menu, Segmented, Select, TextInput, type MenuItem } from '../ui/index.ts';
import { copyItems } from '../ui/outcome/copy-text.ts';
import { Notes } from '../ui/outcome/Notices.tsx';
import { NoResults, RunNotices } from '../ui/outcome/RunNotices.tsx';
import { ResultsTable } from './ResultsTable.tsx';
import { TimePicker } from './TimePicker.tsx';
import './results.css';

// This panel is on the first screen, so what it seldom needs is fetched later.
const PlotBeside = lazy(async () => ({ default: (await import('./PlotBeside.tsx')).PlotBeside }));
const Sensitivities = lazy(async () => ({ default: (await import('./Sensitivities.tsx')).Sensitivities }));

const VIEWS = [
  { value: 'values', label: 'Values' },
  { value: 'sensitivity', label: 'Sensitivity' },
] as const;

/** `ownOnly` is for a reader: the model's own measures, without the tools for searching and plotting the rest. */
export function ResultsPanel({ ownOnly = false }: { ownOnly?: boolean }): ReactElement {
  const report = useRunStore((state) => state.report);
  return (
    <div className="results-panel" data-help="results">
      {report?.results.length ? (
        <Results report={report} ownOnly={ownOnly} />
      ) : (
        <>
          <RunNotices />
          <Notes notes={report?.notes ?? []} />
          <NoResults />
        </>
      )}
    </div>
  );
}

function Results({ report, ownOnly }: { report: Report; ownOnly: boolean }): ReactElement {
  const { timeFraction, plotBeside } = useDisplayStore();
  const isProgram = useIsProgram();
  const measures = useModel((model) => model.measures);
  const stale = useIsStale();
  const [filter, setFilter] = useState('');
  const [view, setView] = useState<'values' | 'sensitivity'>('values');
  const timeChoice = useMemo(() => timeChoiceOf(report, timeFraction), [report, timeFraction]);
  const current = useMemo(
    () => (isProgram ? report.results : inModelOrder(resultsAt(report.results, timeChoice.shown), { measures })),
    [report, timeChoice, isProgram, measures],
  );
  const differentiated = current.filter(
    ({ derivatives = {}, standard }) => !standard?.copy && Object.keys(derivatives).length > 0,
  );
  const showsSensitivity = view === 'sensitivity' && differentiated.length > 0;
  const [examined, setExamined] = useState('0');
  const examinedResult = differentiated[Number(examined)] ?? differentiated[0];
  const measureOptions = differentiated.map((result, index) => ({
    value: String(index),
    label: [`${result.label} = ${formatValue(result)}`, result.time !== timeChoice.shown && whenOf(result)]
      .filter(Boolean)
      .join(', '),
  }));
  const hasBoth = ownOrAll(current).length < current.length;
  const exports: MenuItem[] = [
    ...copyItems(({ resultTextTables }) => resultTextTables(ownOrAll(current), report), 'measures'),
    ...(hasBoth ? copyItems(({ resultTextTables }) => resultTextTables(current, report), 'all tables') : []),
    'separator',
    {
      label: 'Results as CSV',
      onSelect: () => import('../ui/outcome/exports.ts').then(({ exportResults }) => exportResults(report), toastError),
    },
    { label: 'Printable report (HTML)', onSelect: () => runCommand('results.report') },
  ];

  return (
    <>
      <div className="toolbar">
        {differentiated.length > 0 && <Segmented label="Show" value={view} options={VIEWS} onChange={setView} />}
        {!isProgram && <TimePicker timeChoice={timeChoice} />}
        <span className="grow" />
        {showsSensitivity ? (
          <Select
            className="toolbar-select"
            aria-label="Measure"
            value={examined}
            options={measureOptions}
            onChange={setExamined}
          />
        ) : (
          !ownOnly && (
            <TextInput
              className="results-filter"
              aria-label="Filter measures"
              placeholder="Filter"
              value={filter}
              onChange={setFilter}
            />
          )
        )}
        {!ownOnly && (
          <IconButton
            icon={ChartLine}
            label="Show the plot beside the table"
            pressed={plotBeside}
            onClick={() => setDisplay('plotBeside', !plotBeside)}
          />
        )}
        <Menu align="end" trigger={<IconButton icon={Download} label="Export results" />} items={exports} />
      </div>
      <RunNotices />
      <Notes notes={report.notes.filter((note) => note !== report.closedClasses?.message)} />
      <div className="results-body" data-stale={stale || undefined}>
        {showsSensitivity ? (
          <Suspense>
            <Sensitivities result={examinedResult} parameters={report.parameters} />
          </Suspense>
        ) : (
          <ResultsTable
            results={current}
            report={report}
            filter={filter}
            ownOnly={ownOnly}
            shownTime={isProgram ? undefined : timeChoice.shown}
          />
        )}
        <Suspense>{plotBeside && !ownOnly && <PlotBeside report={report} />}</Suspense>
      </div>
    </>
  );
}

/** For each label, its result at the time, or else its last result. */
function resultsAt(results: Result[], time: number | null): Result[] {
  const byLabel = new Map<string, Result>();
  for (const result of results) {
    const key = `${result.standard ? 'standard' : 'own'} ${result.label}`;
    if (byLabel.get(key)?.time !== time) byLabel.set(key, result);
  }
  return [...byLabel.values()];
}
