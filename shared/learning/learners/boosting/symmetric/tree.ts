import type { Feature } from '../../../../base/statistics.ts';
import type { Matrix } from '../../learner.ts';
import { CATEGORY, MISSING_LEFT, type Tree } from '../../trees/tree.ts';

/**
 * A tree that asks every row the same questions. `rule`, `column` and `value` have an entry for each, which reads as a
 * split of a `Tree`. Going right at question `q` adds `2 ** q` to a row's leaf.
 */
export interface SymmetricTree extends Omit<Tree, 'child'> {
  /** Leaf by leaf, an output for each score. */
  outputs: Float32Array;
}

/** A leaf is held in a byte. */
export const MAX_QUESTIONS = 8;

/** Rows scored together: few enough that their values and scores stay in the cache. */
const BLOCK = 1024;

/** Adds the trees' outputs to each row's `width` scores. */
export function addSymmetricTrees(trees: readonly SymmetricTree[], x: Matrix, scores: Float64Array, width: number) {
  for (let first = 0; first < x.rows && trees.length > 0; first += BLOCK) {
    const count = Math.min(BLOCK, x.rows - first);
    for (const tree of trees) {
      findLeaves(tree, x, first, count);
      addOutputs(tree.outputs, leaves, count, scores, first, width);
    }
  }
}

/** Adds to the scores of the `count` rows from `first`, whose leaves are at the start of `leafOf`. */
export function addOutputs(
  outputs: Float32Array,
  leafOf: Uint8Array,
  count: number,
  scores: Float64Array,
  first: number,
  width: number,
): void {
  if (width === 1) {
    for (let i = 0; i < count; i++) scores[first + i]! += outputs[leafOf[i]!]!;
    return;
  }
  for (let i = 0, to = first * width; i < count; i++) {
    for (let from = leafOf[i]! * width, end = from + width; from < end; from++) scores[to++]! += outputs[from]!;
  }
}

const leaves = new Uint8Array(BLOCK);

function findLeaves({ rule, column, value, extra }: SymmetricTree, x: Matrix, first: number, count: number): void {
  leaves.fill(0, 0, count);
  for (let q = 0; q < rule.length; q++) {
    const values = x.columns[column[q]!]!;
    const missingLeft = rule[q]! & MISSING_LEFT ? 1 : 0;
    if (rule[q]! & CATEGORY) askLevels(values, first, count, extra, value[q]!, missingLeft, q);
    else askValues(values, first, count, value[q]!, missingLeft, q);
  }
}

function askValues(values: Feature, first: number, count: number, threshold: number, missingLeft: number, q: number) {
  // Every comparison with NaN is false.
  if (missingLeft) for (let i = 0; i < count; i++) leaves[i]! |= +(values[first + i]! > threshold) << q;
  else for (let i = 0; i < count; i++) leaves[i]! |= (1 - +(values[first + i]! <= threshold)) << q;
}

function askLevels(
  values: Feature,
  first: number,
  count: number,
  extra: Uint32Array,
  start: number,
  missingLeft: number,
  q: number,
): void {
  const levels = 32 * extra[start]!;
  for (let i = 0; i < count; i++) {
    const level = values[first + i]!;
    const apart = level >= 0 && level < levels ? (extra[start + 1 + (level >> 5)]! >>> level) & 1 : 0;
    leaves[i]! |= (apart ^ missingLeft ^ 1) << q;
  }
}
