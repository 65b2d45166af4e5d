// AssemblyScript: the inner loops of the solvers. workspace.ts declares them and lays out their memory.
// A chain is passed as the address of six words: the addresses of its five arrays, and the bytes in a rate index.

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
 * One relaxation sweep over two vectors at once, interleaved in `from`, for `count` states from `first`.
 * With `to` equal to `from` it is SOR. Otherwise it is a step of the power method, and `factor` is the step's length.
 * `given`, if not 0, holds for each state a source term and a weight. Returns the largest residual, each relative to
 * `|x| + scale * weight + floor`.
 */
function relaxWith<Index>(
  chain: usize,
  from: usize,
  to: usize,
  given: usize,
  first: i32,
  count: i32,
  stride: i32,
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
  for (let state = <usize>first; count > 0; count--, state += stride) {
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
    v128.store(to + (state << 4), v128.andnot(next, f64x2.lt(magnitude, f64x2.splat(TINY))));
    largest = f64x2.pmax(largest, f64x2.div(f64x2.abs(residual), f64x2.add(magnitude, size)));
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function relax(
  chain: usize,
  from: usize,
  to: usize,
  given: usize,
  first: i32,
  count: i32,
  stride: i32,
  factor: f64,
  scale: f64,
  floor: f64,
): f64 {
  const width = field(chain, 5);
  if (width === 1) return relaxWith<u8>(chain, from, to, given, first, count, stride, factor, scale, floor);
  if (width === 2) return relaxWith<u16>(chain, from, to, given, first, count, stride, factor, scale, floor);
  return relaxWith<u32>(chain, from, to, given, first, count, stride, factor, scale, floor);
}

function singleFlowOn<Index>(rates: usize, indices: usize, vector: usize, sources: usize, arc: usize): f64 {
  const rate = load<f64>(rates + ((<usize>load<Index>(indices + arc * sizeof<Index>())) << 3));
  return rate * load<f64>(vector + ((<usize>load<u32>(sources + (arc << 2))) << 3));
}

/** `to = from (I + step Q)`. */
function jumpWith<Index>(chain: usize, from: usize, to: usize, size: usize, step: f64): void {
  const start = field(chain, 0);
  const source = field(chain, 1);
  const rateIndex = field(chain, 2);
  const rates = field(chain, 3);
  const exitRate = field(chain, 4);
  let arc: usize = 0;
  for (let state: usize = 0; state < size; state++) {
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

export function jump(chain: usize, from: usize, to: usize, size: usize, step: f64): void {
  const width = field(chain, 5);
  if (width === 1) jumpWith<u8>(chain, from, to, size, step);
  else if (width === 2) jumpWith<u16>(chain, from, to, size, step);
  else jumpWith<u32>(chain, from, to, size, step);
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
