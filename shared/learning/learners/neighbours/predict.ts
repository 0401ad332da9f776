import { place, type Space } from '../distances/warp.ts';
import type { Predictor } from '../learner.ts';
import { search } from './search.ts';

export interface NeighboursModel extends Space {
  /** 0 for regression. */
  classes: number;
  /** Row-major: the training rows' places. */
  points: Float32Array;
  /** Each row's class, or its quantity as `centre + scale × value`. */
  values: Float32Array;
  weights: Float32Array;
  centre: number;
  scale: number;
  /** Each class's share of all rows, or the mean of `values`. */
  prior: Float64Array;
  k: number;
  power: number;
  shrink: number;
}

/** Added to distances, in a space of variance 1, so that a row's exact copy does not silence all others. */
const SOFTENING = 0.01;
const SLAB = 8192;

export const closeness = (distance: number, power: number) => (distance + SOFTENING) ** -power;

export const predictNeighbours: Predictor<NeighboursModel> = (model, x) => {
  const { classes, points, values, weights, prior, k, power, shrink, centre, scale } = model;
  const width = prior.length;
  const out = new Float64Array(x.rows * width);
  for (let from = 0; from < x.rows; from += SLAB) {
    const count = Math.min(SLAB, x.rows - from);
    const queries = new Float32Array(place(model, x.columns, from, from + count));
    search(points, values.length, queries, count, k, (query, { rows, distances }) => {
      const sums = out.subarray((from + query) * width, (from + query + 1) * width);
      let votes = 0;
      for (let i = 0; i < k; i++) {
        const row = rows[i]!;
        const vote = weights[row]! * closeness(distances[i]!, power);
        if (classes > 0) sums[values[row]!]! += vote;
        else sums[0]! += vote * values[row]!;
        votes += vote;
      }
      for (let c = 0; c < width; c++)
        sums[c] = centre + scale * (sums[c]! / votes + shrink * (prior[c]! - sums[c]! / votes));
    });
  }
  return out;
};
