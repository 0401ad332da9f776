import { presentValues } from '../../../base/statistics.ts';
import { DAY } from '../../../base/table/table.ts';
import { standardName } from '../../../reading/reader/shape/standard-name.ts';
import { dayInMonth, MONDAY, modulo, WEEK } from './step.ts';

// Times that the reader leaves as text or numbers.

/** The Monday of an ISO week. The first is the one with 4 January. */
export function weekStart(year: number, week: number): number {
  const fourth = dayInMonth(12 * year, 1) + 3 * DAY;
  return fourth - modulo(fourth - MONDAY, WEEK) + (week - 1) * WEEK;
}

/** 2024-W07, or W07 2024. */
function spelledWeek(text: string): number {
  const found = /^(?:(\d{4})[-/ ]?wk? ?(\d\d?)|wk? ?(\d\d?)[-/ ](\d{4}))$/i.exec(text);
  const week = Number(found?.[2] ?? found?.[3]);
  return week <= 53 ? weekStart(Number(found![1] ?? found![4]), week) : Number.NaN;
}

/** 2023/24 and FY2023 are both the year 2023. */
function spelledYear(text: string): number {
  const [, year, next] = /^(?:fy ?)?(\d{4})(?:[-/\u2013](\d\d|\d{4}))?$/i.exec(text) ?? [];
  // Four digits alone may be any code.
  return (next === undefined ? /^fy/i.test(text) : String(Number(year) + 1).endsWith(next)) ? Number(year) : Number.NaN;
}

/** The time of each text, if all are weeks or all are financial years. */
export function spelledTimes(texts: readonly string[]): { times: number[]; dated: boolean } | undefined {
  const readings = [
    { times: texts.map(spelledWeek), dated: true },
    { times: texts.map(spelledYear), dated: false },
  ];
  return readings.find(({ times }) => times.length > 0 && times.every(Number.isFinite));
}

/** The milliseconds in a unit of Unix time, from 1989 to 2031. Later seconds would look like 2024013123. */
export const unixUnit = (min: number, max: number) =>
  [1000, 1].find((unit) => min * unit > 6e11 && max * unit < 1.95e12);

/** Years and weeks run together, as in 202407. Only the name tells them from months. */
export function numbersAsWeeks(name: string, values: Float64Array): Float64Array | undefined {
  const isWeek = (value: number) => Number.isInteger(value) && value > 190_000 && value < 220_000 && value % 100 <= 53;
  if (!/week|wk|ww/.test(standardName(name)) || !presentValues(values).every(isWeek)) return undefined;
  return values.map((value) => weekStart(Math.floor(value / 100), value % 100));
}
