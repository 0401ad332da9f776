// AssemblyScript: sends a block of 512 rows down small trees all at once. Every `usize` is an address.
//
// A set of rows is 64 bytes: row `r` is bit `r / 64` of byte `r % 64`. The sets that answer each question are made once
// for all trees, after which a split is a few operations on two sets, however many rows there are.

import { isMissing, rank } from './parts/rank';

function enter(set: usize, row: u32): void {
  store<u8>(set + (row & 63), <u32>load<u8>(set + (row & 63)) | (1 << (row >> 6)));
}

function combine(to: usize, a: usize, b: usize): void {
  v128.store(to, v128.xor(v128.load(a), v128.load(b)));
  v128.store(to, v128.xor(v128.load(a, 16), v128.load(b, 16)), 16);
  v128.store(to, v128.xor(v128.load(a, 32), v128.load(b, 32)), 32);
  v128.store(to, v128.xor(v128.load(a, 48), v128.load(b, 48)), 48);
}

/** Writes `count + 2` sets: the rows at or under each of `count` edges, those above them all, and the missing ones. */
export function sortQuantity(values: usize, edges: usize, count: u32, span: u32, ranks: usize, sets: usize): void {
  memory.fill(sets, 0, (count + 2) << 6);
  rank(values, 512, edges, span, ranks);
  for (let row: u32 = 0; row < 512; row++) {
    const place = select<u32>(
      count + 1,
      load<u32>(ranks + (row << 2)),
      inline.always(isMissing(load<f64>(values + (row << 3)))),
    );
    inline.always(enter(sets + (place << 6), row));
  }
  for (let set = sets + 64; set < sets + (count << 6); set += 64) inline.always(combine(set, set, set - 64));
}

/** Writes a set for each of `count` levels. */
export function sortLevels(values: usize, count: u32, sets: usize): void {
  memory.fill(sets, 0, count << 6);
  for (let row: u32 = 0; row < 512; row++) {
    const level = load<f64>(values + (row << 3));
    if (level >= 0 && level < <f64>count) inline.always(enter(sets + ((<u32>level) << 6), row));
  }
}

function splitPart(from: usize, to: usize, a: usize, b: usize): void {
  const rows = v128.load(from);
  const left = v128.and(rows, v128.xor(v128.load(a), v128.load(b)));
  v128.store(from, left);
  v128.store(to, v128.xor(rows, left));
}

/**
 * Adds the outputs of `trees` trees to the block's `scores`, which has 512 for each of `width` places in turn.
 *
 * In `program`, a tree is its numbers of joins and of splits, and three words for each. Sets are given by their offset
 * from `sets`. A join makes the first set the exclusive or of the other two. A split keeps in a leaf the rows in the
 * exclusive or of two sets, and moves the others to a new leaf. A tree's `outputs` are in the order of Gray's code.
 */
export function sift(
  program: usize,
  outputs: usize,
  trees: u32,
  sets: usize,
  leaves: usize,
  planes: usize,
  scores: usize,
  width: u32,
): void {
  for (let tree: u32 = 0; tree < trees; tree++) {
    const joins = load<u32>(program);
    const splits = load<u32>(program, 4);
    program += 8;
    for (const end = program + 12 * joins; program < end; program += 12) {
      inline.always(combine(sets + load<u32>(program), sets + load<u32>(program, 4), sets + load<u32>(program, 8)));
    }
    for (let at = 0; at < 64; at += 16) v128.store(leaves + at, i32x4.splat(-1));
    for (let to = leaves + 64; to <= leaves + (splits << 6); to += 64, program += 12) {
      const from = leaves + load<u32>(program);
      const a = sets + load<u32>(program, 4);
      const b = sets + load<u32>(program, 8);
      inline.always(splitPart(from, to, a, b));
      inline.always(splitPart(from + 16, to + 16, a + 16, b + 16));
      inline.always(splitPart(from + 32, to + 32, a + 32, b + 32));
      inline.always(splitPart(from + 48, to + 48, a + 48, b + 48));
    }
    encode(leaves, splits, planes);
    addOutputs(planes, outputs, scores + ((tree % width) << 12));
    outputs += 8 << (32 - clz(splits));
  }
}

/** Makes 8 sets, one for each bit of the Gray code of a row's leaf. From one leaf to the next, just one bit changes. */
function encode(leaves: usize, last: u32, planes: usize): void {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = 0; at < 512; at += 16) v128.store(planes + at, a);
  for (let leaf = last; leaf > 0; leaf--) {
    const own = leaves + (leaf << 6);
    const plane = planes + (ctz(leaf) << 6);
    a = v128.or(a, v128.load(own));
    b = v128.or(b, v128.load(own, 16));
    c = v128.or(c, v128.load(own, 32));
    d = v128.or(d, v128.load(own, 48));
    v128.store(plane, v128.xor(v128.load(plane), a));
    v128.store(plane, v128.xor(v128.load(plane, 16), b), 16);
    v128.store(plane, v128.xor(v128.load(plane, 32), c), 32);
    v128.store(plane, v128.xor(v128.load(plane, 48), d), 48);
  }
}

/** One step of transposing 8 × 8 bits: swaps the blocks of `size` bits that lie off the diagonal. */
function swapBlocks(planes: usize, size: u32, mask: v128): void {
  const gap = size << 6;
  for (let at: u32 = 0; at < 512; at = (at + 16 + gap) & ~gap) {
    const low = v128.load(planes + at);
    const high = v128.load(planes + at + gap);
    const moved = v128.and(v128.xor(i64x2.shr_u(low, size), high), mask);
    v128.store(planes + at, v128.xor(low, i64x2.shl(moved, size)));
    v128.store(planes + at + gap, v128.xor(high, moved));
  }
}

/** Transposed, the planes are a byte for each row in turn. */
function addOutputs(planes: usize, outputs: usize, scores: usize): void {
  inline.always(swapBlocks(planes, 4, i8x16.splat(0x0f)));
  inline.always(swapBlocks(planes, 2, i8x16.splat(0x33)));
  inline.always(swapBlocks(planes, 1, i8x16.splat(0x55)));
  for (const end = planes + 512; planes < end; planes += 4, scores += 32) {
    store<f64>(scores, load<f64>(scores) + load<f64>(outputs + ((<u32>load<u8>(planes)) << 3)));
    store<f64>(scores, load<f64>(scores, 8) + load<f64>(outputs + ((<u32>load<u8>(planes, 1)) << 3)), 8);
    store<f64>(scores, load<f64>(scores, 16) + load<f64>(outputs + ((<u32>load<u8>(planes, 2)) << 3)), 16);
    store<f64>(scores, load<f64>(scores, 24) + load<f64>(outputs + ((<u32>load<u8>(planes, 3)) << 3)), 24);
  }
}
