import type { Random } from '../../random.ts';
import { isStringColumn, type Table } from '../../table/table.ts';

const SAMPLE_ROWS = 10_000;
/** How far beyond the other values a far one lies, as a multiple of their whole range. */
const REACH = 0.75;

/** The most rows that still count as a few strays rather than as a group. */
export function fewRows(rows: number): number {
  return Math.floor(Math.min(Math.max(rows * 0.02, Math.min(2, rows / 15)), Math.sqrt(rows) / 2));
}

/**
 * The few rows with a value far outside its column's range, ascending. One of them can take a cluster for itself, and
 * flatten its column when that is scaled.
 */
export function findFarRows(table: Table, random: Random): number[] {
  const sample = random.sample(table.rows, SAMPLE_ROWS);
  const reach = new Map<number, number>();
  for (const column of table.columns) {
    if (isStringColumn(column)) continue;
    const known = Float64Array.from(sample, (row) => column.values[row]!).filter((value) => !Number.isNaN(value));
    const tail = fewRows(known.sort().length);
    const [low, high] = [known[tail]!, known[known.length - 1 - tail]!];
    if (!(high > low)) continue;
    for (let row = 0; row < table.rows; row++) {
      const beyond = Math.max(low - column.values[row]!, column.values[row]! - high) / (high - low);
      if (beyond > REACH) reach.set(row, Math.max(beyond, reach.get(row) ?? 0));
    }
  }
  const farthest = [...reach].sort((a, b) => b[1] - a[1]).slice(0, 2 * fewRows(table.rows));
  return farthest.map(([row]) => row).sort((a, b) => a - b);
}

/** The row numbers that are left. */
export function rowsWithout(rows: number, left: readonly number[]): Uint32Array {
  const kept = new Uint32Array(rows - left.length);
  for (let row = 0, skipped = 0; row < rows; row++) {
    if (row === left[skipped]) skipped++;
    else kept[row - skipped] = row;
  }
  return kept;
}
