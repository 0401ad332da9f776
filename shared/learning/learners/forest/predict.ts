import type { Matrix } from '../learner.ts';
import type { Tree } from '../trees/tree.ts';
import { addTrees } from '../trees/tree.ts';

export interface ForestModel {
  /** 0 for regression. With up to two classes a leaf holds the share of class 1; with more, class counts. */
  classes: number;
  /** A prediction is `centre + scale ×` the mean of the trees. */
  centre: number;
  scale: number;
  trees: Tree[];
}

export function averageTrees({ classes, centre, scale, trees }: ForestModel, x: Matrix): Float64Array {
  const width = classes > 2 ? classes : 1;
  const means = new Float64Array(x.rows * width);
  addTrees(trees, x, means, width);
  for (let i = 0; i < means.length; i++) means[i] = centre + scale * (means[i]! / trees.length);
  if (classes === 1) return means.fill(1);
  if (classes !== 2) return means;
  const both = new Float64Array(2 * x.rows);
  for (let row = 0; row < x.rows; row++) {
    both[2 * row] = 1 - means[row]!;
    both[2 * row + 1] = means[row]!;
  }
  return both;
}

export const predictForest = averageTrees;
