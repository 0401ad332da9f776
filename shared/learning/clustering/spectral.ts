import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Random } from '../../base/random.ts';
import { dot } from '../../base/statistics.ts';
import type { Graph } from './graph.ts';
import { emptyPoints, type Points } from './points.ts';

/** The weight of a faint link from each row to all, against its own links. It keeps tiny islands from taking a cluster. */
const FAINT = 0.05;
const SPARE_VECTORS = 4;
const ROUNDS = 8;
const FILTER_DEGREE = 10;
/** The filter damps eigenvalues from -1 to this, and stretches those above. */
const DAMPED = 0.5;

/**
 * The leading eigenvectors of the graph's normalised adjacency matrix, by Chebyshev-filtered subspace iteration. Rows
 * of one dense region lie close together on them, whatever its shape.
 */
export function spectralVectors(graph: Graph, count: number, random: Random): Float64Array[] {
  const multiply = adjacencyOf(graph);
  let vectors: Float64Array[] = Array.from({ length: Math.min(graph.rows, count + SPARE_VECTORS) }, () =>
    new Float64Array(graph.rows).map(() => random.normal()),
  );
  for (let round = 0; round < ROUNDS; round++) vectors = orthonormal(vectors.map((one) => filtered(one, multiply)));
  const small = new Matrix(vectors.map(multiply).map((image) => vectors.map((one) => dot(one, image))));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(small, { assumeSymmetric: true });
  // Eigenvalues come in rising order.
  return vectors.slice(0, count).map((_, n) => {
    const sum = new Float64Array(graph.rows);
    for (const [v, one] of vectors.entries()) addTo(sum, one, eigenvectorMatrix.get(v, vectors.length - 1 - n));
    return sum;
  });
}

/** Each row on the first `k` vectors, at length 1 (Ng, Jordan and Weiss). k-means on these is spectral clustering. */
export function spectralPoints(vectors: readonly Float64Array[], k: number): Points {
  const used = vectors.slice(0, k);
  const points = emptyPoints(used[0]!.length, used.length);
  for (let i = 0; i < points.rows; i++) {
    const length = Math.hypot(...used.map((vector) => vector[i]!)) || 1;
    for (const [j, vector] of used.entries()) points.values[i * points.dims + j] = vector[i]! / length;
  }
  return points;
}

type Multiply = (vector: Float64Array) => Float64Array;

function adjacencyOf({ rows, degree, nearest }: Graph): Multiply {
  const totals = new Float64Array(rows).fill(degree * (0.5 + FAINT));
  for (const other of nearest) totals[other]! += 0.5;
  const scales = totals.map((total) => total ** -0.5);
  return (vector) => {
    const image = new Float64Array(rows);
    addTo(image, scales, (dot(vector, scales) * FAINT * degree) / rows);
    for (let i = 0; i < rows; i++) {
      for (let at = i * degree; at < (i + 1) * degree; at++) {
        const other = nearest[at]!;
        const weight = 0.5 * scales[i]! * scales[other]!;
        image[i]! += weight * vector[other]!;
        image[other]! += weight * vector[i]!;
      }
    }
    return image;
  };
}

function filtered(vector: Float64Array, multiply: Multiply): Float64Array {
  const [middle, half] = [(DAMPED - 1) / 2, (DAMPED + 1) / 2];
  let [before, current]: [Float64Array, Float64Array] = [new Float64Array(vector.length), vector];
  for (let n = 0; n < FILTER_DEGREE; n++) {
    const next = multiply(current);
    const gain = (n === 0 ? 1 : 2) / half;
    for (let i = 0; i < next.length; i++) next[i] = gain * (next[i]! - middle * current[i]!) - before[i]!;
    [before, current] = [current, next];
  }
  return current;
}

/** Gram-Schmidt, in place. */
function orthonormal(vectors: Float64Array[]): Float64Array[] {
  for (const [n, vector] of vectors.entries()) {
    for (const earlier of vectors.slice(0, n)) addTo(vector, earlier, -dot(vector, earlier));
    const length = Math.sqrt(dot(vector, vector)) || 1;
    for (let i = 0; i < vector.length; i++) vector[i]! /= length;
  }
  return vectors;
}

function addTo(sum: Float64Array, vector: Float64Array, weight: number): void {
  for (let i = 0; i < sum.length; i++) sum[i]! += weight * vector[i]!;
}
