import { Play, Square, X } from 'lucide-react';
import type { ComponentType, ReactElement } from 'react';
import { Badge, Button, IconButton, Notice, Tabs } from '../../ui/index.ts';
import { stopJob } from '../job-actions.ts';
import { replayFrom } from '../play-actions.ts';
import { set, useDebugger, type DebuggerTab } from '../store.ts';
import { FindPanel } from './FindPanel.tsx';
import { MarkingTable } from './MarkingTable.tsx';
import { StructurePanel } from './StructurePanel.tsx';
import { SummaryPanel } from './SummaryPanel.tsx';
import { WatchPanel } from './WatchPanel.tsx';

const TABS: { id: DebuggerTab; label: string; help: string; Panel: ComponentType }[] = [
  { id: 'find', label: 'Find', help: 'debugger#finding-a-marking', Panel: FindPanel },
  { id: 'watch', label: 'Watch', help: 'debugger#the-token-game', Panel: WatchPanel },
  { id: 'summary', label: 'Summary', help: 'debugger#the-summary', Panel: SummaryPanel },
  { id: 'structure', label: 'Structure', help: 'debugger#structure', Panel: StructurePanel },
  { id: 'markings', label: 'Markings', help: 'debugger#the-summary', Panel: MarkingTable },
];

export function AnalysisTabs(): ReactElement {
  const tab = useDebugger((state) => state.tab);
  const alarm = useDebugger(({ overview }) => {
    if (overview?.fault?.trace) return 'error';
    return overview?.unbounded?.proved
      ? 'unbounded'
      : (overview?.graph ?? overview?.symbolic)?.dead
        ? 'deadlock'
        : undefined;
  });
  const { help, Panel } = TABS.find(({ id }) => id === tab) ?? TABS[0];
  const badge = alarm && <Badge tone={alarm === 'error' ? 'danger' : 'warning'}>{alarm}</Badge>;
  const tabs = TABS.map((entry) => (entry.id === 'summary' ? { ...entry, badge } : entry));
  return (
    <div className="debugger-analysis" data-help={help}>
      <Tabs label="Net analysis" tabs={tabs} value={tab} onChange={(id) => set({ tab: id, highlight: undefined })}>
        <Panel />
      </Tabs>
      <Activity />
    </div>
  );
}

/** The progress of the running job, or the outcome of the last one. */
function Activity(): ReactElement {
  const job = useDebugger((state) => state.job);
  const outcome = useDebugger((state) => state.outcome);
  const start = outcome?.replayFrom;
  const actions = (
    <>
      {start !== undefined && (
        <Button icon={Play} onClick={() => void replayFrom(start)}>
          Replay
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" side="top" onClick={() => set({ outcome: undefined })} />
    </>
  );
  return (
    <div className="debugger-activity" role="status" aria-label="Activity" aria-busy={job !== undefined}>
      {job && (
        <div className="notice" data-tone="neutral">
          <progress aria-label={job.progress.stage} value={job.progress.fraction} />
          <span className="grow tabular">
            {job.progress.stage}
            {job.progress.detail ? `: ${job.progress.detail}` : '…'}
          </span>
          <Button icon={Square} onClick={stopJob}>
            Stop
          </Button>
        </div>
      )}
      {!job && outcome && (
        <Notice tone={outcome.tone} actions={actions}>
          {outcome.message}
        </Notice>
      )}
    </div>
  );
}
