// A CTMC as a diagram gives it. The diagram is cut at one level. Each path down to the cut is a block, whose states are
// the paths on from the node that it ends in. A transition then acts as an arc between two blocks times an inner matrix
// between two nodes, and there are few of those. A transition that reads nothing below the cut needs no matrix at all.
import { rateTerm } from '../../net/transition-terms.ts';
import type { Action } from '../actions.ts';
import { Declined } from '../meter.ts';
import { NO_LEVEL, OBJECT_BYTES, type Residual } from '../residuals.ts';
import type { Saturation } from '../saturation.ts';
import { Half } from './half.ts';
import { potentialWeights } from './potential.ts';

/** A block costs as much in each sweep as so many paths below the cut do. */
const BLOCK_COST = 8;
const MOST_SLICES = 1 << 12;

/** What the blocks that end in one node share. Its states lie in slices of rising potential, each of an even length. */
export interface Shape {
  /** By slice, and one more: the position of its first state. */
  slices: number[];
  length: number;
  /** The potential of the first slice. */
  least: number;
}

/** Its entries lead from path to path of the lower half. */
export interface InnerMatrix {
  id: number;
  sources: number[];
  targets: number[];
  rates: number[];
}

/** Without a matrix, each state leads to the same one of the other block. */
export interface BlockArc {
  source: Block;
  rate: number;
  matrix?: InnerMatrix;
}

export interface Block {
  /** In the upper half. */
  path: number;
  /** The index of its shape, and of the root in the lower half. */
  node: number;
  /** Of its first slice. */
  potential: number;
  /** The position of its first state in a vector. */
  offset: number;
  incoming: BlockArc[];
  outgoing: BlockArc[];
}

export class Blocks {
  readonly upper: Half;
  readonly lower: Half;
  readonly shapes: Shape[];
  /** By path of the lower half: its slice, and its position in a block. */
  readonly sliceOf: Int32Array;
  readonly positionOf: Int32Array;
  /** By rising potential. */
  readonly list: Block[];
  /** Of a vector, padding included. */
  readonly length: number = 0;
  readonly states: number = 0;
  /** The position of the initial marking, and its potential. */
  readonly initial: { position: number; potential: number };
  /** The pairs of states that some firing joins. */
  arcs = 0;
  /** Whether an arc joins states of one potential in different blocks, so that their order matters. */
  hasLevelArcs = false;
  private readonly saturation: Saturation;
  private readonly byPath: Block[];
  private readonly matrices = new Map<string, InnerMatrix & { rises: Set<number> }>();

  /** Throws `Declined` if no level cuts the diagram into halves with so few paths. The blocks have no arcs until `connect`. */
  constructor(saturation: Saturation, mostPaths: number) {
    const { forest, events, meter, root } = (this.saturation = saturation);
    const layers = forest.layers(root);
    const cut = bestCut(saturation, layers, mostPaths);
    const upper = (this.upper = new Half(saturation, layers, 0, cut));
    const lower = (this.lower = new Half(saturation, layers, cut, layers.length));
    const weights = potentialWeights(events.rule);
    [this.sliceOf, this.positionOf] = [new Int32Array(lower.size), new Int32Array(lower.size)];
    this.shapes = lower.roots.map((_, node) => this.slice(node, weights));
    const nodeOf = new Map(lower.roots.map((node, at) => [node, at]));
    meter.allocate(OBJECT_BYTES * upper.size);
    this.byPath = Array.from(upper.ends, (end, path) => {
      const node = nodeOf.get(end)!;
      const potential = upper.weigh(path, weights) + this.shapes[node].least;
      return { path, node, potential, offset: 0, incoming: [], outgoing: [] };
    });
    this.list = this.byPath.toSorted((a, b) => a.potential - b.potential || a.node - b.node);
    if (this.list.at(-1)!.potential - this.list[0].potential > 16 * MOST_SLICES) throw new Declined(TOO_THIN);
    for (const block of this.list) {
      block.offset = this.length;
      this.length += this.shapes[block.node].length;
      this.states += lower.firstPath[block.node + 1] - lower.firstPath[block.node];
    }
    // The initial marking has the label 0 at every level, so it is the first path of each half.
    const [{ offset, node, potential }] = this.byPath;
    const path = lower.firstPath[node];
    this.initial = { position: offset + this.positionOf[path], potential: potential + this.sliceOf[path] };
  }

  /** The slices of all blocks. */
  get slices(): number {
    return this.list.reduce((sum, { node }) => sum + this.shapes[node].slices.length - 1, 0);
  }

  /** Finds the arcs between the blocks, and their inner matrices. The net's transitions must all be exponential. */
  connect(): void {
    const { events, actions, meter } = this.saturation;
    const { residuals, rule } = events;
    rule.net.attach();
    for (const event of events.list) {
      if (event.changes.length === 0) continue;
      const whole = residuals.of(rule.term(rateTerm(rule.net.definition, event.transition)));
      this.upper.forEachArc(0, 0, actions.firing(event), whole, (from, to, rest, rate) => {
        meter.allocate(OBJECT_BYTES / 4);
        this.addArc(this.byPath[from], this.byPath[to], rest, rate);
      });
    }
    const counts = new Map<string, number>();
    for (const { node, incoming } of this.list) {
      const bySource = new Map<Block, BlockArc[]>();
      for (const arc of incoming) if (!bySource.get(arc.source)?.push(arc)) bySource.set(arc.source, [arc]);
      for (const parallel of bySource.values()) {
        const key = parallel.reduce((text, { matrix }) => `${text} ${matrix?.id}`, `${node}`);
        if (!counts.has(key)) counts.set(key, this.pairsJoined(node, parallel));
        this.arcs += counts.get(key)!;
      }
    }
  }

  /** By arcs that have one source, and lead to a block of this node. */
  private pairsJoined(node: number, parallel: BlockArc[]): number {
    const { firstPath, size } = this.lower;
    const isWhole = parallel.some(({ matrix }) => !matrix);
    const pairs: number[] = [];
    for (const { matrix } of parallel)
      matrix?.sources.forEach((source, at) => {
        if (!isWhole || source !== matrix.targets[at]) pairs.push(source * size + matrix.targets[at]);
      });
    this.saturation.meter.spend(pairs.length);
    const distinct = Float64Array.from(pairs)
      .sort()
      .reduce((count, pair, at, sorted) => count + +(pair !== sorted[at + 1]), 0);
    return distinct + (isWhole ? firstPath[node + 1] - firstPath[node] : 0);
  }

  private addArc(source: Block, target: Block, rest: Action, rate: Residual): void {
    const { actions, events } = this.saturation;
    const isConstant = rate.level === NO_LEVEL;
    const isWhole = isConstant && rest === actions.identity && source.node === target.node;
    const inner = isConstant ? events.residuals.always : rate;
    const matrix = isWhole ? undefined : this.matrix(source.node, target.node, rest, inner, source === target);
    if (matrix ? matrix.rates.length === 0 : source === target) return;
    const arc = { source, rate: isConstant ? checked(rate.value) : 1, matrix };
    source.outgoing.push(arc);
    target.incoming.push(arc);
    const fall = source.potential - target.potential;
    this.hasLevelArcs ||= source !== target && (matrix ? matrix.rises.has(fall) : fall === 0);
  }

  private matrix(
    from: number,
    to: number,
    action: Action,
    rate: Residual,
    isWithinBlock: boolean,
  ): InnerMatrix & { rises: Set<number> } {
    const key = `${from} ${to} ${action.id} ${rate.id} ${isWithinBlock}`;
    const known = this.matrices.get(key);
    if (known) return known;
    const matrix: InnerMatrix = { id: this.matrices.size, sources: [], targets: [], rates: [] };
    const rises = new Set<number>();
    this.lower.forEachArc(from, to, action, rate, (source, target, _, { value }) => {
      if (isWithinBlock && source === target) return;
      matrix.sources.push(source);
      matrix.targets.push(target);
      matrix.rates.push(checked(value));
      rises.add(this.sliceOf[target] - this.sliceOf[source]);
    });
    this.saturation.meter.allocate(OBJECT_BYTES + 32 * matrix.rates.length);
    this.matrices.set(key, { ...matrix, rises });
    return this.matrices.get(key)!;
  }

  private slice(node: number, weights: Float64Array): Shape {
    const { lower, sliceOf, positionOf } = this;
    const [first, end] = [lower.firstPath[node], lower.firstPath[node + 1]];
    const potentials = new Float64Array(end - first).map((_, at) => lower.weigh(first + at, weights));
    const [least, most] = [Math.min, Math.max].map((pick) => potentials.reduce((a, b) => pick(a, b)));
    if (most - least >= MOST_SLICES) throw new Declined(TOO_THIN);
    const slices = Array<number>(most - least + 2).fill(0);
    for (let path = first; path < end; path++) {
      sliceOf[path] = potentials[path - first] - least;
      positionOf[path] = slices[sliceOf[path] + 1]++;
    }
    for (let at = 1; at < slices.length; at++) slices[at] += slices[at - 1] + (slices[at] % 2);
    for (let path = first; path < end; path++) positionOf[path] += slices[sliceOf[path]];
    return { slices, length: slices.at(-1)!, least };
  }
}

const TOO_THIN = 'the markings lie in too many layers';

function checked(rate: number): number {
  if (rate > 0 && rate < Infinity) return rate;
  throw new Declined('a rate is not a positive number');
}

/** The level at which the lower half begins. */
function bestCut({ forest: { edges, start }, root }: Saturation, layers: number[][], mostPaths: number): number {
  const [above, below] = [new Float64Array(root + 1), new Float64Array(root + 1).fill(1, 1, 2)];
  const nodes = layers.flat();
  above[root] = 1;
  for (const node of nodes)
    for (let at = start[node] + 1; at < start[node + 1]; at += 2) above[edges[at]] += above[node];
  for (const node of nodes.reverse())
    for (let at = start[node] + 1; at < start[node + 1]; at += 2) below[node] += below[edges[at]];
  const costs = layers.map((layer) => layer.reduce((sum, node) => sum + BLOCK_COST * above[node] + below[node], 0));
  const least = costs.reduce((a, b) => Math.min(a, b), Infinity);
  if (least > mostPaths) throw new Declined('no level cuts the diagram into small halves');
  return costs.indexOf(least);
}
