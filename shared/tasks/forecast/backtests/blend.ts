import { total } from '../../../base/statistics.ts';
import type { ModelName } from '../../../learning/forecasting/names.ts';
import type { Setup } from './trials.ts';
import type { Window } from './windows.ts';
import { apart, errorOf, evidenceIn } from './windows.ts';

/** What each model counts for before any backtest. */
const PRIOR: Record<ModelName, number> = {
  'seasonal-naive': 0.15,
  smoothing: 1,
  theta: 1,
  arima: 1,
  decomposition: 1,
  intermittent: 3,
  boosting: 1,
};
const MOST_WINDOWS = 600;
/** With this much evidence, the weights that did best count as much as those that go by each model's own error. */
const EVEN_EVIDENCE = 60;
/** No window counts for more than this many of its series' usual changes. */
const WORST = 10;

/** The weighted mean of the models that gave a forecast, or else the naive one. */
export function blend({ forecasts, naive, floor }: Window, weights: readonly number[]): Float64Array {
  const sum = forecasts.reduce((sofar, forecast, model) => sofar + (forecast ? weights[model]! : 0), 0);
  if (sum === 0) return naive[0];
  const blended = new Float64Array(naive[0].length);
  for (const [model, forecast] of forecasts.entries())
    for (let step = 0; forecast && step < blended.length; step++)
      blended[step]! += (weights[model]! / sum) * forecast[step]!;
  for (let step = 0; step < blended.length; step++) blended[step] = Math.max(floor, blended[step]!);
  return blended;
}

/** Absolute errors would teach mostly zero demand to be forecast as none at all, so it is judged by squares. */
export const lossIn = (window: Window, forecast: Float64Array) =>
  Math.min(WORST, errorOf(window, forecast, window.sparse ? 2 : 1) / Math.max(window.scale, window.spread));

const scaled = (weights: number[]) => weights.map((weight) => weight / (total(weights) || 1));

/** Scales one weight at a time, for as long as that helps. */
function bestWeights(windows: readonly Window[], start: number[]): number[] {
  const lossWith = (weights: number[]) => total(windows.map((window) => lossIn(window, blend(window, weights))));
  let [best, least] = [start, lossWith(start)];
  for (const factor of [3, 3, 2, 1.5])
    for (const model of start.keys())
      for (const change of [factor, 1 / factor]) {
        const tried = best.with(model, best[model]! * change);
        const loss = lossWith(tried);
        if (loss >= least) continue;
        [best, least] = [tried, loss];
        break;
      }
  return scaled(best);
}

/** Each model's weight. Equal ones are hard to beat, so they give way only as the evidence grows. */
export function weigh(setup: Setup, all: readonly Window[]): number[] {
  const prior = setup.models.map((name) => PRIOR[name]);
  const stride = all.length / MOST_WINDOWS;
  const windows = stride > 1 ? Array.from({ length: MOST_WINDOWS }, (_, i) => all[Math.floor(i * stride)]!) : all;
  const evidence = evidenceIn(setup, all);
  // A model is compared with the plain blend on the windows in which it took part.
  const plain = windows.map((window) => lossIn(window, blend(window, prior)));
  const ratios = prior.map((_, model) => {
    let [own, theirs] = [1e-9, 1e-9];
    for (const [at, window] of windows.entries()) {
      if (!window.forecasts[model]) continue;
      own += lossIn(window, window.forecasts[model]);
      theirs += plain[at]!;
    }
    return own / theirs;
  });
  const sharpness = Math.min(8, 1.5 * Math.sqrt(evidence));
  const byError = scaled(prior.map((weight, model) => weight * (Math.min(...ratios) / ratios[model]!) ** sharpness));
  if (windows.length === 0) return byError;
  const trust = evidence / (evidence + EVEN_EVIDENCE);
  return bestWeights(windows, byError).map((weight, model) => trust * weight + (1 - trust) * byError[model]!);
}

/** A backtest, with the forecast of weights that were chosen without it. */
export interface Tested extends Window {
  forecast: Float64Array;
}

/** Of series of one kind. Origins are left out in a few runs, each with the others that overlap it. */
export function crossTest(setup: Setup, windows: readonly Window[]): Tested[] {
  const origins = [...new Set(windows.map(({ origin }) => origin))].sort((a, b) => a - b);
  const run = Math.ceil(origins.length / 4);
  return Array.from({ length: Math.min(4, origins.length) }, (_, i) => origins.slice(i * run, (i + 1) * run)).flatMap(
    (own) => {
      const others = windows.filter(({ origin }) => own.every((left) => apart(setup, origin, left)));
      const weights = weigh(setup, others);
      return windows
        .filter(({ origin }) => own.includes(origin))
        .map((window) => ({ ...window, forecast: blend(window, weights) }));
    },
  );
}
