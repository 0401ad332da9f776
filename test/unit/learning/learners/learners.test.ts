import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LEARNERS } from '../../../../shared/learning/learners/learners.ts';
import { predictBy } from '../../../../shared/learning/learners/predictors.ts';
import { SETTINGS } from '../../../../shared/learning/learners/settings.ts';
import { accuracy } from '../../../../shared/learning/metrics/classification.ts';
import { examplesOf, expectClose, fitAndPredict, listOf, matrixOf, mixedExamples } from '../../../support/examples.ts';

const SMALL = {
  forest: { trees: 8 },
  'extra-trees': { trees: 8 },
  net: { rounds: 4 },
  boosting: { rounds: 8, min_leaf: 2 },
  'ml-random-forest': { trees: 3 },
};

function expectPlain(value) {
  if (ArrayBuffer.isView(value)) expect(value.some(Number.isNaN)).toBe(false);
  else if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
  else {
    expect([Object.prototype, Array.prototype]).toContain(Object.getPrototypeOf(value));
    Object.values(value).forEach(expectPlain);
  }
}

function expectSound(predictions, rows, classes) {
  expect(predictions.length).toBe(rows * Math.max(1, classes));
  expect(predictions.every((p) => (classes === 0 ? Number.isFinite(p) : p >= 0 && p <= 1))).toBe(true);
  if (classes === 0) return;
  const sums = listOf(rows, (row) => predictions.subarray(row * classes, (row + 1) * classes).reduce((a, b) => a + b));
  expectClose(sums, new Array(rows).fill(1));
}

describe.each(Object.keys(LEARNERS))('%s', (name) => {
  const learner = LEARNERS[name];
  const small = SMALL[name] ?? {};
  const predict = (train, x) => fitAndPredict(name, train, small, x);

  test('gives a plain, repeatable model and sound predictions, and leaves its input alone', () => {
    const sizes = [fc.nat(), fc.integer({ min: 1, max: 70 }), fc.constantFrom(0, 1, 2, 3, 7)];
    const property = fc.property(...sizes, (seed, rows, classes) => {
      const train = mixedExamples(seed, rows, classes, learner.input);
      const { model, settings } = learner.fit(train, small, { seed });
      expectPlain(model);
      expect(train).toEqual(mixedExamples(seed, rows, classes, learner.input));
      expect(learner.fit(train, SETTINGS[name].required().parse(settings), { seed }).model).toEqual(model);
      const { x } = mixedExamples(seed + 1, 20, classes, learner.input);
      expectSound(predictBy(name, structuredClone(model), x), 20, classes);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.each([0, 2, 4])('predicts a row alone as it does among others, and no rows too: %i classes', (classes) => {
    const train = mixedExamples(1, 60, classes, learner.input);
    const { model } = learner.fit(train, small, { seed: 1 });
    const rows = (from, to) =>
      matrixOf(
        train.x.columns.map((column) => column.slice(from, to)),
        train.x.levels,
      );
    const singly = listOf(60, (row) => [...predictBy(name, model, rows(row, row + 1))]).flat();
    expect(singly).toEqual([...predictBy(name, model, train.x)]);
    expect(predictBy(name, model, rows(0, 0))).toHaveLength(0);
  });

  test('has grids of valid, different settings, and work that grows with the table', () => {
    const sizes = [fc.integer({ min: 1, max: 1e7 }), fc.nat(2000), fc.constantFrom(0, 2, 5, 100)];
    const property = fc.property(...sizes, (rows, features, classes) => {
      const shape = { rows, features, dense: Math.min(features, 30), classes };
      const grid = learner.grid(shape);
      expect(new Set(grid.map((settings) => JSON.stringify(settings))).size).toBe(grid.length);
      for (const settings of [{}, ...grid]) {
        expect(SETTINGS[name].parse(settings)).toEqual(settings);
        expect(learner.work(shape, settings)).toBeGreaterThan(0);
        expect(learner.work({ ...shape, rows: 10 * rows }, settings)).toBeGreaterThan(learner.work(shape, settings));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test('gives classes without training rows no probability', () => {
    const x = listOf(30, (row) => row);
    for (const present of [[3], [1, 3], [0, 2, 4]]) {
      const y = x.map((row) => present[Math.floor((row * present.length) / 30)]);
      const predictions = predict(examplesOf([x], y, 5));
      expectSound(predictions, 30, 5);
      expect(predictions.every((p, i) => p === 0 || present.includes(i % 5))).toBe(true);
    }
  });

  test('is certain of a target that never varies', () => {
    const x = [[1, 2, 3, 4, 5]];
    expectClose(predict(examplesOf(x, new Array(5).fill(0.1))), new Array(5).fill(0.1), 0);
    expectClose(predict(examplesOf(x, new Array(5).fill(1), 2)), listOf(5, () => [0, 1]).flat(), 0);
  });

  test.each([
    ['no columns', []],
    ['constant columns', [new Array(40).fill(7), new Uint8Array(40), new Uint8Array(40).fill(1)]],
    ['a column that is all missing', [new Array(40).fill(NaN)]],
  ])('predicts about the mean from %s', (_, columns) => {
    const y = listOf(40, (row) => row % 4);
    const predictions = predict(examplesOf(columns, y));
    expect(new Set(predictions).size).toBe(1);
    expect(Math.abs(predictions[0] - 1.5)).toBeLessThan(0.3);
    expectSound(predict(examplesOf(columns, y, 4)), 40, 4);
  });

  test.each([0, 2])('fits two rows with its defaults: %i classes', (classes) => {
    expectSound(fitAndPredict(name, examplesOf([[1, 2]], [0, 1], classes)), 2, classes);
  });

  test('is not disturbed by offsets of 1e9 in the features and the target', () => {
    const x = listOf(60, (row) => ((row * 37) % 60) / 4);
    const shifted = (by) =>
      predict(
        examplesOf(
          [x.map((value) => value + by)],
          x.map((value) => value ** 2 + by),
        ),
      ).map((value) => value - by);
    expectClose(shifted(1e9), shifted(0), 1e-5);
  });

  test.each([1e12, 1e300])('stays finite with outliers of %d', (outlier) => {
    const x = listOf(50, (row) => (row === 7 ? outlier : row === 9 ? -outlier : row));
    const y = listOf(50, (row) => (row === 20 ? outlier : row));
    const labels = listOf(50, (row) => row % 3);
    expectSound(predict(examplesOf([x], y)), 50, 0);
    expectSound(predict(examplesOf([x], labels, 3)), 50, 3);
  });
});

test.each([
  ['linear', { l2: 0.01 }],
  ['forest', { trees: 10 }],
  ['boosting', { rounds: 10, min_leaf: 2, l2: 0.01 }],
])('%s tells 100 classes apart', (name, settings) => {
  const y = listOf(600, (row) => row % 100);
  const digits = [(label) => label % 10, (label) => Math.floor(label / 10)];
  const columns = digits.flatMap((digit) => listOf(10, (d) => Uint8Array.from(y, (label) => +(digit(label) === d))));
  const train = examplesOf(columns, y, 100);
  expect(accuracy(train.y.values, fitAndPredict(name, train, settings), 100)).toBe(1);
});

test('settings that are unknown or out of bounds are refused', () => {
  for (const settings of [{ tree: 5 }, { trees: 0 }, { trees: 1.5 }, { column_share: 0 }]) {
    expect(SETTINGS.forest.safeParse(settings).success).toBe(false);
  }
});
