// The order of a forward sweep, by a rule of our own. In breadth-first order few arcs span half of a chain, so the two
// halves of a large one go side by side, a run of each at a time. The order depends on the chain alone: one thread
// gives the digits of two.

import { ARCS_WORTH_SHARING } from '../sweep-worker/client.ts';
import type { StateRange } from '../sweep-worker/protocol.ts';
import type { Chain } from '../chain.ts';

const PAIRS = 8;
/** A state costs a sweep about as much as this many arcs. */
const STATE_COST = 6;

/** One run, or two that no arc joins and that can therefore be swept at once. */
export type SweepStep = StateRange[];

export function scheduleSweep(chain: Chain): SweepStep[] {
  const whole: SweepStep[] = [[{ first: 0, end: chain.size }]];
  if (chain.source.length < ARCS_WORTH_SHARING) return whole;
  const runs = equalRuns(chain, 2 * PAIRS);
  const steps = runs.slice(0, PAIRS).flatMap((run, at): SweepStep[] => {
    const other = runs[at + PAIRS];
    return leadsInto(chain, run, other) || leadsInto(chain, other, run) ? [[run], [other]] : [[run, other]];
  });
  return steps.length < 1.5 * PAIRS ? steps : whole;
}

function equalRuns({ size, start }: Chain, count: number): StateRange[] {
  const share = (start[size] + STATE_COST * size) / count;
  let end = 0;
  return Array.from({ length: count }, (_, at) => {
    const first = end;
    while (end < size && start[end] + STATE_COST * end < (at + 1) * share) end++;
    return { first, end };
  });
}

function leadsInto({ start, source }: Chain, { first, end }: StateRange, to: StateRange): boolean {
  for (let arc = start[to.first], last = start[to.end]; arc < last; arc++)
    if (source[arc] >= first && source[arc] < end) return true;
  return false;
}
