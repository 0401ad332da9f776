import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { Deadline } from '../../../../../shared/learning/deadline.ts';
import { boosting } from '../../../../../shared/learning/learners/boosting/fit.ts';
import { predictBoosting } from '../../../../../shared/learning/learners/boosting/predict.ts';
import { drawSample } from '../../../../../shared/learning/learners/boosting/symmetric/booster.ts';
import { rareFlagsOf } from '../../../../../shared/learning/learners/boosting/symmetric/flags.ts';
import { addSymmetricTrees } from '../../../../../shared/learning/learners/boosting/symmetric/tree.ts';
import { openWorkspace } from '../../../../../shared/learning/learners/boosting/symmetric/workspace.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { CATEGORY } from '../../../../../shared/learning/learners/trees/tree.ts';
import { accuracy, logLoss } from '../../../../../shared/learning/metrics/classification.ts';
import { rmse } from '../../../../../shared/learning/metrics/regression.ts';
import {
  examplesOf,
  expectClose,
  fitAndPredict,
  listOf,
  matrixOf,
  mixedExamples,
} from '../../../../support/examples.ts';
import { plainOutputs, plainSymmetric } from './reference.ts';

const SMALL = { symmetric: true, rounds: 8, smoothing: 3, row_share: 0.5, column_share: 0.5, thresholds: 4 };
const fit = (train, settings = {}, options = {}) =>
  boosting.fit(train, { ...SMALL, ...settings }, { seed: 1, ...options });
const predict = (train, settings = {}, x = train.x) => predictBoosting(fit(train, settings).model, x);

test.each([0, 2, 3, 4])('equals an exhaustive search, with weights and without: %i classes', (classes) => {
  for (const [seed, smoothing, min_leaf] of [
    [1, 0, 1],
    [2, 5, 1],
    [3, 2, 6],
  ]) {
    const random = new Random(seed);
    const { x, y } = mixedExamples(seed, 90, classes);
    // Up to three levels, missing values among them, have no other divisions than one against the rest.
    x.columns[5] = x.columns[5].map((level) => level % 2);
    x.columns[0] = x.columns[0].map((value) => Math.round(4 * value));
    x.levels[5] = 2;
    if (seed === 2) y.weights = y.values.map(() => 0.5 + random.next());
    const settings = { rounds: 3, learning_rate: 0.5, max_depth: 3, l2: 0.25, smoothing, min_leaf };
    const actual = fitAndPredict('boosting', { x, y }, { ...settings, symmetric: true, thresholds: 255 });
    expectClose(actual, plainSymmetric({ x, y }, settings), 1e-5);
  }
});

test.each([0, 3, 6])('scoring in blocks equals asking row by row: %i classes', (classes) => {
  const { symmetric } = fit(mixedExamples(1, 400, classes), { rounds: 3, max_leaves: 256 }).model;
  const { x } = mixedExamples(2, 9500, classes);
  x.columns[5].set([40, 64, 255, 300]);
  const width = Math.max(1, classes);
  const scores = new Float64Array(x.rows * width);
  addSymmetricTrees(symmetric, x, scores, width);
  const plain = (row) =>
    symmetric
      .map((tree) => plainOutputs(tree, x, row, width))
      .reduce((sums, own) => sums.map((sum, k) => sum + own[k]));
  expect(symmetric.some(({ rule }) => rule.length === 8 && rule.some((kind) => kind & CATEGORY))).toBe(true);
  expectClose(scores, listOf(x.rows, plain).flat(), 0);
});

test('scoring sends training rows to the leaves that they were fitted in, whatever the thresholds drawn', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 600 }), (seed, rows) => {
    const train = mixedExamples(seed, rows, 0);
    const predictions = predict(train, { rounds: 1, learning_rate: 1, l2: 0, smoothing: 0 });
    // Each leaf then predicts the mean of its rows.
    const errors = new Map();
    for (const [row, p] of predictions.entries()) errors.set(p, (errors.get(p) ?? 0) + train.y.values[row] - p);
    expect(Math.max(...[...errors.values()].map(Math.abs))).toBeLessThan(1e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a sample favours the rows that are most wrong, and its sums stay unbiased', () => {
  const rows = 20_000;
  const space = openWorkspace(binTable(matrixOf([], [], rows)), 1, 1);
  const { quads, rows: listed } = space.arrays;
  quads.set(listOf(rows, (row) => [1, row % 10 ? 0 : 1, 0, 0]).flat());
  const count = drawSample(space, 0.5, new Random(1));
  const sum = (lane) => listOf(count, (i) => quads[4 * i + lane]).reduce((a, b) => a + b);
  // All 2,000 wrong rows, and 0.3 × 0.5 of the other 18,000.
  expect(listed.subarray(0, count).filter((row) => row % 10 === 0)).toHaveLength(2000);
  expect(count / 4700).toBeCloseTo(1, 1);
  expect(sum(0) / rows).toBeCloseTo(1, 1);
  expect(sum(1)).toBe(2000);
});

test('is repeatable whatever was fitted before, and gives a row alone what it gets among others', () => {
  const sizes = [fc.nat(), fc.integer({ min: 1, max: 70 }), fc.constantFrom(0, 1, 2, 3, 7)];
  const property = fc.property(...sizes, (seed, rows, classes) => {
    const train = mixedExamples(seed, rows, classes);
    const { model, settings } = fit(train);
    fit(mixedExamples(seed + 1, 90, 9));
    expect(fit(train, settings).model).toEqual(model);
    const together = predictBoosting(model, train.x);
    const last = matrixOf(
      train.x.columns.map((column) => column.slice(-1)),
      train.x.levels,
    );
    expect(together.every(Number.isFinite)).toBe(true);
    expect(predictBoosting(model, last)).toEqual(together.slice(-Math.max(1, classes)));
    expect(predictBoosting(model, matrixOf(train.x.columns, train.x.levels, 0))).toHaveLength(0);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([0, 2, 5])('stops at the best round that it looked at, or at a deadline: %i classes', (classes) => {
  const [train, validation] = [1, 2].map((seed) => mixedExamples(seed, 150, classes));
  const given = { rounds: 500, learning_rate: 0.2, patience: 20 };
  const { model, settings } = fit(train, given, { validation });
  const lossAt = (rounds) =>
    (classes ? logLoss : rmse)(validation.y.values, predict(train, { ...given, rounds }, validation.x), classes);
  const losses = listOf((settings.rounds + 19) / 5, (i) => lossAt(5 * i + 1));
  expect(5 * losses.indexOf(Math.min(...losses)) + 1).toBe(settings.rounds);
  expect(fit(train, settings).model).toEqual(model);
  expect(fit(train, given, { deadline: new Deadline(0, () => 1) })).toEqual(fit(train, { ...given, rounds: 1 }));
});

test('one tree a round tells 100 classes apart, and gives an absent class nothing', () => {
  const y = listOf(600, (row) => 1 + (row % 100));
  const train = examplesOf([y.map((label) => label % 10), y.map((label) => Math.floor(label / 10))], y, 101);
  const { model } = fit(train, { rounds: 40, column_share: 1, l2: 0.01 });
  const predictions = predictBoosting(model, train.x);
  expect(model.symmetric).toHaveLength(40);
  expect(accuracy(train.y.values, predictions, 101)).toBe(1);
  expect(predictions[0]).toBe(0);
});

test.each([
  ['no columns', []],
  ['constant columns', [new Array(40).fill(7), new Uint8Array(40)]],
  ['a column that is all missing', [new Array(40).fill(NaN)]],
])('predicts the mean from %s', (_, columns) => {
  const y = listOf(40, (row) => row % 4);
  expectClose(predict(examplesOf(columns, y)), new Array(40).fill(1.5));
  expectClose(predict(examplesOf(columns, y, 4)), new Array(160).fill(0.25), 1e-6);
});

test.each([1e-200, 1e200])('is the same in units of %d, and stays finite beside such an outlier', (unit) => {
  const { x, y } = mixedExamples(1, 80, 0);
  const inUnits = predict({ x, y: { ...y, values: y.values.map((value) => value * unit) } }, { rounds: 2 });
  expectClose(
    inUnits.map((value) => value / unit),
    predict({ x, y }, { rounds: 2 }),
    1e-5,
  );
  y.values[3] = unit;
  x.columns[0][5] = -unit;
  expect(predict({ x, y }).every(Number.isFinite)).toBe(true);
});

test.each([0, 2, 3])('sides with the heavy rows, however light the rest: %i classes', (classes) => {
  const y = listOf(120, (row) => (row % 4 === 1 ? 1 : classes === 3 ? row % 4 && 2 : 0));
  const train = examplesOf([listOf(120, (row) => row % 3)], y, classes);
  train.y.weights = Float64Array.from(y, (label) => (label === 1 ? 4 : 1e-30));
  expect(predict(train, { l2: 0 })[classes ? 1 : 0]).toBeCloseTo(1, 3);
});

test.each([0, 3])(
  'rare flags, read from lists of their rows, get the questions of a full search: %i classes',
  (classes) => {
    const random = new Random(1);
    const flags = listOf(20, () => listOf(3000, () => +(random.next() < 0.08)));
    const other = listOf(3000, () => random.int(4));
    const signal = other.map((value, row) => flags.reduce((sum, flag, c) => sum + flag[row] / (1 + c), value / 9));
    const y = signal.map((value) => (classes ? Math.min(2, Math.floor(3 * value)) : value));
    // Flags that are mostly 1 are searched like any column, and part the rows in the same way.
    const [listed, searched] = [flags, flags.map((flag) => flag.map((value) => 1 - value))].map((columns) => {
      const train = examplesOf([...columns, other], y, classes);
      const { model } = fit(train, { rounds: 5, max_leaves: 16, row_share: 0.6, column_share: 0.7 });
      const asked = model.symmetric.flatMap(({ column }) => [...column]);
      return { asked, rare: rareFlagsOf(binTable(train.x)).rows.length, predictions: predictBoosting(model, train.x) };
    });
    expect([listed.rare, searched.rare]).toEqual([flags.flat().filter(Boolean).length, 0]);
    expect(listed.asked).toEqual(searched.asked);
    expectClose(listed.predictions, searched.predictions, 1e-6);
  },
);
