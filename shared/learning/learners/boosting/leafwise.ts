import { deriveSeed, Random } from '../../../base/random.ts';
import { repeatRow } from '../baseline/predict.ts';
import type { Matrix } from '../learner.ts';
import { binTable } from '../trees/bins.ts';
import { Grower } from '../trees/grower.ts';
import { addTree, addTrees, LEAF, type Tree } from '../trees/tree.ts';
import type { Loss } from './loss.ts';
import type { Booster } from './rounds.ts';
import type { BoostingSettings } from './settings.ts';

/** Each round grows a tree for each score, always splitting the leaf that gains most. */
export function leafwiseBooster(x: Matrix, loss: Loss, settings: BoostingSettings, seed: number): Booster<Tree> {
  const grower = new Grower(binTable(x), {
    classes: 0,
    maxLeaves: settings.max_leaves,
    maxDepth: settings.max_depth,
    minLeaf: settings.min_leaf,
    countedWeights: false,
    l2: settings.l2,
    columnShare: settings.column_share,
    shuffle: false,
    thresholds: settings.thresholds,
    smoothing: settings.smoothing,
  });
  const width = loss.start.length;
  const scores = repeatRow(loss.start, x.rows);
  const { pairs } = grower;
  const inside = new Uint32Array(x.rows).map((_, row) => row);
  const outside = new Uint32Array(x.rows);
  const spare = new Uint32Array(x.rows);
  const size = Math.max(1, Math.round(settings.row_share * x.rows));
  const next = (round: number) => {
    loss.update(scores);
    return Array.from({ length: width }, (_, place) => {
      const random = new Random(deriveSeed(seed, round * width + place));
      if (size < x.rows) divideRows(size, random, inside, outside);
      loss.fill(place, pairs);
      const tree = grower.grow(inside.subarray(0, size), { pairs }, random);
      shrinkLeaves(tree, loss.maxStep, settings.learning_rate);
      grower.addLeaves(tree, scores, width, place);
      if (size < x.rows) addTree(tree, x, outside, x.rows - size, spare, scores, width, place);
      return tree;
    });
  };
  return { next, add: addTrees, checkEvery: 1, close: () => grower.close() };
}

/** Lists `size` random rows in `inside` and the others in `outside`, both ascending. */
function divideRows(size: number, random: Random, inside: Uint32Array, outside: Uint32Array): void {
  const rows = inside.length;
  for (let row = 0, taken = 0; row < rows; row++) {
    inside[taken] = row;
    outside[row - taken] = row;
    taken += +(random.next() * (rows - row) < size - taken);
  }
}

function shrinkLeaves({ rule, value }: Tree, maxStep: number, rate: number): void {
  for (let node = 0; node < rule.length; node++) {
    if (rule[node] === LEAF) value[node] = rate * Math.max(-maxStep, Math.min(maxStep, value[node]!));
  }
}
