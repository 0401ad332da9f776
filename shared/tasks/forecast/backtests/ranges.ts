import { correlation, median, moments, presentValues, quantile, total } from '../../../base/statistics.ts';
import { meanOf, steps } from '../../../learning/forecasting/method.ts';
import type { Tested } from './blend.ts';
import type { Setup } from './trials.ts';
import type { Window } from './windows.ts';
import { apart, evidenceIn } from './windows.ts';

/** Ranges grow by at least and at most these powers of the steps ahead. */
const GROWTH = { least: 0.03, most: 1 };
const MARGIN = 0.7;
/** In a series' spreads. One that had been flat has next to none. */
const WILDEST = 100;

const sizesOf = ({ actual, forecast, spread }: Tested) =>
  actual.map((value, step) => Math.abs(value - forecast[step]!) / spread);

/** How errors grow with the steps ahead: a power law through their typical sizes, from 1 at the first step. */
function growthOf(tests: readonly Tested[], horizon: number): Float64Array {
  const [sums, counts] = [new Float64Array(horizon), new Float64Array(horizon)];
  for (const test of tests)
    sizesOf(test).forEach((size, step) => {
      if (Number.isNaN(size)) return;
      // Roots keep a few wild windows from setting it.
      sums[step]! += Math.sqrt(Math.min(WILDEST, size));
      counts[step]!++;
    });
  const points = [...sums.keys()].filter((step) => sums[step]! > 0);
  const x = Float64Array.from(points, (step) => Math.log(step + 1));
  const y = Float64Array.from(points, (step) => 2 * Math.log(sums[step]! / counts[step]!));
  const fitted = points.length > 2 ? (correlation(x, y) * moments(y).std) / moments(x).std : 0.5;
  const power = Math.min(GROWTH.most, Math.max(GROWTH.least, fitted));
  // Beyond the steps that were tested, errors grow at least as a random walk's do.
  const reached = (points.at(-1) ?? 0) + 1;
  return steps(
    horizon,
    (ahead) => Math.min(ahead, reached) ** power * Math.max(1, ahead / reached) ** Math.max(0.5, power),
  );
}

/** How high a forecast lies beside its series' recent level, within bounds. 1 for a series that goes below 0. */
const heightOf = ({ level }: Window, value: number) => (level > 0 ? Math.min(4, Math.max(0.1, value / level)) : 1);

/** The power of the height that errors follow, by likelihood: 0 if busy and quiet steps are as hard, 1 if in proportion. */
function leanOf(tests: readonly Tested[], growth: Float64Array): number {
  const costs = [0, 0.5, 1].map((lean) => {
    let cost = 0;
    for (const test of tests) {
      const heights = test.forecast.map((value) => heightOf(test, value) ** lean);
      const sizes = presentValues(sizesOf(test).map((size, step) => size / growth[step]! / heights[step]!));
      cost +=
        Math.log(meanOf(sizes) + 1e-9) +
        meanOf(heights.filter((_, step) => test.actual[step]! > -Infinity).map(Math.log));
    }
    return cost;
  });
  return costs.findIndex((cost) => cost <= Math.min(...costs) + 1e-6 * tests.length) / 2;
}

/** Turns the backtests of series of one kind into ranges. */
export class Ranges {
  readonly #setup: Setup;
  readonly #growth: Float64Array;
  readonly #lean: number;
  /** Per series: its backtests' origins, and their mean errors over the usual. */
  readonly #records = new Map<number, { origin: number; size: number }[]>();
  readonly #tests: readonly Tested[];
  readonly #coverage: number;

  constructor(setup: Setup, tests: readonly Tested[], coverage: number) {
    this.#setup = setup;
    this.#tests = tests;
    this.#coverage = coverage;
    this.#growth = growthOf(tests, setup.panel.horizon);
    this.#lean = leanOf(tests, this.#growth);
    const sizes = Float64Array.from(tests, (test) =>
      meanOf(presentValues(sizesOf(test).map((size, step) => size / this.#shapeAt(test, test.forecast, step)))),
    );
    const usual = median(sizes) || 1;
    for (const [at, { series, origin }] of tests.entries())
      this.#records.set(series, [
        ...(this.#records.get(series) ?? []),
        { origin, size: Math.min(20, sizes[at]! / usual) },
      ]);
  }

  #shapeAt(window: Window, forecast: Float64Array, step: number): number {
    return this.#growth[step]! * heightOf(window, forecast[step]!) ** this.#lean;
  }

  /** A window's unit of error: its spread, and how its series did in the backtests that share no step with it. */
  #unitOf({ series, origin, spread }: Window): number {
    const others = (this.#records.get(series) ?? []).filter(
      (other) => origin === 0 || apart(this.#setup, origin, other.origin),
    );
    return (spread * (2 + total(others.map(({ size }) => size)))) / (2 + others.length);
  }

  /** How many units hold the wanted share of the errors, in the backtests that `use` picks. */
  reach(use: (test: Tested) => boolean = () => true): number {
    const tests = this.#tests.filter(use);
    const errors: number[] = [];
    for (const test of tests) {
      const unit = this.#unitOf(test);
      test.actual.forEach((value, step) => {
        const error = value - test.forecast[step]!;
        // The range of mostly zero demand starts at 0, so only errors above it count.
        if (!Number.isNaN(error))
          errors.push(
            (test.sparse ? Math.max(0, error) : Math.abs(error)) / unit / this.#shapeAt(test, test.forecast, step),
          );
      });
    }
    // Errors within a window go together, and few windows understate their spread, much as Student's t allows for.
    const margin = 1 + MARGIN / evidenceIn(this.#setup, tests);
    return margin * quantile(Float64Array.from(errors).sort(), this.#coverage);
  }

  around(window: Window, forecast: Float64Array, reach: number): { lower: Float64Array; upper: Float64Array } {
    const width = reach * this.#unitOf(window);
    return {
      lower: forecast.map((value, step) =>
        window.sparse ? 0 : Math.max(window.floor, value - width * this.#shapeAt(window, forecast, step)),
      ),
      upper: forecast.map((value, step) => value + width * this.#shapeAt(window, forecast, step)),
    };
  }
}
