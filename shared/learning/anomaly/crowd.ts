import { extent, total } from '../../base/statistics.ts';
import { cellText, findColumn, isMissing, isStringColumn, type Table, takeRows } from '../../base/table/table.ts';
import { search } from '../learners/neighbours/search.ts';
import { numbersIn } from './readers/reader.ts';
import { type Forest, isolation } from './isolation.ts';
import { type Axis, dimensionsOf, pointMaker, widthOf } from './points.ts';
import { surpriseAt, type Tail } from './tail.ts';
import { cellWords, listText, rangeText, widened } from './words.ts';

/** Judges a row as a whole, by its distance from ordinary rows and by how easily it is isolated. */
export interface Crowd {
  axes: Axis[];
  /** A sample of the training rows, without the oddest. */
  rows: Table;
  neighbours: number;
  forest: Forest;
  /** What a unit of isolation counts for, in distance. */
  weight: number;
  tail: Tail;
  /** The remoteness of each odd row that recurs, in a table whose rows otherwise differ. */
  recurring: number[];
}

type Stored = Pick<Crowd, 'axes' | 'rows' | 'neighbours'>;

/** Coordinates that are held at once. */
const CHUNK_CELLS = 200_000;

/** Visits each query's neighbours. A stored row that equals it may be the row itself, so one such is passed over. */
function eachNearest(
  { axes, rows, neighbours }: Stored,
  queries: Float32Array,
  visit: (query: number, rows: Uint32Array, distances: Float64Array) => void,
): Float32Array {
  const dims = dimensionsOf(axes);
  const stored = pointMaker(axes, rows)(0, rows.rows);
  search(stored, rows.rows, queries, queries.length / dims, neighbours + 1, (query, nearest) => {
    const from = +(nearest.distances[0]! < 1e-5);
    visit(query, nearest.rows.subarray(from, from + neighbours), nearest.distances.subarray(from, from + neighbours));
  });
  return stored;
}

/** Each row's mean distance to its neighbours, and its isolation. */
export function measure(crowd: Stored & Pick<Crowd, 'forest'>, table: Table) {
  const [distances, isolations] = [new Float64Array(table.rows), new Float64Array(table.rows)];
  const pointsOf = pointMaker(crowd.axes, table);
  const chunk = Math.max(2048, Math.floor(CHUNK_CELLS / dimensionsOf(crowd.axes)));
  for (let from = 0; from < table.rows; from += chunk) {
    const to = Math.min(table.rows, from + chunk);
    const points = pointsOf(from, to);
    eachNearest(crowd, points, (query, _, apart) => {
      distances[from + query] = total(apart) / apart.length;
    });
    isolations.set(isolation(crowd.forest, points, to - from), from);
  }
  return { distances, isolations };
}

export const remoteness = ({ distances, isolations }: ReturnType<typeof measure>, weight: number) =>
  distances.map((distance, row) => distance + weight * isolations[row]!);

/** An odd row is the odder for having copies. */
const RECURRING = 2.5;

/** Equal for rows that are, whatever the last bits of a platform's arithmetic. */
const markOf = (remote: number) => Math.round(1e9 * remote);

/** Each row's surprise as a whole, and whether it is one of those that recur. */
export function judgeWhole(crowd: Crowd, table: Table) {
  const remote = remoteness(measure(crowd, table), crowd.weight);
  const marks = new Set(crowd.recurring.map(markOf));
  const recurs = (row: number) => marks.size > 0 && marks.has(markOf(remote[row]!));
  return {
    surprises: remote.map((value, row) => surpriseAt(crowd.tail, value) + (recurs(row) ? RECURRING : 0)),
    recurs,
  };
}

export interface Contrast {
  /** By column, the largest first: its share of the row's squared distance from its neighbours. */
  shares: [column: string, share: number][];
  neighbours: Uint32Array;
}

/** Visits each row with what sets it apart from its neighbours. */
export function eachContrast(crowd: Crowd, table: Table, visit: (row: number, contrast: Contrast) => void): void {
  const dims = dimensionsOf(crowd.axes);
  const points = pointMaker(crowd.axes, table)(0, table.rows);
  const found: Uint32Array[] = [];
  const stored = eachNearest(crowd, points, (_, rows) => found.push(rows.slice()));
  for (const [row, neighbours] of found.entries()) {
    const sums = new Map<string, number>();
    let dim = 0;
    for (const axis of crowd.axes) {
      let sum = sums.get(axis.column) ?? 0;
      for (const end = dim + widthOf(axis); dim < end; dim++)
        for (const other of neighbours) sum += (points[row * dims + dim]! - stored[other * dims + dim]!) ** 2;
      sums.set(axis.column, sum);
    }
    const whole = total(sums.values()) || 1;
    const shares = [...sums].map(([column, sum]): [string, number] => [column, sum / whole]);
    visit(row, { shares: shares.sort((a, b) => b[1] - a[1]), neighbours });
  }
}

const NAMED = 3;

/** The row's cells that none of its neighbours comes up to, or else the cells that differ most from theirs. */
export function contrastReasons(crowd: Crowd, table: Table, row: number, { shares, neighbours }: Contrast) {
  const telling = shares
    .filter(([, share]) => share >= shares[0]![1] / 4)
    .map(([name]) => findColumn(table.columns, name));
  const reasons = telling.slice(0, 2 * NAMED).flatMap((column) => {
    const [theirs] = takeRows(
      { rows: crowd.rows.rows, columns: [findColumn(crowd.rows.columns, column.name)] },
      neighbours,
    ).columns;
    const said = (rest: string) => [{ column: column.name, text: `${cellWords(column, row)}, ${rest}` }];
    if (isStringColumn(column) || column.type === 'boolean' || isMissing(column, row))
      return neighbours.some((_, i) => cellText(theirs!, i) === cellText(column, row))
        ? []
        : said('unlike the rows most like it');
    const { min, max } = extent(numbersIn(theirs!));
    if (min > max) return said('where rows like it have none');
    const [[low, high], value] = [widened(min, max), column.values[row]!];
    return column.type === 'number' && (value < low || value > high)
      ? said(`where rows like it have ${rangeText(column, low, high)}`)
      : [];
  });
  if (reasons.length > 0) return reasons.slice(0, NAMED);
  const cells = telling.slice(0, NAMED).map((column) => cellWords(column, row));
  return [
    {
      column: telling[0]!.name,
      text: `no one value stands out; it differs most from rows like it in ${listText(cells)}`,
    },
  ];
}
