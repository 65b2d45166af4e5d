import { useShallow } from 'zustand/shallow';
import { useHasProblems } from '../editor/problems-store.ts';
import { useIsProgram, useModel } from '../stores/document-store.ts';
import { useRunStore } from '../stores/run-store.ts';
import { useWorkspaceStore, type DockTab, type SideTab } from '../stores/workspace-store.ts';

export interface PanelTab<Id> {
  id: Id;
  label: string;
  /** The help that F1 opens, unless the panel names a better one. */
  help: string;
  drawingOnly?: boolean;
  /** It shows things side by side, so a column widens for it. */
  wide?: boolean;
}

export const SIDE_TABS: PanelTab<SideTab>[] = [
  { id: 'parameters', label: 'Parameters', help: 'studies' },
  { id: 'measures', label: 'Measures', help: 'results', drawingOnly: true },
  { id: 'analysis', label: 'Analysis', help: 'methods', drawingOnly: true },
  { id: 'outline', label: 'Outline', help: 'editor', drawingOnly: true },
  { id: 'inspector', label: 'Model', help: 'editor', drawingOnly: true },
];

export const DOCK_TABS: PanelTab<DockTab>[] = [
  { id: 'results', label: 'Results', help: 'results' },
  { id: 'plots', label: 'Plots', help: 'results' },
  { id: 'studies', label: 'Studies', help: 'studies', wide: true },
  { id: 'simulation', label: 'Simulation', help: 'simulation', wide: true },
  { id: 'elements', label: 'Elements', help: 'editor', drawingOnly: true, wide: true },
  { id: 'problems', label: 'Problems', help: 'editor' },
  { id: 'console', label: 'Console', help: 'from-spnp' },
];

export interface TabChoice<Id> {
  tabs: PanelTab<Id>[];
  current: PanelTab<Id>;
  /** Those that have nothing to say, and wait in a menu. */
  quiet: PanelTab<Id>[];
}

function choose<Id>(all: PanelTab<Id>[], chosen: Id, isProgram: boolean, quiet: Id[] = []): TabChoice<Id> {
  const offered = all.filter((tab) => !(isProgram && tab.drawingOnly));
  const current = offered.find(({ id }) => id === chosen) ?? offered[0];
  const isQuiet = (tab: PanelTab<Id>): boolean => tab !== current && quiet.includes(tab.id);
  return { tabs: offered.filter((tab) => !isQuiet(tab)), current, quiet: offered.filter(isQuiet) };
}

/** The last tab is the model's own, or with a selection the inspector. It is left out where the inspector has a pane. */
export function useSideTabs(): TabChoice<SideTab> {
  const [chosen, hasSelection, hasPane] = useWorkspaceStore(
    useShallow(({ sideTab, inspecting, selection, view, arrangement }) => {
      const inPane = arrangement === 'around' && view === 'drawing';
      const shown: SideTab = inspecting && view === 'drawing' && !inPane ? 'inspector' : sideTab;
      return [shown, selection.length > 0, inPane] as const;
    }),
  );
  const tabs = SIDE_TABS.flatMap((tab) =>
    tab.id !== 'inspector' ? tab : hasPane ? [] : hasSelection ? { ...tab, label: 'Inspector' } : tab,
  );
  return choose(tabs, chosen, useIsProgram());
}

export function useDockTabs(): TabChoice<DockTab> {
  const isProgram = useIsProgram();
  const isSetToSimulate = useModel(({ analysis }) => analysis.engine === 'simulation');
  const [wasSimulated, hasOutput] = useRunStore(
    useShallow(({ report, output }) => [report?.engine === 'simulation', output.length > 0]),
  );
  const speaks: Partial<Record<DockTab, boolean>> = {
    simulation: isSetToSimulate || wasSimulated,
    elements: false,
    problems: useHasProblems(),
    console: isProgram || hasOutput,
  };
  const quiet = DOCK_TABS.map(({ id }) => id).filter((id) => speaks[id] === false);
  const chosen = useWorkspaceStore((state) => state.dockTab);
  return choose(DOCK_TABS, chosen, isProgram, quiet);
}
