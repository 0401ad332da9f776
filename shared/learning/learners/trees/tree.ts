import type { Matrix } from '../learner.ts';
import type { Tree } from './layout.ts';
import { siftTrees, suitsSieve } from './sieve.ts';
import { walkTrees } from './walk.ts';

export { CATEGORY, CLASS_COUNTS, LEAF, MISSING_LEFT, SPLIT, type Tree } from './layout.ts';

/**
 * Adds the output of tree `i` to place `i % width` of each row's `width` scores, or its class shares to all of them.
 * Both ways add in the order of the trees, so a row's score does not depend on the other rows.
 */
export function addTrees(trees: readonly Tree[], x: Matrix, scores: Float64Array, width: number): void {
  (suitsSieve(trees, x) ? siftTrees : walkTrees)(trees, x, scores, width);
}
