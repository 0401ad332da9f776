import { expect, test } from 'vitest';
import { logLoss } from '../../../../../shared/learning/metrics/classification.ts';
import { rmse } from '../../../../../shared/learning/metrics/regression.ts';
import { chooseMembers } from '../../../../../shared/tasks/supervised/training/blend.ts';

function weightsFor(actual, candidates, { tuning = {}, effort = 'normal', classes = 0 } = {}) {
  const y = Float64Array.from(actual);
  const lossOf = (predictions) => (classes ? logLoss(y, predictions, classes) : rmse(y, predictions));
  const ranked = candidates
    .map((values, index) => ({ learner: 'boosting', settings: {}, index, predictions: Float64Array.from(values) }))
    .map((each) => ({ ...each, loss: lossOf(each.predictions) }))
    .sort((a, b) => a.loss - b.loss);
  const standings = { ranked, failed: [], lossOf, metric: classes ? 'log_loss' : 'rmse', truth: { y, classes } };
  return Object.fromEntries(
    chooseMembers(standings, { spec: { tuning }, effort }).map(({ index, weight }) => [index, weight]),
  );
}

test('errors that cancel are weighed so that they do, also within one learner', () => {
  expect(
    weightsFor(
      [0, 0],
      [
        [1, 1],
        [-3, -3],
        [5, 5],
      ],
    ),
  ).toEqual({ 0: 0.75, 1: 0.25 });
});

test('a candidate that only repeats the best, with more error, gets no vote', () => {
  expect(
    weightsFor(
      [0, 0],
      [
        [1, -1],
        [2, -2],
      ],
    ),
  ).toEqual({ 0: 1 });
});

test('a member that saves next to nothing is kept with the most effort alone', () => {
  // The first two leave a squared error of 0.5, and votes of 10, 9 and 1 leave (181 + 18.92) / 400 = 0.4998.
  const candidates = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 4.35],
  ];
  const sizes = ['normal', 'best'].map((effort) => Object.keys(weightsFor([0, 0, 0], candidates, { effort })).length);
  expect(sizes).toEqual([2, 3]);
});

test('there are no more members than the recipe and the effort allow', () => {
  const independent = [
    [1, 0, 0],
    [0, 1.01, 0],
    [0, 0, 1.02],
  ];
  const asked = [{ tuning: { blend: false } }, { tuning: { grid: { boosting: {} } } }, { effort: 'quick' }, {}];
  expect(asked.map((keys) => Object.keys(weightsFor([0, 0, 0], independent, keys)).length)).toEqual([1, 1, 2, 3]);
});

test('by log loss, two that are each sure and wrong on another row share equally', () => {
  const [first, second] = [
    [0.98, 0.01, 0.01, 0.8, 0.1, 0.1],
    [0.1, 0.1, 0.8, 0.01, 0.98, 0.01],
  ];
  expect(weightsFor([0, 1], [first, second], { classes: 3 })).toEqual({ 0: 0.5, 1: 0.5 });
});
