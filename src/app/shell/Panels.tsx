import { type ReactElement, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { hasOnePane, useWorkspaceStore, type Arrangement } from '../stores/workspace-store.ts';
import { Pane } from '../ui/index.ts';
import { useRoom } from './arrangement.ts';
import { PANELS } from './panel-components.tsx';
import { useDockTabs } from './panel-tabs.ts';
import { AllTabs, ClosedDock, DockTabs, SideTabs } from './PanelTabs.tsx';

type Side = 'left' | 'bottom' | 'right';

const SIDE_OF: Record<Exclude<Arrangement, 'around'>, Side> = {
  column: 'left',
  'one-beside': 'left',
  row: 'bottom',
  'one-below': 'bottom',
};

/** The panels that the arrangement puts on one side of the view. */
export function Panels({ at }: { at: Side }): ReactNode {
  const [arrangement, isOpen] = useWorkspaceStore(
    useShallow((state) => [state.arrangement, state.sideOpen || state.dockOpen] as const),
  );
  const enlarged = useWorkspaceStore((state) => state.dockEnlarged);
  if (arrangement === 'around') return <PanelAround at={at} enlarged={enlarged} />;
  if (!isOpen) return at === 'bottom' && <ClosedDock />;
  if (at !== SIDE_OF[arrangement]) return undefined;
  const Group = hasOnePane(arrangement) ? OnePane : TwoPanes;
  return <Group isBeside={at === 'left'} enlarged={enlarged} />;
}

/** The side panel, the dock and the inspector, each on a side of its own. */
function PanelAround({ at, enlarged }: { at: Side; enlarged: boolean }): ReactNode {
  const isOpen = useWorkspaceStore(
    ({ sideOpen, dockOpen, inspectorOpen, view }) =>
      ({ left: sideOpen, bottom: dockOpen, right: inspectorOpen && view === 'drawing' })[at],
  );
  const dockHeight = useRoom(({ height }) => Math.max(240, Math.round(height / 3)));
  if (!isOpen) return at === 'bottom' && <ClosedDock />;
  if (at === 'left')
    return (
      <Pane name="side-pane" label="Side panel" edge="right" initial={288} min={240} share={0.35}>
        <SideTabs />
      </Pane>
    );
  if (at === 'right')
    return (
      <Pane name="inspector-pane" label="Inspector" edge="left" initial={280} min={240} share={0.35} help="editor">
        <div className="pane-scroll">
          <PANELS.inspector />
        </div>
      </Pane>
    );
  return (
    <Pane name="dock" label="Dock" edge="top" initial={dockHeight} min={120} share={0.85} maximized={enlarged}>
      <DockTabs />
    </Pane>
  );
}

interface GroupProps {
  isBeside: boolean;
  enlarged: boolean;
}

/** The side panel and the dock together, in a column beside the view or in a row below it. */
function TwoPanes({ isBeside, enlarged }: GroupProps): ReactElement {
  const [sideOpen, dockOpen] = useWorkspaceStore(useShallow((state) => [state.sideOpen, state.dockOpen]));
  const { width, height } = useRoom();
  const dockTab = useDockTabs().current;
  const isWide = dockTab.wide && dockOpen;
  // The inspector's fields need the height more than the standard measures do.
  const givesWay = useWorkspaceStore((state) => state.inspecting) && dockTab.id === 'results' && height < 900;
  const isEnlarged = enlarged && dockOpen;
  const hasSide = sideOpen && !isEnlarged;
  // Either default leaves the view at least 60% of the window.
  const group = isBeside
    ? isWide
      ? { name: 'wide-column', initial: Math.round(Math.min(900, 0.56 * width)) }
      : { name: 'column', initial: Math.round(Math.max(360, Math.min(560, 0.32 * width))) }
    : { name: 'row', initial: Math.round(0.33 * height) };
  const below = givesWay
    ? { name: 'dock-under-inspector', initial: Math.round(0.3 * height) }
    : { name: 'dock-in-column', initial: Math.round(0.48 * height) };
  const dock = isBeside
    ? ({ ...below, edge: 'top', min: 120 } as const)
    : ({ name: 'dock-in-row', edge: 'left', initial: Math.round(0.55 * width), min: 360 } as const);
  return (
    <Pane
      {...group}
      className={`panel-group ${isBeside || !dockOpen ? '' : 'in-row'}`}
      label="Panels"
      edge={isBeside ? 'right' : 'top'}
      min={isBeside ? 280 : 160}
      share={isBeside ? 0.7 : 0.85}
      maximized={isEnlarged}
      holdsRegions
    >
      {hasSide && (
        <section className="side-pane" aria-label="Side panel" data-region tabIndex={-1}>
          <SideTabs />
        </section>
      )}
      {dockOpen ? (
        <Pane {...dock} className="dock" label="Dock" share={hasSide ? 0.8 : 1} maximized={!hasSide}>
          <DockTabs />
        </Pane>
      ) : (
        <ClosedDock />
      )}
    </Pane>
  );
}

/** On a small screen the tabs of both share one pane. */
function OnePane({ isBeside, enlarged }: GroupProps): ReactElement {
  const { width, height } = useRoom();
  const size = isBeside
    ? ({ name: 'one-beside', edge: 'right', initial: Math.round(Math.min(380, 0.5 * width)), min: 280 } as const)
    : ({ name: 'one-below', edge: 'top', initial: Math.round(0.44 * height), min: 120 } as const);
  return (
    <Pane {...size} className="dock" label="Dock" share={enlarged ? 1 : 0.8} maximized={enlarged}>
      <AllTabs />
    </Pane>
  );
}
