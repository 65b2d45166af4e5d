// AssemblyScript: the inner loops of the solvers. workspace.ts declares them and lays out their memory.
// A chain is passed as the address of six words: the addresses of its five arrays, and the bytes in a rate index.
// A kernel whose first arguments are `first` and `end` is a `RangeKernel`, which threads can share.

/** Smaller values are set to 0, since arithmetic on subnormal numbers is slow. */
const TINY: f64 = 1e-300;

function field(chain: usize, index: usize): usize {
  return load<u32>(chain + (index << 2));
}

/** The flows of two interleaved vectors on an arc. */
function flowOn<Index>(rates: usize, indices: usize, vectors: usize, sources: usize, arc: usize): v128 {
  const rate = v128.load64_splat(rates + ((<usize>load<Index>(indices + arc * sizeof<Index>())) << 3));
  return f64x2.mul(rate, v128.load(vectors + ((<usize>load<u32>(sources + (arc << 2))) << 4)));
}

/**
 * One relaxation sweep over two vectors at once, interleaved in `from`.
 * With `to` equal to `from` it is SOR. Otherwise it is a step of the power method, and `factor` is the step's length.
 * `given`, if not 0, holds for each state a source term and a weight. Returns the largest residual, each relative to
 * `|x| + scale * weight + floor`.
 */
function relaxWith<Index>(
  first: usize,
  last: usize,
  chain: usize,
  from: usize,
  to: usize,
  given: usize,
  factor: f64,
  scale: f64,
  floor: f64,
): f64 {
  const start = field(chain, 0);
  const source = field(chain, 1);
  const rateIndex = field(chain, 2);
  const rates = field(chain, 3);
  const exitRate = field(chain, 4);
  let largest = f64x2.splat(0);
  const back = <usize>(last < first);
  for (let state = first - back; state !== last - back; state += 1 - 2 * back) {
    let inflow = f64x2.splat(0);
    let size = f64x2.splat(floor);
    if (given) {
      inflow = v128.load64_splat(given + (state << 4));
      size = f64x2.splat(floor + scale * load<f64>(given + (state << 4), 8));
    }
    const end = <usize>load<u32>(start + (state << 2), 4);
    let arc = <usize>load<u32>(start + (state << 2));
    for (; arc + 4 <= end; arc += 4) {
      const indices = rateIndex + arc * sizeof<Index>();
      const sources = source + (arc << 2);
      const a = flowOn<Index>(rates, indices, from, sources, 0);
      const b = flowOn<Index>(rates, indices, from, sources, 1);
      const c = flowOn<Index>(rates, indices, from, sources, 2);
      const d = flowOn<Index>(rates, indices, from, sources, 3);
      inflow = f64x2.add(inflow, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    }
    for (; arc < end; arc++) inflow = f64x2.add(inflow, flowOn<Index>(rates, rateIndex, from, source, arc));
    const exit = load<f64>(exitRate + (state << 3));
    const old = v128.load(from + (state << 4));
    const residual = f64x2.sub(f64x2.mul(inflow, f64x2.splat(1 / exit)), old);
    const next = f64x2.add(old, f64x2.mul(residual, f64x2.splat(to === from ? factor : factor * exit)));
    const magnitude = f64x2.abs(next);
    v128.store(to + (state << 4), flushed(next));
    largest = f64x2.pmax(largest, f64x2.div(f64x2.abs(residual), f64x2.add(magnitude, size)));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function relax(
  first: usize,
  end: usize,
  chain: usize,
  from: usize,
  to: usize,
  given: usize,
  factor: f64,
  scale: f64,
  floor: f64,
): f64 {
  const width = field(chain, 5);
  if (width === 1) return relaxWith<u8>(first, end, chain, from, to, given, factor, scale, floor);
  if (width === 2) return relaxWith<u16>(first, end, chain, from, to, given, factor, scale, floor);
  return relaxWith<u32>(first, end, chain, from, to, given, factor, scale, floor);
}

/**
 * Moves two interleaved vectors toward `count` earlier pairs, and stores what they were at `kept`. `moves` holds the
 * address of each pair and the share of the way to go. Returns the largest move, relative as in `relaxWith`.
 */
export function extrapolate(
  first: usize,
  end: usize,
  lanes: usize,
  kept: usize,
  moves: usize,
  count: usize,
  given: usize,
  scale: f64,
  floor: f64,
): f64 {
  let largest = f64x2.splat(0);
  for (let at = first << 4; at < end << 4; at += 16) {
    const old = v128.load(lanes + at);
    let move = f64x2.splat(0);
    for (let entry = moves; entry < moves + (count << 4); entry += 16) {
      const way = f64x2.sub(v128.load(load<u32>(entry) + at), old);
      move = f64x2.add(move, f64x2.mul(v128.load64_splat(entry, 8), way));
    }
    v128.store(kept + at, old);
    v128.store(lanes + at, f64x2.add(old, move));
    const size = f64x2.splat(given ? floor + scale * load<f64>(given + at, 8) : floor);
    largest = f64x2.pmax(largest, f64x2.div(f64x2.abs(move), f64x2.add(f64x2.abs(old), size)));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

function singleFlowOn<Index>(rates: usize, indices: usize, vector: usize, sources: usize, arc: usize): f64 {
  const rate = load<f64>(rates + ((<usize>load<Index>(indices + arc * sizeof<Index>())) << 3));
  return rate * load<f64>(vector + ((<usize>load<u32>(sources + (arc << 2))) << 3));
}

/** `to = from (I + step Q)`. */
function jumpWith<Index>(first: usize, last: usize, chain: usize, from: usize, to: usize, step: f64): void {
  const start = field(chain, 0);
  const source = field(chain, 1);
  const rateIndex = field(chain, 2);
  const rates = field(chain, 3);
  const exitRate = field(chain, 4);
  let arc = <usize>load<u32>(start + (first << 2));
  for (let state = first; state < last; state++) {
    let inflow: f64 = 0;
    const end = <usize>load<u32>(start + (state << 2), 4);
    for (; arc + 4 <= end; arc += 4) {
      const indices = rateIndex + arc * sizeof<Index>();
      const sources = source + (arc << 2);
      const a = singleFlowOn<Index>(rates, indices, from, sources, 0);
      const b = singleFlowOn<Index>(rates, indices, from, sources, 1);
      const c = singleFlowOn<Index>(rates, indices, from, sources, 2);
      const d = singleFlowOn<Index>(rates, indices, from, sources, 3);
      inflow += a + b + (c + d);
    }
    for (; arc < end; arc++) inflow += singleFlowOn<Index>(rates, rateIndex, from, source, arc);
    const next = load<f64>(from + (state << 3)) * (1 - step * load<f64>(exitRate + (state << 3))) + step * inflow;
    store<f64>(to + (state << 3), abs(next) < TINY ? 0 : next);
  }
}

export function jump(first: usize, last: usize, chain: usize, from: usize, to: usize, step: f64): void {
  const width = field(chain, 5);
  if (width === 1) jumpWith<u8>(first, last, chain, from, to, step);
  else if (width === 2) jumpWith<u16>(first, last, chain, from, to, step);
  else jumpWith<u32>(first, last, chain, from, to, step);
}

/**
 * Copies the arcs of a chain whose rate indices are bytes into slices of four states. A column of a slice has an arc
 * into each: four offsets of sources in a vector, and two numbers of pairs of rates. Rate `rateCount` is 0, for padding.
 */
export function fillSlices(
  first: usize,
  end: usize,
  chain: usize,
  starts: usize,
  columns: usize,
  rateCount: u32,
): void {
  const start = field(chain, 0);
  const source = field(chain, 1);
  const rateIndex = field(chain, 2);
  for (let state = first << 2; state < end << 2; state++) {
    const lane = state & 3;
    const lastArc = <usize>load<u32>(start + (state << 2), 4);
    const last = columns + load<u32>(starts + state - lane, 4);
    let arc = <usize>load<u32>(start + (state << 2));
    for (let column = columns + load<u32>(starts + state - lane); column < last; column += 20, arc++) {
      const index = arc < lastArc ? <u32>load<u8>(rateIndex + arc) : rateCount;
      const pair = column + (lane & 2);
      store<u32>(column + (lane << 2), (arc < lastArc ? load<u32>(source + (arc << 2)) : <u32>state) << 3);
      store<u16>(pair, lane & 1 ? <u32>load<u16>(pair, 16) * (rateCount + 1) + index : index, 16);
    }
  }
}

function pairFlow(vector: usize, one: u32, other: u32, pairs: usize, pair: usize): v128 {
  return f64x2.mul(
    v128.load(pairs + (pair << 4)),
    v128.load_lane<u64>(vector + other, v128.load64_zero(vector + one), 1),
  );
}

function staying(values: v128, exits: v128, step: f64): v128 {
  return f64x2.mul(values, f64x2.sub(f64x2.splat(1), f64x2.mul(f64x2.splat(step), exits)));
}

function flushed(values: v128): v128 {
  return v128.andnot(values, f64x2.lt(f64x2.abs(values), f64x2.splat(TINY)));
}

/** `jump` for a range of slices. `pairs` holds each pair of rates, times the step. */
export function jumpBySlices(
  first: usize,
  end: usize,
  chain: usize,
  from: usize,
  to: usize,
  step: f64,
  starts: usize,
  columns: usize,
  pairs: usize,
): void {
  const exitRate = field(chain, 4);
  let column = columns + load<u32>(starts + (first << 2));
  for (let at = first << 5; at < end << 5; at += 32) {
    let low = staying(v128.load(from + at), v128.load(exitRate + at), step);
    let high = staying(v128.load(from + at, 16), v128.load(exitRate + at, 16), step);
    for (const last = columns + load<u32>(starts + (at >> 3), 4); column < last; column += 20) {
      low = f64x2.add(low, pairFlow(from, load<u32>(column), load<u32>(column, 4), pairs, load<u16>(column, 16)));
      high = f64x2.add(high, pairFlow(from, load<u32>(column, 8), load<u32>(column, 12), pairs, load<u16>(column, 18)));
    }
    v128.store(to + at, flushed(low));
    v128.store(to + at, flushed(high), 16);
  }
}

/** `PoissonMixture.add` for two terms in a row, which are then added to `sumBefore`. The range is of pairs of entries. */
export function mix(
  first: usize,
  end: usize,
  one: usize,
  next: usize,
  sumBefore: usize,
  ofTerms: usize,
  ofSums: usize,
  weight: f64,
  nextWeight: f64,
): void {
  const a = f64x2.splat(weight);
  const b = f64x2.splat(nextWeight);
  for (let at = first << 4; at < end << 4; at += 16) {
    const term = v128.load(one + at);
    const nextTerm = v128.load(next + at);
    const sum = v128.load(sumBefore + at);
    const nextSum = f64x2.add(sum, term);
    v128.store(sumBefore + at, f64x2.add(nextSum, nextTerm));
    if (weight + nextWeight === 0) continue;
    const terms = f64x2.add(v128.load(ofTerms + at), f64x2.mul(a, term));
    const sums = f64x2.add(v128.load(ofSums + at), f64x2.mul(a, sum));
    v128.store(ofTerms + at, f64x2.add(terms, f64x2.mul(b, nextTerm)));
    v128.store(ofSums + at, f64x2.add(sums, f64x2.mul(b, nextSum)));
  }
}

/** `to += factor * from`. */
function addScaled(to: usize, from: usize, length: usize, factor: f64): void {
  const bytes = length << 3;
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 8 < bytes; at += 16)
    v128.store(to + at, f64x2.add(v128.load(to + at), f64x2.mul(factors, v128.load(from + at))));
  if (at < bytes) store<f64>(to + at, load<f64>(to + at) + factor * load<f64>(from + at));
}

/** Adds four rows, `pitch` bytes apart, times the four numbers at `factors`. */
function addFourScaled(to: usize, rows: usize, pitch: usize, length: usize, factors: usize): void {
  const firstTwo = v128.load(factors);
  if (!v128.any_true(v128.or(firstTwo, v128.load(factors, 16)))) return;
  const a = v128.load64_splat(factors);
  const b = v128.load64_splat(factors, 8);
  const c = v128.load64_splat(factors, 16);
  const d = v128.load64_splat(factors, 24);
  const rowB = rows + pitch;
  const rowC = rowB + pitch;
  const rowD = rowC + pitch;
  const bytes = length << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const left = f64x2.add(f64x2.mul(a, v128.load(rows + at)), f64x2.mul(b, v128.load(rowB + at)));
    const right = f64x2.add(f64x2.mul(c, v128.load(rowC + at)), f64x2.mul(d, v128.load(rowD + at)));
    const sum = f64x2.add(v128.load(to + at), f64x2.add(left, right));
    if (at + 8 < bytes) v128.store(to + at, sum);
    else store<f64>(to + at, f64x2.extract_lane(sum, 0));
  }
}

/** `to += left right`, for square matrices by rows. */
export function addProduct(to: usize, left: usize, right: usize, size: usize): void {
  const pitch = size << 3;
  for (let row: usize = 0; row < size * pitch; row += pitch) {
    let k: usize = 0;
    for (; k + 4 <= size; k += 4) addFourScaled(to + row, right + k * pitch, pitch, size, left + row + (k << 3));
    for (; k < size; k++) addScaled(to + row, right + k * pitch, size, load<f64>(left + row + (k << 3)));
  }
}

/** Passes a row's rates into the pivots `first` to `last - 1` on to the columns before `limit`. */
function passOn(front: usize, pitch: usize, row: usize, first: usize, last: usize, limit: usize): void {
  for (let k = first; k < last; k++) {
    const rate = load<f64>(row + (k << 3));
    if (rate !== 0) addScaled(row + ((k + 1) << 3), front + k * pitch + ((k + 1) << 3), limit - k - 1, rate);
  }
}

/**
 * Eliminates the first states of a dense matrix of rates, whose rows have one more column for the rate of leaving.
 * A pivot is the sum of its row, so nothing is subtracted (Grassmann, Taksar and Heyman). It ends on the diagonal,
 * with jump probabilities to its right.
 */
export function eliminate(front: usize, size: usize, pivots: usize): void {
  const width = size + 1;
  const pitch = width << 3;
  for (let first: usize = 0; first < pivots; first += 4) {
    const last = min(first + 4, pivots);
    for (let k = first; k < last; k++) {
      const row = front + k * pitch;
      passOn(front, pitch, row, first, k, width);
      let total: f64 = 0;
      for (let j = k + 1; j < width; j++) total += load<f64>(row + (j << 3));
      total = max(total, TINY);
      for (let j = k + 1; j < width; j++) store<f64>(row + (j << 3), load<f64>(row + (j << 3)) / total);
      store<f64>(row + (k << 3), total);
    }
    const whole = last - first === 4;
    for (let row = front + last * pitch; row < front + size * pitch; row += pitch) {
      passOn(front, pitch, row, first, last, whole ? last : width);
      if (whole)
        addFourScaled(row + (last << 3), front + first * pitch + (last << 3), pitch, width - last, row + (first << 3));
    }
  }
}
