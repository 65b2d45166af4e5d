import { FlaskConical } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { Plot, Study } from '../../model/study-schema.ts';
import { plotsOf } from '../../report/plots.ts';
import { studyName } from '../../study/saved-studies.ts';
import { answerTable, studyTable } from '../../report/tables.ts';
import { designsOf } from '../../report/trade-off.ts';
import { count } from '../../report/words.ts';
import { notesOf, type StudyResult } from '../../study/study-result.ts';
import { getModel, useModel } from '../stores/document-store.ts';
import { useIsStudyStale, useStudyStore } from '../stores/study-store.ts';
import { Button, EmptyState, ProgressLine, Segmented, type MenuItem } from '../ui/index.ts';
import { copyItems } from '../ui/outcome/copy-text.ts';
import { exportTable } from '../ui/outcome/exports.ts';
import { Notes } from '../ui/outcome/Notices.tsx';
import { StudyNotices } from '../ui/outcome/StudyNotices.tsx';
import { applyDesign } from '../ui/plot/apply-design.ts';
import { OutcomePlot, PlotTools } from '../ui/plot/PlotTools.tsx';
import { AnswerTable, PointTable } from './PointTable.tsx';

const PURPOSES: Record<Study['kind'], string> = {
  sweep: 'Start solves the model at every combination of the values. Points appear as they finish.',
  target: 'Start looks for the value, within the range, at which the measure meets its target.',
  uncertainty: 'Start solves the model for samples of the uncertain values, and gives percentiles of the measures.',
  influence: 'Start varies each value over its range, and ranks them by what that does to the measures.',
  optimum: 'Start looks for the best design that meets the limits, and plots the trade-off.',
  mission: 'Start solves the phases in turn, each from the distribution in which the last one ended.',
};

const ANSWERS: Partial<Record<Study['kind'], string>> = { uncertainty: 'Percentiles', influence: 'Ranking' };

export function StudyResults({ study }: { study: Study }): ReactElement {
  const run = useStudyStore(({ runs }) => runs.get(study.id));
  const running = useStudyStore((state) => state.running === study.id);
  const progressLine = running ? <StudyProgress /> : undefined;
  return (
    <div className="results-panel study-results">
      {run?.result.points.length ? (
        <Points study={study} result={run.result} progressLine={progressLine} />
      ) : (
        <>
          <StudyNotices study={study} />
          {!run?.error && (
            <EmptyState icon={FlaskConical} title={running ? 'Running' : 'Not run yet'}>
              {progressLine ?? PURPOSES[study.kind]}
            </EmptyState>
          )}
        </>
      )}
    </div>
  );
}

function StudyProgress(): ReactElement {
  return <ProgressLine progress={useStudyStore((state) => state.progress)} />;
}

function Points(props: { study: Study; result: StudyResult; progressLine?: ReactElement }): ReactElement {
  const { study, result, progressLine } = props;
  const plots = plotsOf(useModel(), result);
  const stale = useIsStudyStale(study.id);
  const answer = ANSWERS[result.study.kind];
  const [chosen, setChosen] = useState(study.kind === 'uncertainty' ? 'answer' : 'curves');
  const plotOfKind = (kind: string): Plot | undefined => plots.find((plot) => plot.kind === kind);
  const view = chosen === 'heatmap' && !plotOfKind(chosen) ? 'curves' : chosen;
  const plot = plotOfKind(view);
  const views = [
    ...(answer ? [{ value: 'answer', label: answer }] : []),
    { value: 'curves', label: 'Plot' },
    ...(plotOfKind('heatmap') ? [{ value: 'heatmap', label: 'Heatmap' }] : []),
    { value: 'table', label: 'Table' },
  ];
  const name = studyName(study);
  const best = useMemo(() => result.solution && designsOf(result)?.best, [result]);
  const exports: MenuItem[] = [
    ...copyItems(
      ({ answerTextTable, pointTextTable }) => [
        answer && view !== 'table' ? answerTextTable(result) : pointTextTable(result, getModel()),
      ],
      answer && view !== 'table' ? answer.toLowerCase() : 'table',
    ),
    ...(answer
      ? [
          {
            label: `${answer} as CSV`,
            onSelect: () => exportTable(`${name} ${answer.toLowerCase()}`, answerTable(result)!),
          },
        ]
      : []),
    { label: 'Table as CSV', onSelect: () => exportTable(name, studyTable(result)) },
    'separator',
  ];

  return (
    <>
      <div className="toolbar">
        <Segmented label="Show" value={view} options={views} onChange={setChosen} />
        <div className="grow truncate muted">{progressLine ?? count(result.points.length, 'point')}</div>
        {best !== undefined && (
          <Button onClick={() => applyDesign(result, result.points[best].index)}>Apply the best</Button>
        )}
        <PlotTools plot={plot ?? plotOfKind('curves')!} outcome={result} exports={exports} exportOnly={!plot} />
      </div>
      <StudyNotices study={study} />
      <Notes notes={notesOf(result)} />
      <div className="results-body" data-stale={stale || undefined}>
        {plot ? (
          <OutcomePlot plot={plot} outcome={result} />
        ) : view === 'table' ? (
          <PointTable result={result} />
        ) : (
          <AnswerTable label={answer!} result={result} />
        )}
      </div>
    </>
  );
}
