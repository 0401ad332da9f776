import { expect, test } from 'vitest';
import { learningCurve } from '../../../../../shared/tasks/supervised/judging/learning-curve.ts';

const ROWS = 400;
const apart = Array.from({ length: ROWS }, (_, at) => [at]);

/** Log losses by rows learned from. Those of the last point lie `scatter` above and below their mean, by halves. */
function curve(losses, { scatter = 0, groups = apart, classes = 2 } = {}) {
  const points = Object.entries(losses).map(([rows, loss], at, { length }) => ({
    rows: Number(rows),
    losses: new Float32Array(ROWS).map((_, row) => loss + (at < length - 1 ? 0 : row < ROWS / 2 ? scatter : -scatter)),
  }));
  return learningCurve([points], { classes }, groups, 1);
}

test.each([
  // 1 + 400 / rows: twice the rows give 1.125.
  ['one over the rows', { 100: 5, 400: 2, 1600: 1.25 }, 0.125 / 1.25],
  // 1 + 40 / √rows: twice the rows give 1 + 1 / √2.
  ['one over their root', { 100: 5, 400: 3, 1600: 2 }, (1 - Math.SQRT1_2) / 2],
])('a loss that falls as %s is carried on', (_, losses, doubling) => {
  expect(curve(losses)).toMatchObject({ more_rows: 'help', doubling: expect.closeTo(doubling, 2) });
});

test('a curve that has levelled off, or rises, is flat', () => {
  expect(curve({ 100: 2, 400: 1.004, 1600: 1 }).more_rows).toBe('flat');
  expect(curve({ 100: 1, 400: 1, 1600: 1.01 })).toMatchObject({ more_rows: 'flat', doubling: 0 });
});

test('a gain within the noise of the test rows is unclear, and rows of one entity count as one', () => {
  const losses = { 100: 1.3, 400: 1.1, 1600: 1 };
  // The standard error is the scatter over 20, or over √3 for four entities.
  expect(curve(losses, { scatter: 0.5 }).more_rows).toBe('help');
  expect(curve(losses, { scatter: 2 }).more_rows).toBe('unclear');
  const entities = [0, 1, 2, 3].map((n) => apart.slice(100 * n, 100 * n + 100).flat());
  expect(curve(losses, { scatter: 0.5, groups: entities }).more_rows).toBe('unclear');
});

test("a quantity's points are roots of mean squares, and one point is no curve", () => {
  expect(curve({ 10: 9, 40: 4 }, { classes: 0 })).toMatchObject({
    metric: 'rmse',
    points: [
      { rows: 10, loss: 3 },
      { rows: 40, loss: 2 },
    ],
  });
  expect(curve({ 10: 9 })).toBeUndefined();
});
