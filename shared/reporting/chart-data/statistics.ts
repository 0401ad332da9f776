import type { Moments } from '../../base/profile/moments.ts';
import { moments, quantile } from '../../base/statistics.ts';

export const sorted = (values: readonly number[]) => new Float64Array(values.filter(Number.isFinite)).sort();

/** Tukey's box: the whiskers end at the furthest values within 1.5 box lengths. `values` are sorted. */
export function boxOf(values: Float64Array) {
  const [q1, median, q3] = [quantile(values, 0.25), quantile(values, 0.5), quantile(values, 0.75)];
  const reach = 1.5 * (q3 - q1);
  const low = Math.min(q1, values.find((value) => value >= q1 - reach) ?? q1);
  const high = Math.max(q3, values.findLast((value) => value <= q3 + reach) ?? q3);
  return { low, q1, median, q3, high };
}

/** The range to draw: everything, but for the few values so far out that they would flatten the rest. */
export function viewOf(values: Float64Array): [number, number] {
  const [low, high] = [quantile(values, 0.02), quantile(values, 0.98)];
  const reach = high > low ? 4 * (high - low) : Infinity;
  return [values.find((value) => value >= low - reach) ?? 0, values.findLast((value) => value <= high + reach) ?? 0];
}

/** The two-sided 95% point of Student's t: exact up to two degrees of freedom, then by Fisher's expansion. */
export function studentT(freedom: number): number {
  if (freedom === 1) return Math.tan(0.475 * Math.PI);
  if (freedom === 2) return 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2));
  return [1.959964, 2.372271, 2.822499, 2.55585, 1.589534].reduce((t, term, power) => t + term / freedom ** power, 0);
}

/** A mean and how far its 95% confidence interval reaches; one row has no interval. */
export function meanOf({ count, origin, offset, squares }: Moments): { mean: number; reach?: number } {
  const mean = origin + offset;
  return count < 2 ? { mean } : { mean, reach: studentT(count - 1) * Math.sqrt(squares / (count - 1) / count) };
}

/** Gaussian kernel density at each of `points`, up to a factor, with Silverman's width or else `leastWidth`. */
export function densityOf(values: Float64Array, points: readonly number[], leastWidth: number): number[] {
  const { std } = moments(values);
  const spread = Math.min(std, (quantile(values, 0.75) - quantile(values, 0.25)) / 1.34 || std);
  const width = Math.max(0.9 * spread * values.length ** -0.2 || 0, leastWidth);
  return points.map((point) => values.reduce((sum, value) => sum + Math.exp(-0.5 * ((value - point) / width) ** 2), 0));
}
