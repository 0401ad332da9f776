import { InputError } from '../../../base/errors.ts';
import type { ColumnProfile } from '../../../base/profile/column-profile.ts';
import { extent, presentValues } from '../../../base/statistics.ts';
import type { Column, StringColumn, Table } from '../../../base/table/table.ts';
import { cellText, findColumn, isMissing, isStringColumn } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { columnKey } from '../../../reading/reader/findings.ts';
import { standardName } from '../../../reading/reader/shape/standard-name.ts';
import { numbersAsWeeks, spelledTimes, unixUnit, weekStart } from './codes.ts';
import { dayInMonth, HOUR } from './step.ts';

const PARTS = {
  year: /^(year|yr|jahr|annee|ano|anno|fiscal_year)$/,
  quarter: /^(quarter|qtr)$/,
  month: /^(month|mon|mnth|mo|monat|mois|mes|month_(no|num|number|name))$/,
  week: /^((iso_|calendar_)?week(_?(no|num|number|of_year))?|wk|kw|woche|semaine|semana)$/,
  day: /^(day|day_of_month|tag|jour|dia)$/,
  hour: /^(hour|hr|hour_of_day|time)$/,
};
type Part = keyof typeof PARTS;

const BOUNDS: Record<Part, [number, number]> = {
  year: [1000, 2500],
  quarter: [1, 4],
  month: [1, 12],
  week: [0, 53],
  day: [1, 31],
  hour: [0, 24],
};
const COUNTER = /(^|_)(time|t|date|period|step|day|week|month|quarter|year|hour|year_?week|year_?month)(_|$)/;
const STAMP = /timestamp|epoch|unix|(^|_)(time|date|datetime|ts|dt|at|created)(_ms|_utc)?$/;
/** Dates that belong to a row, but are not when it happened. */
const OTHER_DATE = /birth|born|dob|ship|deliver|due|expir|updat|modif|end|clos|open|join|signup/;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

const partOf = (name: string) => (Object.keys(PARTS) as Part[]).find((part) => PARTS[part].test(standardName(name)));

/** A part that is spelled out: a month's name, Q3, or a time of day in hours. */
function spelledPart(part: Part, text: string): number {
  if (part === 'month') return MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1 || Number(text);
  if (part !== 'hour') return Number(text.replace(/^(q|week|wk?)/i, ''));
  const [hours, minutes = 0, seconds = 0] = text.split(/[:.]/).map(Number);
  return hours! + minutes / 60 + seconds / 3600;
}

function holdsPart({ name, type, min, max, top }: ColumnProfile, part: Part): boolean {
  const values = type === 'number' ? [min!, max!] : (top ?? []).map(({ value }) => spelledPart(part, value));
  const [least, most] = BOUNDS[part];
  return partOf(name) === part && values.length > 0 && values.every((value) => value >= least && value <= most);
}

/** The columns that say when each row was. None, if the rows' order has to. */
export function findTimeColumns(profiles: readonly ColumnProfile[], rows: number): string[] {
  const usable = profiles.filter(({ distinct, missing }) => distinct > 0 && missing < rows / 2);
  const find = (part: Part) => usable.find((profile) => holdsPart(profile, part))?.name;
  const merit = ({ name, distinct, missing }: ColumnProfile) =>
    distinct * (OTHER_DATE.test(standardName(name)) ? 1e-3 : 1) * (1 - missing / rows) ** 4;
  const dates = usable.filter(({ type, distinct }) => type === 'date' && distinct > 1);
  const best = Math.max(...dates.map(merit));
  const date = dates.find((profile) => merit(profile) > 0.8 * best);
  if (date) return [date.name, date.time ? undefined : find('hour')].filter((name) => name !== undefined);
  const coded = usable.find(({ name, type, distinct, min, max, top }) =>
    type === 'number'
      ? distinct > 3 && STAMP.test(standardName(name)) && unixUnit(min!, max!)
      : spelledTimes((top ?? []).map(({ value }) => value))?.dated,
  );
  if (coded) return [coded.name];
  const [year, month] = [find('year'), find('month')];
  const day = month && find('day');
  // Those up to 6 are weeks of a month.
  const week = usable.find((profile) => holdsPart(profile, 'week') && profile.distinct > 6)?.name;
  const within = (day ? month : week) ?? month ?? find('quarter');
  if (year && within) return [year, within, day, day && find('hour')].filter((name): name is string => Boolean(name));
  // Without a year they do not count on, and the rows' order says more.
  if (day && !year) return [];
  const counters = usable.filter(
    ({ name, type, distinct }) =>
      type === 'number' && distinct > 3 && COUNTER.test(standardName(name)) && !/_of_/.test(standardName(name)),
  );
  const financial = usable.filter(
    ({ distinct, top }) => distinct > 3 && spelledTimes((top ?? []).map(({ value }) => value)),
  );
  return year ? [year] : [...counters, ...financial].slice(0, 1).map(({ name }) => name);
}

function partValues(column: Column, part: Part): Float64Array {
  const [least, most] = BOUNDS[part];
  const levels = isStringColumn(column) ? column.levels.map((level) => spelledPart(part, level)) : [];
  const values = isStringColumn(column)
    ? Float64Array.from(column.codes, (code) => levels[code] ?? Number.NaN)
    : column.values;
  const odd = values.findIndex((value, row) => !isMissing(column, row) && !(value >= least && value <= most));
  if (odd < 0) return values;
  throw new InputError(
    `${quote(column.name)} was taken as the ${part} of each row, but holds ${quote(cellText(column, odd))}. Mend that cell, or set "time" to a column of dates.`,
  );
}

function joinParts(columns: Column[]): Float64Array {
  const date = columns[0]!.type === 'date' ? columns[0]!.values : undefined;
  const order: Part[] = date ? ['hour'] : ['year', 'month', 'day', 'hour'];
  const parts: Partial<Record<Part, Float64Array>> = {};
  for (const [at, column] of columns.slice(date ? 1 : 0).entries()) {
    const named = partOf(column.name);
    const part = at === 1 && !date && (named === 'quarter' || named === 'week') ? named : order[at];
    if (!part)
      throw new InputError('"time" lists too many columns. Give a date and an hour, or a year, month, day and hour.');
    parts[part] = partValues(column, part);
  }
  const { year, quarter, month, week, day, hour } = parts;
  if (week && day)
    throw new InputError('"time" lists a column after the week. Give a year and a week alone, or a column of dates.');
  if (week) return week.map((number, row) => weekStart(year![row]!, number));
  const monthAt = (row: number) => 12 * year![row]! + (quarter ? 3 * (quarter[row]! - 1) : month![row]! - 1);
  return (date ?? year!).map(
    (first, row) => (date ? first : dayInMonth(monthAt(row), day?.[row] ?? 1)) + Math.round((hour?.[row] ?? 0) * HOUR),
  );
}

/** Years with a fraction, as R writes months and quarters, or years and months run together, as in 202401. */
function numbersAsMonths(values: Float64Array): Float64Array | undefined {
  const present = presentValues(values);
  const isTwelfth = (year: number) => year > 1000 && year < 2500 && Math.abs(12 * year - Math.round(12 * year)) < 0.07;
  if (present.every(isTwelfth) && !present.every(Number.isInteger))
    return values.map((year) => dayInMonth(Math.round(12 * year), 1));
  const isMonth = (value: number) =>
    Number.isInteger(value) && value > 190_000 && value < 220_000 && (value - 1) % 100 < 12;
  if (present.every(isMonth))
    return values.map((value) => dayInMonth(12 * Math.floor(value / 100) + (value % 100) - 1, 1));
  const isDay = (value: number) =>
    Number.isInteger(value) && isMonth(Math.floor(value / 100)) && (value - 1) % 100 < 31;
  if (!present.every(isDay)) return undefined;
  return values.map((value) =>
    dayInMonth(12 * Math.floor(value / 10_000) + (Math.floor(value / 100) % 100) - 1, value % 100),
  );
}

function numbersAsDates(name: string, values: Float64Array): Float64Array | undefined {
  const { min, max } = extent(presentValues(values));
  const unit = unixUnit(min, max);
  return unit ? values.map((value) => value * unit) : (numbersAsWeeks(name, values) ?? numbersAsMonths(values));
}

/** Each row's time, NaN where it has none. */
export function timesOf(table: Table, names: readonly string[]): { times: Float64Array; dated: boolean } {
  const columns = names.map((name) => findColumn(table.columns, name));
  const [first] = columns;
  if (!first) return { times: Float64Array.from({ length: table.rows }, (_, row) => row + 1), dated: false };
  if (columns.length > 1) return { times: joinParts(columns), dated: true };
  const spelled = isStringColumn(first) && spelledTimes(first.levels);
  if (spelled)
    return { ...spelled, times: Float64Array.from(first.codes, (code) => spelled.times[code] ?? Number.NaN) };
  if (isStringColumn(first) || first.type === 'boolean') {
    throw new InputError(
      `The time column ${quote(first.name)} holds ${first.type === 'boolean' ? 'yes or no' : `text such as ${quote((first as StringColumn).levels[0] ?? '')}`}, not dates or numbers. ` +
        `If they are dates, set ${columnKey(first.name, 'type')} to date, and if need be date_order beside it.`,
    );
  }
  const dates = first.type === 'date' ? first.values : numbersAsDates(first.name, first.values);
  return { times: dates ?? first.values, dated: dates !== undefined };
}
