import type { Feature } from '../../../base/statistics.ts';
import type { Matrix } from '../learner.ts';
import { CATEGORY, LEAF, MISSING_LEFT, SPLIT, type Tree } from './layout.ts';

/** Rows sent down a tree together: few enough that their values and scores stay in the cache. */
const BLOCK = 4096;

/** `addTrees` for any trees and rows. Rows go down in blocks, a node at a time, which needs no branch per row. */
export function walkTrees(trees: readonly Tree[], x: Matrix, scores: Float64Array, width: number): void {
  const size = Math.min(BLOCK, x.rows);
  const rows = new Uint32Array(size);
  const spare = new Uint32Array(size);
  for (let first = 0; first < x.rows; first += size) {
    const count = Math.min(size, x.rows - first);
    for (let t = 0; t < trees.length; t++) {
      for (let i = 0; i < count; i++) rows[i] = first + i;
      addTree(trees[t]!, x, rows, count, spare, scores, width, t % width);
    }
  }
}

/** Adds one tree's output for the first `count` of `rows`, which it reorders. `spare` is as long as `rows`. */
function addTree(
  tree: Tree,
  x: Matrix,
  rows: Uint32Array,
  count: number,
  spare: Uint32Array,
  scores: Float64Array,
  width: number,
  place: number,
): void {
  const { rule, column, child, value, extra } = tree;
  const waiting: number[] = [];
  let node = 0;
  let from = 0;
  let to = count;
  for (;;) {
    const kind = rule[node]!;
    if (kind & SPLIT) {
      const values = x.columns[column[node]!]!;
      const missingLeft = kind & MISSING_LEFT ? 1 : 0;
      const middle =
        kind & CATEGORY
          ? routeLevels(values, rows, from, to, spare, extra, value[node]!, missingLeft)
          : routeValues(values, rows, from, to, spare, value[node]!, missingLeft);
      node = child[node]!;
      if (middle === from) node++;
      else if (middle < to) {
        waiting.push(node + 1, middle, to);
        to = middle;
      }
      continue;
    }
    if (kind === LEAF) addToRows(rows, from, to, value[node]!, scores, width, place);
    else addClassShares(rows, from, to, extra, value[node]!, child[node]!, scores, width);
    if (waiting.length === 0) return;
    to = waiting.pop()!;
    from = waiting.pop()!;
    node = waiting.pop()!;
  }
}

function addToRows(
  rows: Uint32Array,
  from: number,
  to: number,
  amount: number,
  scores: Float64Array,
  width: number,
  place: number,
): void {
  for (let i = from; i < to; i++) scores[rows[i]! * width + place]! += amount;
}

function addClassShares(
  rows: Uint32Array,
  from: number,
  to: number,
  extra: Uint32Array,
  start: number,
  classes: number,
  scores: Float64Array,
  width: number,
): void {
  const end = start + 2 * classes;
  let total = 0;
  for (let k = start; k < end; k += 2) total += extra[k + 1]!;
  for (let k = start; k < end; k += 2) addToRows(rows, from, to, extra[k + 1]! / total, scores, width, extra[k]!);
}

// Both routes write each row to the end of the left run (in place) and of the right run (in `spare`), and lengthen
// only the run that it belongs to. They return where the right run starts once it is copied back.

function routeValues(
  values: Feature,
  rows: Uint32Array,
  from: number,
  to: number,
  spare: Uint32Array,
  threshold: number,
  missingLeft: number,
): number {
  // Every comparison with NaN is false, so missing values go right of `<=`, and left of "not greater".
  let left = from;
  if (missingLeft) {
    for (let i = from; i < to; i++) {
      const row = rows[i]!;
      rows[left] = row;
      spare[i - left] = row;
      left += 1 - +(values[row]! > threshold);
    }
  } else {
    for (let i = from; i < to; i++) {
      const row = rows[i]!;
      rows[left] = row;
      spare[i - left] = row;
      left += +(values[row]! <= threshold);
    }
  }
  for (let i = left; i < to; i++) rows[i] = spare[i - left]!;
  return left;
}

function routeLevels(
  values: Feature,
  rows: Uint32Array,
  from: number,
  to: number,
  spare: Uint32Array,
  extra: Uint32Array,
  start: number,
  missingLeft: number,
): number {
  const levels = 32 * extra[start]!;
  let left = from;
  for (let i = from; i < to; i++) {
    const row = rows[i]!;
    const level = values[row]!;
    rows[left] = row;
    spare[i - left] = row;
    const apart = level >= 0 && level < levels ? (extra[start + 1 + (level >> 5)]! >>> level) & 1 : 0;
    left += apart ^ missingLeft;
  }
  for (let i = left; i < to; i++) rows[i] = spare[i - left]!;
  return left;
}
