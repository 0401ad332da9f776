import { deriveSeed } from '../../../base/random.ts';
import type { BinnedTable } from '../trees/bins.ts';
import { Grower } from '../trees/grower.ts';
import { addTrees, LEAF, type Tree } from '../trees/tree.ts';
import { cellBytes } from '../trees/workspace.ts';
import type { Loss } from './loss.ts';
import type { Booster } from './rounds.ts';
import type { BoostingSettings } from './settings.ts';

export interface LeafwiseBooster extends Booster<Tree> {
  /** The rows' scores, row-major. They may be changed between rounds, and are good until `close`. */
  scores: Float64Array;
  /** Each row's curvature and negative gradient at the present scores, good until the next call or round. */
  gradients(place: number): Float32Array | Float64Array;
}

/** The most memory that a fit on all columns takes for each row, with its binned table and its target. */
export function bytesPerRow(features: number, width: number): number {
  // The kernel has the bins by columns and by rows. It has a copy of the target, a pair and a row number, and sparse
  // columns need a start. A loss that the kernel does not work out keeps a number beside each score.
  return 2 * features + cellBytes(features) + 8 + (8 + 16 + 4 + 4) + 8 * width + (width > 1 ? 8 * width : 0);
}

/** Each round grows a tree for each score, always splitting the leaf that gains most. */
export function leafwiseBooster(
  table: BinnedTable,
  loss: Loss,
  settings: BoostingSettings,
  seed: number,
  start?: Float64Array,
): LeafwiseBooster {
  const width = loss.start.length;
  const grower = new Grower(
    table,
    {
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
    },
    { scoreCount: width },
  );
  const { scores, targets, pairsByRow: pairs } = grower.arrays;
  if (start) scores.set(start);
  else for (let i = 0; i < scores.length; i++) scores[i] = loss.start[i % width]!;
  const { plain } = loss;
  plain?.writeTargets(targets);
  const update = () => (plain ? grower.aim(plain.logistic) : loss.update(scores));
  const fill = (place: number) => plain || loss.fill(place, pairs);
  const size = Math.max(1, Math.round(settings.row_share * table.rows));
  const next = (round: number) => {
    update();
    return Array.from({ length: width }, (_, place) => {
      fill(place);
      const tree = grower.grow(size, deriveSeed(seed, round * width + place));
      shrinkLeaves(tree, loss.maxStep, settings.learning_rate);
      grower.addLeaves(tree, place);
      return tree;
    });
  };
  const gradients = (place: number) => {
    update();
    fill(place);
    return pairs;
  };
  return { next, scores, gradients, add: addTrees, checkEvery: 1, close: () => grower.close() };
}

function shrinkLeaves({ rule, value }: Tree, maxStep: number, rate: number): void {
  for (let node = 0; node < rule.length; node++) {
    if (rule[node] === LEAF) value[node] = rate * Math.max(-maxStep, Math.min(maxStep, value[node]!));
  }
}
