import { type Column, cellText, isStringColumn } from '../../base/table/table.ts';
import { batched } from './batched.ts';
import type { Rows } from './writer.ts';

/** JSON allows these three as they are, but some programs split lines at them. */
const jsonText = (text: string) =>
  JSON.stringify(text).replace(
    /[\x85\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function valueWriter(column: Column, misfits: ReadonlyMap<number, string> | undefined): (row: number) => string {
  if (isStringColumn(column)) {
    const levels = column.levels.map(jsonText);
    return (row) => levels[column.codes[row]!] ?? 'null';
  }
  return (row) => {
    const value = column.values[row]!;
    if (Number.isNaN(value)) return misfits?.has(row) ? jsonText(misfits.get(row)!) : 'null';
    return column.type === 'date' || !Number.isFinite(value) ? `"${cellText(column, row)}"` : cellText(column, row);
  };
}

/** An object for each row. It is put together as text, since an object would reorder keys such as `2024`. */
export async function* jsonLines(rows: Rows): AsyncIterable<string> {
  const { columns, pieces } = await rows.typed({});
  const keys = columns.map(({ name }, i) => `${i === 0 ? '' : ','}${jsonText(name)}:`);
  for await (const piece of pieces) {
    const values = piece.columns.map((column, i) => valueWriter(column, piece.misfits?.[i]));
    yield* batched(piece.rows, (row) => {
      let line = '{';
      for (let i = 0; i < keys.length; i++) line += keys[i] + values[i]!(row);
      return `${line}}\n`;
    });
  }
}
