import type { GraphLayout } from '../../../debugger/layout.ts';
import type { Point } from '../../../model/drawing-schema.ts';

/** A point of the graph is shown at `point * zoom + (x, y)`. */
export interface Camera extends Point {
  zoom: number;
}

export interface Size {
  width: number;
  height: number;
}

const MARGIN = 14;
const ZOOMS = { least: 0.05, legible: 0.72, fitted: 1.15, most: 3 };

export function fitAll({ box }: GraphLayout, { width, height }: Size): Camera {
  const fitting = Math.min(
    (width - 2 * MARGIN) / (box.right - box.left),
    (height - 2 * MARGIN) / (box.bottom - box.top),
  );
  const zoom = Math.max(ZOOMS.least, Math.min(ZOOMS.fitted, fitting));
  return { zoom, x: (width - (box.left + box.right) * zoom) / 2, y: (height - (box.top + box.bottom) * zoom) / 2 };
}

export function fitsLegibly(layout: GraphLayout, size: Size): boolean {
  return fitAll(layout, size).zoom >= ZOOMS.legible;
}

/** Shows the whole layout if it is legible at that zoom, and otherwise the part around the focus, mostly to its right. */
export function frame(
  layout: GraphLayout,
  focus: Point,
  size: Size,
  zoom = Math.max(ZOOMS.legible, fitAll(layout, size).zoom),
): Camera {
  const along = (low: number, high: number, at: number, extent: number, share: number): number => {
    const [least, most] = [extent - MARGIN - high * zoom, MARGIN - low * zoom];
    return least >= most ? (least + most) / 2 : Math.max(least, Math.min(most, extent * share - at * zoom));
  };
  const { left, right, top, bottom } = layout.box;
  return { zoom, x: along(left, right, focus.x, size.width, 0.3), y: along(top, bottom, focus.y, size.height, 0.5) };
}

/** The least move that brings a point into view, with `room` at each side of it. */
export function reveal(camera: Camera, point: Point, room: Point, { width, height }: Size): Camera {
  const along = (offset: number, at: number, half: number, extent: number): number =>
    Math.max(MARGIN - (at - half) * camera.zoom, Math.min(extent - MARGIN - (at + half) * camera.zoom, offset));
  return { ...camera, x: along(camera.x, point.x, room.x, width), y: along(camera.y, point.y, room.y, height) };
}

export function zoomAbout({ x, y, zoom }: Camera, pivot: Point, factor: number): Camera {
  const next = Math.max(ZOOMS.least, Math.min(ZOOMS.most, zoom * factor));
  return { zoom: next, x: pivot.x - ((pivot.x - x) * next) / zoom, y: pivot.y - ((pivot.y - y) * next) / zoom };
}

export function between(from: Camera, to: Camera, share: number): Camera {
  const mix = (key: keyof Camera): number => from[key] + (to[key] - from[key]) * share;
  return { x: mix('x'), y: mix('y'), zoom: mix('zoom') };
}
