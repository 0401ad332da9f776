import { total } from '../../base/statistics.ts';
import type { ClassChoice, Judging } from './judging.ts';
import { soughtClasses } from './judging.ts';
import { auc } from './ranking.ts';

// Throughout, `y` holds class indexes and `probabilities` is row-major, `classes` values to a row.

export type ClassificationMetrics = { accuracy: number; auc: number | null; f1: number; log_loss: number };

export interface ClassScore {
  /** 0 for a class that was never predicted. */
  precision: number;
  /** 0 for a class with no rows. */
  recall: number;
  f1: number;
  rows: number;
}

export function classificationMetrics(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  judging: Judging = {},
): ClassificationMetrics {
  return {
    accuracy: accuracy(y, probabilities, classes, judging),
    auc: auc(y, probabilities, classes, judging),
    f1: f1(y, probabilities, classes, judging),
    log_loss: logLoss(y, probabilities, classes, judging),
  };
}

/** Without a threshold, the likeliest class of one row; the first of them in a tie. */
export function predictedClass(
  probabilities: Float64Array,
  classes: number,
  row: number,
  choice?: ClassChoice,
): number {
  const start = row * classes;
  if (choice?.threshold !== undefined)
    return probabilities[start + choice.positive]! >= choice.threshold ? choice.positive : 1 - choice.positive;
  let best = start;
  for (let i = start + 1; i < start + classes; i++) if (probabilities[i]! > probabilities[best]!) best = i;
  return best - start;
}

export function accuracy(y: Float64Array, probabilities: Float64Array, classes: number, judging: Judging = {}): number {
  const { actual, right } = tally(y, probabilities, classes, judging);
  return total(right) / total(actual);
}

/** The mean recall of the classes that have rows. */
export function balancedAccuracy(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  judging: Judging = {},
): number {
  const { actual, right } = tally(y, probabilities, classes, judging);
  return total(right.map((hits, label) => share(hits, actual[label]!))) / actual.filter(Boolean).length;
}

/** Probabilities are kept off 0 and 1, so that one confident mistake costs much but not infinitely much. */
export function logLoss(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  { weights }: Judging = {},
): number {
  let sum = 0;
  for (let row = 0; row < y.length; row++) {
    sum -=
      (weights?.[row] ?? 1) *
      Math.log(Math.min(Math.max(probabilities[row * classes + y[row]!]!, Number.EPSILON), 1 - Number.EPSILON));
  }
  return sum / (weights ? total(weights) : y.length);
}

/** Of the positive class for two classes, by default class 1; otherwise the mean over the classes that occur or are predicted. */
export function f1(y: Float64Array, probabilities: Float64Array, classes: number, judging: Judging = {}): number {
  const { actual, predicted, right } = tally(y, probabilities, classes, judging);
  let sum = 0;
  let counted = 0;
  for (const label of soughtClasses(classes, judging)) {
    const mentions = actual[label]! + predicted[label]!;
    if (mentions === 0) continue;
    sum += (2 * right[label]!) / mentions;
    counted++;
  }
  return share(sum, counted);
}

export function perClass(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  choice?: ClassChoice,
): ClassScore[] {
  const { actual, predicted, right } = tally(y, probabilities, classes, { choice });
  return Array.from(right, (hits, label) => ({
    precision: share(hits, predicted[label]!),
    recall: share(hits, actual[label]!),
    f1: share(2 * hits, actual[label]! + predicted[label]!),
    rows: actual[label]!,
  }));
}

/** Counts of rows, as `matrix[actual][predicted]`. */
export function confusionMatrix(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  choice?: ClassChoice,
): number[][] {
  const matrix = Array.from({ length: classes }, () => new Array<number>(classes).fill(0));
  for (let row = 0; row < y.length; row++) matrix[y[row]!]![predictedClass(probabilities, classes, row, choice)]!++;
  return matrix;
}

function tally(y: Float64Array, probabilities: Float64Array, classes: number, { weights, choice }: Judging) {
  const actual = new Float64Array(classes);
  const predicted = new Float64Array(classes);
  const right = new Float64Array(classes);
  const twoClasses = classes === 2 && choice?.threshold === undefined;
  for (let row = 0; row < y.length; row++) {
    const guess = twoClasses
      ? +(probabilities[2 * row + 1]! > probabilities[2 * row]!)
      : predictedClass(probabilities, classes, row, choice);
    const weight = weights ? weights[row]! : 1;
    const label = y[row]! | 0;
    actual[label]! += weight;
    predicted[guess]! += weight;
    if (guess === label) right[guess]! += weight;
  }
  return { actual, predicted, right };
}

const share = (part: number, whole: number) => (whole === 0 ? 0 : part / whole);
