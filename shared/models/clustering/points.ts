import type { Random } from '../../random.ts';

/** Row-major: row `i` starts at `values[i * dims]`. Centres use the same layout. Centre the data before clustering. */
export interface Points {
  rows: number;
  dims: number;
  values: Float64Array;
}

/** Sums are made per block of this many rows and added in block order, so who computes a block never matters. */
export const BLOCK_ROWS = 4096;

export function emptyPoints(rows: number, dims: number): Points {
  return { rows, dims, values: new Float64Array(rows * dims) };
}

export function pointsOf(rows: readonly ArrayLike<number>[]): Points {
  const points = emptyPoints(rows.length, rows[0]?.length ?? 0);
  for (const [i, row] of rows.entries()) points.values.set(row, i * points.dims);
  return points;
}

/** A view, not a copy. */
export function rowOf({ values, dims }: Points, row: number): Float64Array {
  return values.subarray(row * dims, (row + 1) * dims);
}

export function toArrays(points: Points): number[][] {
  return Array.from({ length: points.rows }, (_, row) => Array.from(rowOf(points, row)));
}

export function takePoints({ values, dims }: Points, rows: ArrayLike<number>): Points {
  const taken = emptyPoints(rows.length, dims);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < dims; j++) taken.values[i * dims + j] = values[rows[i]! * dims + j]!;
  }
  return taken;
}

/** The points themselves if there are no more than `size`. */
export function samplePoints(points: Points, size: number, random: Random): Points {
  return points.rows <= size ? points : takePoints(points, random.sample(points.rows, size));
}

export function squaredDistance(a: Points, rowA: number, b: Points, rowB: number): number {
  const { dims } = a;
  let sum = 0;
  for (let j = 0; j < dims; j++) {
    const apart = a.values[rowA * dims + j]! - b.values[rowB * dims + j]!;
    sum += apart * apart;
  }
  return sum;
}

/** Each cluster's mean and size. An empty cluster's mean is the origin. */
export function clusterMeans(points: Points, labels: Int32Array, k: number): { means: Points; sizes: number[] } {
  const { rows, dims, values } = points;
  const means = emptyPoints(k, dims);
  const sizes = new Array<number>(k).fill(0);
  const block = new Float64Array(k * dims);
  for (let from = 0; from < rows; from += BLOCK_ROWS) {
    block.fill(0);
    for (let i = from, to = Math.min(rows, from + BLOCK_ROWS); i < to; i++) {
      const label = labels[i]!;
      sizes[label]!++;
      for (let j = 0; j < dims; j++) block[label * dims + j]! += values[i * dims + j]!;
    }
    for (let at = 0; at < block.length; at++) means.values[at]! += block[at]!;
  }
  for (let at = 0; at < block.length; at++) means.values[at]! /= sizes[Math.floor(at / dims)] || 1;
  return { means, sizes };
}

/** Each cluster's sum of squared distances to its centre. */
export function clusterErrors(points: Points, labels: Int32Array, centres: Points): number[] {
  const errors = new Array<number>(centres.rows).fill(0);
  const block = new Float64Array(centres.rows);
  for (let from = 0; from < points.rows; from += BLOCK_ROWS) {
    block.fill(0);
    for (let i = from, to = Math.min(points.rows, from + BLOCK_ROWS); i < to; i++) {
      block[labels[i]!]! += squaredDistance(points, i, centres, labels[i]!);
    }
    for (let c = 0; c < centres.rows; c++) errors[c]! += block[c]!;
  }
  return errors;
}

/** WSSSE: the sum of squared distances from each row to the centre of its cluster. */
export function totalError(points: Points, labels: Int32Array, centres: Points): number {
  return clusterErrors(points, labels, centres).reduce((sum, error) => sum + error, 0);
}
