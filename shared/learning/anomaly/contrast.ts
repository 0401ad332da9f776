import { extent, total } from '../../base/statistics.ts';
import { cellText, findColumn, isMissing, isStringColumn, type Table, takeRows } from '../../base/table/table.ts';
import type { Crowd } from './crowd.ts';
import { eachNearest, membersOf } from './neighbourhood.ts';
import { dimensionsOf, pointMaker, widthOf } from './points.ts';
import { numbersIn } from './readers/reader.ts';
import { cellWords, listText, rangeText, widened } from './words.ts';

export interface Contrast {
  /** By column, the largest first: its share of the row's squared distance from its neighbours. */
  shares: [column: string, share: number][];
  /** Among the stored rows. */
  neighbours: Uint32Array;
}

/** Visits each row with what sets it apart from its neighbours. */
export function eachContrast(crowd: Crowd, table: Table, visit: (row: number, contrast: Contrast) => void): void {
  const { axes, members } = crowd.near;
  const dims = dimensionsOf(axes);
  const [stored, points] = [membersOf(crowd.near, crowd.rows), pointMaker(axes, table)(0, table.rows)];
  eachNearest(crowd.near, stored, points, (row, neighbours) => {
    const sums = new Map<string, number>();
    let dim = 0;
    for (const axis of axes) {
      let sum = sums.get(axis.column) ?? 0;
      for (const end = dim + widthOf(axis); dim < end; dim++)
        for (const other of neighbours) sum += (points[row * dims + dim]! - stored[other * dims + dim]!) ** 2;
      sums.set(axis.column, sum);
    }
    const whole = total(sums.values()) || 1;
    const shares = [...sums].map(([column, sum]): [string, number] => [column, sum / whole]);
    visit(row, { shares: shares.sort((a, b) => b[1] - a[1]), neighbours: neighbours.map((place) => members[place]!) });
  });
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
      text: `furthest from the rows like it in ${listText(cells)}`,
    },
  ];
}
