import { InputError } from '../../../base/errors.ts';
import { presentValues } from '../../../base/statistics.ts';
import { countFlags } from '../../../base/table/flags.ts';
import { type Column, isStringColumn } from '../../../base/table/table.ts';
import { count, quote } from '../../../base/text.ts';
import type { TargetColumn } from '../training/target.ts';

/** By row of the table: rows with the same number are never split between training and testing. */
export type Units = Int32Array;

// These loops run over every row of long tables, where `map`, `filter` and `for of` take several times as long.

/** Fills with 0, 1, 2 and so on. */
export function countUp<List extends Int32Array | Uint32Array>(list: List): List {
  for (let i = 0; i < list.length; i++) list[i] = i;
  return list;
}

export function highest(units: Units): number {
  let most = 0;
  for (let row = 0; row < units.length; row++) if (units[row]! > most) most = units[row]!;
  return most;
}

/** The rows whose unit is at least `from` and below `to`. */
export function keepRows(rows: Uint32Array, units: Units, from: number, to: number): Uint32Array {
  const kept = new Uint32Array(rows.length);
  let size = 0;
  for (let i = 0; i < rows.length; i++) {
    const unit = units[rows[i]!]!;
    if (unit >= from && unit < to) kept[size++] = rows[i]!;
  }
  return kept.slice(0, size);
}

/** For each unit, and for one past the last: how many of `rows` are in lower units. */
export function rowsBefore(rows: Uint32Array, units: Units): Uint32Array {
  const before = new Uint32Array(highest(units) + 2);
  for (let i = 0; i < rows.length; i++) before[units[rows[i]!]! + 1]!++;
  for (let unit = 1; unit < before.length; unit++) before[unit]! += before[unit - 1]!;
  return before;
}

/** Joins rows that are copies or share a group. A row with no group is on its own. */
export function joinGroups(copies: Units, codes: Int32Array, rows: Uint32Array): Units {
  const parent = copies.slice();
  const root = (row: number) => {
    let at = row;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]!]!;
    return at;
  };
  const firsts = new Int32Array(highest(codes) + 1).fill(-1);
  for (const row of rows) {
    const code = codes[row]!;
    if (code < 0) continue;
    if (firsts[code] === -1) firsts[code] = row;
    parent[root(row)] = root(firsts[code]!);
  }
  return copies.map((_, row) => root(row));
}

/** Units count up through time, and rows with no time come first. */
export function unitsByTime(column: Column, { rows }: TargetColumn): { units: Units; notes: string[] } {
  if (isStringColumn(column)) {
    throw new InputError(
      `split: ${quote(column.name)} holds text, which cannot put rows in order of time. Name a date or number column.`,
    );
  }
  const units = placesInOrder(column.values);
  const undated = keepRows(rows, units, -1, 0).length;
  for (let row = 0; row < units.length; row++) if (units[row]! < 0) units[row] = 0;
  return {
    units,
    notes:
      undated > 0
        ? [`${count(undated, 'row')} without a value for ${quote(column.name)} counted as the earliest.`]
        : [],
  };
}

/** Units in order of first appearance. The rows of the nth are `members[starts[n]]` up to `members[starts[n + 1]]`. */
export function listUnits(rows: Uint32Array, units: Units): { starts: Uint32Array; members: Uint32Array } {
  const places = new Int32Array(highest(units) + 1).fill(-1);
  const starts = new Uint32Array(rows.length + 1);
  let seen = 0;
  for (let i = 0; i < rows.length; i++) {
    const unit = units[rows[i]!]!;
    if (places[unit]! < 0) places[unit] = seen++;
    starts[places[unit]! + 1]!++;
  }
  for (let n = 0; n < seen; n++) starts[n + 1]! += starts[n]!;
  const next = starts.slice(0, seen);
  const members = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) members[next[places[units[rows[i]!]!]!]!++] = rows[i]!;
  return { starts: starts.subarray(0, seen + 1), members };
}

export function rowsByUnit(rows: Uint32Array, units: Units): number[][] {
  const { starts, members } = listUnits(rows, units);
  const lists: number[][] = [];
  for (let n = 0; n + 1 < starts.length; n++) {
    // Most have one row, and a list that is pushed to takes room for seventeen.
    const own = [members[starts[n]!]!];
    for (let at = starts[n]! + 1; at < starts[n + 1]!; at++) own.push(members[at]!);
    lists.push(own);
  }
  return lists;
}

export function countUnits(rows: Uint32Array, units: Units): number {
  const seen = new Uint8Array(units.length);
  for (let i = 0; i < rows.length; i++) seen[units[rows[i]!]!] = 1;
  return countFlags(seen);
}

/** By row of the table: its stretch of time, among about `blocks` that hold as many of `rows` each. One time is never cut. */
export function timeBlocks(
  rows: Uint32Array,
  times: Units,
  blocks = Math.min(30, Math.max(10, Math.sqrt(rows.length) / 2)),
): Units {
  const before = rowsBefore(rows, times);
  const wanted = Math.min(Math.round(blocks), rows.length);
  const stretches = new Int32Array(times.length);
  for (let row = 0; row < times.length; row++)
    stretches[row] = Math.floor((before[times[row]!]! * wanted) / rows.length);
  return stretches;
}

/** Each value's place among the different ones, from 0, and -1 where it is missing. */
export function placesInOrder(values: Float64Array): Int32Array {
  const sorted = presentValues(values).sort();
  let distinct = 0;
  for (let i = 0; i < sorted.length; i++)
    if (i === 0 || sorted[i] !== sorted[distinct - 1]) sorted[distinct++] = sorted[i]!;
  const places = new Int32Array(values.length).fill(-1);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (Number.isNaN(value)) continue;
    if (row > 0 && value === values[row - 1]) {
      places[row] = places[row - 1]!;
      continue;
    }
    let low = 0;
    for (let high = distinct - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle]! < value) low = middle + 1;
      else high = middle;
    }
    places[row] = low;
  }
  return places;
}
