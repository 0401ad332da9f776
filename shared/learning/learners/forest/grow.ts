import { deriveSeed, Random } from '../../../base/random.ts';
import type { Examples, FitOptions, Target } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { binTable } from '../trees/bins.ts';
import { powerOfTwoAbove, rounderFor, scaleTarget } from '../trees/exact-sums.ts';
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
  const grower = new Grower(binTable(x), {
    classes: labels ? y.classes : 0,
    maxLeaves: settings.max_leaves,
    maxDepth: settings.max_depth,
    minLeaf: settings.min_leaf,
    countedWeights: !y.weights,
    l2: 0,
    columnShare: settings.column_share,
    shuffle: true,
    drawnThresholds: settings.drawnThresholds,
  });
  const counts = new Uint32Array(x.rows);
  const rows = new Uint32Array(x.rows);
  const { pairs } = grower;
  const trees: Tree[] = [];
  do {
    const random = new Random(deriveSeed(seed, trees.length));
    drawRows(counts, draws, settings.bootstrap, random);
    if (y.weights) weighCounts(counts, y.weights);
    trees.push(grower.grow(rows.subarray(0, weighRows(counts, values, rows, pairs)), { pairs, labels }, random));
  } while (trees.length < settings.trees && !deadline?.hasPassed());
  grower.close();
  return { classes: y.classes, centre, scale, trees };
}

/** Two classes are a regression on 0 and 1, whose variance is half their Gini impurity. */
function forestTarget({ values, classes }: Target) {
  if (classes > 2) return { values: values.map(() => 1), labels: Uint32Array.from(values), centre: 0, scale: 1 };
  return { ...(classes > 0 ? { values, centre: 0, scale: 1 } : scaleTarget(values)), labels: undefined };
}

function drawRows(counts: Uint32Array, draws: number, bootstrap: boolean, random: Random): void {
  counts.fill(0);
  if (bootstrap) for (let i = 0; i < draws; i++) counts[random.int(counts.length)]!++;
  else for (const row of random.sample(counts.length, draws)) counts[row] = 1;
}

/** A weight of 1 as a whole number, where the total leaves room. */
const WEIGHT_UNIT = 2 ** 16;

/** Multiplies draws by weights. They stay whole numbers, in a smaller unit, because leaves count classes in 32 bits. */
function weighCounts(counts: Uint32Array, weights: Float64Array): void {
  let total = 0;
  for (let row = 0; row < counts.length; row++) total += counts[row]! * weights[row]!;
  const unit = Math.min(WEIGHT_UNIT, 2 ** 31 / powerOfTwoAbove(total));
  for (let row = 0; row < counts.length; row++) counts[row]! *= Math.max(1, Math.round(unit * weights[row]!));
}

/** A row drawn several times is listed once, with that weight. Returns the number of rows listed. */
function weighRows(counts: Uint32Array, values: Float64Array, rows: Uint32Array, pairs: Float64Array): number {
  let magnitude = 0;
  for (let row = 0; row < counts.length; row++) magnitude += counts[row]! * Math.abs(values[row]!);
  const rounder = rounderFor(magnitude);
  let listed = 0;
  for (let row = 0; row < counts.length; row++) {
    const count = counts[row]!;
    pairs[2 * row] = count;
    pairs[2 * row + 1] = count * (values[row]! + rounder - rounder);
    rows[listed] = row;
    listed += +(count > 0);
  }
  return listed;
}
