import { ChevronDown, ChevronUp, Maximize2, Minimize2 } from 'lucide-react';
import { useLayoutEffect, useState, type ComponentType, type ReactElement } from 'react';
import { IconButton, Tabs } from '../ui/index.ts';
import { CommandButton } from './CommandButton.tsx';
import { useModel } from './document-store.ts';
import { Pane } from './Pane.tsx';
import { DOCK_TABS, SIDE_TABS, tabsFor } from './panels.ts';
import * as Slots from './slots.tsx';
import {
  setStatus,
  showDockTab,
  showSideTab,
  useWorkspaceStore,
  type DockTab,
  type SideTab,
} from './workspace-store.ts';

const PANELS: Record<SideTab | DockTab, ComponentType> = {
  parameters: Slots.ParametersPanel,
  measures: Slots.MeasuresPanel,
  analysis: Slots.AnalysisPanel,
  outline: Slots.Outline,
  results: Slots.ResultsPanel,
  plots: Slots.PlotsPanel,
  studies: Slots.StudiesPanel,
  simulation: Slots.SimulationPanel,
  elements: Slots.ElementTable,
  problems: Slots.Problems,
  console: Slots.Console,
};

const VIEWS = {
  drawing: { label: 'Drawing', help: 'editor', Content: Slots.Canvas },
  code: { label: 'Code', help: 'from-spnp', Content: Slots.CodeView },
  debugger: { label: 'Debugger', help: 'debugger', Content: Slots.DebuggerView },
};

export function Workspace(): ReactElement {
  const view = useWorkspaceStore((state) => state.view);
  const sideOpen = useWorkspaceStore((state) => state.sideOpen);
  const inspectorOpen = useWorkspaceStore((state) => state.inspectorOpen);
  const codeBeside = useWorkspaceStore((state) => state.codeBeside);
  const helpOpen = useWorkspaceStore((state) => state.help.length > 0);
  const { label, help, Content } = VIEWS[view];
  useLayoutEffect(() => setStatus(''), [view]);
  return (
    <main className="workspace">
      {sideOpen && <SidePanel />}
      <div className="workspace-centre">
        <div className="workspace-views">
          <section className="workspace-view" aria-label={`${label} view`} data-help={help} data-region tabIndex={-1}>
            <Content />
          </section>
          {view === 'drawing' && codeBeside && (
            <Pane name="code-beside" label="Code" edge="left" initial={420} min={240} share={0.6} help="from-spnp">
              <Slots.CodeView />
            </Pane>
          )}
        </div>
        <Dock />
      </div>
      {view === 'drawing' && inspectorOpen && (
        <Pane name="inspector-pane" label="Inspector" edge="left" initial={280} min={240} share={0.35} help="editor">
          <div className="pane-scroll">
            <Slots.Inspector />
          </div>
        </Pane>
      )}
      {helpOpen && (
        <Pane
          name="help-pane"
          label="Help"
          edge="left"
          initial={Math.max(340, Math.round(innerWidth / 3.6))}
          min={280}
          share={0.5}
        >
          <Slots.HelpPanel />
        </Pane>
      )}
    </main>
  );
}

function SidePanel(): ReactElement {
  const tabs = tabsFor(
    SIDE_TABS,
    useModel((model) => model.program !== undefined),
  );
  const chosen = useWorkspaceStore((state) => state.sideTab);
  const { id, help } = tabs.find((tab) => tab.id === chosen) ?? tabs[0];
  const Panel = PANELS[id];
  return (
    <Pane name="side-pane" label="Side panel" edge="right" initial={288} min={240} share={0.35} help={help}>
      <Tabs label="Side panel" tabs={tabs} value={id} onChange={showSideTab}>
        <Panel />
      </Tabs>
    </Pane>
  );
}

function Dock(): ReactElement {
  const isProgram = useModel((model) => model.program !== undefined);
  const tabs = tabsFor(DOCK_TABS, isProgram).map((tab) => ({
    ...tab,
    badge: tab.id === 'problems' && <Slots.ProblemCount />,
  }));
  const chosen = useWorkspaceStore((state) => state.dockTab);
  const open = useWorkspaceStore((state) => state.dockOpen);
  const [maximized, setMaximized] = useState(false);
  const { id, help } = tabs.find((tab) => tab.id === chosen) ?? tabs[0];
  const Panel = PANELS[id];
  const toggle = <CommandButton command="view.dock" icon={open ? ChevronDown : ChevronUp} side="top" />;

  if (!open)
    return (
      <section className="tabs-bar dock-closed" aria-label="Dock" data-region tabIndex={-1}>
        <div className="tabs-list">
          {tabs.map((tab) => (
            <button key={tab.id} type="button" className="tab" onClick={() => showDockTab(tab.id)}>
              {tab.label}
              {tab.badge}
            </button>
          ))}
        </div>
        {toggle}
      </section>
    );

  const actions = (
    <>
      <IconButton
        icon={maximized ? Minimize2 : Maximize2}
        label={maximized ? 'Restore the dock' : 'Enlarge the dock'}
        side="top"
        onClick={() => setMaximized(!maximized)}
      />
      {toggle}
    </>
  );
  const initial = Math.max(240, Math.round(innerHeight / 3));
  return (
    <Pane
      name="dock"
      label="Dock"
      edge="top"
      initial={initial}
      min={120}
      share={0.85}
      maximized={maximized}
      help={help}
    >
      <Tabs label="Dock" tabs={tabs} value={id} onChange={showDockTab} actions={actions}>
        <Panel />
      </Tabs>
    </Pane>
  );
}
