// AssemblyScript: the layers of a neural net. Matrices are row-major f32, and every `usize` but a count is an address.
// Sums run in index order and without fused operations, so a row's result depends on neither its batch nor the machine.

function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * `out = a × b`, in blocks of 4 rows by 8 columns that stay in registers, so the sizes must be multiples of those.
 * Cell (i, k) of `a` is at `i × down + k × across`, which lets it be read transposed. `depth` is at least 1.
 */
export function multiply(
  out: usize,
  a: usize,
  b: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  down: usize,
  across: usize,
): void {
  const line = columns * 4;
  const step = across * 4;
  for (let j: usize = 0; j < line; j += 32) {
    const end = b + j + depth * line;
    for (let i: usize = 0; i < rows; i += 4) {
      const a0 = a + i * down * 4;
      const a1 = a0 + down * 4;
      const a2 = a1 + down * 4;
      const a3 = a2 + down * 4;
      let left0 = f32x4.splat(0);
      let left1 = left0;
      let left2 = left0;
      let left3 = left0;
      let right0 = left0;
      let right1 = left0;
      let right2 = left0;
      let right3 = left0;
      let from = b + j;
      let k: usize = 0;
      do {
        const left = v128.load(from);
        const right = v128.load(from, 16);
        let cell = v128.load32_splat(a0 + k);
        left0 = plusProduct(left0, cell, left);
        right0 = plusProduct(right0, cell, right);
        cell = v128.load32_splat(a1 + k);
        left1 = plusProduct(left1, cell, left);
        right1 = plusProduct(right1, cell, right);
        cell = v128.load32_splat(a2 + k);
        left2 = plusProduct(left2, cell, left);
        right2 = plusProduct(right2, cell, right);
        cell = v128.load32_splat(a3 + k);
        left3 = plusProduct(left3, cell, left);
        right3 = plusProduct(right3, cell, right);
        k += step;
        from += line;
      } while (from < end);
      const to = out + i * line + j;
      storePair(to, left0, right0);
      storePair(to + line, left1, right1);
      storePair(to + 2 * line, left2, right2);
      storePair(to + 3 * line, left3, right3);
    }
  }
}

function storePair(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

/** `rows` is a multiple of 4. */
export function transpose(out: usize, from: usize, rows: usize, columns: usize): void {
  const line = columns * 4;
  for (let i: usize = 0; i < rows; i += 4) {
    for (let j: usize = 0; j < columns; j++) {
      const at = from + i * line + j * 4;
      let four = v128.load32_zero(at);
      four = v128.load32_lane(at + line, four, 1);
      four = v128.load32_lane(at + 2 * line, four, 2);
      v128.store(out + (j * rows + i) * 4, v128.load32_lane(at + 3 * line, four, 3));
    }
  }
}

/**
 * Reads each feature's four numbers from its table, between the two lines that its position lies between. `slots` has
 * three i32 for each feature: its table's first line, its first column in `out`, and how many columns it owns. The rest
 * of its four are overwritten by the next. The last column is 1, which gives the layer above its biases.
 */
export function embed(
  out: usize,
  positions: usize,
  tables: usize,
  slots: usize,
  rows: usize,
  features: usize,
  columns: usize,
  used: usize,
): void {
  for (let i: usize = 0; i < rows; i++, out += columns * 4) {
    for (let slot = slots; slot < slots + features * 12; slot += 12, positions += 4) {
      const position = v128.load32_splat(positions);
      const whole = f32x4.floor(position);
      const at = tables + (load<i32>(slot) + wholeOf(whole)) * 16;
      const low = v128.load(at);
      const value = plusProduct(low, f32x4.sub(position, whole), f32x4.sub(v128.load(at, 16), low));
      v128.store(out + load<i32>(slot, 4) * 4, value);
    }
    for (let j = used; j < columns; j++) store<f32>(out + j * 4, f32(j + 1 === columns));
  }
}

/** A small whole number is the low bits of its sum with 2²³, which is quicker than a checked conversion. */
function wholeOf(whole: v128): i32 {
  return i32x4.extract_lane(f32x4.add(whole, f32x4.splat(8388608)), 0) & 0xffff;
}

/** The reverse of `embed`: adds the gradient of its output to that of the tables. */
export function unembed(
  gradient: usize,
  positions: usize,
  tables: usize,
  slots: usize,
  rows: usize,
  features: usize,
  columns: usize,
): void {
  for (let i: usize = 0; i < rows; i++, gradient += columns * 4) {
    for (let slot = slots; slot < slots + features * 12; slot += 12, positions += 4) {
      const position = v128.load32_splat(positions);
      const whole = f32x4.floor(position);
      const at = tables + (load<i32>(slot) + wholeOf(whole)) * 16;
      const owned = i32x4.lt_s(i32x4(0, 1, 2, 3), v128.load32_splat(slot, 8));
      const both = v128.and(owned, v128.load(gradient + load<i32>(slot, 4) * 4));
      const high = f32x4.mul(both, f32x4.sub(position, whole));
      addTo(at, f32x4.sub(both, high));
      addTo(at + 16, high);
    }
  }
}

/**
 * Adds each term to the tables: its four coefficients times each of its factors. `spans` has two i32 for each term, its
 * first line and its number of lines, and `factors` has one number for each of those.
 */
export function addTerms(tables: usize, spans: usize, factors: usize, coefficients: usize, terms: usize): void {
  for (const end = spans + terms * 8; spans < end; spans += 8, coefficients += 16) {
    const four = v128.load(coefficients);
    let line = tables + load<i32>(spans) * 16;
    for (const last = line + load<i32>(spans, 4) * 16; line < last; line += 16, factors += 4) {
      addTo(line, f32x4.mul(four, v128.load32_splat(factors)));
    }
  }
}

/** The reverse of `addTerms`: from the gradient of the tables to that of the coefficients. */
export function weighTerms(tables: usize, spans: usize, factors: usize, coefficients: usize, terms: usize): void {
  for (const end = spans + terms * 8; spans < end; spans += 8, coefficients += 16) {
    let sum = f32x4.splat(0);
    let line = tables + load<i32>(spans) * 16;
    for (const last = line + load<i32>(spans, 4) * 16; line < last; line += 16, factors += 4) {
      sum = plusProduct(sum, v128.load(line), v128.load32_splat(factors));
    }
    v128.store(coefficients, sum);
  }
}

/**
 * Multiplies each cell by a gate that rises from 0 at `-reach` to 1 at `reach` along a cubic: close to GELU, without an
 * exponential. `slopes` gets the derivatives. The last column becomes 1, as in `embed`.
 */
export function activate(cells: usize, slopes: usize, rows: usize, columns: usize, reach: f32): void {
  const one = f32x4.splat(1);
  const minusOne = f32x4.splat(-1);
  const two = f32x4.splat(2);
  const three = f32x4.splat(3);
  const steepness = f32x4.splat(1 / reach);
  const quarter = f32x4.splat(0.25);
  const bytes = rows * columns * 4;
  for (let at: usize = 0; at < bytes; at += 16) {
    const cell = v128.load(cells + at);
    const t = f32x4.pmin(f32x4.pmax(f32x4.mul(cell, steepness), minusOne), one);
    const square = f32x4.mul(t, t);
    const gate = plusProduct(two, t, f32x4.sub(three, square));
    v128.store(cells + at, f32x4.mul(f32x4.mul(cell, gate), quarter));
    v128.store(slopes + at, f32x4.mul(plusProduct(gate, f32x4.mul(three, t), f32x4.sub(one, square)), quarter));
  }
  for (let at = columns * 4 - 4; at < bytes; at += columns * 4) {
    store<f32>(cells + at, 1);
    store<f32>(slopes + at, 0);
  }
}

/** Cell by cell. */
export function scaleBy(cells: usize, factors: usize, count: usize): void {
  for (let at: usize = 0; at < count * 4; at += 16) {
    v128.store(cells + at, f32x4.mul(v128.load(cells + at), v128.load(factors + at)));
  }
}

/**
 * One step of AdamW on `count` values. At steps of `apart` bytes after each come its two moments and its running
 * average. `rate` includes the correction of the moments' bias, and `keep` is what weight decay leaves.
 */
export function adam(
  values: usize,
  apart: usize,
  gradient: usize,
  count: usize,
  rate: f32,
  keep: f32,
  first: f32,
  second: f32,
  recent: f32,
): void {
  const rates = f32x4.splat(-rate);
  const keeps = f32x4.splat(keep);
  const firsts = f32x4.splat(1 - first);
  const seconds = f32x4.splat(1 - second);
  const recents = f32x4.splat(recent);
  // Keeps idle values from fading into subnormal numbers, which are slow on some processors.
  const floor = f32x4.splat(1e-15);
  const epsilon = f32x4.splat(1e-8);
  for (let at = values; at < values + count * 4; at += 16, gradient += 16) {
    const slope = f32x4.add(v128.load(gradient), floor);
    const mean = approach(at + apart, slope, firsts);
    const square = approach(at + 2 * apart, f32x4.mul(slope, slope), seconds);
    const step = f32x4.div(mean, f32x4.add(f32x4.sqrt(square), epsilon));
    const value = plusProduct(f32x4.mul(v128.load(at), keeps), rates, step);
    v128.store(at, value);
    approach(at + 3 * apart, value, recents);
  }
}

function approach(at: usize, target: v128, share: v128): v128 {
  const old = v128.load(at);
  const moved = plusProduct(old, share, f32x4.sub(target, old));
  v128.store(at, moved);
  return moved;
}

/** Moves `count` cells a share of the way to their targets. */
export function follow(cells: usize, targets: usize, count: usize, share: f32): void {
  for (let at: usize = 0; at < count * 4; at += 16) approach(cells + at, v128.load(targets + at), f32x4.splat(share));
}

/**
 * `out` becomes the inverse of `I + covariance ÷ (damping × its mean diagonal)`, by Gauss-Jordan elimination. That
 * matrix is positive definite with a condition of at most `1 + size ÷ damping`, so it needs no pivoting.
 */
export function invert(out: usize, covariance: usize, size: usize, damping: f32): void {
  const line = size * 4;
  const bytes = size * line;
  let trace: f32 = 1e-20;
  for (let at: usize = 0; at < bytes; at += line + 4) trace += load<f32>(covariance + at);
  const scale = f32x4.splat(f32(size) / (damping * trace));
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f32x4.mul(v128.load(covariance + at), scale));
  for (let at = out; at < out + bytes; at += line + 4) store<f32>(at, load<f32>(at) + 1);
  for (let k: usize = 0; k < line; k += 4) {
    const pivot = out + k * size;
    const share = f32x4.splat(1 / load<f32>(pivot + k));
    store<f32>(pivot + k, 1);
    for (let at = pivot; at < pivot + line; at += 16) v128.store(at, f32x4.mul(v128.load(at), share));
    for (let row = out; row < out + bytes; row += line) {
      if (row === pivot) continue;
      const factor = f32x4.neg(v128.load32_splat(row + k));
      store<f32>(row + k, 0);
      for (let j: usize = 0; j < line; j += 16) addTo(row + j, f32x4.mul(factor, v128.load(pivot + j)));
    }
  }
}

// For rows that are mostly at position 0, the first layer is that of a row at rest plus a change for each entry. An entry
// is its feature (i32) and its position (f32), and row r's lie from `starts[r]` up to `starts[r + 1]`.

function addScaled(to: usize, from: usize, factor: v128, bytes: usize): void {
  for (let j: usize = 0; j < bytes; j += 32) {
    v128.store(to + j, plusProduct(v128.load(to + j), factor, v128.load(from + j)));
    v128.store(to + j, plusProduct(v128.load(to + j, 16), factor, v128.load(from + j, 16)), 16);
  }
}

function dot(a: usize, b: usize, bytes: usize): f32 {
  let left = f32x4.splat(0);
  let right = left;
  for (let j: usize = 0; j < bytes; j += 32) {
    left = plusProduct(left, v128.load(a + j), v128.load(b + j));
    right = plusProduct(right, v128.load(a + j, 16), v128.load(b + j, 16));
  }
  const four = f32x4.add(left, right);
  const two = f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

/** `out` is `base` plus what each entry changes. `changes` gets each entry's four numbers, less those at rest. */
export function addEntries(
  out: usize,
  base: usize,
  weights: usize,
  starts: usize,
  entries: usize,
  changes: usize,
  tables: usize,
  slots: usize,
  rows: usize,
  units: usize,
): void {
  const line = units * 4;
  for (let i: usize = 0; i < rows; i++, out += line, starts += 4) {
    for (let j: usize = 0; j < line; j += 16) v128.store(out + j, v128.load(base + j));
    for (let e = load<usize>(starts), end = load<usize>(starts, 4); e < end; e++) {
      const slot = slots + load<usize>(entries + e * 8) * 12;
      const position = v128.load32_splat(entries + e * 8, 4);
      const whole = f32x4.floor(position);
      const rest = tables + load<i32>(slot) * 16;
      const at = rest + wholeOf(whole) * 16;
      const low = v128.load(at);
      const value = plusProduct(low, f32x4.sub(position, whole), f32x4.sub(v128.load(at, 16), low));
      const change = changes + e * 16;
      v128.store(change, f32x4.sub(value, v128.load(rest)));
      for (let lane: usize = 0; lane < load<usize>(slot, 8); lane++) {
        const own = weights + (load<usize>(slot, 4) + lane) * line;
        inline.always(addScaled(out, own, v128.load32_splat(change + lane * 4), line));
      }
    }
  }
}

/** The reverse of `addEntries`: from the gradient of its output, adds to those of the weights and of the tables. */
export function weighEntries(
  errors: usize,
  gradient: usize,
  weights: usize,
  starts: usize,
  entries: usize,
  changes: usize,
  tables: usize,
  slots: usize,
  rows: usize,
  units: usize,
): void {
  const line = units * 4;
  for (let i: usize = 0; i < rows; i++, errors += line, starts += 4) {
    for (let e = load<usize>(starts), end = load<usize>(starts, 4); e < end; e++) {
      const slot = slots + load<usize>(entries + e * 8) * 12;
      const position = load<f32>(entries + e * 8, 4);
      const whole = floor(position);
      const rest = tables + load<i32>(slot) * 16;
      const at = rest + wholeOf(f32x4.splat(whole)) * 16;
      for (let lane: usize = 0; lane < load<usize>(slot, 8) * 4; lane += 4) {
        const own = load<usize>(slot, 4) * line + lane * units;
        inline.always(addScaled(gradient + own, errors, v128.load32_splat(changes + e * 16 + lane), line));
        const both = inline.always(dot(weights + own, errors, line));
        const high = both * (position - whole);
        store<f32>(rest + lane, load<f32>(rest + lane) - both);
        store<f32>(at + lane, load<f32>(at + lane) + (both - high));
        store<f32>(at + lane, load<f32>(at + lane, 16) + high, 16);
      }
    }
  }
}

/** The reverse of `base`: `sum` adds up the rows of `errors`, and `out` is each of `cells` rows of weights times it. */
export function weighRest(
  out: usize,
  sum: usize,
  errors: usize,
  weights: usize,
  rows: usize,
  cells: usize,
  units: usize,
): void {
  const line = units * 4;
  memory.fill(sum, 0, line);
  for (let i: usize = 0; i < rows; i++) addScaled(sum, errors + i * line, f32x4.splat(1), line);
  for (let c: usize = 0; c < cells; c++) store<f32>(out + c * 4, dot(weights + c * line, sum, line));
}
