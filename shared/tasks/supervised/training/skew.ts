import { moments } from '../../../base/statistics.ts';
import type { Shape } from '../../../learning/learners/learner.ts';

/** From this skewness up, a tail is long. An exponential distribution has 2. */
const LONG_TAIL = 1;

export function skewOf(values: Float64Array): Shape['skewed'] {
  if (values.some((value) => value < 0)) return undefined;
  const { mean, std } = moments(values);
  const skewness = values.reduce((sum, value) => sum + ((value - mean) / std) ** 3, 0) / values.length;
  return skewness >= LONG_TAIL ? { zeros: values.filter((value) => value === 0).length / values.length } : undefined;
}
