import { expect, test } from 'vitest';
import { boosting } from '../../../../../shared/learning/learners/boosting/fit.ts';
import { predictBoosting } from '../../../../../shared/learning/learners/boosting/predict.ts';
import { examplesOf, expectClose, fitAndPredict, mixedExamples } from '../../../../support/examples.ts';

const KINDS = [
  { loss: 'poisson' },
  { loss: 'tweedie' },
  { loss: 'tweedie', power: 1.9 },
  { loss: 'tweedie', symmetric: true },
];
const GROUPS = [[0, 0, 0, 1, 1, 1]];

test.each(KINDS)('comes to each group’s weighted mean, in any unit: %o', (kind) => {
  for (const unit of [1, 1e-9, 1e200]) {
    const train = examplesOf(
      GROUPS,
      [0, 0, 3, 10, 20, 60].map((value) => value * unit),
    );
    train.y.weights = Float64Array.of(1, 1, 1, 1.5, 1, 0.5);
    const predictions = fitAndPredict('boosting', train, { ...kind, learning_rate: 0.3, min_leaf: 1, l2: 0 });
    expectClose(
      predictions.map((value) => value / unit),
      [1, 1, 1, 65 / 3, 65 / 3, 65 / 3],
      1e-5,
    );
  }
});

test.each(KINDS)('brings zeros down to zero and never below: %o', (kind) => {
  const settings = { ...kind, rounds: 300, learning_rate: 1, min_leaf: 1, l2: 0 };
  const predictions = fitAndPredict('boosting', examplesOf(GROUPS, [0, 0, 0, 4, 4, 4]), settings);
  expect(Math.min(...predictions)).toBeGreaterThan(0);
  expectClose(predictions, [0, 0, 0, 4, 4, 4], 0.01);
  expectClose(fitAndPredict('boosting', examplesOf(GROUPS, [0, 0, 0, 0, 0, 0]), settings), [0, 0, 0, 0, 0, 0], 0);
});

test.each([
  [{ loss: 'poisson' }, (y, mean) => mean - y * Math.log(mean)],
  [{ loss: 'tweedie' }, (y, mean) => Math.sqrt(mean) + y / Math.sqrt(mean)],
])('stops where the validation rows’ deviance is least: %o', (kind, deviance) => {
  const [train, validation] = [1, 2].map((seed) => mixedExamples(seed, 150, 0));
  for (const { y } of [train, validation]) y.values = y.values.map((value) => Math.floor(Math.exp(value / 2)));
  const given = { ...kind, rounds: 25, learning_rate: 0.4, min_leaf: 3, patience: 25 };
  const { model } = boosting.fit(train, given, { seed: 1 });
  const losses = model.trees.map((_, last) =>
    predictBoosting({ ...model, trees: model.trees.slice(0, last + 1) }, validation.x).reduce(
      (sum, mean, row) => sum + deviance(validation.y.values[row], mean),
      0,
    ),
  );
  const { rounds } = boosting.fit(train, given, { seed: 1, validation }).settings;
  expect(rounds).toBe(losses.indexOf(Math.min(...losses)) + 1);
  expect(rounds).toBeLessThan(25);
});

test.each([
  [0, /"loss: poisson" .* never negative, but it holds -2\. Use "loss: squared"/],
  [2, /"loss: poisson" .* the target holds classes\. Remove it/],
])('refuses a target that it does not suit: %i classes', (classes, message) => {
  const train = examplesOf([[1, 2]], [1, classes ? 0 : -2], classes);
  expect(() => boosting.fit(train, { loss: 'poisson' }, { seed: 1 })).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});
