import { ChevronDown, ChevronUp, Ellipsis, Maximize2, Minimize2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import {
  hasOnePane,
  showDockTab,
  showInspector,
  showSideTab,
  useWorkspaceStore,
  type DockTab,
  type SideTab,
} from '../stores/workspace-store.ts';
import { commandItem } from '../stores/commands.ts';
import { CommandButton, IconButton, Menu, Tabs, type MenuItem } from '../ui/index.ts';
import { PANELS } from './panel-components.tsx';
import { SIDE_TABS, useDockTabs, useSideTabs, type PanelTab } from './panel-tabs.ts';
import { ProblemCount } from './ProblemCount.tsx';
import { Welcome } from './Welcome.tsx';

type Tab = PanelTab<SideTab | DockTab>;

function show(id: Tab['id']): void {
  if (id === 'inspector') showInspector();
  else if (SIDE_TABS.some((tab) => tab.id === id)) showSideTab(id as SideTab);
  else showDockTab(id as DockTab);
}

const badgeOf = ({ id }: Tab): ReactNode => id === 'problems' && <ProblemCount />;

function PanelTabs(props: { label: string; tabs: Tab[]; current: Tab; actions?: ReactNode }): ReactElement {
  const { label, tabs, current, actions } = props;
  const Panel = PANELS[current.id];
  const badged = tabs.map((tab) => ({ ...tab, badge: badgeOf(tab) }));
  return (
    <Tabs label={label} tabs={badged} value={current.id} help={current.help} onChange={show} actions={actions}>
      <Panel />
    </Tabs>
  );
}

export function SideTabs(): ReactElement {
  return (
    <>
      <Welcome />
      <PanelTabs label="Side panel" {...useSideTabs()} />
    </>
  );
}

export function DockTabs(): ReactElement {
  const { quiet, ...choice } = useDockTabs();
  return <PanelTabs label="Dock" {...choice} actions={<DockActions quiet={quiet} />} />;
}

/** Where the tabs share one bar, those that a small screen is mostly used for stay in it. */
const ALWAYS_IN_BAR: Tab['id'][] = ['results', 'plots', 'parameters', 'problems', 'console'];

export function AllTabs(): ReactElement {
  const [side, dock] = [useSideTabs(), useDockTabs()];
  const [showsSide, hasSelection] = useWorkspaceStore(
    useShallow(({ sideOpen, inspecting, view, selection }) => [
      sideOpen || (inspecting && view === 'drawing'),
      selection.length > 0,
    ]),
  );
  const { current } = showsSide ? side : dock;
  const all: Tab[] = [...dock.tabs, ...side.tabs];
  const tabs = all.filter(
    ({ id }) => id === current.id || ALWAYS_IN_BAR.includes(id) || (id === 'inspector' && hasSelection),
  );
  const quiet = [...side.tabs, ...dock.tabs, ...dock.quiet].filter((tab) => !tabs.includes(tab));
  const actions = <DockActions quiet={quiet} />;
  return (
    <>
      <Welcome />
      <PanelTabs label="Dock" tabs={tabs} current={current} actions={actions} />
    </>
  );
}

function MoreTabs({ quiet }: { quiet: Tab[] }): ReactElement {
  const items = (): MenuItem[] => {
    const around = commandItem('view.around');
    const tabs = quiet.map(({ id, label }) => ({ label, onSelect: () => show(id) }));
    return around.disabled ? tabs : [...tabs, 'separator', around];
  };
  return <Menu align="end" items={items} trigger={<IconButton icon={Ellipsis} label="More panels" side="top" />} />;
}

function DockActions({ quiet }: { quiet: Tab[] }): ReactElement {
  const enlarged = useWorkspaceStore((state) => state.dockEnlarged);
  return (
    <>
      <MoreTabs quiet={quiet} />
      <IconButton
        icon={enlarged ? Minimize2 : Maximize2}
        label={enlarged ? 'Restore the dock' : 'Enlarge the dock'}
        side="top"
        onClick={() => useWorkspaceStore.setState({ dockEnlarged: !enlarged })}
      />
      <CommandButton command="view.dock" icon={ChevronDown} side="top" />
    </>
  );
}

export function ClosedDock(): ReactElement {
  const [side, dock] = [useSideTabs(), useDockTabs()];
  const isShared = useWorkspaceStore(({ arrangement }) => hasOnePane(arrangement));
  const tabs: Tab[] = [...dock.tabs, ...(isShared ? side.tabs : [])];
  return (
    <section className="tabs-bar dock-closed" aria-label="Dock" data-region tabIndex={-1}>
      <div className="tabs-list">
        {tabs.map((tab) => (
          <button key={tab.id} type="button" className="tab" onClick={() => show(tab.id)}>
            {tab.label}
            {badgeOf(tab)}
          </button>
        ))}
      </div>
      <MoreTabs quiet={dock.quiet} />
      <CommandButton command="view.dock" icon={ChevronUp} side="top" />
    </section>
  );
}
