import type { Point } from '../../model/drawing-schema.ts';
import { boxAround, lengthInside } from '../../model/geometry/plane.ts';

/** The box around a node's centre that arcs keep out of: its own, and room for a label above or below. */
const KEEP_OUT = { width: 56, height: 80 };

/** Gives a function that drops the bend points which an arc does not need in order to clear the other nodes. */
export function straighten(centres: ReadonlyMap<string, Point>): (from: string, bends: Point[], to: string) => Point[] {
  const boxes = [...centres].map(([id, centre]) => ({ id, box: boxAround(centre, KEEP_OUT.width, KEEP_OUT.height) }));
  return (from, bends, to) => {
    const path = [centres.get(from)!, ...bends, centres.get(to)!];
    const isClear = (a: Point, b: Point): boolean =>
      boxes.every(({ id, box }) => id === from || id === to || lengthInside(box, a, b) === 0);
    const kept: Point[] = [];
    for (let at = 0; at < path.length - 1; kept.push(path[at])) {
      let next = path.length - 1;
      while (next > at + 1 && !isClear(path[at], path[next])) next--;
      at = next;
    }
    return kept.slice(0, -1);
  };
}
