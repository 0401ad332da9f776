import { measureBlocks } from '../../clustering/assign.ts';
import { clusterErrors, clusterMeans, type Points, squaredDistance } from '../../clustering/points.ts';

/** A row that is alone in its cluster scores 0, as in scikit-learn and Spark. */
function rowScore(own: number, other: number, size: number): number {
  return size < 2 || own === other ? 0 : (other - own) / Math.max(own, other);
}

/**
 * The mean silhouette under squared Euclidean distance, exact in O(rows × k): a row's mean squared distance to the
 * members of a cluster is its squared distance to their mean plus their variance. Null for fewer than two clusters.
 */
export function silhouette(
  points: Points,
  labels: Int32Array,
  k: number,
  spread = clusterSpread(points, labels, k),
): number | null {
  if (spread.sizes.filter((size) => size > 0).length < 2) return null;
  return silhouetteSum(points, labels, spread) / points.rows;
}

export function clusterSpread(points: Points, labels: Int32Array, k: number): Spread {
  const { means, sizes } = clusterMeans(points, labels, k);
  const variances = clusterErrors(points, labels, means).map((error, c) => (sizes[c] ? error / sizes[c] : Infinity));
  return { means, sizes, variances };
}

/** The WSSSE about any centres: that about the means, and what each centre's distance from its mean adds. */
export function errorAbout(centres: Points, { means, sizes, variances }: Spread): number {
  return sizes.reduce(
    (sum, size, c) => sum + (size && size * (variances[c]! + squaredDistance(means, c, centres, c))),
    0,
  );
}

/** Each cluster's mean, its rows, and their mean squared distance from it, which is infinite if there are none. */
export interface Spread {
  means: Points;
  sizes: number[];
  variances: number[];
}

/** The sum of these rows' silhouettes. They may be only some of the clusters' rows. */
export function silhouetteSum(points: Points, labels: Int32Array, { means, sizes, variances }: Spread): number {
  let total = 0;
  const counts = new Float64Array(sizes);
  measureBlocks(points, means, variances, ({ label: nearest, first, second }, from) => {
    const own = labels.subarray(from, from + nearest.length);
    for (let n = 0; n < own.length; n++) {
      if (nearest[n] === own[n]) continue;
      second[n] = first[n]!;
      first[n] = squaredDistance(points, from + n, means, own[n]!) + variances[own[n]!]!;
    }
    total += blockSum(own, first, second, counts);
  });
  return total;
}

/** `own` and `other` are each row's mean squared distances to its own cluster, itself included, and to the next. */
function blockSum(labels: Int32Array, own: Float64Array, other: Float64Array, sizes: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < labels.length; n++) {
    const size = sizes[labels[n]!]!;
    sum += rowScore((own[n]! * size) / (size - 1), other[n]!, size);
  }
  return sum;
}

/** Rousseeuw's silhouette, under plain Euclidean distance. It takes O(rows²), so give it a sample. */
export function classicalSilhouette(points: Points, labels: Int32Array, k: number): number | null {
  const sizes = new Array<number>(k).fill(0);
  for (const label of labels) sizes[label]!++;
  if (sizes.filter((size) => size > 0).length < 2) return null;
  // Row-major: each row's summed distance to the members of each cluster.
  const sums = new Float64Array(points.rows * k);
  for (let a = 0; a < points.rows; a++) {
    for (let b = 0; b < a; b++) {
      const apart = Math.sqrt(squaredDistance(points, a, points, b));
      sums[a * k + labels[b]!]! += apart;
      sums[b * k + labels[a]!]! += apart;
    }
  }
  let total = 0;
  for (const [i, label] of labels.entries()) {
    const others = sizes.map((size, c) => (c === label || size === 0 ? Infinity : sums[i * k + c]! / size));
    total += rowScore(sums[i * k + label]! / (sizes[label]! - 1), Math.min(...others), sizes[label]!);
  }
  return total / points.rows;
}
