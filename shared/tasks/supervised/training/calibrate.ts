import { total, tStatistic } from '../../../base/statistics.ts';
import { mean } from '../../../learning/metrics/regression.ts';
import type { Calibration } from '../adjust.ts';
import { adjust } from '../adjust.ts';
import type { Predicted } from '../judging/measure.ts';
import { rowLosses } from '../judging/measure.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Member } from '../scoring.ts';
import { weightedSum } from '../scoring.ts';
import { dependentRows } from '../splitting/divide.ts';
import type { Standings } from './choice.ts';
import type { Setup } from './setup.ts';

const FEWEST_CASES = 300;
/** The share of the log loss that calibrating must save, and by how many standard errors. */
const LEAST_GAIN = 0.01;
/** A model that is all but perfect would only be made rash. */
const NEGLIGIBLE_LOSS = 0.02;
const LEAST_Z = 2;
const STEPS = 12;
/** A power near 0 would erase the model's ranking, and one far above 1 would bet too much on it. */
const POWERS = { least: 0.1, most: 4 };

/** A calibration of the chosen models, if one fitted on half the validation rows clearly helps the other half. */
export function chooseCalibration(
  { tuning, class_weights }: SupervisedSpec,
  setup: Setup,
  { truth, ranked }: Standings,
  members: Member[],
): Calibration | undefined {
  // It would undo class weights.
  if (truth.classes === 0 || tuning?.calibrate === false || class_weights || new Set(truth.rows).size < FEWEST_CASES)
    return undefined;
  const predictions = weightedSum(
    members.map(({ index }) => ranked.find((each) => each.index === index)!.predictions),
    members.map(({ weight }) => weight),
  );
  const predicted = { ...truth, predictions };
  const groups = dependentRows(setup, truth.rows);
  const halves = [0, 1].map((half) => groups.filter((_, at) => at % 2 === half));
  const before = rowLosses(predicted);
  if (mean(before) < NEGLIGIBLE_LOSS) return undefined;
  const weigh = (at: number) => truth.weights?.[at] ?? 1;
  const gains = halves.flatMap((own, half) => {
    const calibration = fitCalibration(predicted, halves[1 - half]!.flat());
    const after = rowLosses({ ...truth, predictions: adjust(predictions, truth.classes, { calibration }) });
    return own.map((group) => group.reduce((sum, at) => sum + weigh(at) * (before[at]! - after[at]!), 0));
  });
  const loss = total(before.map((own, at) => weigh(at) * own));
  const helps = total(Float64Array.from(gains)) >= LEAST_GAIN * loss && tStatistic(Float64Array.from(gains)) >= LEAST_Z;
  return helps ? fitCalibration(predicted, groups.flat()) : undefined;
}

/** Platt's scaling for two classes and a temperature for more, by Newton's method. One row's worth of prior holds it in. */
export function fitCalibration(
  { y, predictions, classes, weights }: Omit<Predicted, 'folds'>,
  among: number[],
): Calibration {
  const logs = predictions.map(Math.log);
  let [power, shift] = [1, 0];
  for (let step = 0; step < STEPS; step++) {
    const shares = adjust(predictions, classes, { calibration: { power, shift, doubt: 0 } });
    let [byPower, byShift, pp, ps, ss] = [power - 1, shift, 1, 0, 1];
    for (const row of among) {
      const [start, weight] = [row * classes, weights?.[row] ?? 1];
      let [first, second] = [0, 0];
      for (let at = start; at < start + classes; at++) {
        first += shares[at]! * logs[at]!;
        second += shares[at]! * logs[at]! ** 2;
      }
      byPower += weight * (first - logs[start + y[row]!]!);
      pp += weight * (second - first ** 2);
      if (classes > 2) continue;
      const share = shares[start + 1]!;
      byShift += weight * (share - y[row]!);
      ps += weight * share * (logs[start + 1]! - first);
      ss += weight * share * (1 - share);
    }
    const determinant = pp * ss - ps ** 2;
    // Newton's steps overshoot where the model is far too sure, so no step more than halves or doubles the power.
    const wanted = power - (ss * byPower - ps * byShift) / determinant;
    const next = Math.min(POWERS.most, 2 * power, Math.max(POWERS.least, power / 2, wanted));
    const move = Math.max(-1, Math.min(1, -(byShift + ps * (next - power)) / ss));
    const settled = Math.abs(next - power) + Math.abs(move) < 1e-6;
    [power, shift] = [next, shift + move];
    if (settled) break;
  }
  return { power, shift, doubt: 1 / (among.length + 1) };
}
