import { parseDate } from '../values/date.ts';
import { type Tally, total } from './cells.ts';

const monthCount = (time: number) => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();

/** Whether the dates are a month, a quarter or the like apart, with hardly a gap. */
function evenlySpaced(times: readonly number[], least: number): boolean {
  const months = [...new Set(times.map(monthCount))].sort((a, b) => a - b);
  if (months.length < least) return false;
  const step = Math.min(...months.slice(1).map((month, index) => month - months[index]!));
  return months.length > 0.95 * ((months.at(-1)! - months[0]!) / step + 1);
}

/** Whether cells that can each be read as a month, such as 2021-01, are months when seen together. */
export function areMonths(name: string, cells: Tally): boolean {
  const texts = [...cells.keys()];
  const all = (pattern: RegExp) => texts.every((text) => pattern.test(text));
  const times = texts.map((text) => parseDate(text, { time: false, months: true })!);
  // The seasons 2009-10 and 2010-11.
  const seasons = texts.filter(
    (text) => /^\d{4}[-/]\d\d$/.test(text) && +text.slice(5) === (+text.slice(2, 4) + 1) % 100,
  );
  if (seasons.reduce((sum, text) => sum + cells.get(text)!, 0) === total(cells)) return false;
  if (all(/^\d+\.\d+$/)) {
    // 1.2020 may be an exchange rate, but a rate does not run through the months of a year.
    const different = new Set(texts.map((text) => Number.parseInt(text, 10))).size;
    const marked = texts.some((text) => text.startsWith('0')) || /month|period|date|monat/i.test(name);
    return all(/\.(19|20)/) && (marked ? different > 1 : different > 3 && evenlySpaced(times, 4));
  }
  // The terms or quarters 2021-1 and 2021-2.
  if (all(/^(\d{4}[-/][1-4]|[1-4][-/]\d{4})$/)) return false;
  // Jan-21 is how a spreadsheet shows a month, but it may be a day.
  return !all(/^\D+(0[1-9]|[12]\d|3[01])$/) || evenlySpaced(times, 3);
}

/** Whether there is one date to a month or a quarter, on any day, for over a year. */
export const oneToAMonth = (times: readonly number[]) =>
  new Set(times.map(monthCount)).size === times.length && evenlySpaced(times, 13);

/**
 * Whether the dates are the same day of one month after another. Within one year they would not show it: the firsts of
 * twelve months are also the first twelve days of January.
 */
export function runMonthly(times: readonly number[]): boolean {
  const dates = times.map((time) => new Date(time));
  const days = new Set(dates.map((date) => date.getUTCDate()));
  const years = new Set(dates.map((date) => date.getUTCFullYear()));
  return days.size === 1 && years.size > 1 && evenlySpaced(times, 6);
}
