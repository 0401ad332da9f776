import { InputError } from '../../base/errors.ts';
import { FILES } from '../../base/run/files.ts';
import { total } from '../../base/statistics.ts';
import { quote } from '../../base/text.ts';
import type { Analysis, Finished, Outcome } from '../../learning/training.ts';
import type { Tested } from './backtests/blend.ts';
import { lossIn } from './backtests/blend.ts';
import type { Bounded } from './backtests/combine.ts';
import { combine } from './backtests/combine.ts';
import { coverageOf, errorsByStep, maseBySeries, meanMase, scoresOf } from './backtests/scores.ts';
import type { Forecasts, Setup, Trial } from './backtests/trials.ts';
import { periodOf, windowsOf } from './backtests/windows.ts';
import { forecastCsv, nameOf, shownSeries } from './output.ts';
import type { ForecastSpec } from './recipe.ts';
import { notesOn, warningsOn } from './remarks.ts';
import type { ForecastResult } from './result.ts';
import { stepName } from './time/words.ts';

const HARDEST = 10;

/** What a forecast leaves in `models`: how it was made. The next one needs the newer rows, so it is a new run. */
export type ForecastModel = Pick<ForecastResult, 'columns' | 'step' | 'seasons' | 'horizon' | 'models'>;

function totalsOf({ panel: { series, horizon } }: Setup, forecasts: readonly Bounded[]): ForecastResult['totals'] {
  if (new Set(series.map(({ start, values }) => start + values.length)).size > 1) return undefined;
  const before = total(series.map(({ values }) => total(values.subarray(-horizon))));
  const whole = Number.isFinite(before) && series.some(({ values }) => values.length >= horizon);
  return { forecast: total(forecasts.map(({ forecast }) => total(forecast))), before: whole ? before : null };
}

export function conclude(
  { name, spec }: Analysis<ForecastSpec>,
  setup: Setup,
  finished: readonly Finished<Trial, Forecasts>[],
): Outcome<ForecastResult, ForecastModel> {
  const failed = finished.find(({ error }) => error !== undefined);
  if (failed && (!('killed' in failed) || finished.every(({ error }) => error !== undefined)))
    throw new Error(failed.error);
  const { panel, columns, models } = setup;
  const range = spec.range ?? 0.9;
  const windows = windowsOf(setup, finished);
  if (!windows.some(({ origin }) => origin > 0))
    throw new InputError(
      `${quote(spec.target)} has too few values to test a forecast on. Add earlier rows, or set a longer "step".`,
    );
  const combined = combine(setup, windows, range);
  const { forecasts, tests, shares } = combined;

  const lossOf = (pick: (test: Tested) => Float64Array) =>
    tests.some(({ sparse }) => sparse)
      ? total(tests.map((test) => lossIn(test, pick(test))))
      : (meanMase(maseBySeries(tests, pick)) ?? 0);
  const naiveLosses = [lossOf((test) => test.naive[0]), lossOf((test) => test.naive[1])] as const;
  const naive = periodOf(panel) > 1 && naiveLosses[0] <= naiveLosses[1] ? 0 : 1;
  const [own, plain] = [maseBySeries(tests, (test) => test.forecast), maseBySeries(tests, (test) => test.naive[naive])];
  const made: ForecastModel = {
    columns,
    step: stepName(setup.step),
    seasons: panel.seasons,
    horizon: panel.horizon,
    models: models.flatMap((model, at) => {
      const scores = maseBySeries(tests, (test) => test.forecasts[at]);
      return shares[at]! > 0 ? { name: model, share: shares[at]!, mase: meanMase(scores), series: scores.size } : [];
    }),
  };
  const result: ForecastResult = {
    task: 'forecast',
    model: made.models.length > 1 ? 'blend' : (made.models[0]?.name ?? 'seasonal-naive'),
    target: spec.target,
    metrics: { ...scoresOf(tests, (test) => test.forecast), coverage: coverageOf(tests) },
    baseline: scoresOf(tests, (test) => test.naive[naive]),
    naive: naive === 0 ? 'last season' : 'last value',
    notes: notesOn(spec, setup, combined),
    ...made,
    series: panel.series.length,
    range,
    file: FILES.ofTask('forecasts', name),
    backtests: {
      origins: new Set(tests.map(({ origin }) => origin)).size,
      series: new Set(tests.map(({ series }) => series)).size,
      steps: tests.reduce((most, { actual }) => Math.max(most, actual.length), 0),
      beaten: [...own].filter(([series, mase]) => mase < plain.get(series)!).length / (own.size || 1),
    },
    by_step: errorsByStep(tests, naive, panel.horizon),
    totals: totalsOf(setup, forecasts),
    shown: shownSeries(setup, forecasts, own),
    hardest: [...own]
      .sort((a, b) => b[1] - a[1])
      .slice(0, panel.series.length > 1 ? HARDEST : 0)
      .map(([series, mase]) => ({ name: nameOf(setup, series), mase, naive: plain.get(series)! })),
  };
  // Where the naive forecast is exact, nothing could beat it.
  const beatsNaive = naiveLosses[naive] === 0 || lossOf((test) => test.forecast) < 0.99 * naiveLosses[naive];
  const warnings = warningsOn(spec, setup, result, beatsNaive);
  return { result, model: made, warnings, files: { forecasts: forecastCsv(setup, forecasts) } };
}
