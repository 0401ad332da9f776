import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { moments } from '../../../../../shared/base/statistics.ts';
import { Deadline } from '../../../../../shared/learning/deadline.ts';
import { classCoding } from '../../../../../shared/learning/learners/classes.ts';
import { drawSample } from '../../../../../shared/learning/learners/distances/sample.ts';
import { condition, gaussianProcess } from '../../../../../shared/learning/learners/gaussian-process/fit.ts';
import { predictGaussianProcess } from '../../../../../shared/learning/learners/gaussian-process/predict.ts';
import { accuracy, logLoss } from '../../../../../shared/learning/metrics/classification.ts';
import { rmse } from '../../../../../shared/learning/metrics/regression.ts';
import { examplesOf, expectClose, fitAndPredict, listOf } from '../../../../support/examples.ts';
import kernels from '../fixtures/kernels.json' with { type: 'json' };
import table from '../fixtures/learners.json' with { type: 'json' };
import weighted from '../fixtures/weights.json' with { type: 'json' };

const TRAIN = table.train_rows;
const CELLS = { cell: 100, inducing: 32 };

function split(columns, classes) {
  const part = (from, to) =>
    examplesOf(
      columns.map((values) => values.slice(from, to)),
      table.targets[classes].slice(from, to),
      classes,
    );
  return [part(0, TRAIN), part(TRAIN, columns[0].length)];
}

/** `draw` gives a row's features and then its target. */
function generate(rows, seed, draw, classes = 0) {
  const random = new Random(seed);
  const drawn = listOf(rows, () => draw(random));
  const columns = drawn[0].map((_, c) => drawn.map((row) => row[c]));
  return examplesOf(columns.slice(0, -1), columns.at(-1), classes);
}

/** On new rows, as a share of the target's spread. */
function errorOn(draw, settings, rows = 400) {
  const { x, y } = generate(200, 2, draw);
  return (
    rmse(y.values, fitAndPredict('gaussian-process', generate(rows, 1, draw), settings, x)) / moments(y.values).std
  );
}

test('with a fixed covariance and weights, it predicts what scikit-learn does', () => {
  const [train, unseen] = split(kernels.columns, 0);
  train.y.weights = Float64Array.from(weighted.weights);
  const warps = kernels.columns.map((_, column) => ({ column, centre: 0, unit: 64, bends: [], weights: [64] }));
  const coding = classCoding(train.y);
  const sample = drawSample(train, coding, TRAIN, new Random(1));
  const model = condition(
    sample,
    { ...kernels.fixed, warps, mixing: new Float64Array() },
    { rows: TRAIN, cell: TRAIN },
  );
  expectClose(predictGaussianProcess({ ...coding, ...model }, unseen.x), kernels.fixed.predictions, 1e-5);
});

test.each(kernels.scores)(
  'it scores about as well as scikit-learn’s, whole or in cells: $classes classes',
  ({ classes, loss }) => {
    const [train, { x, y }] = split(table.columns.slice(0, 5), classes);
    for (const settings of [{}, CELLS]) {
      const predictions = fitAndPredict('gaussian-process', train, settings, x);
      expect(classes ? logLoss(y.values, predictions, classes) : rmse(y.values, predictions)).toBeLessThan(1.03 * loss);
    }
  },
);

test.each([{}, CELLS])(
  'a noiseless surface comes back to a hundredth, among idle and collinear columns: %o',
  (sizes) => {
    const draw = (random) => {
      const [a, b, ...idle] = listOf(7, () => random.next());
      return [a, b, 2 * a, a - b, ...idle, Math.sin(3 * a * b) + (b - 0.5) ** 2];
    };
    expect(errorOn(draw, { ...sizes, steps: 60 })).toBeLessThan(0.01);
  },
);

test.each([{}, CELLS])('rows that repeat without noise are given back: %o', (sizes) => {
  const draw = (random) => {
    const [a, b] = [random.int(4), random.int(3)];
    return [a, b, Math.sin(2 * a + b)];
  };
  expect(errorOn(draw, { ...sizes, steps: 60 })).toBeLessThan(1e-4);
});

test('a column that spans orders of magnitude is followed along its logarithm', () => {
  const draw = (random) => {
    const log = 2 * random.normal();
    return [Math.exp(log), Math.tanh(log / 2) + random.normal() / 20];
  };
  // The noise alone is 0.08 of the spread.
  expect(errorOn(draw, {})).toBeLessThan(0.11);
});

test('mixing finds a direction that no column has', () => {
  const draw = (random) => {
    const x = listOf(8, () => random.normal());
    return [...x, Math.sin(x.reduce((sum, value, j) => sum + (j % 2 ? value : -value), 0) / 2)];
  };
  expect(errorOn(draw, { steps: 80 })).toBeLessThan(errorOn(draw, { steps: 80, mix: false }) / 2);
});

test('a very wide table is cut down to columns that include those that matter', () => {
  const draw = (random) => {
    const x = listOf(300, () => random.normal());
    return [...x, x[150] + x[299] ** 2];
  };
  const { warps } = gaussianProcess.fit(generate(200, 1, draw), { steps: 1 }, { seed: 1 }).model;
  expect(warps).toHaveLength(96);
  expect(warps.map(({ column }) => column)).toEqual(expect.arrayContaining([150, 299]));
});

test.each([0, -3])('probabilities are near the true ones, with log-odds around %i', (level) => {
  const chance = (value) => 1 / (1 + Math.exp(-level - 2 * Math.sin(value)));
  const draw = (random) => {
    const value = 2 * random.normal();
    return [value, random.normal(), +(random.next() < chance(value))];
  };
  const { x } = generate(300, 2, draw, 2);
  const predictions = fitAndPredict('gaussian-process', generate(1500, 1, draw, 2), { cell: 300, steps: 20 }, x);
  expect(
    rmse(
      x.columns[0].map(chance),
      predictions.filter((_, i) => i % 2),
    ),
  ).toBeLessThan(0.05);
});

test('it tells 100 classes apart', () => {
  const draw = (random) => {
    const label = random.int(100);
    return [label % 10, Math.floor(label / 10), label];
  };
  const train = generate(500, 1, draw, 100);
  expect(accuracy(train.y.values, fitAndPredict('gaussian-process', train, { steps: 10 }), 100)).toBeGreaterThan(0.99);
});

const plane = (random) => {
  const [a, b] = [random.next(), random.next()];
  return [a, b, a + b];
};

test('past the deadline it takes one step and solves one cell, and says so', () => {
  const deadline = new Deadline(0, () => 1);
  const { model, settings } = gaussianProcess.fit(generate(400, 1, plane), CELLS, { seed: 1, deadline });
  expect(settings).toMatchObject({ steps: 1, rows: 100 });
  expect(model.points).toHaveLength(2 * 100);
  expect(deadline.cutShort).toBe(true);
});

test('it keeps no more rows than it is told to, and scores more than it takes at once', () => {
  const { model } = gaussianProcess.fit(generate(400, 1, plane), { rows: 50 }, { seed: 1 });
  expect(model.points).toHaveLength(2 * 50);
  const { x, y } = generate(9000, 2, plane);
  expect(rmse(y.values.subarray(8000), predictGaussianProcess(model, x).subarray(8000))).toBeLessThan(0.03);
});
