// The blocks as the kernels of markov/assembly/blocks.ts read them. Offsets are in bytes.
// - A block is 8 words and a double: its offset in a vector, the address of the offsets of its slices, its potential,
//   the number of its slices, the addresses at which its arcs without a matrix begin, those with one begin, and they
//   end, the address of its states' own exit rates, and the exit rate that they all share.
// - An arc is a rate, the offset of the source block, and the address of a matrix.
// - A matrix is, for each slice of the target and one more, the address of its first group: see packed-matrix.ts.
import { ARCS_WORTH_SHARING, hasSweepWorkers } from '../../markov/sweep-worker/client.ts';
import { MOST_RUNS, type RangeKernel } from '../../markov/sweep-worker/protocol.ts';
import { largest, NEGLIGIBLE } from '../../markov/vectors.ts';
import { Workspace } from '../../markov/workspace.ts';
import type { Meter } from '../meter.ts';
import type { Block, BlockArc, Blocks } from './blocks.ts';
import { packMatrix } from './packed-matrix.ts';

const [BLOCK_BYTES, ARC_BYTES] = [40, 16];
/** A run has about so many states, unless that would make too many. */
const RUN_STATES = 4096;
/** A little under what WebAssembly can address. */
const MOST_BYTES = 4.2e9;

/** Some arcs that many blocks have in common, but for their sources. */
interface Bundle {
  node: number;
  arcs: BlockArc[];
  address: number;
}

/** Blocks that can be worked on at once: the address of the table of their runs, and the number of those. */
interface Runs {
  table: number;
  count: number;
}

export class BlockChain {
  readonly blocks: Blocks;
  readonly workspace: Workspace;
  /** How many vectors the workspace has room for. */
  readonly room: number;
  /** The first of them. It holds zeros, and takes no memory until it is used. */
  readonly vector: Float64Array;
  fastestExit = 0;
  private readonly records: Uint32Array;
  private readonly scratch: [address: number, bytesPerRun: number];
  private readonly wavefronts: (Runs & { potential: number })[];
  private readonly all: Runs;

  /** It gets room for `vectors`, or as many as the meter's memory allows, and throws `Declined` if that is not one. */
  constructor(blocks: Blocks, meter: Meter, vectors: number) {
    const { list, shapes } = (this.blocks = blocks);
    const [matrices, exits] = [new Map<string, Bundle>(), new Map<string, Bundle>()];
    const plans = list.map((block) => {
      const { node, incoming, outgoing } = block;
      const own = incoming.filter(({ source }) => source === block);
      const others = incoming.filter(({ source, matrix }) => matrix && source !== block);
      const inner = others.map((arc) => ({ ...arc, bundle: bundleOf(matrices, node, [{ ...arc, rate: 1 }]) }));
      if (own.length > 0) inner.push({ source: block, rate: 1, bundle: bundleOf(matrices, node, own) });
      const whole = incoming.filter(({ matrix }) => !matrix);
      if (whole.length % 2 === 1) whole.push({ ...whole[0], rate: 0 });
      const leaving = outgoing.filter(({ matrix }) => matrix);
      return { whole, inner, exit: bundleOf(exits, node, leaving) };
    });
    const longest = shapes.reduce((most, { length }) => Math.max(most, length), 0);
    const deepest = shapes.reduce((most, { slices }) => Math.max(most, slices.length), 0);
    const potentials = list.at(-1)!.potential - list[0].potential + deepest;
    const arcs = total(plans, ({ whole, inner }) => whole.length + inner.length);
    const packed = Array.from(matrices.values(), ({ node, arcs: own }) => packMatrix(blocks, node, own));
    const bytes =
      BLOCK_BYTES * list.length +
      ARC_BYTES * arcs +
      total(packed, ({ words }) => words.byteLength) +
      (4 * deepest + 32) * (matrices.size + shapes.length) +
      8 * total(exits.values(), ({ node }) => shapes[node].length) +
      (4 * MOST_RUNS + 16) * (potentials + 1) +
      8 * MOST_RUNS * longest;
    meter.allocate(bytes + 8 * blocks.length);
    const spare = Math.min(meter.mostBytes - meter.bytes, MOST_BYTES - bytes - 8 * blocks.length);
    this.room = Math.max(1, Math.min(vectors, 1 + Math.floor(spare / (8 * blocks.length))));
    const shared = blocks.arcs >= ARCS_WORTH_SHARING && hasSweepWorkers() ? { touch: 0 } : undefined;
    const workspace = (this.workspace = new Workspace(bytes + 8 * blocks.length * this.room, shared));

    [...matrices.values()].forEach((bundle, at) => {
      const address = workspace.place(packed[at].words);
      bundle.address = workspace.place(packed[at].starts.map((start) => address + start));
    });
    const fastest = new Map(Array.from(exits.values(), (bundle) => [bundle, this.writeExits(bundle)]));
    const slices = shapes.map((shape) => workspace.place(Uint32Array.from(shape.slices, (position) => 8 * position)));
    const records = (this.records = workspace.allocate(Uint32Array, (BLOCK_BYTES / 4) * list.length));
    const words = workspace.allocate(Uint32Array, 4 * arcs);
    const [exitRates, rates] = [doublesOf(records), doublesOf(words)];
    let written = 0;
    const write = ({ source, rate, bundle }: BlockArc & { bundle?: Bundle }): void => {
      rates[2 * written] = rate;
      words[4 * written + 2] = 8 * source.offset;
      words[4 * written++ + 3] = bundle?.address ?? 0;
    };
    list.forEach(({ offset, node, potential, outgoing }, at) => {
      const { whole, inner, exit } = plans[at];
      const ends = [0, whole.length, whole.length + inner.length].map(
        (count) => 16 * (written + count) + words.byteOffset,
      );
      records.set(
        [8 * offset, slices[node], potential, shapes[node].slices.length - 1, ...ends, exit.address],
        10 * at,
      );
      exitRates[5 * at + 4] = total(outgoing, ({ rate, matrix }) => (matrix ? 0 : rate));
      this.fastestExit = Math.max(this.fastestExit, exitRates[5 * at + 4] + fastest.get(exit)!);
      whole.forEach(write);
      inner.forEach(write);
    });

    this.vector = workspace.allocate(Float64Array, blocks.length);
    this.scratch = [workspace.allocate(Float64Array, MOST_RUNS * longest).byteOffset, 8 * longest];
    this.all = this.split(0, list.length, ({ node }) => shapes[node].length, MOST_RUNS);
    let [first, end] = [0, 0];
    this.wavefronts = Array.from({ length: potentials }, (_, at) => {
      const potential = list[0].potential + at;
      while (first < list.length && list[first].potential + deepest <= potential) first++;
      while (end < list.length && list[end].potential <= potential) end++;
      const statesOf = (block: Block): number => {
        const [{ slices: starts }, slice] = [shapes[block.node], potential - block.potential];
        return slice + 1 < starts.length ? starts[slice + 1] - starts[slice] : 0;
      };
      return { potential, ...this.split(first, end, statesOf, blocks.hasLevelArcs ? 1 : MOST_RUNS) };
    }).filter(({ count }) => count > 0);
  }

  /** One sweep of SOR over the potentials above `after`. Returns the largest relative residual. */
  sweep(vector: Float64Array, factor: number, after = -Infinity): number {
    const { relaxBlocks } = this.workspace.kernels;
    let residual = 0;
    for (const runs of this.wavefronts)
      if (runs.potential > after)
        residual = Math.max(
          residual,
          this.run(relaxBlocks, runs, [vector.byteOffset, runs.potential, factor, NEGLIGIBLE]),
        );
    return residual;
  }

  /** Sets `to` to `from (I + Q / rate)`. */
  jump(from: Float64Array, to: Float64Array, rate: number): void {
    this.run(this.workspace.kernels.jumpBlocks, this.all, [from.byteOffset, to.byteOffset, 1 / rate]);
  }

  private run(kernel: RangeKernel, { table, count }: Runs, rest: number[]): number {
    return this.workspace.run(kernel, EACH_RUN.slice(0, count), [table, ...this.scratch, ...rest]);
  }

  /** Divides some blocks into runs with about as many states each. */
  private split(first: number, end: number, statesOf: (block: Block) => number, most: number): Runs {
    const { list } = this.blocks;
    let [states, passed] = [0, 0];
    for (let at = first; at < end; at++) states += statesOf(list[at]);
    const share = states / Math.min(most, Math.ceil(states / RUN_STATES));
    const starts: number[] = [];
    for (let at = first; at < end && passed < states; passed += statesOf(list[at++]))
      if (passed >= starts.length * share && starts.length < most) starts.push(at);
    const table = Uint32Array.from([...starts, end], (at) => this.records.byteOffset + BLOCK_BYTES * at);
    return { table: this.workspace.place(table), count: starts.length };
  }

  /** Returns the largest. Padding gets a rate too, so that no sweep divides by 0. */
  private writeExits(bundle: Bundle): number {
    const { shapes, positionOf, lower } = this.blocks;
    const exits = this.workspace.allocate(Float64Array, shapes[bundle.node].length).fill(NEGLIGIBLE);
    for (let path = lower.firstPath[bundle.node]; path < lower.firstPath[bundle.node + 1]; path++)
      exits[positionOf[path]] = 0;
    for (const { matrix, rate } of bundle.arcs) {
      const { sources, rates } = matrix!;
      for (let at = 0; at < sources.length; at++) exits[positionOf[sources[at]]] += rate * rates[at];
    }
    bundle.address = exits.byteOffset;
    return largest(exits);
  }
}

const EACH_RUN = Array.from({ length: MOST_RUNS }, (_, first) => ({ first, end: first + 1 }));

function bundleOf(known: Map<string, Bundle>, node: number, arcs: BlockArc[]): Bundle {
  const key = arcs.reduce((text, { matrix, rate }) => `${text} ${matrix!.id} ${rate}`, `${node}`);
  if (!known.has(key)) known.set(key, { node, arcs, address: 0 });
  return known.get(key)!;
}

const doublesOf = ({ buffer, byteOffset, length }: Uint32Array): Float64Array =>
  new Float64Array(buffer, byteOffset, length / 2);

function total<Item>(items: Iterable<Item>, sizeOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += sizeOf(item);
  return sum;
}
