// AssemblyScript: a sparse matrix against eight dense columns at once. Row r's entries lie from `starts[r]` up to
// `starts[r + 1]` in `terms` (i32) and `values` (f32). A dense matrix has eight f32 lanes, 32 bytes, per term or per row.
// Every `usize` but a count is an address. Entries are added in order, so each lane equals a plain 32-bit loop.

// What `dot` leaves: lanes 0 to 3, and 4 to 7.
let low = f32x4.splat(0);
let high = f32x4.splat(0);

function dot(row: usize, starts: usize, terms: usize, values: usize, weights: usize): void {
  let a = f32x4.splat(0);
  let b = f32x4.splat(0);
  const end = usize(load<i32>(starts + row * 4, 4)) * 4;
  for (let at = usize(load<i32>(starts + row * 4)) * 4; at < end; at += 4) {
    const cell = weights + usize(load<i32>(terms + at)) * 32;
    const value = v128.load32_splat(values + at);
    a = f32x4.add(a, f32x4.mul(value, v128.load(cell)));
    b = f32x4.add(b, f32x4.mul(value, v128.load(cell, 16)));
  }
  low = a;
  high = b;
}

function addRow(row: usize, starts: usize, terms: usize, values: usize, weights: usize, a: v128, b: v128): void {
  const end = usize(load<i32>(starts + row * 4, 4)) * 4;
  for (let at = usize(load<i32>(starts + row * 4)) * 4; at < end; at += 4) {
    const cell = weights + usize(load<i32>(terms + at)) * 32;
    const value = v128.load32_splat(values + at);
    v128.store(cell, f32x4.add(v128.load(cell), f32x4.mul(value, a)));
    v128.store(cell, f32x4.add(v128.load(cell, 16), f32x4.mul(value, b)), 16);
  }
}

/** `scores` becomes the matrix times `weights`. */
export function multiply(rows: usize, starts: usize, terms: usize, values: usize, weights: usize, scores: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    dot(row, starts, terms, values, weights);
    v128.store(scores + row * 32, low);
    v128.store(scores + row * 32, high, 16);
  }
}

/** Adds the transposed matrix times `scores` to `weights`. */
export function addBack(rows: usize, starts: usize, terms: usize, values: usize, weights: usize, scores: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    addRow(row, starts, terms, values, weights, v128.load(scores + row * 32), v128.load(scores + row * 32, 16));
  }
}

/** Moves four duals to their best values, and returns how far. A mass of 0 keeps its dual at 0. */
function step(dual: usize, score: v128, target: v128, mass: v128, square: v128, hinge: bool): v128 {
  const old = v128.load(dual);
  const pull = f32x4.sub(f32x4.mul(mass, f32x4.sub(target, score)), old);
  let next = f32x4.add(old, f32x4.div(pull, f32x4.add(f32x4.splat(1), f32x4.mul(mass, square))));
  if (hinge) {
    const pure = f32x4.eq(f32x4.abs(target), f32x4.splat(1));
    next = v128.andnot(next, v128.and(pure, f32x4.lt(f32x4.mul(next, target), f32x4.splat(0))));
  }
  v128.store(dual, next);
  return f32x4.sub(next, old);
}

/**
 * One pass of dual coordinate descent through the rows in `order`, on |w|² + `trust` Σ mass (target - score)² in each
 * lane. With `hinge`, a score beyond a target of 1 or -1 costs nothing. `squares` holds each row's squared length.
 * Invariant: `weights` is the transposed matrix times `duals`.
 */
export function descend(
  rows: usize,
  starts: usize,
  terms: usize,
  values: usize,
  weights: usize,
  order: usize,
  squares: usize,
  targets: usize,
  masses: usize,
  duals: usize,
  trust: f32,
  hinge: bool,
): void {
  const scale = f32x4.splat(trust);
  for (let i: usize = 0; i < rows; i++) {
    const row = usize(load<i32>(order + i * 4));
    const at = row * 32;
    const square = v128.load32_splat(squares + row * 4);
    dot(row, starts, terms, values, weights);
    const a = step(duals + at, low, v128.load(targets + at), f32x4.mul(scale, v128.load(masses + at)), square, hinge);
    const next = at + 16;
    const mass = f32x4.mul(scale, v128.load(masses + next));
    const b = step(duals + next, high, v128.load(targets + next), mass, square, hinge);
    if (v128.any_true(v128.or(a, b))) addRow(row, starts, terms, values, weights, a, b);
  }
}
