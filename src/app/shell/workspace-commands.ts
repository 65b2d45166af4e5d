import {
  CircleHelp,
  Columns2,
  Keyboard,
  Moon,
  PanelBottom,
  PanelLeft,
  PanelRight,
  Redo2,
  Search,
  Undo2,
} from 'lucide-react';
import type { Command } from '../stores/commands.ts';
import { getModel, redo, undo, useDocumentStore } from '../stores/document-store.ts';
import {
  hasOnePane,
  openDialog,
  openHelp,
  showDockTab,
  reveal,
  showInspector,
  showSideTab,
  showView,
  useWorkspaceStore,
  type View,
} from '../stores/workspace-store.ts';
import { chooseTheme, useThemeStore } from '../ui/theme.ts';
import { toggleAround } from './arrangement.ts';
import { DOCK_TABS, SIDE_TABS, type PanelTab } from './panel-tabs.ts';

const workspace = useWorkspaceStore.getState;
const isDrawing = (): boolean => getModel().program === undefined;

function viewCommand(view: View, label: string, shortcut: string): Command {
  return {
    id: `view.${view}`,
    label,
    menu: 'View',
    group: 'views',
    shortcut,
    enabled: () => view === 'code' || view === 'debugger' || isDrawing(),
    checked: () => workspace().view === view,
    run: () => showView(view),
  };
}

function toggle(flag: 'sideOpen' | 'inspectorOpen' | 'dockOpen' | 'codeBeside'): Omit<Command, 'id' | 'label'> {
  return {
    menu: 'View',
    group: 'panels',
    checked: () => workspace()[flag],
    run: () => useWorkspaceStore.setState({ [flag]: !workspace()[flag] }),
  };
}

/** On a small screen, the code takes the side panel's room. */
function toggleCodeBeside(): void {
  const { codeBeside, sideOpen, arrangement } = workspace();
  const isTight = arrangement === 'around' && innerWidth < 1500;
  useWorkspaceStore.setState({ codeBeside: !codeBeside, sideOpen: isTight ? codeBeside : sideOpen });
}

function closePanel(flag: 'sideOpen' | 'dockOpen'): void {
  useWorkspaceStore.setState(hasOnePane() ? { sideOpen: false, dockOpen: false } : { [flag]: false });
}

function toggleDock(): void {
  const { dockOpen, sideOpen, dockTab } = workspace();
  if (dockOpen || (hasOnePane() && sideOpen)) closePanel('dockOpen');
  else showDockTab(dockTab);
}

function isInspectorShown(): boolean {
  const { arrangement, inspectorOpen, sideOpen, dockOpen, sideTab, inspecting } = workspace();
  if (arrangement === 'around') return inspectorOpen;
  return sideOpen ? inspecting || sideTab === 'inspector' : inspecting && hasOnePane() && dockOpen;
}

function toggleInspector(): void {
  const { arrangement, sideTab } = workspace();
  if (!isInspectorShown()) showInspector();
  else if (arrangement === 'around') useWorkspaceStore.setState({ inspectorOpen: false });
  else useWorkspaceStore.setState({ inspecting: false, sideTab: sideTab === 'inspector' ? 'parameters' : sideTab });
}

function tabCommands<Id extends string>(tabs: PanelTab<Id>[], group: string, show: (id: Id) => void): Command[] {
  return tabs.map(({ id, label, drawingOnly }) => ({
    id: `view.tab.${id}`,
    label,
    menu: 'View',
    group,
    submenu: 'Go to panel',
    enabled: () => !drawingOnly || isDrawing(),
    run: () => show(id),
  }));
}

/** Moves the focus among the header, the panels and the status line. */
function focusRegion(step: number): void {
  const regions = [...document.querySelectorAll<HTMLElement>('[data-region]')];
  const current = regions.findIndex((region) => region.contains(document.activeElement));
  regions.at(current < 0 ? Math.min(step, 0) : (current + step) % regions.length)?.focus();
}

function focusCommand(which: string, shortcut: string, step: number): Command {
  const [id, label] = [`view.${which}Region`, `Focus the ${which} panel`];
  return { id, label, menu: 'View', keyOnly: true, shortcut, whileTyping: true, run: () => focusRegion(step) };
}

export const historyCommands: Command[] = [
  {
    id: 'edit.undo',
    label: 'Undo',
    menu: 'Edit',
    group: 'history',
    icon: Undo2,
    shortcut: 'Mod+Z',
    enabled: () => useDocumentStore.getState().past.length > 0,
    run: undo,
  },
  {
    id: 'edit.redo',
    label: 'Redo',
    menu: 'Edit',
    group: 'history',
    icon: Redo2,
    shortcut: ['Mod+Shift+Z', 'Mod+Y'],
    enabled: () => useDocumentStore.getState().future.length > 0,
    run: redo,
  },
];

export const viewCommands: Command[] = [
  viewCommand('drawing', 'Drawing', 'Alt+1'),
  viewCommand('code', 'Code', 'Alt+2'),
  viewCommand('debugger', 'Debugger', 'Alt+3'),
  viewCommand('diagram', 'Block diagram or fault tree', 'Alt+4'),
  {
    id: 'view.side',
    label: 'Side panel',
    icon: PanelLeft,
    shortcut: 'Mod+B',
    whileTyping: true,
    ...toggle('sideOpen'),
    run: () => (workspace().sideOpen ? closePanel('sideOpen') : showSideTab(workspace().sideTab)),
  },
  {
    id: 'view.inspector',
    label: 'Inspector',
    icon: PanelRight,
    shortcut: 'Mod+I',
    view: 'drawing',
    ...toggle('inspectorOpen'),
    checked: isInspectorShown,
    run: toggleInspector,
  },
  {
    id: 'view.dock',
    label: 'Dock',
    icon: PanelBottom,
    shortcut: 'Mod+J',
    whileTyping: true,
    ...toggle('dockOpen'),
    run: toggleDock,
  },
  {
    id: 'view.around',
    label: 'Panels around the view',
    menu: 'View',
    group: 'panels',
    enabled: () => !hasOnePane() && innerWidth >= 900,
    checked: () => workspace().arrangement === 'around',
    run: toggleAround,
  },
  {
    id: 'view.codeBeside',
    label: 'Code beside the drawing',
    icon: Columns2,
    shortcut: 'Mod+\\',
    view: 'drawing',
    ...toggle('codeBeside'),
    run: toggleCodeBeside,
  },
  ...tabCommands(SIDE_TABS, 'panels', (id) => (id === 'inspector' ? reveal('') : showSideTab(id))),
  ...tabCommands(DOCK_TABS, 'dock', showDockTab),
  focusCommand('next', 'F6', 1),
  focusCommand('previous', 'Shift+F6', -1),
  {
    id: 'view.theme',
    label: 'Switch between light and dark',
    menu: 'View',
    group: 'panels',
    submenu: 'Theme',
    icon: Moon,
    run: () => chooseTheme(useThemeStore.getState().theme === 'dark' ? 'light' : 'dark'),
  },
  {
    id: 'view.systemTheme',
    label: 'Follow the system',
    menu: 'View',
    group: 'panels',
    submenu: 'Theme',
    checked: () => useThemeStore.getState().choice === 'system',
    run: () => chooseTheme('system'),
  },
];

export const helpCommands: Command[] = [
  {
    id: 'help.open',
    label: 'Help',
    menu: 'Help',
    icon: CircleHelp,
    shortcut: 'F1',
    whileTyping: true,
    run: () => openHelp(document.activeElement?.closest<HTMLElement>('[data-help]')?.dataset.help ?? ''),
  },
  { id: 'help.tutorial', label: 'Tutorial', menu: 'Help', run: () => openHelp('tutorial') },
  { id: 'help.spnp', label: 'Coming from SPNP', menu: 'Help', run: () => openHelp('from-spnp') },
  {
    id: 'help.palette',
    label: 'Command palette',
    menu: 'Help',
    group: 'keys',
    icon: Search,
    shortcut: ['Mod+K', 'Mod+Shift+P'],
    whileTyping: true,
    run: () => openDialog('palette'),
  },
  {
    id: 'help.shortcuts',
    label: 'Keyboard shortcuts',
    menu: 'Help',
    group: 'keys',
    icon: Keyboard,
    shortcut: '?',
    run: () => openDialog('shortcuts'),
  },
];
