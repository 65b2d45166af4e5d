// Clocks that remember, in the long run. Each policy is reduced to a process whose clocks forget.

import { buildChain, type Chain } from '../chain.ts';
import { Role, Subprocesses, type Mrgp } from '../process.ts';
import { divideDualNumbers, zeroDual, type DualVector } from '../vectors.ts';
import type { DelayRule } from './delay-rule.ts';
import { repeatedDelays } from './repeated-delays.ts';
import { dualRates, StateElimination, weightOf, type Algebra, type Weights } from './state-elimination.ts';
import type { WorkBudget } from './work-budget.ts';

export interface Reduction {
  process: Mrgp;
  rules: DelayRule[];
  /** From its times and visits to those of the process that it was made from, but for a common factor. */
  restore(solution: DualVector): DualVector;
}

/** What a product of weights in maps costs, and a copy of a state, in multiplications. */
const [PRODUCT_COST, COPY_COST] = [100, 30_000];

const RATES: Algebra = {
  addProduct(into, left, right) {
    into[0] += left[0] * right[0];
    for (let k = 1; k < into.length; k++) into[k] += left[0] * right[k] + left[k] * right[0];
  },
  pivot(_, others) {
    const exit = Array.from(others[0], (_, k) => others.reduce((total, rate) => total + rate[k], 0));
    const one = exit.map((_, k) => Number(k === 0));
    return Float64Array.from(divideDualNumbers(one, exit));
  },
};

function chainsOf(weights: Weights, size: number, parts: number): { chain: Chain; derivatives: Chain[] } {
  const [chain, ...derivatives] = Array.from({ length: parts }, (_, k) =>
    buildChain(size, (add) => {
      for (const [from, row] of weights) for (const [to, rate] of row) if (rate[k] !== 0) add(from, to, rate[k]);
    }),
  );
  return { chain, derivatives };
}

/** PRS. A held clock does not age, so its states are eliminated as if they took no time, and get their time afterwards. */
export function withoutHeldStates(process: Mrgp, rules: DelayRule[], budget: WorkBudget): Reduction {
  const { role } = process.delays;
  if (!role.includes(Role.held) || !role.includes(Role.running)) return { process, rules, restore: (dual) => dual };
  const parts = 1 + process.derivatives.length;
  const all = Array.from(role.keys());
  const weights = dualRates(process);
  const held = all.filter((state) => role[state] === Role.held);
  const elimination = new StateElimination(weights, held, RATES, (products) => budget.spend(PRODUCT_COST * products));
  const kept = Uint32Array.from(all.filter((state) => role[state] !== Role.held));
  const censored = new Subprocesses({ ...chainsOf(weights, role.length, parts), delays: process.delays }).within(kept);
  const restore = (dual: DualVector): DualVector => {
    const values = all.map(() => new Float64Array(parts));
    kept.forEach((state, at) => values[state].set(dual.map((part) => part[at])));
    elimination.solve(values);
    return dual.map((_, k) => Float64Array.from(values, (value) => value[k]));
  };
  return { process: censored as Mrgp, rules, restore };
}

/** PRI. A clock that repeats a random time draws one of its rule's times, and is deterministic in a copy of its states. */
export function withoutRepeats(process: Mrgp, rules: DelayRule[], budget: WorkBudget): Reduction {
  const { role, delay, table } = process.delays;
  const repeated = repeatedDelays(process);
  if (repeated.size === 0) return { process, rules, restore: (dual) => dual };
  const parts = 1 + process.derivatives.length;
  const rates = dualRates(process);
  const after = (state: number, own: number): number | undefined =>
    [...rates.get(state)!.keys()].find((to) => role[to] === own);
  const draws = (state: number): boolean =>
    role[state] === Role.starting && repeated.has(delay[state]) && after(state, Role.running) !== undefined;

  const [newRules, newTable] = [[...rules], [...table]];
  /** By delay: the index of the rule for its first time. */
  const firstRule = new Map<number, number>();
  for (const index of repeated) {
    const { times } = rules[index];
    budget.spend(COPY_COST * parts * times[0].length * delay.filter((own) => own === index).length);
    firstRule.set(index, newRules.length);
    times[0].forEach((_, node) => {
      const chances = times.map((_, k) => Float64Array.of(Number(k === 0)));
      newRules.push({ times: times.map((part) => part.subarray(node, node + 1)), chances });
      newTable.push(table[index]);
    });
  }

  const copies: { state: number; node: number }[] = [];
  const numbers = new Map<number, number>();
  const copy = (state: number, node = -1): number => {
    const key = (node + 1) * role.length + state;
    if (!numbers.has(key)) numbers.set(key, copies.push({ state, node }) - 1);
    return numbers.get(key)!;
  };
  const weights: Weights = new Map();
  copy(role.findIndex((_, state) => draws(state)));
  for (let from = 0; from < copies.length; from++) {
    const { state, node } = copies[from];
    if (node < 0 && draws(state)) {
      const { times, chances } = rules[delay[state]];
      times[0].forEach((time, drawn) => {
        if (!(chances[0][drawn] > 0)) return;
        const to = copy(time > 0 ? state : after(after(state, Role.running)!, Role.expired)!, drawn);
        weightOf(weights, from, to, parts).set(chances.map((part) => part[drawn]));
      });
    } else
      for (const [to, rate] of rates.get(state)!) {
        const keepsTime = delay[to] === delay[state] && role[to] !== Role.starting;
        weightOf(weights, from, copy(to, keepsTime ? node : -1), parts).set(rate);
      }
  }

  const delays = {
    role: Uint8Array.from(copies, ({ state, node }) => {
      const isUndelayed = node < 0 ? draws(state) : rules[delay[state]].times[0][node] === 0;
      return isUndelayed ? Role.undelayed : role[state] === Role.repeating ? Role.starting : role[state];
    }),
    delay: Int32Array.from(copies, ({ state, node }) =>
      node < 0 ? delay[state] : firstRule.get(delay[state])! + node,
    ),
    table: newTable,
  };
  const restore = (dual: DualVector): DualVector => {
    const sums = zeroDual(role.length, parts);
    copies.forEach(({ state, node }, at) => {
      if (node < 0 || role[state] !== Role.starting) sums.forEach((part, k) => (part[state] += dual[k][at]));
    });
    return sums;
  };
  return { process: { ...chainsOf(weights, copies.length, parts), delays }, rules: newRules, restore };
}
