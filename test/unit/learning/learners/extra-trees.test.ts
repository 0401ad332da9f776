import { expect, test } from 'vitest';
import { extraTrees } from '../../../../shared/learning/learners/extra-trees/fit.ts';
import { examplesOf, expectClose, fitAndPredict, listOf, matrixOf, mixedExamples } from '../../../support/examples.ts';

const STUMPS = { trees: 3000, max_depth: 1 };

test.each([0, 3])('stumps average to what thresholds drawn evenly between the ends give: %i classes', (classes) => {
  const x = [0, 1, 2, 6, 10];
  const y = [2, 0, 1, 1, 0];
  const outputs = classes ? listOf(classes, (k) => y.map((label) => +(label === k))) : [y];
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  // A gap is cut as often as it is wide, and a row then gets the mean of its side.
  const side = (output, row, cut) => mean(row < cut ? output.slice(0, cut) : output.slice(cut));
  const plain = (output, row) =>
    4 * mean([1, 2, 3, 4].map((cut) => ((x[cut] - x[cut - 1]) / 10) * side(output, row, cut)));
  const expected = x.flatMap((_, row) => outputs.map((output) => plain(output, row)));
  expectClose(fitAndPredict('extra-trees', examplesOf([x], y, classes), STUMPS), expected, 0.025);
});

test('a category is divided at random, whatever its levels’ means', () => {
  // Level 0 is alone (0), with level 1 (1.5) or with level 2 (4.5), each a third of the time.
  const [first] = fitAndPredict('extra-trees', examplesOf([[0, 1, 2]], [0, 3, 9], 0, [3]), STUMPS);
  expect(Math.abs(first - 2)).toBeLessThan(0.12);
});

test('missing values can be set apart from both ends of a column', () => {
  const train = examplesOf([[1, 2, 3, NaN, NaN]], [0, 0, 0, 5, 5]);
  expectClose(fitAndPredict('extra-trees', train, { trees: 20 }, matrixOf([[1, 3, NaN]])), [0, 0, 5]);
});

test('every tree has every row, so full trees give the training rows back', () => {
  const train = mixedExamples(1, 150, 0);
  expectClose(fitAndPredict('extra-trees', train, { trees: 3 }), train.y.values);
});

test('by default the trees share 100,000 leaves, and large tables do without them', () => {
  const { settings } = extraTrees.fit(mixedExamples(1, 20, 0), { trees: 200 }, { seed: 1 });
  expect(settings.max_leaves).toBe(500);
  expect(extraTrees.grid({ rows: 100_000, features: 5, dense: 5, classes: 0 })).toEqual([]);
});
