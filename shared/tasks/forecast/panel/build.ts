import { InputError } from '../../../base/errors.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import { extent, median, pickValues, presentValues, total } from '../../../base/statistics.ts';
import type { Column, NumericColumn, Table } from '../../../base/table/table.ts';
import { cellsOf, cellText, findColumn, isMissing, isStringColumn, takeRows } from '../../../base/table/table.ts';
import { count, quote } from '../../../base/text.ts';
import { ZERO_SHARE } from '../../../learning/forecasting/intermittent.ts';
import type { Panel, Series } from '../../../learning/forecasting/series.ts';
import { FEWEST_VALUES, MOST_CELLS, MOST_FORECASTS, MOST_HORIZON } from '../limits.ts';
import type { ForecastSpec } from '../recipe.ts';
import type { Roles } from '../select.ts';
import { usualHorizon } from '../time/calendar.ts';
import { timesOf } from '../time/columns.ts';
import { findStep } from '../time/find-step.ts';
import type { Step } from '../time/step.ts';
import { indexer, timeText } from '../time/step.ts';
import { believedTimes } from '../time/strays.ts';
import { seriesText, stepName } from '../time/words.ts';
import { findKeys } from './keys.ts';
import { knownColumns, knownSteps } from './known.ts';
import type { SeriesRows } from './rows.ts';
import { sortRows, spacingOf, wereUnsorted } from './rows.ts';
import { findSeasons } from './seasons.ts';
import type { Treatment } from './treatment.ts';
import { treatmentOf, wholeSteps } from './treatment.ts';

/** The table as series on even steps, with what was done to get there. */
export interface Built {
  panel: Panel;
  step: Step;
  /** Each series' value in the columns that tell them apart. */
  keys: string[][];
  columns: { time: string[]; series: string[]; known: string[] };
  treatment: Treatment;
  seen: {
    timeless: number;
    /** Rows whose time lies far from all others. */
    strays: { rows: number; first: string };
    unsorted: boolean;
    /** Series with no value at all. */
    empty: string[];
    partial: number[];
    gaps: number;
    /** Series whose zeros before they began were left out. */
    late: number;
    unknown: number;
    /** Known columns whose empty cells count as 0. */
    zeroed: string[];
    /** Columns that are filled for only some of the steps to come, and so not used. */
    patchy: string[];
    /** Whether rows with no target set the horizon. */
    planned: boolean;
    /** Columns that could split the one series. */
    splitters: string[];
  };
}

interface Span extends SeriesRows {
  start: number;
  end: number;
}

function refuseShort(target: string, longest: number): never {
  throw new InputError(
    `The longest series of ${quote(target)} has ${count(longest, 'value')} at different times, and a forecast needs ${FEWEST_VALUES}. ` +
      'Add earlier rows, or check "time", "step" and "series".',
  );
}

/** How many of a series' rows are zeros from before it began: enough to pass for sparse demand, with hardly any later. */
function zerosBefore(rows: Uint32Array, target: Float64Array, indexes: Float64Array): number {
  const lead = rows.findIndex((row) => target[row] !== 0);
  if (lead < Math.max(FEWEST_VALUES, ZERO_SHARE * rows.length)) return 0;
  const rest = rows.subarray(lead);
  const lasting = new Set(rest.map((row) => indexes[row]!)).size >= FEWEST_VALUES;
  return lasting && rest.filter((row) => target[row] === 0).length <= rest.length / 20 ? lead : 0;
}

function checkSize(spans: readonly Span[], horizon: number, columns: number, step: Step): void {
  if (spans.length * horizon > toFit(MOST_FORECASTS)) {
    throw new InputError(
      `${seriesText(spans.length)} and a horizon of ${horizon} make more than the limit of ${count(toFit(MOST_FORECASTS), 'forecast')}. ` +
        `Shorten the horizon, or split the file by series.${moreMemoryHint()}`,
    );
  }
  if (total(spans.map(({ start, end }) => end - start + horizon)) * columns <= toFit(MOST_CELLS)) return;
  const { start, end } = spans.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
  throw new InputError(
    `With a value for every ${stepName(step)}, from as far apart as ${timeText(step, start)} and ${timeText(step, end - 1)}, the series have more than the limit ` +
      `of ${count(toFit(MOST_CELLS), 'cell')}. Set a longer "step", or filter out early or mistyped times.${moreMemoryHint()}`,
  );
}

function valuesOf(
  { rows, start, end }: Span,
  target: Float64Array,
  indexes: Float64Array,
  { repeats, gaps }: Treatment,
) {
  const [sums, counts] = [new Float64Array(end - start), new Int32Array(end - start)];
  for (const row of rows) {
    const at = indexes[row]! - start;
    if (at < 0 || at >= sums.length) continue;
    // −1 marks a step whose only rows are empty, which is unknown rather than nothing.
    if (Number.isNaN(target[row])) counts[at] ||= -1;
    else {
      sums[at]! += target[row]!;
      counts[at] = Math.max(0, counts[at]!) + 1;
    }
  }
  return sums.map((sum, at) => {
    if (counts[at]! > 0) return repeats === 'sum' ? sum : sum / counts[at]!;
    return counts[at] === 0 && gaps === 'zero' ? 0 : Number.NaN;
  });
}

export function buildPanel(spec: ForecastSpec, whole: Table, roles: Roles): Built {
  const { times: allTimes, dated } = timesOf(whole, roles.time);
  const { from, to } = believedTimes(allTimes);
  const isTimed = (time: number) => time >= from && time <= to;
  const timed = allTimes.every(isTimed)
    ? undefined
    : Uint32Array.from(allTimes.keys()).filter((row) => isTimed(allTimes[row]!));
  const strays = allTimes.filter((time) => time < from || time > to);
  const [table, times] = timed ? [takeRows(whole, timed), pickValues(allTimes, timed)] : [whole, allTimes];
  if (table.rows === 0) refuseShort(spec.target, 0);
  const named = (names: readonly string[]) => names.map((name) => findColumn(table.columns, name));
  const target = findColumn(table.columns, spec.target) as NumericColumn;
  const keys = spec.series === undefined ? findKeys(named(roles.keys), times) : named(roles.keys);
  const all = sortRows(keys, times);
  // With no time column, each series counts its own rows.
  if (roles.time.length === 0) for (const { rows } of all) for (const [at, row] of rows.entries()) times[row] = at + 1;
  const spacing = spacingOf(all, times);
  if (spacing.gaps.length === 0) refuseShort(spec.target, 1);
  const step = findStep(spacing, dated, spec.step);
  const indexes = times.map(indexer(step));
  const treatment = treatmentOf(spec, target, all, indexes, step);

  const hasValue = (row: number) => !Number.isNaN(target.values[row]);
  const valued = times.filter((_, row) => hasValue(row));
  if (valued.length === 0) refuseShort(spec.target, 0);
  const { first, last } = wholeSteps(step, valued, treatment.repeats);
  const empty: string[] = [];
  let late = 0;
  const spans = all.flatMap((series): Span | [] => {
    const own = series.rows.filter((row) => hasValue(row) && indexes[row]! >= first && indexes[row]! <= last);
    const lead = zerosBefore(own, target.values, indexes);
    if (lead > 0) late++;
    if (own.length > 0)
      return {
        ...series,
        start: indexes[own[lead]!]!,
        end: (treatment.gaps === 'zero' ? last : indexes[own.at(-1)!]!) + 1,
      };
    empty.push(series.key.join(' / '));
    return [];
  });
  const lengths = Float64Array.from(spans, ({ start, end }) => end - start);
  if (!(extent(lengths).max >= FEWEST_VALUES)) refuseShort(spec.target, Math.max(0, extent(lengths).max));

  const futures = spans.map(({ rows, end }) => rows.filter((row) => indexes[row]! >= end && !hasValue(row)));
  const planned = Math.floor(
    median(
      Float64Array.from(spans, ({ end }, i) => (futures[i]!.length > 0 ? indexes[futures[i]!.at(-1)!]! - end + 1 : 0)),
    ),
  );
  const usual = Math.max(1, Math.min(usualHorizon(step), Math.floor(median(lengths) / 4)));
  const asked = spec.known !== undefined;
  // One empty row at the end is more often a value that is not in yet.
  const plans = planned > (asked && roles.known.length > 0 ? 0 : 1);
  const horizon = spec.horizon ?? (plans ? Math.min(planned, MOST_HORIZON) : usual);
  const varies = (column: Column) =>
    spans.some(({ rows }) => rows.some((row) => cellsOf(column)[row] !== cellsOf(column)[rows[0]!]));
  const candidates = named(roles.known).filter(
    (column) => asked || (planned >= horizon && !keys.includes(column) && varies(column)),
  );
  const later = futures.flatMap((rows) => [...rows]);
  const known = knownColumns(candidates, later, asked);
  const patchy = candidates.filter(
    (column) => !known.some(({ name }) => name === column.name) && later.some((row) => !isMissing(column, row)),
  );
  checkSize(spans, horizon, 1 + known.length, step);

  let [gaps, unknown] = [0, 0];
  const series = spans.map((span): Series => {
    const values = valuesOf(span, target.values, indexes, treatment);
    gaps += values.length - presentValues(values).length;
    const columns = known.map((column) =>
      knownSteps(column, span.rows, indexes, span.start, values.length, values.length + horizon),
    );
    unknown += Math.max(0, ...columns.map(({ lacking }) => lacking));
    return { start: span.start, values, known: columns.map(({ filled }) => filled) };
  });
  const seasons = spec.seasons ? [...new Set(spec.seasons)].sort((a, b) => a - b) : findSeasons(series, step);
  const { min, max } = extent(indexes.filter((_, row) => hasValue(row)));
  return {
    panel: { series, seasons, horizon, knownLevels: known.map(({ levels }) => levels) },
    step,
    keys: spans.map(({ key }) => key),
    columns: { time: roles.time, series: keys.map(({ name }) => name), known: known.map(({ name }) => name) },
    treatment,
    seen: {
      timeless: whole.rows - table.rows - strays.length,
      strays: {
        rows: strays.length,
        first: cellText({ name: '', type: dated ? 'date' : 'number', values: strays.length > 0 ? strays : times }, 0),
      },
      unsorted: wereUnsorted(all),
      empty,
      partial: [min, max].filter((index) => index < first || index > last),
      gaps,
      late,
      unknown,
      zeroed: known.filter(({ zeroed }) => zeroed).map(({ name }) => name),
      patchy: patchy.map(({ name }) => name),
      planned: spec.horizon === undefined && horizon === planned,
      splitters:
        spec.series === undefined && keys.length === 0
          ? named(roles.keys)
              .filter(isStringColumn)
              .map(({ name }) => name)
          : [],
    },
  };
}
