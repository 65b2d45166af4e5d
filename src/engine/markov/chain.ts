import { indexType, type IndexArray } from '../reach/buffers.ts';
import { ARCS_WORTH_SHARING, hasSweepWorkers } from './sweep-worker/client.ts';
import { withWorkspace, Workspace } from './workspace.ts';

/** A larger chain is built where the kernels can read it, beside room for their vectors. A smaller one is copied. */
const COPIED_BYTES = 1 << 21;
/** Room that is never used costs addresses alone, so there is more of it, up to so many numbers. */
const [FEWEST_VECTORS, MOST_VECTORS] = [7, 30];
const AMPLE_NUMBERS = 1e8;

/**
 * A CTMC's generator by columns: the arcs into state j are `start[j]` to `start[j + 1] - 1`, in order of source.
 * There are no self-loops, but there may be parallel arcs. Most nets have few distinct rates, so an arc holds an
 * index into `rates`.
 */
export interface Chain {
  size: number;
  start: Uint32Array;
  source: Uint32Array;
  rateIndex: IndexArray;
  rates: Float64Array;
  exitRate: Float64Array;
}

/** What the methods can count on beside a chain, without a copy of it. */
export const spareNumbers = (size: number, arcs: number): number =>
  Math.max(FEWEST_VECTORS * size, Math.min(MOST_VECTORS * size + arcs, AMPLE_NUMBERS));

/** A chain of zeros for the caller to fill. */
export function allocateChain(size: number, arcs: number, distinctRates: number): Chain {
  const Index = indexType(distinctRates);
  const bytes = 12 * size + (4 + Index.BYTES_PER_ELEMENT) * arcs + 8 * distinctRates;
  // Every method needs at least two of the vectors.
  const shared = arcs >= ARCS_WORTH_SHARING && hasSweepWorkers() ? { touch: bytes + 16 * size } : undefined;
  const home = bytes > COPIED_BYTES ? new Workspace(bytes + 8 * spareNumbers(size, arcs), shared) : undefined;
  return {
    size,
    start: home?.allocate(Uint32Array, size + 1) ?? new Uint32Array(size + 1),
    source: home?.allocate(Uint32Array, arcs) ?? new Uint32Array(arcs),
    rateIndex: home?.allocate<IndexArray>(Index, arcs) ?? new Index(arcs),
    rates: home?.allocate(Float64Array, distinctRates) ?? new Float64Array(distinctRates),
    exitRate: home?.allocate(Float64Array, size) ?? new Float64Array(size),
  };
}

/** Lends a workspace with room for so many numbers, and the address by which its kernels know the chain. */
export function withKernels<Result>(
  { start, source, rateIndex, rates, exitRate }: Chain,
  numbers: number,
  work: (workspace: Workspace, address: number) => Result,
): Result {
  const arrays = [start, source, rateIndex, rates, exitRate];
  return withWorkspace(numbers, arrays, (workspace) => {
    const header = Uint32Array.of(...arrays.map((array) => workspace.place(array)), rateIndex.BYTES_PER_ELEMENT);
    return work(workspace, workspace.place(header));
  });
}

/** `index` says that the rate is that entry of the table given to `buildChain`. */
export type AddArc = (from: number, to: number, rate: number, index?: number) => void;

/** The chain of the arcs that `list` gives, self-loops aside. It is called twice, and must give the same arcs. */
export function buildChain(size: number, list: (add: AddArc) => void, table?: Float64Array): Chain {
  const cursor = new Uint32Array(size + 1);
  let unlisted = 0;
  list((from, to, _, index) => {
    if (from === to) return;
    cursor[to + 1]++;
    if (index === undefined) unlisted++;
  });
  for (let state = 0; state < size; state++) cursor[state + 1] += cursor[state];
  const arcs = cursor[size];
  const kept = table && table.length < arcs - unlisted ? table : undefined;
  let rateCount = kept?.length ?? 0;
  const chain = allocateChain(size, arcs, kept ? rateCount + unlisted : arcs);
  const { source, rateIndex, rates, exitRate } = chain;
  chain.start.set(cursor);
  if (kept) rates.set(kept);
  list((from, to, rate, index) => {
    if (from === to) return;
    const arc = cursor[to]++;
    source[arc] = from;
    exitRate[from] += rate;
    if (kept && index !== undefined) rateIndex[arc] = index;
    else rates[(rateIndex[arc] = kept ? rateCount++ : arc)] = rate;
  });
  return chain;
}

export function forEachArc({ size, start, source, rateIndex, rates }: Chain, visit: AddArc): void {
  for (let to = 0; to < size; to++)
    for (let arc = start[to], end = start[to + 1]; arc < end; arc++)
      visit(source[arc], to, rates[rateIndex[arc]], rateIndex[arc]);
}

/** The arcs that `keep` accepts. */
export function filterArcs(chain: Chain, keep: (from: number, to: number) => boolean): Chain {
  const list = (add: AddArc): void =>
    forEachArc(chain, (from, to, rate, index) => keep(from, to) && add(from, to, rate, index));
  return buildChain(chain.size, list, chain.rates);
}

/** The same arcs by rows: in the result, `source` holds targets. */
export function reverse(chain: Chain): Chain {
  const list = (add: AddArc): void => forEachArc(chain, (from, to, rate, index) => add(to, from, rate, index));
  return buildChain(chain.size, list, chain.rates);
}

/** The flow into a state when each state has the given weight. */
export function inflow({ start, source, rateIndex, rates }: Chain, weights: Float64Array, state: number): number {
  let total = 0;
  for (let arc = start[state], end = start[state + 1]; arc < end; arc++)
    total += weights[source[arc]] * rates[rateIndex[arc]];
  return total;
}

/** Adds `factor * weights * Q` to `into`, and returns it. */
export function addNetFlow(into: Float64Array, chain: Chain, weights: Float64Array, factor = 1): Float64Array {
  const { size, exitRate } = chain;
  for (let state = 0; state < size; state++)
    into[state] += factor * (inflow(chain, weights, state) - weights[state] * exitRate[state]);
  return into;
}

/** What one pass over the chain costs, in multiplications. */
export const passCost = (chain: Chain): number => chain.source.length + 2 * chain.size;
