import type { ColumnProfile } from '../../../base/profile/column-profile.ts';
import { total } from '../../../base/statistics.ts';
import type { Column } from '../../../base/table/table.ts';
import { cellsOf, holdsStrings } from '../../../base/table/table.ts';
import { standardName } from '../../../reading/reader/shape/standard-name.ts';

/** Rows sorted into groups, which are numbered from 0. */
export interface Grouping {
  codes: Int32Array;
  groups: number;
}

const MOST_KEYS = 3;
const MOST_CANDIDATES = 8;
/** The share of rows that may repeat a time of their series, as duplicates and the end of summer time do. */
const FEW_REPEATS = 0.02;

/** Numbers different values in order of appearance. Missing is one of them. */
export function numbered(values: ArrayLike<number>): Grouping {
  const seen = new Map<number, number>();
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++) {
    const code = seen.get(values[row]!) ?? seen.size;
    if (code === seen.size) seen.set(values[row]!, code);
    codes[row] = code;
  }
  return { codes, groups: seen.size };
}

const paired = (a: Grouping, b: Grouping) => Float64Array.from(a.codes, (code, row) => code * b.groups + b.codes[row]!);

export function groupBy(columns: readonly Column[], rows: number): Grouping {
  const all: Grouping = { codes: new Int32Array(rows), groups: 1 };
  return columns.reduce((sofar, column) => numbered(paired(sofar, numbered(cellsOf(column)))), all);
}

/** The different values, ascending. */
export const distinctValues = (values: Float64Array) =>
  values.toSorted().filter((value, i, all) => value !== all[i - 1]);

/** Those that could tell series apart: names, and whole numbers that repeat. */
export function keyCandidates(profiles: readonly ColumnProfile[], rows: number): string[] {
  const merit = ({ type, name }: ColumnProfile) =>
    +(holdsStrings(type) || /(^|_)(id|no|nbr|number|code|store|item)$/.test(standardName(name)));
  return profiles
    .filter(({ type, integer }) => holdsStrings(type) || type === 'boolean' || (type === 'number' && integer))
    .filter(({ distinct, missing }) => distinct > 1 && distinct <= rows / 3 && missing < rows / 2)
    .sort((a, b) => merit(b) - merit(a))
    .slice(0, MOST_CANDIDATES)
    .map(({ name }) => name);
}

function subsets<T>(items: readonly T[], size: number): T[][] {
  return size === 0
    ? [[]]
    : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/** The share of the times between each group's first and last at which it has a row. */
function fullness({ codes, groups }: Grouping, ranks: Int32Array): number {
  const [first, last] = [new Int32Array(groups).fill(2 ** 31 - 1), new Int32Array(groups)];
  codes.forEach((code, row) => {
    first[code] = Math.min(first[code]!, ranks[row]!);
    last[code] = Math.max(last[code]!, ranks[row]!);
  });
  return codes.length / total(last.map((end, group) => end - first[group]! + 1));
}

/**
 * The fewest columns under which no series has two rows for a time. None if time alone does that, or if nothing does,
 * as in a list of sales. Ids that merely differ, such as those of customers, make series too short or empty to pass.
 */
export function findKeys(candidates: readonly Column[], times: Float64Array): Column[] {
  const rows = times.length;
  const places = new Map([...distinctValues(times)].map((time, rank) => [time, rank]));
  const when = { codes: Int32Array.from(times, (time) => places.get(time)!), groups: places.size };
  const enough = (1 - FEW_REPEATS) * rows;
  if (when.groups >= enough) return [];
  const levels = new Map(candidates.map((column) => [column, numbered(cellsOf(column)).groups]));
  for (let size = 1; size <= MOST_KEYS; size++) {
    const fitting = subsets(candidates, size).flatMap((columns) => {
      if (columns.reduce((most, column) => most * levels.get(column)!, when.groups) < enough) return [];
      const grouping = groupBy(columns, rows);
      const different = rows < 4 * grouping.groups ? 0 : distinctValues(paired(grouping, when)).length;
      if (different < enough) return [];
      return fullness(grouping, when.codes) > 0.5 || (different === rows && size <= 2 && rows >= 10 * grouping.groups)
        ? { columns, groups: grouping.groups }
        : [];
    });
    if (fitting.length > 0) return fitting.reduce((best, next) => (next.groups < best.groups ? next : best)).columns;
  }
  return [];
}
