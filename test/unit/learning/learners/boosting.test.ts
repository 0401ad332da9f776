import { expect, test } from 'vitest';
import { boosting } from '../../../../shared/learning/learners/boosting/fit.ts';
import { logLoss } from '../../../../shared/learning/metrics/classification.ts';
import { rmse } from '../../../../shared/learning/metrics/regression.ts';
import { examplesOf, expectClose, fitAndPredict, listOf, mixedExamples } from '../../../support/examples.ts';

test.each([0, 2, 3])('stops at the best round, and a refit with its settings is the same: %i classes', (classes) => {
  const [train, validation] = [1, 2].map((seed) => mixedExamples(seed, 200, classes));
  const given = { rounds: 500, learning_rate: 0.4, min_leaf: 3, patience: 8, row_share: 0.8, column_share: 0.5 };
  const { model, settings } = boosting.fit(train, given, { seed: 1, validation });
  const losses = listOf(settings.rounds + 8, (i) => {
    const predictions = fitAndPredict('boosting', train, { ...given, rounds: i + 1 }, validation.x);
    return (classes === 0 ? rmse : logLoss)(validation.y.values, predictions, classes);
  });
  expect(settings.rounds).toBeLessThan(50);
  expect(losses.indexOf(Math.min(...losses)) + 1).toBe(settings.rounds);
  expect(boosting.fit(train, settings, { seed: 1 }).model).toEqual(model);
});

test('stops once separable classes are settled, though their loss still creeps down', () => {
  const y = listOf(200, (row) => row % 2);
  const train = examplesOf([y], y, 2);
  expect(boosting.fit(train, { rounds: 5000 }, { seed: 1, validation: train }).settings.rounds).toBeLessThan(1000);
});

test('a leaf moves by the rate times its residuals over its rows plus l2', () => {
  // From the mean of 3, each side has residuals that sum to ±6: 0.5 × 6 / (2 + 1) = 1.
  const train = examplesOf([[0, 0, 1, 1]], [0, 0, 6, 6]);
  expectClose(fitAndPredict('boosting', train, { rounds: 1, learning_rate: 0.5, l2: 1, min_leaf: 1 }), [2, 2, 4, 4]);
});

test('rows left out of a round still get its correction', () => {
  // Were they missed, later rounds would correct them again and overshoot.
  const y = listOf(200, (row) => 10 * (row % 2));
  const settings = { rounds: 3, learning_rate: 1, l2: 0, row_share: 0.5 };
  expectClose(fitAndPredict('boosting', examplesOf([y], y), settings), y);
});

test('a very rare class does not make it diverge, even without l2', () => {
  const x = listOf(2000, (row) => row % 100);
  const y = listOf(2000, (row) => (row === 0 ? 2 : +(row % 100 >= 50)));
  const train = examplesOf([x], y, 3);
  const predictions = fitAndPredict('boosting', train, { rounds: 40, learning_rate: 0.3, l2: 0, min_leaf: 1 });
  // The best possible is one row at 1/20 and nineteen at 19/20: a loss of 0.002.
  expect(logLoss(train.y.values, predictions, 3)).toBeLessThan(0.003);
});

test.each([false, true])('smoothing pulls a leaf towards its parent, not towards zero: symmetric %s', (symmetric) => {
  // From the mean of 6 the halves have residuals of ∓20, and move by ∓20 / (4 + 1) = ∓4. The quarters have -12, -8, 8
  // and 12, and move by (-12 - 4) / (2 + 1) and so on.
  const train = examplesOf(
    [
      [0, 0, 0, 0, 1, 1, 1, 1],
      [0, 0, 1, 1, 0, 0, 1, 1],
    ],
    [0, 0, 2, 2, 10, 10, 12, 12],
  );
  const settings = { symmetric, rounds: 1, learning_rate: 1, l2: 0, min_leaf: 1, max_depth: 2, smoothing: 1 };
  const expected = [-16, -12, 12, 16].flatMap((sum) => [6 + sum / 3, 6 + sum / 3]);
  expectClose(fitAndPredict('boosting', train, settings), expected, 1e-6);
});

test.each([false, true])('few thresholds miss the best one by less than their spacing: symmetric %s', (symmetric) => {
  const x = listOf(41, (row) => row);
  const train = examplesOf(
    [x],
    x.map((value) => +(value > 20)),
  );
  const settings = { symmetric, rounds: 1, max_depth: 1, min_leaf: 1, thresholds: 4 };
  const cuts = listOf(100, (seed) => {
    const { model } = boosting.fit(train, settings, { seed });
    return (model.symmetric ?? model.trees)[0].value[0];
  });
  // Four among 40 are 10 apart, so the nearest is one of about 10, and at most about 5 away.
  expect(new Set(cuts).size).toBeGreaterThanOrEqual(9);
  expect(Math.max(...cuts.map((cut) => Math.abs(cut - 20.5)))).toBeLessThanOrEqual(6);
});
