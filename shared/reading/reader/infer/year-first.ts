import { DAY } from '../../../base/table/table.ts';
import { type DateOrder, parseDate } from '../values/date.ts';
import { oneToAMonth, runMonthly } from './months.ts';

/** Whoever puts the year first also pads the month and the day. */
export const mayStartWithYear = (text: string) => /(^|\s)\d\d([/.])\d\d\2\d\d(?![\d/.])/.test(text);

const timesOf = (texts: readonly string[], order: DateOrder) =>
  [
    ...new Set(
      texts.flatMap((text) => parseDate(text, { order, time: true }) ?? []).map((time) => time - (time % DAY)),
    ),
  ].sort((a, b) => a - b);

const spanOf = (times: number[]) => times.at(-1)! - times[0]!;
const dayOf = (time: number) => new Date(time).getUTCDate();
const monthOf = (time: number) => new Date(time).getUTCMonth();
const yearOf = (time: number) => new Date(time).getUTCFullYear();

/** Whether a good many dates span far less time in one order than in the other. */
export function closerTogether(texts: readonly string[], order: DateOrder, other: DateOrder): boolean {
  const spread = timesOf(texts, other);
  return new Set(spread.map(yearOf)).size >= 5 && spanOf(spread) >= 2 * spanOf(timesOf(texts, order));
}

/**
 * Whether dates such as 24/03/01, which fit the customary `orders`, make more sense with the year first. A table
 * seldom covers as many years as a month has days, so the wrong order spreads its dates over decades.
 */
export function yearFirstOdds(texts: readonly string[], orders: DateOrder[]): 'likely' | 'possible' | undefined {
  const own = timesOf(texts, 'ymd');
  const readings = orders.map((order) => timesOf(texts, order));
  const usual = readings.sort((a, b) => spanOf(a) - spanOf(b))[0]!;
  if (own.length < 2) return undefined;
  // Days 29 to 31, taken for years.
  const late = yearOf(usual.at(-1)!) > Math.max(2028, yearOf(own.at(-1)!));
  const periodic = (times: number[]) =>
    times.every((time) => dayOf(time) === 1 || dayOf(time + DAY) === 1) ||
    (dayOf(times[0]!) === 15 && runMonthly(times));
  if (!late && readings.some(periodic)) return undefined;
  // A monthly series, read from the wrong end, has the same few days in every month of a year.
  const fewDays = new Set(usual.map(dayOf)).size < 20 && new Set(usual.map(monthOf)).size > 3;
  if (fewDays && oneToAMonth(own)) return 'likely';
  const tighter = spanOf(usual) / spanOf(own);
  const years = new Set(usual.map(yearOf)).size;
  if ((tighter >= 2 && years >= 5) || (late && years >= 15)) return 'likely';
  return tighter >= 10 || (tighter > 1.25 && years >= 10) ? 'possible' : undefined;
}
