import { total } from '../../../base/statistics.ts';
import type { Tested } from './blend.ts';
import { blend, crossTest, weigh } from './blend.ts';
import { Ranges } from './ranges.ts';
import type { Setup } from './trials.ts';
import type { Window } from './windows.ts';

export interface Bounded {
  forecast: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export interface Combined {
  /** One for each series. */
  forecasts: (Bounded & { sparse: boolean })[];
  /** `lower` and `upper` are absent where no other origin was there to set them. */
  tests: (Tested & Partial<Bounded>)[];
  /** Each model's mean part in the forecasts. */
  shares: number[];
  /** The series for which no model gave a forecast. */
  unmodelled: number;
}

/** Ranges for each backtest from the other half of the origins, so that their coverage is an honest one. */
function withRanges(tests: readonly Tested[], ranges: Ranges): Combined['tests'] {
  const origins = [...new Set(tests.map(({ origin }) => origin))].sort((a, b) => a - b);
  if (origins.length < 2) return [...tests];
  const isLate = ({ origin }: Tested) => origin < origins[origins.length >> 1]!;
  const [forLate, forEarly] = [ranges.reach((test) => !isLate(test)), ranges.reach(isLate)];
  return tests.map((test) => ({ ...test, ...ranges.around(test, test.forecast, isLate(test) ? forLate : forEarly) }));
}

/** Blends the models and sets ranges. Mostly zero series have weights and ranges of their own. */
export function combine(setup: Setup, windows: readonly Window[], coverage: number): Combined {
  const unmodelled = windows.filter(({ origin, forecasts }) => origin === 0 && !forecasts.some(Boolean)).length;
  const combined: Combined = { forecasts: [], tests: [], shares: setup.models.map(() => 0), unmodelled };
  const backtests = windows.filter(({ origin }) => origin > 0);
  for (const sparse of [false, true]) {
    const ends = windows.filter((window) => window.sparse === sparse && window.origin === 0);
    if (ends.length === 0) continue;
    const own = backtests.filter((window) => window.sparse === sparse);
    // A kind whose series are all too short to test borrows the errors of the other.
    const tests = crossTest(setup, own.length > 0 ? own : backtests);
    const ranges = new Ranges(setup, tests, coverage);
    const [weights, reach] = [weigh(setup, own), ranges.reach()];
    if (own.length > 0) combined.tests = combined.tests.concat(withRanges(tests, ranges));
    for (const window of ends) {
      const forecast = blend(window, weights);
      combined.forecasts[window.series] = { forecast, ...ranges.around(window, forecast, reach), sparse };
      const used = weights.map((weight, model) => (window.forecasts[model] ? weight : 0));
      for (const [model, weight] of used.entries())
        combined.shares[model]! += weight / (total(used) || 1) / setup.panel.series.length;
    }
  }
  return combined;
}
