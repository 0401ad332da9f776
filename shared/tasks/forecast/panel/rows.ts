import { InputError } from '../../../base/errors.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import type { Column } from '../../../base/table/table.ts';
import { cellText } from '../../../base/table/table.ts';
import { quoteList } from '../../../base/text.ts';
import { MOST_SERIES } from '../limits.ts';
import type { Spacing } from '../time/find-step.ts';
import { seriesText } from '../time/words.ts';
import { distinctValues, groupBy } from './keys.ts';

/** The rows of one series, in time order. */
export interface SeriesRows {
  /** Its value in each of the columns that tell series apart. */
  key: string[];
  rows: Uint32Array;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Sorts rows into series, and those by name. */
export function sortRows(keys: readonly Column[], times: Float64Array): SeriesRows[] {
  const { codes, groups } = groupBy(keys, times.length);
  if (groups > toFit(MOST_SERIES)) {
    throw new InputError(
      `${quoteList(keys.map(({ name }) => name))} ${keys.length > 1 ? 'make' : 'makes'} ${seriesText(groups)}, and the limit is ` +
        `${seriesText(toFit(MOST_SERIES))}. Set "series" to a broader column, or filter the rows.${moreMemoryHint()}`,
    );
  }
  const sizes = new Uint32Array(groups);
  for (const code of codes) sizes[code]!++;
  const lists = Array.from(sizes, (size) => new Uint32Array(size));
  for (let row = codes.length - 1; row >= 0; row--) lists[codes[row]!]![--sizes[codes[row]!]!] = row;
  const inOrder = (rows: Uint32Array) => rows.every((row, i) => i === 0 || times[rows[i - 1]!]! <= times[row]!);
  return lists
    .map((rows) => ({
      key: keys.map((column) => cellText(column, rows[0]!)),
      rows: inOrder(rows) ? rows : rows.sort((a, b) => times[a]! - times[b]! || a - b),
    }))
    .sort((a, b) => collator.compare(a.key.join('\n'), b.key.join('\n')));
}

export const wereUnsorted = (all: readonly SeriesRows[]) =>
  all.some(({ rows }) => rows.some((row, i) => row < rows[i - 1]!));

export function spacingOf(all: readonly SeriesRows[], times: Float64Array): Spacing {
  const gaps = new Float64Array(times.length);
  let size = 0;
  for (const { rows } of all)
    for (let i = 1; i < rows.length; i++) {
      gaps[size] = times[rows[i]!]! - times[rows[i - 1]!]!;
      if (gaps[size]! > 0) size++;
    }
  return { times: distinctValues(times), gaps: gaps.subarray(0, size), repeats: times.length / (size + all.length) };
}
