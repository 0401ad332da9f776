import { moments } from '../../base/statistics.ts';
import type { Method } from './method.ts';
import { isPositive, recentPart, slopeOf, steps } from './method.ts';
import { minimise } from './minimise.ts';
import { seasonOf, trustIn } from './seasons.ts';

/** Simple exponential smoothing from `level`: the last level, and the sum of its squared errors. */
export function smoothLevel(y: Float64Array, alpha: number, start: number, drift = 0) {
  let [level, squares] = [start, 0];
  for (let t = 0; t < y.length; t++) {
    const error = y[t]! - level;
    squares += error * error;
    level += alpha * error + drift;
  }
  return { level, squares };
}

/** The Theta method is smoothing with a drift of half the series' slope (Hyndman and Billah, 2003). */
export function thetaForecast(y: Float64Array, alpha: number, start: number, horizon: number): Float64Array {
  const drift = slopeOf(y) / 2;
  const { level } = smoothLevel(y, alpha, start, drift);
  return steps(horizon, (ahead) => level + (ahead - 1) * drift);
}

function fitTheta(y: Float64Array, horizon: number): Float64Array {
  const drift = slopeOf(y) / 2;
  const { mean, std } = moments(y.subarray(0, 10));
  const settings = (point: Float64Array) => [0.1 + 0.9 * point[0]!, mean + 6 * std * (point[1]! - 0.5)] as const;
  const loss = (point: Float64Array) => y.length * Math.log(smoothLevel(y, ...settings(point), drift).squares);
  return thetaForecast(y, ...settings(minimise(loss, [0.4, 0.5]).point), horizon);
}

/** Theta on the series without its season, which is shrunk by how much of it may be noise. */
export const theta: Method = (history, horizon) => {
  const { y, period } = recentPart(history);
  if (period === 1) return fitTheta(y, horizon);
  const multiplies = isPositive(y);
  const season = seasonOf(y, period, multiplies);
  const effect = (t: number) => trustIn(season) * season.effects[t % period]!;
  const plain = y.map((value, t) => (multiplies ? value / (1 + effect(t)) : value - effect(t)));
  return fitTheta(plain, horizon).map((value, ahead) =>
    multiplies ? value * (1 + effect(y.length + ahead)) : value + effect(y.length + ahead),
  );
};
