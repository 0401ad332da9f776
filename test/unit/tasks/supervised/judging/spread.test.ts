import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { fitSpread } from '../../../../../shared/tasks/supervised/judging/spread.ts';
import { tableOf } from '../../../../support/tables.ts';

/** The narrow and the wide reach of a 90% range, when a fifth of the rows are off by 1 and the others by `small`. */
function reaches(small, level) {
  const hard = Array.from({ length: 1000 }, (_, row) => +(row % 5 === 0));
  const predictions = Float64Array.from(hard, (_, row) => level * (row % 2));
  const tested = { classes: 0, predictions, y: predictions.map((value, row) => value + (hard[row] ? 1 : small)) };
  const { widths } = fitSpread(
    tested,
    tableOf({ hard }),
    hard.map((_, row) => [row]),
    new Random(1),
  );
  return [widths[0], widths[2]];
}

test('ranges follow the errors, however far apart those are', () => {
  expect(reaches(0.5, 1e4)).toEqual([expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
  // Only the usual floor is left, a twentieth of the mean error of 0.2.
  expect(reaches(1e-6, 0)[0]).toBeCloseTo(0.01, 2);
});

test('a fit that is all but exact claims no precision far beyond its mean error', () => {
  // A middling row is allowed 0.35 of the mean error of 0.2.
  expect(reaches(1e-6, 1e4)[0]).toBeCloseTo(0.07, 2);
});
