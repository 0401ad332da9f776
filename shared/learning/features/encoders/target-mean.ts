import { mix } from '../../../base/random.ts';
import { moments, total } from '../../../base/statistics.ts';
import type { Column } from '../../../base/table/table.ts';
import { classCounts } from '../../learners/classes.ts';
import type { Target } from '../../learners/learner.ts';
import { mean } from '../../metrics/regression.ts';
import { asLevels } from '../source.ts';
import type { Draft } from './encoder.ts';

/** Each value's mean is pulled towards the overall one as if by a number of rows between these. */
const PRIOR_ROWS = { least: 0.1, most: 50 };
const FOLDS = 5;
const MAX_CLASSES = 8;

/** For a category with too many values to tell apart: the target's mean, or each large class's share, by value. */
export function targetMeans(column: Column, target: Target): Draft[] {
  if (target.classes === 0) return [meanByLevel(`${column.name} (mean of the target)`, column, target.values)];
  const counts = classCounts(target);
  const largest = [...counts.keys()].sort((a, b) => counts[b]! - counts[a]!).slice(0, MAX_CLASSES);
  return (target.classes === 2 ? [1] : largest).map((label) =>
    meanByLevel(
      `${column.name} (share of class ${label + 1})`,
      column,
      target.values.map((value) => +(value === label)),
    ),
  );
}

/** A training row gets the mean of the other folds' rows: its own target would look like a perfect predictor. */
function meanByLevel(name: string, column: Column, y: Float64Array): Draft {
  const { codes, levels } = asLevels(column);
  const overall = mean(y);
  // FOLDS cells for missing and then for each level.
  const sums = new Float64Array((levels.length + 1) * FOLDS);
  const counts = new Float64Array(sums.length);
  const foldOf = (row: number) => mix(row) % FOLDS;
  codes.forEach((code, row) => {
    sums[(code + 1) * FOLDS + foldOf(row)]! += y[row]! - overall;
    counts[(code + 1) * FOLDS + foldOf(row)]!++;
  });
  const prior = priorRows(codes, levels.length, y);
  const estimate = (code: number, skipped?: number) => {
    let sum = 0;
    let rows = prior;
    for (let fold = 0; fold < FOLDS; fold++) {
      if (fold === skipped) continue;
      sum += sums[(code + 1) * FOLDS + fold]!;
      rows += counts[(code + 1) * FOLDS + fold]!;
    }
    return overall + sum / rows;
  };
  const used = [...new Set(codes)].filter((code) => code >= 0);
  return {
    name,
    role: 'derived',
    source: {
      kind: 'lookup',
      levels: used.map((code) => levels[code]!),
      values: used.map((code) => estimate(code)),
      missing: estimate(-1),
      unseen: overall,
    },
    values: Float64Array.from(codes, (code, row) => estimate(code, foldOf(row))),
  };
}

/** The variance within values over that between them, by one-way analysis of variance: the best linear shrinkage. */
function priorRows(codes: Int32Array, levels: number, y: Float64Array): number {
  const { mean: overall, std } = moments(y);
  const sums = new Float64Array(levels + 1);
  const counts = new Float64Array(levels + 1);
  codes.forEach((code, row) => {
    sums[code + 1]! += (y[row]! - overall) / std;
    counts[code + 1]!++;
  });
  const rows = y.length;
  const groups = counts.filter((size) => size > 0).length;
  const explained = total(sums.map((sum, code) => sum ** 2 / counts[code]! || 0));
  const within = (rows - explained) / (rows - groups);
  const between = (explained - (groups - 1) * within) / (rows - total(counts.map((size) => size ** 2)) / rows);
  return between > 0 ? Math.min(Math.max(within / between, PRIOR_ROWS.least), PRIOR_ROWS.most) : PRIOR_ROWS.most;
}
