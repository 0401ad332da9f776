import { moments } from '../../base/statistics.ts';
import type { Method } from './method.ts';
import { aicc, averageFits, isPositive, meanOf, recentPart, slopeOf } from './method.ts';
import { minimise } from './minimise.ts';
import { seasonOf, trustIn } from './seasons.ts';
import type { Smoothing } from './smooth.ts';
import { smooth } from './smooth.ts';

type Trend = 'none' | 'damped' | 'straight';
type Form = Pick<Smoothing, 'relative' | 'multiplies' | 'season'>;

/** The level and slope of a line through the first values, with the season taken out. */
function startOf(y: Float64Array, { multiplies, season }: Form) {
  const first = y.slice(0, Math.max(10, 2 * season.length));
  const plain = first.map((value, t) =>
    multiplies ? value / season[t % season.length]! : value - season[t % season.length]!,
  );
  const slope = slopeOf(plain);
  const mean = meanOf(plain);
  return { mean, level: mean - (slope * (plain.length + 1)) / 2, slope, spread: moments(plain).std };
}

function fit(y: Float64Array, form: Form, trend: Trend, horizon: number) {
  const start = startOf(y, form);
  const seasonal = form.season.length > 1;
  const model: Smoothing = { ...form, alpha: 0.5, beta: 0, gamma: 0, phi: 1, level: 0.5, trend: 0 };
  const scratch = new Float64Array(form.season.length);
  // The search is in the unit cube: alpha, the level, then those of gamma, beta, the trend and phi that the form has.
  const loss = (point: Float64Array) => {
    let next = 2;
    model.alpha = 0.01 + 0.99 * point[0]!;
    model.level = (trend === 'none' ? start.mean : start.level) + 6 * start.spread * (point[1]! - 0.5);
    if (seasonal) model.gamma = (1 - model.alpha) * point[next++]! ** 2;
    if (trend !== 'none') {
      model.beta = 0.3 * model.alpha * point[next++]! ** 2;
      model.trend = start.slope + (start.spread + 2 * Math.abs(start.slope)) * (point[next++]! - 0.5);
    }
    if (trend === 'damped') model.phi = 0.8 + 0.18 * point[next]!;
    return smooth(y, model, scratch);
  };
  const from = [
    0.3,
    0.5,
    ...(seasonal ? [0.2] : []),
    ...(trend === 'none' ? [] : [0.3, 0.5]),
    ...(trend === 'damped' ? [0.8] : []),
  ];
  const criterion = aicc(loss(minimise(loss, from).point), from.length + form.season.length, y.length);
  const forecast = new Float64Array(horizon);
  smooth(y, model, scratch, forecast);
  return { form, criterion, forecast };
}

function formsOf(y: Float64Array, period: number): Form[] {
  const positive = isPositive(y);
  const plain = (positive ? [false, true] : [false]).map((relative) => ({
    relative,
    multiplies: false,
    season: Float64Array.of(0),
  }));
  if (period === 1) return plain;
  const seasonal = plain.map(({ relative }) => {
    const season = seasonOf(y, period, relative);
    const trust = season.ratio > 0 ? trustIn(season) : 1;
    return { relative, multiplies: relative, season: season.effects.map((effect) => +relative + trust * effect) };
  });
  return [...plain, ...seasonal];
}

/** A form that is this far behind without a trend does not catch up with one. */
const HOPELESS = 12;

/** Exponential smoothing: fits forms of error, trend and season by likelihood, and averages them by AICc. */
export const smoothing: Method = (history, horizon) => {
  const { y: recent, period } = recentPart(history);
  const unit = meanOf(recent.map(Math.abs)) || 1;
  const y = recent.map((value) => value / unit);
  const flat = formsOf(y, period).map((form) => fit(y, form, 'none', horizon));
  const best = Math.min(...flat.map(({ criterion }) => criterion));
  const hopeful = flat.filter(({ criterion }) => criterion < best + HOPELESS);
  const trended = hopeful.flatMap(({ form }) =>
    (['damped', 'straight'] as const).map((trend) => fit(y, form, trend, horizon)),
  );
  return averageFits([...flat, ...trended])?.map((value) => value * unit);
};
