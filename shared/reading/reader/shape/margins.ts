import { joinHeaderRows } from './header.ts';
import { commonest, isValue, kindOf, type Row } from './rows.ts';

/** The table takes the columns from `left` up to `right`, of the `width` that the rows have. */
interface Margins {
  left: number;
  right: number;
  width: number;
}

const JUDGED_ROWS = 1000;
const HEADER_ROWS = 5;

/** Finds the columns beside the table, which are empty but for titles and the odd note, as on a sheet. */
function findMargins(all: readonly Row[]): Margins {
  const rows = all.filter(({ filled }) => filled > 0);
  const top = rows.slice(0, JUDGED_ROWS);
  const width = commonest(top.map(({ cells }) => cells.length)) ?? 0;
  const usual = commonest(top.map(({ filled }) => filled)) ?? 0;
  const wide = rows.filter(({ filled }) => filled >= usual || filled > Math.max(2, usual / 2));
  let left = 0;
  while (left < width - 1 && !wide.some(({ cells }) => cells[left])) left++;
  if (rows.some(({ cells }) => cells.length > width && cells.slice(width).some(Boolean)))
    return { left, right: width, width };

  const names = wide.slice(0, HEADER_ROWS).filter(({ cells }, index) => index === 0 || !holdsValue(cells));
  const first = rows.indexOf(wide[0]!);
  const groups = rows.slice(Math.max(0, first - HEADER_ROWS), first + HEADER_ROWS).filter(({ filled }) => filled > 1);
  let right = width;
  let named = false;
  for (let column = width - 1; column > left; column--) {
    const holders = rows.filter(({ cells }) => cells[column]);
    if (holders.length > rows.length / 4) break;
    // A cell beside the names is a name, unless an empty column sets it off.
    named ||= holders.some((row) => names.includes(row) || (groups.includes(row) && !holdsValue(row.cells)));
    if (holders.length === 0 || (!named && holders.length <= 3)) [right, named] = [column, false];
  }
  return { left, right, width };
}

const holdsValue = (cells: readonly string[]) => cells.some((cell) => isValue(kindOf(cell)));

/** Shows rows as they would be without the margins, so that the rest of detection need not know of those. */
export class Frame {
  readonly #margins: Margins;
  readonly #whole = new Map<number, Row>();

  constructor(rows: readonly Row[]) {
    this.#margins = findMargins(rows);
  }

  get left(): number {
    return this.#margins.left;
  }

  /** A title that starts in the left margin moves into the table. */
  crop(rows: Row[]): Row[] {
    const { left, right, width } = this.#margins;
    if (left === 0 && right === width) return rows;
    return rows.map((row) => {
      this.#whole.set(row.offset, row);
      const from = row.filled > 0 ? Math.min(left, row.cells.findIndex(Boolean)) : left;
      const kept = row.cells.slice(from, (right < width ? right : row.cells.length) - left + from);
      const cells = kept.length > 0 ? kept : [''];
      return { ...row, cells, filled: row.filled && cells.filter(Boolean).length };
    });
  }

  /** A row as the file has it. */
  whole(row: Row): Row {
    return this.#whole.get(row.offset) ?? row;
  }

  /** The names of all the file's columns, given the table's own. */
  widen(names: string[], header: readonly Row[]): string[] {
    const { left, right, width } = this.#margins;
    const beside = header.map((row) => ({ ...row, cells: this.whole(row).cells.slice(right) }));
    const more = right < width ? joinHeaderRows(beside, width - right) : [];
    return [...Array<string>(left).fill(''), ...names, ...more];
  }
}
