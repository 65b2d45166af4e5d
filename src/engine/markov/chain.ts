import type { IndexArray } from '../reach/graph.ts';

/**
 * A generator matrix by columns: the arcs into state j are `start[j]` to `start[j + 1] - 1`, in order of source.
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

/** A chain of zeros for the caller to fill. */
export function allocateChain(size: number, arcs: number, distinctRates: number): Chain {
  const Index = distinctRates <= 2 ** 8 ? Uint8Array : distinctRates <= 2 ** 16 ? Uint16Array : Uint32Array;
  return {
    size,
    start: new Uint32Array(size + 1),
    source: new Uint32Array(arcs),
    rateIndex: new Index(arcs),
    rates: new Float64Array(distinctRates),
    exitRate: new Float64Array(size),
  };
}
