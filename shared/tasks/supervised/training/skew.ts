import { moments } from '../../../base/statistics.ts';
import type { Settings, Shape } from '../../../learning/learners/learner.ts';
import type { MetricName } from '../judging/measure.ts';

/** From this skewness up, a tail is long. An exponential distribution has 2. */
const LONG_TAIL = 1;

export function skewOf(values: Float64Array): Shape['skewed'] {
  if (values.some((value) => value < 0)) return undefined;
  const { mean, std } = moments(values);
  const skewness = values.reduce((sum, value) => sum + ((value - mean) / std) ** 3, 0) / values.length;
  return skewness >= LONG_TAIL ? { zeros: values.filter((value) => value === 0).length / values.length } : undefined;
}

/** How many of a learner's own settings come before its first on the logarithm, which helps less often than they do. */
const PLAIN_FIRST = 3;

/** Adds settings that learn the target's logarithm. They lead if the metric is a relative one. */
export function withLogarithms(grid: Settings[], metric: MetricName, { skewed }: Shape, floor?: number): Settings[] {
  const logged = (settings: Settings) => ({ ...settings, log_target: metric === 'rmse' ? 'mean' : 'typical' });
  // A loss other than the squared one has a logarithm of its own.
  const squared = grid.filter(({ loss = 'squared' }) => loss === 'squared');
  if (floor === undefined || squared.length === 0) return grid;
  if (metric === 'rmsle' || metric === 'mape') return [logged(squared[0]!), grid[0]!, ...squared.slice(1).map(logged)];
  return skewed ? grid.toSpliced(PLAIN_FIRST, 0, logged(squared[0]!)) : grid;
}
