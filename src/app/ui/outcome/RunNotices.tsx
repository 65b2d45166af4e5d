import { Bug, Play, Table2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { runShortfalls } from '../../../report/words.ts';
import { openTrace } from '../../stores/debugger-requests.ts';
import { useIsProgram, useModel, useWaitReason } from '../../stores/document-store.ts';
import { runModel } from '../../stores/run-actions.ts';
import { useIsStale, useRunStore } from '../../stores/run-store.ts';
import { showDockTab } from '../../stores/workspace-store.ts';
import { Button, EmptyState, IconButton, Notice, ProgressLine } from '../index.ts';
import { ErrorNotice, Shortfalls, StaleNotice } from './Notices.tsx';
import { WAIT_REASONS } from './Waiting.tsx';

/** The errors and warnings that go above the last run's results. */
export function RunNotices(): ReactElement {
  const { status, error, report, progress } = useRunStore();
  const stale = useIsStale();
  const ends = stale ? undefined : report?.closedClasses;
  const keptEstimates = report?.results.some((result) => result.status === 'stopped') && !stale;
  return (
    <div className="notices">
      {error && <ErrorNotice error={error} />}
      {status === 'running' && progress?.notice && <Notice>{progress.notice}</Notice>}
      {stale && status !== 'running' && !error && <StaleNotice onRun={runModel} />}
      {stale && (status === 'running' || error) && (
        <Notice tone="warning">
          <strong>Stale.</strong> The results below are from before the last change.
        </Notice>
      )}
      {status === 'stopped' && !stale && (
        <Notice>The run was stopped.{keptEstimates && ' These are the estimates that it had gathered.'}</Notice>
      )}
      {report && <Shortfalls sentences={runShortfalls(report)} />}
      {ends && (
        <Notice
          tone={ends.time === null ? 'warning' : undefined}
          actions={<IconButton icon={Bug} label="Show in the debugger" onClick={() => openTrace(ends)} />}
        >
          {ends.message}
        </Notice>
      )}
    </div>
  );
}

/** Stands in for results when there are none. */
export function NoResults(): ReactElement | undefined {
  const { status, progress, report, live } = useRunStore();
  const isProgram = useIsProgram();
  const isBlank = useModel((model) => !model.program && model.places.length === 0);
  const waiting = useWaitReason();
  if (status === 'failed' || live) return undefined;
  if (status === 'running')
    return (
      <EmptyState title="Running">
        <ProgressLine progress={progress} />
      </EmptyState>
    );
  if (status === 'asking' || (report && isProgram))
    return (
      <EmptyState
        icon={Table2}
        title={status === 'asking' ? 'The program is waiting for an input' : 'The program printed no measures'}
        actions={<Button onClick={() => showDockTab('console')}>Open the console</Button>}
      />
    );
  return (
    <EmptyState
      icon={Table2}
      title="No results yet"
      actions={
        !isBlank && (
          <Button icon={Play} onClick={runModel}>
            Solve the model
          </Button>
        )
      }
    >
      {isBlank
        ? 'Draw a GSPN or a stochastic reward net, or open an example, then press Run.'
        : waiting
          ? WAIT_REASONS[waiting]
          : 'Run gives every measure with its method and error.'}
    </EmptyState>
  );
}
