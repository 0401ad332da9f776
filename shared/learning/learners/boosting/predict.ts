import { repeatRow } from '../baseline/predict.ts';
import type { ClassCoding } from '../classes.ts';
import { toProbabilities } from '../classes.ts';
import type { Predictor } from '../learner.ts';
import type { Tree } from '../trees/tree.ts';
import { addTrees } from '../trees/tree.ts';
import { addSymmetricTrees, type SymmetricTree } from './symmetric/tree.ts';

export interface BoostingModel extends ClassCoding {
  /** The scores before any tree. */
  start: Float64Array;
  /** A quantity is `centre + scale ×` its score. */
  centre: number;
  scale: number;
  /** Round by round, a tree for each score. */
  trees: Tree[];
  /** In place of `trees`: one to a round, for all scores. */
  symmetric?: SymmetricTree[];
  /** Whether a quantity is `scale ×` the exponential of its score instead. */
  exponential?: boolean;
  /** Features that are added to a score as they are. */
  offsets?: { column: number; place: number }[];
}

/** Such a score counts as no further from 0 than this, so that its exponential is finite and not 0. */
export const MAX_LOG = 30;

export const predictBoosting: Predictor<BoostingModel> = (model, x) => {
  const scores = repeatRow(model.start, x.rows);
  addTrees(model.trees, x, scores, model.start.length);
  addSymmetricTrees(model.symmetric ?? [], x, scores, model.start.length);
  for (const { column, place } of model.offsets ?? []) {
    const values = x.columns[column]!;
    for (let row = 0; row < x.rows; row++) scores[row * model.start.length + place]! += values[row]!;
  }
  if (model.classes > 0) return toProbabilities(scores, x.rows, model);
  if (model.exponential)
    return scores.map((score) => model.scale * Math.exp(Math.max(-MAX_LOG, Math.min(MAX_LOG, score))));
  return scores.map((score) => model.centre + model.scale * score);
};
