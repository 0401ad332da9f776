// AssemblyScript: the loops that grow a tree. Every `usize` is an address, unless it is called a stride.
//
// A histogram is `width` doubles per bin: the rows' weight, then their sum (width 2) or their weight in each class.
// A node is a run of `count` row numbers at `rows`. Its (weight, sum) pairs and its classes lie at `pairs` and `labels`
// in the same order: `gather` puts them there once, so that every later pass reads them in order. Sums are exact.

/** Rows whose dense cells are fetched together. As `BATCH` in workspace.ts. */
const BATCH = 2048;
/** Bytes between the runs of words in a batch: not a multiple of 4096, or they would share a set of the cache. */
const RUN = 4 * BATCH + 64;
/** Raises the bar a little above each new best. As `TIE` in scan.ts. */
const TIE: f64 = 1 + 1e-12;

function word(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

function addPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}

function addClass(at: usize, label: u32, weight: f64): void {
  store<f64>(at, load<f64>(at) + weight);
  store<f64>(at + (label << 3), load<f64>(at + (label << 3), 8) + weight, 8);
}

/** Copies each row's pair from `byRow`, and writes their totals. */
export function gather(byRow: usize, rows: usize, count: u32, pairs: usize, totals: usize): void {
  let total = f64x2.splat(0);
  for (let i: u32 = 0; i < count; i++) {
    const pair = v128.load(byRow + (word(rows, i) << 4));
    v128.store(pairs + (i << 4), pair);
    total = f64x2.add(total, pair);
  }
  v128.store(totals, total);
}

/** After `gather`: copies each row's class from `byRow`, and writes the weight of each class. */
export function gatherLabels(
  byRow: usize,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  totals: usize,
): void {
  for (let k: u32 = 0; k < width; k++) store<f64>(totals + (k << 3), 0);
  for (let i: u32 = 0; i < count; i++) {
    const label = word(byRow, word(rows, i));
    store<u32>(labels + (i << 2), label);
    inline.always(addClass(totals, label, load<f64>(pairs + (i << 4))));
  }
}

/**
 * Adds a node's rows to the histograms of the `columns` dense columns, whose first bins `firsts` lists. `cells` is
 * row-major. A batch of rows is first turned into a run of words for each four columns, in a loop tight
 * enough for its cache misses to overlap. Then only four histograms at a time have to fit the fastest cache.
 */
export function addDense(
  cells: usize,
  columns: u32,
  firsts: usize,
  runs: usize,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  histogram: usize,
): void {
  for (let first: u32 = 0; first < count; first += BATCH) {
    const size = min<u32>(BATCH, count - first);
    const batch = pairs + (first << 4);
    for (let c: u32 = 0; c < columns; c += width === 2 ? 4 : 1) {
      if ((c & 15) === 0) fetchSixteen(cells + c, columns, rows + (first << 2), size, runs);
      const run = runs + ((c & 15) >> 2) * RUN;
      if (width === 2) addFour(run, size, batch, firsts + (c << 2), columns - c, histogram, runs + 4 * RUN);
      else addOne(run + (c & 3), size, batch, labels + (first << 2), width, histogram + word(firsts, c) * (width << 3));
    }
  }
}

/** It may read up to 15 bytes past the last row. */
function fetchSixteen(cells: usize, stride: usize, rows: usize, count: u32, runs: usize): void {
  for (let at: u32 = 0; at < count << 2; at += 4) {
    const bins = v128.load(cells + load<u32>(rows + at) * stride);
    store<i32>(runs + at, i32x4.extract_lane(bins, 0));
    store<i32>(runs + at, i32x4.extract_lane(bins, 1), RUN);
    store<i32>(runs + at, i32x4.extract_lane(bins, 2), 2 * RUN);
    store<i32>(runs + at, i32x4.extract_lane(bins, 3), 3 * RUN);
  }
}

/** Past the last of the `columns` that are left, whatever bytes follow are counted in `waste`, which has 256 bins. */
function addFour(
  run: usize,
  count: u32,
  pairs: usize,
  firsts: usize,
  columns: u32,
  histogram: usize,
  waste: usize,
): void {
  const a = histogram + (word(firsts, 0) << 4);
  const b = columns > 1 ? histogram + (word(firsts, 1) << 4) : waste;
  const c = columns > 2 ? histogram + (word(firsts, 2) << 4) : waste;
  const d = columns > 3 ? histogram + (word(firsts, 3) << 4) : waste;
  for (const end = run + (count << 2); run < end; run += 4, pairs += 16) {
    const pair = v128.load(pairs);
    const atA = a + ((<u32>load<u8>(run)) << 4);
    const atB = b + ((<u32>load<u8>(run, 1)) << 4);
    const atC = c + ((<u32>load<u8>(run, 2)) << 4);
    const atD = d + ((<u32>load<u8>(run, 3)) << 4);
    inline.always(addPair(atA, pair));
    inline.always(addPair(atB, pair));
    inline.always(addPair(atC, pair));
    inline.always(addPair(atD, pair));
  }
}

function addOne(run: usize, count: u32, pairs: usize, labels: usize, width: u32, histogram: usize): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = histogram + <u32>load<u8>(run + (i << 2)) * (width << 3);
    inline.always(addClass(at, word(labels, i), load<f64>(pairs + (i << 4))));
  }
}

function addRow(histogram: usize, bin: u32, i: u32, pairs: usize, labels: usize, width: u32): void {
  if (width === 2) inline.always(addPair(histogram + (bin << 4), v128.load(pairs + (i << 4))));
  else inline.always(addClass(histogram + bin * (width << 3), word(labels, i), load<f64>(pairs + (i << 4))));
}

/** As `addDense` for sparse columns. Row `r` has the bins `slots[starts[r]]` up to `slots[starts[r + 1]]`. */
export function addSparse(
  starts: usize,
  slots: usize,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  histogram: usize,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const start = starts + (word(rows, i) << 2);
    const end = slots + (load<u32>(start, 4) << 2);
    let at = slots + (load<u32>(start) << 2);
    if (width === 2) {
      const pair = v128.load(pairs + (i << 4));
      for (; at < end; at += 4) inline.always(addPair(histogram + (load<u32>(at) << 4), pair));
    } else {
      for (; at < end; at += 4) inline.always(addRow(histogram, load<u32>(at), i, pairs, labels, width));
    }
  }
}

/** Adds a node's rows to the histogram of one column (width 2). Four rows' bins are fetched at a time. */
export function addColumn(bins: usize, rows: usize, count: u32, pairs: usize, histogram: usize): void {
  const end = rows + (count << 2);
  for (; rows + 16 <= end; rows += 16, pairs += 64) {
    const a = <u32>load<u8>(bins + load<u32>(rows));
    const b = <u32>load<u8>(bins + load<u32>(rows, 4));
    const c = <u32>load<u8>(bins + load<u32>(rows, 8));
    const d = <u32>load<u8>(bins + load<u32>(rows, 12));
    inline.always(addPair(histogram + (a << 4), v128.load(pairs)));
    inline.always(addPair(histogram + (b << 4), v128.load(pairs, 16)));
    inline.always(addPair(histogram + (c << 4), v128.load(pairs, 32)));
    inline.always(addPair(histogram + (d << 4), v128.load(pairs, 48)));
  }
  for (; rows < end; rows += 4, pairs += 16) {
    inline.always(addPair(histogram + ((<u32>load<u8>(bins + load<u32>(rows))) << 4), v128.load(pairs)));
  }
}

/** As `addColumn` for any width, but leaves out bin `skipped`, where each sum would wait for the one before. */
export function addColumnSkipping(
  bins: usize,
  skipped: u32,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  histogram: usize,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const bin = <u32>load<u8>(bins + word(rows, i));
    if (bin !== skipped) inline.always(addRow(histogram, bin, i, pairs, labels, width));
  }
}

/** Adds a node's rows to the empty histogram of one column of `size` bins, and lists those that they touch. */
export function addColumnListing(
  bins: usize,
  size: u32,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  histogram: usize,
  marks: usize,
  order: usize,
): u32 {
  for (let i: u32 = 0; i < count; i++) {
    const bin = <u32>load<u8>(bins + word(rows, i));
    store<u8>(marks + bin, 255);
    inline.always(addRow(histogram, bin, i, pairs, labels, width));
  }
  // `marks` has a byte per bin, clear between calls. Reading 64 at once means that few rows are little work.
  let filled: u32 = 0;
  for (let first: u32 = 0; first < size; first += 64) {
    const at = marks + first;
    const low = i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16);
    const high = i8x16.bitmask(v128.load(at, 32)) | (i8x16.bitmask(v128.load(at, 48)) << 16);
    for (let bits = <u64>(<u32>low) | ((<u64>high) << 32); bits !== 0; bits &= bits - 1) {
      store<u8>(order + filled++, first + <u32>ctz(bits));
    }
  }
  for (let at = marks; at < marks + size; at += 16) v128.store(at, i32x4.splat(0));
  return filled;
}

/**
 * Writes the bins that have rows to `order`, ascending, and returns how many there are. First bin `skipped`, unless
 * it is -1, is given whatever the node's totals hold beyond the other bins.
 */
export function listFilled(histogram: usize, size: u32, width: u32, skipped: i32, totals: usize, order: usize): u32 {
  const stride = width << 3;
  const end = histogram + size * stride;
  for (let k: u32 = 0; skipped >= 0 && k < stride; k += 8) {
    const place = histogram + skipped * stride + k;
    let rest = load<f64>(totals + k) + load<f64>(place);
    for (let at = histogram + k; at < end; at += stride) rest -= load<f64>(at);
    store<f64>(place, rest);
  }
  let filled: u32 = 0;
  for (let bin: u32 = 0, at = histogram; at < end; bin++, at += stride) {
    store<u8>(order + filled, bin);
    filled += <u32>(load<f64>(at) > 0);
  }
  return filled;
}

/** Empties the `count` bins in `order` (width 2). */
export function clear(histogram: usize, order: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) v128.store(histogram + ((<u32>load<u8>(order + i)) << 4), f64x2.splat(0));
}

/** `count` doubles are rounded up to an even number. */
export function subtract(histogram: usize, part: usize, count: u32): void {
  for (let at: u32 = 0; at < count << 3; at += 16) {
    v128.store(histogram + at, f64x2.sub(v128.load(histogram + at), v128.load(part + at)));
  }
}

/** `Scan.run` for width 2. If a prefix beats `score`, its score and its weight are written to `found`. */
export function scan(
  histogram: usize,
  order: usize,
  count: u32,
  first: u32,
  step: u32,
  nodeWeight: f64,
  total: f64,
  least: f64,
  l2: f64,
  score: f64,
  found: usize,
): u32 {
  const both = nodeWeight + 2 * l2;
  const most = nodeWeight - least;
  let best: u32 = 0;
  let weight: f64 = 0;
  let sum: f64 = 0;
  for (let i: u32 = 1; first < count; i++) {
    const at = histogram + ((<u32>load<u8>(order + i - 1)) << 4);
    weight += load<f64>(at);
    sum += load<f64>(at, 8);
    if (i < first) continue;
    first += step;
    const a = weight + l2;
    const gap = sum * both - total * a;
    const product = a * (both - a);
    // Multiplying out spares a division for every bin but the few that improve on the best.
    if (gap * gap > score * product && weight >= least && weight <= most) {
      score = (TIE * gap * gap) / product;
      best = i;
      store<f64>(found, score);
      store<f64>(found, weight, 8);
    }
  }
  return best;
}

// Stable partitions without branches, which work as the routes of tree.ts do but on bins. They return the left count.

export function partitionBins(bins: usize, rows: usize, count: u32, spare: usize, cut: u32, alsoLeft: u32): u32 {
  let left = rows;
  let right = spare;
  for (let at = rows, end = rows + (count << 2); at < end; at += 4) {
    const row = load<u32>(at);
    const bin = <u32>load<u8>(bins + row);
    const step = (<u32>(bin <= cut) | <u32>(bin === alsoLeft)) << 2;
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += step ^ 4;
  }
  copyWords(left, spare, <u32>(right - spare));
  return <u32>(left - rows) >> 2;
}

/** `levels` has a bit for each bin that goes the other way from missing values. */
export function partitionLevels(
  bins: usize,
  rows: usize,
  count: u32,
  spare: usize,
  levels: usize,
  missingLeft: u32,
): u32 {
  let left: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const row = word(rows, i);
    const bin = <u32>load<u8>(bins + row);
    store<u32>(rows + (left << 2), row);
    store<u32>(spare + ((i - left) << 2), row);
    left += ((word(levels, bin >> 5) >> bin) & 1) ^ missingLeft;
  }
  copyWords(rows + (left << 2), spare, (count - left) << 2);
  return left;
}

/** `memory.copy` leaves WebAssembly, which costs more than a short loop. */
function copyWords(to: usize, from: usize, bytes: u32): void {
  if (bytes > 256) memory.copy(to, from, bytes);
  else for (let at: u32 = 0; at < bytes; at += 4) store<u32>(to + at, load<u32>(from + at));
}
