// AssemblyScript: sends a node's rows to its children, keeping their order.

import { DIVIDE, firstStripe, next, partsFor, post } from './crew';
import { binsOf, CATEGORY, columnAt, copyWords, levelsOf, MISSING_LEFT, nodeAt, rangeOf, word } from './records';
import { rows, sides, spare, stripes } from './state';

/** Makes a node's best split, into the nodes `left` and `left + 1`. */
export function divide(node: u32, left: u32): void {
  const own = nodeAt(node);
  own.child = left;
  const parts = partsFor(own.size >> 1);
  if (parts === 1) divideStripes(node, 0, stripes);
  else for (let part = post(DIVIDE, parts, node, 0); part >= 0; part = next()) dividePart(node, part);
  let size: u32 = 0;
  for (let stripe: u32 = 0; stripe < stripes; stripe++) size += rangeOf(left, stripe).to - rangeOf(left, stripe).from;
  beginNode(left, size, own.depth + 1);
  beginNode(left + 1, own.size - size, own.depth + 1);
}

export function beginNode(node: u32, size: u32, depth: u32): void {
  const own = nodeAt(node);
  own.size = size;
  own.depth = depth;
  own.child = 0;
}

export function dividePart(node: u32, part: u32): void {
  divideStripes(node, firstStripe(part), firstStripe(part + 1));
}

export function divideStripes(node: u32, first: u32, end: u32): void {
  const own = nodeAt(node);
  markSides(node);
  for (let stripe = first; stripe < end; stripe++) {
    const from = rangeOf(node, stripe).from;
    const to = rangeOf(node, stripe).to;
    const middle = from + partition(binsOf(own.column), sides, rows + (from << 2), to - from, spare);
    rangeOf(own.child, stripe).from = from;
    rangeOf(own.child, stripe).to = middle;
    rangeOf(own.child + 1, stripe).from = middle;
    rangeOf(own.child + 1, stripe).to = to;
  }
}

/** Gives each bin a byte in `sides`: 4 if it goes left, and 0 if not. */
function markSides(node: u32): void {
  const own = nodeAt(node);
  const size = columnAt(own.column).size;
  const missingLeft: u32 = own.rule & MISSING_LEFT ? 1 : 0;
  if (own.rule & CATEGORY) {
    const levels = levelsOf(node);
    for (let bin: u32 = 0; bin < size; bin++)
      store<u8>(sides + bin, (((word(levels, bin >> 5) >> bin) & 1) ^ missingLeft) << 2);
  } else {
    const cut = i8x16.splat(own.cut);
    let sixteen = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    for (let bin: u32 = 0; bin < size; bin += 16, sixteen = i8x16.add(sixteen, i8x16.splat(16))) {
      v128.store(sides + bin, v128.and(i8x16.le_u(sixteen, cut), i8x16.splat(4)));
    }
  }
  store<u8>(sides + size, missingLeft << 2);
}

/**
 * Writes each row to the end of the left run (in place) and of the right run (in `spare`), and lengthens only the run
 * that it belongs to, which needs no branch. Returns the length of the left one.
 */
function partition(bins: usize, sides: usize, rows: usize, count: u32, spare: usize): u32 {
  const end = rows + (count << 2);
  let left = rows;
  let right = spare;
  let at = rows;
  // Four rows are looked up before any is stored, so that their cache misses overlap.
  for (; at + 16 <= end; at += 16) {
    const a = load<u32>(at);
    const b = load<u32>(at, 4);
    const c = load<u32>(at, 8);
    const d = load<u32>(at, 12);
    const stepA = <u32>load<u8>(sides + <u32>load<u8>(bins + a));
    const stepB = <u32>load<u8>(sides + <u32>load<u8>(bins + b));
    const stepC = <u32>load<u8>(sides + <u32>load<u8>(bins + c));
    const stepD = <u32>load<u8>(sides + <u32>load<u8>(bins + d));
    const four = v128.load(at);
    const moves = sides + 256 + ((stepA + 2 * stepB + 4 * (stepC + 2 * stepD)) << 3);
    v128.store(left, i8x16.swizzle(four, v128.load(moves)));
    v128.store(right, i8x16.swizzle(four, v128.load(moves, 16)));
    const step = stepA + stepB + stepC + stepD;
    left += step;
    right += 16 - step;
  }
  for (; at < end; at += 4) {
    const row = load<u32>(at);
    const step = <u32>load<u8>(sides + <u32>load<u8>(bins + row));
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += step ^ 4;
  }
  copyWords(left, spare, <u32>(right - spare) >> 2);
  return <u32>(left - rows) >> 2;
}

/** After `sides` come, for each way that four rows can go, the bytes of those that go left and of those that go right. */
export function listMoves(): void {
  for (let ways: u32 = 0; ways < 16; ways++) {
    let left = sides + 256 + (ways << 5);
    let right = left + 16;
    for (let row: u32 = 0; row < 4; row++) {
      const bytes = 0x03020100 + row * 0x04040404;
      store<u32>(left, bytes);
      store<u32>(right, bytes);
      if ((ways >> row) & 1) left += 4;
      else right += 4;
    }
  }
}
