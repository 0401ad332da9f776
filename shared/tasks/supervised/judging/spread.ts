import type { Random } from '../../../base/random.ts';
import { moments, quantile } from '../../../base/statistics.ts';
import type { Table } from '../../../base/table/table.ts';
import { takeRows } from '../../../base/table/table.ts';
import { fitPreparation } from '../../../learning/features/fit-preparation.ts';
import { applyPreparation } from '../../../learning/features/preparation.ts';
import { forest } from '../../../learning/learners/forest/fit.ts';
import { averageTrees } from '../../../learning/learners/forest/predict.ts';
import { mean } from '../../../learning/metrics/regression.ts';
import type { Spread } from '../range.ts';
import { multipleFor, withPrediction } from '../range.ts';
import { valuesAt } from '../training/target.ts';
import type { Predicted } from './measure.ts';

const MOST_ROWS = 20_000;
/** The columns that the usual error is learned from, besides the prediction. */
export const SPREAD_COLUMNS = 12;
const FOLDS = 3;
const MOST_MULTIPLES = 1000;
/** Of the mean error. */
const LEAST = 0.05;
/** Of the mean error: the least that is expected of a middling row. Precision far beyond that does not survive a refit. */
const MIDDLING = 0.35;
/** Of the target's deviation. This keeps the margin to fits that are all but exact, and off targets with a long tail. */
const MOST_MARGIN = 3e-4;

/**
 * Learns how large errors are from the test rows, which `table` holds in order. Each row's multiple comes from a forest
 * that saw none of its `groups`, or the ranges would be too narrow.
 */
export function fitSpread(
  { y, predictions }: Predicted,
  table: Table,
  groups: number[][],
  random: Random,
): { spread: Spread; widths: number[] } {
  const errors = y.map((value, at) => Math.abs(value - predictions[at]!));
  const foldOf = new Uint8Array(y.length);
  for (const [n, group] of random.shuffle([...groups]).entries()) for (const at of group) foldOf[at] = n % FOLDS;
  const rows = random.sample(y.length, MOST_ROWS);
  const preparation = fitPreparation(
    takeRows(table, rows),
    { date_parts: ['month', 'weekday', 'hour'], text: false },
    'native',
  );
  const matrixOf = (among: Uint32Array) =>
    withPrediction(applyPreparation(preparation, takeRows(table, among)), valuesAt(predictions, among));
  // Leaves hold several entities or stretches of time, whose errors go together.
  const settings = {
    trees: 20,
    max_leaves: 24,
    column_share: 0.6,
    min_leaf: Math.ceil(Math.max(20, rows.length / 60, (3 * rows.length) / groups.length)),
  };
  const fit = (among: Uint32Array) =>
    forest.fit({ x: matrixOf(among), y: { classes: 0, values: valuesAt(errors, among) } }, settings, {
      seed: random.int(2 ** 31),
    }).model;

  const least = LEAST * mean(errors) || Number.MIN_VALUE;
  const usual = new Float64Array(y.length);
  for (let fold = 0; fold < FOLDS; fold++) {
    const [inside, others] = [rows.filter((at) => foldOf[at] === fold), rows.filter((at) => foldOf[at] !== fold)];
    if (inside.length === 0) continue;
    const own = averageTrees(fit(others.length > 0 ? others : inside), matrixOf(inside));
    for (const [i, at] of inside.entries()) usual[at] = own[i]! + least;
  }
  const sorted = Float64Array.from(rows, (at) => errors[at]! / usual[at]!).sort();
  const kept = Math.min(MOST_MULTIPLES, sorted.length);
  const multiples = Float64Array.from(
    { length: kept },
    (_, i) => sorted[Math.ceil(((i + 1) * sorted.length) / kept) - 1]!,
  );
  const reaches = valuesAt(usual, rows).sort();
  // Added after the multiples are known, so that it only ever widens a range.
  const margin = Math.max(0, Math.min(MIDDLING * mean(errors) - quantile(reaches, 0.5), MOST_MARGIN * moments(y).std));
  const spread = { preparation, forest: fit(rows), least: least + margin, multiples, tested: sorted.length };
  const multiple = multipleFor(spread, SHOWN_COVERAGE);
  return {
    spread,
    widths:
      multiple === undefined ? [] : [0.1, 0.5, 0.9].map((share) => multiple * (quantile(reaches, share) + margin)),
  };
}

export const SHOWN_COVERAGE = 0.9;
