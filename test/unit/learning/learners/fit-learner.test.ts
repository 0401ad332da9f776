import { expect, test } from 'vitest';
import { fitLearner } from '../../../../shared/learning/learners/fit-learner.ts';
import { predictBy } from '../../../../shared/learning/learners/predictors.ts';

const matrixOf = (values) => ({ rows: values.length, columns: [Float64Array.from(values)], levels: [0] });
const examplesOf = (x, y, classes = 0) => ({ x: matrixOf(x), y: { values: Float64Array.from(y), classes } });

function predict(train, log_target, at) {
  const { model, settings } = fitLearner('linear', train, { l2: 1e-8, log_target }, { seed: 1 });
  expect(settings).toEqual({ l2: 1e-8, log_target });
  return [...predictBy('linear', structuredClone(model), matrixOf(at))];
}

// At each x, the target is half and twice 2^x: typically 2^x, and 1.25 times that on average.
const doubling = examplesOf([0, 0, 1, 1, 2, 2], [0.5, 2, 1, 4, 2, 8]);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

test('a line through the logarithms follows growth, as the typical value or as the mean', () => {
  expect(predict(doubling, 'typical', [0, 1, 3])).toEqual(near([1, 2, 8]));
  expect(predict(doubling, 'mean', [0, 1, 3])).toEqual(near([1.25, 2.5, 10]));
});

test('predictions stop at twice the largest target', () => {
  expect(predict(doubling, 'mean', [10, 1e6])).toEqual([16, 16]);
});

test('zeros are shifted away and back', () => {
  // The tenth percentile of the others is 1, and ln(y + 1) is a line.
  const train = examplesOf([0, 1, 1, 2, 3], [0, 1, 1, 3, 7]);
  expect(predict(train, 'mean', [0, 2])).toEqual(near([0, 3]));
});

test('negative numbers and classes are refused', () => {
  for (const train of [examplesOf([0, 1], [-1, 1]), examplesOf([0, 1], [0, 1], 2)])
    expect(() => predict(train, 'mean', [0])).toThrow(/"log_target" needs a quantity that is never negative/);
});
