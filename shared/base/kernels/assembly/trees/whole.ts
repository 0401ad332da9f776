// AssemblyScript: histograms of the whole table. They are built by rows, skip sparse cells and can be subtracted
// from their parent's, so they suit large nodes that try most columns. Sums are exact, in whatever order.

import { addClass, addPair, addRow, gatherLabels, gatherPairs } from './adding';
import { FILL, firstStripe, next, partsFor, post } from './crew';
import { clearLines, columnAt, copyWords, nodeAt, rangeOf, word } from './records';
import {
  batch,
  cellStride,
  cells,
  dense,
  denseCount,
  labelsByRow,
  pairsByRow,
  partial,
  partialStride,
  pool,
  poolSize,
  rowCount,
  rows,
  slotCount,
  slots,
  starts,
  stripeRows,
  stripes,
  thread,
  threadCount,
  tries,
  wholeBytes,
  wholeWorth,
  width,
} from './state';

/** Rows whose cells are fetched together. As in workspace.ts. */
const BATCH: u32 = 2048;
/** Bytes between the runs of words in a batch: not a multiple of 4096, or they would share a set of the cache. */
const RUN = 4 * BATCH + 64;
// After four such runs, `batch` holds its rows, their classes and their pairs.
const ROWS = 4 * RUN;
const LABELS = 5 * RUN;
const PAIRS = 6 * RUN;

let made: u32 = 0;
/** The histograms that were given back, each of which holds the address of the next. */
let free: usize = 0;

export function emptyPool(): void {
  made = 0;
  free = 0;
}

export function release(whole: usize): void {
  if (!whole) return;
  store<usize>(whole, free);
  free = whole;
}

/** Whether to build a whole histogram of `built` rows rather than single columns for `served` rows. */
export function pays(built: f64, served: u32): bool {
  // Single columns of several stripes miss the cache more, and are built by one thread.
  const worth = served > stripeRows ? 3 * wholeWorth : wholeWorth;
  // In a whole histogram most sparse columns are passed over. On its own, opening one costs as much as a few rows.
  const opening: u32 = slotCount > 0 ? 8 : 0;
  return (
    built * (<f64>denseCount + <f64>slotCount / <f64>rowCount) + <f64>(wholeBytes >> 3) <
    worth * <f64>(served + opening) * <f64>tries
  );
}

/** A node's whole histogram, to be given back to `release`; 0 if the pool is used up. */
export function buildWhole(node: u32): usize {
  let whole = free;
  if (whole) free = load<usize>(whole);
  else if (made < poolSize) whole = pool + wholeBytes * made++;
  else return 0;
  clearLines(whole, wholeBytes);
  const parts = partsFor(nodeAt(node).size);
  if (parts === 1) {
    addStripes(node, 0, stripes, whole);
    return whole;
  }
  for (let part = post(FILL, parts, node, 0); part >= 0; part = next()) {
    addStripes(node, firstStripe(part), firstStripe(part + 1), whole);
  }
  for (let helper: u32 = 1; helper < threadCount; helper++) takeShare(partial + helper * partialStride, whole);
  return whole;
}

export function helpFill(node: u32, part: u32): void {
  store<u32>(partial, thread);
  addStripes(node, firstStripe(part), firstStripe(part + 1), partial + 64);
}

function takeShare(share: usize, whole: usize): void {
  if (!load<u32>(share)) return;
  store<u32>(share, 0);
  for (let at: u32 = 0, end = wholeBytes; at < end; at += 16) {
    inline.always(addPair(whole + at, v128.load(share + at, 64)));
    v128.store(share + at, f64x2.splat(0), 64);
  }
}

export function subtract(whole: usize, part: usize): void {
  for (const end = whole + wholeBytes; whole < end; whole += 32, part += 32) {
    v128.store(whole, f64x2.sub(v128.load(whole), v128.load(part)));
    v128.store(whole, f64x2.sub(v128.load(whole, 16), v128.load(part, 16)), 16);
  }
}

function addStripes(node: u32, first: u32, end: u32, histogram: usize): void {
  let count: u32 = 0;
  for (let stripe = first; stripe < end; stripe++) {
    const range = rangeOf(node, stripe);
    for (let from = range.from; from < range.to; ) {
      const taken = min<u32>(BATCH - count, range.to - from);
      copyWords(batch + ROWS + (count << 2), rows + (from << 2), taken);
      from += taken;
      count += taken;
      if (count < BATCH) continue;
      addBatch(count, histogram);
      count = 0;
    }
  }
  if (count > 0) addBatch(count, histogram);
}

/** The rows are first turned into a run of words for each four columns, whose histograms fit the fastest cache. */
function addBatch(count: u32, histogram: usize): void {
  const listed = batch + ROWS;
  const labels = batch + LABELS;
  const unbroken = word(listed, count - 1) - word(listed, 0) === count - 1;
  const pairs = unbroken ? pairsByRow + (word(listed, 0) << 4) : batch + PAIRS;
  if (!unbroken) gatherPairs(pairsByRow, listed, count, pairs);
  if (width > 2) gatherLabels(labelsByRow, listed, count, labels);
  v128.store(listed + (count << 2), i32x4.splat(0));
  for (let c: u32 = 0; c < denseCount; ) {
    if ((c & 15) === 0) fetchSixteen(cells + c, cellStride, listed, count, batch);
    const run = batch + ((c & 15) >> 2) * RUN + (c & 3);
    const a = startOf(histogram, c);
    if (width > 2 || c + 1 === denseCount) {
      addOne(run, count, pairs, labels, width, a);
      c += 1;
    } else if (c + 4 > denseCount) {
      addTwo(run, count, pairs, a, startOf(histogram, c + 1));
      c += 2;
    } else {
      addFour(run, count, pairs, a, startOf(histogram, c + 1), startOf(histogram, c + 2), startOf(histogram, c + 3));
      c += 4;
    }
  }
  if (slotCount > 0) addSparse(starts, slots, listed, count, pairs, labels, width, histogram);
}

function startOf(histogram: usize, place: u32): usize {
  return histogram + columnAt(word(dense, place)).first * (width << 3);
}

/** Takes four rows at a time, and may read up to 15 bytes past the last row of the table. */
function fetchSixteen(cells: usize, stride: u32, rows: usize, count: u32, runs: usize): void {
  for (const end = rows + (count << 2); rows < end; rows += 16, runs += 16) {
    const a = v128.load(cells + load<u32>(rows) * stride);
    const b = v128.load(cells + load<u32>(rows, 4) * stride);
    const c = v128.load(cells + load<u32>(rows, 8) * stride);
    const d = v128.load(cells + load<u32>(rows, 12) * stride);
    const lowAB = v128.shuffle<u32>(a, b, 0, 4, 1, 5);
    const lowCD = v128.shuffle<u32>(c, d, 0, 4, 1, 5);
    const highAB = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
    const highCD = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
    v128.store(runs, v128.shuffle<u64>(lowAB, lowCD, 0, 2));
    v128.store(runs, v128.shuffle<u64>(lowAB, lowCD, 1, 3), RUN);
    v128.store(runs, v128.shuffle<u64>(highAB, highCD, 0, 2), 2 * RUN);
    v128.store(runs, v128.shuffle<u64>(highAB, highCD, 1, 3), 3 * RUN);
  }
}

function addFour(run: usize, count: u32, pairs: usize, a: usize, b: usize, c: usize, d: usize): void {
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

function addTwo(run: usize, count: u32, pairs: usize, a: usize, b: usize): void {
  for (const end = run + (count << 2); run < end; run += 4, pairs += 16) {
    const pair = v128.load(pairs);
    inline.always(addPair(a + ((<u32>load<u8>(run)) << 4), pair));
    inline.always(addPair(b + ((<u32>load<u8>(run, 1)) << 4), pair));
  }
}

function addOne(run: usize, count: u32, pairs: usize, labels: usize, width: u32, histogram: usize): void {
  for (let i: u32 = 0; i < count; i++)
    inline.always(addRow(histogram, load<u8>(run + (i << 2)), i, pairs, labels, width));
}

function addSparse(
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
      const label = word(labels, i);
      const weight = load<f64>(pairs + (i << 4));
      for (; at < end; at += 4) inline.always(addClass(histogram + load<u32>(at) * (width << 3), label, weight));
    }
  }
}
