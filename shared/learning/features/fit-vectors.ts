import { InputError } from '../../base/errors.ts';
import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import type { Table } from '../../base/table/table.ts';
import { findColumn, holdsStrings } from '../../base/table/table.ts';
import { count, quote, quoteList } from '../../base/text.ts';
import type { Points } from '../clustering/points.ts';
import { TOPICS } from './encoders/text.ts';
import { fitPreparation } from './fit-preparation.ts';
import type { Preparation } from './preparation.ts';
import { MAX_CATEGORIES, type PreparationSpec, textKeysOf } from './spec.ts';
import { isFreeText, textAsked } from './text-columns.ts';

/** Prepared values that one trial holds: 240 MB. */
const MAX_CELLS = 30_000_000;
/** Beyond this, sums of squares could overflow. */
const LARGEST = 1e60;

/** The most rows of these columns that fit in memory as points. */
export function rowsThatFit(spec: PreparationSpec, profiles: readonly ColumnProfile[], columns: string[]): number {
  const widths = columns.map((name) => {
    const { type, distinct } = findColumn(profiles, name);
    const levels = Math.min(distinct, spec.max_categories ?? MAX_CATEGORIES) + 1;
    const topics = type === 'text' || textAsked(spec, name) ? (textKeysOf(spec).topics ?? TOPICS) : 0;
    return holdsStrings(type) ? Math.max(levels, topics) : 1;
  });
  // Labels, bounds and the like take as much room as two more columns.
  return Math.floor(MAX_CELLS / widths.reduce((sum, width) => sum + width, 2));
}

/** Learns how to turn rows into points, and refuses a table whose rows would all be the same point. */
export function fitVectors(table: Table, spec: PreparationSpec): Preparation {
  const preparation = fitPreparation(table, spec, 'dense');
  if (preparation.features.length > 0) return preparation;
  const names = quoteList(table.columns.map(({ name }) => name));
  const worded = table.columns.some((column) => isFreeText(column, spec)) ? ' by words that occur in several' : '';
  throw new InputError(
    `no two rows differ in ${names}${worded}, so there is nothing to tell them apart by. Choose other "columns".`,
  );
}

export function requireRows(rows: number): void {
  if (rows < 2)
    throw new InputError(`it takes two rows to compare, and the table has ${count(rows, 'row')}. Add more rows.`);
}

export function requireComparable({ features }: Preparation, { values, dims }: Points): void {
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]!) < LARGEST) continue;
    throw new InputError(
      `${quote(features[at % dims]!.column)} holds numbers too large to measure distances with. Scale or cap it, or leave it out with "exclude".`,
    );
  }
}
