import { z } from 'zod';
import { COLUMN_TYPES } from '../../base/table/table.ts';

const character = z.string().regex(/^[\t -~]$/, 'must be one plain character, such as ";"');
const words = z.array(z.string()).max(1000);
const decimal = z.enum(['.', ',']).describe('The decimal mark. The other of the two may then separate thousands.');
const dateOrder = z.enum(['dmy', 'mdy', 'ymd']).describe('The order of day, month and year in dates such as 01/02/24.');
const mergeCase = z.boolean().describe('Merge categories that differ only in letter case. Default: true.');

const columnOptions = z
  .strictObject({
    type: z.enum(COLUMN_TYPES).describe('Cells that do not fit are bad cells.'),
    decimal,
    date_order: dateOrder,
    missing: words.describe('More spellings of a missing value, in this column.'),
    not_missing: words.describe('Words such as NA that are real values in this column.'),
    units: z
      .record(z.string(), z.number())
      .describe('What to multiply by for each unit, such as { g: 1, kg: 1000 }. "" stands for no unit.'),
    merge_case: mergeCase,
  })
  .partial();

export const readOptions = z
  .strictObject({
    entry: z.string().describe('The file to read from a zip archive that holds several.'),
    sheet: z.union([z.string(), z.int().min(0)]).describe('The sheet of a workbook: its name, or its position from 1.'),
    records: z.string().describe('In a JSON object, the key of the list of records, such as data.items.'),
    orient: z
      .enum(['rows', 'columns', 'single'])
      .describe("What a JSON object's keys stand for, or that it is a single row."),
    encoding: z.string().describe('Such as utf-8, utf-16le, windows-1252 or shift_jis.'),
    delimiter: z.union([z.enum(['tab', 'space', 'none']), character]).describe('What separates the cells.'),
    quote: z.union([z.literal('none'), character]).describe('What encloses a cell that holds a separator.'),
    escape: z.enum(['double', 'backslash']).describe('How a quote is written inside a quoted cell.'),
    comment: z.union([z.literal('none'), character]).describe('Rows that start with this are set aside.'),
    skip: z.int().min(0).max(10_000).describe('Lines above the header.'),
    header: z.union([z.boolean(), z.int().min(0).max(5)]).describe('Rows of column names: false, true or a number.'),
    skip_after_header: z.int().min(0).max(100).describe('Rows of units or type names under the header.'),
    index: z.enum(['keep', 'drop']).describe('What to do with an unnamed first column.'),
    totals: z.enum(['keep', 'reject']).describe('What to do with totals, averages and rows that may be such.'),
    notes: z.enum(['keep', 'reject']).describe('What to do with footnotes and further tables. Default: reject.'),
    short_rows: z.enum(['pad', 'reject']).describe('What to do with rows that have too few cells.'),
    bad_cells: z
      .enum(['blank', 'reject'])
      .describe("For a cell that does not fit its column's type: blank it (the default) or reject its row."),
    decimal,
    date_order: dateOrder,
    missing: words.describe('More spellings of a missing value, in every column.'),
    merge_case: mergeCase,
    columns: z.record(z.string(), columnOptions).describe("Overrides for single columns, by the file's own names."),
  })
  .partial();

export type ReadOptions = z.infer<typeof readOptions>;
export type ColumnOptions = z.infer<typeof columnOptions>;

/** A column's own options, over those for the whole file. */
export function optionsFor(read: ReadOptions, name: string): ColumnOptions {
  const own = read.columns && Object.hasOwn(read.columns, name) ? read.columns[name] : undefined;
  const { decimal, date_order, merge_case } = read;
  return { decimal, date_order, merge_case, ...own, missing: [...(read.missing ?? []), ...(own?.missing ?? [])] };
}

/** A recipe whose `read.sheet` is overruled by `--sheet`, if that was given. */
export function withSheet<T extends { read?: ReadOptions }>(recipe: T, sheet: string | undefined): T {
  return sheet === undefined ? recipe : { ...recipe, read: { ...recipe.read, sheet } };
}
