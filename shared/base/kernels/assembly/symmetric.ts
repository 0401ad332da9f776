// AssemblyScript: the loops that grow a symmetric tree, a layer at a time. Every `usize` is an address.
//
// Rows never move: `leaves` has a byte per row, with a bit for each answer so far. The search for a question reads a
// sample of rows, each with a quad: four singles, which are its weight and up to three gradients. A histogram has a
// quad for each slot of each leaf, and a column's `map` gives the slot of each of its bins. Sums run in one order.

export { descend } from './parts/descend';
export { fillLogistic, fillResiduals, measureResiduals } from './parts/gradients';

/** Shares never fall below this, so that they can rise again and are never subnormal, which is slow. */
const LEAST_SHARE: f32 = 1e-12;

function addTo(at: usize, quad: v128): void {
  v128.store(at, f32x4.add(v128.load(at), quad));
}

function sumOfLast3(quad: v128): f32 {
  return f32x4.extract_lane(quad, 1) + f32x4.extract_lane(quad, 2) + f32x4.extract_lane(quad, 3);
}

function sumOf(quad: v128): f32 {
  return f32x4.extract_lane(quad, 0) + inline.always(sumOfLast3(quad));
}

/** Makes each row's quad from its pair of doubles. Its gradient is multiplied by `scale` to suit singles. */
export function quadsOfPairs(pairs: usize, count: u32, scale: f64, quads: usize): void {
  const factors = f64x2(1, scale);
  for (let at: u32 = 0; at < count << 4; at += 16) {
    v128.store(quads + at, f32x4.demote_f64x2_zero(f64x2.mul(v128.load(pairs + at), factors)));
  }
}

/** Writes the length of each row's gradient to `sizes`, and returns their sum. */
export function measure(quads: usize, count: u32, sizes: usize): f64 {
  let total: f64 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const quad = v128.load(quads + (row << 4));
    const size = sqrt<f32>(inline.always(sumOfLast3(f32x4.mul(quad, quad))));
    store<f32>(sizes + (row << 2), size);
    total += size;
  }
  return total;
}

/**
 * Keeps each row with a chance of `least + slope ×` its size, and divides its quad by that chance so that sums stay
 * unbiased. The kept quads are moved to the front, and their rows listed. Returns how many there are.
 */
export function sample(quads: usize, sizes: usize, count: u32, least: f32, slope: f32, seed: u32, rows: usize): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    seed = seed * 1664525 + 1013904223;
    const wanted = least + slope * load<f32>(sizes + (row << 2));
    const chance = f32x4.pmin(f32x4.splat(wanted), f32x4.splat(1));
    v128.store(quads + (kept << 4), f32x4.div(v128.load(quads + (row << 4)), chance));
    store<u32>(rows + (kept << 2), row);
    kept += <u32>(<f32>(<i32>(seed >> 8)) < wanted * 16777216);
  }
  return kept;
}

/**
 * Fills the histograms of four columns, whose bins start at `a` to `d`. Their maps are 256 bytes apart. The four lie
 * side by side: a leaf takes `stride` bytes, in which column `j` starts at the `j`th word of `starts`.
 */
export function fillFour(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  maps: usize,
  starts: usize,
  stride: u32,
  leaves: usize,
  rows: usize,
  quads: usize,
  count: u32,
  histogram: usize,
): void {
  const startB = load<u32>(starts, 4);
  const startC = load<u32>(starts, 8);
  const startD = load<u32>(starts, 12);
  for (const end = rows + (count << 2); rows < end; rows += 4, quads += 16) {
    const row = load<u32>(rows);
    const quad = v128.load(quads);
    const leaf = histogram + <u32>load<u8>(leaves + row) * stride;
    const atA = leaf + ((<u32>load<u8>(maps + <u32>load<u8>(a + row))) << 4);
    const atB = leaf + startB + ((<u32>load<u8>(maps + <u32>load<u8>(b + row), 256)) << 4);
    const atC = leaf + startC + ((<u32>load<u8>(maps + <u32>load<u8>(c + row), 512)) << 4);
    const atD = leaf + startD + ((<u32>load<u8>(maps + <u32>load<u8>(d + row), 768)) << 4);
    inline.always(addTo(atA, quad));
    inline.always(addTo(atB, quad));
    inline.always(addTo(atC, quad));
    inline.always(addTo(atD, quad));
  }
}

/** Maps each of `size` bins to the slot `⌊slots × its position + shift⌋`. */
export function spread(positions: usize, size: u32, slots: f32, shift: f32, map: usize): void {
  for (let bin: u32 = 0; bin < size; bin += 4) {
    const places = f32x4.add(f32x4.mul(v128.load(positions + (bin << 2)), f32x4.splat(slots)), f32x4.splat(shift));
    const words = i32x4.trunc_sat_f32x4_s(places);
    const halves = i16x8.narrow_i32x4_s(words, words);
    v128.store32_lane(map + bin, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}

/**
 * Scores each prefix of the `slots` in `order` as the left side, or with `alone` each slot by itself. A score is the
 * sum over all sides of all leaves of `gradient² / (weight + l2)`. Returns the place in `order` at which the best left
 * side ends, and writes its gain over asking nothing to `found`. `scores` has room for a quad per slot.
 */
export function scan(
  histogram: usize,
  stride: u32,
  leafCount: u32,
  order: usize,
  slots: u32,
  alone: bool,
  l2: f32,
  scores: usize,
  found: usize,
): u32 {
  const zero = f32x4.splat(0);
  const penalty = f32x4.splat(l2);
  const carried = i32x4.splat(alone ? 0 : -1);
  for (let i: u32 = 0; i < slots; i++) v128.store(scores + (i << 4), zero);
  for (const end = histogram + leafCount * stride; histogram < end; histogram += stride) {
    let total = zero;
    for (let i: u32 = 0; i < slots; i++)
      total = f32x4.add(total, v128.load(histogram + ((<u32>load<u8>(order + i)) << 4)));
    if (f32x4.extract_lane(total, 0) === 0) continue;
    const before = inline.always(worth(total, penalty));
    let left = zero;
    for (let i: u32 = 0; i < slots; i++) {
      left = f32x4.add(v128.and(left, carried), v128.load(histogram + ((<u32>load<u8>(order + i)) << 4)));
      const right = f32x4.sub(total, left);
      const after = f32x4.add(inline.always(worth(left, penalty)), inline.always(worth(right, penalty)));
      inline.always(addTo(scores + (i << 4), f32x4.sub(after, before)));
    }
  }
  let best: u32 = 0;
  let most: f32 = 0;
  for (let i: u32 = 0; i < slots; i++) {
    const gain = inline.always(sumOfLast3(v128.load(scores + (i << 4))));
    if (gain > most) {
      most = gain;
      best = i;
    }
  }
  store<f32>(found, most);
  return best;
}

/** Puts the sample's quads in the order of all `rowCount` rows, with zeros for the others. */
export function scatter(rows: usize, quads: usize, count: u32, rowCount: u32, byRow: usize): void {
  memory.fill(byRow, 0, rowCount << 4);
  for (let i: u32 = 0; i < count; i++)
    v128.store(byRow + (load<u32>(rows + (i << 2)) << 4), v128.load(quads + (i << 4)));
}

function worth(side: v128, penalty: v128): v128 {
  return f32x4.div(f32x4.mul(side, side), f32x4.add(v128.shuffle<f32>(side, side, 0, 0, 0, 0), penalty));
}

/** For `scanFlag`, gives each leaf three quads in `sums`: its total, what that is worth, and zeros. */
export function sumLeaves(
  rows: usize,
  quads: usize,
  count: u32,
  leaves: usize,
  leafCount: u32,
  l2: f32,
  sums: usize,
): void {
  memory.fill(sums, 0, 48 * leafCount);
  for (const end = rows + (count << 2); rows < end; rows += 4, quads += 16) {
    inline.always(addTo(sums + 48 * <u32>load<u8>(leaves + load<u32>(rows)), v128.load(quads)));
  }
  for (const end = sums + 48 * leafCount; sums < end; sums += 48) {
    v128.store(sums, inline.always(worth(v128.load(sums), f32x4.splat(l2))), 16);
  }
}

/** The gain, as `scan` has it, of setting `count` rows apart. Only those are read: the other side is what remains. */
export function scanFlag(
  rows: usize,
  count: u32,
  byRow: usize,
  leaves: usize,
  leafCount: u32,
  l2: f32,
  sums: usize,
): f32 {
  for (const end = rows + (count << 2); rows < end; rows += 4) {
    const row = load<u32>(rows);
    inline.always(addTo(sums + 32 + 48 * <u32>load<u8>(leaves + row), v128.load(byRow + (row << 4))));
  }
  const penalty = f32x4.splat(l2);
  let gain = f32x4.splat(0);
  for (const end = sums + 48 * leafCount; sums < end; sums += 48) {
    const apart = v128.load(sums, 32);
    const rest = inline.always(worth(f32x4.sub(v128.load(sums), apart), penalty));
    gain = f32x4.add(gain, f32x4.sub(f32x4.add(inline.always(worth(apart, penalty)), rest), v128.load(sums, 16)));
    v128.store(sums, f32x4.splat(0), 32);
  }
  return inline.always(sumOfLast3(gain));
}

/** Adds each row's pair of doubles to its leaf's. */
export function sumPairs(pairs: usize, leaves: usize, count: u32, sums: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    const at = sums + ((<u32>load<u8>(leaves + row)) << 4);
    v128.store(at, f64x2.add(v128.load(at), v128.load(pairs + (row << 4))));
  }
}

// With many classes, a row's `shares` are its probabilities: singles, padded with zeros to `bytes` bytes.

/** Makes each row's quad: its mean curvature, and its gradient along three directions. `axes` has a quad per class. */
export function sketch(
  shares: usize,
  bytes: u32,
  labels: usize,
  weights: usize,
  count: u32,
  axes: usize,
  perClass: f32,
  quads: usize,
): void {
  for (let row: u32 = 0; row < count; row++, shares += bytes) {
    let expected = f32x4.splat(0);
    let curvature = f32x4.splat(0);
    for (let k: u32 = 0; k < bytes; k += 16) {
      const p = v128.load(shares + k);
      const axis = axes + (k << 2);
      const first = f32x4.mul(v128.shuffle<f32>(p, p, 0, 0, 0, 0), v128.load(axis));
      const second = f32x4.mul(v128.shuffle<f32>(p, p, 1, 1, 1, 1), v128.load(axis, 16));
      const third = f32x4.mul(v128.shuffle<f32>(p, p, 2, 2, 2, 2), v128.load(axis, 32));
      const fourth = f32x4.mul(v128.shuffle<f32>(p, p, 3, 3, 3, 3), v128.load(axis, 48));
      expected = f32x4.add(expected, f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth)));
      curvature = f32x4.add(curvature, f32x4.mul(p, f32x4.sub(f32x4.splat(1), p)));
    }
    const gradient = f32x4.sub(v128.load(axes + (load<u32>(labels + (row << 2)) << 4)), expected);
    const quad = f32x4.replace_lane(gradient, 0, perClass * inline.always(sumOf(curvature)));
    v128.store(quads + (row << 4), f32x4.mul(quad, v128.load32_splat(weights + (row << 2))));
  }
}

/** Adds each row's negative gradient and curvature in every class to those of its leaf. */
export function sumClasses(
  shares: usize,
  bytes: u32,
  labels: usize,
  weights: usize,
  count: u32,
  leaves: usize,
  gradients: usize,
  curvatures: usize,
): void {
  for (let row: u32 = 0; row < count; row++, shares += bytes) {
    const leaf = <u32>load<u8>(leaves + row) * bytes;
    const weight = load<f32>(weights + (row << 2));
    const label = i32x4.splat(load<u32>(labels + (row << 2)));
    let places = i32x4(0, 1, 2, 3);
    for (let k: u32 = 0; k < bytes; k += 16, places = i32x4.add(places, i32x4.splat(4))) {
      const p = v128.load(shares + k);
      const weighted = f32x4.mul(p, f32x4.splat(weight));
      const own = v128.and(i32x4.eq(places, label), f32x4.splat(weight));
      inline.always(addTo(gradients + leaf + k, f32x4.sub(own, weighted)));
      inline.always(addTo(curvatures + leaf + k, f32x4.mul(weighted, f32x4.sub(f32x4.splat(1), p))));
    }
  }
}

/** Multiplies each row's shares by its leaf's `factors` and makes them add up to 1: a softmax with no exponentials. */
export function reshare(shares: usize, bytes: u32, count: u32, leaves: usize, factors: usize): void {
  for (let row: u32 = 0; row < count; row++, shares += bytes) {
    const own = factors + <u32>load<u8>(leaves + row) * bytes;
    let total = f32x4.splat(0);
    for (let k: u32 = 0; k < bytes; k += 16)
      total = f32x4.add(total, f32x4.mul(v128.load(shares + k), v128.load(own + k)));
    const sum = f32x4.splat(inline.always(sumOf(total)));
    for (let k: u32 = 0; k < bytes; k += 16) {
      const share = f32x4.div(f32x4.mul(v128.load(shares + k), v128.load(own + k)), sum);
      v128.store(shares + k, f32x4.pmax(share, f32x4.splat(LEAST_SHARE)));
    }
  }
}
