import { kernelThreads } from '../../../base/kernels/threads.ts';
import { deriveSeed } from '../../../base/random.ts';
import type { Examples, FitOptions, Target } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { binTable } from '../trees/bins.ts';
import { scaleTarget } from '../trees/exact-sums.ts';
import { Grower } from '../trees/grower.ts';
import type { Tree } from '../trees/tree.ts';
import type { ForestModel } from './predict.ts';

/** Past the deadline, the model has fewer trees than the settings ask for. */
export function growForest(
  { x, y }: Examples,
  settings: FullSettings<'forest'> & { drawnThresholds?: boolean },
  { seed, deadline }: FitOptions,
): ForestModel {
  const draws = Math.max(1, Math.round(settings.row_share * x.rows));
  const { values, labels, centre, scale } = forestTarget(y);
  const grower = new Grower(
    binTable(x),
    {
      classes: labels ? y.classes : 0,
      maxLeaves: settings.max_leaves,
      maxDepth: settings.max_depth,
      minLeaf: settings.min_leaf,
      countedWeights: !y.weights,
      l2: 0,
      columnShare: settings.column_share,
      shuffle: true,
      drawnThresholds: settings.drawnThresholds,
    },
    { trees: settings.trees },
  );
  grower.arrays.targets.set(values);
  if (labels) grower.arrays.labelsByRow.set(labels);
  if (y.weights) grower.arrays.weights.set(y.weights);
  const trees: Tree[] = [];
  const seedOf = (i: number) => deriveSeed(seed, trees.length + i);
  do {
    // Under a deadline, no thread grows more than one tree between two looks at the clock.
    const atOnce = !deadline ? Infinity : trees.length === 0 ? 1 : kernelThreads();
    trees.push(...grower.growDrawn(Math.min(atOnce, settings.trees - trees.length), seedOf, draws, settings.bootstrap));
  } while (trees.length < settings.trees && !deadline?.hasPassed());
  grower.close();
  return { classes: y.classes, centre, scale, trees };
}

/** Two classes are a regression on 0 and 1, whose variance is half their Gini impurity. */
function forestTarget({ values, classes }: Target) {
  if (classes > 2) return { values: values.map(() => 1), labels: Uint32Array.from(values), centre: 0, scale: 1 };
  return { ...(classes > 0 ? { values, centre: 0, scale: 1 } : scaleTarget(values)), labels: undefined };
}
