import { InputError } from '../../../base/errors.ts';
import { count, quote } from '../../../base/text.ts';

const [ROWS, COLUMNS, CHARACTERS] = [1_048_576, 16_384, 32_767];
/** A larger part needs ZIP64 in a form that a stream cannot know of in time, and strict readers call it damaged. */
const SHEET_BYTES = 2 ** 32 - 2;

const refusal = (why: string) => new InputError(`${why}. Write .csv, .parquet or .jsonl instead of .xlsx.`);

export function checkSize(rows: number, columns: number): void {
  if (rows >= ROWS)
    throw refusal(`A sheet holds ${count(ROWS, 'row')}, one of them the header, and the table has more`);
  if (columns > COLUMNS)
    throw refusal(`A sheet holds ${count(COLUMNS, 'column')}, and the table has ${count(columns, 'column')}`);
}

/** `row` is -1 for the header. */
export function checkText(text: string, column: string, row: number): void {
  if (text.length <= CHARACTERS) return;
  const where = row < 0 ? `the name ${quote(column)}` : `${quote(column)} in row ${row + 1} of the table`;
  throw refusal(
    `A sheet's cell holds ${count(CHARACTERS, 'character')}, and ${where} has ${count(text.length, 'character')}`,
  );
}

export function checkSheetBytes(bytes: number): void {
  if (bytes > SHEET_BYTES) throw refusal('The sheet would be larger than 4 GB once unpacked');
}
