import { InputError } from '../shared/base/errors.ts';
import type { Column } from '../shared/base/table/table.ts';
import { quote } from '../shared/base/text.ts';
import { writeParquet } from '../shared/reading/parquet/write.ts';
import { flattened } from '../shared/scoring/flatten.ts';
import { isNested, keysOf, textOf } from '../shared/scoring/objects.ts';

/** Numbers are numbers. Anything else is written out, for the reader to judge as it would a file's cells. */
function columnOf(name: string, rows: readonly object[]): Column {
  const cells = rows.map((row) => (Object.hasOwn(row, name) ? (row as Record<string, unknown>)[name] : undefined));
  const nested = cells.findIndex(isNested);
  if (nested >= 0) {
    throw new InputError(
      `In row ${nested}, ${quote(name)} holds a list, or an object that is not plain data. Give each of its parts a key of its own, or leave it out.`,
    );
  }
  if (cells.every((cell) => typeof (cell ?? 0) === 'number'))
    return { name, type: 'number', values: Float64Array.from(cells, (cell) => Number(cell ?? Number.NaN)) };
  const levels = new Map<string, number>();
  const codes = Int32Array.from(cells.map(textOf), (text) => {
    if (!levels.has(text)) levels.set(text, levels.size);
    return levels.get(text)!;
  });
  return { name, type: 'text', codes, levels: [...levels.keys()] };
}

/** Saves rows as Parquet, in which nothing about the header, the separator or the decimal mark is left to guess. */
export async function saveRows(given: readonly object[], path: string): Promise<string> {
  const rows = Array.from(given, (row) => flattened(row));
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) for (const name of keysOf(row, index)) names.add(name);
  if (names.size === 0) throw new InputError('run was given no rows with values. Give each row as { column: value }.');
  await writeParquet({ rows: rows.length, columns: [...names].map((name) => columnOf(name, rows)) }, path);
  return path;
}
