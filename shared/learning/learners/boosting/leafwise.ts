import { deriveSeed, Random } from '../../../base/random.ts';
import { repeatRow } from '../baseline/predict.ts';
import type { BinnedTable } from '../trees/bins.ts';
import { Grower } from '../trees/grower.ts';
import { addTrees, LEAF, type Tree } from '../trees/tree.ts';
import type { Loss } from './loss.ts';
import type { Booster } from './rounds.ts';
import type { BoostingSettings } from './settings.ts';

export interface LeafwiseBooster extends Booster<Tree> {
  /** The rows' scores, row-major. They may be changed between rounds. */
  scores: Float64Array;
  /** Each row's curvature and negative gradient at the present scores, good until the next call or round. */
  gradients(place: number): Float32Array | Float64Array;
}

/** The most memory that a fit takes for each row, with its binned table and its target. */
export function bytesPerRow(features: number, width: number): number {
  return 3 * features + 80 + 16 * width;
}

/** Each round grows a tree for each score, always splitting the leaf that gains most. */
export function leafwiseBooster(
  table: BinnedTable,
  loss: Loss,
  settings: BoostingSettings,
  seed: number,
  start?: Float64Array,
): LeafwiseBooster {
  const grower = new Grower(table, {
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
  const scores = start?.slice() ?? repeatRow(loss.start, table.rows);
  const { pairs } = grower;
  const inside = new Uint32Array(table.rows).map((_, row) => row);
  const outside = new Uint32Array(table.rows);
  const size = Math.max(1, Math.round(settings.row_share * table.rows));
  const next = (round: number) => {
    loss.update(scores);
    return Array.from({ length: width }, (_, place) => {
      const random = new Random(deriveSeed(seed, round * width + place));
      if (size < table.rows) divideRows(size, random, inside, outside);
      loss.fill(place, pairs);
      const tree = grower.grow(inside.subarray(0, size), { pairs }, random);
      shrinkLeaves(tree, loss.maxStep, settings.learning_rate);
      grower.addLeaves(tree, scores, width, place);
      if (size < table.rows) grower.addOthers(tree, outside.subarray(0, table.rows - size), scores, width, place);
      return tree;
    });
  };
  const gradients = (place: number) => {
    loss.update(scores);
    loss.fill(place, pairs);
    return pairs;
  };
  return { next, scores, gradients, add: addTrees, checkEvery: 1, close: () => grower.close() };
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
