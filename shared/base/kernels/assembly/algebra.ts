// AssemblyScript: dense algebra on row-major f64. Every `usize` but a count is an address, or (as `sa` for `a`) a stride in bytes. Counts
// of rows and columns are multiples of 4. Everything is built on dot products of rows, two against four at a time, and
// an entry's sum does not depend on its place, so a row alone gives the same bits as among others.

export { covary, covarySlopes } from './parts/matern';

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Adds the lanes of `a` and of `b`, and stores `keep` × what was there + `sign` × those two sums. */
function settle(at: usize, a: v128, b: v128, keep: v128, sign: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  v128.store(at, plus(v128.and(v128.load(at), keep), sums, sign));
}

/** Two rows of `a` against `columns` rows of `b`, over `bytes` of each. A `sign` of 0 overwrites `c`. */
function strip(
  c: usize,
  sc: usize,
  a: usize,
  sa: usize,
  b: usize,
  sb: usize,
  columns: usize,
  bytes: usize,
  sign: f64,
): void {
  for (const end = c + columns * 8; c < end; c += 32, b += sb * 4) {
    let s00 = f64x2.splat(0);
    let s01 = s00;
    let s02 = s00;
    let s03 = s00;
    let s10 = s00;
    let s11 = s00;
    let s12 = s00;
    let s13 = s00;
    for (let p = a, q = b, stop = a + bytes; p < stop; p += 16, q += 16) {
      const upper = v128.load(p);
      const lower = v128.load(p + sa);
      let other = v128.load(q);
      s00 = inline.always(plus(s00, upper, other));
      s10 = inline.always(plus(s10, lower, other));
      other = v128.load(q + sb);
      s01 = inline.always(plus(s01, upper, other));
      s11 = inline.always(plus(s11, lower, other));
      other = v128.load(q + sb * 2);
      s02 = inline.always(plus(s02, upper, other));
      s12 = inline.always(plus(s12, lower, other));
      other = v128.load(q + sb * 3);
      s03 = inline.always(plus(s03, upper, other));
      s13 = inline.always(plus(s13, lower, other));
    }
    const keep = i64x2.splat(sign === 0 ? 0 : -1);
    const factor = f64x2.splat(sign === 0 ? 1 : sign);
    inline.always(settle(c, s00, s01, keep, factor));
    inline.always(settle(c + 16, s02, s03, keep, factor));
    inline.always(settle(c + sc, s10, s11, keep, factor));
    inline.always(settle(c + sc + 16, s12, s13, keep, factor));
  }
}

/** C = A Bᵀ if `sign` is 0, and otherwise C += sign × A Bᵀ. */
export function multiply(
  c: usize,
  sc: usize,
  a: usize,
  sa: usize,
  b: usize,
  sb: usize,
  rows: usize,
  columns: usize,
  depth: usize,
  sign: f64,
): void {
  // As many rows of B as stay in the first cache.
  const step = max<usize>(4, (2048 / max<usize>(depth, 4)) & ~3);
  for (let j: usize = 0; j < columns; j += step) {
    const width = min(step, columns - j);
    for (let i: usize = 0; i < rows; i += 2) {
      strip(c + i * sc + j * 8, sc, a + i * sa, sa, b + j * sb, sb, width, depth * 8, sign);
    }
  }
}

/** Solves four entries of a row against the 4 × 4 corner of a factor. */
function solveCorner(x: usize, l: usize, sl: usize): void {
  const x0 = load<f64>(x) / load<f64>(l);
  l += sl;
  const x1 = (load<f64>(x, 8) - x0 * load<f64>(l)) / load<f64>(l, 8);
  l += sl;
  const x2 = (load<f64>(x, 16) - x0 * load<f64>(l) - x1 * load<f64>(l, 8)) / load<f64>(l, 16);
  l += sl;
  const x3 = (load<f64>(x, 24) - x0 * load<f64>(l) - x1 * load<f64>(l, 8) - x2 * load<f64>(l, 16)) / load<f64>(l, 24);
  store<f64>(x, x0);
  store<f64>(x, x1, 8);
  store<f64>(x, x2, 16);
  store<f64>(x, x3, 24);
}

/** Columns `j` to `j + 3` of X L⁻ᵀ, given those before. */
function advance(x: usize, sx: usize, rows: usize, l: usize, sl: usize, j: usize): void {
  for (let i: usize = 0; i < rows; i += 2) strip(x + i * sx + j * 8, sx, x + i * sx, sx, l + j * sl, sl, 4, j * 8, -1);
  for (let i: usize = 0; i < rows; i++) solveCorner(x + i * sx + j * 8, l + j * sl + j * 8, sl);
}

/** X = X L⁻ᵀ, for a lower triangle L. */
export function forward(x: usize, sx: usize, rows: usize, l: usize, sl: usize, size: usize): void {
  for (let j: usize = 0; j < size; j += 4) advance(x, sx, rows, l, sl, j);
}

/** X = X L⁻¹. */
export function backward(x: usize, sx: usize, rows: usize, l: usize, sl: usize, size: usize): void {
  for (let j = size; j-- > 0; ) {
    const line = l + j * sl;
    for (let row = x; row < x + rows * sx; row += sx) {
      const value = load<f64>(row + j * 8) / load<f64>(line + j * 8);
      const factor = f64x2.splat(-value);
      // An odd count runs over entry `j`, which is stored afterwards.
      for (let k: usize = 0; k < j * 8; k += 16)
        v128.store(row + k, plus(v128.load(row + k), factor, v128.load(line + k)));
      store<f64>(row + j * 8, value);
    }
  }
}

/** Rows `from` to `to` of a Cholesky factor, in place, given those before. No pivot's square falls below `least`. */
export function factorise(l: usize, sl: usize, from: usize, to: usize, least: f64): void {
  for (let j: usize = 0; j < to; j += 4) {
    if (j >= from) factoriseCorner(l + j * sl, sl, j, least);
    const first = max(from, j + 4);
    advance(l + first * sl, sl, to - first, l, sl, j);
  }
}

function factoriseCorner(rows: usize, sl: usize, j: usize, least: f64): void {
  const corner = rows + j * 8;
  multiply(corner, sl, rows, sl, rows, sl, 4, 4, j, -1);
  for (let a: usize = 0; a < 4; a++) {
    for (let b: usize = 0; b <= a; b++) {
      let rest = load<f64>(corner + a * sl + b * 8);
      for (let k: usize = 0; k < b; k++)
        rest -= load<f64>(corner + a * sl + k * 8) * load<f64>(corner + b * sl + k * 8);
      store<f64>(corner + a * sl + b * 8, a === b ? sqrt(max(rest, least)) : rest / load<f64>(corner + b * sl + b * 8));
    }
  }
}

/** B = Aᵀ, for an A of `rows` × `columns`. */
export function transpose(b: usize, sb: usize, a: usize, sa: usize, rows: usize, columns: usize): void {
  for (let j: usize = 0; j < columns; j += 2) {
    for (let i: usize = 0; i < rows; i += 2) {
      const upper = v128.load(a + i * sa + j * 8);
      const lower = v128.load(a + (i + 1) * sa + j * 8);
      v128.store(b + j * sb + i * 8, v128.shuffle<f64>(upper, lower, 0, 2));
      v128.store(b + (j + 1) * sb + i * 8, v128.shuffle<f64>(upper, lower, 1, 3));
    }
  }
}

/** Multiplies a row by `factor`, and returns its squared length from before. */
export function rescale(row: usize, count: usize, factor: f64): f64 {
  let sum = f64x2.splat(0);
  for (let at = row; at < row + count * 8; at += 16) {
    const value = v128.load(at);
    sum = plus(sum, value, value);
    v128.store(at, f64x2.mul(value, f64x2.splat(factor)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
