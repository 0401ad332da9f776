import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { pickValues, quantile } from '../../base/statistics.ts';
import type { Examples, FitOptions, Settings, Target } from './learner.ts';
import { LEARNERS } from './learners.ts';
import type { LearnerName } from './list.ts';
import type { Logged } from './logged.ts';
import { predictBy } from './predictors.ts';

/** How far above the largest training value a prediction may go. */
const REACH = 2;
/** The factor is measured on at most this many of the training rows. */
const FACTOR_ROWS = 4000;

/** Fits any learner, and on the target's logarithm if the setting `log_target` says so. */
export function fitLearner(
  name: LearnerName,
  train: Examples,
  given: Settings,
  options: FitOptions,
): { model: unknown; settings: Settings } {
  const { log_target: kind = 'no', ...own } = given;
  if (kind === 'no') return LEARNERS[name].fit(train, own, options);
  const { x, y } = train;
  if (y.classes > 0 || y.values.some((value) => value < 0))
    throw new InputError('"log_target" needs a quantity that is never negative. Drop it from the grid.');

  // Zeros have no logarithm, and values near zero would get too much say.
  const positive = y.values.filter((value) => value > 0).sort();
  const shift =
    positive.length === y.values.length && positive[0]! >= quantile(positive, 0.5) / 100
      ? 0
      : quantile(positive, 0.1) || 1;
  const lowest = shift || positive[0]!;
  const logOf = (target: Target) => ({
    ...target,
    values: target.values.map((value) => Math.log(Math.max(lowest, value + shift))),
  });
  const validation = options.validation && { x: options.validation.x, y: logOf(options.validation.y) };
  const { model, settings } = LEARNERS[name].fit({ x, y: logOf(y) }, own, { ...options, validation });

  const logged: Logged = {
    logged: model,
    shift,
    factor: 1,
    most: Math.min(Number.MAX_VALUE, REACH * (positive.at(-1) ?? 0)),
  };
  if (kind === 'mean') logged.factor = meanFactor(name, logged, train, options.seed);
  return { model: logged, settings: { ...settings, log_target: kind } };
}

/** What makes the predictions for the training rows add up to their targets. */
function meanFactor(name: LearnerName, model: Logged, { x, y }: Examples, seed: number): number {
  const rows = new Random(seed).sample(x.rows, FACTOR_ROWS);
  const columns = x.columns.map((values) => pickValues(values, rows));
  const predictions = predictBy(name, model, { ...x, rows: rows.length, columns });
  const sumOf = (value: (row: number, at: number) => number) =>
    rows.reduce((sum, row, at) => sum + (y.weights?.[row] ?? 1) * (value(row, at) + model.shift), 0);
  const factor = sumOf((row) => y.values[row]!) / sumOf((_, at) => predictions[at]!);
  return Number.isFinite(factor) ? factor : 1;
}
