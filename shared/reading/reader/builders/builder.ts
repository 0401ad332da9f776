import type { Column } from '../../../base/table/table.ts';
import type { Tally } from '../infer/cells.ts';

/** What a whole shard showed of a column, to check the format that was chosen from a sample. */
export interface Evidence {
  /** Numbers and dates: the bad cells. Other columns: every cell. */
  tally: Tally;
  /** False once `tally` has had to leave cells out. */
  complete: boolean;
  /** Numbers and dates: cells that were read, and cells that were bad. */
  good: number;
  bad: number;
  /** Numbers and dates: a cell that was read, for a sample that has none. */
  example?: string;
}

export const EVIDENCE_SIZE = 20_000;

/** Cells as spans of bytes: those of one record, as the scanner has them, or those of one column of a batch. */
export interface Cells {
  bytes: Buffer;
  starts: Int32Array;
  ends: Int32Array;
  escaped: Uint8Array;
  text(cell: number): string;
}

/** Cells in their plainest spelling, and NaN for the others. `unread` counts those others that are not empty. */
export interface PlainValues {
  values: Float64Array;
  unread: number;
}

/** One column of a batch, which can read all its cells at once. The values are good until the next such call. */
export interface BatchCells extends Cells {
  numbers(decimal: number): PlainValues;
  dates(time: boolean): PlainValues;
  /** For each cell, the number that its bytes were remembered by, or -1. */
  recall(): Int32Array;
  /** It may decline, such as a long cell. */
  remember(cell: number, id: number): void;
}

/** Collects one column of a shard. Every row is added exactly once. */
export interface Builder {
  /** The decimal mark's byte if plain numbers can be taken as they are, and otherwise 0. */
  readonly decimal: number;
  /** Adds `count` cells as the rows from `first` on, and returns the indexes of the bad ones. */
  addAll(cells: BatchCells, count: number, first: number): number[];
  /** False for a bad cell, which is stored as missing. */
  add(cells: Cells, cell: number, row: number): boolean;
  addMissing(row: number): void;
  finish(rows: number): { column: Column; evidence: Evidence };
}
