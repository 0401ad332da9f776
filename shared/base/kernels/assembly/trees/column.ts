// AssemblyScript: the histogram of one column, found in a whole one or built on demand. Building costs only as much
// as the node has rows, so it suits small nodes and those that try few columns.

import { addClass, addPair, addRow, gatherLabels, gatherPairs } from './adding';
import { binsOf, columnAt, copyWords, rangeOf, totalsOf, word } from './records';
import {
  cellRows,
  cellStride,
  cells,
  flagBins,
  labels,
  labelsByRow,
  listed,
  marks,
  order,
  pairs,
  pairsByRow,
  places,
  poolSize,
  rowCount,
  rows,
  single,
  stripes,
  thresholds,
  tries,
  width,
} from './state';

/** Up to this many rows, marking the bins that they touch is quicker than looking through all bins. */
const FEW_ROWS: u32 = 192;

/** A table of more bytes is not in the cache, while the rows of a node of up to `CACHED_ROWS` stay there once read. */
const CACHED_BYTES: u32 = 1 << 19;
const CACHED_ROWS: u32 = 8192;

let gathered: i32 = -1;
let ownRows: usize = 0;
let ownCount: u32 = 0;
let byCells = false;

export function forgetGathered(): void {
  gathered = -1;
}

/** Puts a node's pairs and classes side by side once, so that every column reads them in order. */
function gather(node: u32): void {
  if (gathered === <i32>node) return;
  gathered = node;
  ownRows = stripes === 1 ? rows + (rangeOf(node, 0).from << 2) : listed;
  ownCount = 0;
  for (let stripe: u32 = 0; stripe < stripes; stripe++) {
    const range = rangeOf(node, stripe);
    if (stripes > 1) copyWords(listed + (ownCount << 2), rows + (range.from << 2), range.to - range.from);
    ownCount += range.to - range.from;
  }
  gatherPairs(pairsByRow, ownRows, ownCount, pairs);
  if (width > 2) gatherLabels(labelsByRow, ownRows, ownCount, labels);
  // Scattered rows miss the cache in every column, but only once in `cells`.
  byCells =
    poolSize > 0 && rowCount * cellStride > CACHED_BYTES && ownCount <= CACHED_ROWS && ownCount / tries < rowCount >> 6;
  for (let i: u32 = 0; byCells && i < ownCount; i += 4) {
    v128.store(cellRows + (i << 2), i32x4.mul(v128.load(ownRows + (i << 2)), i32x4.splat(cellStride)));
  }
}

/** Writes the totals of a node whose leaves count classes. */
export function totalClasses(node: u32): void {
  gather(node);
  const own = totalsOf(node);
  for (let k: u32 = 0; k < width; k++) store<f64>(own + (k << 3), 0);
  for (let i: u32 = 0; i < ownCount; i++) inline.always(addClass(own, word(labels, i), load<f64>(pairs + (i << 4))));
}

export function histogramOf(column: u32, whole: usize): usize {
  if (!whole) return single;
  return columnAt(column).flag ? flagBins : whole + columnAt(column).first * (width << 3);
}

/**
 * Whether the rows off a sparse column's usual value are too few to be one side of a split, as is most often so. A
 * column that might draw a random number is never passed over, or a tree would depend on how histograms are built.
 */
export function isTooRare(column: u32, whole: usize, minWeight: f64): bool {
  const own = columnAt(column);
  const stride = width << 3;
  const histogram = whole + own.first * stride;
  if (own.flag) return load<f64>(histogram) < minWeight;
  if (own.skipped < 0 || own.size > thresholds || (own.category && thresholds === 1)) return false;
  let weight: f64 = 0;
  for (let bin: u32 = 0; bin <= own.size && weight < minWeight; bin++) {
    if (<i32>bin !== own.skipped) weight += load<f64>(histogram + bin * stride);
  }
  return weight < minWeight;
}

/** Completes `histogramOf` the column, lists its bins that have rows in `order`, and returns how many there are. */
export function openColumn(node: u32, column: u32, whole: usize): u32 {
  const size = columnAt(column).size + 1;
  const skipped = columnAt(column).skipped;
  if (whole && columnAt(column).flag) {
    copyWords(flagBins + (width << 3), whole + columnAt(column).first * (width << 3), width << 1);
    return listFilled(flagBins, 2, width, 0, totalsOf(node), order);
  }
  if (whole) return listFilled(histogramOf(column, whole), size, width, skipped, totalsOf(node), order);
  gather(node);
  const place = byCells ? columnAt(column).place : -1;
  const bins = place < 0 ? binsOf(column) : cells + place;
  const offsets = place < 0 ? ownRows : cellRows;
  if (skipped >= 0 && ownCount > size * width) {
    addSkipping(bins, skipped, offsets, ownCount, single);
    return listFilled(single, size, width, skipped, totalsOf(node), order);
  }
  if (width === 2 && (ownCount > FEW_ROWS || ownCount >= size)) {
    addColumn(bins, offsets, ownCount, pairs, single);
    return listFilled(single, size, 2, -1, 0, order);
  }
  addMarking(bins, offsets, ownCount, pairs, labels, width, single, marks);
  return listMarked(marks, size, order);
}

/** Empties `single` again. Only the first `placeCount` of `places` within a bin can have been added to. */
export function closeColumn(count: u32, placeCount: u32): void {
  const histogram = single;
  const end = order + count;
  if (width === 2) {
    for (let at = order; at < end; at++) v128.store(histogram + ((<u32>load<u8>(at)) << 4), f64x2.splat(0));
    return;
  }
  for (let at = order; at < end; at++) {
    const bin = histogram + <u32>load<u8>(at) * (width << 3);
    store<f64>(bin, 0);
    for (let k: u32 = 0; k < placeCount; k++) store<f64>(bin + word(places, k), 0);
  }
}

/** For width 2. Four rows' bins are fetched at a time. */
function addColumn(bins: usize, rows: usize, count: u32, pairs: usize, histogram: usize): void {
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

/** Leaves out bin `skipped`, where each sum would wait for the one before. */
function addSkipping(bins: usize, skipped: u32, rows: usize, count: u32, histogram: usize): void {
  for (let i: u32 = 0; i < count; i++) {
    const bin = <u32>load<u8>(bins + word(rows, i));
    if (bin !== skipped) inline.always(addRow(histogram, bin, i, pairs, labels, width));
  }
}

function addMarking(
  bins: usize,
  rows: usize,
  count: u32,
  pairs: usize,
  labels: usize,
  width: u32,
  histogram: usize,
  marks: usize,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const bin = <u32>load<u8>(bins + word(rows, i));
    store<u8>(marks + bin, 255);
    inline.always(addRow(histogram, bin, i, pairs, labels, width));
  }
}

/** `marks` has a byte per bin. Reading 64 at once means that few rows are little work. */
function listMarked(marks: usize, size: u32, order: usize): u32 {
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

/** First bin `skipped`, unless it is -1, is given whatever the node's totals hold beyond the other bins. */
function listFilled(histogram: usize, size: u32, width: u32, skipped: i32, totals: usize, order: usize): u32 {
  const stride = width << 3;
  const end = histogram + size * stride;
  for (let k: u32 = 0; skipped >= 0 && k < stride; k += 8) {
    const place = histogram + skipped * stride + k;
    store<f64>(place, 0);
    let rest = load<f64>(totals + k);
    for (let at = histogram + k; at < end; at += stride) rest -= load<f64>(at);
    store<f64>(place, rest);
  }
  let filled = order;
  for (let bin: u32 = 0, at = histogram; at < end; bin++, at += stride) {
    store<u8>(filled, bin);
    // As a whole number, a weight has the same sign and is quicker to compare.
    filled += <u32>(load<i64>(at) > 0);
  }
  return <u32>(filled - order);
}
