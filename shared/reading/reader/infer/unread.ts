import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { parseDate } from '../values/date.ts';
import { type Candidate, caution, share } from './cells.ts';

/** Says that a column of amounts or times stays text, and returns the reason for its type. */
export function warnUnread(
  column: Candidate,
  what: string,
  fix: string,
  example = column.values.keys().next().value!,
): string {
  const why = column.computed ? ' as the recipe computes with it' : '';
  caution(
    column,
    'left-as-text',
    `Column ${quote(column.name)} seems to hold ${what}, such as ${quote(example)}, but is kept as text${why}, so a ` +
      `model learns nothing from their size or order. ${fix}`,
  );
  return `its ${what} stay as typed`;
}

const PROBED = 60;
/** January 20-26 is a week, not a day in 2026. */
const isDate = (text: string) =>
  !/ \d\d?-\d\d$/.test(text) &&
  (['dmy', 'mdy'] as const).some((order) => parseDate(text, { order, time: true }) !== undefined);

/** A day and a time, with no more words than a weekday, a month and a zone would take. */
const looksLikeMoment = (text: string) =>
  /(?<![\d:])\d\d?:[0-5]\d/.test(text) &&
  /(19|20)\d\d|^[A-Z][a-z]{2} +\d\d? \d|\d[-/]\d\d?[ T]\d/.test(text) &&
  text.length < 45 &&
  (text.match(/\p{L}{2,}/gu)?.length ?? 0) <= 4;

/** Warns of a column that was not read as dates, though most of its cells are dates or look like them. */
export function warnUnreadDates(column: Candidate): void {
  if (column.values.size < 6) return;
  const step = Math.ceil(column.values.size / PROBED);
  const probe = new Map([...column.values].filter((_, index) => index % step === 0));
  const key = columnKey(column.name, 'type');
  const first = (test: (text: string) => boolean) => [...probe.keys()].find(test);
  if (share(probe, isDate) >= 0.6) {
    warnUnread(
      column,
      'dates',
      `To read them, set ${key} to date. Any cell that is no date is then left blank.`,
      first(isDate),
    );
  } else if (share(probe, looksLikeMoment) >= 0.9) {
    const fix = `Their form is not known: save them in one such as 2024-01-31 14:30, or set ${key} to text to keep them as they are.`;
    warnUnread(column, 'times', fix, first(looksLikeMoment));
  }
}
