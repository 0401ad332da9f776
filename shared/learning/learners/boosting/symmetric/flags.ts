import type { BinnedTable } from '../../trees/bins.ts';
import { sparsityOf } from '../../trees/sparsity.ts';

/**
 * The rare flags of a table that has many: quantities of two values, with few rows at the higher one and none missing.
 * Column `c` has those rows from `rows[starts[c]]` up to `rows[starts[c + 1]]`. Other columns have none.
 */
export interface RareFlags {
  starts: Uint32Array;
  rows: Uint32Array;
}

const known = new WeakMap<BinnedTable, RareFlags>();

export function rareFlagsOf(table: BinnedTable): RareFlags {
  if (!known.has(table)) known.set(table, listFlags(table));
  return known.get(table)!;
}

function listFlags(table: BinnedTable): RareFlags {
  const { skipped, sparseCells } = sparsityOf(table);
  const starts = new Uint32Array(table.columns.length + 1);
  const rows = new Uint32Array(sparseCells);
  for (const [c, { bins, size, category }] of table.columns.entries()) {
    let end = starts[c]!;
    if (sparseCells > 0 && skipped[c] === 0 && size === 2 && !category && !bins.includes(2)) {
      for (let row = bins.indexOf(1); row >= 0; row = bins.indexOf(1, row + 1)) rows[end++] = row;
    }
    starts[c + 1] = end;
  }
  return { starts, rows: rows.subarray(0, starts.at(-1)) };
}
