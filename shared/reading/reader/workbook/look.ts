import type { Book, Sheet } from './book.ts';
import { Head } from './head.ts';
import { SheetReader } from './sheet-reader.ts';

/** What the start of a sheet shows. Counts are scaled up to the whole sheet. */
export interface Look {
  sheet: Sheet;
  /** Rows with two cells or more. */
  tableRows: number;
  /** Its cells, of which sentences and cells alone in their row count for less. */
  weight: number;
  /** The header's cells, and the text in each of the first three columns, all simplified. */
  names: string[];
  labels: Set<string>[];
}

const SENTENCE = 50;
const LONE_CELL = 0.2;
const LABELS = 200;

/** Copied, since a slice would keep the whole of a long text alive. */
const simplified = (text: string) => [...text.slice(0, 40).trim().toLowerCase()].join('');

/** Reads about `characters` of a sheet's XML, and more only while that has shown no two rows. */
export async function lookAt(book: Book, sheet: Sheet, characters: number): Promise<Look> {
  const reader = new SheetReader(book, sheet);
  const head = new Head();
  const labels = [0, 1, 2].map(() => new Set<string>());
  let [tableRows, weight, scale] = [0, 0, 1];
  for await (const read of book.parts.parse(sheet.path!, sheet.place, reader)) {
    for (const row of reader.rows.splice(0)) {
      head.add(row);
      if (row.cells.length > 1) tableRows++;
      for (const [position, { text, kind }] of row.cells.entries()) {
        weight += (text.length > SENTENCE ? 0.5 : 1) * (row.cells.length > 1 ? 1 : LONE_CELL);
        const column = labels[position];
        if (kind === 'text' && column && column.size < LABELS) column.add(simplified(text));
      }
    }
    if (read < characters * (head.rows.length < 2 ? 4 : 1)) continue;
    // Under a small table there can be a million rows that are only styled.
    if (reader.amongCells) scale = Math.max(1, book.parts.sizeOf(sheet.path!) / read);
    break;
  }
  const names = head.header?.cells.map(({ text }) => simplified(text)) ?? [];
  return { sheet, tableRows: tableRows * scale, weight: weight * scale, names, labels };
}
