import { extent } from '../../base/statistics.ts';
import { count, quote, quoteList } from '../../base/text.ts';
import type { Warning } from '../../base/warning.ts';
import type { Series } from '../../learning/forecasting/series.ts';
import type { Combined } from './backtests/combine.ts';
import type { Setup } from './backtests/trials.ts';
import type { ForecastSpec } from './recipe.ts';
import type { ForecastResult } from './result.ts';
import { calendarSeasons } from './time/calendar.ts';
import { timeText } from './time/step.ts';
import { parseStep, seriesText, spanText, stepName } from './time/words.ts';

const endOf = ({ start, values }: Series) => start + values.length;

function choices(spec: ForecastSpec, { panel, step, columns, seen }: Setup): string[] {
  const names = new Map(calendarSeasons(step).map(({ name, period }) => [period, `the ${name}`]));
  const seasons = panel.seasons.map((period) => names.get(period) ?? count(+period.toFixed(2), 'step')).join(' and ');
  const unsure = !spec.seasons && panel.series.every(({ values }) => values.length < 4 * (panel.seasons[0] ?? 0));
  const closed =
    step.unit !== 'ms' || !step.open
      ? ''
      : step.gathers && parseStep(spec.step ?? '')?.weekdays
        ? ' Any rows of a weekend count with Friday.'
        : ' Weekdays and times of day that never have a row are no steps.';
  const from = (key: keyof ForecastSpec, found: string) =>
    spec[key] === undefined ? `${found}; "${key}" changes that` : 'as asked';
  return [
    `The time is ${columns.time.length > 0 ? `in ${quoteList(columns.time)}` : "the rows' order"}, with a value for every ${stepName(step)} (${from('step', 'found from the times')}).${closed}`,
    columns.series.length > 0
      ? `${quoteList(columns.series)} ${columns.series.length > 1 ? 'tell' : 'tells'} ${seriesText(panel.series.length)} apart (${from('series', 'no series then has two rows for a time')}).`
      : `All rows make one series.${seen.splitters.length > 0 ? ` To forecast its parts, set "series" to a column such as ${quote(seen.splitters[0]!)}.` : ''}`,
    unsure
      ? `The models allow for a season of ${seasons}, though the history is too short to be sure of it ("seasons" changes that).`
      : `${seasons ? `The values repeat over ${seasons}` : 'No season is used'} (${from('seasons', 'found from the values')}).`,
    `The horizon is ${spanText(panel.horizon, stepName(step))} (${from('horizon', seen.planned ? 'as far as the rows with no target go' : 'usual for this step and history')}).`,
  ];
}

function treatments(
  { panel, step, columns, treatment, seen }: Setup,
  { forecasts, tests, unmodelled }: Combined,
): (string | false)[] {
  const { repeats, gaps, counts } = treatment;
  const latest = extent(Float64Array.from(panel.series, endOf)).max;
  const early = panel.series.filter((series) => endOf(series) < latest).length;
  const untested = panel.series.length - new Set(tests.map(({ series }) => series)).size;
  const sparse = forecasts.filter((forecast) => forecast.sparse).length;
  return [
    columns.known.length > 0 &&
      `${quoteList(columns.known)} ${columns.known.length > 1 ? 'are' : 'is'} taken as known in advance, in the backtests too.`,
    seen.zeroed.length > 0 && `An empty cell in ${quoteList(seen.zeroed)} counts as 0.`,
    seen.patchy.length > 0 &&
      `Did not use ${quoteList(seen.patchy)}, which only some of the rows to come fill. Fill the rest, or set "known".`,
    seen.unsorted && 'The rows were not in time order, and were sorted.',
    seen.timeless > 0 && `Left out ${count(seen.timeless, 'row')} with no time.`,
    seen.empty.length > 0 &&
      `Left out ${seriesText(seen.empty.length)} with no value in a whole step: ${quoteList(seen.empty, 3)}.`,
    counts.repeated > 0 &&
      `${count(counts.repeated, 'step has', 'steps have')} several rows, which were ${repeats === 'sum' ? 'added up' : 'averaged'}.`,
    ...seen.partial.map(
      (index) =>
        `The file covers only part of the ${stepName(step)} of ${timeText(step, index)}, so that was left out.`,
    ),
    gaps === 'zero' && 'A step with no row counts as 0, from a series\u2019 first row to the end of the file.',
    seen.gaps > 0 &&
      `${count(seen.gaps, 'step has', 'steps have')} no value. They were filled from their neighbours and the season, and are not scored.`,
    seen.late > 0 && `Left out the long run of zeros with which ${seriesText(seen.late)} began.`,
    early > 0 &&
      `${seriesText(early)} ${early > 1 ? 'end' : 'ends'} before ${timeText(step, latest - 1)}. Each is forecast from its own last value.`,
    untested > 0 &&
      `${seriesText(untested)} ${untested > 1 ? 'are' : 'is'} too short to backtest, and ${untested > 1 ? 'take' : 'takes'} the weights and ranges of the others.`,
    unmodelled > 0 &&
      `For ${seriesText(unmodelled)}, none of "models" suited or had time, so the forecast is the naive one.`,
    sparse > 0 &&
      `${seriesText(sparse)} ${sparse > 1 ? 'are' : 'is'} often zero. The forecast is then the mean demand, which is seldom a whole number, and its range starts at 0.`,
  ];
}

/** What was chosen, and what was done to the rows. */
export const notesOn = (spec: ForecastSpec, setup: Setup, combined: Combined) =>
  [...choices(spec, setup), ...treatments(setup, combined)].filter((note) => note !== false);

/** `beatsNaive` goes by squared errors for series that are mostly zero. */
export function warningsOn(spec: ForecastSpec, setup: Setup, result: ForecastResult, beatsNaive: boolean): Warning[] {
  const {
    panel,
    columns,
    treatment: { repeats, gaps, counts },
    seen,
  } = setup;
  const { backtests, metrics, horizon, step, range } = result;
  const other = { sum: 'mean', mean: 'sum', zero: 'fill', fill: 'zero' };
  const raised = {
    'naive-not-beaten':
      !beatsNaive &&
      `In backtests, the forecast of ${quote(spec.target)} was no better than repeating the ${result.naive}. Its past says little ` +
        'more about its future, so plan by the range. More history, or columns under "known", may help.',
    'no-time-column':
      spec.time === undefined &&
      columns.time.length === 0 &&
      'No column holds dates or counts time, so the rows were taken to be in time order and evenly spaced. Set "time" to the right column, or to [] if that is so.',
    'stray-times':
      seen.strays.rows > 0 &&
      `Left out ${count(seen.strays.rows, 'row')} whose time in ${quoteList(columns.time)} lies far from all others, such as ${seen.strays.first}. If that is a slip, mend it.`,
    'repeated-times':
      spec.repeats === undefined &&
      counts.repeated > 0 &&
      `${count(counts.repeated, 'step has', 'steps have')} several rows of ${quote(spec.target)}, which were ${repeats === 'sum' ? 'added up' : 'averaged'}. ` +
        `Set "repeats" to ${repeats} if that is right, or else to ${other[repeats]}. If they belong to different series, set "series".`,
    'many-gaps':
      spec.gaps === undefined &&
      counts.empty > counts.filled / 10 &&
      `${count(counts.empty, 'step has', 'steps have')} no row, against ${count(counts.filled, 'step')} with one. They were taken as ` +
        `${gaps === 'zero' ? 'zero' : 'unknown'}. Set "gaps" to ${gaps} if that is right, or else to ${other[gaps]}.`,
    'known-values-lacking':
      seen.unknown > 0 &&
      `${count(seen.unknown, 'step')} to come ${seen.unknown > 1 ? 'lack' : 'lacks'} a value in ${quoteList(columns.known)}, so the latest one was used. Add rows for them, or shorten the horizon.`,
    'short-history':
      (backtests.steps < horizon || backtests.series < panel.series.length / 2) &&
      `The history is too short to test all of the forecast: backtests reached ${spanText(backtests.steps, step)} ahead of ${horizon}, in ` +
        `${backtests.series} of ${seriesText(panel.series.length)}. Beyond that, the scores and ranges are a guess. Add earlier rows, or shorten the horizon.`,
    'narrow-ranges':
      metrics.coverage !== null &&
      1 - metrics.coverage > 2 * (1 - range) + 0.03 &&
      `Ranges that were set on half of the backtests held ${Math.round(100 * metrics.coverage)}% of the values in the other half, not ` +
        `${+(100 * range).toFixed(1)}%. The size of the errors changes over time, so allow for more than the range.`,
  };
  return Object.entries(raised).flatMap(([code, message]) =>
    message
      ? { code, columns: [spec.target], message: `${message} To silence this, add "silence: [${code}]" to the recipe.` }
      : [],
  );
}
