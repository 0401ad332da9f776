import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../../base/errors.ts';
import type { Source, Store } from '../../../base/store/store.ts';
import { csvCell } from '../../../base/table/csv.ts';
import { limited } from '../container/unpacked-size.ts';
import { decide, type Findings } from '../findings.ts';
import { type Book, openBook, type Sheet } from './book.ts';
import { chooseSheet } from './choose-sheet.ts';
import { CALCULATE, reportSheet } from './notes.ts';
import { Parts } from './parts.ts';
import { USE_CSV } from './refusals.ts';
import { SheetReader, type SheetRow } from './sheet-reader.ts';
import { Survey } from './survey.ts';

// A sheet's width and merges are known only at its end. So its rows first go into a draft, which is several times
// quicker to read again than the XML.

/** A line of the draft, as JSON: the row's number, then its texts. A number among them skips to that column. */
type DraftRow = [row: number, ...cells: (string | number)[]];

const PIECE = 256 << 10;

function draftLine({ number, cells }: SheetRow): string {
  const line: DraftRow = [number];
  let next = 0;
  for (const { column, text } of cells) {
    if (column !== next) line.push(column);
    line.push(text);
    next = column + 1;
  }
  return `${JSON.stringify(line)}\n`;
}

async function* draft(book: Book, sheet: Sheet, survey: Survey): AsyncIterable<Uint8Array> {
  const reader = new SheetReader(book, sheet, survey);
  let piece = '';
  for await (const _ of book.parts.parse(sheet.path!, sheet.place, reader)) {
    for (const row of reader.rows.splice(0)) {
      survey.add(row);
      piece += draftLine(row);
      if (piece.length < PIECE) continue;
      yield Buffer.from(piece);
      piece = '';
    }
  }
  yield Buffer.from(piece);
}

/** One record for each row from row 1, all of one width. */
async function* records(drafted: Source, survey: Survey): AsyncIterable<Uint8Array> {
  const fill = survey.merges.filler();
  const blank = `${','.repeat(survey.width - 1)}\n`;
  const decoder = new StringDecoder();
  let [rest, piece, written] = ['', '', 0];
  for await (const chunk of drafted.read()) {
    const lines = decoder.write(chunk).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) {
      const [row, ...items]: DraftRow = JSON.parse(line);
      const cells = new Array<string>(survey.width).fill('');
      let column = 0;
      for (const item of items) {
        if (typeof item === 'number') column = item;
        else cells[column++] = csvCell(item, true);
      }
      fill(cells, row);
      while (written < row) {
        piece += ++written < row ? blank : `${cells.join(',')}\n`;
        if (piece.length < PIECE) continue;
        yield Buffer.from(piece);
        piece = '';
      }
    }
  }
  yield Buffer.from(piece);
}

function emptySheet(book: Book, sheet: Sheet, { uncalculated }: Survey): InputError {
  if (uncalculated.count > 0)
    return new InputError(`${sheet.place} has only formulas with no stored value. ${CALCULATE}`);
  const other = book.sheets.length > 1 ? ' If the table is in another sheet, name it with --sheet or read.sheet.' : '';
  return new InputError(`${sheet.place} is empty. It needs a header and at least one row of data.${other}`);
}

/** Streams one sheet of a workbook into `store` as CSV. `upload` sets the limit on its size. */
export async function sheetToCsv(
  workbook: Source,
  wanted: string | number | undefined,
  { upload, store, key }: { upload: Source; store: Store; key: string },
  findings: Findings,
): Promise<{ numberColumns: number[] }> {
  const book = await openBook(await Parts.open(workbook, upload));
  decide(
    findings,
    'Container',
    'xlsx workbook',
    "its contents say so; a line means the sheet's row of that number",
    '',
  );
  const sheet = await chooseSheet(book, wanted, findings);
  book.parts.checkFits(sheet.path!);
  const survey = new Survey(sheet.place);
  const draftKey = `${key}-draft`;
  await store.put(draftKey, limited(draft(book, sheet, survey), upload, USE_CSV));
  if (survey.width === 0) throw emptySheet(book, sheet, survey);
  await store.put(key, limited(records(await store.open(draftKey), survey), upload, USE_CSV));
  reportSheet(book, survey, findings);
  return { numberColumns: survey.numberColumns() };
}
