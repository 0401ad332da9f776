import { InputError } from '../../errors.ts';
import { asLevels } from '../../features/source.ts';
import { mix } from '../../random.ts';
import { type Column, findColumn, isStringColumn, type Table } from '../../table/table.ts';
import { count, quote } from '../../text.ts';
import type { SupervisedSpec } from './spec.ts';
import type { TargetColumn } from './target.ts';

/** By row of the table: rows with the same number are never split between training and testing. */
export type Units = Int32Array;

/** Repeats are coincidences, not copies, if this many are to be expected or they disagree on the class. */
const EXPECTED_REPEATS = 5;
const DISAGREEING_REPEATS = 8;

export function findUnits(
  table: Table,
  target: TargetColumn,
  { split }: SupervisedSpec,
  copies: Units,
): { units: Units; notes: string[] } {
  if (split?.time !== undefined) return unitsByTime(findColumn(table.columns, split.time), target);
  const repeated = target.rows.filter((row) => copies[row] !== row).length;
  const notes =
    repeated > 0
      ? [
          `${count(repeated, 'row is a copy', 'rows are copies')} of an earlier row. Copies were never split between training and testing.`,
        ]
      : [];
  if (split?.group === undefined) return { units: copies, notes };
  return { units: joinGroups(copies, findColumn(table.columns, split.group), target.rows), notes };
}

/**
 * For each row, the first row that it is a copy of. Classes are not compared: holding out a row while training on
 * its twin of the other class would make any model look worse than guessing.
 */
export function findCopies(features: Column[], target: TargetColumn): Units {
  const { values, rows, labels } = target;
  const fewValues = labels.length > 0 || new Set(values.subarray(0, 2000)).size <= 20;
  const keys = hashRows([...features.map(numbersOf), ...(fewValues ? [] : [values])], values.length);
  const units = new Int32Array(values.length).map((_, row) => row);
  const firsts = new Map<number, number>();
  const repeats = new Map<number, { size: number; disagree: boolean; expected: number }>();
  for (const row of rows) {
    const first = firsts.get(keys[row]!) ?? row;
    if (first === row) {
      firsts.set(keys[row]!, row);
      continue;
    }
    units[row] = first;
    const repeat = repeats.get(first) ?? { size: 1, disagree: false, expected: rows.length };
    repeats.set(first, {
      ...repeat,
      size: repeat.size + 1,
      disagree: repeat.disagree || values[row] !== values[first],
    });
  }
  if (repeats.size === 0) return units;

  // A table of a few yes/no columns repeats every pattern, and its rows are separate observations all the same.
  let likely = [...repeats];
  for (const cells of features.map(numbersOf)) {
    if (likely.length === 0) break;
    const counts = new Map<number, number>();
    for (const row of rows) counts.set(cells[row]!, (counts.get(cells[row]!) ?? 0) + 1);
    for (const [first, repeat] of likely) repeat.expected *= counts.get(cells[first]!)! / rows.length;
    likely = likely.filter(([, { expected }]) => expected >= EXPECTED_REPEATS);
  }
  const fewPatterns = firsts.size < Math.min(20, rows.length / 3);
  return units.map((first, row) => {
    const { size = 1, disagree = false, expected = 0 } = repeats.get(first) ?? {};
    return fewPatterns || expected >= EXPECTED_REPEATS || (disagree && size >= DISAGREEING_REPEATS) ? row : first;
  });
}

const numbersOf = (column: Column) => (isStringColumn(column) ? column.codes : column.values);

/** 53 bits for each row. A collision would only keep two different rows on one side. */
function hashRows(columns: (Int32Array | Float64Array)[], rows: number): Float64Array {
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

/** Joins rows that are copies or share a group. A row with no group is on its own. */
function joinGroups(copies: Units, column: Column, rows: Uint32Array): Units {
  const { codes, levels } = asLevels(column);
  const parent = copies.slice();
  const root = (row: number) => {
    let at = row;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]!]!;
    return at;
  };
  const firsts = new Int32Array(levels.length).fill(-1);
  for (const row of rows) {
    const code = codes[row]!;
    if (code < 0) continue;
    if (firsts[code] === -1) firsts[code] = row;
    parent[root(row)] = root(firsts[code]!);
  }
  return copies.map((_, row) => root(row));
}

/** Units count up through time, and rows with no time come first. */
function unitsByTime(column: Column, { rows }: TargetColumn): { units: Units; notes: string[] } {
  if (isStringColumn(column)) {
    throw new InputError(
      `split: ${quote(column.name)} holds text, which cannot put rows in order of time. Name a date or number column.`,
    );
  }
  const times = [...new Set(column.values)].filter((time) => !Number.isNaN(time)).sort((a, b) => a - b);
  const ranks = new Map(times.map((time, rank) => [time, rank]));
  const undated = rows.filter((row) => Number.isNaN(column.values[row])).length;
  return {
    units: Int32Array.from(column.values, (time) => ranks.get(time) ?? 0),
    notes:
      undated > 0
        ? [`${count(undated, 'row')} without a value for ${quote(column.name)} counted as the earliest.`]
        : [],
  };
}

/** The rows of each unit, in order of first appearance. */
export function rowsByUnit(rows: Uint32Array, units: Units): number[][] {
  const groups = new Map<number, number[]>();
  for (const row of rows) {
    const group = groups.get(units[row]!);
    if (group) group.push(row);
    else groups.set(units[row]!, [row]);
  }
  return [...groups.values()];
}
