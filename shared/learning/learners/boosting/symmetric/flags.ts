import type { BinnedTable } from '../../trees/bins.ts';
import { asBuffer, sparsityOf } from '../../trees/sparsity.ts';

/** If column `c` is a rare flag, it is set in `rows[starts[c]]` up to `rows[starts[c + 1]]`. Other columns have none. */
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
  const { rareFlags, sparseCells } = sparsityOf(table);
  const starts = new Uint32Array(table.columns.length + 1);
  const rows = new Uint32Array(sparseCells);
  for (const [c, column] of table.columns.entries()) {
    let end = starts[c]!;
    if (rareFlags[c]) {
      const bins = asBuffer(column.bins);
      for (let row = bins.indexOf(1); row >= 0; row = bins.indexOf(1, row + 1)) rows[end++] = row;
    }
    starts[c + 1] = end;
  }
  return { starts, rows: rows.subarray(0, starts.at(-1)) };
}
