import { InputError } from '../../../base/errors.ts';
import { presentValues } from '../../../base/statistics.ts';
import type { Column } from '../../../base/table/table.ts';
import { cellsOf, isMissing, isStringColumn } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { countLevels } from '../../../learning/features/encoders/category.ts';
import { distinctValues, numbered } from './keys.ts';
import { namesLevel } from './treatment.ts';

const MOST_LEVELS = 255;

/** A column that is known in advance, as numbers. A category's commonest level is 0. */
export interface KnownColumn {
  name: string;
  values: Float64Array;
  levels: number;
  /** Whether its empty cells were taken as 0. */
  zeroed?: boolean;
}

/** Whether the past has a cell only where something happened, such as a holiday or a discount, so that an empty one means "none". */
function marksEvents(column: Column, future: ReadonlySet<number>): boolean {
  const rows = cellsOf(column).length;
  let empty = 0;
  for (let row = 0; row < rows; row++) if (!future.has(row) && isMissing(column, row)) empty++;
  const share = empty / (rows - future.size);
  if (isStringColumn(column)) return share > 0.25;
  const different = distinctValues(presentValues(column.values));
  // A price may be written only where it changes.
  if (different.length === 0 || different.includes(0) || namesLevel(column.name)) return false;
  return share > (different.length === 1 ? 0 : 0.5);
}

function asNumbers(column: Column, marks: boolean): KnownColumn {
  const { name } = column;
  if (!isStringColumn(column))
    return { name, values: marks ? column.values.map((value) => value || 0) : column.values, levels: 0, zeroed: marks };
  // An empty cell is a level of its own, as in a column that names only the holidays.
  const { codes, groups } = numbered(column.codes);
  const sizes = countLevels(codes, groups);
  const ranks = new Int32Array(groups);
  for (const [rank, code] of [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!).entries())
    ranks[code] = Math.min(rank, MOST_LEVELS - 1);
  return { name, values: Float64Array.from(codes, (code) => ranks[code]!), levels: Math.min(groups, MOST_LEVELS) };
}

/** Those of the candidates that the rows after each series' last value fill. One that the recipe names must be. */
export function knownColumns(candidates: readonly Column[], future: readonly number[], named: boolean): KnownColumn[] {
  const later = new Set(future);
  const marking = new Set(candidates.filter((column) => marksEvents(column, later)));
  const isKnown = (column: Column) => {
    const filled = future.filter((row) => !isMissing(column, row)).length;
    if (filled > 0) return named || marking.has(column) || filled === future.length;
    return named && future.length > 0 && (isStringColumn(column) || marking.has(column));
  };
  const lacking = named && candidates.find((column) => !isKnown(column));
  if (lacking) {
    throw new InputError(
      `${quote(lacking.name)} is listed under "known", but has no values for the steps to come. Add a row for each of them, ` +
        'with the target left empty, or take the column off that list.',
    );
  }
  return candidates.filter(isKnown).map((column) => asNumbers(column, marking.has(column)));
}

/** A value for each of `length` steps from `start`: the mean of its rows, or else the latest one. Counts the steps after `past` that have none. */
export function knownSteps(
  { values, levels }: KnownColumn,
  rows: Uint32Array,
  indexes: Float64Array,
  start: number,
  past: number,
  length: number,
) {
  const [sums, counts] = [new Float64Array(length), new Float64Array(length)];
  for (const row of rows) {
    const at = indexes[row]! - start;
    if (at < 0 || at >= length || Number.isNaN(values[row]) || (levels > 0 && counts[at]! > 0)) continue;
    sums[at]! += values[row]!;
    counts[at]!++;
  }
  const first = counts.findIndex((seen) => seen > 0);
  let latest = first < 0 ? 0 : sums[first]! / counts[first]!;
  const filled = sums.map((sum, at) => {
    if (counts[at]! > 0) latest = sum / counts[at]!;
    return latest;
  });
  return { filled, lacking: counts.subarray(past).filter((seen) => seen === 0).length };
}
