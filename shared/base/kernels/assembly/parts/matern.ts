// AssemblyScript: covariances p(r) × exp(-r) at distance r, where p has degree 4. Each export takes one row of dot
// products with the squared lengths of both sides, and rounds its count up to an even one. `table` holds pairs of equal
// numbers, laid out by gaussian-process/covariance.ts: V8 would rebuild a vector constant on every turn of a loop.

const TAYLOR = 0;
const ROUNDER = 12 * 16;
const LOG2E = 13 * 16;
const LN2 = 14 * 16;
const FURTHEST = 15 * 16;
const NEAREST = 16 * 16;
const VALUE = 17 * 16;
const SLOPE = 22 * 16;

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The polynomial whose four coefficients start at `at`. */
function cubic(at: usize, x: v128, square: v128): v128 {
  return plus(plus(v128.load(at), v128.load(at, 16), x), plus(v128.load(at, 32), v128.load(at, 48), x), square);
}

function quartic(at: usize, x: v128): v128 {
  const square = f64x2.mul(x, x);
  return plus(inline.always(cubic(at, x, square)), v128.load(at, 64), f64x2.mul(square, square));
}

/** exp(-r), to about 1e-14 of itself: a power of two, times a Taylor series for what is left. */
function decay(r: v128, table: usize): v128 {
  const rounded = f64x2.sub(v128.load(table, ROUNDER), f64x2.mul(r, v128.load(table, LOG2E)));
  const x = f64x2.sub(f64x2.mul(f64x2.sub(v128.load(table, ROUNDER), rounded), v128.load(table, LN2)), r);
  const square = f64x2.mul(x, x);
  const fourth = f64x2.mul(square, square);
  const high = plus(
    inline.always(cubic(table + TAYLOR + 64, x, square)),
    inline.always(cubic(table + TAYLOR + 128, x, square)),
    fourth,
  );
  return i64x2.add(plus(inline.always(cubic(table + TAYLOR, x, square)), high, fourth), i64x2.shl(rounded, 52));
}

function distance(dot: v128, lengths: v128, table: usize): v128 {
  const square = f64x2.sub(lengths, f64x2.add(dot, dot));
  return f64x2.sqrt(f64x2.pmin(f64x2.pmax(square, f64x2.splat(0)), v128.load(table, FURTHEST)));
}

/** `out` may be `dots`. */
export function covary(out: usize, dots: usize, count: usize, lengths: usize, own: f64, table: usize): void {
  // Two short loops overlap their turns better than one long one.
  for (let at: usize = 0; at < count * 8; at += 16) {
    const both = f64x2.add(v128.load(lengths + at), f64x2.splat(own));
    v128.store(out + at, inline.always(distance(v128.load(dots + at), both, table)));
  }
  for (let at = out; at < out + count * 8; at += 16) {
    const r = v128.load(at);
    v128.store(at, f64x2.mul(inline.always(quartic(table + VALUE, r)), inline.always(decay(r, table))));
  }
}

/**
 * `pulls` holds a loss's slope by each covariance, and becomes its slope by r, divided by r: 0 for rows that coincide.
 * Its slopes by p's coefficients of r to r⁴ are added to the four vectors at `sums`.
 */
export function covarySlopes(
  pulls: usize,
  dots: usize,
  count: usize,
  lengths: usize,
  own: f64,
  table: usize,
  sums: usize,
): void {
  for (let at: usize = 0; at < count * 8; at += 16) {
    const both = f64x2.add(v128.load(lengths + at), f64x2.splat(own));
    const r = inline.always(distance(v128.load(dots + at), both, table));
    let term = f64x2.mul(v128.load(pulls + at), inline.always(decay(r, table)));
    const slope = f64x2.div(f64x2.mul(term, inline.always(quartic(table + SLOPE, r))), r);
    v128.store(pulls + at, v128.and(slope, f64x2.gt(r, v128.load(table, NEAREST))));
    for (let sum = sums; sum < sums + 64; sum += 16) {
      term = f64x2.mul(term, r);
      v128.store(sum, f64x2.add(v128.load(sum), term));
    }
  }
}
