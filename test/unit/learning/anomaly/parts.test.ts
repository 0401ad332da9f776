import { expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { growForest } from '../../../../shared/learning/anomaly/fit/isolation.ts';
import { chooseTerms, fitTrimmed, productsOf } from '../../../../shared/learning/anomaly/fit/regression.ts';
import { fitTail } from '../../../../shared/learning/anomaly/fit/tail.ts';
import { isolation } from '../../../../shared/learning/anomaly/isolation.ts';
import { meanDistances } from '../../../../shared/learning/anomaly/neighbourhood.ts';
import { surpriseAt } from '../../../../shared/learning/anomaly/tail.ts';
import { amountText, widened } from '../../../../shared/learning/anomaly/words.ts';
import { listOf } from '../../../support/examples.ts';

/** The exact quantiles of a distribution, from the value that each share of it exceeds. */
const ideal = (rows, exceeded) => Float64Array.from({ length: rows }, (_, i) => exceeded((rows - i - 0.5) / rows));
const exponential = (share) => -Math.log(share);

test.each([
  ['exponential', exponential],
  ['Pareto', (share) => share ** -0.5],
])('%s tail: a surprise of s is one row in 10^s, and errs low beyond the data', (_, exceeded) => {
  const { tail, kept } = fitTail(ideal(10_000, exceeded), 0);
  expect(kept).toBe(10_000);
  for (const s of [0.5, 1, 2, 3]) expect(Math.abs(surpriseAt(tail, exceeded(10 ** -s)) - s)).toBeLessThan(0.15);
  expect(surpriseAt(tail, exceeded(1e-6))).toBeGreaterThan(5);
  expect(surpriseAt(tail, exceeded(1e-6))).toBeLessThan(6.2);
});

test('far values do not hide each other, and keep their order however far', () => {
  const values = Float64Array.from([...ideal(1000, exponential), ...listOf(10, (i) => 300 + i)]);
  const { tail, kept } = fitTail(values, 0);
  expect(kept).toBe(1000);
  const surprises = [300, 1e3, 1e6, 1e12, 1e100, 1.7e308].map((value) => surpriseAt(tail, value));
  expect(surprises[0]).toBeGreaterThan(6);
  for (let i = 1; i < surprises.length; i++) expect(surprises[i]).toBeGreaterThan(surprises[i - 1]);
  expect(surprises.at(-1)).toBeLessThan(Infinity);
});

test('a tenth of the rows far away is a kind of row, and no surprise', () => {
  const { tail, kept } = fitTail(
    Float64Array.from([...ideal(900, exponential), ...ideal(100, (share) => 300 - share)]),
    0,
  );
  expect(kept).toBe(1000);
  expect(surpriseAt(tail, 299.5)).toBeLessThan(2);
});

test('isolation follows the formula of Liu, Ting and Zhou', () => {
  // Any cut parts the 1 from three zeros: paths of 1 and of 1 + c(3), where c(n) = 2 (ln(n - 1) + γ) - 2 (n - 1) / n.
  const points = Float32Array.of(0, 0, 0, 1);
  const [c3, c4] = [1.207392, 1.851656];
  const found = isolation(growForest(points, 4, 5, new Random(1)), points, 4);
  expect(found[0]).toBeCloseTo(2 ** (-(1 + c3) / c4), 5);
  expect(found[3]).toBeCloseTo(2 ** (-1 / c4), 5);
});

test('a stored row is not its own neighbour, but its copy is', () => {
  const around = { axes: [{ kind: 'missing', column: 'x' }], members: new Uint32Array(5), neighbours: 2 };
  const means = meanDistances(around, Float32Array.of(0, 0, 1, 3, 10), Float32Array.of(10, 0, 9));
  expect([...means]).toEqual([(7 + 9) / 2, (0 + 1) / 2, (1 + 6) / 2]);
});

test('a relation is recovered exactly from among other columns, despite faulty rows', () => {
  const random = new Random(1);
  const [a, noise, b] = listOf(3, () => Float64Array.from(listOf(200, () => random.normal())));
  const groups = { codes: Int32Array.from(listOf(200, (row) => row % 2)), size: 2 };
  const y = a.map((_, row) => 2 * a[row] - 3 * b[row] + 5 * (row % 2) + (row < 3 ? 20 : 0));
  expect(chooseTerms(productsOf([a, noise, b, y], groups), 3, 3, 0.05).terms).toEqual([2, 0]);
  const { weights, offsets } = fitTrimmed(y, [a, b], groups);
  expect([...weights, ...offsets]).toEqual([2, -3, 0, 5].map((value) => expect.closeTo(value, 9)));
});

test.each([
  [20.349, 310.2, 20.3, 311],
  [-0.012345, 98765, -0.0124, 98800],
  [1_000_003, 1_000_017, 1_000_003, 1_000_017],
  [0, 0.3, 0, 0.3],
  [7.25, 7.25, 7.25, 7.25],
])('%d to %d is rounded outwards', (low, high, ...expected) => {
  expect(widened(low, high)).toEqual(expected);
});

test('amounts keep their units', () => {
  const text = (unit, value) => amountText({ type: 'number', unit }, value);
  expect([text('$', -9400.5), text('kg', 1200), text('%', 12)]).toEqual(['-$9,400.50', '1,200 kg', '12%']);
});
