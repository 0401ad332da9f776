// AssemblyScript: each row's pair of curvature and negative gradient, as loss.ts has them for one score and no weights.
// Arrays have room for an even number of rows.

/** As in exact-sums.ts. */
export function powerOfTwoAbove(value: f64): f64 {
  if (!(value > 0)) return 1;
  const exponent = (reinterpret<i64>(value) + 0xfffffffffffff) >> 52;
  return reinterpret<f64>(min<i64>(2046, max<i64>(23, exponent)) << 52);
}

/** As in exact-sums.ts. */
export function rounderFor(bound: f64): f64 {
  return 6 * powerOfTwoAbove(bound);
}

/** The sum of the residuals' sizes. */
export function measureResiduals(targets: usize, scores: usize, count: u32): f64 {
  let total = f64x2.splat(0);
  let at: u32 = 0;
  for (; at + 16 <= count << 3; at += 16) {
    total = f64x2.add(total, f64x2.abs(f64x2.sub(v128.load(targets + at), v128.load(scores + at))));
  }
  const odd = count & 1 ? abs<f64>(load<f64>(targets + at) - load<f64>(scores + at)) : 0;
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1) + odd;
}

function storePairs(at: usize, curvatures: v128, gradients: v128, rounder: v128): void {
  const rounded = f64x2.sub(f64x2.add(gradients, rounder), rounder);
  v128.store(at, v128.shuffle<f64>(curvatures, rounded, 0, 2));
  v128.store(at, v128.shuffle<f64>(curvatures, rounded, 1, 3), 16);
}

export function fillResiduals(targets: usize, scores: usize, count: u32, rounder: f64, pairs: usize): void {
  const one = f64x2.splat(1);
  for (let at: u32 = 0; at < count << 3; at += 16) {
    const residuals = f64x2.sub(v128.load(targets + at), v128.load(scores + at));
    inline.always(storePairs(pairs + 2 * at, one, residuals, f64x2.splat(rounder)));
  }
}

/** Rows whose exponentials are taken in one loop and used in the next. Short loops overlap more of their rows. */
const BLOCK = 256;

/** `targets` are 0 or 1. */
export function fillLogistic(targets: usize, scores: usize, count: u32, rounder: f64, pairs: usize): void {
  const one = f64x2.splat(1);
  const round = f64x2.splat(rounder);
  const least = f64x2.splat(rounder * f64.EPSILON);
  for (let first: u32 = 0; first < count; first += BLOCK) {
    const end = min<u32>(count, first + BLOCK) << 3;
    for (let at = first << 3; at < end; at += 16) {
      v128.store(pairs + 2 * at, inline.always(exp(f64x2.neg(v128.load(scores + at)))));
    }
    for (let at = first << 3; at < end; at += 16) {
      const p = f64x2.div(one, f64x2.add(one, v128.load(pairs + 2 * at)));
      const curvatures = f64x2.sub(f64x2.add(f64x2.add(f64x2.mul(p, f64x2.sub(one, p)), least), round), round);
      inline.always(storePairs(pairs + 2 * at, curvatures, f64x2.sub(v128.load(targets + at), p), round));
    }
  }
}

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** By the reduction and the coefficients of fdlibm, as `Math.exp` has it, for powers held within ±700. */
function exp(power: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(power, f64x2.splat(-700)), f64x2.splat(700));
  // Adding 1.5 × 2⁵² leaves the nearest whole number in the last bits.
  const shifter = f64x2.splat(6755399441055744.0);
  const shifted = f64x2.add(f64x2.mul(x, f64x2.splat(Math.LOG2E)), shifter);
  const twos = f64x2.sub(shifted, shifter);
  const high = f64x2.sub(x, f64x2.mul(twos, f64x2.splat(0.6931471803691238)));
  const low = f64x2.mul(twos, f64x2.splat(1.9082149292705877e-10));
  const rest = f64x2.sub(high, low);
  const square = f64x2.mul(rest, rest);
  let series = inline.always(horner(f64x2.splat(4.1381367970572385e-8), square, -1.6533902205465252e-6));
  series = inline.always(horner(series, square, 6.613756321437934e-5));
  series = inline.always(horner(series, square, -0.0027777777777015593));
  series = inline.always(horner(series, square, 0.16666666666666602));
  const c = f64x2.sub(rest, f64x2.mul(square, series));
  const ratio = f64x2.div(f64x2.mul(rest, c), f64x2.sub(f64x2.splat(2), c));
  const reduced = f64x2.sub(f64x2.splat(1), f64x2.sub(f64x2.sub(low, ratio), high));
  return i64x2.add(reduced, i64x2.shl(shifted, 52));
}
