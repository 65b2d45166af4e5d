import { create } from 'zustand';
import type { Point } from '../../model/drawing-schema.ts';
import type { Hit } from '../../model/geometry/hit-test.ts';
import type { Box } from '../../model/geometry/plane.ts';
import type { Model } from '../../model/schema.ts';
import { onModelOpened } from '../stores/document-store.ts';
import { readPreference, writePreference } from '../stores/preferences.ts';
import { select, useWorkspaceStore } from '../stores/workspace-store.ts';

export type NodeTool = 'place' | 'fluid' | 'timed' | 'immediate';
export type Tool = NodeTool | 'select' | 'hand' | 'arc' | 'inhibitor' | 'note' | 'frame';

/** What a gesture shows while it lasts. The document changes only when it ends. */
export interface GesturePreview {
  /** For the status line. */
  hint: string;
  /** The model as it would be. */
  model?: Model;
  /** The selection as it would be. */
  selection?: readonly string[];
  marquee?: Box;
  guides?: [Point, Point][];
  /** An arc that has no head yet. */
  line?: Point[];
}

/** An element's attribute that is being edited on the canvas. */
export interface Editing {
  id: string;
  /** `name`, `text` for a note or a frame, or the key of an attribute. */
  key: string;
  /** What was typed to begin the edit. It replaces the old text. */
  typed?: string;
}

/** A node that has just been placed, which typing names. */
export interface Unnamed {
  id: string;
  /** A first letter that is a tool's key has picked that tool for now. `tool` is the one to go back to. */
  held?: { letter: string; tool: Tool };
}

export interface EditorState {
  tool: Tool;
  grid: boolean;
  snapping: boolean;
  /** The user's choice. Until there is one, `needsMinimap` decides. */
  minimap?: boolean;
  /** The net is too large to be read whole, and a part of it is out of view. */
  needsMinimap?: boolean;
  preview?: GesturePreview;
  /** Where the pointer is, in the drawing's coordinates, and what is under it. */
  pointer?: Point;
  hit?: Hit;
  /** Where the context menu was opened, until the canvas has the focus again. */
  menuPoint?: Point;
  editing?: Editing;
  unnamed?: Unnamed;
  /** The search box is open: to go to an element, or to draw an arc to one. */
  finder?: 'find' | 'arc' | 'inhibitor';
}

export const useEditorStore = create<EditorState>(() => ({
  tool: 'select',
  grid: readPreference('editor.grid', true),
  snapping: readPreference('editor.snapping', true),
}));

export const { getState: getEditor, setState: setEditor } = useEditorStore;

export function toggleSetting(name: 'grid' | 'snapping'): void {
  setEditor({ [name]: !getEditor()[name] });
  writePreference(`editor.${name}`, getEditor()[name]);
}

export const hasMinimap = ({ minimap, needsMinimap }: EditorState): boolean => minimap ?? needsMinimap ?? false;

/** What commands may ask of the canvas while it is on the screen. */
export interface CanvasControls {
  /** Shows these elements, or the whole net, as large as fits. */
  fit: (ids?: readonly string[]) => void;
  /** Pans only as far as it must to show these elements. */
  bringIntoView: (ids: readonly string[]) => void;
  /** In pixels of the screen. */
  panBy: (by: Point) => void;
  zoomTo: (zoom: (present: number) => number) => void;
  /** The middle of the view, in the drawing's coordinates. */
  centre: () => Point;
  focus: () => void;
  hasFocus: () => boolean;
}

export const camera: { current?: CanvasControls } = {};

/** Selects elements, and pans to show the `newest` of them. */
export function selectAndShow(ids: readonly string[], newest = ids): void {
  select(ids);
  camera.current?.bringIntoView(newest);
}

/** Where a command puts something new: at the menu or the pointer, or else in the middle of the view. */
export function insertionPoint(): Point {
  const { menuPoint, pointer } = getEditor();
  return menuPoint ?? pointer ?? camera.current?.centre() ?? { x: 0, y: 0 };
}

onModelOpened(() =>
  setEditor({ tool: 'select', editing: undefined, unnamed: undefined, finder: undefined, hit: undefined }),
);

useWorkspaceStore.subscribe(({ selection, view }) => {
  const { editing, unnamed } = getEditor();
  if (editing && (view !== 'drawing' || !selection.includes(editing.id))) setEditor({ editing: undefined });
  if (unnamed && (view !== 'drawing' || selection.length !== 1 || selection[0] !== unnamed.id))
    setEditor({ unnamed: undefined });
});
