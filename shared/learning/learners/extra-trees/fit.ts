import { growForest } from '../forest/grow.ts';
import type { ForestModel } from '../forest/predict.ts';
import type { Learner, Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { binningWork, treeWork } from '../trees/work.ts';

type ExtraTreesSettings = FullSettings<'extra-trees'>;

/** Default leaves in all, at 34 bytes each and 8 more for each class that one holds. */
const LEAF_BUDGET = 100_000;
const CLASS_COUNT_BUDGET = 1_000_000;
/** They add to a blend through leaves of very few rows, for which the budget has no room beyond this. */
const MOST_ROWS = 30_000;
const WEIGHTED_LEAF = 5;

function complete(
  { rows, features, classes }: Omit<Shape, 'dense'>,
  given: Partial<ExtraTreesSettings>,
): ExtraTreesSettings {
  const trees = given.trees ?? 50;
  const countsFit = classes <= 2 || rows * trees <= CLASS_COUNT_BUDGET;
  const leaves = Math.min(LEAF_BUDGET, countsFit ? Infinity : CLASS_COUNT_BUDGET / classes) / trees;
  return {
    trees,
    max_depth: given.max_depth ?? 1000,
    max_leaves: given.max_leaves ?? Math.min(100_000, Math.max(64, Math.floor(leaves))),
    min_leaf: given.min_leaf ?? 1,
    column_share: given.column_share ?? Math.min(1, 1.3 / Math.sqrt(Math.max(1, features))),
    row_share: given.row_share ?? 1,
  };
}

/** Extremely randomised trees: a forest that draws one threshold for each column it tries, and no bootstrap. */
export const extraTrees: Learner<ForestModel> = {
  input: 'native',

  grid({ rows, features }): Settings[] {
    if (features === 0 || rows > MOST_ROWS) return [];
    return [
      {},
      { column_share: Math.min(0.5, 24 / features), trees: 80 },
      { column_share: Math.min(1, 32 / features), min_leaf: 3 },
    ];
  },

  work(shape, given) {
    const settings = complete(shape, given);
    const rows = settings.row_share * shape.rows;
    const leaves = Math.min(settings.max_leaves, rows / (1.4 * settings.min_leaf) / (shape.classes === 0 ? 1 : 2));
    const tree = { ...settings, rows, leaves, outputs: shape.classes };
    // Random thresholds make deeper trees than the best ones do.
    const deeper = shape.classes === 0 ? 2 : 1.2;
    return binningWork(shape) + settings.trees * (20 * shape.rows + deeper * treeWork(shape, tree));
  },

  fit(train, given, options) {
    const settings = complete(
      { rows: train.x.rows, features: train.x.columns.length, classes: train.y.classes },
      // In a leaf of one row, its weight would cancel.
      { ...(train.y.weights && { min_leaf: WEIGHTED_LEAF }), ...given },
    );
    const model = growForest(train, { ...settings, bootstrap: false, drawnThresholds: true }, options);
    return { model, settings: { ...settings, trees: model.trees.length } };
  },
};
