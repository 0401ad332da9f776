import type { Method } from './method.ts';
import { aicc, averageFits, isPositive, meanOf, recentPart } from './method.ts';
import { minimise } from './minimise.ts';
import { seasonOf, standsOut } from './seasons.ts';

/** ARIMA(p, d, 1)(0, D, D) with p up to 2, where D is 1 if `period` is over 1. */
export interface Arima {
  differenced: boolean;
  period: number;
  /** The mean of the series after differencing: a level, or a drift. */
  mean: number;
  ar: [number, number];
  ma: number;
  seasonalMa: number;
}

const lagged = (values: Float64Array, lag: number) => values.subarray(lag).map((value, t) => value - values[t]!);

function differences(y: Float64Array, { differenced, period }: Pick<Arima, 'differenced' | 'period'>): Float64Array {
  const plain = period > 1 ? lagged(y, period) : y;
  return differenced ? lagged(plain, 1) : plain;
}

/**
 * Fills `errors` with the one-step errors of the differences, those before the start being 0, and returns the sum of
 * the squares of the last `judged`. Past `known`, it writes forecasts into `w` instead.
 */
function filter(w: Float64Array, known: number, model: Arima, errors: Float64Array, judged: number): number {
  const { period, mean, ma, seasonalMa } = model;
  const [first, second] = model.ar;
  let [squares, last, before, error] = [0, 0, 0, 0];
  for (let t = 0; t < w.length; t++) {
    let fitted = first * last + second * before + ma * error;
    if (t >= period) fitted += seasonalMa * (errors[t - period]! + (t > period ? ma * errors[t - period - 1]! : 0));
    if (t >= known) w[t] = mean + fitted;
    before = last;
    last = w[t]! - mean;
    errors[t] = error = last - fitted;
    if (t >= known - judged) squares += error * error;
  }
  return squares;
}

export function arimaForecast(y: Float64Array, model: Arima, horizon: number): Float64Array {
  const past = differences(y, model);
  const w = new Float64Array(past.length + horizon);
  w.set(past);
  filter(w, past.length, model, new Float64Array(w.length), 0);
  const all = new Float64Array(y.length + horizon);
  all.set(y);
  const seasonAgo = (t: number) => (model.period > 1 ? all[t - model.period]! : 0);
  for (let t = y.length; t < all.length; t++)
    all[t] = w[past.length + t - y.length]! + seasonAgo(t) + (model.differenced ? all[t - 1]! - seasonAgo(t - 1) : 0);
  return all.slice(y.length);
}

/** By conditional least squares. Every form is judged on the same steps, so that their criteria compare. */
function fit(
  y: Float64Array,
  period: number,
  form: { differenced: boolean; lags: number; drifts: boolean },
  horizon: number,
) {
  const { differenced, lags, drifts } = form;
  const w = differences(y, { differenced, period });
  const judged = y.length - (period > 1 ? period : 0) - 2;
  const model: Arima = { differenced, period, mean: drifts ? meanOf(w) : 0, ar: [0, 0], ma: 0.5, seasonalMa: 0.5 };
  const errors = new Float64Array(w.length);
  const within = (share: number) => 1.96 * share - 0.98;
  const loss = (point: Float64Array) => {
    // Partial autocorrelations between −1 and 1 keep the model stationary.
    const [first, second] = [lags > 0 ? within(point[1]!) : 0, lags > 1 ? within(point[2]!) : 0];
    model.ar = [first * (1 - second), second];
    model.ma = within(point[0]!);
    model.seasonalMa = period > 1 ? -0.3 - 0.65 * point[lags + 1]! : 0;
    return judged * Math.log(filter(w, w.length, model, errors, judged) + 1e-18);
  };
  const from = [0.35, ...[differenced ? 0.5 : 0.85, 0.5].slice(0, lags), ...(period > 1 ? [0.6] : [])];
  const criterion = aicc(loss(minimise(loss, from).point), from.length + 1 + +drifts, judged);
  return { criterion, forecast: arimaForecast(y, model, horizon) };
}

const FEWEST = 12;

/** A few small ARIMA forms, averaged by AICc. A season is differenced away if it stands out. */
export const arima: Method = (history, horizon) => {
  const { y: recent, period: usual } = recentPart(history);
  if (recent.length < FEWEST) return undefined;
  const period = usual > 1 && recent.length >= usual + FEWEST && standsOut(seasonOf(recent, usual)) ? usual : 1;
  const logged =
    period > 1 && isPositive(recent) && seasonOf(recent, period, true).ratio > seasonOf(recent, period).ratio;
  const unit = meanOf(recent.map(Math.abs)) || 1;
  const y = recent.map((value) => (logged ? Math.log(value / unit) : value / unit));
  const forms = [
    { differenced: true, lags: 0, drifts: false },
    { differenced: true, lags: 1, drifts: false },
    { differenced: period === 1, lags: period === 1 ? 0 : 1, drifts: true },
    { differenced: false, lags: 2, drifts: true },
  ];
  const forecast = averageFits(forms.map((form) => fit(y, period, form, horizon)));
  return forecast?.map((value) => unit * (logged ? Math.exp(value) : value));
};
