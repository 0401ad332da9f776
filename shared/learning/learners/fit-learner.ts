import { Random } from '../../base/random.ts';
import { pickValues } from '../../base/statistics.ts';
import type { Examples, FitOptions, Settings } from './learner.ts';
import { LEARNERS } from './learners.ts';
import type { LearnerName } from './list.ts';
import { logarithmFor, logOf } from './logarithm.ts';
import type { Logged } from './logged.ts';
import { predictBy } from './predictors.ts';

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
  const logarithm = logarithmFor(y);
  const validation = options.validation && { x: options.validation.x, y: logOf(options.validation.y, logarithm) };
  const { model, settings } = LEARNERS[name].fit({ x, y: logOf(y, logarithm) }, own, { ...options, validation });

  const logged: Logged = { logged: model, shift: logarithm.shift, factor: 1, most: logarithm.most };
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
