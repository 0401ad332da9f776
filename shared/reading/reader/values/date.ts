import { DAY } from '../../../base/table/table.ts';
import { foreignMonth, isForeignWeekday } from './calendar-words.ts';
import { usualSpelling } from './date-spellings.ts';
import { narrow } from './text.ts';
import { zoneOffset } from './zones.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface DateFormat {
  /** For dates such as 01/02/24. Without it, only those that spell out their order are read. */
  order?: DateOrder;
  /** Whether times of day were seen. Until they are, a cell with one is doubted rather than cut to its day. */
  time: boolean;
  /** Whether 20240131 is a date. */
  compact?: boolean;
  /** Whether 2024-01, Jan 2024 and 2024 Q1 are dates: the first day of that month or quarter. */
  months?: boolean;
  /** The earliest year that two digits can mean. */
  firstYear?: number;
  /** What a plain number counts since 1970. */
  unix?: UnixUnit;
}

export const UNIX_UNITS = {
  s: { perSecond: 1, name: 'seconds' },
  ms: { perSecond: 1e3, name: 'milliseconds' },
  us: { perSecond: 1e6, name: 'microseconds' },
  ns: { perSecond: 1e9, name: 'nanoseconds' },
};
export type UnixUnit = keyof typeof UNIX_UNITS;
export const UNIX_NUMBER = /^-?(0|[1-9]\d{0,18})(\.\d+)?$/;

const TIME =
  /(?:T|,?\s+(?:at\s)?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d?):?(\d\d)?)?$/i;
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d{1,2})\2(\d{1,2})|年(\d{1,2})月(\d{1,2})日)$/;
const NUMERIC = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
/** 22/6/3, as East Asian spreadsheets write it. Plots and scores are written so too. */
export const SHORT_DAY_LAST = /^(\d\d)\/(\d\d?)\/(\d)(?= |$)/;
const DAY_MONTH = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?(?:de |of )?(\p{L}{3,10})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)$/iu;
const MONTH_DAY = /^(\p{L}{3,10})\.?[-/ ](\d{1,2})(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/iu;
const YEAR_MONTH = /^(\d{4})[-/ ](\p{L}{3,10})[-/ ](\d{1,2})$/u;
const YEAR = String.raw`(?<year>(?:1[6-9]|2[01])\d\d)`;
const MONTH_FORMS = [
  String.raw`${YEAR}(?:[-/M]|年)(?<month>\d\d?)月?`,
  String.raw`(?<month>\d\d?)[-/]${YEAR}`,
  String.raw`(?<month>\d\d?)\.${YEAR}`,
  String.raw`${YEAR}[-/ ]?(?<name>\p{L}{3,10})`,
  String.raw`(?<name>\p{L}{3,10})\.?,?[-/ ]?(?:de )?${YEAR}`,
  String.raw`(?<name>\p{L}{3,10})(?:-| ?['’])(?<year>\d\d)`,
  `${YEAR}[-/ ]?Q(?<quarter>[1-4])`,
  `Q(?<quarter>[1-4])[-/ ]?${YEAR}`,
].map((form) => new RegExp(`^${form}$`, 'iu'));

const ENGLISH = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
let months: Map<string, number> | undefined;

function monthNumber(name: string): number {
  if (!months) {
    months = new Map([['sept', 9]]);
    for (const locale of ['nl', 'it', 'pt', 'es', 'fr', 'de', 'en']) {
      for (const month of ['long', 'short'] as const) {
        const format = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
        for (let i = 0; i < 12; i++) months.set(format.format(Date.UTC(2000, i)).toLowerCase().replace('.', ''), i + 1);
      }
    }
  }
  return months.get(name.toLowerCase()) ?? 0;
}

/** As in POSIX, 69 to 99 are in the 1900s. */
export const FIRST_YEAR = 1969;

/** As `Date.UTC`, which is a slow call. Years are counted from March, so that a leap day comes last. */
function monthStart(year: number, month: number): number {
  const years = month > 2 ? year : year - 1;
  const sinceMarch = (month + 9) % 12;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return (365 * years + leapDays + Math.floor((153 * sinceMarch + 2) / 5) - 719_468) * DAY;
}

/** Milliseconds at midnight UTC, or NaN when there is no such day. */
export function dayOf(year: number, month: number, day: number): number {
  if (year < 1000 || month < 1 || month > 12 || day < 1) return Number.NaN;
  const start = monthStart(year, month) + (day - 1) * DAY;
  return day <= 28 || start < monthStart(year, month + 1) ? start : Number.NaN;
}

function readMonth(text: string, fullYear: (year: string) => number): number {
  for (const form of MONTH_FORMS) {
    const { year, month, name, quarter } = text.match(form)?.groups ?? {};
    if (year) return dayOf(fullYear(year), name ? monthNumber(name) : quarter ? 3 * +quarter - 2 : +month!, 1);
  }
  return Number.NaN;
}

function readDay(text: string, format: DateFormat): number {
  const { order, compact, firstYear = FIRST_YEAR } = format;
  const fullYear = (year: string) => (year.length > 2 ? +year : firstYear + ((+year + 2000 - firstYear) % 100));
  let m = text.match(YEAR_FIRST);
  if (m) return dayOf(+m[1]!, +(m[3] ?? m[5]!), +(m[4] ?? m[6]!));
  m = text.match(NUMERIC);
  if (m) {
    // 1.2.10 is a version.
    if (!order || (m[2] === '.' && text.length < 8)) return Number.NaN;
    if (order === 'ymd') return m[4]!.length > 2 ? Number.NaN : dayOf(fullYear(m[1]!), +m[3]!, +m[4]!);
    return order === 'dmy' ? dayOf(fullYear(m[4]!), +m[3]!, +m[1]!) : dayOf(fullYear(m[4]!), +m[1]!, +m[3]!);
  }
  m = order === 'ymd' ? text.match(SHORT_DAY_LAST) : null;
  if (m?.[0] === text) return dayOf(fullYear(m[1]!), +m[2]!, +m[3]!);
  m = text.match(DAY_MONTH);
  if (m) return dayOf(fullYear(m[3]!), monthNumber(m[2]!), +m[1]!);
  m = text.match(MONTH_DAY);
  if (m) return dayOf(fullYear(m[3]!), monthNumber(m[1]!), +m[2]!);
  m = text.match(YEAR_MONTH);
  if (m) return dayOf(+m[1]!, monthNumber(m[2]!), +m[3]!);
  m = compact ? text.match(/^(\d{4})(\d\d)(\d\d)$/) : null;
  if (m) return dayOf(+m[1]!, +m[2]!, +m[3]!);
  return format.months ? readMonth(text, fullYear) : Number.NaN;
}

function readTime([, hours, minutes, seconds = '0', fraction = '0', half, sign, offsetHours, offsetMinutes]: string[]) {
  if (+hours! > (half ? 12 : 23) || +minutes! > 59 || +seconds > 59) return Number.NaN;
  const hour = half ? (+hours! % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours!;
  const offset = sign ? (sign === '-' ? -1 : 1) * (+offsetHours! * 60 + +(offsetMinutes ?? 0)) : 0;
  return ((hour * 60 + +minutes! - offset) * 60 + +seconds) * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
}

/** NaN unless the cell has one of the usual spellings. */
export function readUsualDate(cell: string, format: DateFormat): number {
  if (cell.length < 6 || cell.length > 60) return Number.NaN;
  const text = narrow(cell).replace(WEEKDAY, '');
  const time = text.match(TIME);
  return readDay(time ? text.slice(0, time.index) : text, format) + (time ? readTime(time) : 0);
}

/** With the month in another language, or its weekday before it. The word lists are built only if the rest is a date. */
function readForeignDate(text: string, format: DateFormat): number {
  const withMonth = (date: string) => {
    const usual = readUsualDate(date, format);
    const word = Number.isNaN(usual) && date.match(/\p{L}{3,}/u)?.[0];
    const read = (month: string | undefined) => readUsualDate(date.replace(word as string, month ?? '?'), format);
    return word && !Number.isNaN(read('jan')) ? read(ENGLISH[foreignMonth(word) - 1]) : usual;
  };
  const value = withMonth(text);
  const [, weekday, rest] = (Number.isNaN(value) && text.match(/^([\p{L}-]{2,})\.?,? (?:den |le )?(\d.*)$/u)) || [];
  const after = rest ? withMonth(usualSpelling(rest).text) : value;
  return weekday && (Number.isNaN(after) || !isForeignWeekday(weekday)) ? Number.NaN : after;
}

/** Spares numbers and most text the rewriting: two runs of digits that are more than a decimal, or the form of .NET. */
const DATE_LIKE = /^(?!-?\d+\.\d+$)\D{0,25}\d+\D{1,20}\d|^\/Date/;

function readRareDate(cell: string, format: DateFormat): number {
  if (cell.length < 7 || cell.length > 100 || !(format.compact ? /\d\d/ : DATE_LIKE).test(cell)) return Number.NaN;
  const dotNet = cell.match(/^\/Date\((-?\d{1,13})(?:[-+]\d{4})?\)\/$/);
  if (dotNet) return +dotNet[1]!;
  const { text, zone, later } = usualSpelling(narrow(cell).replace(WEEKDAY, ''), format.compact);
  const local = readForeignDate(text, format) + later;
  if (!zone || Number.isNaN(local)) return local;
  // A day has no zone. After a time, an unknown abbreviation is taken for UTC, and the column raises a warning.
  const offset = zoneOffset(zone, local);
  if (!text.includes(':')) return offset === undefined ? Number.NaN : local;
  return local - (offset ?? (/^[A-Z]+$/.test(zone) ? 0 : Number.NaN));
}

/** The digits are cut as text, since nanoseconds do not fit a double. Years past 2286 are a sign of another unit. */
function readUnix(cell: string, unit: UnixUnit): number {
  const shift = 3 - Math.log10(UNIX_UNITS[unit].perSecond);
  const time = shift >= 0 ? Math.round(Number(`${cell}e${shift}`)) : Number(cell.split('.')[0]!.slice(0, shift) || 0);
  return Math.abs(time) < 1e13 ? time : Number.NaN;
}

/** Milliseconds since 1970. A time with an offset or a zone becomes UTC, and one without is taken as it stands. */
export function parseDate(cell: string, format: DateFormat): number | undefined {
  let value = format.compact || !format.unix || !UNIX_NUMBER.test(cell) ? readUsualDate(cell, format) : Number.NaN;
  if (Number.isNaN(value))
    value = format.unix && UNIX_NUMBER.test(cell) ? readUnix(cell, format.unix) : readRareDate(cell, format);
  return Number.isNaN(value) || (!format.time && value % DAY !== 0) ? undefined : value;
}

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - 48;
  const ones = bytes[at + 1]! - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : Number.NaN;
}

/** Reads `2024-01-31` and `2024-01-31 12:00:00` straight from bytes. NaN sends the cell to `parseDate`. */
export function fastDate(bytes: Uint8Array, at: number, end: number, time: boolean): number {
  const length = end - at;
  if ((length !== 10 && !(time && length === 19)) || bytes[at + 4] !== 45 || bytes[at + 7] !== 45) return Number.NaN;
  const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
  const day = dayOf(year, twoDigits(bytes, at + 5), twoDigits(bytes, at + 8));
  if (length === 10) return day;
  const hour = twoDigits(bytes, at + 11);
  const minute = twoDigits(bytes, at + 14);
  const second = twoDigits(bytes, at + 17);
  const separated = (bytes[at + 10] === 32 || bytes[at + 10] === 84) && bytes[at + 13] === 58 && bytes[at + 16] === 58;
  return separated && hour < 24 && minute < 60 && second < 60
    ? day + ((hour * 60 + minute) * 60 + second) * 1000
    : Number.NaN;
}
