import { buildChain, forEachArc, inflow, passCost, reverse, type Chain } from '../chain.ts';
import { Cutter, Role, withArcs, type Process } from '../process.ts';
import { EXACT, type Solving } from '../solving.ts';
import type { Rounds } from '../steady/accelerated.ts';
import { Trajectory } from '../transient/trajectory.ts';
import { uniformRate } from '../transient/uniformization.ts';
import { NEGLIGIBLE } from '../vectors.ts';
import type { ClockedProcess, Passages } from './passage.ts';

const MOST_ARCS = 2e7;
const SWEEPS_A_ROUND = 3;

/**
 * The chain embedded at the instants when no delay is under way, on the states that are not running. A starting state
 * leads, at rates that sum to 1, to wherever its passage ends.
 */
export class Embedding {
  /** By its own number, each state of the process; and the other way round, with -1 for a running state. */
  readonly states: Uint32Array;
  private readonly place: Int32Array;
  /** The arcs that are not passages, by the process's numbers. */
  readonly ordinary: Process;
  private readonly process: ClockedProcess;
  private readonly passages: Passages;

  constructor(process: ClockedProcess, passages: Passages) {
    const { role } = process.clocks;
    this.process = process;
    this.passages = passages;
    this.states = Uint32Array.from(role.keys()).filter((state) => role[state] !== Role.running);
    this.place = new Int32Array(role.length).fill(-1);
    this.states.forEach((state, at) => (this.place[state] = at));
    this.ordinary = withArcs(process, (from) => role[from] === Role.exponential || role[from] === Role.expired);
  }

  narrow(whole: Float64Array): Float64Array {
    return Float64Array.from(this.states, (state) => whole[state]);
  }

  widen(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.place.length);
    this.states.forEach((state, at) => (whole[state] = part[at]));
    return whole;
  }

  /** The chain itself, by a transient solution from each starting state. Undefined if that would cost too much. */
  toChain(solving: Solving, allowedCost: number): Chain | undefined {
    const { place, passages } = this;
    const { role } = this.process.clocks;
    const during = { chain: passages.during.chain, slopes: [] };
    const [rows, cutter, rate] = [reverse(during.chain), new Cutter(during), uniformRate(during)];
    const seenFrom = new Int32Array(role.length).fill(-1);
    const starts = [...passages.byDelay].flatMap(([delay, states]) => states.map((state) => ({ state, delay })));
    let [cost, arcs] = [0, 0];
    const reaches = [];
    for (const { state, delay } of starts) {
      const jumps = jumpsUntilUnderflow(rate * delay);
      const reached = within(rows, passages.next[state], jumps, seenFrom);
      cost += (reached.length / role.length) * passCost(rows) * Math.min(jumps, 10_000);
      if (cost > allowedCost || (arcs += reached.length) > MOST_ARCS) return undefined;
      reaches.push(reached);
    }
    const ends = reaches.map((reached, at) => {
      const from = { jet: [new Float64Array(reached.length).fill(1, 0, 1)], evidence: EXACT };
      solving.onProgress?.({ stage: 'Solving', detail: 'deterministic delays', fraction: at / starts.length });
      const quiet = { ...solving, onProgress: undefined };
      return { reached, chances: new Trajectory(cutter.within(reached), from, quiet).at(starts[at].delay).point[0] };
    });
    return buildChain(this.states.length, (add) => {
      forEachArc(this.ordinary.chain, (from, to, value) => add(place[from], place[to], value));
      ends.forEach(({ reached, chances }, at) =>
        reached.forEach((state, k) => {
          const end = role[state] === Role.running ? passages.next[state] : state;
          if (chances[k] > NEGLIGIBLE) add(place[starts[at].state], place[end], chances[k]);
        }),
      );
    });
  }

  /** An iteration that needs no matrix: each round follows all passages at once, and then sweeps the other arcs. */
  toRounds(): Rounds {
    const { states, passages } = this;
    const { chain } = this.ordinary;
    const { exitRate } = this.process.chain;
    const round = (vector: Float64Array, ends: Float64Array, source?: Float64Array): void => {
      const whole = this.widen(vector);
      for (let sweep = 0; sweep < SWEEPS_A_ROUND; sweep++)
        states.forEach((state, at) => {
          whole[state] = (ends[state] + inflow(chain, whole, state) + (source?.[at] ?? 0)) / exitRate[state];
        });
      // Keeping a little of the old vector stops a periodic chain from oscillating.
      states.forEach((state, at) => (vector[at] += 0.9 * (whole[state] - vector[at])));
    };
    const follow = (visits: Float64Array): Float64Array => passages.follow([this.widen(visits)]).jet[0];
    // A transient solution needs weights of one sign.
    const followSigned = (visits: Float64Array): Float64Array => {
      const [gains, losses] = [1, -1].map((sign) => follow(visits.map((value) => Math.max(0, sign * value))));
      return gains.map((gain, state) => gain - losses[state]);
    };
    return {
      improve: (distribution) => round(distribution, follow(distribution)),
      responder: (source) => (response) => round(response, followSigned(response), source.high),
    };
  }
}

/** A number of Poisson events whose chance, or that of more, is below about 1e-300. */
function jumpsUntilUnderflow(mean: number): number {
  let jumps = Math.ceil(mean + 37 * Math.sqrt(mean)) + 1;
  while (jumps * Math.log(jumps / mean) - jumps + mean < 690) jumps += 8 + (jumps >> 5);
  return jumps;
}

/** The states within so many arcs of the first, which comes first. */
function within(rows: Chain, first: number, depth: number, seenFrom: Int32Array): Uint32Array {
  const found = [first];
  seenFrom[first] = first;
  for (let at = 0; depth > 0 && at < found.length; depth--)
    for (const end = found.length; at < end; at++)
      for (let arc = rows.start[found[at]]; arc < rows.start[found[at] + 1]; arc++) {
        if (seenFrom[rows.source[arc]] === first) continue;
        seenFrom[rows.source[arc]] = first;
        found.push(rows.source[arc]);
      }
  return Uint32Array.from(found);
}
