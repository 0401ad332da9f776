import type { Feature } from '../../models/learner.ts';
import { ruleFor } from '../rules.ts';
import { median, moments, presentValues, quantile } from '../statistics.ts';
import { mapValues, type Step } from './step.ts';

export const cap: Step<{ low?: number; high?: number }> = {
  fit(values, { spec, form, target, column, role }) {
    if (!spec.cap) return role === 'continuous' && form === 'dense' && target ? fences(values) : undefined;
    const rule = role === 'continuous' && ruleFor(spec.cap, column, () => true);
    if (!rule) return undefined;
    if (rule.deviations !== undefined) {
      const { mean, std } = moments(values);
      return { low: mean - rule.deviations * std, high: mean + rule.deviations * std };
    }
    const sorted = presentValues(values).sort();
    return {
      ...(rule.lower_percentile !== undefined && { low: quantile(sorted, rule.lower_percentile / 100) }),
      ...(rule.percentile !== undefined && { high: quantile(sorted, rule.percentile / 100) }),
    };
  },
  apply: (values, { low = -Infinity, high = Infinity }) =>
    mapValues(values, (value) => Math.min(Math.max(value, low), high)),
};

/** A value this many times as far from the median as the one before it is a stray, such as a slip in typing. */
const STRAY = 10;
/** How far a model may extrapolate, in multiples of the furthest ordinary value's distance from the median. */
const REACH = 3;

/** Wide limits that leave a long tail alone, but keep one stray value from wrecking a linear model or its score. */
function fences(values: Feature): { low: number; high: number } | undefined {
  const centre = median(values);
  const distances = mapValues(values, (value) => Math.abs(value - centre))
    .filter((distance) => distance > 0)
    .sort();
  let last = Math.floor(0.95 * (distances.length - 1));
  while (distances[last + 1]! <= STRAY * distances[last]!) last++;
  const [low, high] = [centre - REACH * distances[last]!, centre + REACH * distances[last]!];
  return Number.isFinite(high - low) ? { low, high } : undefined;
}
