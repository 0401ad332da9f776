import type { Learner, Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { binningWork, treeWork } from '../trees/work.ts';
import { growForest } from './grow.ts';
import type { ForestModel } from './predict.ts';

type ForestSettings = FullSettings<'forest'>;

/** A forest's default leaves (34 bytes each) and class counts (8 bytes each) in all. More rows can fill more leaves. */
const leafBudget = (rows: number) => Math.min(1_500_000, Math.max(500_000, 5 * rows));
const CLASS_COUNT_BUDGET = 2_000_000;

function complete({ rows, features, classes }: Omit<Shape, 'dense'>, given: Partial<ForestSettings>): ForestSettings {
  const trees = given.trees ?? 100;
  const countsFit = classes <= 2 || rows * trees <= CLASS_COUNT_BUDGET;
  const leaves = Math.min(leafBudget(rows), countsFit ? Infinity : CLASS_COUNT_BUDGET / classes) / trees;
  return {
    trees,
    max_depth: given.max_depth ?? 1000,
    max_leaves: given.max_leaves ?? Math.min(100_000, Math.max(64, Math.floor(leaves))),
    min_leaf: given.min_leaf ?? 1,
    column_share: given.column_share ?? (classes === 0 ? 0.5 : 1 / Math.sqrt(Math.max(1, features))),
    row_share: given.row_share ?? 1,
    bootstrap: given.bootstrap ?? true,
  };
}

export const forest: Learner<ForestModel> = {
  input: 'native',
  // Beside extra trees, it adds too little to a blend for its time.
  from: 'best',

  grid({ rows, features, classes }) {
    if (features === 0) return [];
    const trees = rows <= 4000 ? 200 : 100;
    const variants: Settings[] = [
      { min_leaf: 2 },
      { min_leaf: 5, column_share: 0.33 },
      { min_leaf: 1, column_share: classes === 0 ? 1 : 0.33 },
      { min_leaf: 12, column_share: 0.6 },
      { min_leaf: 1, column_share: 0.15 },
    ];
    return variants.map((variant) => ({ trees, ...variant }));
  },

  work(shape, given) {
    const settings = complete(shape, given);
    const drawn = settings.row_share * shape.rows;
    const rows = settings.bootstrap ? shape.rows * (1 - Math.exp(-settings.row_share)) : drawn;
    // A leaf of a quantity ends at `min_leaf` rows; one of classes often sooner, when it is pure.
    const leaves = Math.min(rows, drawn / (1.4 * settings.min_leaf)) / (shape.classes === 0 ? 1 : 3);
    const tree = { ...settings, rows, leaves: Math.min(leaves, settings.max_leaves), outputs: shape.classes };
    return binningWork(shape) + settings.trees * (20 * shape.rows + treeWork(shape, tree));
  },

  fit({ x, y }, given, options) {
    const settings = complete({ rows: x.rows, features: x.columns.length, classes: y.classes }, given);
    const model = growForest({ x, y }, settings, options);
    return { model, settings: { ...settings, trees: model.trees.length } };
  },
};
