// AssemblyScript: squared distances from rows to centres. Rows and centres are row-major f64, labels are i32, and every
// `usize` but a count is an address. Rows go in tiles, transposed so that each lane holds one row. The last tile runs
// past `count`, so arrays have room for a multiple of 16 rows, and what lands in the spare entries means nothing.

/** One column of a tile: four vectors, which is 8 rows in 64 bits or 16 in 32. */
const COLUMN: usize = 64;
/** The largest relative error of one rounding to 32 bits. */
const ROUNDING: f32 = 1.0 / 16777216;

/** One cell of a row, and the same cell of the next. */
function pairAt(cell: usize, rowBytes: usize): v128 {
  return v128.load64_lane(cell + rowBytes, v128.load64_zero(cell), 1);
}

function addSquare64(sum: v128, a: v128, b: v128): v128 {
  const apart = f64x2.sub(a, b);
  return f64x2.add(sum, f64x2.mul(apart, apart));
}

function addSquare32(sum: v128, a: v128, b: v128): v128 {
  const apart = f32x4.sub(a, b);
  return f32x4.add(sum, f32x4.mul(apart, apart));
}

/**
 * Each row's nearest centre, and its distances to that one and to the runner-up, where a centre's handicap is added to
 * every distance from it. Columns are summed in order and ties go to the lower centre, so this equals a plain loop.
 */
export function twoNearest(
  rows: usize,
  count: usize,
  dims: usize,
  centres: usize,
  k: i32,
  handicaps: usize,
  tile: usize,
  labels: usize,
  first: usize,
  second: usize,
): void {
  const rowBytes = dims * 8;
  const tileEnd = tile + dims * COLUMN;
  for (let i: usize = 0; i < count; i += 8) {
    for (let cell = rows + i * rowBytes, at = tile; at < tileEnd; cell += 8, at += COLUMN) {
      v128.store(at, pairAt(cell, rowBytes));
      v128.store(at, pairAt(cell + 2 * rowBytes, rowBytes), 16);
      v128.store(at, pairAt(cell + 4 * rowBytes, rowBytes), 32);
      v128.store(at, pairAt(cell + 6 * rowBytes, rowBytes), 48);
    }
    let first0 = f64x2.splat(Infinity);
    let first1 = first0,
      first2 = first0,
      first3 = first0;
    let second0 = first0,
      second1 = first0,
      second2 = first0,
      second3 = first0;
    let labels01 = i32x4.splat(0),
      labels23 = labels01;
    for (let c = 0, cell = centres; c < k; c++) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0,
        sum2 = sum0,
        sum3 = sum0;
      for (let at = tile; at < tileEnd; at += COLUMN, cell += 8) {
        const centre = v128.load64_splat(cell);
        sum0 = addSquare64(sum0, v128.load(at), centre);
        sum1 = addSquare64(sum1, v128.load(at, 16), centre);
        sum2 = addSquare64(sum2, v128.load(at, 32), centre);
        sum3 = addSquare64(sum3, v128.load(at, 48), centre);
      }
      const handicap = v128.load64_splat(handicaps + usize(c) * 8);
      sum0 = f64x2.add(sum0, handicap);
      sum1 = f64x2.add(sum1, handicap);
      sum2 = f64x2.add(sum2, handicap);
      sum3 = f64x2.add(sum3, handicap);
      const label = i32x4.splat(c);
      const nearer01 = v128.shuffle<i32>(f64x2.lt(sum0, first0), f64x2.lt(sum1, first1), 0, 2, 4, 6);
      const nearer23 = v128.shuffle<i32>(f64x2.lt(sum2, first2), f64x2.lt(sum3, first3), 0, 2, 4, 6);
      labels01 = i32x4.max_s(labels01, v128.and(nearer01, label));
      labels23 = i32x4.max_s(labels23, v128.and(nearer23, label));
      second0 = f64x2.pmin(second0, f64x2.pmax(sum0, first0));
      second1 = f64x2.pmin(second1, f64x2.pmax(sum1, first1));
      second2 = f64x2.pmin(second2, f64x2.pmax(sum2, first2));
      second3 = f64x2.pmin(second3, f64x2.pmax(sum3, first3));
      first0 = f64x2.pmin(first0, sum0);
      first1 = f64x2.pmin(first1, sum1);
      first2 = f64x2.pmin(first2, sum2);
      first3 = f64x2.pmin(first3, sum3);
    }
    v128.store(labels + i * 4, labels01);
    v128.store(labels + i * 4, labels23, 16);
    storeFour(first + i * 8, first0, first1, first2, first3);
    storeFour(second + i * 8, second0, second1, second2, second3);
  }
}

function storeFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

/**
 * The labels of `twoNearest` at twice the lanes, and each row's slack: no more than its plain distance to the runner-up
 * less that to its own centre. Everything is centred on the first row and rounded to 32 bits. Slack allows for all
 * rounding, so where some is left the label is certain, and elsewhere `twoNearest` decides. `handicaps` must be zeros.
 */
export function nearest(
  rows: usize,
  count: usize,
  dims: usize,
  centres: usize,
  k: i32,
  handicaps: usize,
  tile: usize,
  labels: usize,
  slack: usize,
  rounded: usize,
  scratch: usize,
): void {
  const rowBytes = dims * 8;
  const tileEnd = tile + dims * COLUMN;
  for (let c = 0, from = centres, to = rounded; c < k; c++) {
    for (let j: usize = 0; j < rowBytes; j += 8, from += 8, to += 4)
      store<f32>(to, f32(load<f64>(from) - load<f64>(rows + j)));
  }
  // A distance's lowest bits give way to its centre's number. Such keys sort as integers, and carry the label along.
  const labelBits = (1 << (32 - clz(k - 1))) - 1;
  const relative = f32(dims + 2 * labelBits + 16) * ROUNDING;

  for (let i: usize = 0; i < count; i += 16) {
    for (let part: usize = 0; part < 4; part++) {
      roundRows(rows + (i + part * 4) * rowBytes, rowBytes, rows, tile + part * 16, scratch + 128 + part * 16);
    }
    findKeys(tile, tileEnd, rounded, k, labelBits, scratch);
    let certain = 0;
    for (let part: usize = 0; part < 4; part++) {
      const row = i + part * 4;
      const first = v128.load(scratch + part * 16);
      const second = v128.load(scratch + part * 16, 64);
      const reach = f32x4.sqrt(v128.load(scratch + part * 16, 128));
      const far = f32x4.mul(f32x4.sqrt(second), f32x4.splat(1 - relative));
      const near = f32x4.mul(f32x4.sqrt(first), f32x4.splat(1 + relative));
      // Rounding moves a row and a centre in step with how far they are from the first row. The rest is for underflow.
      const blur = f32x4.add(f32x4.mul(reach, f32x4.splat(8 * ROUNDING)), f32x4.splat(1e-15));
      const left = f32x4.sub(f32x4.sub(far, near), blur);
      const sure = v128.and(f32x4.gt(left, f32x4.splat(0)), f32x4.lt(left, f32x4.splat(Infinity)));
      certain |= i32x4.bitmask(sure) << i32(part * 4);
      v128.store(labels + row * 4, v128.and(first, i32x4.splat(labelBits)));
      v128.store(slack + row * 8, f64x2.promote_low_f32x4(left));
      v128.store(slack + row * 8, f64x2.promote_low_f32x4(v128.shuffle<f32>(left, left, 2, 3, 2, 3)), 16);
    }
    for (let row = i; row < i + 16 && row < count; row += 8, certain >>= 8) {
      if ((certain & 255) === 255) continue;
      twoNearest(rows + row * rowBytes, 8, dims, centres, k, handicaps, tile, labels + row * 4, scratch, scratch + 64);
      for (let at: usize = 0; at < 64; at += 8) {
        // The margin keeps rounding from hiding a tie.
        store<f64>(
          slack + row * 8 + at,
          sqrt(load<f64>(scratch + at, 64)) * (1 - 1e-9) - sqrt(load<f64>(scratch + at)),
        );
      }
    }
  }
}

/** Puts four rows, less `origin`, into one vector of each column of a tile, and stores their squared lengths. */
function roundRows(rows: usize, rowBytes: usize, origin: usize, tile: usize, lengths: usize): void {
  let sum = f32x4.splat(0);
  for (let j: usize = 0, at = tile; j < rowBytes; j += 8, at += COLUMN) {
    const shift = v128.load64_splat(origin + j);
    const low = f32x4.demote_f64x2_zero(f64x2.sub(pairAt(rows + j, rowBytes), shift));
    const high = f32x4.demote_f64x2_zero(f64x2.sub(pairAt(rows + j + 2 * rowBytes, rowBytes), shift));
    const cells = v128.shuffle<f64>(low, high, 0, 2);
    v128.store(at, cells);
    sum = f32x4.add(sum, f32x4.mul(cells, cells));
  }
  v128.store(lengths, sum);
}

/** Stores the lowest key of each of a tile's 16 rows, and then the second lowest. */
function findKeys(tile: usize, tileEnd: usize, centres: usize, k: i32, labelBits: i32, keys: usize): void {
  const distanceBits = i32x4.splat(~labelBits);
  let first0 = i32x4.splat(-1);
  let first1 = first0,
    first2 = first0,
    first3 = first0;
  let second0 = first0,
    second1 = first0,
    second2 = first0,
    second3 = first0;
  for (let c = 0, cell = centres; c < k; c++) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0,
      sum2 = sum0,
      sum3 = sum0;
    let at = tile;
    do {
      const centre = v128.load32_splat(cell);
      sum0 = addSquare32(sum0, v128.load(at), centre);
      sum1 = addSquare32(sum1, v128.load(at, 16), centre);
      sum2 = addSquare32(sum2, v128.load(at, 32), centre);
      sum3 = addSquare32(sum3, v128.load(at, 48), centre);
      at += COLUMN;
      cell += 4;
    } while (at < tileEnd);
    const label = i32x4.splat(c);
    sum0 = v128.or(v128.and(sum0, distanceBits), label);
    sum1 = v128.or(v128.and(sum1, distanceBits), label);
    sum2 = v128.or(v128.and(sum2, distanceBits), label);
    sum3 = v128.or(v128.and(sum3, distanceBits), label);
    second0 = i32x4.min_u(second0, i32x4.max_u(sum0, first0));
    second1 = i32x4.min_u(second1, i32x4.max_u(sum1, first1));
    second2 = i32x4.min_u(second2, i32x4.max_u(sum2, first2));
    second3 = i32x4.min_u(second3, i32x4.max_u(sum3, first3));
    first0 = i32x4.min_u(first0, sum0);
    first1 = i32x4.min_u(first1, sum1);
    first2 = i32x4.min_u(first2, sum2);
    first3 = i32x4.min_u(first3, sum3);
  }
  storeFour(keys, first0, first1, first2, first3);
  storeFour(keys + 64, second0, second1, second2, second3);
}
