import { total } from '../../base/statistics.ts';

/** One series up to the moment of forecasting, a value for each step. */
export interface History {
  /** Never missing. */
  values: Float64Array;
  /** The lengths of its seasons in steps, shortest first. A year need not be a whole number of them. */
  seasons: readonly number[];
}

/** Forecasts one series from its own past. Undefined where it does not suit the series. */
export type Method = (history: History, horizon: number) => Float64Array | undefined;

/** A longer season has too many states to fit one by one, so it is left to the decomposition. */
const LONGEST_FITTED = 24;
/** Older steps no longer move a fit, and only cost time. */
const REMEMBERED = 600;

/** The recent values, and the season that can be fitted to them: 1 if there is none. */
export function recentPart({ values, seasons: [first = 1] }: History): { y: Float64Array; period: number } {
  const fits = first <= LONGEST_FITTED && Number.isInteger(first) && values.length >= 2 * first;
  return { y: values.subarray(-REMEMBERED), period: fits ? first : 1 };
}

export const steps = (horizon: number, at: (ahead: number) => number) =>
  Float64Array.from({ length: horizon }, (_, index) => at(index + 1));

export const isPositive = (values: Float64Array) => values.every((value) => value > 0);

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < values.length; t++) sum += values[t]!;
  return sum / values.length;
}

/** The small-sample form of Akaike's criterion, from −2 log likelihood. */
export function aicc(deviance: number, parameters: number, points: number): number {
  return points > parameters + 1 ? deviance + (2 * parameters * points) / (points - parameters - 1) : Infinity;
}

/** Averages fits by their criteria. Half of Akaike's own exponent, as a near miss forecasts about as well as the best. */
export function averageFits(fits: readonly { criterion: number; forecast: Float64Array }[]): Float64Array | undefined {
  const sound = fits.filter(({ criterion, forecast }) => Number.isFinite(criterion) && forecast.every(Number.isFinite));
  const best = Math.min(...sound.map(({ criterion }) => criterion));
  const weights = sound.map(({ criterion }) => Math.exp((best - criterion) / 4));
  const sum = total(weights);
  return sound[0]?.forecast.map((_, step) => total(sound.map((fit, i) => weights[i]! * fit.forecast[step]!)) / sum);
}

/** Of the least-squares line, per step. */
export function slopeOf(values: Float64Array): number {
  const { length } = values;
  const mean = meanOf(values);
  let sum = 0;
  for (let t = 0; t < length; t++) sum += (t - (length - 1) / 2) * (values[t]! - mean);
  return length > 1 ? (12 * sum) / (length * (length * length - 1)) : 0;
}
