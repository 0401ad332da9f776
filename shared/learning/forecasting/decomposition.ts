import { total } from '../../base/statistics.ts';
import { arima } from './arima.ts';
import type { Method } from './method.ts';
import { isPositive, meanOf, steps } from './method.ts';
import { movingMean, seasonOf, slotOf, trustIn } from './seasons.ts';
import { smoothing } from './smoothing.ts';

/** How many cycles back a cycle counts 1/e as much. */
const MEMORY = 8;
const MOST_CYCLES = 20;
const FEWEST_STEPS = 1500;
const MOST_STEPS = 60_000;

/** The moving mean, held level over the half periods at each end. */
function trendOf(values: Float64Array, period: number): Float64Array {
  const means = movingMean(values, period);
  const half = Math.round(period) >> 1;
  return means.fill(means[half]!, 0, half).fill(means[values.length - half - 1]!, values.length - half);
}

/** Each slot's effect as it stands at the end: recent cycles count most, and odd values such as holidays little. */
function recentEffects(differences: Float64Array, period: number): Float64Array {
  const slots = Math.floor(period);
  const { length } = differences;
  let effects = new Float64Array(slots);
  let usual = Infinity;
  for (let pass = 0; pass < 3; pass++) {
    const [sums, weights] = [new Float64Array(slots), new Float64Array(slots)];
    const fading = Math.exp(-1 / (MEMORY * period));
    for (let t = length - 1, recency = 1; t >= 0; t--, recency *= fading) {
      const slot = slotOf(t, period);
      const weight = recency / Math.max(1, Math.abs(differences[t]! - effects[slot]!) / usual);
      sums[slot]! += weight * differences[t]!;
      weights[slot]! += weight;
    }
    effects = sums.map((sum, slot) => sum / weights[slot]! || 0);
    usual = 2 * meanOf(differences.map((difference, t) => Math.abs(difference - effects[slotOf(t, period)]!))) || 1;
  }
  const centre = meanOf(effects);
  return effects.map((effect) => effect - centre);
}

/** Splits effects into a smooth shape and the detail around it, and keeps of each what comes again. */
function trustedEffects(differences: Float64Array, period: number): Float64Array {
  const effects = recentEffects(differences, period);
  const width = 2 * Math.floor(period / 24) + 1;
  const trust = (values: Float64Array) => trustIn(seasonOf(values, period));
  const whole = width === 1 ? trust(differences) : undefined;
  if (whole !== undefined) return effects.map((effect) => whole * effect);
  const around = Float64Array.from([...effects, ...effects, ...effects]);
  const shape = movingMean(around, width).subarray(effects.length, 2 * effects.length);
  const smooth = trendOf(differences, width);
  const [ofShape, ofDetail] = [trust(smooth), trust(differences.map((value, t) => value - smooth[t]!))];
  return shape.map((value, slot) => ofShape * value + ofDetail * (effects[slot]! - value));
}

/** Takes out one season after another, shortest first. Returns what is left, and what they add at any step. */
export function decompose(values: Float64Array, seasons: readonly number[]) {
  let rest = values;
  const parts = seasons.map((period) => {
    const trend = trendOf(rest, period);
    const effects = trustedEffects(
      rest.map((value, t) => value - trend[t]!),
      period,
    );
    rest = rest.map((value, t) => value - effects[slotOf(t, period)]!);
    return { period, effects };
  });
  return { rest, seasonal: (t: number) => total(parts.map(({ period, effects }) => effects[slotOf(t, period)]!)) };
}

/** Forecasts what is left once every season is taken out, and puts them back. It suits long seasons, and several. */
export const decomposition: Method = ({ values, seasons: all }, horizon) => {
  const seasons = all.filter((period) => values.length > 2 * period && 2 * period < MOST_STEPS);
  if (seasons.length === 0) return undefined;
  const y = values.subarray(-Math.round(Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, MOST_CYCLES * seasons.at(-1)!))));
  const logged = isPositive(y) && seasonOf(y, seasons[0]!, true).ratio > seasonOf(y, seasons[0]!).ratio;
  const { rest, seasonal } = decompose(logged ? y.map(Math.log) : y, seasons);
  const plain = { values: logged ? rest.map(Math.exp) : rest, seasons: [] };
  const forecasts = [smoothing, arima].flatMap((method) => method(plain, horizon) ?? []);
  if (forecasts.length === 0) return undefined;
  return steps(horizon, (ahead) => {
    const level = total(forecasts.map((forecast) => forecast[ahead - 1]!)) / forecasts.length;
    const season = seasonal(y.length + ahead - 1);
    return logged ? level * Math.exp(season) : level + season;
  });
};
