import { type Algebra, addressOf, type Block, part } from '../distances/blocks.ts';

/** Matérn covariances of orders 1/2, 3/2, 5/2 and 9/2 are these polynomials in the distance r, times exp(-r). */
export const MATERN = [
  [1, 0, 0, 0, 0],
  [1, 1, 0, 0, 0],
  [1, 1, 1 / 3, 0, 0],
  [1, 1, 3 / 7, 2 / 21, 1 / 105],
];

/** The noise of rows that only fill a block up, which leaves them no say. */
export const SILENT = 1e30;

/** The size of the block that `setMixture` fills. */
export const TABLE = [1, 54] as const;

/** In the order of kernels/assembly/parts/matern.ts. */
const CONSTANTS = [
  ...[1, 1, 2, 6, 24, 120, 720, 5040, 40_320, 362_880, 3_628_800, 39_916_800].map((factorial) => 1 / factorial),
  1.5 * 2 ** 52,
  Math.LOG2E,
  Math.LN2,
  // Squared distances stop here, as products of smaller covariances would be subnormal and slow.
  60 ** 2,
  1e-5,
];

/** `mixture` has each order's share, and adds up to 1. */
export function setMixture(table: Block, mixture: ArrayLike<number>): void {
  const value = MATERN[0]!.map((_, k) => MATERN.reduce((sum, terms, order) => sum + mixture[order]! * terms[k]!, 0));
  const slope = value.map((own, k) => (k + 1) * (value[k + 1] ?? 0) - own);
  for (const [i, entry] of [...CONSTANTS, ...value, ...slope].entries()) table.values.fill(entry, 2 * i, 2 * i + 2);
}

/** The rows to compare with: their coordinates, their squared lengths in one row, and the covariance's table. */
export type Anchors = Record<'points' | 'lengths' | 'table', Block>;

export function measurePoints(algebra: Algebra, { points, lengths }: Anchors): void {
  for (let i = 0; i < points.rows; i++) lengths.values[i] = algebra.squaredLength(points, i);
}

/** The covariance of each row of `queries` with each of the first `count` points. */
export function covary(
  algebra: Algebra,
  out: Block,
  queries: Block,
  anchors: Anchors,
  count = anchors.points.rows,
): void {
  algebra.multiply(out, queries, part(anchors.points, 0, count));
  for (let i = 0; i < queries.rows; i++) {
    const [row, own] = [addressOf(out, i), algebra.squaredLength(queries, i)];
    algebra.run.covary(row, row, count, addressOf(anchors.lengths), own, addressOf(anchors.table));
  }
}

/** The lower triangle of the points' covariances, plus `noise` on the diagonal. `dots` may be `out`. */
export function covaryPoints(
  algebra: Algebra,
  out: Block,
  dots: Block,
  anchors: Anchors,
  noise: (row: number) => number,
): void {
  const { points, lengths, table } = anchors;
  algebra.multiplyLower(dots, points, points);
  for (let i = 0; i < points.rows; i++) {
    algebra.run.covary(
      addressOf(out, i),
      addressOf(dots, i),
      i,
      addressOf(lengths),
      lengths.values[i]!,
      addressOf(table),
    );
    out.values[i * out.stride + i] = 1 + noise(i);
  }
}
