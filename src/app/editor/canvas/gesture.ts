import { produce } from 'immer';
import type { Point } from '../../../model/drawing-schema.ts';
import { snap } from '../../../model/edits/arrange.ts';
import { attract, type Alignment } from '../../../model/geometry/guides.ts';
import type { Model } from '../../../model/schema.ts';
import { change, getModel } from '../../stores/document-store.ts';
import { select } from '../../stores/workspace-store.ts';
import { getEditor, setEditor, type GesturePreview } from '../editor-store.ts';
import { sceneOf } from '../scene-cache.ts';

export interface Pointer {
  /** In the drawing's coordinates. */
  at: Point;
  zoom: number;
  shift: boolean;
  alt: boolean;
  /** Ctrl or Command. */
  mod: boolean;
}

/** What one press of the mouse does. Either ending may return a gesture that goes on until the next click. */
export interface Gesture {
  drag: (pointer: Pointer) => GesturePreview;
  drop: (pointer: Pointer) => Gesture | void;
  /** The button came up where it went down. */
  click?: (pointer: Pointer) => Gesture | void;
}

/** The edit that releasing the pointer now would make. Its recipe may return the new selection. */
export interface PendingEdit extends Pick<GesturePreview, 'hint' | 'guides' | 'line'> {
  label: string;
  recipe: (draft: Model) => readonly string[] | undefined | void;
}

export function previewOf({ recipe, hint, guides, line }: PendingEdit): GesturePreview {
  let selection: GesturePreview['selection'];
  const model = produce(getModel(), (draft) => void (selection = recipe(draft) ?? undefined));
  return { hint, guides, line, model, selection };
}

export function commitEdit({ label, recipe }: PendingEdit): void {
  const before = sceneOf(getModel());
  const selection = change(label, recipe);
  if (!selection) return;
  select(selection);
  const [id] = selection;
  if (selection.length === 1 && !before.nodes.has(id) && sceneOf(getModel()).nodes.has(id))
    setEditor({ unnamed: { id } });
}

/** A gesture that shows its edit during the drag, and makes it once, at the end. */
export function editGesture(editAt: (pointer: Pointer) => PendingEdit): Gesture {
  return { drag: (pointer) => previewOf(editAt(pointer)), drop: (pointer) => commitEdit(editAt(pointer)) };
}

const GUIDE_DISTANCE = 6;

/** Snaps to the grid, or into line with one of `others`. Holding Ctrl inverts the snapping setting. */
export function snapped(point: Point, { zoom, mod }: Pointer, others: readonly Point[] = []): Alignment {
  if (getEditor().snapping === mod) return { point: snap(point, 1), guides: [] };
  return attract(point, others, GUIDE_DISTANCE / zoom, snap(point));
}

/** The centres of the nodes that show, other than those given. */
export function nodeCentres(ids: readonly string[] = []): Point[] {
  const { places, transitions } = getModel();
  const skipped = new Set([...ids, ...sceneOf(getModel()).hidden.keys()]);
  return [...places, ...transitions].filter(({ id }) => !skipped.has(id)).map(({ position }) => position);
}
