import type { Feature } from '../../../base/statistics.ts';
import { hasGaps, median, moments, mostFrequent } from '../../../base/statistics.ts';
import { countFlags } from '../../../base/table/flags.ts';
import { imputeRuleFor } from '../rules.ts';
import { narrow } from '../source.ts';
import { mapValues, type Step } from './step.ts';

const STATISTICS = { mean: (values: Feature) => moments(values).mean, median, most_frequent: mostFrequent };

export const impute: Step<{ fill: number }> = {
  fit(values, { spec, form, column, role }) {
    const rule = role === 'binary' || role === 'continuous' ? imputeRuleFor(spec, column, role) : undefined;
    if (rule) return { fill: rule.with ? STATISTICS[rule.with](values) : Number(rule.value) };
    if (form === 'native') return undefined;
    if (values instanceof Uint8Array && role === 'binary') return { fill: +(2 * countFlags(values) > values.length) };
    return { fill: role === 'binary' ? mostFrequent(values) : median(values) };
  },
  apply: (values, { fill }) =>
    hasGaps(values) ? narrow(mapValues(values, (value) => (Number.isNaN(value) ? fill : value))) : values,
};
