/** An exponential smoothing model in Hyndman's state-space form, with its states before the first value. */
export interface Smoothing {
  /** Whether errors grow with the level, which changes the likelihood and not the forecast. */
  relative: boolean;
  /** Whether `season` holds factors rather than amounts. */
  multiplies: boolean;
  alpha: number;
  beta: number;
  gamma: number;
  /** What is left of the trend after each step. */
  phi: number;
  level: number;
  trend: number;
  /** By slot. One neutral value where there is no season. */
  season: Float64Array;
}

/** Runs a model through a series, and returns −2 log likelihood but for a constant. It fills `forecast` if there is one. */
export function smooth(y: Float64Array, model: Smoothing, scratch: Float64Array, forecast?: Float64Array): number {
  const { alpha, beta, gamma, phi, relative, multiplies } = model;
  const period = model.season.length;
  let { level, trend } = model;
  scratch.set(model.season);
  // The logarithms of the fitted values are summed as a product, which is emptied before it can overflow.
  let [squares, logs, product, slot] = [0, 0, 1, 0];
  for (let t = 0; t < y.length; t++) {
    const base = level + phi * trend;
    const season = scratch[slot]!;
    const fitted = multiplies ? base * season : base + season;
    const error = y[t]! - fitted;
    if (relative) {
      if (!(fitted > 0)) return Infinity;
      squares += (error / fitted) ** 2;
      product *= fitted;
      if (product > 1e100 || product < 1e-100) {
        logs += Math.log(product);
        product = 1;
      }
    } else squares += error * error;
    const surprise = multiplies ? error / season : error;
    level = base + alpha * surprise;
    trend = phi * trend + beta * surprise;
    scratch[slot] = season + gamma * (multiplies ? error / base : error);
    if (++slot === period) slot = 0;
  }
  for (let ahead = 0; forecast && ahead < forecast.length; ahead++) {
    trend *= phi;
    level += trend;
    const season = scratch[(slot + ahead) % period]!;
    forecast[ahead] = multiplies ? level * season : level + season;
  }
  // A perfect fit would have no finite likelihood. Series are scaled to about 1.
  return y.length * Math.log(squares + 1e-18) + 2 * (logs + Math.log(product));
}
