import { mix } from '../../../base/random.ts';
import { type Column, cellsOf } from '../../../base/table/table.ts';
import type { TargetColumn } from '../training/target.ts';
import type { Units } from './units.ts';

/** A pattern's repeats are coincidences if this many are to be expected, or this many rows disagree on the class. */
const EXPECTED_REPEATS = 5;
const DISAGREEING_REPEATS = 8;

export type Cells = Int32Array | Float64Array;

/**
 * For each row, the first row that it is a copy of. Classes are not compared: holding out a row while training on
 * its twin of the other class would make any model look worse than guessing. Rows that are alike by coincidence, as
 * all are in a table of a few yes/no columns, are separate observations and not copies.
 */
export function findCopies(features: Column[], { values, rows, labels }: TargetColumn): Units {
  const fewValues = labels.length > 0 || new Set(Array.from(rows.subarray(0, 2000), (row) => values[row])).size <= 20;
  const columns = [...features.map(cellsOf), ...(fewValues ? [] : [values])];
  const repeated = repeatedRows(rows, hashRows(columns, values.length));
  const patterns = repeated.reduce((left, { length }) => left - length + 1, rows.length);
  const units = new Int32Array(values.length).map((_, row) => row);
  if (repeated.length === 0 || patterns < Math.min(20, rows.length / 3)) return units;

  const disagrees = (pattern: number[]) => pattern.some((row) => values[row] !== values[pattern[0]!]);
  const chance = repeatsByChance(columns, rows, repeated);
  const pairs = repeated.reduce((sum, { length }) => sum + pairsAmong(length), 0);
  const noExcess = pairs <= 1.05 * chance.pairs + 3 * Math.sqrt(chance.pairs);
  if (noExcess && repeated.filter(disagrees).length > 0.05 * repeated.length) return units;
  for (const [p, pattern] of repeated.entries()) {
    if (chance.sizes[p]! >= EXPECTED_REPEATS || (pattern.length >= DISAGREEING_REPEATS && disagrees(pattern))) continue;
    for (const row of pattern) units[row] = pattern[0]!;
  }
  return units;
}

/** The rows of each hash that occurs more than once. Sorting first spares every other row an entry in a map. */
function repeatedRows(rows: Uint32Array, hashes: Float64Array): number[][] {
  const sorted = new Float64Array(rows).map((row) => hashes[row]!).sort();
  const twice = new Set(sorted.filter((hash, i) => hash === sorted[i + 1]));
  const groups = new Map<number, number[]>();
  for (const row of twice.size > 0 ? rows : []) {
    const hash = hashes[row]!;
    if (twice.has(hash)) (groups.get(hash) ?? groups.set(hash, []).get(hash)!).push(row);
  }
  return [...groups.values()];
}

const pairsAmong = (rows: number) => (rows * (rows - 1)) / 2;

/** If columns were independent: how many pairs of rows would be alike, and how many rows each pattern would have. */
function repeatsByChance(columns: Cells[], rows: Uint32Array, patterns: number[][]) {
  let pairs = pairsAmong(rows.length);
  let sizes = patterns.map(() => rows.length);
  for (const cells of columns) {
    if (pairs < 0.01 && sizes.every((size) => size < EXPECTED_REPEATS)) break;
    const counts = new Map<number, number>();
    for (const row of rows) counts.set(cells[row]!, (counts.get(cells[row]!) ?? 0) + 1);
    pairs *= [...counts.values()].reduce((sum, size) => sum + pairsAmong(size), 0) / pairsAmong(rows.length);
    sizes = sizes.map((size, p) => (size * counts.get(cells[patterns[p]![0]!]!)!) / rows.length);
  }
  return { pairs, sizes };
}

/** 53 bits for each row. A collision would only keep two different rows on one side. */
export function hashRows(columns: Cells[], rows: number): Float64Array {
  const high = new Uint32Array(rows);
  const low = new Uint32Array(rows);
  const cell = new Float64Array(1);
  const words = new Int32Array(cell.buffer);
  for (const [c, cells] of columns.entries()) {
    for (let row = 0; row < rows; row++) {
      if (cells[row] === 0) continue;
      cell[0] = Number.isNaN(cells[row]) ? Infinity : cells[row]!;
      high[row] = mix(mix(high[row]! + c + 1) ^ words[1]!) + words[0]!;
      low[row] = mix(mix(low[row]! - c - 1) ^ words[0]!) + words[1]!;
    }
  }
  return Float64Array.from(high, (bits, row) => (mix(bits) >>> 11) * 2 ** 32 + low[row]!);
}
