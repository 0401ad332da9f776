import { dot, total } from '../../base/statistics.ts';
import { meanOf } from './method.ts';

/** The centred mean over one period. NaN for half a period at each end. */
export function movingMean(values: Float64Array, period: number): Float64Array {
  const width = Math.round(period);
  const half = width >> 1;
  const means = new Float64Array(values.length).fill(Number.NaN);
  let sum = total(values.subarray(0, 2 * half));
  for (let t = half; t + half < values.length; t++) {
    sum += values[t + half]!;
    means[t] = (width % 2 ? sum : sum - (values[t - half]! + values[t + half]!) / 2) / width;
    sum -= values[t - half]!;
  }
  return means;
}

/** Which part of a season a step falls in. */
export const slotOf = (step: number, period: number) => Math.floor(step % period) % Math.floor(period);

export interface Season {
  /** By slot: what it adds, or for a season that multiplies, the share that it adds. Their mean is 0. */
  effects: Float64Array;
  /** The variance between slots over that within them: about 1 where there is no season. */
  ratio: number;
}

/** The classical decomposition: each slot's mean difference from the moving mean. */
export function seasonOf(values: Float64Array, period: number, multiplies = false): Season {
  const trend = movingMean(values, period);
  const slots = Math.floor(period);
  const [sums, counts] = [new Float64Array(slots), new Float64Array(slots)];
  let [squares, points] = [0, 0];
  for (let t = 0; t < values.length; t++) {
    const difference = multiplies ? values[t]! / trend[t]! - 1 : values[t]! - trend[t]!;
    if (Number.isNaN(difference)) continue;
    const slot = slotOf(t, period);
    sums[slot]! += difference;
    counts[slot]!++;
    squares += difference * difference;
    points++;
  }
  const means = sums.map((sum, slot) => sum / (counts[slot] || 1));
  const centre = meanOf(means);
  const effects = means.map((mean) => mean - centre);
  const between = total(effects.map((effect, slot) => counts[slot]! * effect * effect)) / (slots - 1);
  const within = Math.max(0, squares - dot(means, sums)) / (points - slots);
  return { effects, ratio: points > slots ? between / within || 0 : 0 };
}

/** The share of a season that is likely to come again, as James and Stein would shrink it. */
export const trustIn = ({ ratio }: Season) => Math.max(0, 1 - 1 / ratio);

/** Whether a season stands out from noise, by about the 99th percentile of its ratio. */
export function standsOut({ ratio, effects: { length } }: Season, independent = length): boolean {
  return ratio > 1 + 5 / Math.sqrt(Math.max(1, independent - 1));
}
