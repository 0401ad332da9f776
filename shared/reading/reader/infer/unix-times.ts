import { DAY } from '../../../base/table/table.ts';
import { parseDate, UNIX_NUMBER, UNIX_UNITS, type UnixUnit } from '../values/date.ts';
import { type Given, share, type Tally } from './cells.ts';
import { namesId, namesMeasure, namesMoment, namesMoney } from './column-names.ts';

/** Smaller numbers are years, serial days or 20240131, rather than seconds from before 1973. */
const LEAST_SECONDS = 1e8;
const [FROM, RECENT, UNTIL] = [1900, 1990, 2100].map((year) => Date.UTC(year, 0)) as [number, number, number];

/** The unit in which most of these cells are times since 1970, if they are. Their size tells it. */
export function unixUnit(values: Tally): UnixUnit | undefined {
  const isUnix = (text: string) =>
    UNIX_NUMBER.test(text) && parseDate(text, { time: true, compact: true }) === undefined;
  if (share(values, isUnix) <= 0.5) return undefined;
  const sizes = [...values.keys()]
    .filter((text) => UNIX_NUMBER.test(text))
    .map((text) => Math.abs(+text))
    .sort((a, b) => a - b);
  const size = sizes[Math.floor(sizes.length * 0.75)]!;
  if (size < LEAST_SECONDS) return undefined;
  return (Object.keys(UNIX_UNITS) as UnixUnit[]).find((unit) => size / UNIX_UNITS[unit].perSecond < 1e10);
}

/** The unit of stored numbers that can hardly be anything but dates, as pandas writes them to JSON. */
export function storedUnixUnit({ name, values }: Given & { values: Tally }): UnixUnit | undefined {
  for (const text of values.keys()) if (!/^(0|-?\d{8,19})$/.test(text)) return undefined;
  const unix = namesId(name) ? undefined : unixUnit(values);
  if (!unix || unix === 's') return undefined;
  const times = [...values.keys()].map((text) => parseDate(text, { time: true, unix }) ?? Number.NaN);
  const within = (from: number) => times.every((time) => time >= from && time < UNTIL);
  const whole = (step: number) => times.every((time) => time % step === 0);
  if (!within(FROM)) return undefined;
  const named = namesMoment(name) || /date/i.test(name);
  if (whole(DAY) && (named || times.length >= 3)) return unix;
  if (named) return within(RECENT) || whole(1000) ? unix : undefined;
  // Large amounts are rounded to thousands too, but then mostly to millions.
  const timely = whole(60_000) ? times.length >= 8 : whole(1000) && !whole(10_000) && times.length >= 5;
  return timely && within(RECENT) && !namesMoney(name) && !namesMeasure(name) ? unix : undefined;
}
