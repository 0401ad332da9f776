import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assign } from '../../../../shared/learning/clustering/assign.ts';
import { lloyd } from '../../../../shared/learning/clustering/lloyd.ts';
import {
  BLOCK_ROWS,
  clusterMeans,
  pointsOf,
  toArrays,
  totalError,
} from '../../../../shared/learning/clustering/points.ts';
import { times } from '../../tasks/cluster/shapes.ts';
import {
  AWKWARD_DATA,
  expectClose,
  forAll,
  meanOf,
  membersOf,
  plainAssign,
  plainWssse,
  scikit,
  smallRows,
  uniformRows,
} from './reference.ts';

function plainLloyd(rows, start, iterations) {
  let centres = start;
  for (let n = 0; n < iterations; n++) {
    const labels = plainAssign(rows, centres);
    centres = centres.map((_, c) => meanOf(membersOf(rows, labels, c)));
  }
  return { centres, labels: plainAssign(rows, centres) };
}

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
  [1000, 70, 3],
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

test('stops after the first move that saves less than it is asked to', () => {
  // The first move takes 1 to 6 for five rows, and saves 125. The second saves 3 × 1² + 3 × 3² = 30.
  const points = pointsOf([[0], [1], [2], [4], [11], [12]]);
  const centres = (minGain) => [...lloyd(points, pointsOf([[0], [1]]), { iterations: 9, minGain }).centres.values];
  expect([126, 125, 30].map(centres)).toEqual([
    [0, 6],
    [1, 9],
    [1.75, 11.5],
  ]);
});

test.each(AWKWARD_DATA)('ends on the nearest centres and their means with %s', (_, change) => {
  const rows = uniformRows(1501, 3).map(change);
  const { centres, labels } = lloyd(pointsOf(rows), pointsOf(rows.slice(1, 8)), { iterations: 300 });
  expect([...labels]).toEqual(plainAssign(rows, toArrays(centres)));
  const error = totalError(pointsOf(rows), labels, centres);
  expect(error / plainWssse(rows, [...labels])).toBeCloseTo(1, 6);
});

test('huge rows that pass through a cluster leave no trace in its mean', () => {
  // The two rows at ±1e30 first join the small ones, and leave once the other centres have moved out to them.
  const rows = [
    [1, 0],
    [2, 0],
    [6, 0],
    [1e30, 0],
    [-1e30, 0],
    [1.2e30, 0],
    [-1.2e30, 0],
  ];
  const { centres } = lloyd(
    pointsOf(rows),
    pointsOf([
      [0, 0],
      [2.2e30, 0],
      [-2.2e30, 0],
    ]),
    { iterations: 9 },
  );
  expect(toArrays(centres)[0]).toEqual([3, 0]);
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

test('a row midway between two centres is listed as tied, and one that is clearly nearer to one is not', () => {
  const points = pointsOf([[0], [1], [2], [0.5]]);
  expect(lloyd(points, pointsOf([[0], [2]]), { iterations: 0 }).tied).toEqual([1]);
});
