import { total } from '../../../base/statistics.ts';
import type { ForecastResult, ForecastScores } from '../result.ts';
import type { Tested } from './blend.ts';
import type { Combined } from './combine.ts';
import { errorOf } from './windows.ts';

const MOST_POINTS = 60;

type Chosen = (test: Tested) => Float64Array | undefined;

/** Each series' mean MASE over its backtests. One that never changed has none. */
export function maseBySeries(tests: readonly Tested[], pick: Chosen): Map<number, number> {
  const sums = new Map<number, [sum: number, windows: number]>();
  for (const test of tests) {
    const forecast = pick(test);
    if (!forecast || test.scale === 0) continue;
    const [sum, windows] = sums.get(test.series) ?? [0, 0];
    sums.set(test.series, [sum + errorOf(test, forecast) / test.scale, windows + 1]);
  }
  return new Map([...sums].map(([series, [sum, windows]]) => [series, sum / windows]));
}

export const meanMase = (bySeries: Map<number, number>) =>
  bySeries.size > 0 ? total(bySeries.values()) / bySeries.size : null;

/** Calls `visit` on every value that a backtest forecast. */
function eachValue<T extends Tested>(
  tests: readonly T[],
  visit: (test: T, step: number, actual: number) => void,
): void {
  for (const test of tests)
    for (let step = 0; step < test.actual.length; step++)
      if (!Number.isNaN(test.actual[step])) visit(test, step, test.actual[step]!);
}

export function scoresOf(tests: readonly Tested[], pick: (test: Tested) => Float64Array): ForecastScores {
  let [errors, sizes, values] = [0, 0, 0];
  eachValue(tests, (test, step, actual) => {
    errors += Math.abs(actual - pick(test)[step]!);
    sizes += Math.abs(actual);
    values++;
  });
  return { mase: meanMase(maseBySeries(tests, pick)), mae: errors / values, wape: sizes > 0 ? errors / sizes : null };
}

export function coverageOf(tests: Combined['tests']): number | null {
  let [held, values] = [0, 0];
  eachValue(tests, ({ lower, upper }, step, actual) => {
    if (!lower || !upper) return;
    // A range of no width around an exact forecast must not fail by rounding.
    const slack = 1e-9 * Math.abs(actual);
    held += +(actual >= lower[step]! - slack && actual <= upper[step]! + slack);
    values++;
  });
  return values > 0 ? held / values : null;
}

export function errorsByStep(tests: readonly Tested[], naive: 0 | 1, horizon: number): ForecastResult['by_step'] {
  const run = Math.ceil(horizon / MOST_POINTS);
  const points = Array.from({ length: Math.ceil(horizon / run) }, () => ({ own: 0, naive: 0, values: 0 }));
  eachValue(tests, (test, step, actual) => {
    const point = points[Math.floor(step / run)]!;
    point.own += Math.abs(actual - test.forecast[step]!);
    point.naive += Math.abs(actual - test.naive[naive][step]!);
    point.values++;
  });
  return points.flatMap(({ own, naive, values }, at) =>
    values > 0 ? { step: Math.min(horizon, (at + 1) * run), mae: own / values, naive: naive / values } : [],
  );
}
