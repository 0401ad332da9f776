import type { BinnedTable } from './bins.ts';

/** A column is sparse if one bin has this share of its rows. Below it, rows of equal length are quicker to read. */
const SPARSE = 0.85;
/** So they are if fewer columns than this are sparse. */
const FEW_COLUMNS = 8;
/** About so many rows show which bin is the commonest. */
const GLANCE = 512;

/** Which cells a histogram of the whole table has to visit. */
export interface Sparsity {
  /** Per column, the bin that can be left out and later found by subtraction, or -1. */
  skipped: Int32Array;
  /** The columns of which every cell is visited. */
  dense: number[];
  /** The cells of the other columns that are not left out. */
  sparseCells: number;
  /** Per column, whether it is among those others and is a quantity of two values, mostly the lower and never missing. */
  rareFlags: boolean[];
}

const known = new WeakMap<BinnedTable, Sparsity>();

export function sparsityOf(table: BinnedTable): Sparsity {
  if (!known.has(table)) known.set(table, findSparsity(table));
  return known.get(table)!;
}

function findSparsity({ rows, columns }: BinnedTable): Sparsity {
  let sparseCells = 0;
  const skipped = Int32Array.from(columns, ({ bins }) => {
    const usual = usualBin(bins);
    const others = usual < 0 ? rows : countOthers(bins, usual);
    if (others > (1 - SPARSE) * rows) return -1;
    sparseCells += others;
    return usual;
  });
  const all = [...columns.keys()];
  const dense = all.filter((c) => skipped[c]! < 0);
  if (all.length - dense.length < FEW_COLUMNS)
    return { skipped, dense: all, sparseCells: 0, rareFlags: all.map(() => false) };
  const rareFlags = columns.map(
    ({ bins, size, category }, c) => skipped[c] === 0 && size === 2 && !category && !asBuffer(bins).includes(2),
  );
  return { skipped, dense, sparseCells, rareFlags };
}

/** A buffer is searched many bytes at a time. */
export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The bin of over three quarters of the rows glanced at, or -1. */
function usualBin(bins: Uint8Array): number {
  const step = Math.ceil(bins.length / GLANCE);
  const counts = new Uint16Array(256);
  const enough = (0.75 * bins.length) / step;
  for (let row = 0; row < bins.length; row += step) if (++counts[bins[row]!]! > enough) return bins[row]!;
  return -1;
}

function countOthers(bins: Uint8Array, usual: number): number {
  let others = 0;
  for (let row = 0; row < bins.length; row++) others += +(bins[row] !== usual);
  return others;
}
