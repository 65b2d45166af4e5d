// The subordinated CTMC of an MRGP: what happens from the start of a delay until it expires or is interrupted.

import { forEachArc, reverse, type Chain } from '../chain.ts';
import { Role, Subprocesses, withArcs, type Mrgp, type Process } from '../process.ts';
import { EXACT, type SolverContext } from '../solver-context.ts';
import { TransientSolver } from '../transient/transient-solver.ts';
import { sameEntries, type DualVector } from '../vectors.ts';
import type { Pace } from './panels.ts';

/** The part of the chain on some states, numbered as they are listed. */
export interface ChainPart {
  states: Uint32Array;
  process: Process;
  /** Its one transient solver, begun again. */
  solverFrom(initial: DualVector): TransientSolver;
}

export class SubordinatedChain {
  /** The arcs that can be taken while a delay runs, by rows. Every state that is not running absorbs. */
  readonly rows: Chain;
  /** By state: the running state that follows a starting one, and the expired state that follows a running one. */
  readonly next: Uint32Array;
  /** The starting states, by the index of their delay. */
  readonly starts = new Map<number, number[]>();
  /** By the index of a delay. */
  readonly paces: Pace[];
  private readonly role: Uint8Array;
  private readonly context: SolverContext;
  private readonly subprocesses: Subprocesses[];
  private readonly seen: Uint8Array;
  private lastPart?: ChainPart;

  constructor({ chain, derivatives, delays }: Mrgp, context: SolverContext) {
    const { role, delay, table } = delays;
    this.role = role;
    this.context = { ...context, settings: { ...context.settings, transientMethod: 'auto' }, onProgress: undefined };
    const isDuring = (from: number, to: number): boolean => role[from] === Role.running && role[to] !== Role.expired;
    const during = withArcs({ chain, derivatives }, isDuring);
    this.subprocesses = [{ chain: during.chain, derivatives: [] }, during].map((process) => new Subprocesses(process));
    this.rows = reverse(during.chain);
    this.seen = new Uint8Array(chain.size);
    this.next = new Uint32Array(chain.size);
    forEachArc(chain, (from, to) => {
      if (role[from] === Role.starting || role[from] === Role.repeating || role[to] === Role.expired)
        this.next[from] = to;
    });
    this.paces = table.map(() => ({ rate: 0, states: 0 }));
    role.forEach((own, state) => {
      const index = delay[state];
      if (own === Role.starting && !this.starts.get(index)?.push(state)) this.starts.set(index, [state]);
      if (own !== Role.running) return;
      this.paces[index].rate = Math.max(this.paces[index].rate, 1.02 * during.chain.exitRate[state]);
      this.paces[index].states++;
    });
    this.paces.forEach((pace, index) => (pace.rate ||= 1 / table[index].time.tailQuantile(1e-9) || 1));
  }

  /** The state that a delay ends in, if it is over in this one. */
  ending(state: number): number {
    return this.role[state] === Role.running ? this.next[state] : state;
  }

  /** The states that delays from these starting states can reach within so many arcs, in order. */
  reached(starts: number[], depth = Infinity): Uint32Array {
    const { rows, seen } = this;
    const found: number[] = [];
    const visit = (state: number): void => {
      if (!seen[state]) found.push(state);
      seen[state] = 1;
    };
    for (const state of starts) visit(this.next[state]);
    for (let at = 0; depth > 0 && at < found.length; depth--)
      for (const end = found.length; at < end; at++)
        for (let arc = rows.start[found[at]]; arc < rows.start[found[at] + 1]; arc++) visit(rows.source[arc]);
    for (const state of found) seen[state] = 0;
    return Uint32Array.from(found).sort();
  }

  part(states: Uint32Array, withDerivatives: boolean): ChainPart {
    const { lastPart, context } = this;
    if (!withDerivatives && lastPart && sameEntries(lastPart.states, states)) return lastPart;
    const process = this.subprocesses[Number(withDerivatives)].within(states);
    let solver: TransientSolver | undefined;
    const solverFrom = (dual: DualVector): TransientSolver => {
      solver?.restart({ dual, evidence: EXACT });
      return (solver ??= new TransientSolver(process, { dual, evidence: EXACT }, context));
    };
    const part = { states, process, solverFrom };
    return withDerivatives ? part : (this.lastPart = part);
  }
}
