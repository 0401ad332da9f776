import { expect, test } from 'vitest';
import { leafwiseBooster } from '../../../../../shared/learning/learners/boosting/leafwise.ts';
import { linkOf, lossFor } from '../../../../../shared/learning/learners/boosting/link.ts';
import { complete } from '../../../../../shared/learning/learners/boosting/settings.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { addTrees } from '../../../../../shared/learning/learners/trees/tree.ts';
import { examplesOf, expectClose, listOf, mixedExamples } from '../../../../support/examples.ts';

function boosterOf({ x, y }, given, start, linked = y) {
  const settings = complete(given);
  return leafwiseBooster(binTable(x), lossFor(y, settings, linkOf(linked, settings)), settings, 1, start);
}

test('logistic gradients follow the formula at any score, and at scores changed between rounds', () => {
  const start = Float64Array.from([-1e9, -800, 800, 1e9, 0, ...listOf(600, (i) => (i - 300) / 7)]);
  const labels = listOf(start.length, (row) => row % 2);
  const booster = boosterOf(examplesOf([labels], labels, 2), {}, start);
  for (const shift of [0, 1.5]) {
    booster.scores.set(start.map((score) => score + shift));
    const shares = Array.from(start, (score) => 1 / (1 + Math.exp(-score - shift)));
    expectClose(
      booster.gradients(0),
      shares.flatMap((p, row) => [p * (1 - p), labels[row] - p]),
      3e-12,
    );
  }
});

test('a part of a table is measured by the link of another, though it lies outside its range', () => {
  // Centred on the median 2 and divided by 2, these are -1, 0 and 1, whose mean is 0.
  const linked = { values: Float64Array.of(0, 2, 4), classes: 0 };
  const booster = boosterOf(examplesOf([[1, 2, 3]], [102, -8, 2]), {}, undefined, linked);
  expect([...booster.gradients(0)]).toEqual([1, 50, 1, -5, 1, 0]);
});

test('a part that lacks a class keeps a score for it', () => {
  const linked = { values: Float64Array.of(0, 1, 2, 2), classes: 3 };
  const booster = boosterOf(examplesOf([[1, 2]], [0, 2], 3), {}, undefined, linked);
  expectClose(booster.gradients(1), [3 / 16, -1 / 4, 3 / 16, -1 / 4]);
  expect(booster.next(0)).toHaveLength(3);
});

test.each([0, 3])('rows outside the share go by their bins where their values would: %i classes', (classes) => {
  const train = mixedExamples(1, 33_001, classes);
  // With few enough values, each has a bin of its own.
  train.x.columns[0] = train.x.columns[0].map((value) => Math.round(20 * value));
  const booster = boosterOf(train, { row_share: 0.1, min_leaf: 2, max_leaves: 60 });
  const expected = booster.scores.slice();
  addTrees([...booster.next(0), ...booster.next(1)], train.x, expected, classes || 1);
  expectClose(booster.scores, expected, 0);
});
