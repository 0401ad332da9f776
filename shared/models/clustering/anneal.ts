import type { Random } from '../../random.ts';
import { assign } from './assign.ts';
import { clusterMeans, type Points, takePoints } from './points.ts';

/** So few rows per step that the centres shake. */
export const ROWS_PER_CENTRE = 8;
const HOT = 0.7;
const WARM = 0.4;
/** The last part of the steps, in which the rate falls from `WARM` to nothing. */
const COOLING = 0.15;

/**
 * Mini-batch k-means with a rate that stays high. The noise of small batches shakes the centres out of poor
 * arrangements, which on evenly spread data does more than many restarts, and at the cost of one.
 */
export function anneal(points: Points, start: Points, steps: number, random: Random): Points {
  const { rows: k, dims } = start;
  const centres = { ...start, values: start.values.slice() };
  const batch = new Int32Array(k * ROWS_PER_CENTRE);
  for (let step = 0; step < steps; step++) {
    const left = 1 - step / steps;
    const rate = left > COOLING ? WARM + ((HOT - WARM) * (left - COOLING)) / (1 - COOLING) : (WARM * left) / COOLING;
    for (let n = 0; n < batch.length; n++) batch[n] = random.int(points.rows);
    const taken = takePoints(points, batch);
    const { means, sizes } = clusterMeans(taken, assign(taken, centres), k);
    for (let c = 0; c < k; c++) {
      if (sizes[c] === 0) continue;
      for (let at = c * dims; at < (c + 1) * dims; at++) {
        centres.values[at]! += rate * (means.values[at]! - centres.values[at]!);
      }
    }
  }
  return centres;
}
