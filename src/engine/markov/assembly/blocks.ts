// AssemblyScript: the inner loops over a chain in blocks. symbolic/solve/block-chain.ts describes and writes its
// records. Every slice has an even length, so no loop has a remainder. Each kernel takes a range of runs, and `runs`
// holds the first block of each and the end of the last. A run has its own `scratchBytes` for the inflows of a slice.

/** Smaller values are set to 0, since arithmetic on subnormal numbers is slow. */
const TINY: f64 = 1e-300;
const BLOCK_BYTES: usize = 40;

function word(address: usize, index: usize): usize {
  return load<u32>(address + (index << 2));
}

function flow(rate: v128, address: usize): v128 {
  return f64x2.mul(rate, v128.load(address));
}

/** The flows into one of a group's two pairs, in the step that lies 16 bytes past `step`. */
function gathered(step: usize, source: usize, isSecond: bool): v128 {
  const low = source + (isSecond ? load<u32>(step, 56) : load<u32>(step, 48));
  const high = source + (isSecond ? load<u32>(step, 60) : load<u32>(step, 52));
  const rates = isSecond ? v128.load(step, 32) : v128.load(step, 16);
  return f64x2.mul(rates, v128.load64_lane(high, v128.load64_zero(low), 1));
}

/** Adds the inflows of the slices from `first` to `end - 1` of a block to `sums`, which is indexed as the block is. */
function addInflows(block: usize, first: usize, end: usize, vector: usize, sums: usize): void {
  const from = word(word(block, 1), first);
  const to = word(word(block, 1), end);
  const lastWhole = word(block, 5);
  let arc = word(block, 4);
  for (; arc + 64 <= lastWhole; arc += 64) {
    const a = v128.load64_splat(arc);
    const b = v128.load64_splat(arc, 16);
    const c = v128.load64_splat(arc, 32);
    const d = v128.load64_splat(arc, 48);
    const ofA = vector + word(arc, 2);
    const ofB = vector + word(arc, 6);
    const ofC = vector + word(arc, 10);
    const ofD = vector + word(arc, 14);
    for (let at = from; at < to; at += 16) {
      const left = f64x2.add(flow(a, ofA + at), flow(b, ofB + at));
      const right = f64x2.add(flow(c, ofC + at), flow(d, ofD + at));
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.add(left, right)));
    }
  }
  // The arcs are padded to an even number.
  if (arc < lastWhole) {
    const a = v128.load64_splat(arc);
    const b = v128.load64_splat(arc, 16);
    const ofA = vector + word(arc, 2);
    const ofB = vector + word(arc, 6);
    for (let at = from; at < to; at += 16)
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.add(flow(a, ofA + at), flow(b, ofB + at))));
  }
  for (arc = lastWhole; arc < word(block, 6); arc += 16) {
    const factor = v128.load64_splat(arc);
    const source = vector + word(arc, 2);
    const last = word(word(arc, 3), end);
    for (let group = word(word(arc, 3), first); group < last;) {
      const one = sums + word(group, 0);
      const other = sums + word(group, 1);
      let left = gathered(group, source, 0);
      let right = gathered(group, source, 1);
      const next = group + word(group, 2) - 16;
      for (group += 48; group < next; group += 48) {
        left = f64x2.add(left, gathered(group, source, 0));
        right = f64x2.add(right, gathered(group, source, 1));
      }
      group += 16;
      v128.store(one, f64x2.add(v128.load(one), f64x2.mul(factor, left)));
      v128.store(other, f64x2.add(v128.load(other), f64x2.mul(factor, right)));
    }
  }
}

/** SOR on the slices of one wavefront. Returns the largest residual, each relative to `|x| + floor`. */
export function relaxBlocks(
  first: usize,
  end: usize,
  runs: usize,
  scratch: usize,
  scratchBytes: usize,
  vector: usize,
  wavefront: i32,
  factor: f64,
  floor: f64,
): f64 {
  const factors = f64x2.splat(factor);
  const floors = f64x2.splat(floor);
  const tiny = f64x2.splat(TINY);
  const zeros = f64x2.splat(0);
  let largest = zeros;
  for (let block = word(runs, first); block < word(runs, end); block += BLOCK_BYTES) {
    const slice = <usize>(wavefront - load<i32>(block, 8));
    if (slice >= word(block, 3)) continue;
    const from = word(word(block, 1), slice);
    const to = word(word(block, 1), slice + 1);
    if (from === to) continue;
    const sums = scratch + first * scratchBytes - from;
    addInflows(block, slice, slice + 1, vector, sums);
    const own = vector + word(block, 0);
    const exits = word(block, 7);
    const exit = v128.load64_splat(block, 32);
    for (let at = from; at < to; at += 16) {
      const old = v128.load(own + at);
      const residual = f64x2.sub(f64x2.div(v128.load(sums + at), f64x2.add(exit, v128.load(exits + at))), old);
      const next = f64x2.add(old, f64x2.mul(factors, residual));
      const magnitude = f64x2.abs(next);
      v128.store(sums + at, zeros);
      v128.store(own + at, v128.andnot(next, f64x2.lt(magnitude, tiny)));
      largest = f64x2.pmax(largest, f64x2.div(f64x2.abs(residual), f64x2.add(magnitude, floors)));
    }
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** `to = from (I + step Q)`. */
export function jumpBlocks(
  first: usize,
  end: usize,
  runs: usize,
  scratch: usize,
  scratchBytes: usize,
  from: usize,
  to: usize,
  step: f64,
): void {
  const steps = f64x2.splat(step);
  const tiny = f64x2.splat(TINY);
  const zeros = f64x2.splat(0);
  const sums = scratch + first * scratchBytes;
  for (let block = word(runs, first); block < word(runs, end); block += BLOCK_BYTES) {
    addInflows(block, 0, word(block, 3), from, sums);
    const source = from + word(block, 0);
    const target = to + word(block, 0);
    const exits = word(block, 7);
    const stay = f64x2.splat(1 - step * load<f64>(block, 32));
    const bytes = word(word(block, 1), word(block, 3));
    for (let at: usize = 0; at < bytes; at += 16) {
      const next = f64x2.add(flow(f64x2.sub(stay, flow(steps, exits + at)), source + at), flow(steps, sums + at));
      v128.store(sums + at, zeros);
      v128.store(target + at, v128.andnot(next, f64x2.lt(next, tiny)));
    }
  }
}
