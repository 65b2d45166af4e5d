import { Play, Square } from 'lucide-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import type { Study } from '../../../model/study-schema.ts';
import { plotName, plotsOf } from '../../../report/plots.ts';
import { shortfallsOf } from '../../../report/shortfalls.ts';
import { studyFingerprint } from '../../../study/fingerprint.ts';
import { studyName } from '../../../study/saved-studies.ts';
import { withinBudget, withinTimeLimit } from '../../stores/automatic-runs.ts';
import { getModel, useModel, waitReason } from '../../stores/document-store.ts';
import { useIsStale, useRunStore } from '../../stores/run-store.ts';
import { adoptResult, startStudy, stopStudy, useIsStudyStale, useStudyStore } from '../../stores/study-store.ts';
import { engineClient } from '../../stores/workers.ts';
import { Button } from '../../ui/index.ts';
import { StudyNotices } from '../../ui/outcome/StudyNotices.tsx';
import { OutcomePlot } from '../../ui/plot/PlotTools.tsx';

function Card(props: { title: string; action?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <section className="reading-card" aria-label={props.title}>
      <div className="toolbar">
        <h2 className="grow">{props.title}</h2>
        {props.action}
      </div>
      {props.children}
    </section>
  );
}

/** Solves the sweeps within the bounds of one automatic run. One that does not fit them is left to its button. */
async function solveSmallSweeps(): Promise<void> {
  const [engine, limit] = [engineClient(), new AbortController()];
  const solveEach = async (): Promise<void> => {
    for (const study of getModel().studies) {
      if (study.kind !== 'sweep' || !['model', 'numeric'].includes(study.engine) || waitReason()) continue;
      const model = getModel();
      const result = await engine.call('study', [{ model: withinBudget(model), study }], { signal: limit.signal });
      const isWanted =
        !useStudyStore.getState().runs.has(study.id) &&
        studyFingerprint(model, study) === studyFingerprint(getModel(), study);
      if (isWanted && !('prompt' in result) && shortfallsOf(result).length === 0) adoptResult(result);
    }
  };
  // The button gives any error in full.
  await withinTimeLimit(solveEach(), () => limit.abort()).catch(() => {});
  engine.close();
}

function StudyCard({ study }: { study: Study }): ReactElement {
  const model = useModel();
  const result = useStudyStore(({ runs }) => runs.get(study.id)?.result);
  const isRunning = useStudyStore(({ running }) => running === study.id);
  const isStale = useIsStudyStale(study.id);
  const action = (
    <Button icon={isRunning ? Square : Play} onClick={() => (isRunning ? stopStudy() : startStudy(study))}>
      {isRunning ? 'Stop' : 'Start study'}
    </Button>
  );
  const all = result ? plotsOf(model, result) : [];
  const saved = all.filter((plot) => model.plots.includes(plot));
  return (
    <Card title={`Study: ${studyName(study)}`} action={action}>
      <StudyNotices study={study} />
      {(saved.length > 0 ? saved : all.slice(0, 1)).map((plot) => (
        <div key={plot.id} className="results-body reading-plot" data-stale={isStale || undefined}>
          <OutcomePlot plot={plot} outcome={result!} />
        </div>
      ))}
    </Card>
  );
}

/** The plots that were saved with the model, its curves over time, and its studies. */
export function ReadingPlots(): ReactElement {
  const model = useModel();
  const report = useRunStore((state) => state.report);
  const isStale = useIsStale();
  const isSolved = useRunStore((state) => state.status === 'done' && state.report?.engine === 'numeric');
  const hasSweeps = isSolved && !model.program && model.studies.length > 0;
  useEffect(() => void (hasSweeps && solveSmallSweeps()), [hasSweeps]);
  const plots = report && plotsOf(model, report).filter((plot) => plot.kind === 'curves' || model.plots.includes(plot));
  return (
    <div className="reading-plots">
      {plots?.map((plot) => (
        <Card key={plot.id} title={plotName(plot)}>
          <div className="results-body reading-plot" data-stale={isStale || undefined}>
            <OutcomePlot plot={plot} outcome={report!} />
          </div>
        </Card>
      ))}
      {model.studies.map((study) => (
        <StudyCard key={study.id} study={study} />
      ))}
    </div>
  );
}
