import { useEffect, useEffectEvent, type RefObject } from 'react';
import type { Viewport } from '@xyflow/react';
import { centreOf, distance, encloses, type Box } from '../../../model/geometry/plane.ts';
import type { Scene } from '../../../model/geometry/scene.ts';

export const MIN_ZOOM = 0.005;
export const MAX_ZOOM = 4;

/** A small net is not blown up beyond this to fill the view. */
const MAX_FIT_ZOOM = 1.25;

/** The viewport that shows `bounds` in the middle of `room`, which is in the view's pixels. */
export function viewportToFit(bounds: Box, room: Box, maxZoom = MAX_FIT_ZOOM, minZoom = MIN_ZOOM): Viewport {
  const fitting = Math.min(room.width / bounds.width, room.height / bounds.height, maxZoom);
  const zoom = bounds.width === 0 && bounds.height === 0 ? 1 : Math.max(minZoom, fitting);
  const [from, to] = [centreOf(bounds), centreOf(room)];
  return { x: Math.round(to.x - from.x * zoom), y: Math.round(to.y - from.y * zoom), zoom };
}

/** Below this zoom, names are hard to read. */
const LEAST_READABLE_ZOOM = 0.62;
const READABLE_ZOOM = 0.8;

/** A net of so few nodes is better seen whole, down to this zoom, as it is on a phone. */
const SMALL_NET = { nodes: 16, zoom: 0.35 };

export function isReadableWhole({ nodes }: Scene, bounds: Box, room: Box): boolean {
  return viewportToFit(bounds, room).zoom >= (nodes.size <= SMALL_NET.nodes ? SMALL_NET.zoom : LEAST_READABLE_ZOOM);
}

/** A readable view of a large net, from the node nearest to its top left corner. */
export function viewportToRead({ nodes }: Scene, bounds: Box, room: Box): Viewport {
  // If its width or its height can be seen whole, it need be scrolled only one way.
  const oneWay = Math.max(room.width / bounds.width, room.height / bounds.height);
  const zoom = oneWay >= LEAST_READABLE_ZOOM ? Math.min(oneWay, READABLE_ZOOM) : READABLE_ZOOM;
  const centres = [...nodes.values()].map(({ outline }) => outline.centre);
  const first = centres.reduce((a, b) => (distance(b, bounds) < distance(a, bounds) ? b : a), centres[0] ?? bounds);
  const offset = (axis: 'x' | 'y', size: 'width' | 'height'): number => {
    const spare = bounds[size] * zoom - room[size];
    const wanted = (first[axis] - bounds[axis]) * zoom - room[size] / 2;
    const scrolled = spare <= 0 ? spare / 2 : Math.max(0, Math.min(spare, wanted));
    return Math.round(room[axis] - bounds[axis] * zoom - scrolled);
  };
  return { x: offset('x', 'width'), y: offset('y', 'height'), zoom };
}

/** A box of the drawing, in the view's pixels. */
export function onScreen({ x, y, width, height }: Box, view: Viewport): Box {
  return { x: view.x + x * view.zoom, y: view.y + y * view.zoom, width: width * view.zoom, height: height * view.zoom };
}

export const showsAll = (bounds: Box, view: Viewport, room: Box): boolean => encloses(room, onScreen(bounds, view));

/** Where an element lies in another. */
export function boxWithin(element: Element, frame: Element): Box {
  const [{ x, y, width, height }, origin] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
  return { x: x - origin.x, y: y - origin.y, width, height };
}

/** Calls back once the element has a size, and whenever that changes. */
export function useResize(element: RefObject<HTMLElement | null>, onResize: () => void): void {
  const notify = useEffectEvent(onResize);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => contentRect.width > 0 && notify());
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
}
