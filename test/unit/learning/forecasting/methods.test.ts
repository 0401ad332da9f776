import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { arimaForecast } from '../../../../shared/learning/forecasting/arima.ts';
import { withoutKnown } from '../../../../shared/learning/forecasting/known.ts';
import { Lags } from '../../../../shared/learning/forecasting/lags.ts';
import { METHODS } from '../../../../shared/learning/forecasting/list.ts';
import { minimise } from '../../../../shared/learning/forecasting/minimise.ts';
import { seasonOf } from '../../../../shared/learning/forecasting/seasons.ts';
import { meanChange, pastOf } from '../../../../shared/learning/forecasting/series.ts';
import { smooth } from '../../../../shared/learning/forecasting/smooth.ts';
import { thetaForecast } from '../../../../shared/learning/forecasting/theta.ts';
import { expectClose, listOf } from '../../../support/examples.ts';

const expected = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/expected.json'), 'utf8'));
const y = Float64Array.from(expected.y);
const valuesOf = (length, at) => Float64Array.from(listOf(length, at));

describe('at fixed parameters', () => {
  test.each(expected.smoothing)(
    'smoothing has the likelihood and forecast of $by (%#)',
    ({ model, deviance, forecast }) => {
      const own = new Float64Array(6);
      expect(smooth(y, { ...model, season: Float64Array.from(model.season) }, new Float64Array(4), own)).toBeCloseTo(
        deviance,
        6,
      );
      expectClose(own, forecast, 1e-7);
    },
  );

  test('Theta has the forecast of statsmodels', () => {
    expectClose(thetaForecast(y, expected.theta.alpha, y[0], 6), expected.theta.forecast, 1e-6);
  });

  test('ARIMA has the forecast of statsmodels, once its start is forgotten', () => {
    const model = { differenced: true, period: 4, mean: 0, ar: [0.3, -0.2], ma: -0.4, seasonalMa: -0.5 };
    expectClose(arimaForecast(y, model, 6), expected.arima, 1e-4);
  });

  test("the season is statsmodels's classical one", () => expectClose(seasonOf(y, 4).effects, expected.effects));
});

test('the simplex finds a minimum inside the cube, and one on its edge', () => {
  const { point } = minimise(([a, b]) => 1e5 * ((a - 0.7) ** 2 + (b + 0.2) ** 2), [0.3, 0.5]);
  expectClose(point, [0.7, 0], 0.005);
});

test('seasonal naive repeats the last season, or the last value', () => {
  const values = Float64Array.of(9, 1, 2, 3);
  expect([...METHODS['seasonal-naive']({ values, seasons: [3] }, 5)]).toEqual([1, 2, 3, 1, 2]);
  expect([...METHODS['seasonal-naive']({ values, seasons: [7] }, 2)]).toEqual([3, 3]);
});

test.each(['smoothing', 'theta', 'arima', 'decomposition'])(
  '%s carries on a season that grows with its level',
  (name) => {
    const random = new Random(1);
    const truth = (t) => (200 + t) * (1 + 0.3 * Math.sin((2 * Math.PI * t) / 12));
    const forecast = METHODS[name]({ values: valuesOf(101, (t) => truth(t) + random.normal()), seasons: [12] }, 12);
    // Theta keeps half of the slope, so it falls behind by 0.5 × 1.3 at each step, from a start that lags already.
    expectClose(
      forecast,
      listOf(12, (step) => truth(101 + step)),
      name === 'theta' ? 12 : 5,
    );
  },
);

test('the decomposition finds a week and a year in days, whatever a holiday did', () => {
  const random = new Random(2);
  const truth = (t) => [-9, -3, 0, 2, 4, 12, -6][t % 7] + 20 * Math.sin((2 * Math.PI * t) / 365.25);
  const values = valuesOf(1500, (t) => truth(t) + random.normal() / 2 - (t === 1460 ? 30 : 0));
  expectClose(
    METHODS.decomposition({ values, seasons: [7, 365.25] }, 90),
    listOf(90, (step) => truth(1500 + step)),
    2.5,
  );
});

test('demand of 6 in every third step is forecast as 2 in each, and steady demand is not intermittent', () => {
  expectClose(METHODS.intermittent({ values: valuesOf(60, (t) => (t % 3 ? 0 : 6)), seasons: [] }, 2), [2, 2], 0.03);
  expect(METHODS.intermittent({ values: y, seasons: [] }, 2)).toBeUndefined();
});

test('every method gives finite numbers or none, in any unit', () => {
  const cell = fc.oneof(fc.constant(0), fc.integer({ min: -5, max: 500 }));
  fc.assert(
    fc.property(
      fc.array(cell, { minLength: 1, maxLength: 40, size: 'max' }),
      fc.constantFrom([], [4], [2, 9.5]),
      fc.constantFrom(1e-9, 1, 1e12),
      (cells, seasons, unit) => {
        for (const method of Object.values(METHODS)) {
          const forecast = method({ values: Float64Array.from(cells, (value) => value * unit), seasons }, 3);
          expect(forecast?.filter(Number.isFinite).length ?? 3).toBe(3);
        }
      },
    ),
    { seed: 1, numRuns: 80 },
  );
});

test('a gap is filled from its neighbours and the season, and never from beyond the cut', () => {
  const values = valuesOf(40, (t) => (t === 17 ? Number.NaN : t + [0, 10, 0, -10][t % 4]));
  expect(pastOf(values, 40, [4])[17]).toBeCloseTo(27, 0);
  expect([...pastOf(Float64Array.of(1, Number.NaN, 3, Number.NaN, 99), 4, [])]).toEqual([1, 2, 3, 3]);
  expect(meanChange(Float64Array.of(1, 5, 4, Number.NaN, 10), 2)).toBe(4.5);
});

test("the trees' features at an origin do not depend on later values", () => {
  for (const [origin, ahead] of [
    [4, 1],
    [9, 8],
    [30, 3],
    [61, 12],
  ]) {
    const at = (values) => new Lags(values, [4, 13.5], 12).at(origin, ahead);
    expect(at(y)).toEqual(at(y.slice(0, origin)));
  }
});

test('a known column that adds 30 is taken out of the past, and put back where it is planned', () => {
  const random = new Random(3);
  const offer = valuesOf(202, (t) => (t < 200 ? +(random.next() < 0.2) : t - 200));
  const { restore, history } = withoutKnown(
    { values: valuesOf(200, (t) => 30 * offer[t] + random.normal()), seasons: [] },
    [offer],
    [0],
  );
  expectClose(restore(METHODS.smoothing(history, 2)), [0, 30], 1);
});
