import type { Column } from '../../table/table.ts';
import type { Tally } from '../infer/cells.ts';
import type { Scanner } from '../scanner.ts';

/** What a whole shard showed of a column, to check the format that was chosen from a sample. */
export interface Evidence {
  /** Numbers and dates: the bad cells. Other columns: every cell. */
  tally: Tally;
  /** False once `tally` has had to leave cells out. */
  complete: boolean;
  /** Numbers and dates: cells that were read, and cells that were bad. */
  good: number;
  bad: number;
}

export const EVIDENCE_SIZE = 20_000;

/** Collects one column of a shard. Every row gets either `add` or `addMissing`. */
export interface Builder {
  /** False for a bad cell, which is stored as missing. */
  add(scanner: Scanner, cell: number, row: number): boolean;
  addMissing(row: number): void;
  finish(rows: number): { column: Column; evidence: Evidence };
}
