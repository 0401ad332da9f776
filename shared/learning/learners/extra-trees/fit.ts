import { growForest } from '../forest/grow.ts';
import type { ForestModel } from '../forest/predict.ts';
import type { Learner, Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { binningWork, treeWork } from '../trees/work.ts';

type ExtraTreesSettings = FullSettings<'extra-trees'>;

/** Default leaves in all, at 34 bytes each and 8 more for each class that one holds. */
const LEAF_BUDGET = 120_000;
const CLASS_COUNT_BUDGET = 1_000_000;

function complete(
  { rows, classes }: Pick<Shape, 'rows' | 'classes'>,
  given: Partial<ExtraTreesSettings>,
): ExtraTreesSettings {
  const trees = given.trees ?? 60;
  const countsFit = classes <= 2 || rows * trees <= CLASS_COUNT_BUDGET;
  const leaves = Math.min(LEAF_BUDGET, countsFit ? Infinity : CLASS_COUNT_BUDGET / classes) / trees;
  return {
    trees,
    max_depth: given.max_depth ?? 1000,
    max_leaves: given.max_leaves ?? Math.min(100_000, Math.max(64, Math.floor(leaves))),
    min_leaf: given.min_leaf ?? 1,
    column_share: given.column_share ?? 0.5,
    row_share: given.row_share ?? 1,
  };
}

/** Extremely randomised trees: a forest that draws one threshold for each column it tries, and no bootstrap. */
export const extraTrees: Learner<ForestModel> = {
  input: 'native',

  grid({ features }): Settings[] {
    if (features === 0) return [];
    return [{ column_share: Math.min(0.5, 16 / features) }, { min_leaf: 3, column_share: 1 }];
  },

  work(shape, given) {
    const settings = complete(shape, given);
    const rows = settings.row_share * shape.rows;
    const leaves = Math.min(settings.max_leaves, rows / (1.4 * settings.min_leaf) / (shape.classes === 0 ? 1 : 2));
    const tree = { ...settings, rows, leaves, outputs: shape.classes };
    return binningWork(shape) + settings.trees * (20 * shape.rows + treeWork(shape, tree));
  },

  fit(train, given, options) {
    const settings = complete({ rows: train.x.rows, classes: train.y.classes }, given);
    const model = growForest(train, { ...settings, bootstrap: false, drawnThresholds: true }, options);
    return { model, settings: { ...settings, trees: model.trees.length } };
  },
};
