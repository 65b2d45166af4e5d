import type { Annotation, Point } from '../drawing-schema.ts';
import { annotationBox, annotationTextBox } from './annotations.ts';
import type { CaptionField } from './captions.ts';
import { pointAlong } from './curve.ts';
import type { Label } from './labels.ts';
import { TIMED_THICKNESS, isInside, type Outline } from './outline.ts';
import {
  centreOf,
  cornersOf,
  distance,
  distanceToLine,
  encloses,
  grow,
  overlapArea,
  subtract,
  type Box,
} from './plane.ts';
import { isInRegion, sidesOf } from './region.ts';
import type { Scene, SceneArc, SceneNode } from './scene.ts';
import type { SceneSubnet, TitlePart } from './subnet-frames.ts';
import { LEADING } from './text.ts';

/** A point of a selected element that can be dragged. */
export type Handle = { id: string; at: Point } & (
  { part: 'bend'; index: number } | { part: 'end'; node: string } | { part: 'corner'; opposite: Point }
);

/** The `rim` is a band around a node, from which arcs are drawn. */
export type Hit =
  | Handle
  | { part: 'body' | 'rim' | 'arc' | 'annotation'; id: string }
  | { part: 'subnet' | 'collapsed'; id: string; field?: TitlePart['field'] }
  | { part: 'label'; id: string; field: CaptionField };

export const RIM_WIDTH = 10;

/** As it is drawn, in pixels of the screen. */
export const HANDLE_RADIUS = 4;

/** How near the pointer must be to a line or a handle, in pixels of the screen. */
const REACH = 6;

/** Below this zoom a rim is too thin to aim at, and counts as the node. */
const LEAST_RIM_ZOOM = 0.35;

/** A thin bar is as easy to grab as a box. */
export function bodyMargin(outline: Outline): number {
  return outline.kind === 'bar' ? Math.max(0, (TIMED_THICKNESS - 2 - outline.thickness) / 2) : 0;
}

/** The topmost node whose body is within `margin` of the point. */
export function nodeAt(scene: Scene, point: Point, margin: number): SceneNode | undefined {
  let found: SceneNode | undefined;
  for (const node of scene.nodes.values()) {
    if (Math.abs(node.outline.centre.x - point.x) > node.box.width + margin + RIM_WIDTH) continue;
    if (isInside(node.outline, point, bodyMargin(node.outline) + margin)) found = node;
  }
  return found;
}

/** The rectangle of a note, a frame or an open subnet. */
export function resizableBox(scene: Scene, id: string): Box | undefined {
  const annotation = scene.annotations.find((each) => each.id === id);
  return annotation
    ? annotationBox(annotation)
    : scene.subnets.find((each) => each.id === id && !each.source.collapsed)?.box;
}

/** The innermost subnet at a point, other than those that are `skipped`. */
export function subnetAt(scene: Scene, point: Point, skipped?: ReadonlySet<string>): SceneSubnet | undefined {
  return scene.subnets.findLast(({ id, region }) => !skipped?.has(id) && isInRegion(region, point));
}

/** An arc to a collapsed subnet is drawn otherwise than it is stored, so its shape waits until that is open. */
export const canReshape = ({ hidden }: Scene, { tail, head }: SceneArc): boolean =>
  !hidden.has(tail.id) && !hidden.has(head.id);

/** An end's handle stands back from its node, beyond the rim, so that it takes no drag that is meant for the node. */
function endHandle(id: string, node: SceneNode, path: Point[]): Handle {
  const length = path.slice(1).reduce((sum, point, i) => sum + distance(path[i], point), 0);
  const back = bodyMargin(node.outline) + RIM_WIDTH + HANDLE_RADIUS;
  return { part: 'end', id, node: node.id, at: pointAlong(path, Math.min(back / length, 0.4)).point };
}

/** Only an element that is selected alone has handles. */
export function handlesOf(scene: Scene, selection: readonly string[]): Handle[] {
  if (selection.length !== 1) return [];
  const [id] = selection;
  const arc = scene.arcs.get(id);
  if (arc && canReshape(scene, arc)) {
    const path = [...arc.trail, arc.tip];
    return [
      ...arc.source.points.map((at, index): Handle => ({ part: 'bend', id, at, index })),
      endHandle(id, arc.tail, path),
      endHandle(id, arc.head, path.toReversed()),
    ];
  }
  const box = resizableBox(scene, id);
  const corners = box ? cornersOf(box) : [];
  return corners.map((at, i) => ({ part: 'corner', id, at, opposite: corners[(i + 2) % 4] }));
}

function fieldAt({ lines, box }: Label, y: number): CaptionField {
  let bottom = box.y;
  return (lines.find(({ size }) => (bottom += size * LEADING) >= y) ?? lines.at(-1)!).field;
}

function arcAt(scene: Scene, point: Point, reach: number): SceneArc | undefined {
  let [nearest, least]: [SceneArc | undefined, number] = [undefined, reach];
  for (const arc of scene.arcs.values()) {
    for (let i = 1; i < arc.trail.length; i++) {
      const gap = distanceToLine(point, arc.trail[i - 1], arc.trail[i]);
      if (gap < least) [nearest, least] = [arc, gap];
    }
  }
  return nearest;
}

/** A frame is taken by its border or its title, so that what lies in it can still be boxed. */
function isOnAnnotation(annotation: Annotation, point: Point, reach: number): boolean {
  const box = annotationBox(annotation);
  if (!encloses(grow(box, reach), point)) return false;
  return (
    annotation.kind === 'note' ||
    !encloses(grow(box, -reach), point) ||
    encloses(grow(annotationTextBox(annotation), reach), point)
  );
}

/** An open subnet too is taken by its border or its title. */
function hitOnSubnet({ id, source, bounds, border, title }: SceneSubnet, point: Point, reach: number): Hit | undefined {
  const field = title.find(({ box }) => encloses(grow(box, 3), point))?.field;
  if (source.collapsed) return encloses(bounds, point) ? { part: 'collapsed', id } : undefined;
  const isOnBorder = sidesOf(border).some(([from, to]) => distanceToLine(point, from, to) <= reach);
  return field || isOnBorder ? { part: 'subnet', id, field } : undefined;
}

/** Nothing takes a node's body from it. While `joining` nodes, nothing takes its rim either, and there are no handles. */
export function hitTest(
  scene: Scene,
  point: Point,
  selection: readonly string[],
  zoom: number,
  joining = false,
): Hit | undefined {
  const reach = REACH / zoom;
  const body = nodeAt(scene, point, zoom < LEAST_RIM_ZOOM ? RIM_WIDTH : 0);
  if (body) return { part: 'body', id: body.id };
  const rim = nodeAt(scene, point, RIM_WIDTH);
  if (rim && joining) return { part: 'rim', id: rim.id };
  const handleReach = rim ? HANDLE_RADIUS / zoom : reach + 1;
  const handle = handlesOf(scene, joining ? [] : selection).find(({ at }) => distance(at, point) <= handleReach);
  if (handle) return handle;
  const label = [...scene.labels.values()].findLast(({ box }) => encloses(box, point));
  if (label) return { part: 'label', id: label.id, field: fieldAt(label, point.y) };
  if (rim) return { part: 'rim', id: rim.id };
  const arc = arcAt(scene, point, reach);
  if (arc) return { part: 'arc', id: arc.id };
  const annotation = scene.annotations.findLast((each) => isOnAnnotation(each, point, reach));
  if (annotation) return { part: 'annotation', id: annotation.id };
  return scene.subnets.map((subnet) => hitOnSubnet(subnet, point, reach)).findLast(Boolean);
}

/** Nodes and collapsed subnets that a box touches, the arcs between the nodes, and notes, frames and subnets that it holds. */
export function elementsIn(scene: Scene, box: Box): string[] {
  const nodes = new Set([...scene.nodes.values()].filter((node) => overlapArea(box, node.box) > 0));
  const arcs = [...scene.arcs.values()].filter(({ tail, head }) => nodes.has(tail) && nodes.has(head));
  const annotations = scene.annotations.filter((annotation) => encloses(box, annotationBox(annotation)));
  const subnets = scene.subnets.filter((each) =>
    each.source.collapsed ? overlapArea(box, each.box) > 0 : encloses(box, each.box),
  );
  return [...nodes, ...arcs, ...subnets, ...annotations].map(({ id }) => id);
}

/** The node or collapsed subnet that lies nearest in a direction, preferring those that are straight ahead. */
export function nodeTowards(scene: Scene, from: Point, heading: Point): { id: string } | undefined {
  let [best, least]: [{ id: string } | undefined, number] = [undefined, Infinity];
  for (const node of [...scene.nodes.values(), ...scene.subnets.filter(({ source }) => source.collapsed)]) {
    const { x: dx, y: dy } = subtract(centreOf('bounds' in node ? node.bounds : node.box), from);
    const ahead = dx * heading.x + dy * heading.y;
    const cost = ahead + 2.5 * Math.abs(dx * heading.y - dy * heading.x);
    if (ahead > 1 && cost < least) [best, least] = [node, cost];
  }
  return best;
}
