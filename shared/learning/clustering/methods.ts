import type { Random } from '../../base/random.ts';
import type { Deadline } from '../deadline.ts';
import { assign } from './assign.ts';
import { fitBisecting } from './bisecting.ts';
import { fitKMeans, kMeansWork } from './kmeans.ts';
import type { Clustering } from './label.ts';
import { followSplits, renumber } from './label.ts';
import { clusterMeans, clusterSizes, type Points, takePoints } from './points.ts';

interface Method {
  fit(points: Points, k: number, random: Random, deadline?: Deadline): { clustering: Clustering; labels: Int32Array };
  /** In the units of `Learner.work`. */
  work(rows: number, dims: number, k: number): number;
}

export const METHODS = {
  kmeans: {
    fit(points, k, random, deadline) {
      const { centres, labels, tied } = fitKMeans(points, k, random, 1, deadline);
      const { order, numbers } = numberBySize(labels, centres.rows);
      const ordered = takePoints(centres, order);
      renumber(labels, numbers);
      // A row midway between two centres goes to the lower number, which may now be the other.
      for (const [i, label] of assign(takePoints(points, tied), ordered).entries()) labels[tied[i]!] = label;
      return { clustering: { centres: ordered }, labels };
    },
    work: kMeansWork,
  },
  bisecting: {
    fit(points, k, random, deadline) {
      const splits = fitBisecting(points, k, random, deadline);
      const leaves = followSplits(points, splits);
      const { order, numbers } = numberBySize(leaves, splits.length + 1);
      const { means } = clusterMeans(points, leaves, splits.length + 1);
      const clustering = { centres: takePoints(means, order), tree: { splits, numbers } };
      return { clustering, labels: renumber(leaves, numbers) };
    },
    work: (rows, dims, k) => k * kMeansWork(Math.ceil((rows * Math.log2(2 * k)) / k), dims, 2, 0.4),
  },
} satisfies Record<string, Method>;

/** Equal sizes go by their first row, so the numbers depend on the grouping and not on how it was found. */
export function numberBySize(labels: Int32Array, k: number) {
  const sizes = clusterSizes(labels, k);
  const used = [...sizes.keys()].filter((c) => sizes[c]! > 0);
  const order = used.sort((a, b) => sizes[b]! - sizes[a]! || labels.indexOf(a) - labels.indexOf(b));
  return { order, numbers: sizes.map((_, c) => order.indexOf(c)) };
}
