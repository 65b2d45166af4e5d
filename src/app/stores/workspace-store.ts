import { create } from 'zustand';
import { describeError } from '../../lang/model-error.ts';
import type { Model } from '../../model/schema.ts';
import type { Tone } from '../ui/blocks.tsx';
import { getModel, useDocumentStore } from './document-store.ts';

export type View = 'drawing' | 'code' | 'debugger' | 'diagram';
export type SideTab = 'parameters' | 'measures' | 'analysis' | 'outline' | 'inspector';
export type DockTab = 'results' | 'plots' | 'studies' | 'simulation' | 'elements' | 'problems' | 'console';
export type DialogName =
  'gallery' | 'library' | 'versions' | 'share' | 'conversion' | 'palette' | 'shortcuts' | 'fit' | 'unfolded';

/**
 * Where the side panel and the dock are: together in a `column` beside the view or a `row` below it, each on its own
 * side `around` it, or as the tabs of one pane.
 */
export type Arrangement = 'column' | 'row' | 'around' | 'one-beside' | 'one-below';

export interface Toast {
  id: number;
  message: string;
  tone: Tone;
  lasting: boolean;
  action?: { label: string; run: () => void };
}

/** A request to bring something into view. Each request is a new object, so an effect can depend on it. */
export interface Revealed {
  /** The id of a place, transition, arc, annotation, parameter or measure. Blank is the model itself. */
  id: string;
  /** The field to focus. */
  field?: string;
}

export interface WorkspaceState {
  view: View;
  /** The code is shown beside the canvas, in the drawing view. */
  codeBeside: boolean;
  arrangement: Arrangement;
  sideTab: SideTab;
  /** The inspector stands in for `sideTab`, until the selection ends or a tab is chosen. */
  inspecting: boolean;
  dockTab: DockTab;
  /** Where they share one pane, at most one of the side panel and the dock is open. */
  sideOpen: boolean;
  /** Of the pane that it has when the panels are around the view. */
  inspectorOpen: boolean;
  dockOpen: boolean;
  /** The dock takes most of the window, and the side panel's room if they are together. */
  dockEnlarged: boolean;
  /** Ids of places, transitions, arcs and annotations. Those that leave the model leave the selection. */
  selection: readonly string[];
  revealed?: Revealed;
  revealedSource?: { file: string; line: number; column: number };
  /** What the mouse does now. */
  status: string;
  toasts: Toast[];
  dialog?: DialogName;
  /** The help topics that were opened, ending with the one that is shown. Empty while the help is closed. */
  help: readonly string[];
  /** The example that a first visit opens on is still shown. */
  isFirstVisit: boolean;
}

export const useWorkspaceStore = create<WorkspaceState>(() => ({
  view: 'drawing',
  codeBeside: false,
  arrangement: 'column',
  sideTab: 'parameters',
  inspecting: false,
  dockTab: 'results',
  sideOpen: true,
  inspectorOpen: true,
  dockOpen: true,
  dockEnlarged: false,
  selection: [],
  status: '',
  toasts: [],
  help: [],
  isFirstVisit: false,
}));

const { getState: get, setState: set } = useWorkspaceStore;

/** These views have panels of their own and need the room. */
const needsRoom = (view: View): boolean =>
  view === 'debugger' || (view === 'diagram' && get().arrangement !== 'around');

/** Such views have their own state of the panels, closed at first. This holds the state not in use. */
let otherPanels = { sideOpen: false, dockOpen: false };

/** A program has no drawing, so its code is shown instead. */
export function showView(view: View): void {
  const shown = (view === 'drawing' || view === 'diagram') && getModel().program ? 'code' : view;
  const { view: before, sideOpen, dockOpen } = get();
  if (shown === before) return;
  const swaps = needsRoom(shown) !== needsRoom(before);
  set({ view: shown, ...(swaps ? otherPanels : {}) });
  if (swaps) otherPanels = { sideOpen, dockOpen };
}

export function hasOnePane(arrangement = get().arrangement): boolean {
  return arrangement === 'one-beside' || arrangement === 'one-below';
}

export function arrangePanels(arrangement: Arrangement): void {
  const { arrangement: before, sideOpen, dockOpen } = get();
  if (arrangement === before) return;
  const isShared = hasOnePane(arrangement);
  if (isShared === hasOnePane(before)) set({ arrangement });
  else set({ arrangement, sideOpen: isShared ? sideOpen && !dockOpen : sideOpen || dockOpen });
}

export function showSideTab(sideTab: SideTab): void {
  set({
    sideTab,
    sideOpen: true,
    inspecting: false,
    ...(hasOnePane() ? { dockOpen: false } : { dockEnlarged: false }),
  });
}

export function showDockTab(dockTab: DockTab): void {
  set({ dockTab, dockOpen: true, ...(hasOnePane() && { sideOpen: false, inspecting: false }) });
}

/** Shows the fields of the selection, or with none those of the model. */
export function showInspector(): void {
  const { arrangement, view, selection, dockOpen } = get();
  if (arrangement === 'around' && view === 'drawing') set({ inspectorOpen: true });
  else if (selection.length === 0 || view !== 'drawing') showSideTab('inspector');
  else set({ inspecting: true, sideOpen: !(hasOnePane() && dockOpen), dockEnlarged: false });
}

/**
 * The inspector takes the place of the side panel's tab, so a selection neither covers the net nor moves it. A list
 * that selects, and would lose its own place to the inspector, does not `inspect`.
 */
export function select(ids: readonly string[], { inspect = true } = {}): void {
  const { selection, inspecting: wasInspecting } = get();
  const inspecting = ids.length > 0 && (inspect || wasInspecting);
  const isSame = ids.length === selection.length && ids.every((id, index) => id === selection[index]);
  if (!isSame || inspecting !== wasInspecting) set({ selection: isSame ? selection : ids, inspecting });
}

/** Shows the panel that holds the element and selects it. That panel watches `revealed`, and scrolls or pans to it. */
export function reveal(id: string, field?: string): void {
  const model = getModel();
  if ([...model.parameters, ...model.colourClasses, ...model.colourVariables].some((one) => one.id === id))
    showSideTab('parameters');
  else if (model.measures.some((measure) => measure.id === id)) showSideTab('measures');
  else {
    showView('drawing');
    select(id === '' ? [] : [id]);
    if (field !== undefined || id === '') showInspector();
  }
  set({ revealed: { id, field } });
}

/** Shows the code. The code view watches `revealedSource`, and moves its cursor there. */
export function revealSource(source: { file: string; line: number; column: number }): void {
  if (get().view !== 'drawing' || !get().codeBeside) showView('code');
  set({ revealedSource: { ...source } });
}

export function setStatus(status: string): void {
  if (status !== get().status) set({ status });
}

let lastToast = 0;

/** Shows a message and returns its id. It disappears unless it is `lasting`, the default for the `danger` tone. */
export function toast(message: string, options: Partial<Omit<Toast, 'id' | 'message'>> = {}): number {
  const { tone = 'neutral', action, lasting = tone === 'danger' } = options;
  const others = get().toasts.filter((shown) => shown.message !== message);
  set({ toasts: [...others.slice(-3), { id: ++lastToast, message, tone, action, lasting }] });
  return lastToast;
}

/** The user closed a picker or stopped a job, so there is nothing to report. */
export function isCancellation(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

export function toastError(error: unknown): void {
  if (!isCancellation(error)) toast(describeError(error).message, { tone: 'danger' });
}

export function dismissToast(id: number): void {
  set({ toasts: get().toasts.filter((shown) => shown.id !== id) });
}

export function openDialog(dialog: DialogName): void {
  set({ dialog });
}

export function closeDialog(): void {
  set({ dialog: undefined });
}

/** `topic` is `page` or `page#anchor`, where the page is a file of docs/ without its extension. Blank is the contents. */
export function openHelp(topic: string): void {
  const { help } = get();
  set({ help: help.at(-1) === topic ? [...help] : [...help, topic], dialog: undefined });
}

export function closeHelp(): void {
  set({ help: [] });
}

function selectable({ places, transitions, arcs, subnets, annotations }: Model): Set<string> {
  return new Set([...places, ...transitions, ...arcs, ...subnets, ...annotations].map(({ id }) => id));
}

/** A model opens with its sliders and its results in sight. A blank one has no results, so the dock waits for Run. */
function panelsFor({ places, program }: Model): Partial<WorkspaceState> {
  const dockOpen = places.length > 0 || program !== undefined;
  const dockTab = get().dockTab === 'plots' ? 'plots' : 'results';
  return {
    sideTab: 'parameters',
    dockTab,
    dockOpen,
    dockEnlarged: false,
    ...(hasOnePane() && { sideOpen: !dockOpen }),
  };
}

useDocumentStore.subscribe(({ model, documentKey, rootKey }, before) => {
  if (documentKey !== before.documentKey) {
    showView('drawing');
    set({ selection: [], inspecting: false, revealed: undefined, revealedSource: undefined, dialog: undefined });
    if (rootKey !== before.rootKey) set({ isFirstVisit: false, ...panelsFor(model) });
  } else if (model !== before.model) {
    showView(get().view);
    if (get().selection.length === 0) return;
    const present = selectable(model);
    select(
      get().selection.filter((id) => present.has(id)),
      { inspect: false },
    );
  }
});
