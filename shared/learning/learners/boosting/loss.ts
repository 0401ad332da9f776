import { logLoss } from '../../metrics/classification.ts';
import { rmse } from '../../metrics/regression.ts';
import { classTotals, scoredClasses, squash, toProbabilities } from '../classes.ts';
import type { Target } from '../learner.ts';
import { rounderFor } from '../trees/exact-sums.ts';
import { totalWeight, weightedMean } from '../weights.ts';
import type { BoostingModel } from './predict.ts';

/** How scores stand for the target: a model but for its trees. */
export type Link = Omit<BoostingModel, 'trees' | 'symmetric'>;

/** What boosting minimises. Scores are row-major, as many to a row as `start` has. */
export interface Loss {
  /** The best scores that are the same for every row. */
  start: Float64Array;
  /** A quantity is `centre + scale ×` its score. */
  centre: number;
  scale: number;
  /** The largest correction that a leaf may make, before the learning rate. */
  maxStep: number;
  /** A fall in `measure` that is too small to be worth more rounds. */
  negligible: number;
  /** With one score and no weights, a kernel can do the work of `update` and `fill`, from these targets. */
  plain?: { logistic: boolean; writeTargets(targets: Float64Array): void } | undefined;
  /** Notes the training rows' scores at the start of a round. */
  update(scores: Float64Array): void;
  /** Writes each row's curvature and negative gradient for one score, rounded for exact sums. */
  fill(place: number, pairs: Float64Array): void;
  /** The mean loss of other rows. */
  measure(scores: Float64Array, y: Target): number;
}

export function squaredLoss(y: Target, { start, centre, scale }: Link): Loss {
  const writeTargets = (targets: Float64Array) => {
    for (let row = 0; row < y.values.length; row++) targets[row] = y.values[row]! / scale - centre / scale;
  };
  let residuals: Float64Array | undefined;
  let magnitude = 0;
  return {
    start,
    centre,
    scale,
    maxStep: Infinity,
    negligible: 0,
    plain: y.weights ? undefined : { logistic: false, writeTargets },
    update(scores) {
      residuals ??= new Float64Array(y.values.length);
      writeTargets(residuals);
      magnitude = subtractScores(residuals, scores);
    },
    fill(_, pairs) {
      fillResiduals(residuals!, rounderFor(magnitude), pairs);
      if (y.weights) weighPairs(y.weights, pairs);
    },
    measure(scores, { values: actual, weights }) {
      const predictions = scores.map((score) => centre + scale * score);
      if (!weights) return rmse(actual, predictions);
      const squares = predictions.map((prediction, row) => ((prediction - actual[row]!) / scale) ** 2);
      return scale * Math.sqrt(weightedMean(squares, weights));
    },
  };
}

export function logisticLoss(y: Target, coding: Link): Loss {
  const scored = scoredClasses(coding);
  const writeTargets = (targets: Float64Array) => {
    for (let row = 0; row < y.values.length; row++) targets[row] = +(y.values[row] === scored[0]);
  };
  let probabilities: Float64Array | undefined;
  const rounder = rounderFor(y.values.length);
  return {
    start: coding.start,
    centre: 0,
    scale: 1,
    // A rare class has almost no curvature, so its Newton steps overshoot without a limit.
    maxStep: 10,
    // Once classes are told apart, the loss creeps towards zero for ever.
    negligible: 3e-4 * entropy(y),
    plain: y.weights || scored.length !== 1 ? undefined : { logistic: true, writeTargets },
    update(scores) {
      probabilities ??= new Float64Array(scores.length);
      squash(scores, scored.length, probabilities);
    },
    fill(place, pairs) {
      fillLogistic(y.values, scored[place]!, probabilities!, scored.length, place, rounder, pairs);
      if (y.weights) weighPairs(y.weights, pairs);
    },
    measure(scores, { values: actual, weights }) {
      const shares = toProbabilities(scores, actual.length, coding);
      if (!weights) return logLoss(actual, shares, coding.classes);
      const losses = actual.map(
        (label, row) => -Math.log(Math.max(shares[row * coding.classes + label]!, Number.EPSILON)),
      );
      return weightedMean(losses, weights);
    },
  };
}

function entropy(y: Target): number {
  const rows = totalWeight(y);
  return classTotals(y).reduce((sum, count) => (count === 0 ? sum : sum - (count / rows) * Math.log(count / rows)), 0);
}

/** Multiplies each row's curvature and gradient by its weight, and rounds them again for exact sums. */
export function weighPairs(weights: Float64Array, pairs: Float64Array): void {
  let curvatures = 0;
  let gradients = 0;
  for (let row = 0; row < weights.length; row++) {
    curvatures += weights[row]! * pairs[2 * row]!;
    gradients += weights[row]! * Math.abs(pairs[2 * row + 1]!);
  }
  const forCurvature = rounderFor(curvatures);
  const forGradient = rounderFor(gradients);
  // However light, a row must not round to nothing.
  const least = forCurvature * Number.EPSILON;
  for (let row = 0; row < weights.length; row++) {
    pairs[2 * row] = Math.max(least, weights[row]! * pairs[2 * row]!) + forCurvature - forCurvature;
    pairs[2 * row + 1] = weights[row]! * pairs[2 * row + 1]! + forGradient - forGradient;
  }
}

function subtractScores(residuals: Float64Array, scores: Float64Array): number {
  let magnitude = 0;
  for (let row = 0; row < residuals.length; row++) {
    residuals[row]! -= scores[row]!;
    magnitude += Math.abs(residuals[row]!);
  }
  return magnitude;
}

function fillResiduals(residuals: Float64Array, rounder: number, pairs: Float64Array): void {
  for (let row = 0; row < residuals.length; row++) {
    pairs[2 * row] = 1;
    pairs[2 * row + 1] = residuals[row]! + rounder - rounder;
  }
}

function fillLogistic(
  y: Float64Array,
  label: number,
  probabilities: Float64Array,
  width: number,
  place: number,
  rounder: number,
  pairs: Float64Array,
): void {
  // Every row keeps some weight, because the grower takes a bin without weight to be empty.
  const least = rounder * Number.EPSILON;
  for (let row = 0; row < y.length; row++) {
    const p = probabilities[row * width + place]!;
    pairs[2 * row] = p * (1 - p) + least + rounder - rounder;
    pairs[2 * row + 1] = +(y[row] === label) - p + rounder - rounder;
  }
}
