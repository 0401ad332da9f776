import { dot, extent } from '../../base/statistics.ts';
import type { History } from './method.ts';
import { isPositive, meanOf, recentPart } from './method.ts';

const MOST_LEVELS = 12;
const MOST_STEPS = 3000;
/** In steps' worth of evidence that a column has no effect. */
const PENALTY = 2;

/** Takes out the level, and the mean change in each slot of the season. */
function changes(values: Float64Array, period: number): Float64Array {
  const change = values.subarray(1).map((value, t) => value - values[t]!);
  const [sums, counts] = [new Float64Array(period), new Float64Array(period)];
  change.forEach((value, t) => {
    sums[t % period]! += value;
    counts[t % period]!++;
  });
  return change.map((value, t) => value - sums[t % period]! / counts[t % period]!);
}

/** Ridge regression by coordinate descent, on columns of length 1. Returns the variance that is left too. */
function regress(columns: Float64Array[], target: Float64Array) {
  const residual = target.slice();
  const weights = new Float64Array(columns.length);
  const ridge = PENALTY / target.length;
  for (let pass = 0; pass < 20; pass++) {
    for (const [j, column] of columns.entries()) {
      const move = (dot(column, residual) + weights[j]!) / (1 + ridge) - weights[j]!;
      weights[j]! += move;
      for (let t = 0; t < residual.length; t++) residual[t]! -= move * column[t]!;
    }
  }
  // A weight that noise could explain is shrunk away.
  const noise = dot(residual, residual) / Math.max(1, target.length - columns.length);
  return { weights: weights.map((weight) => weight * Math.max(0, 1 - noise / weight ** 2) || 0), noise };
}

/**
 * Takes the known columns' effects out of a history, so that any method can forecast the rest. They add or multiply,
 * whichever fits its changes better.
 */
export function withoutKnown(history: History, known: readonly Float64Array[], levels: readonly number[]) {
  const { values } = history;
  const from = Math.max(0, values.length - MOST_STEPS);
  const period = values.length > 4 * recentPart(history).period ? recentPart(history).period : 1;
  const inputs = known
    .flatMap((column, j) =>
      levels[j]
        ? Array.from({ length: Math.min(levels[j], MOST_LEVELS) - 1 }, (_, level) =>
            column.map((code) => +(code === level + 1)),
          )
        : [column],
    )
    .map((column) => {
      const change = changes(column.subarray(from, values.length), period);
      return { column, change, size: Math.sqrt(dot(change, change)), ...extent(column.subarray(0, values.length)) };
    })
    .filter(({ size, min, max }) => size > 1e-9 * (max - min));
  const columns = inputs.map(({ change, size }) => change.map((value) => value / size));
  const fitOn = (target: Float64Array) => regress(columns, changes(target.subarray(from), period));
  const [added, multiplied] = [fitOn(values), isPositive(values) ? fitOn(values.map(Math.log)) : undefined];
  // Errors of logarithms are compared at the series' geometric mean, which makes it a comparison of likelihoods.
  const multiplies =
    multiplied !== undefined &&
    multiplied.noise * Math.exp(2 * meanOf(values.subarray(from).map(Math.log))) < added.noise;
  const { weights } = multiplies ? multiplied : added;
  const effect = (t: number) =>
    inputs.reduce((sum, { column, size, min, max }, j) => {
      // A value far outside those seen is no reason to forecast wildly.
      const value = Math.min(2 * max - min, Math.max(2 * min - max, column[t]!));
      return sum + (weights[j]! * (value - column[values.length - 1]!)) / size;
    }, 0);
  return {
    history: {
      ...history,
      values: values.map((value, t) => (multiplies ? value / Math.exp(effect(t)) : value - effect(t))),
    },
    restore: (forecast: Float64Array) =>
      forecast.map((value, ahead) =>
        multiplies ? value * Math.exp(effect(values.length + ahead)) : value + effect(values.length + ahead),
      ),
  };
}
