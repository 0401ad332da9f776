import { extent, hasGaps } from '../../base/statistics.ts';
import { seasonOf, slotOf } from './seasons.ts';

/** One series on the steps of its table. */
export interface Series {
  /** The step of its first value, which is present, as is its last. */
  start: number;
  /** NaN where there is a gap. */
  values: Float64Array;
  /** Each column that is known in advance, from `start` to the end of the horizon. A category is its level's code. */
  known: Float64Array[];
}

/** What is forecast. */
export interface Panel {
  series: Series[];
  seasons: number[];
  horizon: number;
  /** Per known column: 0 for a quantity, or its number of levels. */
  knownLevels: number[];
}

/** Fills gaps by straight lines, and level after the last value. */
function bridged(values: Float64Array): Float64Array {
  const filled = values.slice();
  let last = -1;
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    const from = values[last] ?? values[t]!;
    for (let gap = last + 1; gap < t; gap++) filled[gap] = from + ((values[t]! - from) * (gap - last)) / (t - last);
    last = t;
  }
  return filled.fill(values[last] ?? 0, last + 1);
}

/** The first `length` values. Gaps are filled from those alone, so that a backtest learns nothing of what came later. */
export function pastOf(values: Float64Array, length: number, [period]: readonly number[]): Float64Array {
  const past = values.subarray(0, length);
  if (!hasGaps(past)) return past;
  let filled = bridged(past);
  const lowest = extent(past).min;
  // The second pass finds the season that the first one's straight lines had flattened.
  for (let pass = 0; period && length > 2 * period && pass < 2; pass++) {
    const { effects } = seasonOf(filled, period);
    const plain = bridged(past.map((value, t) => value - effects[slotOf(t, period)]!));
    filled = past.map((value, t) =>
      Number.isNaN(value) ? Math.max(lowest, plain[t]! + effects[slotOf(t, period)]!) : value,
    );
  }
  return filled;
}

/** The mean change over `lag` steps among the values that are present, which is MASE's unit. 0 if there is none. */
export function meanChange(values: Float64Array, lag: number): number {
  let [sum, pairs] = [0, 0];
  for (let t = lag; t < values.length; t++) {
    const change = Math.abs(values[t]! - values[t - lag]!);
    if (Number.isNaN(change)) continue;
    sum += change;
    pairs++;
  }
  return pairs > 0 ? sum / pairs : lag > 1 ? meanChange(values, 1) : 0;
}
