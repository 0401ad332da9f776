/** How days are numbered. Excel's 1900 has a 29 February; LibreOffice's does not, and agrees with it from March on. */
export type DateSystem = '1900' | '1900-without-leap-day' | '1904';

const DAY_MS = 86_400_000;
/** The number of 1 January 1970. */
const UNIX_DAY = { '1900': 25_569, '1900-without-leap-day': 25_569, '1904': 24_107 };
const [FIRST_MS, END_MS] = [Date.parse('0001-01-01'), Date.parse('+010000-01-01')];

const padded = (value: number, width = 2) => String(Math.floor(value)).padStart(width, '0');

function clockText(ms: number): string {
  const fraction = ms % 1000 === 0 ? '' : `.${padded(ms % 1000, 3)}`;
  return `${padded(ms / 3_600_000)}:${padded((ms / 60_000) % 60)}:${padded((ms / 1000) % 60)}${fraction}`;
}

/** `14:30:00`, or past a day `36:15:00`. Undefined for more than could be a time. */
export function durationText(days: number): string | undefined {
  const ms = Math.round(Math.abs(days) * DAY_MS);
  return Number.isSafeInteger(ms) ? (days < 0 && ms > 0 ? '-' : '') + clockText(ms) : undefined;
}

function dayText(day: number, system: DateSystem): string | undefined {
  // Excel shows these two days, which never were. They become bad cells rather than wrong dates.
  if (system === '1900' && (day === 0 || day === 60)) return day === 0 ? '1900-01-00' : '1900-02-29';
  const ms = (day + (system === '1900' && day > 0 && day < 60 ? 1 : 0) - UNIX_DAY[system]) * DAY_MS;
  return ms >= FIRST_MS && ms < END_MS ? new Date(ms).toISOString().slice(0, 10) : undefined;
}

/** ISO, with the time unless it is midnight. Undefined outside the years 1 to 9999. */
export function dateText(serial: number, system: DateSystem): string | undefined {
  const ms = Math.round(serial * DAY_MS);
  const day = Math.floor(ms / DAY_MS);
  const time = ms - day * DAY_MS;
  if (day === 0 && time > 0 && system !== '1904') return clockText(time);
  const date = dayText(day, system);
  return date && time > 0 ? `${date} ${clockText(time)}` : date;
}

const ISO = /^(?:(\d{4}-\d\d-\d\d)T?|T)?(?:(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?Z?$/;
const ISO_DURATION = /^PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;

const msOf = (hours = '0', minutes = '0', seconds = '0') =>
  Math.round((+hours * 3600 + +minutes * 60 + +seconds) * 1000);

/** A cell that stores ISO text (`t="d"`), spelled as the others are. What is not understood stays as it is. */
export function isoText(stored: string, timeOnly: boolean): string {
  const duration = stored.match(ISO_DURATION);
  if (duration) return durationText(msOf(duration[1], duration[2], duration[3]) / DAY_MS) ?? stored;
  const [matched, date, hours, minutes, seconds] = stored.match(ISO) ?? [];
  if (!matched) return stored;
  const time = msOf(hours, minutes, seconds);
  // A time of day may be stored on the day that the calendar starts from.
  if (!date || (timeOnly && /^(1899-12-3[01]|1904-01-01)$/.test(date))) return clockText(time);
  if (time < DAY_MS) return time === 0 ? date : `${date} ${clockText(time)}`;
  return dateText((Date.parse(date) + time) / DAY_MS + UNIX_DAY['1904'], '1904') ?? stored;
}
