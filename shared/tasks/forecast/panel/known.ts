import { InputError } from '../../../base/errors.ts';
import type { Column } from '../../../base/table/table.ts';
import { isMissing, isStringColumn } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { countLevels } from '../../../learning/features/encoders/category.ts';
import { numbered } from './keys.ts';

const MOST_LEVELS = 255;

/** A column that is known in advance, as numbers. A category's commonest level is 0. */
export interface KnownColumn {
  name: string;
  values: Float64Array;
  levels: number;
}

function asNumbers(column: Column): KnownColumn {
  const { name } = column;
  if (!isStringColumn(column)) return { name, values: column.values, levels: 0 };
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
  const isKnown = (column: Column) =>
    named
      ? future.length > 0 && (isStringColumn(column) || future.some((row) => !isMissing(column, row)))
      : future.length > 0 && future.every((row) => !isMissing(column, row));
  const lacking = named && candidates.find((column) => !isKnown(column));
  if (lacking) {
    throw new InputError(
      `${quote(lacking.name)} is listed under "known", but has no values for the steps to come. Add a row for each of them, ` +
        'with the target left empty, or take the column off that list.',
    );
  }
  return candidates.filter(isKnown).map(asNumbers);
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
