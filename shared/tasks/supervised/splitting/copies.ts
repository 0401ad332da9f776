import { mix } from '../../../base/random.ts';
import { type Column, cellsOf } from '../../../base/table/table.ts';
import type { TargetColumn } from '../training/target.ts';
import { countUp, type Units } from './units.ts';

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
  const units = countUp(new Int32Array(values.length));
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

/** The rows of each hash that occurs more than once, in order of their first. */
function repeatedRows(rows: Uint32Array, hashes: Int32Array): number[][] {
  // Open addressing. A slot holds the first row with its hash.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * rows.length + 1))).fill(-1);
  const groups = new Map<number, number[]>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const [high, low] = [hashes[2 * row]!, hashes[2 * row + 1]!];
    for (let at = (high ^ low) & (slots.length - 1); ; at = (at + 1) & (slots.length - 1)) {
      const first = slots[at]!;
      if (first < 0) slots[at] = row;
      else if (hashes[2 * first] !== high || hashes[2 * first + 1] !== low) continue;
      else (groups.get(first) ?? groups.set(first, [first]).get(first)!).push(row);
      break;
    }
  }
  return [...groups.values()].sort((a, b) => a[0]! - b[0]!);
}

const pairsAmong = (rows: number) => (rows * (rows - 1)) / 2;

/** If columns were independent: how many pairs of rows would be alike, and how many rows each pattern would have. */
function repeatsByChance(columns: Cells[], rows: Uint32Array, patterns: number[][]) {
  let pairs = pairsAmong(rows.length);
  let sizes = patterns.map(() => rows.length);
  for (const cells of columns) {
    if (pairs < 0.01 && sizes.every((size) => size < EXPECTED_REPEATS)) break;
    const counts = new Map<number, number>();
    let zeros = 0;
    for (let i = 0; i < rows.length; i++) {
      const cell = cells[rows[i]!]!;
      if (cell === 0) zeros++;
      else counts.set(cell, (counts.get(cell) ?? 0) + 1);
    }
    counts.set(0, zeros);
    pairs *= [...counts.values()].reduce((sum, size) => sum + pairsAmong(size), 0) / pairsAmong(rows.length);
    sizes = sizes.map((size, p) => (size * counts.get(cells[patterns[p]![0]!]!)!) / rows.length);
  }
  return { pairs, sizes };
}

/** Two words for each row. A collision would only keep two different rows on one side. */
export function hashRows(columns: Cells[], rows: number): Int32Array {
  const hashes = new Int32Array(2 * rows);
  const copy = new Float64Array(rows);
  const words = new Int32Array(copy.buffer);
  for (const [c, cells] of columns.entries()) {
    copy.set(cells);
    addCells(hashes, copy, words, c + 1);
  }
  return hashes;
}

/** `words` are the bits of `cells`. */
function addCells(hashes: Int32Array, cells: Float64Array, words: Int32Array, salt: number): void {
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === 0) continue;
    if (Number.isNaN(cells[row])) cells[row] = Infinity;
    const [first, second] = [words[2 * row]!, words[2 * row + 1]!];
    hashes[2 * row] = mix((mix((hashes[2 * row]! + salt) | 0) ^ second) + first);
    hashes[2 * row + 1] = mix((mix((hashes[2 * row + 1]! - salt) | 0) ^ first) + second);
  }
}
