import { InputError } from '../../../base/errors.ts';
import type { Target } from '../learner.ts';
import { weightedMean } from '../weights.ts';
import { type Link, type Loss, weighPairs } from './loss.ts';
import { MAX_LOG } from './predict.ts';
import type { BoostingSettings } from './settings.ts';

/**
 * For counts and amounts whose variance grows as their mean to a power, which for Poisson's loss is 1. A score is the
 * logarithm of the mean. The target is divided by its own mean, so that `l2` is in rows whatever the unit.
 */
export function tweedieLoss(
  y: Target,
  settings: Pick<BoostingSettings, 'loss' | 'power'>,
  { start, scale }: Link,
): Loss {
  refuseUnsuited(y, settings.loss);
  const power = settings.loss === 'poisson' ? 1 : settings.power;
  const relative = (value: number) => (scale > 0 ? value / scale : 1);
  const values = y.values.map(relative);
  const weights = y.weights ?? values.map(() => 1);
  let current: Float64Array = new Float64Array(0);
  return {
    start,
    centre: 0,
    scale,
    // Far below a leaf's mean, Newton's step on a logarithm overshoots.
    maxStep: 3,
    negligible: 0,
    update(scores) {
      current = scores;
    },
    fill(_, pairs) {
      fillTweedie(values, current, power, pairs);
      weighPairs(weights, pairs);
    },
    measure(scores, actual) {
      const losses = scores.map((score, row) => halfDeviance(relative(actual.values[row]!), score, power));
      return weightedMean(losses, actual.weights);
    },
  };
}

export function refuseUnsuited({ values, classes }: Target, loss: string): void {
  const setting = `"loss: ${loss}" for boosting under "tuning: grid"`;
  if (classes > 0)
    throw new InputError(`${setting} is for counts and amounts, but the target holds classes. Remove it.`);
  const negative = values.find((value) => value < 0);
  if (negative === undefined) return;
  throw new InputError(
    `${setting} needs a target that is never negative, but it holds ${negative}. Use "loss: squared", or filter such rows out.`,
  );
}

function fillTweedie(values: Float64Array, scores: Float64Array, power: number, pairs: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    const score = Math.max(-MAX_LOG, Math.min(MAX_LOG, scores[row]!));
    const mean = Math.exp(score);
    const factor = power === 1 ? 1 : power === 1.5 ? 1 / Math.sqrt(mean) : Math.exp((1 - power) * score);
    pairs[2 * row] = factor * ((power - 1) * values[row]! + (2 - power) * mean);
    pairs[2 * row + 1] = factor * (values[row]! - mean);
  }
}

/** Less the terms that no score changes. */
function halfDeviance(value: number, score: number, power: number): number {
  const integral = (exponent: number) => (exponent === 0 ? score : Math.exp(exponent * score) / exponent);
  return integral(2 - power) - value * integral(1 - power);
}
