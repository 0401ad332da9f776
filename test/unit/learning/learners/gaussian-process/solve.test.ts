import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { range } from '../../../../../shared/learning/learners/distances/blocks.ts';
import { cellOf } from '../../../../../shared/learning/learners/gaussian-process/cells.ts';
import { divide } from '../../../../../shared/learning/learners/gaussian-process/divide.ts';
import { Solver } from '../../../../../shared/learning/learners/gaussian-process/solve.ts';
import { expectClose, listOf } from '../../../../support/examples.ts';
import { plainCovariance, plainCovariances } from './plain.ts';

const ROWS = 45;
const random = new Random(1);
const places = listOf(ROWS + 3, () => listOf(2, () => Math.fround(random.normal())));
const outputs = listOf(2, () => Float64Array.from(listOf(ROWS, () => random.normal())));
const noise = Float64Array.from(listOf(ROWS, () => 0.05 + random.next() / 10));
const mixture = [0.4, 0.3, 0.2, 0.1];
const problem = { points: Float32Array.from(places.slice(0, ROWS).flat()), dims: 2, outputs, noise, mixture };

/** Places within `cell` covary in full, and any others only through the inducing points. */
function plainPrediction(query, rows, cell, inducing) {
  const anchors = places.slice(0, inducing);
  const cross = inducing && plainCovariances(places, anchors, mixture);
  const through = inducing && cross.mmul(inverse(plainCovariances(anchors, anchors, mixture))).mmul(cross.transpose());
  const inside = (row) => row === query || cell.includes(row);
  const entry = (a, b) =>
    a === b || (inside(a) && inside(b))
      ? plainCovariance(places[a], places[b], mixture)
      : inducing && through.get(a, b);
  const covariances = new Matrix(rows.map((a) => rows.map((b) => entry(a, b) + (a === b ? noise[a] : 0))));
  const targets = new Matrix(rows.map((row) => outputs.map((output) => output[row])));
  return Matrix.rowVector(rows.map((row) => entry(query, row)))
    .mmul(inverse(covariances))
    .mmul(targets)
    .to1DArray();
}

test.each([
  { size: ROWS, inducing: 0 },
  { size: 18, inducing: 0 },
  { size: 18, inducing: 7 },
  { size: 20, inducing: 24 },
])('predictions and rows left out equal the plain formula’s: $size rows, $inducing inducing', ({ size, inducing }) => {
  const all = [...range(0, ROWS)];
  const solver = new Solver(problem, size, inducing, 5);
  for (const seed of [1, 2]) {
    const cell = new Random(seed).shuffle([...all]).slice(0, size);
    const { coefficients, leftOut } = solver.solve(Uint32Array.from(cell), 5);
    const members = [...range(0, inducing), ...cell].map((row) => places[row]);
    const found = plainCovariances(places.slice(ROWS), members, mixture).mmul(
      Matrix.from1DArray(2, members.length, [...coefficients]).transpose(),
    );
    expectClose(found.to1DArray(), listOf(3, (i) => plainPrediction(ROWS + i, all, cell, inducing)).flat(), 1e-6);
    const without = (row) =>
      plainPrediction(
        row,
        all.filter((other) => other !== row),
        cell,
        inducing,
      );
    expectClose(leftOut, cell.slice(-5).flatMap(without), 1e-6);
  }
});

test('a cell holds the rows that are sent to it, and the nearest on both sides', () => {
  const line = new Random(1).shuffle(Float32Array.from(range(0, 90)));
  const { cuts, cells } = divide(line, 90, 3, 39);
  for (const row of line.keys()) expect(cells[cellOf(cuts, line, row)].slice(-30)).toContain(row);
  const spans = cells
    .map((rows) => Array.from(rows, (row) => line[row]))
    .map((at) => [Math.min(...at), Math.max(...at)]);
  expect(spans).toEqual([
    [0, 38],
    [26, 64],
    [51, 89],
  ]);
});
