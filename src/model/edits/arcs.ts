import { isSameIndex } from '../arc-index.ts';
import type { Point } from '../drawing-schema.ts';
import { between, distance, distanceToLine } from '../geometry/plane.ts';
import { arcSchema, type Arc, type Submodel } from '../schema.ts';
import { commonSubnet } from '../subnets.ts';
import { byId, endsOf, freshId, pick, plain } from './elements.ts';
import { inscribe } from './inscriptions.ts';
import { holdersIn, putInSubnet } from './membership.ts';
import { addPlace, addTransition } from './nodes.ts';

type Connection = Pick<Arc, 'kind' | 'place' | 'transition' | 'impulse' | 'index'>;

/** The arc that already does this job, if there is one. */
function findDuplicate(model: Submodel, connection: Connection, except?: string): Arc | undefined {
  const fluid = byId(model.places, connection.place)?.fluid && connection.kind !== 'inhibitor';
  return plain(model.arcs).find(
    ({ id, kind, place, transition, impulse, index }) =>
      id !== except &&
      kind === connection.kind &&
      place === connection.place &&
      transition === connection.transition &&
      isSameIndex(index, connection.index) &&
      (!fluid || impulse === connection.impulse),
  );
}

export function positionOf(model: Submodel, id: string): Point | undefined {
  return (byId(model.places, id) ?? byId(model.transitions, id))?.position;
}

/** A bar lies across the way that its arc comes. */
function rotationAcross(from: Point, to: Point): number {
  return Math.abs(to.y - from.y) > Math.abs(to.x - from.x) ? 90 : 0;
}

function join(draft: Submodel, from: string, to: string, inhibitor: boolean): string {
  const fromPlace = byId(draft.places, from) !== undefined;
  const [place, transition] = fromPlace ? [from, to] : [to, from];
  const kind = inhibitor ? 'inhibitor' : fromPlace ? 'input' : 'output';
  const impulse =
    !inhibitor && byId(draft.places, place)!.fluid && byId(draft.transitions, transition)!.law === 'immediate';
  const connection: Connection = { kind, place, transition, impulse };
  const existing = findDuplicate(draft, connection);
  if (existing) return existing.id;
  const id = freshId(draft);
  const arc = arcSchema.parse({ id, ...connection });
  inscribe(draft, arc);
  draft.arcs.push(arc);
  return id;
}

/** Adds the node that can follow `from` in the same subnet, and the arc to it. Returns the new node's id. */
export function extend(draft: Submodel, from: string, position: Point, inhibitor = false): string | undefined {
  const start = positionOf(draft, from);
  if (!start) return undefined;
  const next = byId(draft.places, from)
    ? addTransition(draft, position, 'exponential', rotationAcross(start, position))
    : addPlace(draft, position);
  putInSubnet(draft, [next], holdersIn(draft).get(from));
  join(draft, from, next, inhibitor);
  return next;
}

/**
 * Draws an arc and returns its id, or that of the same arc if it is there already. Two nodes of one kind cannot be
 * joined, so they get a node of the other kind between them, and the result is its id.
 */
export function connect(draft: Submodel, from: string, to: string, inhibitor = false): string | undefined {
  const [start, end] = [positionOf(draft, from), positionOf(draft, to)];
  if (!start || !end || from === to) return undefined;
  const [fromPlace, toPlace] = [from, to].map((id) => byId(draft.places, id) !== undefined);
  if (fromPlace !== toPlace) return join(draft, from, to, inhibitor);
  const spot = freeSpot(draft, between(start, end), rotationAcross(start, end) === 0 ? 'y' : 'x');
  const middle = extend(draft, from, spot, inhibitor && fromPlace)!;
  const holders = holdersIn(draft);
  putInSubnet(draft, [middle], commonSubnet(draft, holders.get(from), holders.get(to)));
  join(draft, middle, to, inhibitor && !fromPlace);
  return middle;
}

const SPACING = 80;

/** The nearest spot to `wanted`, along an axis, that no node occupies. */
export function freeSpot(draft: Submodel, wanted: Point, axis: keyof Point = 'y'): Point {
  const { places, transitions } = plain(draft);
  const nodes = [...places, ...transitions];
  for (let step = 0; step <= 2 * nodes.length; step++) {
    const spot = { ...wanted, [axis]: wanted[axis] + Math.ceil(step / 2) * (step % 2 ? SPACING : -SPACING) };
    if (nodes.every(({ position }) => distance(position, spot) > SPACING / 2)) return spot;
  }
  return wanted;
}

/** Changes what an arc joins, or its kind. It is refused, with false, if that would repeat another arc. */
export function alterArc(draft: Submodel, id: string, change: Partial<Connection>): boolean {
  const arc = byId(draft.arcs, id);
  if (!arc) return false;
  const connection = { ...plain(arc), ...change };
  const place = byId(draft.places, connection.place);
  if (!place || !byId(draft.transitions, connection.transition) || findDuplicate(draft, connection, id)) return false;
  if ((arc.kind === 'output') !== (connection.kind === 'output')) arc.points.reverse();
  const former = plain(byId(draft.places, arc.place));
  Object.assign(arc, change);
  if (former?.id !== place.id) inscribe(draft, arc, former);
  return true;
}

/** Adds an arc like another, to the copy that `index` gives. Returns its id, or that of the same arc if it is there already. */
export function addArcToCopy(draft: Submodel, id: string, index: string): string | undefined {
  const like = byId(plain(draft.arcs), id);
  if (!like) return undefined;
  const { labelOffset: _, ...arc } = { ...like, id: freshId(draft), index, points: [] };
  const existing = findDuplicate(draft, arc);
  if (!existing) draft.arcs.push(arc);
  return (existing ?? arc).id;
}

/** Moves the end of an arc to another node of the same kind. */
export function reconnect(draft: Submodel, id: string, node: string): boolean {
  return alterArc(draft, id, byId(draft.places, node) ? { place: node } : { transition: node });
}

/** Inhibitor arcs have one direction only, and stay. A pair of opposite arcs can be reversed together. */
export function reverseArcs(draft: Submodel, ids: readonly string[]): void {
  const flipped = ({ kind }: Arc): Arc['kind'] => (kind === 'input' ? 'output' : 'input');
  const chosen = new Set(ids);
  const arcs = pick(draft.arcs, (arc) => {
    if (!chosen.has(arc.id) || arc.kind === 'inhibitor') return false;
    const opposite = findDuplicate(draft, { ...arc, kind: flipped(arc) });
    return !opposite || chosen.has(opposite.id);
  });
  for (const arc of arcs) {
    arc.kind = flipped(arc);
    arc.points.reverse();
  }
}

/** Adds a bend point to the stretch of an arc that is nearest to it. Returns its index. */
export function addBend(draft: Submodel, id: string, point: Point): number | undefined {
  const arc = byId(draft.arcs, id);
  const [tail, head] = arc ? endsOf(arc).map((end) => positionOf(draft, end)) : [];
  if (!arc || !tail || !head) return undefined;
  const corners = [tail, ...arc.points, head];
  const gaps = corners.slice(1).map((corner, i) => distanceToLine(point, corners[i], corner));
  const index = gaps.indexOf(Math.min(...gaps));
  arc.points.splice(index, 0, { ...point });
  return index;
}

export function straightenArcs(draft: Submodel, ids: readonly string[]): void {
  for (const arc of pick(draft.arcs, ({ id, points }) => points.length > 0 && ids.includes(id))) arc.points = [];
}
