import { InputError } from '../../errors.ts';
import { asLevels } from '../../features/source.ts';
import { type Column, findColumn, isStringColumn, type Table } from '../../table/table.ts';
import { count, quote } from '../../text.ts';
import type { SupervisedSpec } from './spec.ts';
import type { TargetColumn } from './target.ts';

/** By row of the table: rows with the same number are never split between training and testing. */
export type Units = Int32Array;

/** Times if the split is by time. Otherwise `copies`, joined by the group column if there is one. */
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
export function rowsByUnit(rows: Uint32Array, units: ArrayLike<number>): number[][] {
  const groups = new Map<number, number[]>();
  for (const row of rows) {
    const group = groups.get(units[row]!);
    if (group) group.push(row);
    else groups.set(units[row]!, [row]);
  }
  return [...groups.values()];
}
