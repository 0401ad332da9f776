import { InputError } from '../../base/errors.ts';
import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import { findColumn } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';
import { columnKey } from '../../reading/reader/findings.ts';
import { MOST_KNOWN } from './limits.ts';
import { keyCandidates } from './panel/keys.ts';
import type { ForecastSpec } from './recipe.ts';
import { asList } from './recipe.ts';
import { findTimeColumns } from './time/columns.ts';

/** What each column is for, as far as the profiles show. The rows settle which candidates serve. */
export interface Roles {
  time: string[];
  keys: string[];
  known: string[];
}

function checkTarget({ name, type }: ColumnProfile): void {
  if (type === 'number' || type === 'boolean') return;
  throw new InputError(
    `${quote(name)} holds ${type === 'date' ? 'dates' : 'text'}, and only a quantity can be forecast. Name a column of numbers, or if it is one, set ${columnKey(name, 'type')} to number.`,
  );
}

/** Dates whose order of day and month is in doubt stay text, and going by the rows' order would hide that. */
function refuseUnreadDates(profiles: readonly ColumnProfile[]): void {
  const looksDated = ({ value }: { value: string }) => /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b/.test(value);
  const unread = profiles.find(({ top }) => top?.length && top.every(looksDated));
  if (!unread) return;
  throw new InputError(
    `No column holds dates. ${quote(unread.name)} looks as if it should, but cells such as ${quote(unread.top![0]!.value)} can be read in ` +
      `more than one way, or in none. Set ${columnKey(unread.name, 'date_order')} to dmy, mdy or ymd.`,
  );
}

export function rolesOf(spec: ForecastSpec, profiles: readonly ColumnProfile[], rows: number): Roles {
  const target = findColumn(profiles, spec.target);
  checkTarget(target);
  const [time, keys, known] = [spec.time, spec.series, spec.known].map(asList);
  const named = [spec.target, ...(time ?? []), ...(keys ?? []), ...(known ?? [])];
  const twice = named.find((name, i) => named.indexOf(name) < i);
  if (twice !== undefined)
    throw new InputError(
      `${quote(twice)} is named for more than one of target, time, series and known. Give it one of them.`,
    );
  const unnamed = profiles.filter(({ name }) => !named.includes(name));
  const when = time ?? findTimeColumns(unnamed, rows);
  if (!time && when.length === 0) refuseUnreadDates(unnamed);
  const others = unnamed.filter(({ name }) => !when.includes(name));
  const mayBeKnown = others.filter(
    ({ type, distinct, missing }) =>
      target.missing > 0 && distinct + +(missing > 0) > 1 && type !== 'text' && type !== 'date',
  );
  return {
    time: when,
    keys: keys ?? keyCandidates(others, rows),
    known: known ?? mayBeKnown.slice(0, MOST_KNOWN).map(({ name }) => name),
  };
}
