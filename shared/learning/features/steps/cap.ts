import type { Feature } from '../../../base/statistics.ts';
import { median, moments, presentValues, quantile, selectAt } from '../../../base/statistics.ts';
import { ruleFor } from '../rules.ts';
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
  apply(values, { low = -Infinity, high = Infinity }) {
    const capped = new Float64Array(values);
    for (let row = 0; row < capped.length; row++) capped[row] = Math.min(Math.max(capped[row]!, low), high);
    return capped;
  },
};

/** A value this many times as far from the median as the one before it is a stray, such as a slip in typing. */
const STRAY = 10;
/** How far a model may extrapolate, in multiples of the furthest ordinary value's distance from the median. */
const REACH = 3;

/** Wide limits that leave a long tail alone, but keep one stray value from wrecking a linear model or its score. */
function fences(values: Feature): { low: number; high: number } | undefined {
  const centre = median(values);
  const distances = presentValues(mapValues(values, (value) => Math.abs(value - centre) || NaN));
  const start = Math.floor(0.95 * (distances.length - 1));
  let furthest = selectAt(distances, start);
  for (const next of distances.subarray(start).sort()) if (next <= STRAY * furthest) furthest = next;
  const [low, high] = [centre - REACH * furthest, centre + REACH * furthest];
  return Number.isFinite(high - low) ? { low, high } : undefined;
}
