import type { ColumnSchema, Table } from '../../base/table/table.ts';

/** Some rows of a table. */
export interface Piece extends Table {
  /** By column and row: the text of a cell that is not of its column's type. Its value is missing. */
  misfits?: (ReadonlyMap<number, string> | undefined)[];
}

/** A table whose size and types are known before its rows are read. Every piece has the same schema. */
export interface TypedRows {
  rows: number;
  columns: ColumnSchema[];
  pieces: AsyncIterable<Piece>;
}

/** What a format asks of typed rows. The checks throw, so that a table is refused before the work of writing it. */
export interface Needs {
  /** Whether a column can hold values of one type only, so that no piece may have misfits. */
  oneType?: boolean;
  /** `rows` may be only those counted so far. */
  checkSize?(rows: number, columns: number): void;
  /** `row` counts from 0, under the header. */
  checkText?(text: string, column: string, row: number): void;
}

/** What a command has to write. A writer calls one of the two, once. */
export interface Rows {
  csv(): AsyncIterable<string>;
  typed(needs: Needs): Promise<TypedRows>;
}

/** Gives a file's contents in order, holding no more than a piece at a time. */
export type Writer = (rows: Rows) => AsyncIterable<string | Uint8Array>;
