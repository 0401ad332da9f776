import type { Effort } from '../../../base/effort.ts';
import { InputError } from '../../../base/errors.ts';
import { deriveSeed, Random } from '../../../base/random.ts';
import { count, quote } from '../../../base/text.ts';
import { classCounts } from '../../../learning/learners/classes.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { type TargetColumn, targetOf } from '../training/target.ts';
import type { Division } from './divide.ts';
import { dealFolds, type Fold, forwardFolds, sampleRows, strataOf } from './folds.ts';
import type { Units } from './units.ts';
import { countUnits } from './units.ts';

/** `test` gives the reported score. Models are chosen on `inner`, which holds rows of `train` only. */
export interface Split extends Fold {
  inner: Fold[];
}

export interface SplitPlan {
  method: 'holdout' | 'nested_cv';
  repeats: number;
  splits: Split[];
}

const OUTER_FOLDS = 5;
const INNER_FOLDS = { nested: 3, holdout: 4 };
const TEST_SHARE = 0.2;
/** Inner folds are used until this many rows have been validated on, over all splits. */
const VALIDATION_ROWS = {
  quick: { nested: 2000, holdout: 2000 },
  normal: { nested: 5000, holdout: 10_000 },
  best: { nested: 8000, holdout: 30_000 },
};
/** A table is tested in turns up to this many rows, or under this many cases of the rarer class. */
const TURNS = { usual: { rows: 10_000, cases: 250 }, quick: { rows: 0, cases: 100 } };
/** Settings are compared on a sample of a larger table. */
const SEARCH_ROWS = 100_000;
/** Bounds the predictions that a trial hands back, in numbers. */
const TEST_VALUES = 400_000;
const VALIDATION_VALUES = 100_000;

export function planSplits(
  target: TargetColumn,
  units: Units,
  columns: number,
  spec: SupervisedSpec,
  seed: number,
  { by: kind, column: by }: Pick<Division, 'by' | 'column'>,
  effort: Effort = 'normal',
): SplitPlan {
  const { split = {}, tuning = {} } = spec;
  const { rows } = target;
  const random = new Random(deriveSeed(seed, 'splits'));
  const strata = strataOf(target);
  const width = Math.max(2, target.labels.length);
  const byTime = kind === 'time';
  const crossValidate = (among: Uint32Array, folds: number) =>
    byTime
      ? forwardFolds(among, units, 0.5, folds)
      : dealFolds(among, units, strata, new Array(folds).fill(1 / folds), random);
  const holdOut = (share: number) =>
    byTime
      ? forwardFolds(rows, units, share, 1)
      : dealFolds(rows, units, strata, [share, 1 - share], random).slice(0, 1);

  const nested =
    !split.test_share &&
    Boolean(split.folds ?? split.repeats ?? tooSmallToHoldOut(target, units, columns, byTime, effort));
  const repeats = split.repeats ?? 1;
  const outer = nested
    ? Array.from({ length: repeats }, () => crossValidate(rows, split.folds ?? OUTER_FOLDS)).flat()
    : holdOut(split.test_share ?? testShare(target));

  const method = nested ? 'nested' : 'holdout';
  const splits = outer
    .map((fold) => {
      const folds = crossValidate(sampleRows(fold.train, SEARCH_ROWS, random), tuning.folds ?? INNER_FOLDS[method]);
      const size = Math.max(2000, VALIDATION_VALUES / width);
      const needed = Math.ceil(
        Math.min(size, VALIDATION_ROWS[effort][method]) / outer.length / (folds[0]?.test.length ?? 1),
      );
      const inner = folds
        .slice(0, tuning.folds ?? needed)
        .map(({ train, test }) => ({ train, test: sampleRows(test, size, random) }));
      return { ...fold, inner };
    })
    .filter(({ inner }) => inner.length > 0);
  if (splits.length > 0) return { method: nested ? 'nested_cv' : 'holdout', repeats, splits };

  const found = countUnits(rows, units);
  throw new InputError(
    by === undefined
      ? `the table has only ${count(found, 'different row')}, too few to train and test a model. Add rows.`
      : `split: ${quote(by)} divides the rows into only ${count(found, 'part')}, too few to train, tune and test on different ones. Name a column with more values.`,
  );
}

/** For the score that a random split gives. It only has to show the difference, so it is tested once unless rows are few. */
export function randomSplits(
  target: TargetColumn,
  copies: Units,
  spec: SupervisedSpec,
  seed: number,
  effort: Effort,
): Split[] {
  const split = target.rows.length < 2000 ? {} : { test_share: Math.max(0.05, testShare(target)) };
  return planSplits(
    target,
    copies,
    1,
    { ...spec, split },
    seed,
    { by: 'stratified' },
    effort === 'quick' ? effort : 'normal',
  ).splits;
}

const testShare = ({ labels, rows }: TargetColumn) =>
  Math.min(TEST_SHARE, Math.max(5000, TEST_VALUES / Math.max(2, labels.length)) / rows.length);

/** Whether a fifth of the table would be too few rows, groups or cases of the rarer class for a steady score. */
function tooSmallToHoldOut(
  target: TargetColumn,
  units: Units,
  columns: number,
  byTime: boolean,
  effort: Effort,
): boolean {
  const rows = target.rows.length;
  if (rows < 2000) return true;
  if (byTime || rows * columns > 2e6) return false;
  const secondLargest = classCounts(targetOf(target, target.rows)).sort().at(-2) ?? Infinity;
  const most = TURNS[effort === 'quick' ? 'quick' : 'usual'];
  return rows <= most.rows || secondLargest < most.cases || countUnits(target.rows, units) < 100;
}
