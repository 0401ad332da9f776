import { type Column, isStringColumn } from '../../../base/table/table.ts';
import { asLevels } from '../../features/source.ts';

/** One check, applied to one table. */
export interface Reader {
  /** The column that it blames, and then those that it compares it with. */
  columns: string[];
  /** 3 if one row in 10³ is expected to be as odd in this respect. */
  surprise(row: number): number;
  /** Undefined if there is nothing odd to tell. */
  reason(row: number): string | undefined;
}

export const ABSENT = -1;
export const UNLISTED = -2;

/** Each row's place among `known`. */
export function placesIn(known: readonly string[], column: Column): (row: number) => number {
  const { codes, levels } = asLevels(column);
  const places = new Map(known.map((level, place) => [level, place]));
  const byCode = Int32Array.from(levels, (level) => places.get(level) ?? UNLISTED);
  return (row) => byCode[codes[row]!] ?? ABSENT;
}

/** A column that is empty in a new file may arrive as text. */
export const numbersIn = (column: Column) =>
  isStringColumn(column) ? new Float64Array(column.codes.length).fill(NaN) : column.values;
