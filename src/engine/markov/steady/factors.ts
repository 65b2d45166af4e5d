import type { Chain } from '../chain.ts';
import { withWorkspace } from '../workspace.ts';
import type { Ordering } from './ordering.ts';

/**
 * The dense blocks in which a sparse chain is eliminated. States are known by their position in the ordering.
 * It depends on where the arcs are, not on their rates.
 */
export class Fronts {
  readonly ordering: Ordering;
  readonly position: Uint32Array;
  /** Front f has `members[start[f]]` up to the next front's: its pivots, and then its boundary. */
  readonly start: Uint32Array;
  readonly members: Uint32Array;
  /** Likewise, the arcs that are first met in each front: their index in the chain, and their target. */
  readonly arcStart: Uint32Array;
  readonly arcs: Uint32Array;
  readonly arcTarget: Uint32Array;
  /** The most states in a front, and the most numbers waiting for their parents at any time. */
  widest = 0;
  mostWaiting = 0;

  constructor(chain: Chain, ordering: Ordering) {
    const { states, groups } = ordering;
    this.ordering = ordering;
    this.position = new Uint32Array(chain.size);
    for (let at = 0; at < states.length; at++) this.position[states[at]] = at;
    this.start = new Uint32Array(groups.length + 1);
    this.members = new Uint32Array(groups.reduce((total, { pivots, boundary }) => total + pivots + boundary, 0));
    this.arcStart = new Uint32Array(groups.length + 1);
    this.arcs = new Uint32Array(chain.source.length);
    this.arcTarget = new Uint32Array(chain.source.length);
    this.sortArcs(chain);
    this.listMembers(chain);
  }

  private sortArcs({ size, start, source }: Chain): void {
    const { position, arcStart, arcs, arcTarget } = this;
    const { states, groups } = this.ordering;
    const frontOf = new Uint32Array(size);
    for (let front = 0, at = 0; front < groups.length; front++)
      for (const end = at + groups[front].pivots; at < end; at++) frontOf[states[at]] = front;
    for (let to = 0; to < size; to++)
      for (let arc = start[to]; arc < start[to + 1]; arc++) arcStart[Math.min(frontOf[to], frontOf[source[arc]]) + 1]++;
    for (let front = 0; front < groups.length; front++) arcStart[front + 1] += arcStart[front];
    const cursor = arcStart.slice();
    for (let to = 0; to < size; to++)
      for (let arc = start[to]; arc < start[to + 1]; arc++) {
        const at = cursor[Math.min(frontOf[to], frontOf[source[arc]])]++;
        arcs[at] = arc;
        arcTarget[at] = position[to];
      }
  }

  private listMembers({ size, source }: Chain): void {
    const { start, members, position, arcStart, arcs, arcTarget } = this;
    const { groups } = this.ordering;
    const lastFront = new Int32Array(size).fill(-1);
    const waiting: number[] = [];
    let [front, end, eliminated, numbers] = [0, 0, 0, 0];
    const include = (member: number): void => {
      if (lastFront[member] !== front) lastFront[(members[end++] = member)] = front;
    };
    const remainder = (of: number): number => (start[of + 1] - start[of] - groups[of].pivots + 1) ** 2;
    for (; front < groups.length; front++) {
      for (let count = groups[front].pivots; count > 0; count--) include(eliminated++);
      for (let count = groups[front].children; count > 0; count--) {
        const child = waiting.pop() as number;
        for (let at = start[child] + groups[child].pivots; at < start[child + 1]; at++) include(members[at]);
        numbers -= remainder(child);
      }
      for (let at = arcStart[front]; at < arcStart[front + 1]; at++) {
        include(position[source[arcs[at]]]);
        include(arcTarget[at]);
      }
      start[front + 1] = end;
      waiting.push(front);
      this.widest = Math.max(this.widest, end - start[front]);
      this.mostWaiting = Math.max(this.mostWaiting, (numbers += remainder(front)));
    }
  }
}

/** How a chain is left: by entering the state `sink`, and from every state at the rate `leak`. */
export interface Exits {
  sink?: number;
  leak?: number;
}

/**
 * Multifrontal elimination of a chain that is left sooner or later. No step subtracts, so for a source of one sign
 * every entry of the solution has nearly full relative accuracy, however small it is.
 */
export class Factors {
  private readonly fronts: Fronts;
  /** For each pivot, over the members of its front: its row (see `eliminate`), and then its column. */
  private readonly values: Float64Array;

  constructor(chain: Chain, fronts: Fronts, exits: Exits, onProgress?: (fraction: number) => void) {
    this.fronts = fronts;
    this.values = new Float64Array(fronts.ordering.entries);
    const { start, ordering, widest, mostWaiting } = fronts;
    withWorkspace({ numbers: widest * (widest + 1) }, (workspace) => {
      const block = workspace.allocate(Float64Array, widest * (widest + 1));
      const assembly = new Assembly(chain, fronts, exits, block, new Float64Array(mostWaiting));
      let [stored, operations] = [0, 0];
      ordering.groups.forEach(({ pivots }, front) => {
        const size = start[front + 1] - start[front];
        assembly.gather(front);
        workspace.kernels.eliminate(block.byteOffset, size, pivots);
        stored = this.store(block, size, pivots, stored);
        assembly.keepRemainder(front);
        operations += (size ** 3 - (size - pivots) ** 3) / 3;
        if (size > 200) onProgress?.(operations / ordering.operations);
      });
    });
  }

  /** The mean time spent in each state before leaving, when `source` says how much starts in each. */
  solve(source: Float64Array): Float64Array {
    const { values } = this;
    const { members } = this.fronts;
    return this.substitute(source, (held, pivot, from, end, row, column) => {
      let total = held[pivot];
      for (let at = from; at < end; at++) total += held[members[at]] * values[column + at];
      return total / values[row + from - 1];
    });
  }

  /** Roughly the logarithm of `solve`, by keeping the largest term of each sum, so that nothing overflows. */
  solveInLogarithms(source: Float64Array): Float64Array {
    const { values } = this;
    const { members } = this.fronts;
    return this.substitute(source, (held, pivot, from, end, row, column) => {
      let most = Math.log(held[pivot]);
      for (let at = from; at < end; at++) most = Math.max(most, held[members[at]] + Math.log(values[column + at]));
      return most - Math.log(values[row + from - 1]);
    });
  }

  /** Passes the source forward, and then goes back through the pivots. `row` and `column` are offset to suit `members`. */
  private substitute(
    source: Float64Array,
    resolve: (held: Float64Array, pivot: number, from: number, end: number, row: number, column: number) => number,
  ): Float64Array {
    const { values } = this;
    const { start, members, position, ordering } = this.fronts;
    const { states, groups } = ordering;
    const held = new Float64Array(states.length);
    for (let at = 0; at < states.length; at++) held[at] = source[states[at]];
    let [pivot, stored] = [0, 0];
    for (let front = 0; front < groups.length; front++) {
      const first = start[front];
      const end = start[front + 1];
      for (let k = 0; k < groups[front].pivots; k++, pivot++, stored += 2 * (end - first)) {
        const amount = held[pivot];
        if (amount === 0) continue;
        for (let at = first + k + 1; at < end; at++) held[members[at]] += amount * values[stored - first + at];
      }
    }
    for (let front = groups.length - 1; front >= 0; front--) {
      const first = start[front];
      const end = start[front + 1];
      for (let k = groups[front].pivots - 1; k >= 0; k--) {
        stored -= 2 * (end - first);
        pivot--;
        held[pivot] = resolve(held, pivot, first + k + 1, end, stored - first, stored - 2 * first + end);
      }
    }
    const solution = new Float64Array(states.length);
    for (let state = 0; state < states.length; state++) solution[state] = held[position[state]];
    return solution;
  }

  private store(block: Float64Array, size: number, pivots: number, from: number): number {
    const { values } = this;
    for (let k = 0; k < pivots; k++, from += 2 * size)
      for (let other = k; other < size; other++) {
        values[from + other] = block[k * (size + 1) + other];
        values[from + size + other] = block[other * (size + 1) + k];
      }
    return from;
  }
}

/** Fills each front in turn from the chain's arcs and its children's remainders, which wait on a stack. */
class Assembly {
  private readonly chain: Chain;
  private readonly fronts: Fronts;
  private readonly block: Float64Array;
  private readonly stack: Float64Array;
  private readonly sink: number;
  private readonly leak: number;
  private readonly waiting: number[] = [];
  private top = 0;
  /** By position, the place in the current front. */
  private readonly place: Int32Array;
  private readonly columns: Int32Array;

  constructor(chain: Chain, fronts: Fronts, { sink, leak = 0 }: Exits, block: Float64Array, stack: Float64Array) {
    this.chain = chain;
    this.fronts = fronts;
    this.block = block;
    this.stack = stack;
    this.sink = sink === undefined ? -1 : fronts.position[sink];
    this.leak = leak;
    this.place = new Int32Array(chain.size);
    this.columns = new Int32Array(fronts.widest + 1);
  }

  gather(front: number): void {
    const { block, place, sink } = this;
    const { source, rateIndex, rates } = this.chain;
    const { start, members, position, arcStart, arcs, arcTarget, ordering } = this.fronts;
    const { pivots, children } = ordering.groups[front];
    const size = start[front + 1] - start[front];
    const width = size + 1;
    block.fill(0, 0, size * width);
    for (let k = 0; k < size; k++) place[members[start[front] + k]] = k;
    // The sink keeps its place in the pattern, as a state that nothing enters.
    for (let k = 0; k < pivots; k++) block[k * width + size] = members[start[front] + k] === sink ? 1 : this.leak;
    for (let at = arcStart[front]; at < arcStart[front + 1]; at++) {
      const from = position[source[arcs[at]]];
      const column = arcTarget[at] === sink ? size : place[arcTarget[at]];
      if (from !== sink) block[place[from] * width + column] += rates[rateIndex[arcs[at]]];
    }
    for (let count = children; count > 0; count--) this.addRemainder(this.waiting.pop() as number, size);
  }

  keepRemainder(front: number): void {
    const { block, stack } = this;
    const { start, ordering } = this.fronts;
    const { pivots } = ordering.groups[front];
    const size = start[front + 1] - start[front];
    let { top } = this;
    for (let row = pivots; row < size; row++)
      for (let at = row * (size + 1) + pivots, end = (row + 1) * (size + 1); at < end; at++) stack[top++] = block[at];
    this.top = top;
    this.waiting.push(front);
  }

  private addRemainder(child: number, size: number): void {
    const { block, stack, place, columns } = this;
    const { start, members, ordering } = this.fronts;
    const first = start[child] + ordering.groups[child].pivots;
    const count = start[child + 1] - first;
    for (let k = 0; k < count; k++) columns[k] = place[members[first + k]];
    columns[count] = size;
    let from = (this.top -= count * (count + 1));
    for (let row = 0; row < count; row++) {
      const offset = columns[row] * (size + 1);
      for (let k = 0; k <= count; k++) block[offset + columns[k]] += stack[from++];
    }
  }
}
