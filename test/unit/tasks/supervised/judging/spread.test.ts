import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { fitSpread } from '../../../../../shared/tasks/supervised/judging/spread.ts';
import { tableOf } from '../../../../support/tables.ts';

/** The narrow and the wide reach of a 90% range, when a fifth of the rows are off by 1 and the others by `small`. */
function reaches(small) {
  const hard = Array.from({ length: 1000 }, (_, row) => +(row % 5 === 0));
  const tested = {
    classes: 0,
    y: Float64Array.from(hard, (is) => (is ? 1 : small)),
    predictions: new Float64Array(1000),
  };
  const { widths } = fitSpread(
    tested,
    tableOf({ hard }),
    hard.map((_, row) => [row]),
    new Random(1),
  );
  return [widths[0], widths[2]];
}

test('ranges follow the errors, but claim no precision far beyond the mean error', () => {
  expect(reaches(0.5)).toEqual([expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
  // The mean error is 0.2, and a middling row is allowed 0.35 of that.
  expect(reaches(1e-6)[0]).toBeCloseTo(0.07, 2);
});
