import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assign, emptyNearest, findNearest } from '../../../../shared/models/clustering/assign.ts';
import { lloyd } from '../../../../shared/models/clustering/lloyd.ts';
import {
  BLOCK_ROWS,
  clusterMeans,
  pointsOf,
  toArrays,
  totalError,
} from '../../../../shared/models/clustering/points.ts';
import { Random } from '../../../../shared/random.ts';
import { times } from '../../analyses/cluster/shapes.ts';
import {
  expectClose,
  forAll,
  meanOf,
  membersOf,
  plainAssign,
  plainWssse,
  scikit,
  smallRows,
  squared,
} from './reference.ts';

function plainLloyd(rows, start, iterations) {
  let centres = start;
  for (let n = 0; n < iterations; n++) {
    const labels = plainAssign(rows, centres);
    centres = centres.map((_, c) => meanOf(membersOf(rows, labels, c)));
  }
  return { centres, labels: plainAssign(rows, centres) };
}

const uniformRows = (rows, dims, random = new Random(rows)) => times(rows, () => times(dims, () => random.next()));

test.each(scikit.lloyd)('matches scikit-learn from the same start, with at most $iterations iterations', (expected) => {
  const points = pointsOf(scikit.rows);
  const { centres, labels } = lloyd(points, pointsOf(scikit.rows.slice(7, 14)), { iterations: expected.iterations });
  expect([...labels]).toEqual(expected.labels);
  expectClose(centres.values, expected.centres);
  expect(totalError(points, labels, centres)).toBeCloseTo(expected.wssse, 7);
});

test.each([
  [7, 1, 2],
  [BLOCK_ROWS - 1, 3, 5],
  [BLOCK_ROWS + 1, 7, 3],
  [2 * BLOCK_ROWS + 2, 2, 9],
  [61, 680, 4],
])('matches the plain version on %i rows of %i columns with k = %i, pruned or not', (size, dims, k) => {
  const rows = uniformRows(size, dims);
  const points = pointsOf(rows);
  const expected = plainLloyd(rows, rows.slice(0, k), 8);
  for (const prune of [true, false]) {
    const { centres, labels } = lloyd(points, pointsOf(rows.slice(0, k)), { iterations: 8, prune });
    expect([...labels]).toEqual(expected.labels);
    expectClose(centres.values, expected.centres);
    const { means } = clusterMeans(points, labels, k);
    expect(totalError(points, labels, means)).toBeCloseTo(plainWssse(rows, expected.labels), 7);
  }
});

test('finds the two nearest centres of the listed rows, with ties going to the first', () => {
  forAll(smallRows, fc.integer({ min: 1, max: 6 }), (rows, k) => {
    const centres = rows.slice(-k);
    const list = Int32Array.from(rows.keys()).filter((row) => row % 3 !== 1);
    const out = emptyNearest(list.length);
    findNearest(pointsOf(rows), list, list.length, pointsOf(centres), out);
    const listed = Array.from(list, (row) => rows[row]);
    const sorted = listed.map((row) => centres.map((centre) => squared(row, centre)).sort((a, b) => a - b));
    expect([...out.label]).toEqual(plainAssign(listed, centres));
    expect([...out.first]).toEqual(sorted.map(([first]) => first));
    expect([...out.second]).toEqual(sorted.map(([, second]) => second ?? Infinity));
  });
});

test('leaves every row with its nearest centre, whenever it stops', () => {
  forAll(smallRows, fc.nat(6), fc.constantFrom(1, 1.5), (rows, iterations, stride) => {
    const { centres, labels } = lloyd(pointsOf(rows), pointsOf(rows.slice(0, 4)), { iterations, stride });
    expect([...labels]).toEqual(plainAssign(rows, toArrays(centres)));
  });
});

test('ends with the centres on their means after long strides', () => {
  const rows = uniformRows(500, 2);
  const { centres, labels } = lloyd(pointsOf(rows), pointsOf(rows.slice(0, 6)), { iterations: 300, stride: 1.5 });
  expectClose(
    centres.values,
    times(6, (c) => meanOf(membersOf(rows, labels, c))),
  );
});

test('gives empty clusters the rows that are worst served', () => {
  const points = pointsOf([[0], [1], [2], [50], [50], [90]]);
  const { centres } = lloyd(points, pointsOf([[0], [1000], [2000]]), { iterations: 20 });
  expect([...centres.values].sort((a, b) => a - b)).toEqual([1, 50, 90]);
});

test('tells near rows apart at an offset of 1e9', () => {
  const shift = (rows) => pointsOf(rows.map((row) => row.map((value) => value + 1e9)));
  const { centres, labels } = scikit.lloyd[1];
  expect([...assign(shift(scikit.rows), shift(centres))]).toEqual(labels);
  expect([...lloyd(shift(scikit.rows), shift(scikit.rows.slice(7, 14)), { iterations: 300 }).labels]).toEqual(labels);
});
