import type { Point } from '../../model/drawing-schema.ts';

/** Pixels in one of GreatSPN's units, of which a place is two wide. */
export const UNIT = 20;

/** From a node's corner, which the file gives, to its centre. `type` is blank for a place. */
export function halfSize(type: string): Point {
  return { x: type === '' ? 1 : type === 'IMM' ? 0.15 : 0.45, y: 1 };
}
