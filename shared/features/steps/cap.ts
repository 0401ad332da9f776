import { ruleFor } from '../rules.ts';
import { moments, presentValues, quantile } from '../statistics.ts';
import { mapValues, type Step } from './step.ts';

export const cap: Step<{ low?: number; high?: number }> = {
  fit(values, { spec, column, role }) {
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
