import { expect, test } from 'vitest';
import { skewOf } from '../../../../../shared/tasks/supervised/training/skew.ts';
import { analyse, generate } from '../analyse.ts';

test('a long upper tail of amounts is noticed, with its share of zeros', () => {
  // A Bernoulli variable with p = 0.2 has a skewness of 1.5, and one with p = 0.4 of 0.41.
  const skews = [
    [0, 0, 0, 0, 5],
    [0, 0, 0, 5, 5],
    [-1, -1, -1, -1, 4],
  ].map((values) => skewOf(Float64Array.from(values)));
  expect(skews).toEqual([{ zeros: 0.8 }, undefined, undefined]);
});

const growth = generate(300, (r) => {
  const x = 4 * r.next();
  return { x, y: Math.exp(3 + x + 0.05 * r.normal()) };
});

test.each([
  ['rmse', 'mean'],
  ['mape', 'typical'],
])('by %s, growth is learned on the logarithm, and coefficients stay in plain units', (metric, log_target) => {
  const { result } = analyse(growth, { tuning: { metric } });
  expect(result.blend[0].settings).toMatchObject({ log_target });
  // The mean size of a normal error of 5% is 4%.
  expect(result.metrics.mape).toBeLessThan(0.05);
  // The best line through e^(3 + x) from 0 to 4 has a slope of e^3 × (e^4 + 3) × 3 / 16.
  expect(Math.abs(result.coefficients[0].terms[0].per_unit / 216.9 - 1)).toBeLessThan(0.15);
});
