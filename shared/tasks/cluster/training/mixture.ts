import { type Clustering, labelByMixture, renumber, reordered } from '../../../learning/clustering/label.ts';
import { numberBySize } from '../../../learning/clustering/methods.ts';
import { type Covariance, likeliest } from '../../../learning/clustering/mixture/density.ts';
import { fitMixture } from '../../../learning/clustering/mixture/em.ts';
import { MAX_DIMS } from '../../../learning/clustering/mixture/fit-lens.ts';
import { throughLens } from '../../../learning/clustering/mixture/lens.ts';
import { clusterMeans, samplePoints } from '../../../learning/clustering/points.ts';
import type { Deadline } from '../../../learning/deadline.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { ClusterSpec } from '../recipe.ts';
import { type ClusterSetup, fittedRows, randomFor } from './setup.ts';
import { spreadOverSteps, viewOf } from './view.ts';

/** The mixture that a probe found, as the labels of the view's rows. */
export interface MixtureStart {
  covariance: Covariance;
  labels: Int32Array;
}

/** More rows would hardly move a mixture. */
const POOL_ROWS = 20_000;
const POOL_STEPS = 10;

export function mixtureWork(rows: number, dims: number, k: number): number {
  const seen = Math.min(dims, MAX_DIMS) + 4;
  return (rows + 2 * POOL_STEPS * Math.min(rows, POOL_ROWS)) * seen * (k * seen + dims);
}

/** Settles the mixture on more rows than the view's, and labels them all. */
export function finishMixture(
  analysis: Analysis<ClusterSpec>,
  setup: ClusterSetup,
  { covariance, labels: start }: MixtureStart,
  deadline?: Deadline,
): { clustering: Clustering; labels: Int32Array } {
  const { points } = fittedRows(analysis, setup);
  const { lens, floors, points: seen } = viewOf(analysis, setup);
  const settings = { covariance, floors, iterations: POOL_STEPS, deadline };
  let { mixture } = fitMixture(seen, start, settings);
  if (points.rows > seen.rows) {
    const random = randomFor(analysis, 'mixture pool');
    const pool = throughLens(lens, spreadOverSteps(samplePoints(points, POOL_ROWS, random), random));
    mixture = fitMixture(pool, likeliest(mixture, pool), settings).mixture;
  }
  const labels = labelByMixture({ ...mixture, lens }, points);
  const { order, numbers } = numberBySize(labels, mixture.components.length);
  const { means } = clusterMeans(points, labels, mixture.components.length);
  return {
    clustering: reordered({ centres: means, mixture: { ...mixture, lens } }, order),
    labels: renumber(labels, numbers),
  };
}
