import { type Column, findColumn, isMissing, type StringColumn, type Table } from '../../../base/table/table.ts';
import { count } from '../../../base/text.ts';
import { asLevels, readSource } from '../../features/source.ts';
import { cellWords, numberText } from '../words.ts';
import { ABSENT, numbersIn, placesIn, type Reader, UNLISTED } from './reader.ts';

export type Aspect = 'value' | 'missing' | 'weekday' | 'hour';

/** How often each level occurred among `rows` rows, and the surprise of each and of any other. */
export interface Tally {
  rows: number;
  counts: number[];
  surprises: number[];
  unseen: number;
}

/** A level that few rows have, or few of those that share a level of the `given` column. */
export interface RarityCheck {
  kind: 'rarity';
  column: string;
  aspect: Aspect;
  levels: string[];
  given?: { column: string; levels: string[] };
  /** One, or one for each level of `given`. */
  tallies: Tally[];
}

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, '0'));

/** An aspect of the column as categories. */
export function aspectOf(column: Column, aspect: Aspect, rows: number): StringColumn {
  const named = { name: column.name, type: 'category' } as const;
  if (aspect === 'value') return { ...asLevels(column), ...named };
  const codes = new Int32Array(rows);
  if (aspect === 'missing')
    return { ...named, levels: ['no', 'yes'], codes: codes.map((_, row) => +isMissing(column, row)) };
  const parts = readSource({ kind: 'date', part: aspect }, { ...named, type: 'date', values: numbersIn(column) });
  const [levels, first] = aspect === 'hour' ? [HOURS, 0] : [WEEKDAYS, 1];
  return { ...named, levels, codes: codes.map((_, row) => (Number.isNaN(parts[row]) ? -1 : parts[row]! - first)) };
}

export function readRarity({ aspect, levels, given, tallies, ...check }: RarityCheck, table: Table): Reader {
  const column = findColumn(table.columns, check.column);
  const own = aspectOf(column, aspect, table.rows);
  const placeOf = placesIn(levels, own);
  const other = given && findColumn(table.columns, given.column);
  const groupOf = given ? placesIn(given.levels, other!) : () => 0;
  const surprise = (row: number) => {
    const [tally, place] = [tallies[groupOf(row)], placeOf(row)];
    // A level that is rare in itself is the business of its own column's check.
    if (!tally || place === ABSENT || (given && place === UNLISTED)) return 0;
    return aspect === 'missing' && own.codes[row] === 0 ? 0 : (tally.surprises[place] ?? tally.unseen);
  };
  return {
    columns: other ? [column.name, other.name] : [column.name],
    surprise,
    reason(row) {
      if (surprise(row) === 0) return undefined;
      const { rows, counts } = tallies[groupOf(row)]!;
      const seen = counts[placeOf(row)] ?? 0;
      const level = own.levels[own.codes[row]!];
      const when = { value: '', missing: '', weekday: ` is on a ${level}`, hour: ` is in the hour from ${level}:00` }[
        aspect
      ];
      const among = `${count(rows, 'row')}${other ? ` with ${cellWords(other, row)}` : ''}`;
      return `${cellWords(column, row)}${when}, ${seen === 0 ? 'unlike any' : `as in only ${numberText(seen)}`} of ${among}`;
    },
  };
}
