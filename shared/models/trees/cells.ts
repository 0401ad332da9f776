import type { BinnedTable } from './bins.ts';

/** A column is sparse if one bin has this share of its rows. Below it, rows of equal length are quicker to read. */
const SPARSE = 0.7;

/** Rows transposed together, so that the cells being written stay in the cache. */
const BLOCK = 2048;

/** Which cells a histogram of the whole table has to visit. */
export interface Sparsity {
  /** Per column, the bin that is left out and later found by subtraction, or -1. */
  skipped: Int32Array;
  cells: number;
}

/** The table by rows: row `r` has the histogram bins `slots[starts[r]]` up to `slots[starts[r + 1]]`. */
export interface Cells {
  starts: Uint32Array;
  slots: Uint16Array | Uint32Array;
}

export function findSparsity({ rows, columns }: BinnedTable): Sparsity {
  const counts = new Uint32Array(256);
  let cells = 0;
  const skipped = Int32Array.from(columns, ({ bins }) => {
    counts.fill(0);
    for (let row = 0; row < bins.length; row++) counts[bins[row]!]!++;
    const common = counts.findIndex((count) => count >= SPARSE * rows);
    cells += rows - (counts[common] ?? 0);
    return common;
  });
  return { skipped, cells };
}

export function listCells({ rows, columns, offsets }: BinnedTable, { skipped, cells }: Sparsity): Cells {
  const starts = new Uint32Array(rows + 1);
  const denseColumns = skipped.filter((bin) => bin < 0).length;
  for (const [c, { bins }] of columns.entries()) if (skipped[c]! >= 0) countCells(bins, skipped[c]!, starts);
  for (let row = 0; row < rows; row++) starts[row + 1]! += starts[row]! + denseColumns;

  // One slot to spare, so that the end of the last row can be read.
  const slots = offsets[columns.length]! <= 2 ** 16 ? new Uint16Array(cells + 1) : new Uint32Array(cells + 1);
  const next = starts.slice();
  for (let from = 0; from < rows; from += BLOCK) {
    const to = Math.min(rows, from + BLOCK);
    for (const [c, { bins }] of columns.entries()) placeCells(bins, from, to, skipped[c]!, offsets[c]!, next, slots);
  }
  return { starts, slots };
}

function countCells(bins: Uint8Array, skipped: number, starts: Uint32Array): void {
  for (let row = 0; row < bins.length; row++) if (bins[row] !== skipped) starts[row + 1]!++;
}

function placeCells(
  bins: Uint8Array,
  from: number,
  to: number,
  skipped: number,
  offset: number,
  next: Uint32Array,
  slots: Cells['slots'],
): void {
  for (let row = from; row < to; row++) if (bins[row] !== skipped) slots[next[row]!++] = offset + bins[row]!;
}
