/** One entry per node in each array but `extra`. The root is node 0, and a right child follows its left sibling. */
export interface Tree {
  /** `LEAF`, or the sum of `SPLIT` and the flags that apply. */
  rule: Uint8Array;
  column: Int32Array;
  /** The left child; for a leaf of class counts, how many classes it holds. */
  child: Int32Array;
  /** The largest value that goes left, or a leaf's output. For categories and class counts, a place in `extra`. */
  value: Float64Array;
  /**
   * For a split on categories: a count of words, then that many words with a bit set for each level that goes the
   * other way from missing values. For a leaf of class counts: pairs of class and count.
   */
  extra: Uint32Array;
}

export const LEAF = 0;
export const SPLIT = 1;
export const MISSING_LEFT = 2;
export const CATEGORY = 4;
export const CLASS_COUNTS = 8;
