// PRI over time. From the drawing of a time until it is forgotten, the clock is a deterministic one. So the renewal
// equations of those states are solved for each Gauss point of the firing time, and the mixture of the solutions is one
// kernel from the state that drew it. The construction is our own.

import { filterArcs } from '../chain.ts';
import { isInstant, Role, type Mrgp } from '../process.ts';
import { addScaled } from '../vectors.ts';
import { CELL_COST, RenewalEquations, type Kernel } from './renewal-equations.ts';
import { CELL, trimmed, type Mesh } from './time-cells.ts';
import type { WorkBudget } from './work-budget.ts';

/** One value of a firing time, and the kernels of a single attempt that takes so long. */
export interface Attempt {
  chance: number;
  kernels(): Kernel[];
}

/** The indices of the delays that repeat a random time. */
export const repeatedDelays = ({ delays: { role, delay } }: Mrgp): Set<number> =>
  new Set(delay.filter((_, state) => role[state] === Role.repeating));

/** The states of a delay that know its time. One that is never left need not. */
function statesKnowing({ chain, delays: { role, delay } }: Mrgp, index: number): number[] {
  const isLeft = (state: number): boolean => role[state] !== Role.exponential || chain.exitRate[state] > 0;
  return [...role.keys()].filter((state) => delay[state] === index && role[state] !== Role.starting && isLeft(state));
}

/** The process with those states left to the kernels, as running and expired ones are. */
export function withRepeatsInKernels(process: Mrgp): Mrgp {
  const role = process.delays.role.slice();
  for (const index of repeatedDelays(process))
    for (const state of statesKnowing(process, index))
      role[state] = isInstant(role[state]) ? Role.expired : Role.running;
  return { ...process, delays: { ...process.delays, role } };
}

export function mixAttempts(
  process: Mrgp,
  index: number,
  starts: number[],
  attempts: Attempt[],
  mesh: Mesh,
  budget: WorkBudget,
): Kernel[] {
  const { chain, delays } = process;
  const knowing = statesKnowing(process, index);
  const members = [...starts, ...knowing];
  const untilForgotten = filterArcs(chain, (_, to) => delays.role[to] !== Role.starting);
  const own = { ...process, chain: { ...untilForgotten, exitRate: chain.exitRate } };
  const zeros = (): Float64Array => new Float64Array((mesh.cells + 1) * CELL);
  budget.spend(attempts.length * starts.length * members.length * mesh.cells * CELL_COST);
  const mixed = starts.map(() => knowing.map(zeros));
  for (const { chance, kernels } of attempts) {
    const equations = new RenewalEquations(own, members, kernels(), mesh, budget);
    starts.forEach((start, at) => {
      const series: Float64Array[] = [];
      for (const state of members) series[state] = zeros().fill(Number(state === start), 0, 1);
      equations.solve(series);
      knowing.forEach((state, to) => addScaled(mixed[at][to], series[state], chance));
    });
  }
  return starts.flatMap((from, at) =>
    knowing.map((to, own) => ({ from, to, ...trimmed(mixed[at][own].subarray(0, mesh.cells * CELL)) })),
  );
}
