// AssemblyScript: the records that a tree is grown in.

import { binStride, bins, columns, nodes, ranges, stripes, totals, width } from './state';

// As in tree.ts.
export const SPLIT: u8 = 1;
export const MISSING_LEFT: u8 = 2;
export const CATEGORY: u8 = 4;
export const CLASS_COUNTS: u8 = 8;

@unmanaged
export class Column {
  /** Its first bin in `lows` and `highs`, and in a whole histogram. */
  offset: u32;
  first: u32;
  /** Whether it is a rare flag, of which a whole histogram has bin 1 only. */
  flag: u32;
  /** Its bin for missing values, which is the last. */
  size: u32;
  /** The bin that most rows of a sparse column have, which is left out and found by subtraction; or -1. */
  skipped: i32;
  category: u32;
  /** Its place in a row of `cells`, or -1. */
  place: i32;
}

/** Followed by 256 bits: one for each level that goes the other way from missing values. */
@unmanaged
export class Node {
  size: u32;
  depth: u32;
  /** The left child, or 0 for a leaf. */
  child: u32;
  /** Its whole histogram while it is on the frontier, or 0. */
  kept: usize;
  output: f64;
  // The best split found, whether or not it has been made.
  leftWeight: f64;
  leftSum: f64;
  column: i32;
  rule: u8;
  /** The last bin of a quantity that goes left, and the first with rows that goes right. */
  cut: u8;
  firstRight: u8;
}

@unmanaged
export class Range {
  from: u32;
  to: u32;
}

/** As in workspace.ts. */
const NODE_BYTES = 96;

export function columnAt(column: u32): Column {
  return changetype<Column>(columns + column * 28);
}

export function binsOf(column: u32): usize {
  return bins + column * binStride;
}

export function nodeAt(node: u32): Node {
  return changetype<Node>(nodes + node * NODE_BYTES);
}

export function levelsOf(node: u32): usize {
  return nodes + node * NODE_BYTES + 64;
}

export function totalsOf(node: u32): usize {
  return totals + ((node * width) << 3);
}

export function rangeOf(node: u32, stripe: u32): Range {
  return changetype<Range>(ranges + ((node * stripes + stripe) << 3));
}

export function word(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

export function double(array: usize, index: u32): f64 {
  return load<f64>(array + (index << 3));
}

/** `memory.copy` leaves WebAssembly, and is slow on shared memory. The two may not overlap. */
export function copyWords(to: usize, from: usize, count: u32): void {
  const bytes = count << 2;
  let at: u32 = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(to + at, v128.load(from + at));
  for (; at < bytes; at += 4) store<u32>(to + at, load<u32>(from + at));
}

/** `bytes` is a multiple of 64. */
export function clearLines(at: usize, bytes: u32): void {
  const zero = i32x4.splat(0);
  for (const end = at + bytes; at < end; at += 64) {
    v128.store(at, zero);
    v128.store(at, zero, 16);
    v128.store(at, zero, 32);
    v128.store(at, zero, 48);
  }
}
