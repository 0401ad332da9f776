import { totals } from '../../base/kernels/compiled.ts';
import { Kernel } from '../../base/kernels/load.ts';
import type { Random } from '../../base/random.ts';

/** Row-major: row `i` starts at `values[i * dims]`. Centres use the same layout. Centre the data before clustering. */
export interface Points {
  rows: number;
  dims: number;
  values: Float64Array;
}

/** Sums are made per block of at most this many rows and added in block order, which keeps rounding small. */
export const BLOCK_ROWS = 4096;
/** Half a megabyte, to stay in the processor's cache. */
const BLOCK_CELLS = 65_536;

/** How many rows go through a kernel at a time: a multiple of its 16-row tile. */
export function blockRows(dims: number): number {
  return 16 * Math.max(1, Math.floor(Math.min(BLOCK_ROWS, BLOCK_CELLS / dims) / 16));
}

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

/** Copies as many rows as fit, starting at `from`, and returns their number. */
export function copyBlock({ rows, dims, values }: Points, from: number, block: Float64Array): number {
  const count = Math.min(rows - from, blockRows(dims));
  block.set(values.subarray(from * dims, (from + count) * dims));
  return count;
}

/** Copies the first `count` rows of a list. */
export function copyRows({ dims, values }: Points, list: ArrayLike<number>, count: number, block: Float64Array): void {
  for (let n = 0, to = 0; n < count; n++, to += dims) {
    const from = list[n]! * dims;
    if (dims > 32) block.set(values.subarray(from, from + dims), to);
    else for (let j = 0; j < dims; j++) block[to + j] = values[from + j]!;
  }
}

export function toArrays(points: Points): number[][] {
  return Array.from({ length: points.rows }, (_, row) => Array.from(rowOf(points, row)));
}

export function takePoints(points: Points, rows: ArrayLike<number>): Points {
  const taken = emptyPoints(rows.length, points.dims);
  copyRows(points, rows, rows.length, taken.values);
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

/** Each row's product with each direction. */
export function alongDirections(points: Points, directions: Points): Points {
  const { rows, dims, values } = points;
  const result = emptyPoints(rows, directions.rows);
  for (let i = 0; i < rows; i++) {
    for (let c = 0; c < directions.rows; c++) {
      let sum = 0;
      for (let j = 0; j < dims; j++) sum += values[i * dims + j]! * directions.values[c * dims + j]!;
      result.values[i * directions.rows + c] = sum;
    }
  }
  return result;
}

const kernel = new Kernel<'addRows' | 'addErrors'>(totals);

/** Per cluster: the total of each column, and then the number of rows. */
export function clusterSums(points: Points, labels: Int32Array, k: number): Float64Array {
  const { dims } = points;
  const size = blockRows(dims);
  const all = new Float64Array(k * (dims + 1));
  const { run, rows, own, sums } = kernel.open({
    rows: [Float64Array, size * dims],
    own: [Int32Array, size],
    sums: [Float64Array, all.length],
  });
  for (let from = 0; from < points.rows; from += size) {
    const count = copyBlock(points, from, rows);
    own.set(labels.subarray(from, from + count));
    run.addRows(rows.byteOffset, count, dims, own.byteOffset, sums.fill(0).byteOffset);
    for (let at = 0; at < all.length; at++) all[at]! += sums[at]!;
  }
  return all;
}

export function clusterSizes(labels: Int32Array, k: number): number[] {
  const sizes = new Uint32Array(k);
  for (let i = 0; i < labels.length; i++) sizes[labels[i]!]!++;
  return [...sizes];
}

/** Each cluster's mean and size. An empty cluster's mean is the origin. */
export function clusterMeans(points: Points, labels: Int32Array, k: number): { means: Points; sizes: number[] } {
  return meansOf(clusterSums(points, labels, k), points.dims);
}

export function meansOf(sums: Float64Array, dims: number): { means: Points; sizes: number[] } {
  const k = sums.length / (dims + 1);
  const means = emptyPoints(k, dims);
  const sizes: number[] = [];
  for (let c = 0; c < k; c++) {
    sizes.push(sums[c * (dims + 1) + dims]!);
    for (let j = 0; j < dims; j++) means.values[c * dims + j] = sums[c * (dims + 1) + j]! / (sizes[c] || 1);
  }
  return { means, sizes };
}

/** Each cluster's sum of squared distances to its centre. */
export function clusterErrors(points: Points, labels: Int32Array, centres: Points): number[] {
  const { rows: k, dims } = centres;
  const size = blockRows(dims);
  const { run, rows, own, at, sums } = kernel.open({
    rows: [Float64Array, size * dims],
    own: [Int32Array, size],
    at: [Float64Array, k * dims],
    sums: [Float64Array, k],
  });
  at.set(centres.values);
  const errors = new Array<number>(k).fill(0);
  for (let from = 0; from < points.rows; from += size) {
    const count = copyBlock(points, from, rows);
    own.set(labels.subarray(from, from + count));
    run.addErrors(rows.byteOffset, count, dims, own.byteOffset, at.byteOffset, sums.fill(0).byteOffset);
    for (let c = 0; c < k; c++) errors[c]! += sums[c]!;
  }
  return errors;
}

/** WSSSE: the sum of squared distances from each row to the centre of its cluster. */
export function totalError(points: Points, labels: Int32Array, centres: Points): number {
  return clusterErrors(points, labels, centres).reduce((sum, error) => sum + error, 0);
}
