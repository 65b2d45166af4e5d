import { Bug } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactElement } from 'react';
import { runCommand } from '../stores/commands.ts';
import { useModel, useWaitReason } from '../stores/document-store.ts';
import { useSourcedValues } from '../stores/parameter-values.ts';
import { fieldRefusal, useUnreadFields } from '../stores/unread-fields.ts';
import { revealSource, setStatus, showDockTab, showView } from '../stores/workspace-store.ts';
import { Button, EmptyState, Field, optionsOf, Pane, Segmented, TextInput } from '../ui/index.ts';
import { ErrorNotice } from '../ui/outcome/Notices.tsx';
import { SourcesNotice } from '../ui/outcome/SourcesNotice.tsx';
import { Waiting } from '../ui/outcome/Waiting.tsx';
import { commands } from './commands.ts';
import './debugger.css';
import './panels/panels.css';
import { useDebuggerRequests } from '../stores/debugger-requests.ts';
import { GameBar } from './GameBar.tsx';
import { GraphPane } from './GraphPane.tsx';
import { showError, stopJob } from './job-actions.ts';
import { NetPane } from './NetPane.tsx';
import { answer, openNet, reopenNet } from './open-net.ts';
import { MarkingPanel } from './panels/MarkingPanel.tsx';
import { AnalysisTabs } from './panels/AnalysisTabs.tsx';
import { get, set, useDebugger } from './store.ts';

/** Edits come in bursts, as when a slider is dragged. */
const REOPEN_DELAY_MS = 200;

function useOpenNet(isHeld: boolean): void {
  const model = useModel();
  const sourced = useSourcedValues();
  const { file, error } = useDebuggerRequests();
  const [mountedWith] = useState(model);
  useEffect(() => {
    if (isHeld) return undefined;
    const open = (): void => {
      const ready = openNet(model, sourced, file);
      if (!error) return;
      useDebuggerRequests.setState({ error: undefined });
      void ready.then(() => get().markingView && showError(error));
    };
    if (model === mountedWith || error) return open();
    const timer = setTimeout(open, REOPEN_DELAY_MS);
    return () => clearTimeout(timer);
  }, [model, sourced, mountedWith, file, error, isHeld]);
}

/** Shortcuts leave the arrow keys to a focused control, but a plain button has no use for them. */
function handleArrowKeys({ target, nativeEvent }: KeyboardEvent): void {
  if (!(target instanceof HTMLButtonElement) || target.matches('[role], [aria-haspopup], .tab-panel :is(table, ul) *'))
    return;
  const command = commands.find(
    ({ shortcut }) => nativeEvent.key.startsWith('Arrow') && [shortcut].flat().includes(nativeEvent.key),
  );
  if (!command) return;
  nativeEvent.preventDefault();
  runCommand(command.id);
}

export function DebuggerView(): ReactElement {
  const hasFile = useDebuggerRequests(({ file }) => file !== undefined);
  const isEmpty = useModel(({ program, places }) => !program && places.length === 0) && !hasFile;
  const isOpen = useDebugger(({ markingView }) => markingView !== undefined);
  useEffect(() => {
    setStatus(
      'Click a transition to fire it or to ask why not. ↑ ↓ choose an arc, → follows it, ← goes back, Space plays.',
    );
    return () => set({ playing: false });
  }, []);
  const reason = useWaitReason();
  const waiting = hasFile ? undefined : reason;
  const fields = useUnreadFields();
  const refusal = hasFile ? undefined : fieldRefusal(fields);
  const isRefused = refusal !== undefined;
  useOpenNet(isEmpty || waiting !== undefined || isRefused);
  useEffect(() => {
    if (!isRefused) return;
    set({ playing: false });
    stopJob();
  }, [isRefused]);

  if (isEmpty)
    return (
      <EmptyState
        icon={Bug}
        title="There is no net to debug yet"
        actions={<Button onClick={() => showView('drawing')}>Draw a net</Button>}
      >
        Here you can fire transitions by hand, step through the reachability graph, and ask why a net does what it does.
      </EmptyState>
    );
  if (waiting) return <Waiting reason={waiting} />;
  if (refusal)
    return (
      <EmptyState icon={Bug} title="A field holds an error">
        <ErrorNotice error={refusal} />
      </EmptyState>
    );
  if (!isOpen) return <NotOpen hasFile={hasFile} />;
  return (
    <div className="debugger-frame">
      <Panes hasFile={hasFile} />
    </div>
  );
}

const STAGES = optionsOf({ net: 'Net', graph: 'Graph' });
const PANELS = optionsOf({ marking: 'Marking', analysis: 'Tools' });

/** Where there is no room for all four panes, the style sheet shows the switches, and the two panes that they choose. */
function Panes({ hasFile }: { hasFile: boolean }): ReactElement {
  const [stage, setStage] = useState<'net' | 'graph'>('graph');
  const [panel, setPanel] = useState<'marking' | 'analysis'>('marking');
  // The reasons why a transition cannot fire are in the marking's panel.
  useEffect(
    () =>
      useDebugger.subscribe(
        ({ asked }, former) => asked !== undefined && asked !== former.asked && setPanel('marking'),
      ),
    [],
  );
  return (
    <div className="debugger" data-stage={stage} data-panel={panel} onKeyDown={handleArrowKeys}>
      <GameBar />
      <div className="toolbar debugger-switches">
        <Segmented label="Picture" options={STAGES} value={stage} onChange={setStage} />
        <Segmented label="Panel" options={PANELS} value={panel} onChange={setPanel} />
      </div>
      {!hasFile && <SourcesNotice />}
      <div className="debugger-stages">
        <NetPane />
        <Pane
          name="debugger-graph"
          label="Graph"
          edge="left"
          initial={Math.round(innerWidth * 0.55)}
          min={360}
          share={0.75}
          help="debugger#the-graph"
        >
          <GraphPane />
        </Pane>
      </div>
      <Pane
        name="debugger-panels"
        label="Debugger panels"
        edge="top"
        initial={Math.max(220, Math.round(innerHeight * 0.3))}
        min={120}
        share={0.75}
      >
        <div className="debugger-panel-row">
          <MarkingPanel />
          <AnalysisTabs />
        </div>
      </Pane>
    </div>
  );
}

function NotOpen({ hasFile }: { hasFile: boolean }): ReactElement {
  const error = useDebugger((state) => state.error);
  const prompt = useDebugger((state) => state.prompt);
  if (prompt !== undefined) return <InputForm prompt={prompt} />;
  if (!error) return <EmptyState title="Opening the net…" />;
  if (error.code === 'worker-crashed' || (error.code === 'limit-exceeded' && !hasFile))
    return (
      <EmptyState icon={Bug} title="The debugger has stopped" actions={<Button onClick={reopenNet}>Try again</Button>}>
        {error.message}
      </EmptyState>
    );
  const { source } = error;
  const remedy = hasFile ? (
    <Button onClick={() => useDebuggerRequests.setState({ file: undefined })}>Back to the model</Button>
  ) : (
    <Button onClick={() => (source ? revealSource(source) : showDockTab('problems'))}>
      {source ? 'Show the code' : 'Show the problems'}
    </Button>
  );
  return (
    <EmptyState icon={Bug} title={hasFile ? 'The graph cannot be read' : 'The net cannot be built'} actions={remedy}>
      <span className="debugger-lines">{error.message}</span>
    </EmptyState>
  );
}

function InputForm({ prompt }: { prompt: string }): ReactElement {
  const [text, setText] = useState('');
  return (
    <EmptyState icon={Bug} title="The program needs an answer to build its net">
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          answer(text);
        }}
      >
        <Field label={prompt || 'Input'}>
          <TextInput value={text} onChange={setText} autoFocus />
        </Field>
        <Button type="submit" variant="primary">
          Answer
        </Button>
      </form>
    </EmptyState>
  );
}
