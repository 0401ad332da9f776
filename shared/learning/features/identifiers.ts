import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import { holdsStrings } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';
import { parseDate } from '../../reading/reader/values/date.ts';

/** Below this, values can all differ by chance. */
const ENOUGH_ROWS = 20;

export const NUMBERS_ROWS = 'it numbers the rows';
export const NAMES_ROWS = 'most of its values occur once, like names or identifiers';
export const FREE_TEXT = 'it is free text';

export const mostlyDiffer = (distinct: number, present: number) =>
  present >= ENOUGH_ROWS ? distinct > 0.6 * present : distinct === present && present > 4;

/** "customerID", "Batch_ID" and "order no." as lower-case words. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}#]+/u)
    .filter(Boolean);
}

const ID_WORD = /^(id|uuid|guid|(row|user|customer|client|order|record|item|account|patient|employee)(id|no|num))$/;
const ID_ENDING = /^(no|nr|num|number|key|code|serial|ref|phone|#)$/;
const ID_NAME = /^(index|idx|row|unnamed)$/;

/** Why a column names its rows rather than describing them, if it does. */
export function identifierReason(profile: ColumnProfile, rows: number): string | undefined {
  const present = rows - profile.missing;
  const share = profile.distinct / present;
  if (holdsStrings(profile.type)) {
    if (profile.type === 'text' && readsAsSentences(profile)) return FREE_TEXT;
    if (!mostlyDiffer(profile.distinct, present)) return undefined;
    return unreadDates(profile) ?? NAMES_ROWS;
  }
  if (profile.type !== 'number' || !profile.integer) return undefined;

  const allDiffer = share >= (profile.approximate?.includes('distinct') ? 0.9 : 0.98);
  const words = wordsOf(profile.name);
  const named = words.some((word) => ID_WORD.test(word)) || ID_NAME.test(words.join(' '));
  if (
    named
      ? share > 0.3 && (allDiffer || profile.distinct >= ENOUGH_ROWS)
      : allDiffer && ID_ENDING.test(words.at(-1) ?? '')
  ) {
    return 'its name and its values are those of an identifier';
  }
  // Measurements that fill their range this tightly would repeat. Years, and whatever has a unit, are the exception.
  const { min = 0, max = 0 } = profile;
  const counts = share > 0.8 && max - min + 1 <= 1.1 * profile.distinct;
  const years = min >= 1500 && max <= 2200;
  return present >= ENOUGH_ROWS && counts && !years && !profile.unit ? NUMBERS_ROWS : undefined;
}

/** Dates are left as text when nothing shows their order. */
function unreadDates({ top = [] }: ColumnProfile): string | undefined {
  const reads = (text: string) =>
    (['dmy', 'mdy'] as const).some((order) => parseDate(text, { order, time: true }) !== undefined);
  const dates = top.filter(({ value }) => reads(value) && parseDate(value, { time: true }) === undefined);
  if (dates.length <= top.length * 0.9) return undefined;
  return `its dates, such as ${quote(dates[0]!.value)}, stay text until read.date_order says whether they are dmy or mdy`;
}

function readsAsSentences({ top = [] }: ColumnProfile): boolean {
  return top.filter(({ value }) => value.split(/\s+/).length >= 6).length > top.length / 2;
}
