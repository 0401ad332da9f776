import { extent } from '../../../base/statistics.ts';
import type { Shape } from '../learner.ts';
import { startingWarps, weighted } from './curves.ts';
import type { Sample } from './sample.ts';
import { place, type Warp } from './warp.ts';

const BINS = 8;
/** Enough rows to judge a column by. */
const JUDGED = 2000;

/** A column may tell nothing alone and much beside others, so each has at least this share of the best's relevance. */
const FLOOR = 0.05;

/** The warps of the `most` columns that tell most about the target, each stretched by its relevance to a `power`. */
export function relevantWarps(sample: Sample, most: number, power: number): Warp[] {
  const rows = Math.min(sample.rows, JUDGED);
  const ranked = startingWarps(sample.columns)
    .map((warp) => {
      const values = place({ warps: [warp], mixing: new Float64Array() }, sample.columns, 0, rows);
      return { warp, relevance: explainedShare(binsOf(values), sample) };
    })
    .sort((a, b) => b.relevance - a.relevance)
    .slice(0, most);
  return ranked.map(({ warp, relevance }) => {
    const stretch = (FLOOR + (relevance > 0 ? relevance / ranked[0]!.relevance : 0)) ** power;
    return weighted(
      warp,
      warp.weights.map((weight) => weight * stretch),
    );
  });
}

/** Nanoseconds to draw a sample of `used` rows, find the relevant warps and place the rows by `dims` of them. */
export function spaceWork({ rows, features }: Pick<Shape, 'rows' | 'features'>, used: number, dims: number): number {
  const perColumn = 5e4 + 200 * Math.min(used, 500) + 100 * Math.min(used, JUDGED) + 40 * used;
  return 10 * rows + features * perColumn + 120 * used * dims;
}

/** Equal parts of the range, which the warp has already evened out. */
function binsOf(values: Float64Array): Uint8Array {
  const { min, max } = extent(values);
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < bins.length; row++)
    bins[row] = Math.min(BINS - 1, (BINS * (values[row]! - min)) / (max - min));
  return bins;
}

/** The share of the outputs' variance that lies between bins, less what chance would put there. */
function explainedShare(bins: Uint8Array, { outputs, weights }: Sample): number {
  const totals = new Float64Array(BINS);
  for (let row = 0; row < bins.length; row++) totals[bins[row]!]! += weights[row]!;
  let between = 0;
  let all = 0;
  for (const output of outputs) {
    const sums = new Float64Array(BINS);
    for (let row = 0; row < bins.length; row++) {
      sums[bins[row]!]! += weights[row]! * output[row]!;
      all += weights[row]! * output[row]! ** 2;
    }
    for (let bin = 0; bin < BINS; bin++) between += sums[bin]! ** 2 / (totals[bin]! || 1);
  }
  return between / (all || 1) - (totals.filter(Boolean).length - 1) / bins.length;
}
