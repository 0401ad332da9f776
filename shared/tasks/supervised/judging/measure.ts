import { InputError } from '../../../base/errors.ts';
import { quote } from '../../../base/text.ts';
import { accuracy, balancedAccuracy, f1, logLoss } from '../../../learning/metrics/classification.ts';
import type { Judging } from '../../../learning/metrics/judging.ts';
import { soughtClasses } from '../../../learning/metrics/judging.ts';
import { auc, averagePrecision, meanOverClasses, pairsWon, rank } from '../../../learning/metrics/ranking.ts';
import { mae, mape, r2, rmse, rmsle } from '../../../learning/metrics/regression.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { TargetColumn } from '../training/target.ts';
import { valuesAt } from '../training/target.ts';

/** Predictions for rows that the predicting model had not seen, from one or more folds. */
export interface Predicted extends Judging {
  /** 0 for regression. */
  classes: number;
  y: Float64Array;
  /** One value a row, or row-major probabilities. */
  predictions: Float64Array;
  /** Which model predicted each row. Rows of one fold are adjacent. */
  folds: Uint16Array;
}

interface Metric {
  of(predicted: Predicted): number | null;
  higherIsBetter: boolean;
  range: [number, number];
}

const ratio = (of: Metric['of']): Metric => ({ of, higherIsBetter: true, range: [0, 1] });
const error = (of: Metric['of']): Metric => ({ of, higherIsBetter: false, range: [0, Infinity] });

type OfClasses = (y: Float64Array, probabilities: Float64Array, classes: number, judging: Judging) => number | null;
type OfQuantities = (y: Float64Array, predictions: Float64Array, weights?: Float64Array) => number | null;
const ofClasses = (of: OfClasses) => (all: Predicted) => of(all.y, all.predictions, all.classes, all);
const ofQuantities = (of: OfQuantities) => (all: Predicted) => of(all.y, all.predictions, all.weights);

const CLASS_METRICS = {
  accuracy: ratio(ofClasses(accuracy)),
  auc: ratio(aucWithinFolds),
  f1: ratio(ofClasses(f1)),
  log_loss: error(ofClasses(logLoss)),
  balanced_accuracy: ratio(ofClasses(balancedAccuracy)),
  average_precision: ratio(ofClasses(averagePrecision)),
};

const QUANTITY_METRICS = {
  rmse: error(ofQuantities(rmse)),
  mae: error(ofQuantities(mae)),
  r2: { of: ofQuantities(r2), higherIsBetter: true, range: [-Infinity, 1] } satisfies Metric,
  mape: error(ofQuantities(mape)),
  rmsle: error(ofQuantities(rmsle)),
};

export const METRICS = { ...CLASS_METRICS, ...QUANTITY_METRICS };
export type MetricName = keyof typeof METRICS;
export type Scores = Record<string, number | null>;

export const metricNames = (classes: number) =>
  Object.keys(classes > 0 ? CLASS_METRICS : QUANTITY_METRICS) as MetricName[];
export const defaultMetric = (classes: number): MetricName => (classes > 0 ? 'log_loss' : 'rmse');

export function measure(predicted: Predicted): Scores {
  return Object.fromEntries(metricNames(predicted.classes).map((name) => [name, METRICS[name].of(predicted)]));
}

export function tuningMetric({ tuning }: SupervisedSpec, { name, labels, values }: TargetColumn): MetricName {
  const metric = tuning?.metric ?? defaultMetric(labels.length);
  const fault =
    labels.length === 0 &&
    ((metric === 'mape' && values.includes(0) && '0') ||
      (metric === 'rmsle' && values.some((value) => value < 0) && 'negative'));
  if (fault)
    throw new InputError(
      `tuning: ${metric} cannot judge ${quote(name)}, which is ${fault} in some rows. Use mae or rmse.`,
    );
  if (metricNames(labels.length).includes(metric)) return metric;
  const kind = labels.length > 0 ? 'classes' : 'a quantity';
  throw new InputError(
    `tuning: ${metric} cannot judge ${quote(name)}, which is predicted as ${kind}. Use ${defaultMetric(labels.length)}.`,
  );
}

/** The log loss or squared error of each row. */
export function rowLosses({ y, predictions, classes }: Omit<Predicted, 'folds'>): Float64Array {
  const losses = new Float64Array(y.length);
  for (let row = 0; row < y.length; row++) {
    losses[row] =
      classes > 0
        ? -Math.log(Math.max(predictions[row * classes + y[row]!]!, Number.EPSILON))
        : (y[row]! - predictions[row]!) ** 2;
  }
  return losses;
}

/** Splits into the folds' parts, which share memory with the whole. */
export function byFold({ classes, y, predictions, folds, weights }: Predicted): Omit<Predicted, 'folds'>[] {
  const width = Math.max(1, classes);
  const parts = [];
  for (let start = 0, end = 0; start < y.length; start = end) {
    while (folds[end] === folds[start]) end++;
    parts.push({
      classes,
      y: y.subarray(start, end),
      predictions: predictions.subarray(start * width, end * width),
      weights: weights?.subarray(start, end),
    });
  }
  return parts;
}

/**
 * Compares only rows that one model ranked. Across folds, a model that was denied more of a class predicts less of
 * it just where it is tested on more, which drags a pooled AUC below 0.5 on noise.
 */
function aucWithinFolds(predicted: Predicted): number | null {
  const { classes } = predicted;
  const parts = byFold(predicted);
  const within = meanOverClasses(soughtClasses(classes, {}), (label) => {
    let [won, all] = [0, 0];
    for (const { y, predictions, weights } of parts) {
      const { wins, pairs } = pairsWon(rank(y, predictions, classes, label, weights));
      won += wins;
      all += pairs;
    }
    return all > 0 ? won / all : null;
  });
  return within ?? auc(predicted.y, predicted.predictions, classes, predicted);
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((offset, part) => {
    whole.set(part, offset);
    return offset + part.length;
  }, 0);
  return whole;
}

/** What is known of the test rows of some folds before anything is predicted for them. */
export function truthOf(
  { labels, values, choice }: TargetColumn,
  weights: Float64Array | undefined,
  tests: Uint32Array[],
): Omit<Predicted, 'predictions'> & { rows: Uint32Array } {
  const rows = new Uint32Array(concatenate(tests));
  const folds = new Uint16Array(concatenate(tests.map(({ length }, fold) => new Uint16Array(length).fill(fold))));
  return {
    classes: labels.length,
    rows,
    folds,
    choice,
    y: valuesAt(values, rows),
    weights: weights && valuesAt(weights, rows),
  };
}
