// A node has to remember the part of each place invariant that lies above it. Once no two vectors of a basis start or
// end at the same level, those that span a level are independent there, and so they estimate its width.
// Source: the footprint form and the i-Rank metric, in GreatSPN's irank.h.
import type { Vector } from '../../structure/farkas.ts';

/** Only the pattern of zeros matters, so the arithmetic is modulo a prime whose square is an exact number. */
const PRIME = 67_108_859;
const MOST_ENTRIES_COMBINED = 1e6;

/** By position. */
type Row = Map<number, number>;

/** The positions in each vector of a basis in footprint form, or as near to it as the limit on work allows. */
export function footprints(basis: Vector[], positions: Int32Array): number[][] {
  const residue = (weight: bigint): number => (Number(weight % BigInt(PRIME)) + PRIME) % PRIME;
  let rows = basis.map((vector): Row => new Map([...vector].map(([p, weight]) => [positions[p], residue(weight)])));
  let workLeft = MOST_ENTRIES_COMBINED;
  const endOf = (row: Row, pick: typeof Math.min): number => [...row.keys()].reduce((a, b) => pick(a, b));
  for (const [near, far] of [
    [Math.min, Math.max],
    [Math.max, Math.min],
  ]) {
    // The shorter of two rows that share an end is the pivot, so the other's far end stays where it is.
    const sign = far(1, -1);
    const pivots = new Map<number, Row>();
    const sorted = rows.map((row) => ({ row, key: sign * endOf(row, far) })).sort((a, b) => a.key - b.key);
    rows = sorted.flatMap(({ row }) => {
      while (row.size > 0) {
        const end = endOf(row, near);
        const pivot = pivots.get(end);
        if (!pivot) pivots.set(end, row);
        if (!pivot || (workLeft -= row.size + pivot.size) < 0) return [row];
        cancel(row, pivot, end);
      }
      return [];
    });
  }
  return rows.map((row) => [...row.keys()].sort((a, b) => a - b));
}

function cancel(row: Row, pivot: Row, at: number): void {
  const [scale, times] = [pivot.get(at)!, PRIME - row.get(at)!];
  if (scale !== 1) for (const [position, value] of row) row.set(position, (value * scale) % PRIME);
  for (const [position, value] of pivot) {
    const sum = ((row.get(position) ?? 0) + value * times) % PRIME;
    if (sum === 0) row.delete(position);
    else row.set(position, sum);
  }
}
