import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { neighbours } from '../../../../shared/learning/learners/neighbours/fit.ts';
import { predictNeighbours } from '../../../../shared/learning/learners/neighbours/predict.ts';
import { search } from '../../../../shared/learning/learners/neighbours/search.ts';
import { rmse } from '../../../../shared/learning/metrics/regression.ts';
import { examplesOf, expectClose, fitAndPredict, listOf, matrixOf } from '../../../support/examples.ts';
import kernels from './fixtures/kernels.json' with { type: 'json' };
import table from './fixtures/learners.json' with { type: 'json' };

test('the search finds what sorting all distances does, with ties in the rows’ order', () => {
  const count = fc.integer({ min: 1, max: 40 });
  const property = fc.property(count, count, count, fc.nat(6), (stored, asked, most, dims) => {
    const random = new Random(stored);
    const [points, queries] = [stored, asked].map((rows) => listOf(rows, () => listOf(dims, () => random.int(4))));
    const k = Math.min(most, stored);
    const found = [];
    search(
      Float32Array.from(points.flat()),
      stored,
      Float32Array.from(queries.flat()),
      asked,
      k,
      (query, { rows, distances }) => {
        found[query] = Array.from(rows, (row, i) => [row, distances[i]]);
      },
    );
    const apart = (a, b) => Math.sqrt(a.reduce((sum, value, j) => sum + (value - b[j]) ** 2, 0));
    const sorted = (query) => points.map((point, row) => [row, apart(point, query)]).sort((a, b) => a[1] - b[1]);
    expect(found).toEqual(queries.map((query) => sorted(query).slice(0, k)));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each(kernels.votes)(
  'in a fixed space, it votes as scikit-learn does: $classes classes',
  ({ classes, predictions }) => {
    const rows = table.train_rows;
    const model = {
      ...{ classes, k: 8, power: 2, shrink: 0, centre: 0, scale: 1, mixing: new Float64Array() },
      warps: kernels.columns.map((_, column) => ({ column, centre: 0, unit: 64, bends: [], weights: [64] })),
      points: Float32Array.from(listOf(rows, (row) => kernels.columns.map((values) => values[row])).flat()),
      values: Float32Array.from(table.targets[classes].slice(0, rows)),
      weights: new Float32Array(rows).fill(1),
      prior: new Float64Array(classes || 1),
    };
    expectClose(
      predictNeighbours(model, matrixOf(kernels.columns.map((values) => values.slice(rows)))),
      predictions,
      1e-6,
    );
  },
);

test('the vote narrows on a clean target, and widens on a noisy one', () => {
  const random = new Random(1);
  const [x, unseen] = listOf(2, () => listOf(500, () => random.next()));
  const curve = (value) => Math.sin(9 * value);
  const error = (noise, settings) => {
    const train = examplesOf(
      [x],
      x.map((value) => curve(value) + noise * random.normal()),
    );
    return rmse(Float64Array.from(unseen, curve), fitAndPredict('neighbours', train, settings, matrixOf([unseen])));
  };
  expect(error(0, {})).toBeLessThan(error(0, { k: 16, power: 0 }) / 2);
  expect(error(2, {})).toBeLessThan(error(2, { k: 4, power: 0 }) / 2);
});

test('idle columns hardly count, whatever their scale', () => {
  const random = new Random(1);
  const [train, unseen] = listOf(2, () => {
    const signal = listOf(500, () => random.normal());
    return examplesOf([signal, ...listOf(8, () => listOf(500, () => 1000 * random.normal()))], signal);
  });
  // The target's spread is 1.
  expect(rmse(unseen.y.values, fitAndPredict('neighbours', train, {}, unseen.x))).toBeLessThan(0.25);
});

test('it keeps no more rows than it is told to, and a class that no neighbour has keeps its share of `shrink`', () => {
  const x = listOf(100, (row) => row);
  const { model } = neighbours.fit(
    examplesOf(
      [x],
      x.map((row) => +(row >= 75)),
      2,
    ),
    { rows: 40, k: 3, shrink: 0.2 },
    { seed: 1 },
  );
  expect(model.points).toHaveLength(40);
  expectClose(predictNeighbours(model, matrixOf([[0]])), [0.95, 0.05]);
});
