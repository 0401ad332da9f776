import { presentValues, total } from '../../base/statistics.ts';
import type { Method } from './method.ts';
import { meanOf, recentPart, steps } from './method.ts';
import { seasonOf, standsOut, trustIn } from './seasons.ts';
import { smoothLevel } from './theta.ts';

/** Syntetos and Boylan's bound: demand is intermittent once it comes less often than every 1.32 steps. */
export const ZERO_SHARE = 1 - 1 / 1.32;
const RATES = [0.02, 0.05, 0.1, 0.2, 0.3];
const MOST_LEVELS = 12;

/** Missing values do not count. */
export function isIntermittent(values: Float64Array): boolean {
  const present = presentValues(values);
  return (
    present.every((value) => value >= 0) && total(present.map((value) => +(value === 0))) > ZERO_SHARE * present.length
  );
}

/** The demand per step, from smoothing its sums over buckets of `size` steps that end with the series. */
function rateAt(y: Float64Array, size: number): number {
  const sums = new Float64Array(Math.floor(y.length / size));
  for (let t = y.length % size, at = 0; t < y.length; t++, at++) sums[Math.floor(at / size)]! += y[t]!;
  const fits = RATES.map((alpha) => smoothLevel(sums, alpha, meanOf(sums)));
  return fits.reduce((best, fit) => (fit.squares < best.squares ? fit : best)).level / size;
}

/** IMAPA (Petropoulos and Kourentzes, 2015): the mean of the rates at each bucket size up to the usual wait, by season. */
export const intermittent: Method = (history, horizon) => {
  const { y, period } = recentPart(history);
  if (!isIntermittent(y)) return undefined;
  const mean = meanOf(y);
  if (mean === 0) return new Float64Array(horizon);
  const season = period > 1 ? seasonOf(y, period) : undefined;
  const share = (t: number) => (season ? Math.max(0, 1 + (trustIn(season) * season.effects[t % period]!) / mean) : 1);
  const wait = Math.round(y.length / total(y.map((value) => +(value > 0))));
  // Whole seasons hold every slot once, so their sums have no season.
  const unit = season && standsOut(season) ? period : 1;
  const sizes = Math.min(MOST_LEVELS, Math.ceil(wait / unit));
  const rate = meanOf(steps(sizes, (size) => rateAt(y, Math.min(y.length, size * unit))));
  return steps(horizon, (ahead) => rate * share(y.length + ahead - 1));
};
